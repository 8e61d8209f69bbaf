//! Nondeterministic automata with ε-moves.

use crate::{Class, Dfa, Move, StateId};

/// An ε-NFA whose final states accept an `A`. Any state can serve as a start.
#[derive(Clone, Debug)]
pub struct Nfa<A> {
    pub states: Vec<NfaState<A>>,
}

#[derive(Clone, Debug)]
pub struct NfaState<A> {
    pub moves: Vec<Move>,
    pub epsilons: Vec<StateId>,
    pub accept: Option<A>,
}

impl<A> Nfa<A> {
    pub fn new() -> Self {
        Nfa { states: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.states.len()
    }

    pub fn add_state(&mut self) -> StateId {
        self.states.push(NfaState { moves: Vec::new(), epsilons: Vec::new(), accept: None });
        StateId::new(self.states.len() - 1)
    }

    pub fn add_epsilon(&mut self, from: StateId, to: StateId) {
        self.states[from.index()].epsilons.push(to);
    }

    /// A new state, one ε-move after each of `states`.
    pub fn join(&mut self, states: &[StateId]) -> StateId {
        let end = self.add_state();
        states.iter().for_each(|&state| self.add_epsilon(state, end));
        end
    }

    pub fn add_move(&mut self, from: StateId, (first, last): (Class, Class), to: StateId) {
        self.states[from.index()].moves.push(Move { first, last, to });
    }

    pub fn set_accept(&mut self, state: StateId, accept: A) {
        self.states[state.index()].accept = Some(accept);
    }
}

impl<A: Clone> From<&Dfa<A>> for Nfa<A> {
    fn from(dfa: &Dfa<A>) -> Self {
        let states = dfa.states.iter().map(|state| NfaState {
            moves: state.moves.clone(),
            epsilons: Vec::new(),
            accept: state.accept.clone(),
        });
        Nfa { states: states.collect() }
    }
}

/// Computes ε-closures, reusing its memory from one to the next.
pub struct Closure {
    /// By state: the last round that met it.
    rounds: Vec<u32>,
    round: u32,
    states: Vec<StateId>,
}

impl Closure {
    pub fn new<A>(nfa: &Nfa<A>) -> Self {
        Closure { rounds: vec![0; nfa.len()], round: 0, states: Vec::new() }
    }

    /// The states that ε-moves lead to from `seeds`, in no particular order.
    pub fn of<A>(&mut self, nfa: &Nfa<A>, seeds: &[StateId]) -> &[StateId] {
        self.round += 1;
        self.states.clear();
        self.add(seeds);
        let (states, mut next) = (&nfa.states[..], 0);
        while next < self.states.len() {
            self.add(&states[self.states[next].index()].epsilons);
            next += 1;
        }
        &self.states
    }

    #[inline(always)]
    fn add(&mut self, mut states: &[StateId]) {
        // A slice pattern is several times quicker than an unoptimized iterator.
        while let [state, rest @ ..] = states {
            let round = &mut self.rounds[state.index()];
            if *round != self.round {
                *round = self.round;
                self.states.push(*state);
            }
            states = rest;
        }
    }
}
