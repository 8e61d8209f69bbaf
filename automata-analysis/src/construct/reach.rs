//! Which rules can win, and which beat the others.
//!
//! Without lookahead, a rule can win if some state ranks it first: let the input
//! end there. With lookahead, we search for a rest of the input on which its own
//! condition holds, the better ones fail, and no longer match comes. A guard may hold or not.

use super::{Machine, ModeId, RuleId, Verdict};
use automata_theory::{Class, CollectVec, Map, Set, StateId, sorted, vec_of};
use std::collections::VecDeque;

/// How many moves the searches of one grammar may try. Past it, rules get the benefit of the doubt.
const PATIENCE: usize = 300_000;

pub enum Prospect {
    CanWin,
    MatchesNothing,
    /// It applies only after tokens that are never given.
    NeverApplies,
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
    /// Whether the first does so by its `commit`.
    pub is_preempted: bool,
}

/// Whether some rule is sure to match at each place.
pub enum Gap {
    None,
    /// None is, in this context and at the start of this text.
    At(usize, Vec<u32>),
    /// It is too costly to tell.
    Unknown,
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
        let (winners, starts) = self.winners();

        // For each loser, the states where it matches, nearest first.
        let dfa = &self.subsets.dfa;
        let paths = dfa.paths(&vec_of(starts.iter().map(|&it| dfa.starts[it])));
        let mut losses: Map<RuleId, Vec<(StateId, Verdict)>> = Map::default();
        for &state in &paths.order {
            for verdict in
                dfa.accept(state).into_iter().flatten().filter(|it| !winners.contains(&it.rule))
            {
                losses.entry(verdict.rule).or_default().push((state, *verdict));
            }
        }
        let matches =
            |rule| dfa.ids().flat_map(|it| dfa.accept(it)).flatten().any(|it| it.rule == rule);
        let prospect = |rule| match losses.get(&rule) {
            _ if winners.contains(&rule) => Prospect::CanWin,
            None if matches(rule) => Prospect::NeverApplies,
            None => Prospect::MatchesNothing,
            Some(losses) => {
                let (input, end) = (paths.input(losses[0].0), losses[0].0);
                let walk = |start| {
                    input
                        .iter()
                        .scan(start, |at, &class| dfa.next(*at, class).inspect(|&to| *at = to))
                };
                let mut ways = starts.iter().map(|&it| vec_of(walk(dfa.starts[it])));
                let way = ways.find(|way| way.len() == input.len() && way.last() == Some(&end));
                Prospect::AlwaysLoses(self.rivalry(input.clone(), &way.unwrap_or_default(), losses))
            }
        };
        rules.map(|rule| (rule, prospect(rule))).collect_vec()
    }

    /// The rules that can win, and the indices of the starts that can come about. Each winner may give a token that opens more.
    fn winners(&self) -> (Set<RuleId>, Vec<usize>) {
        let (dfa, mut patience) = (&self.minimal, PATIENCE);
        let (mut winners, mut starts, mut seen) =
            (Set::default(), Vec::new(), vec![false; dfa.len()]);
        let (mut groups, mut pending, mut contested) = (vec![0], vec![0], super::contested(dfa));
        contested.retain(|&state| dfa.accept(state).is_some_and(|it| it[0].is_sure()));
        while let Some(group) = pending.pop() {
            let modes = (0..dfa.starts.len()).step_by(self.contexts.len());
            let new = vec_of(
                modes.flat_map(|mode| self.contexts.following(group).map(move |it| mode + it)),
            );
            let mut states = vec_of(new.iter().map(|&it| dfa.starts[it]));
            while let Some(state) = states.pop() {
                if !std::mem::replace(&mut seen[state.index()], true) {
                    self.add_winners(state, &mut winners, &mut patience);
                    // The starts for the rules with `commit` lead to what can still win there.
                    if !contested.contains(&state) {
                        states.extend(dfa.moves(state).iter().map(|step| step.to));
                    }
                }
            }
            starts.extend(new);
            for &(variant, rule) in &self.givers {
                let group = self.contexts.token_group(variant);
                if rule.is_none_or(|it| winners.contains(&it)) && !groups.contains(&group) {
                    groups.push(group);
                    pending.push(group);
                }
            }
        }
        (winners, starts)
    }

    fn add_winners(&self, state: StateId, winners: &mut Set<RuleId>, patience: &mut usize) {
        let verdicts = self.minimal.accept(state).map_or(&[][..], Vec::as_slice);
        for (rank, verdict) in verdicts.iter().enumerate() {
            let better = verdicts[..rank].iter().filter(|it| !it.is_guarded);
            let fail = better.filter_map(|it| it.condition).collect_vec();
            let demands = Demands { scan: Some(state), hold: verdict.condition, fail };
            if !winners.contains(&verdict.rule)
                && (self.meet(vec![(0, Vec::new(), demands)], patience).is_some() || *patience == 0)
            {
                winners.insert(verdict.rule);
            }
        }
    }

    /// A shortest input at which no rule of `mode` is sure to match.
    pub fn gap(&self, mode: ModeId) -> Gap {
        let (starts, mut patience) = (self.starts(&self.minimal, mode), 10 * PATIENCE);
        let mut contexts = self.winners().1;
        contexts.retain(|&index| index < starts.len());
        let mut firsts = Vec::new();
        for context in contexts {
            let demands = Demands { scan: Some(starts[context]), hold: None, fail: Vec::new() };
            let first = |class| Some((context, vec![class], self.demands_after(&demands, class)?));
            firsts.extend(self.alphabet.classes().filter_map(first));
        }
        match self.meet(firsts, &mut patience) {
            Some((context, input)) => {
                Gap::At(context, vec_of(input.into_iter().map(|it| self.alphabet.example(it))))
            }
            None if patience == 0 => Gap::Unknown,
            None => Gap::None,
        }
    }

    /// Makes one of the inputs longer, by as little as meets its demands, and gives it with its tag.
    fn meet(
        &self,
        firsts: Vec<(usize, Vec<Class>, Demands)>,
        patience: &mut usize,
    ) -> Option<(usize, Vec<Class>)> {
        let holds_at_end = |&state: &StateId| self.conditions.dfa.accept(state).is_some();
        let (mut seen, mut pending) = (Set::default(), VecDeque::from(firsts));
        while let Some((tag, input, demands)) = pending.pop_front() {
            if demands.hold.iter().all(holds_at_end) && !demands.fail.iter().any(holds_at_end) {
                return Some((tag, input));
            }
            *patience = patience.saturating_sub(self.alphabet.len());
            (*patience > 0).then_some(())?;
            for class in self.alphabet.classes() {
                if let Some(next) =
                    self.demands_after(&demands, class).filter(|it| seen.insert(it.clone()))
                {
                    pending.push_back((tag, [&input[..], &[class]].concat(), next));
                }
            }
        }
        None
    }

    fn demands_after(&self, demands: &Demands, class: Class) -> Option<Demands> {
        let next = |&state: &StateId| self.conditions.dfa.next(state, class);
        let hold = match &demands.hold {
            Some(state) => Some(next(state)?),
            None => None,
        };
        let mut fail: Vec<StateId> = demands.fail.iter().filter_map(next).collect_vec();
        let scan = demands.scan.and_then(|state| self.minimal.next(state, class));
        let verdicts = scan.and_then(|state| self.minimal.accept(state)).into_iter().flatten();
        for longer in verdicts.filter(|it| !it.is_guarded) {
            fail.push(longer.condition?);
        }
        Some(Demands { scan, hold, fail: sorted(fail) })
    }

    /// `way` has the states that `input` passes.
    fn rivalry(
        &self,
        mut input: Vec<Class>,
        way: &[StateId],
        losses: &[(StateId, Verdict)],
    ) -> Rivalry {
        let (dfa, (state, verdict)) = (&self.subsets.dfa, losses[0]);
        let mut passed = way.iter().flat_map(|&it| dfa.accept(it)).flatten();
        let committed =
            passed.find(|it| it.commits() && it.is_sure() && !verdict.commits()).map(|it| it.rule);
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
        let winners = committed
            .or(tie)
            .or(longer)
            .into_iter()
            .chain(others)
            .filter(|&rule| seen.insert(rule))
            .collect_vec();
        input.extend(ahead);
        let example = input.into_iter().map(|class| self.alphabet.example(class)).collect_vec();
        Rivalry {
            example,
            winners,
            is_outrun: tie.is_none() || committed.is_some(),
            is_preempted: committed.is_some(),
        }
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
            .find(|verdict| !verdict.is_guarded && verdict.condition.is_none_or(holds))
            .map(|verdict| verdict.rule)
    }
}
