//! Which rules an attempt was matching when it got stuck.

use super::{Machine, RuleId, is_certain};
use automata_theory::{CollectVec, Map, StateId, vec_of};

/// How many names an error lists.
const MAX_NAMES: usize = 16;

impl Machine {
    /// By state of the minimal DFA: the names of the first rules that it can still
    /// lead to. Empty for the states in which no attempt ends as an error.
    pub fn rules_under_way<'a>(&self, name: impl Fn(RuleId) -> &'a str) -> Vec<Vec<&'a str>> {
        self.rules_reachable(self.failing_states(), name)
    }

    /// The same, filled in only for the states that are `wanted`.
    pub fn rules_reachable<'a>(
        &self,
        wanted: Vec<StateId>,
        name: impl Fn(RuleId) -> &'a str,
    ) -> Vec<Vec<&'a str>> {
        let dfa = &self.minimal;
        let mut pending = dfa.paths(&wanted).order;
        let mut sources = vec![Vec::new(); dfa.len()];
        let mut rules: Vec<Vec<RuleId>> = vec![Vec::new(); dfa.len()];
        // Rules that share a name count as one.
        let mut namesakes = Map::default();
        for &state in &pending {
            dfa.moves(state).iter().for_each(|step| sources[step.to.index()].push(state));
            let own = dfa
                .accept(state)
                .into_iter()
                .flatten()
                .map(|it| *namesakes.entry(name(it.rule)).or_insert(it.rule));
            merge(&mut rules[state.index()], &vec_of(own));
        }

        // Furthest first, so that in a tree each state passes its rules on once.
        let mut is_pending = vec![true; dfa.len()];
        while let Some(state) = pending.pop() {
            is_pending[state.index()] = false;
            let reachable = rules[state.index()].clone();
            for &source in &sources[state.index()] {
                if merge(&mut rules[source.index()], &reachable)
                    && !std::mem::replace(&mut is_pending[source.index()], true)
                {
                    pending.push(source);
                }
            }
        }

        let mut names = vec![Vec::new(); dfa.len()];
        for state in wanted {
            names[state.index()] =
                rules[state.index()].iter().map(|&rule| name(rule)).collect_vec();
        }
        names
    }

    /// The states that one or more moves reach without passing a sure match.
    fn failing_states(&self) -> Vec<StateId> {
        let dfa = &self.minimal;
        let (mut failing, mut is_seen, mut pending) =
            (Vec::new(), vec![false; dfa.len()], dfa.starts.clone());
        while let Some(state) = pending.pop() {
            for step in dfa.moves(state) {
                if !std::mem::replace(&mut is_seen[step.to.index()], true)
                    && !is_certain(dfa, step.to)
                {
                    failing.push(step.to);
                    pending.push(step.to);
                }
            }
        }
        failing
    }
}

/// Adds `more` to a sorted list that keeps only its first rules. Returns whether it changed.
fn merge(rules: &mut Vec<RuleId>, more: &[RuleId]) -> bool {
    let mut has_changed = false;
    for rule in more {
        if let Err(place @ ..MAX_NAMES) = rules.binary_search(rule) {
            rules.insert(place, *rule);
            rules.truncate(MAX_NAMES);
            has_changed = true;
        }
    }
    has_changed
}
