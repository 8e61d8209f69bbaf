//! Where a scan can read without bound and then fall back, or fail.
//!
//! A *loop* is a strongly connected set of states in which no match is sure, or one of
//! undecided lookahead states. Outside the loops every scan is short enough to repeat, so
//! only what happens in them is remembered.

use super::{Machine, TokenDfa, is_certain};
use automata_engine::tables::Loops;
use automata_theory::{CollectVec, Set, StateId, vec_of};

/// The number of each state's loop, from 1, or 0.
#[derive(Default)]
pub struct LoopNumbers {
    /// By state of the minimal DFA.
    pub states: Vec<u32>,
    /// By lookahead state.
    pub conditions: Vec<u32>,
}

impl LoopNumbers {
    pub fn is_empty(&self) -> bool {
        self.states.iter().chain(&self.conditions).all(|&number| number == 0)
    }
}

impl Machine {
    pub(super) fn number_loops(&self) -> LoopNumbers {
        let states = self.minimal.cycles(|state| !is_certain(&self.minimal, state));
        let last = states.iter().copied().max().unwrap_or(0);
        let conditions = self.conditions.dfa.cycles(|state| Some(state) != self.conditions.settled);
        let shifted = |number| if number == 0 { 0 } else { last + number };
        LoopNumbers { states, conditions: conditions.into_iter().map(shifted).collect_vec() }
    }

    /// How many scans the interpreter may have to remember at one position.
    pub fn memo_size(&self) -> usize {
        let dfa = &self.minimal;
        let is_uncertain = |state| !is_certain(dfa, state);
        let states = if self.loops.conditions.iter().any(|&number| number != 0) {
            dfa.ids().filter(|&state| is_uncertain(state)).count() + self.conditions.dfa.len()
        } else if self.loops.is_empty() {
            return 0;
        } else {
            // A remembered scan is on its way to a loop, in one, or after one.
            let (incoming, mut pending) = (dfa.reversed_moves(), dfa.past_cycles(is_uncertain));
            let mut seen = Set::from_iter(pending.iter().copied());
            while let Some(state) = pending.pop() {
                let sources = incoming[state.index()].iter().map(|step| step.to);
                pending.extend(sources.filter(|&from| is_uncertain(from) && seen.insert(from)));
            }
            seen.len() + self.conditions.dfa.len()
        };
        // One more for the newest scan, which is still in the state of its last match, and one
        // for a scan that waits ahead of a lexer that has gone back.
        states + 2
    }

    /// How many it is likely to need at most: those of one rule that fails again and again.
    pub fn likely_memo_size(&self) -> usize {
        const MAX: usize = 64;
        let mut sizes = vec![0; self.loops.states.len() + 1];
        self.loops.states.iter().for_each(|&number| sizes[number as usize] += 1);
        let largest = sizes[1..].iter().max().map_or(0, |states| states + 2);
        let looks_far = self.loops.conditions.iter().any(|&number| number != 0);
        self.memo_size().min(if looks_far { MAX } else { largest.min(MAX) })
    }

    /// Puts `other` in the place of the minimal DFA. It must fail just where that does.
    pub fn replace_minimal(&mut self, other: TokenDfa) {
        let number = |loops: Loops| if loops == Loops::NONE { 0 } else { loops.0.ilog2() + 1 };
        self.loops.states = self.loops_of(&other).into_iter().map(number).collect_vec();
        self.minimal = other;
    }

    /// By state of `other`, a DFA that cuts the same tokens: the loops that it stands for.
    pub fn loops_of(&self, other: &TokenDfa) -> Vec<Loops> {
        let mut loops = vec![Loops::NONE; other.len()];
        if self.loops.states.iter().all(|&number| number == 0) {
            return loops;
        }
        let starts = self.minimal.starts.iter().copied().zip(other.starts.iter().copied());
        let mut seen: Set<(StateId, StateId)> = starts.collect();
        let mut pending = vec_of(seen.iter().copied());
        while let Some((own, theirs)) = pending.pop() {
            let entry = &mut loops[theirs.index()];
            *entry = entry.union(Loops::numbered(self.loops.states[own.index()]));
            let pairs = self.minimal.joint_moves(own, other, theirs).map(|(_, pair)| pair);
            pending.extend(pairs.filter(|&pair| seen.insert(pair)));
        }
        loops
    }
}
