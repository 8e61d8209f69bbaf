//! Automata from automata.

use super::automaton::Ranks;
use super::symbols::character;
use super::{Automaton, Symbols};
use automata_source::Error;
use automata_theory::{
    Alphabet, Budget, Class, Determinized, Dfa, Map, Nfa, StateId, SymbolSet, determinize,
};

/// `A` to `Z`, then `AA`, and so on.
pub(super) fn letters(count: usize) -> Vec<String> {
    fn name(index: usize) -> String {
        let head = if index < 26 { String::new() } else { name(index / 26 - 1) };
        format!("{head}{}", char::from(b'A' + (index % 26) as u8))
    }
    (0..count).map(name).collect()
}

/// Which strings of an automaton an operation is about.
#[derive(Clone, Copy, PartialEq)]
enum Sense {
    Accepted,
    Rejected,
}

impl Automaton {
    /// The rules that count among `ranks`: the best, and while it has lookahead, the next.
    pub(super) fn decide<'a>(&self, ranks: impl IntoIterator<Item = &'a Ranks>) -> Ranks {
        let mut ranks = Vec::from_iter(ranks.into_iter().flatten().copied());
        ranks.sort_unstable();
        ranks.dedup();
        ranks
            .truncate(ranks.iter().take_while(|&&rank| self.rules[rank].has_lookahead).count() + 1);
        ranks
    }

    pub(super) fn subsets(
        &self,
        budget: &mut Budget,
    ) -> Result<(Dfa<Ranks>, Determinized<Ranks>), Error> {
        let subsets = determinize(&self.nfa, &[self.start], self.alphabet.len(), budget);
        let subsets = subsets.map_err(|overflow| self.over(overflow.limit))?;
        Ok((subsets.dfa.map(|ranks| Some(self.decide(ranks))), subsets))
    }

    /// The DFA, with the names of its states: their own if there was nothing to do, else letters.
    pub(super) fn named_dfa(
        &self,
        budget: &mut Budget,
    ) -> Result<(Dfa<Ranks>, Vec<String>), Error> {
        let (dfa, subsets) = self.subsets(budget)?;
        let own =
            || subsets.kernels.iter().map(|kernel| self.names[kernel[0].index()].clone()).collect();
        Ok((dfa, if self.is_deterministic() { own() } else { letters(subsets.kernels.len()) }))
    }

    /// The subset construction. It builds the reachable subsets, less the empty one.
    pub fn determinize(&self) -> Result<Automaton, Error> {
        let (dfa, names) = self.named_dfa(&mut self.budget())?;
        Ok(self.with_states(&dfa, names))
    }

    /// The minimal DFA, without its sink unless that is the start. The final states
    /// of different rules stay apart. Each state keeps the name of the first that it replaces.
    pub fn minimize(&self) -> Result<Automaton, Error> {
        let budget = &mut self.budget();
        let (dfa, names) = self.named_dfa(budget)?;
        let minimal = dfa.minimize(budget).map_err(|limit| self.over(limit))?;

        // Both are numbered breadth first, so a state's first twin is found before its moves are needed.
        let mut twins = vec![dfa.starts[0]];
        for state in minimal.ids() {
            for step in minimal.moves(state) {
                if step.to.index() == twins.len() {
                    twins.extend(dfa.next(twins[state.index()], step.first));
                }
            }
        }
        Ok(self
            .with_states(&minimal, twins.iter().map(|twin| names[twin.index()].clone()).collect()))
    }

    /// The same automaton, with the missing moves leading to one new sink.
    #[must_use]
    pub fn complete(&self) -> Automaton {
        let mut automaton = self.clone();
        if self.is_complete() {
            return automaton;
        }
        let sink = automaton.nfa.add_state();
        automaton.names.push(self.new_name("sink"));
        let all = SymbolSet::new([(0, self.alphabet.len() as u32 - 1)]);
        for state in automaton.states() {
            for &(first, last) in all.without(&automaton.covered(state)).ranges() {
                automaton.nfa.add_move(state.0, (Class(first), Class(last)), sink);
            }
        }
        automaton
    }

    /// A DFA for the strings over this alphabet that this automaton rejects.
    pub fn complement(&self) -> Result<Automaton, Error> {
        let mut automaton = self.determinize()?.complete();
        automaton.rules.clear();
        for state in &mut automaton.nfa.states {
            state.accept = state.accept.is_none().then(Vec::new);
        }
        Ok(automaton)
    }

    /// A DFA for the strings that both accept, over both alphabets.
    pub fn intersection(&self, other: &Automaton) -> Result<Automaton, Error> {
        self.product(other, [Sense::Accepted; 3])
    }

    /// A DFA for the strings that either accepts, over both alphabets.
    pub fn union(&self, other: &Automaton) -> Result<Automaton, Error> {
        self.product(other, [Sense::Rejected; 3])
    }

    /// A DFA for the strings that this one accepts and `other` does not, over both alphabets.
    pub fn difference(&self, other: &Automaton) -> Result<Automaton, Error> {
        self.product(other, [Sense::Accepted, Sense::Rejected, Sense::Accepted])
    }

    /// An automaton for the strings read backwards: the same states, with each move turned round.
    /// Unless there is just one final state, a new start state has an ε-move to each.
    #[must_use]
    pub fn reverse(&self) -> Automaton {
        let (mut nfa, mut names) = (Nfa::new(), self.names.clone());
        self.states().for_each(|_| _ = nfa.add_state());
        for (from, state) in self.states().zip(&self.nfa.states) {
            state
                .moves
                .iter()
                .for_each(|step| nfa.add_move(step.to, (step.first, step.last), from.0));
            state.epsilons.iter().for_each(|&to| nfa.add_epsilon(to, from.0));
        }
        nfa.set_accept(self.start, Vec::new());
        let start = match Vec::from_iter(self.states().filter(|&state| self.is_final(state)))[..] {
            [only] => only.0,
            ref finals => {
                let start = nfa.add_state();
                finals.iter().for_each(|state| nfa.add_epsilon(start, state.0));
                names.push(self.new_name("start"));
                start
            }
        };
        Automaton { nfa, names, start, rules: Vec::new(), ..self.clone() }
    }

    /// The same states and moves, over an alphabet that also has `symbols`.
    #[must_use]
    pub fn with_symbols(&self, symbols: &Symbols) -> Automaton {
        let (old, new) =
            (Vec::from_iter(self.columns()), Symbols(symbols.0.without(&self.alphabet().0)));
        // A few symbols get a column each, as a student would write them.
        let added = if new.len() <= 10 {
            new.0.symbols().map(SymbolSet::one).collect()
        } else {
            vec![new.0]
        };
        let sets = Vec::from_iter(old.iter().map(|column| &column.0).chain(&added));
        let alphabet = Alphabet::new(&self.alphabet().union(symbols).0, &sets);
        let columns = sets.iter().filter_map(|set| alphabet.class_of(set.ranges()[0].0)).collect();
        Automaton {
            nfa: self.nfa.translated(&self.alphabet, &alphabet),
            columns,
            alphabet,
            ..self.clone()
        }
    }

    /// `name`, with primes if a state has it.
    pub(super) fn new_name(&self, name: &str) -> String {
        let mut names = (0..).map(|primes| name.to_owned() + &"'".repeat(primes));
        names.find(|name| !self.names.contains(name)).unwrap_or_default()
    }

    /// The intersection, with a sense for each operand and for the result.
    fn product(&self, other: &Automaton, senses: [Sense; 3]) -> Result<Automaton, Error> {
        let budget = &mut self.budget();
        let (alphabet, dfas) = self.align(other, budget)?;
        let flip = |dfa: Dfa<()>, sense| {
            if sense == Sense::Rejected { dfa.complement(alphabet.len()) } else { dfa }
        };
        let [ours, theirs] = [0, 1].map(|index| flip(dfas[index].map(|_| Some(())), senses[index]));
        let product = ours
            .intersection(&theirs, budget)
            .and_then(|product| flip(product, senses[2]).minimize(budget));
        let dfa = product.map_err(|limit| self.over(limit))?.map(|()| Some(Vec::new()));
        let automaton = Automaton::numbered(alphabet, Nfa::from(&dfa), dfa.starts[0]);
        let (reads_bytes, max_states) = (self.reads_bytes && other.reads_bytes, self.max_states);
        Ok(Automaton { names: letters(dfa.len()), reads_bytes, max_states, ..automaton })
    }

    /// The minimal DFAs of both, over one alphabet.
    fn align(
        &self,
        other: &Automaton,
        budget: &mut Budget,
    ) -> Result<(Alphabet, [Dfa<Ranks>; 2]), Error> {
        let sets = [self, other].map(|automaton| {
            automaton.alphabet.classes().map(|class| automaton.alphabet.members(class))
        });
        let alphabet = Alphabet::new(
            &self.alphabet().0.union(&other.alphabet().0),
            &Vec::from_iter(sets.into_iter().flatten()),
        );
        let mut minimal = |automaton: &Automaton| {
            let nfa = automaton.nfa.translated(&automaton.alphabet, &alphabet);
            let (dfa, _) = Automaton { nfa, alphabet: alphabet.clone(), ..automaton.clone() }
                .subsets(budget)?;
            dfa.minimize(budget).map_err(|limit| self.over(limit))
        };
        let dfas = [minimal(self)?, minimal(other)?];
        Ok((alphabet, dfas))
    }

    /// A shortest string that one accepts and the other rejects, or `None` if they are
    /// equivalent. If the final states of both stand for rules, a string that they
    /// give to different rules counts too.
    pub fn counterexample(&self, other: &Automaton) -> Result<Option<String>, Error> {
        let budget = &mut self.budget();
        let (alphabet, [ours, theirs]) = self.align(other, budget)?;
        let compares_rules = !self.rules.is_empty() && !other.rules.is_empty();
        let verdict = |automaton: &Automaton, dfa: &Dfa<Ranks>, state: Option<StateId>| {
            dfa.accept(state?).map(|ranks| automaton.label(ranks).filter(|_| compares_rules))
        };

        // Breadth first over pairs of states, each with the pair and the class that led to it.
        let mut pairs = vec![(Some(ours.starts[0]), Some(theirs.starts[0]))];
        let mut arrivals = Map::from_iter([(pairs[0], None)]);
        let mut next = 0;
        while let Some(&pair @ (left, right)) = pairs.get(next) {
            if verdict(self, &ours, left) != verdict(other, &theirs, right) {
                let path = std::iter::successors(arrivals[&pair], |(from, _)| arrivals[from]);
                let symbols =
                    Vec::from_iter(path.map(|(_, class)| character(alphabet.example(class))));
                return Ok(Some(symbols.into_iter().rev().collect()));
            }
            budget
                .allow_states(next)
                .and_then(|()| budget.spend(alphabet.len()))
                .map_err(|limit| self.over(limit))?;
            for class in alphabet.classes() {
                let to = (
                    left.and_then(|it| ours.next(it, class)),
                    right.and_then(|it| theirs.next(it, class)),
                );
                arrivals.entry(to).or_insert_with(|| {
                    pairs.push(to);
                    Some((pair, class))
                });
            }
            next += 1;
        }
        Ok(None)
    }
}
