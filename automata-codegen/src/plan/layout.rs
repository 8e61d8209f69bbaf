//! Where the code of each state goes.
//!
//! Going through `match state` costs an indirect jump, so the tuned scanner uses
//! Rust's own control flow wherever the diagram allows (after Ramsey, "Beyond
//! Relooper", 2022). A state is written inside its immediate dominator: in the
//! arm that leads to it if there is only one, else after a labelled block that
//! the arms break out of. A move back to a dominator continues a loop.
//!
//! What is left goes through `match state`: cycles with two ways in, and the
//! states that would be nested too deeply.

use super::Switch;
use automata_theory::{CollectVec, StateId};

/// How deep the code may nest. rustc and readers both have their limits.
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    /// The start state, before the loop.
    First,
    /// In the only arm that leads to it.
    Inline,
    /// After a labelled block in its dominator.
    Join,
    /// An arm of `match state`.
    Dispatched,
}

pub struct Layout {
    /// By state.
    pub placements: Vec<Placement>,
    /// By state: the joins that it dominates, in the order that their code follows its own.
    pub joins: Vec<Vec<StateId>>,
    /// By state: whether moves lead back to it.
    pub is_loop: Vec<bool>,
}

impl Layout {
    /// Every state is an arm of `match state`.
    pub fn flat(states: usize) -> Layout {
        Layout {
            placements: vec![Placement::Dispatched; states],
            joins: vec![Vec::new(); states],
            is_loop: vec![false; states],
        }
    }

    pub fn nested(switches: &[Switch], starts: &[StateId]) -> Layout {
        let moves: Vec<Vec<usize>> = switches
            .iter()
            .map(|switch| switch.targets().map(StateId::index).collect_vec())
            .collect_vec();
        let mut is_dispatched = vec![false; moves.len()];
        if starts.iter().any(|start| *start != starts[0]) {
            starts.iter().for_each(|start| is_dispatched[start.index()] = true);
        }
        loop {
            match FlowGraph::new(&moves, &is_dispatched).lay_out() {
                Ok(layout) => return layout,
                Err(misfits) => misfits.into_iter().for_each(|state| is_dispatched[state] = true),
            }
        }
    }
}

/// The moves that do not go through `match state`. Its roots are state 0 and the dispatched states.
struct FlowGraph<'a> {
    is_dispatched: &'a [bool],
    /// Reverse postorder, in which only a move that closes a cycle goes backwards.
    order: Vec<usize>,
    /// By state: its place in `order`.
    ranks: Vec<usize>,
    /// By state: where its moves come from, once for each arm.
    sources: Vec<Vec<usize>>,
}

impl<'a> FlowGraph<'a> {
    fn new(moves: &[Vec<usize>], is_dispatched: &'a [bool]) -> Self {
        let mut sources = vec![Vec::new(); moves.len()];
        let (mut order, mut is_seen) = (Vec::new(), vec![false; moves.len()]);
        for root in (0..moves.len()).filter(|&state| state == 0 || is_dispatched[state]) {
            is_seen[root] = true;
            let mut path = vec![(root, moves[root].iter())];
            while let Some((from, targets)) = path.last_mut() {
                let Some(&to) = targets.find(|&&to| !is_dispatched[to]) else {
                    order.push(*from);
                    path.pop();
                    continue;
                };
                sources[to].push(*from);
                if !std::mem::replace(&mut is_seen[to], true) {
                    path.push((to, moves[to].iter()));
                }
            }
        }
        order.reverse();
        let mut ranks = vec![0; moves.len()];
        order.iter().enumerate().for_each(|(rank, &state)| ranks[state] = rank);
        FlowGraph { is_dispatched, order, ranks, sources }
    }

    /// The layout, or the states that must be dispatched before there is one.
    fn lay_out(&self) -> Result<Layout, Vec<usize>> {
        let mut layout = Layout::flat(self.order.len());
        let (mut dominators, mut misfits) = (vec![None; self.order.len()], Vec::new());
        // Backward moves that lead to dominators change no dominator, so one pass finds them all.
        for &state in self.order.iter().filter(|&&state| !self.is_dispatched[state]) {
            let forward: Vec<usize> = self.sources[state]
                .iter()
                .copied()
                .filter(|&from| self.ranks[from] < self.ranks[state])
                .collect_vec();
            let common = forward
                .iter()
                .map(|&from| Some(from))
                .reduce(|a, b| self.common_dominator(a?, b?, &dominators));
            dominators[state] = common.flatten().filter(|_| state != 0);
            layout.is_loop[state] = forward.len() < self.sources[state].len();
            match (dominators[state], forward.len()) {
                (None, 0) => layout.placements[state] = Placement::First,
                (None, _) => misfits.push(state),
                (Some(_), 1) => layout.placements[state] = Placement::Inline,
                (Some(dominator), _) if layout.joins[dominator].len() == MAX_DEPTH / 2 => {
                    misfits.push(state)
                }
                (Some(dominator), _) => {
                    layout.placements[state] = Placement::Join;
                    layout.joins[dominator].push(StateId::new(state));
                }
            }
        }

        let mut depths = vec![0; self.order.len()];
        for &state in &self.order {
            let mut backward =
                self.sources[state].iter().filter(|&&from| self.ranks[from] >= self.ranks[state]);
            let has_two_ways_in = backward
                .any(|&from| self.common_dominator(from, state, &dominators) != Some(state));
            depths[state] = dominators[state]
                .map_or(0, |dominator| depths[dominator] + 1 + layout.joins[dominator].len());
            if has_two_ways_in || depths[state] > MAX_DEPTH {
                depths[state] = 0;
                misfits.push(state);
            }
        }
        if misfits.is_empty() { Ok(layout) } else { Err(misfits) }
    }

    /// `None` if the states are under different roots.
    fn common_dominator(
        &self,
        mut a: usize,
        mut b: usize,
        dominators: &[Option<usize>],
    ) -> Option<usize> {
        while a != b {
            if self.ranks[a] > self.ranks[b] {
                a = dominators[a]?;
            } else {
                b = dominators[b]?;
            }
        }
        Some(a)
    }
}
