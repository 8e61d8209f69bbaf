//! Which rules can win, and which beat the others.
//!
//! Without lookahead, a rule can win if some state ranks it first: let the input
//! end there. With lookahead, we search for a rest of the input on which its own
//! condition holds, the better ones fail, and no longer match comes.

use super::{Machine, RuleId, Verdict};
use automata_theory::{Class, CollectVec, Map, Set, StateId, sorted};
use std::collections::VecDeque;

/// How many moves the searches of one grammar may try. Past it, rules get the benefit of the doubt.
const PATIENCE: usize = 300_000;

pub enum Prospect {
    CanWin,
    MatchesNothing,
    AlwaysLoses(Rivalry),
}

/// Why a rule never wins.
pub struct Rivalry {
    /// A shortest input that the rule matches, with any lookahead that it needs.
    pub example: Vec<u32>,
    /// The rules that beat it. The first does so on the example.
    pub winners: Vec<RuleId>,
    /// Whether they do so by a longer match, which no priority can change.
    pub is_outrun: bool,
}

/// What must be true of the rest of the input.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Demands {
    /// The scan that must find no longer match.
    scan: Option<StateId>,
    hold: Option<StateId>,
    fail: Vec<StateId>,
}

impl Machine {
    /// The prospect of each of `rules`.
    pub fn prospects(&self, rules: impl Iterator<Item = RuleId>) -> Vec<(RuleId, Prospect)> {
        let (mut winners, mut patience) = (Set::default(), PATIENCE);
        for state in self.minimal.ids() {
            let verdicts = self.minimal.accept(state).map_or(&[][..], Vec::as_slice);
            for (rank, verdict) in verdicts.iter().enumerate() {
                let fail =
                    verdicts[..rank].iter().filter_map(|better| better.condition).collect_vec();
                let demands = Demands { scan: Some(state), hold: verdict.condition, fail };
                if !winners.contains(&verdict.rule) && self.can_meet(demands, &mut patience) {
                    winners.insert(verdict.rule);
                }
            }
        }

        // For each loser, the states where it matches, nearest first.
        let dfa = &self.subsets.dfa;
        let paths = dfa.paths(&dfa.starts);
        let mut losses: Map<RuleId, Vec<(StateId, Verdict)>> = Map::default();
        for &state in &paths.order {
            for verdict in
                dfa.accept(state).into_iter().flatten().filter(|it| !winners.contains(&it.rule))
            {
                losses.entry(verdict.rule).or_default().push((state, *verdict));
            }
        }
        let prospect = |rule| match losses.get(&rule) {
            _ if winners.contains(&rule) => Prospect::CanWin,
            None => Prospect::MatchesNothing,
            Some(losses) => Prospect::AlwaysLoses(self.rivalry(paths.input(losses[0].0), losses)),
        };
        rules.map(|rule| (rule, prospect(rule))).collect_vec()
    }

    fn can_meet(&self, demands: Demands, patience: &mut usize) -> bool {
        let holds_at_end = |&state: &StateId| self.conditions.dfa.accept(state).is_some();
        let (mut seen, mut pending) = (Set::default(), VecDeque::from([demands]));
        while let Some(demands) = pending.pop_front() {
            if demands.hold.iter().all(holds_at_end) && !demands.fail.iter().any(holds_at_end) {
                return true;
            }
            *patience = patience.saturating_sub(self.alphabet.len());
            if *patience == 0 {
                return true;
            }
            let next =
                self.alphabet.classes().filter_map(|class| self.demands_after(&demands, class));
            pending.extend(next.filter(|next| seen.insert(next.clone())));
        }
        false
    }

    fn demands_after(&self, demands: &Demands, class: Class) -> Option<Demands> {
        let next = |&state: &StateId| self.conditions.dfa.next(state, class);
        let hold = match &demands.hold {
            Some(state) => Some(next(state)?),
            None => None,
        };
        let mut fail: Vec<StateId> = demands.fail.iter().filter_map(next).collect_vec();
        let scan = demands.scan.and_then(|state| self.minimal.next(state, class));
        for longer in scan.and_then(|state| self.minimal.accept(state)).into_iter().flatten() {
            fail.push(longer.condition?);
        }
        Some(Demands { scan, hold, fail: sorted(fail) })
    }

    fn rivalry(&self, mut input: Vec<Class>, losses: &[(StateId, Verdict)]) -> Rivalry {
        let (dfa, (state, verdict)) = (&self.subsets.dfa, losses[0]);
        let ahead = verdict.condition.map_or_else(Vec::new, |condition| {
            let paths = self.conditions.dfa.paths(&[condition]);
            let end =
                paths.order.iter().find(|&&state| self.conditions.dfa.accept(state).is_some());
            end.map_or_else(Vec::new, |&end| paths.input(end))
        });
        let tie = self.winner_at(state, &ahead).filter(|&winner| winner != verdict.rule);
        let (mut longer, mut scan) = (None, Some(state));
        for (index, &class) in ahead.iter().enumerate() {
            scan = scan.and_then(|state| dfa.next(state, class));
            longer = scan.and_then(|state| self.winner_at(state, &ahead[index + 1..])).or(longer);
        }

        let others = losses.iter().filter_map(|&(state, _)| Some(dfa.accept(state)?[0].rule));
        let mut seen = Set::from_iter([verdict.rule]);
        let winners = tie
            .or(longer)
            .into_iter()
            .chain(others)
            .filter(|&rule| seen.insert(rule))
            .collect_vec();
        input.extend(ahead);
        let example = input.into_iter().map(|class| self.alphabet.example(class)).collect_vec();
        Rivalry { example, winners, is_outrun: tie.is_none() }
    }

    /// The rule that a state of the subset automaton accepts before `rest`.
    fn winner_at(&self, state: StateId, rest: &[Class]) -> Option<RuleId> {
        let conditions = &self.conditions.dfa;
        let holds = |start| {
            let end = rest.iter().try_fold(start, |state, &class| conditions.next(state, class));
            end.is_some_and(|end| conditions.accept(end).is_some())
        };
        let verdicts = self.subsets.dfa.accept(state)?;
        verdicts
            .iter()
            .find(|verdict| verdict.condition.is_none_or(holds))
            .map(|verdict| verdict.rule)
    }
}
