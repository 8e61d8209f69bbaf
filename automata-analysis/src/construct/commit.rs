//! Where another rule reads on past an opener. With `commit` it then loses, and without it wins.

use super::{Machine, RuleId, TokenDfa, Verdict};
use automata_theory::{Class, CollectVec, Set, StateId, vec_of};
use std::collections::VecDeque;

/// How many states the searches of one grammar may visit.
const PATIENCE: usize = 100_000;

/// That `rival` matches an opener of `rule`, loses there, and wins by going on.
#[derive(Clone)]
pub struct Overtaking {
    pub rule: RuleId,
    pub rival: RuleId,
    /// A text that the rival takes.
    pub example: Vec<u32>,
}

/// The states that accept a rule with `commit`, and lead on to one without. There the longest match is not the answer.
pub fn contested(dfa: &TokenDfa) -> Vec<StateId> {
    let accepts = |state, commits| {
        dfa.accept(state).is_some_and(|all| all.iter().any(|it| it.commits() == commits))
    };
    let mut committed = vec_of(dfa.ids().filter(|&state| accepts(state, true)));
    committed.retain(|&state| {
        let next = vec_of(dfa.moves(state).iter().map(|step| step.to));
        dfa.paths(&next).order.iter().any(|&later| accepts(later, false))
    });
    committed
}

impl Machine {
    /// One for each pair of rules, among those that have an opener by `is_opener`.
    pub fn overtakings(&self, is_opener: impl Fn(RuleId) -> bool) -> Vec<Overtaking> {
        let (dfa, mut patience) = (&self.subsets.dfa, PATIENCE);
        let (paths, mut found) = (dfa.paths(&dfa.starts), Vec::<Overtaking>::new());
        for &state in &paths.order {
            let verdicts = dfa.accept(state).map_or(&[][..], Vec::as_slice);
            for (rank, own) in
                leading(verdicts).iter().enumerate().filter(|it| is_opener(it.1.rule))
            {
                for rival in verdicts[rank..].iter().map(|it| it.rule).filter(|&it| it != own.rule)
                {
                    if found.iter().all(|it| (it.rule, it.rival) != (own.rule, rival))
                        && let Some(rest) =
                            self.way_to_win(state, own.condition, rival, &mut patience)
                    {
                        let example = paths.input(state).into_iter().chain(rest);
                        let example =
                            example.map(|class| self.alphabet.example(class)).collect_vec();
                        found.push(Overtaking { rule: own.rule, rival, example });
                    }
                }
            }
        }
        found
    }

    /// A shortest way on from `state` to a win of `rival`, on which the opener's `condition` does not fail.
    fn way_to_win(
        &self,
        state: StateId,
        condition: Option<StateId>,
        rival: RuleId,
        patience: &mut usize,
    ) -> Option<Vec<Class>> {
        let dfa = &self.subsets.dfa;
        // An example reads best with letters.
        let mut classes = self.alphabet.classes().collect_vec();
        automata_theory::sort_by_key(&mut classes, |&it| {
            !(0x61..=0x7A).contains(&self.alphabet.example(it))
        });
        let (mut seen, mut pending) =
            (Set::default(), VecDeque::from([(state, condition, Vec::new())]));
        while let Some((state, condition, way)) = pending.pop_front() {
            *patience = patience.checked_sub(1)?;
            let verdicts = leading(dfa.accept(state).map_or(&[], Vec::as_slice));
            if verdicts.iter().any(|it| it.commits() && it.is_sure()) {
                continue;
            }
            if !way.is_empty() && verdicts.iter().any(|it| it.rule == rival) {
                return Some(way);
            }
            for &class in &classes {
                let ahead = condition.map(|it| self.conditions.dfa.next(it, class));
                if let (Some(next), None | Some(Some(_))) = (dfa.next(state, class), ahead)
                    && seen.insert((next, ahead))
                {
                    pending.push_back((next, ahead.flatten(), [&way[..], &[class]].concat()));
                }
            }
        }
        None
    }
}

/// The verdicts that can win: those up to the first that is sure.
pub fn leading(verdicts: &[Verdict]) -> &[Verdict] {
    &verdicts
        [..verdicts.iter().position(Verdict::is_sure).map_or(verdicts.len(), |index| index + 1)]
}
