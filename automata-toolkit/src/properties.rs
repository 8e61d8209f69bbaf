//! Questions about an automaton as it stands. None of them builds a DFA.

use super::symbols::character;
use super::{Automaton, State};
use automata_theory::{Class, StateId, SymbolSet};
use std::collections::VecDeque;

/// How a search first came to a state.
#[derive(Clone, Copy)]
struct Approach {
    length: usize,
    from: StateId,
    symbol: Option<Class>,
}

impl Automaton {
    /// Whether it has no ε-move, and no two moves from a state on one symbol.
    pub fn is_deterministic(&self) -> bool {
        self.states().all(|state| {
            let edges = self.edges(state);
            let separately: usize = edges.iter().map(|edge| edge.classes.len()).sum();
            separately == self.covered(state).len() && edges.iter().all(|edge| !edge.has_epsilon)
        })
    }

    /// Whether it has an ε-move.
    pub fn has_epsilon_moves(&self) -> bool {
        self.nfa.states.iter().any(|state| !state.epsilons.is_empty())
    }

    /// Whether every state has a move on every symbol of the alphabet.
    pub fn is_complete(&self) -> bool {
        self.states().all(|state| self.covered(state).len() == self.alphabet.len())
    }

    /// The classes on which `state` has a move.
    pub(super) fn covered(&self, state: State) -> SymbolSet {
        SymbolSet::new(
            self.nfa.states[state.index()].moves.iter().map(|step| (step.first.0, step.last.0)),
        )
    }

    /// The states that some input leads to.
    pub fn reachable(&self) -> Vec<State> {
        let arrivals = self.arrivals();
        self.states().filter(|state| arrivals[state.index()].is_some()).collect()
    }

    /// The states that no input leads to.
    pub fn unreachable(&self) -> Vec<State> {
        let arrivals = self.arrivals();
        self.states().filter(|state| arrivals[state.index()].is_none()).collect()
    }

    /// The states from which no input leads to a final state.
    pub fn sinks(&self) -> Vec<State> {
        let mut sources = vec![Vec::new(); self.len()];
        for (from, state) in self.states().zip(&self.nfa.states) {
            let targets = state.moves.iter().map(|step| &step.to).chain(&state.epsilons);
            targets.for_each(|to| sources[to.index()].push(from));
        }
        // Taking a state's sources marks it as visited.
        let (mut is_live, mut pending) = (
            vec![false; self.len()],
            Vec::from_iter(self.states().filter(|&state| self.is_final(state))),
        );
        while let Some(state) = pending.pop() {
            is_live[state.index()] = true;
            pending.append(&mut sources[state.index()]);
        }
        self.states().filter(|state| !is_live[state.index()]).collect()
    }

    /// Whether it accepts no string at all.
    pub fn is_language_empty(&self) -> bool {
        self.sinks().contains(&self.start())
    }

    /// A shortest accepted string for each reachable final state.
    pub fn samples(&self) -> impl Iterator<Item = (State, String)> {
        let arrivals = self.arrivals();
        self.states().filter(|&state| self.is_final(state)).filter_map(move |state| {
            let (mut classes, mut arrival) = (Vec::new(), arrivals[state.index()]?);
            while arrival.length > 0 {
                classes.extend(arrival.symbol);
                arrival = arrivals[arrival.from.index()]?;
            }
            Some((
                state,
                classes
                    .iter()
                    .rev()
                    .map(|&class| character(self.alphabet.example(class)))
                    .collect(),
            ))
        })
    }

    /// Breadth first, with ε-moves going to the front of the queue since they add no length.
    fn arrivals(&self) -> Vec<Option<Approach>> {
        let mut arrivals = vec![None; self.len()];
        let mut pending =
            VecDeque::from([(self.start, Approach { length: 0, from: self.start, symbol: None })]);
        while let Some((from, arrival)) = pending.pop_front() {
            let unseen @ None = &mut arrivals[from.index()] else { continue };
            *unseen = Some(arrival);
            let (state, length) = (&self.nfa.states[from.index()], arrival.length);
            state
                .epsilons
                .iter()
                .for_each(|&to| pending.push_front((to, Approach { length, from, symbol: None })));
            pending.extend(state.moves.iter().map(|step| {
                (step.to, Approach { length: length + 1, from, symbol: Some(step.first) })
            }));
        }
        arrivals
    }
}
