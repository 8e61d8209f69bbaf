//! Operations on the languages of DFAs that have one start.

use crate::dfa::DfaState;
use crate::{Budget, Class, Dfa, Exhausted, Map, Move, StateId};

/// A pair of states costs about as much as this many steps of a [`Budget`].
const PAIR_COST: usize = 20;

impl Dfa<()> {
    /// The same language, with a move on each of `classes` from every state.
    pub fn complete(&self, classes: usize) -> Dfa<()> {
        let (mut dfa, sink) = (self.clone(), StateId::new(self.len()));
        dfa.states.push(DfaState { moves: Vec::new(), accept: None });
        for state in &mut dfa.states {
            let (mut moves, mut next) = (Vec::new(), 0);
            let gap = |first: u32, end: u32| {
                (first < end).then(|| Move { first: Class(first), last: Class(end - 1), to: sink })
            };
            for &step in &state.moves {
                moves.extend(gap(next, step.first.0));
                moves.push(step);
                next = step.last.0 + 1;
            }
            moves.extend(gap(next, classes as u32));
            state.moves = moves;
        }
        dfa
    }

    /// Accepts exactly the inputs over `classes` that this one rejects.
    pub fn complement(&self, classes: usize) -> Dfa<()> {
        let mut dfa = self.complete(classes);
        for state in &mut dfa.states {
            state.accept = state.accept.xor(Some(()));
        }
        dfa
    }

    /// The product automaton: accepts what both accept.
    pub fn intersection(&self, other: &Dfa<()>, budget: &mut Budget) -> Result<Dfa<()>, Exhausted> {
        let mut pairs = vec![(self.starts[0], other.starts[0])];
        let mut ids = Map::from_iter([(pairs[0], StateId(0))]);
        let mut states = Vec::new();
        while let Some(&(left, right)) = pairs.get(states.len()) {
            budget.allow_states(pairs.len())?;
            budget.spend(PAIR_COST + 4 * (self.moves(left).len() + other.moves(right).len()))?;
            let mut moves = Vec::new();
            for ((first, last), pair) in self.joint_moves(left, other, right) {
                let to = *ids.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    StateId::new(pairs.len() - 1)
                });
                Move { first, last, to }.append_to(&mut moves);
            }
            states.push(DfaState {
                moves,
                accept: self.accept(left).and(other.accept(right)).copied(),
            });
        }
        Ok(Dfa { states, starts: vec![StateId(0)] })
    }

    /// Accepts an input only if it accepts no shorter prefix of it.
    pub fn without_extensions(mut self) -> Dfa<()> {
        for state in self.states.iter_mut().filter(|state| state.accept.is_some()) {
            state.moves.clear();
        }
        self
    }

    /// A shortest accepted input.
    pub fn sample(&self) -> Option<Vec<Class>> {
        let paths = self.paths(&self.starts);
        let state = paths.order.iter().find(|&&state| self.accept(state).is_some())?;
        Some(paths.input(*state))
    }
}
