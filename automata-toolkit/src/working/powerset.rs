//! The subset construction as it is first taught: with every subset, reachable or not.

use crate::Automaton;
use automata_source::Error;
use automata_theory::{Closure, Nfa, StateId};
use std::fmt;

/// The most states whose subsets are all listed.
const MAX_STATES: usize = 10;

/// The DFA that has a state for each subset of an automaton's states. It displays as a table
/// in which the unreachable ones are marked.
#[derive(Clone, Debug)]
pub struct Powerset {
    dfa: Automaton,
}

impl Powerset {
    /// Its states are the subsets by size, and then in the order of their members.
    pub fn dfa(&self) -> &Automaton {
        &self.dfa
    }
}

impl Automaton {
    /// The full table of the subset construction, for at most 10 states. Each move ends with the ε-closure.
    pub fn powerset(&self) -> Result<Powerset, Error> {
        if self.len() > MAX_STATES {
            return Err(Error::new(format_args!(
                "the full table is for at most {MAX_STATES} states, and this automaton has {}\nhelp: `--method subsets` builds only the reachable subsets",
                self.len()
            )));
        }
        self.budget().spend(self.alphabet.len() << self.len()).map_err(|limit| self.over(limit))?;
        let members = |bits: usize| {
            Vec::from_iter((0..self.len()).filter(|index| bits >> index & 1 == 1).map(StateId::new))
        };
        let mut subsets = Vec::from_iter((0..1 << self.len()).map(members));
        subsets.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));

        let mut closure = Closure::new(&self.nfa);
        let mut row_of = |seeds: &[StateId]| {
            let subset =
                members(closure.of(&self.nfa, seeds).iter().map(|state| 1 << state.index()).sum());
            StateId::new(subsets.partition_point(|it| (it.len(), it) < (subset.len(), &subset)))
        };
        let mut nfa = Nfa::new();
        for subset in &subsets {
            let id = nfa.add_state();
            for class in self.alphabet.classes() {
                let targets =
                    Vec::from_iter(subset.iter().flat_map(|&state| self.targets(state, class)));
                nfa.add_move(id, (class, class), row_of(&targets));
            }
            let ranks = Vec::from_iter(
                subset.iter().filter_map(|state| self.nfa.states[state.index()].accept.as_ref()),
            );
            nfa.states[id.index()].accept = (!ranks.is_empty()).then(|| self.decide(ranks));
        }
        let name = |subset: &Vec<StateId>| match Vec::from_iter(
            subset.iter().map(|state| &self.names[state.index()][..]),
        ) {
            names if names.is_empty() => "∅".into(),
            names => format!("{{{}}}", names.join(",")),
        };
        Ok(Powerset {
            dfa: Automaton {
                nfa,
                start: row_of(&[self.start]),
                names: subsets.iter().map(name).collect(),
                ..self.clone()
            },
        })
    }
}

impl fmt::Display for Powerset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, unreachable) = (self.dfa.len(), self.dfa.unreachable());
        writeln!(
            f,
            "Powerset construction: {count} subsets, {} reachable\n",
            count - unreachable.len()
        )?;
        self.dfa.write_table(f, |state| {
            Some(if unreachable.contains(&state) { "unreachable" } else { "" }.into())
        })
    }
}
