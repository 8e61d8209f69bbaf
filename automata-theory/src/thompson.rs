//! Thompson's construction.
//!
//! Each expression is built onto a given state, which has no moves yet, and
//! returns its final state, which has none either. No move leads back to the
//! given state. So a sequence can use one part's final state as the next one's start.
//!
//! Complement, intersection and `until` have no such fragment. Their operands
//! are determinized, combined, and the resulting DFA is copied in.

use crate::{
    Alphabet, Budget, Class, Dfa, Exhausted, Map, Move, Nfa, StateId, SymbolSet, Term, TermKind,
    determinize,
};
use std::rc::Rc;

/// An NFA state costs about as much as this many steps of a [`Budget`].
const STATE_COST: usize = 8;

/// By a node's identity. Each entry keeps its node alive, so that no other takes its place.
type Cache<T> = Map<usize, (Term, Rc<T>)>;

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

    /// Adds an automaton for `term` to `nfa`, and returns its start state.
    pub fn add<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        term: &Term,
        accept: A,
    ) -> Result<StateId, Exhausted> {
        let start = nfa.add_state();
        let end = self.build(nfa, term, start)?;
        nfa.set_accept(end, accept);
        Ok(start)
    }

    /// The minimal DFA of `term`.
    pub fn dfa(&mut self, term: &Term) -> Result<Rc<Dfa<()>>, Exhausted> {
        if let Some((_, dfa)) = self.dfas.get(&term.identity()) {
            return Ok(Rc::clone(dfa));
        }
        let dfa = match term.kind() {
            TermKind::Not(body) => self.dfa(body)?.complement(self.alphabet.len()),
            TermKind::And([left, right]) => {
                self.dfa(left)?.intersection(&*self.dfa(right)?, self.budget)?
            }
            TermKind::Until(body) => {
                self.subsets(&Term::anything().then(body.clone()))?.without_extensions()
            }
            _ => self.subsets(term)?,
        };
        let dfa = Rc::new(dfa.minimize(self.budget)?);
        self.dfas.insert(term.identity(), (term.clone(), Rc::clone(&dfa)));
        Ok(dfa)
    }

    fn subsets(&mut self, term: &Term) -> Result<Dfa<()>, Exhausted> {
        let mut nfa = Nfa::new();
        let start = self.add(&mut nfa, term, ())?;
        let built = determinize(&nfa, &[start], self.alphabet.len(), self.budget);
        Ok(built.map_err(|overflow| overflow.limit)?.dfa.map(|_| Some(())))
    }

    /// Builds `term` onto `start`, and returns its final state. The ε-moves of a state are in
    /// the order that a backtracking engine would try them.
    pub fn build<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        term: &Term,
        start: StateId,
    ) -> Result<StateId, Exhausted> {
        self.budget.spend(STATE_COST)?;
        match term.kind() {
            TermKind::Set(set) => {
                let (classes, end) = (self.classes_of(term, set), nfa.add_state());
                self.budget.spend(classes.len())?;
                classes.iter().for_each(|&range| nfa.add_move(start, range, end));
                Ok(end)
            }
            TermKind::Sequence(parts) if parts.is_empty() => Ok(nfa.join(&[start])),
            TermKind::Sequence(parts) => {
                parts.iter().try_fold(start, |end, part| self.build(nfa, part, end))
            }
            TermKind::Choice(parts) => {
                let mut ends = Vec::new();
                for part in parts {
                    let branch = nfa.join(&[start]);
                    ends.push(self.build(nfa, part, branch)?);
                }
                Ok(nfa.join(&ends))
            }
            TermKind::Repeat { body, min, max } => self.repeat(nfa, body, *min, *max, start),
            TermKind::Not(_) | TermKind::And(_) | TermKind::Until(_) => {
                let dfa = self.dfa(term)?;
                self.budget.spend(dfa.size() * STATE_COST)?;
                Ok(embed(nfa, &dfa, start))
            }
        }
    }

    fn repeat<A>(
        &mut self,
        nfa: &mut Nfa<A>,
        body: &Term,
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
                    let copy = nfa.join(&[end]);
                    end = self.build(nfa, body, copy)?;
                }
            }
            None => {
                exits.extend((min == 0).then_some(end));
                let again = nfa.join(&[end]);
                end = self.build(nfa, body, again)?;
                nfa.add_epsilon(end, again);
            }
        }
        exits.push(end);
        Ok(nfa.join(&exits))
    }

    fn classes_of(&mut self, term: &Term, set: &SymbolSet) -> Rc<[(Class, Class)]> {
        // Most sets are one letter of a keyword, and not worth remembering.
        if let [(first, last)] = *set.ranges()
            && first == last
        {
            return self.alphabet.class_of(first).map(|class| (class, class)).as_slice().into();
        }
        let entry = self.classes.entry(term.identity());
        Rc::clone(&entry.or_insert_with(|| (term.clone(), self.alphabet.classes_in(set).into())).1)
    }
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
    nfa.join(&ends)
}
