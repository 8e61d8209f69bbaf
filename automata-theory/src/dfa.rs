//! Deterministic automata.

use crate::{Class, Move, StateId};
use std::mem::take;

/// A DFA whose final states accept an `A`. It is partial: a missing move leads to the sink.
#[derive(Clone, Debug, PartialEq)]
pub struct Dfa<A> {
    pub states: Vec<DfaState<A>>,
    /// A lexer has one start for each mode and context.
    pub starts: Vec<StateId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DfaState<A> {
    /// Sorted and disjoint. Neighbours with one target are joined.
    pub moves: Vec<Move>,
    pub accept: Option<A>,
}

impl<A> Dfa<A> {
    pub fn len(&self) -> usize {
        self.states.len()
    }

    /// States plus moves.
    pub fn size(&self) -> usize {
        self.states.iter().map(|state| 1 + state.moves.len()).sum()
    }

    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<A> {
        (0..self.len()).map(StateId::new)
    }

    #[inline(always)]
    pub fn moves(&self, state: StateId) -> &[Move] {
        &self.states[state.index()].moves
    }

    #[inline(always)]
    pub fn accept(&self, state: StateId) -> Option<&A> {
        self.states[state.index()].accept.as_ref()
    }

    pub fn next(&self, state: StateId, class: Class) -> Option<StateId> {
        let moves = self.moves(state);
        let step = moves.get(moves.partition_point(|step| step.last.0 < class.0))?;
        (step.first.0 <= class.0).then_some(step.to)
    }

    /// The same automaton with other labels. A label of `None` makes its state non-final.
    pub fn map<B>(&self, mut relabel: impl FnMut(&A) -> Option<B>) -> Dfa<B> {
        let states = self.states.iter().map(|state| DfaState {
            moves: state.moves.clone(),
            accept: state.accept.as_ref().and_then(&mut relabel),
        });
        Dfa { states: states.collect(), starts: self.starts.clone() }
    }

    /// By state: the moves into it, each with `to` naming where it comes from.
    pub fn reversed_moves(&self) -> Vec<Vec<Move>> {
        let mut incoming = vec![Vec::new(); self.len()];
        for from in self.ids() {
            for step in self.moves(from) {
                incoming[step.to.index()].push(Move { to: from, ..*step });
            }
        }
        incoming
    }

    /// By state: whether some input leads from it to a final state. The others are sinks.
    pub fn live_states(&self) -> Vec<bool> {
        let incoming = self.reversed_moves();
        let mut is_live: Vec<bool> =
            self.states.iter().map(|state| state.accept.is_some()).collect();
        let mut pending: Vec<StateId> = self.ids().filter(|state| is_live[state.index()]).collect();
        while let Some(state) = pending.pop() {
            for step in &incoming[state.index()] {
                if !std::mem::replace(&mut is_live[step.to.index()], true) {
                    pending.push(step.to);
                }
            }
        }
        is_live
    }

    /// Searches breadth first from `starts`.
    pub fn paths(&self, starts: &[StateId]) -> Paths {
        let mut paths = Paths { order: Vec::new(), arrivals: vec![None; self.len()] };
        starts.iter().for_each(|&start| paths.arrive(start, Reached::Start));
        let mut next = 0;
        while let Some(&from) = paths.order.get(next) {
            for step in self.moves(from) {
                paths.arrive(step.to, Reached::Move(from, step.first));
            }
            next += 1;
        }
        paths
    }

    /// The classes on which both `state` and the state `theirs` of `other` move, with the targets.
    pub fn joint_moves<'a, B>(
        &'a self,
        state: StateId,
        other: &'a Dfa<B>,
        theirs: StateId,
    ) -> impl Iterator<Item = ((Class, Class), (StateId, StateId))> + use<'a, A, B> {
        let (mut ours, mut theirs) = (self.moves(state), other.moves(theirs));
        std::iter::from_fn(move || {
            while let ([a, our_rest @ ..], [b, their_rest @ ..]) = (ours, theirs) {
                let (first, last) = (a.first.max(b.first), a.last.min(b.last));
                if a.last < b.last {
                    ours = our_rest
                } else {
                    theirs = their_rest
                }
                if first <= last {
                    return Some(((first, last), (a.to, b.to)));
                }
            }
            None
        })
    }

    /// By state: the number, from 1, of its strongly connected set of `allowed` states, or 0
    /// if it is on no cycle of them. This is Kosaraju's algorithm.
    pub fn cycles(&self, allowed: impl Fn(StateId) -> bool) -> Vec<u32> {
        let (states, mut numbers) = (self.past_cycles(allowed), vec![0; self.len()]);
        let mut is_open = vec![false; self.len()];
        states.iter().for_each(|state| is_open[state.index()] = true);
        let (mut finished, mut is_new) = (Vec::new(), is_open.clone());
        for &root in &states {
            let mut path = Vec::new();
            path.extend(take(&mut is_new[root.index()]).then(|| (root, self.moves(root).iter())));
            while let Some((from, moves)) = path.last_mut() {
                match moves.find(|step| take(&mut is_new[step.to.index()])) {
                    Some(step) => path.push((step.to, self.moves(step.to).iter())),
                    None => {
                        finished.push(*from);
                        path.pop();
                    }
                }
            }
        }

        let incoming = if states.is_empty() { Vec::new() } else { self.reversed_moves() };
        let mut count = 0;
        for &root in finished.iter().rev() {
            let mut members = Vec::from_iter(take(&mut is_open[root.index()]).then_some(root));
            let mut next = 0;
            while let Some(member) = members.get(next) {
                let sources = incoming[member.index()].iter().map(|step| step.to);
                members.extend(sources.filter(|from| take(&mut is_open[from.index()])));
                next += 1;
            }
            if members.len() > 1 || (next == 1 && self.moves(root).iter().any(|it| it.to == root)) {
                count += 1;
                members.iter().for_each(|member| numbers[member.index()] = count);
            }
        }
        numbers
    }

    /// The `allowed` states that lie on or after a cycle of allowed states.
    pub fn past_cycles(&self, allowed: impl Fn(StateId) -> bool) -> Vec<StateId> {
        // Peel off the states that nothing leads to. What remains has a cycle before it.
        let states: Vec<StateId> = self.ids().filter(|&state| allowed(state)).collect();
        let mut entries = vec![0_usize; self.len()];
        for step in states.iter().flat_map(|&state| self.moves(state)) {
            entries[step.to.index()] += 1;
        }
        let mut free: Vec<StateId> =
            states.iter().copied().filter(|state| entries[state.index()] == 0).collect();
        while let Some(state) = free.pop() {
            for step in self.moves(state) {
                entries[step.to.index()] -= 1;
                if entries[step.to.index()] == 0 && allowed(step.to) {
                    free.push(step.to);
                }
            }
        }
        states.into_iter().filter(|state| entries[state.index()] > 0).collect()
    }
}

/// A shortest input for each reachable state.
pub struct Paths {
    /// The reachable states, nearest first.
    pub order: Vec<StateId>,
    arrivals: Vec<Option<Reached>>,
}

#[derive(Clone, Copy)]
enum Reached {
    Start,
    Move(StateId, Class),
}

impl Paths {
    fn arrive(&mut self, state: StateId, arrival: Reached) {
        if let unseen @ None = &mut self.arrivals[state.index()] {
            *unseen = Some(arrival);
            self.order.push(state);
        }
    }

    /// A shortest input that leads to `state`, which must be reachable.
    pub fn input(&self, mut state: StateId) -> Vec<Class> {
        let mut input = Vec::new();
        while let Some(Reached::Move(from, class)) = self.arrivals[state.index()] {
            input.push(class);
            state = from;
        }
        input.reverse();
        input
    }
}
