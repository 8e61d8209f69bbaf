//! The subset construction and minimization, shown as a textbook shows them.
//!
//! Hopcroft's algorithm has no rounds, so these come from Moore's, which splits
//! every group at once and ends with the same partition.

use super::{counted, wrapped};
use crate::automaton::{Ranks, sorted};
use crate::{Automaton, State, print::MAX_HEAD, printable};
use automata_source::Error;
use automata_theory::{Budget, Closure, Dfa, Map, StateId};
use std::fmt;

/// The steps from an automaton to its minimal DFA. It displays as two tables.
/// A long subset stands below the first, and a precision, as in `{:.80}`, says what is long.
#[derive(Clone, Debug)]
pub struct Explanation {
    dfa: Automaton,
    subsets: Vec<Vec<String>>,
    rounds: Vec<Vec<Vec<String>>>,
    minimal: Automaton,
}

impl Explanation {
    /// The result of the subset construction.
    pub fn dfa(&self) -> &Automaton {
        &self.dfa
    }

    /// The names of the states that a state of [`dfa`](Self::dfa) stands for.
    pub fn subset(&self, state: State) -> &[String] {
        &self.subsets[state.index()]
    }

    /// Each partition, from the first to the stable one, as groups of names. If the
    /// DFA lacks a move, `∅` takes part as the sink.
    pub fn rounds(&self) -> &[Vec<Vec<String>>] {
        &self.rounds
    }
}

impl Automaton {
    /// Determinizes and minimizes, and keeps each step.
    pub fn explain(&self) -> Result<Explanation, Error> {
        let budget = &mut self.budget();
        let ((dfa, names), (_, built)) = (self.named_dfa(budget)?, self.subsets(budget)?);
        let mut closure = Closure::new(&self.nfa);
        let subsets = built.kernels.iter().map(|kernel| {
            let members = sorted(closure.of(&self.nfa, kernel).iter().copied());
            budget.spend(members.len() * 4).map_err(|limit| self.over(limit))?;
            Ok(members.iter().map(|member| self.names[member.index()].clone()).collect())
        });
        let subsets = subsets.collect::<Result<_, Error>>()?;
        let shown = self.with_states(&dfa, names);
        let rounds = shown.refine(&dfa, budget)?;
        Ok(Explanation { minimal: shown.minimize()?, dfa: shown, subsets, rounds })
    }

    fn refine(
        &self,
        dfa: &Dfa<Ranks>,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<Vec<String>>>, Error> {
        let states =
            Vec::from_iter(dfa.ids().map(Some).chain((!self.is_complete()).then_some(None)));
        let index = |state: Option<StateId>| state.map_or(dfa.len(), StateId::index);
        let mut groups =
            numbered(states.iter().map(|state| state.and_then(|state| dfa.accept(state))));
        let mut rounds = Vec::new();
        loop {
            budget
                .spend(states.len() * (30 + 4 * self.alphabet.len()))
                .map_err(|limit| self.over(limit))?;
            let mut round = vec![Vec::new(); groups.iter().max().map_or(0, |last| last + 1)];
            for (state, &group) in states.iter().zip(&groups) {
                round[group]
                    .push(state.map_or("∅".into(), |state| self.names[state.index()].clone()));
            }
            rounds.push(round);

            let signature = |&state: &Option<StateId>| {
                let targets = self
                    .alphabet
                    .classes()
                    .map(|class| state.and_then(|state| dfa.next(state, class)));
                Vec::from_iter([state].into_iter().chain(targets).map(|state| groups[index(state)]))
            };
            let next = numbered(states.iter().map(signature));
            if next == groups {
                return Ok(rounds);
            }
            groups = next;
        }
    }
}

/// Gives equal keys equal numbers, in order of first appearance.
fn numbered<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = Map::default();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Subset construction: {}\n", counted(self.dfa.len()))?;
        let set = |state| format!("{{{}}}", self.subset(state).join(","));
        let most = f.precision().unwrap_or(MAX_HEAD);
        let is_long = |state: &State| set(*state).chars().count() > most;
        self.dfa.write_table(f, |state| {
            Some(if is_long(&state) { "{…}".into() } else { set(state) })
        })?;
        for (index, state) in self.dfa.states().filter(is_long).enumerate() {
            let head = format!(
                "{}{} = ",
                if index == 0 { "\n" } else { "" },
                printable(self.dfa.name(state))
            );
            writeln!(f, "{}", wrapped(&head, set(state).split_inclusive(',')))?;
        }

        writeln!(f, "\nRefinement\n")?;
        let separator =
            if self.dfa.names.iter().all(|name| name.chars().count() == 1) { "" } else { " " };
        for (number, round) in self.rounds.iter().enumerate() {
            let groups =
                String::from_iter(round.iter().map(|group| format!("({})", group.join(separator))));
            writeln!(
                f,
                "{}",
                wrapped(&format!("round {number}: "), groups.split_inclusive([' ', ')']))
            )?;
        }
        let sink = if self.minimal.is_complete() { "" } else { ", without its sink" };
        match self.minimal.is_language_empty() {
            true => writeln!(f, "\nMinimal DFA: only the sink, since the language is empty"),
            false => write!(
                f,
                "\nMinimal DFA: {}{sink}\n\n{}",
                counted(self.minimal.len()),
                self.minimal
            ),
        }
    }
}
