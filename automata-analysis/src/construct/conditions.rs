//! The automata that decide lookahead.

use super::branch::Branch;
use super::{TooLarge, Verdict};
use automata_theory::{Alphabet, Budget, CollectVec, Dfa, StateId, Thompson};
use std::cmp::Reverse;

/// One minimal DFA with a start for each condition, so equal conditions are one
/// state. A condition holds if the DFA accepts the whole rest of the input.
pub struct Conditions {
    pub dfa: Dfa<()>,
    /// The state that accepts everything, where a scan can stop.
    pub settled: Option<StateId>,
}

impl Conditions {
    /// Also gives each branch its verdict, or `None` if its condition never holds.
    pub(super) fn new(
        branches: &[Branch<'_>],
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<(Conditions, Vec<Option<Verdict>>), TooLarge> {
        let mut dfa = Dfa { states: Vec::new(), starts: Vec::new() };
        let (mut thompson, mut largest) = (Thompson::new(alphabet, budget), None);
        for (rule, condition) in branches.iter().map(|it| (it.rule.id, &it.condition)) {
            let Some(condition) = condition else { continue };
            let own = thompson.dfa(condition).map_err(|limit| TooLarge { limit, rule })?;
            if largest.is_none_or(|(_, states)| own.len() > states) {
                largest = Some((rule, own.len()));
            }
            append(&mut dfa, &own);
        }
        if let Some((rule, _)) = largest {
            dfa = dfa.minimize(budget).map_err(|limit| TooLarge { limit, rule })?;
        }

        let settled = dfa.ids().find(|&state| {
            let is_total = |first: usize, last: usize| first == 0 && last + 1 == alphabet.len();
            let stays = matches!(dfa.moves(state), [only] if only.to == state && is_total(only.first.index(), only.last.index()));
            stays && dfa.accept(state).is_some()
        });
        let mut starts = dfa.starts.iter().copied();
        let verdicts = branches.iter().map(|branch| {
            let start = branch.condition.as_ref().and_then(|_| starts.next());
            let never_holds = start
                .is_some_and(|start| dfa.moves(start).is_empty() && dfa.accept(start).is_none());
            let condition = start.filter(|&start| Some(start) != settled);
            (!never_holds).then_some(Verdict {
                rank: Reverse((branch.rule.commits, branch.rule.priority)),
                rule: branch.rule.id,
                condition,
                is_guarded: branch.rule.is_guarded,
            })
        });
        let verdicts = verdicts.collect_vec();
        Ok((Conditions { dfa, settled }, verdicts))
    }
}

/// Adds the states and the start of `other` to `dfa`.
fn append(dfa: &mut Dfa<()>, other: &Dfa<()>) {
    let offset = dfa.len();
    let shift = |state: StateId| StateId::new(offset + state.index());
    dfa.starts.push(shift(other.starts[0]));
    dfa.states.extend(other.states.iter().cloned().map(|mut state| {
        state.moves.iter_mut().for_each(|step| step.to = shift(step.to));
        state
    }));
}
