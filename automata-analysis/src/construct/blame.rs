//! Finding the rule that made the subset construction explode.

use super::RuleId;
use automata_theory::{Map, Set, StateId};
use std::cmp::Reverse;
use std::sync::Arc;

/// How many NFA states to look at, so that the error comes quickly.
const SAMPLE: usize = 200_000;

/// The rule whose share of the latest `kernels` takes the most different values.
/// That estimates the size of each rule's own DFA.
pub fn most_varied(kernels: &[Arc<[StateId]>], owners: &[RuleId]) -> RuleId {
    let owner = |state: &StateId| owners.get(state.index()).copied();
    let mut shares: Map<RuleId, Set<&[StateId]>> = Map::default();
    let mut seen = 0;
    for kernel in kernels.iter().rev() {
        for share in kernel.chunk_by(|a, b| owner(a) == owner(b)) {
            if let Some(rule) = owner(&share[0]) {
                shares.entry(rule).or_default().insert(share);
            }
        }
        seen += kernel.len();
        if seen > SAMPLE {
            break;
        }
    }
    let most = shares.iter().max_by_key(|&(&rule, shares)| (shares.len(), Reverse(rule)));
    most.map(|(&rule, _)| rule).or(owners.first().copied()).unwrap_or(RuleId(0))
}
