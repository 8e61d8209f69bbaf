//! The subset construction.
//!
//! A DFA state stands for an ε-closed set of NFA states. We store only its
//! *kernel*: the members that are a start or the target of a move on a symbol.
//! The kernel determines the set, and is much smaller.

use crate::dfa::DfaState;
use crate::{Budget, Class, Closure, Dfa, Exhausted, Map, Move, Nfa, StateId};
use std::sync::Arc;

/// A DFA state costs about as much as this many steps of a [`Budget`].
const STATE_COST: usize = 30;

pub struct Determinized<A> {
    /// Each final state accepts what its members accept, in order.
    pub dfa: Dfa<Vec<A>>,
    /// By DFA state.
    pub kernels: Vec<Arc<[StateId]>>,
}

/// A construction that was cut off, with its kernels so far, to show what grew.
pub struct Overflow {
    pub limit: Exhausted,
    pub kernels: Vec<Arc<[StateId]>>,
}

/// Builds a DFA with one start state for each of `starts`. The empty set is left out.
pub fn determinize<A: Clone + Ord>(
    nfa: &Nfa<A>,
    starts: &[StateId],
    classes: usize,
    budget: &mut Budget,
) -> Result<Determinized<A>, Overflow> {
    let mut subsets = Subsets::new(nfa, starts);
    let starts = starts.iter().map(|&start| subsets.intern(&mut vec![start])).collect();
    let mut dfa = Dfa { states: Vec::new(), starts };
    let (mut closure, mut sweep) = (Closure::new(nfa), Sweep::new(classes));

    while let Some(kernel) = subsets.kernels.get(dfa.len()) {
        let mut accepted = Vec::new();
        let mut members = closure.of(nfa, kernel);
        let visited = members.len();
        while let [member, rest @ ..] = members {
            let state = &nfa.states[member.index()];
            if !state.moves.is_empty() {
                sweep.moves.extend_from_slice(&state.moves);
            }
            if let Some(accept) = &state.accept {
                accepted.push(accept.clone());
            }
            members = rest;
        }
        let accepted = crate::sorted(accepted);

        let moves = budget
            .allow_states(subsets.kernels.len())
            .and_then(|()| budget.spend(STATE_COST + visited))
            .and_then(|()| sweep.run(budget, |targets| subsets.intern(targets)));
        match moves {
            Ok(moves) => dfa
                .states
                .push(DfaState { moves, accept: (!accepted.is_empty()).then_some(accepted) }),
            Err(limit) => return Err(Overflow { limit, kernels: subsets.kernels }),
        }
    }
    Ok(Determinized { dfa, kernels: subsets.kernels })
}

/// The subsets found so far.
struct Subsets<'a, A> {
    nfa: &'a Nfa<A>,
    kernels: Vec<Arc<[StateId]>>,
    ids: Map<Arc<[StateId]>, StateId>,
    /// By NFA state: whether it can be in a kernel.
    is_entry: Vec<bool>,
    /// Needed only if an ε-move leads to an entry, which Thompson's fragments never do.
    closure: Option<Closure>,
}

impl<'a, A> Subsets<'a, A> {
    fn new(nfa: &'a Nfa<A>, starts: &[StateId]) -> Self {
        let mut is_entry = vec![false; nfa.len()];
        let targets = nfa.states.iter().flat_map(|state| &state.moves).map(|step| &step.to);
        targets.chain(starts).for_each(|state| is_entry[state.index()] = true);
        let mut epsilons = nfa.states.iter().flat_map(|state| &state.epsilons);
        let closure = epsilons.any(|to| is_entry[to.index()]).then(|| Closure::new(nfa));
        Subsets { nfa, kernels: Vec::new(), ids: Map::default(), is_entry, closure }
    }

    /// The DFA state for the closure of `seeds`.
    fn intern(&mut self, seeds: &mut Vec<StateId>) -> StateId {
        if let Some(closure) = &mut self.closure {
            let members = closure.of(self.nfa, seeds);
            seeds.clear();
            seeds.extend(members.iter().filter(|member| self.is_entry[member.index()]));
        }
        if !is_increasing(seeds) {
            seeds.sort_unstable_by_key(|state| state.0);
            seeds.dedup();
        }
        if let Some(&id) = self.ids.get(&seeds[..]) {
            return id;
        }
        let (id, kernel) = (StateId::new(self.kernels.len()), Arc::from(&seeds[..]));
        self.ids.insert(Arc::clone(&kernel), id);
        self.kernels.push(kernel);
        id
    }
}

fn is_increasing(mut states: &[StateId]) -> bool {
    while let [first, rest @ ..] = states {
        if matches!(rest, [second, ..] if first.0 >= second.0) {
            return false;
        }
        states = rest;
    }
    true
}

/// Cuts overlapping NFA moves into segments of classes that have the same targets.
struct Sweep {
    moves: Vec<Move>,
    /// The classes at which a segment starts or the last one ends.
    cuts: Vec<u32>,
    /// By class: the segment that starts there.
    segments: Vec<Option<usize>>,
    /// By segment.
    targets: Vec<Vec<StateId>>,
}

impl Sweep {
    fn new(classes: usize) -> Self {
        let (segments, targets) = (vec![None; classes + 1], vec![Vec::new(); classes + 1]);
        Sweep { moves: Vec::new(), cuts: Vec::new(), segments, targets }
    }

    /// Turns the gathered moves into DFA moves, and forgets them.
    fn run(
        &mut self,
        budget: &mut Budget,
        mut intern: impl FnMut(&mut Vec<StateId>) -> StateId,
    ) -> Result<Vec<Move>, Exhausted> {
        self.cut();
        let (cuts, targets) = (&self.cuts[..], &mut self.targets[..]);
        for step in &self.moves {
            let first = self.segments[step.first.index()].unwrap_or_default();
            let mut segment = first;
            while cuts[segment] <= step.last.0 {
                targets[segment].push(step.to);
                segment += 1;
            }
            budget.spend(2 * (segment - first))?;
        }
        let mut moves = Vec::new();
        for (segment, &cut) in cuts.iter().enumerate() {
            self.segments[cut as usize] = None;
            if !targets[segment].is_empty() {
                let to = intern(&mut targets[segment]);
                Move { first: Class(cut), last: Class(cuts[segment + 1] - 1), to }
                    .append_to(&mut moves);
                targets[segment].clear();
            }
        }
        self.moves.clear();
        Ok(moves)
    }

    fn cut(&mut self) {
        self.cuts.clear();
        let segments = &mut self.segments[..];
        let mut add = |cut: u32| {
            if let unseen @ None = &mut segments[cut as usize] {
                *unseen = Some(0);
                self.cuts.push(cut);
            }
        };
        for step in &self.moves {
            add(step.first.0);
            add(step.last.0 + 1);
        }
        self.cuts.sort_unstable();
        for (segment, &cut) in self.cuts.iter().enumerate() {
            segments[cut as usize] = Some(segment);
        }
    }
}
