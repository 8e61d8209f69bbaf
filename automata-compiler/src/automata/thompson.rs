//! Thompson's construction.
//!
//! Each expression is built onto a given state, which has no moves yet, and
//! returns its final state, which has none either. No move leads back to the
//! given state. So a sequence can use one part's final state as the next one's start.
//!
//! Complement, intersection and `until` have no such fragment. Their operands
//! are determinized, combined, and the resulting DFA is copied in.

use super::{
    Alphabet, Budget, Class, Dfa, Exhausted, Form, Map, Move, Nfa, Regex, StateId, SymbolSet,
    determinize,
};
use std::rc::Rc;

/// An NFA state costs about as much as this many steps of a [`Budget`].
const STATE_COST: usize = 8;

/// By a node's identity. Each entry keeps its node alive, so that no other takes its place.
type Cache<T> = Map<usize, (Regex, Rc<T>)>;

pub struct Thompson<'a> {
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
    classes: Cache<[(Class, Class)]>,
    dfas: Cache<Dfa<()>>,
}

impl<'a> Thompson<'a> {
    pub fn new(alphabet: &'a Alphabet, budget: &'a mut Budget) -> Self {
        Thompson { alphabet, budget, classes: Map::default(), dfas: Map::default() }
    }

    /// Adds an automaton for `regex` to `nfa`, and returns its start state.
    pub fn add<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        regex: &Regex,
        accept: A,
    ) -> Result<StateId, Exhausted> {
        let start = nfa.add_state();
        let end = self.build(nfa, regex, start)?;
        nfa.set_accept(end, accept);
        Ok(start)
    }

    /// The minimal DFA of `regex`.
    pub fn dfa(&mut self, regex: &Regex) -> Result<Rc<Dfa<()>>, Exhausted> {
        if let Some((_, dfa)) = self.dfas.get(&regex.identity()) {
            return Ok(Rc::clone(dfa));
        }
        let dfa = match regex.form() {
            Form::Not(body) => self.dfa(body)?.complement(self.alphabet.len()),
            Form::And([left, right]) => {
                self.dfa(left)?.intersection(&*self.dfa(right)?, self.budget)?
            }
            Form::Until(body) => {
                self.subsets(&Regex::anything().then(body.clone()))?.without_extensions()
            }
            _ => self.subsets(regex)?,
        };
        let dfa = Rc::new(dfa.minimize(self.budget)?);
        self.dfas.insert(regex.identity(), (regex.clone(), Rc::clone(&dfa)));
        Ok(dfa)
    }

    fn subsets(&mut self, regex: &Regex) -> Result<Dfa<()>, Exhausted> {
        let mut nfa = Nfa::new();
        let start = self.add(&mut nfa, regex, ())?;
        let built = determinize(&nfa, &[start], self.alphabet.len(), self.budget);
        Ok(built.map_err(|overflow| overflow.limit)?.dfa.map(|_| Some(())))
    }

    fn build<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        regex: &Regex,
        start: StateId,
    ) -> Result<StateId, Exhausted> {
        self.budget.spend(STATE_COST)?;
        match regex.form() {
            Form::Set(set) => {
                let (classes, end) = (self.classes_of(regex, set), nfa.add_state());
                self.budget.spend(classes.len())?;
                classes.iter().for_each(|&range| nfa.add_move(start, range, end));
                Ok(end)
            }
            Form::Sequence(parts) if parts.is_empty() => Ok(follow(nfa, start)),
            Form::Sequence(parts) => {
                parts.iter().try_fold(start, |end, part| self.build(nfa, part, end))
            }
            Form::Choice(parts) => {
                let mut ends = Vec::new();
                for part in parts {
                    let branch = follow(nfa, start);
                    ends.push(self.build(nfa, part, branch)?);
                }
                Ok(join(nfa, &ends))
            }
            Form::Repeat { body, min, max } => self.repeat(nfa, body, *min, *max, start),
            Form::Not(_) | Form::And(_) | Form::Until(_) => {
                let dfa = self.dfa(regex)?;
                self.budget.spend(dfa.size() * STATE_COST)?;
                Ok(embed(nfa, &dfa, start))
            }
        }
    }

    fn repeat<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        body: &Regex,
        min: u32,
        max: Option<u32>,
        start: StateId,
    ) -> Result<StateId, Exhausted> {
        // Without an upper bound, the last required copy is also the loop.
        let fixed = if max.is_some() { min } else { min.saturating_sub(1) };
        let mut end = (0..fixed).try_fold(start, |end, _| self.build(nfa, body, end))?;
        let mut exits = Vec::new();
        match max {
            Some(max) if max == min && min > 0 => return Ok(end),
            // Each optional copy can leave directly, which keeps closures small.
            Some(max) => {
                for _ in min..max {
                    exits.push(end);
                    let copy = follow(nfa, end);
                    end = self.build(nfa, body, copy)?;
                }
            }
            None => {
                exits.extend((min == 0).then_some(end));
                let again = follow(nfa, end);
                end = self.build(nfa, body, again)?;
                nfa.add_epsilon(end, again);
            }
        }
        exits.push(end);
        Ok(join(nfa, &exits))
    }

    fn classes_of(&mut self, regex: &Regex, set: &SymbolSet) -> Rc<[(Class, Class)]> {
        // Most sets are one letter of a keyword, and not worth remembering.
        if let [(first, last)] = *set.ranges()
            && first == last
        {
            return self.alphabet.class_of(first).map(|class| (class, class)).as_slice().into();
        }
        let entry = self.classes.entry(regex.identity());
        Rc::clone(&entry.or_insert_with(|| (regex.clone(), self.alphabet.classes_in(set).into())).1)
    }
}

/// A new state, one ε-move after `state`.
fn follow<A>(nfa: &mut Nfa<A>, state: StateId) -> StateId {
    join(nfa, &[state])
}

/// A new state, one ε-move after each of `states`.
fn join<A>(nfa: &mut Nfa<A>, states: &[StateId]) -> StateId {
    let end = nfa.add_state();
    states.iter().for_each(|&state| nfa.add_epsilon(state, end));
    end
}

fn embed<A>(nfa: &mut Nfa<A>, dfa: &Dfa<()>, start: StateId) -> StateId {
    let copies: Vec<StateId> = dfa.ids().map(|_| nfa.add_state()).collect();
    let mut ends = Vec::new();
    for (state, &copy) in dfa.states.iter().zip(&copies) {
        for &Move { first, last, to } in &state.moves {
            nfa.add_move(copy, (first, last), copies[to.index()]);
        }
        ends.extend(state.accept.map(|()| copy));
    }
    nfa.add_epsilon(start, copies[dfa.starts[0].index()]);
    join(nfa, &ends)
}
