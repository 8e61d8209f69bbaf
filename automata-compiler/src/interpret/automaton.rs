//! The automaton of a grammar.

use crate::interpret::{Entry, RuleFacts};
use crate::{Error, Grammar};
use automata_analysis::construct::{ModeId, Verdict};
use automata_engine::{modes::Step, symbol::Encoding};
use automata_syntax::diagnostic::nearest;
use automata_theory::{Map, Nfa, StateId};
use automata_toolkit::{Automaton, Label};

impl Grammar {
    /// The ε-NFA of the rules of `mode`. It accepts the texts that are one token at the
    /// start of the input, taking each lookahead as met and each rule with a closer as its opener.
    pub fn automaton(&self, mode: &str) -> Result<Automaton, Error> {
        self.automaton_of(mode, |_| true)
    }

    /// The same for the rules of one variant alone, or for the `_` rules. Without a `mode`, it is the first that has any.
    pub fn rule_automaton(&self, name: &str, mode: Option<&str>) -> Result<Automaton, Error> {
        let is_wanted = |rule: &RuleFacts| rule.is_called(name);
        let own = self
            .rules
            .iter()
            .filter(|rule| is_wanted(rule))
            .flat_map(|rule| &rule.modes)
            .map(|it| self.modes[it.index()].as_str());
        match (own.clone().find(|own| mode.is_none_or(|mode| mode == *own)), mode) {
            (Some(mode), _) => self.automaton_of(mode, is_wanted),
            (None, Some(mode)) if own.count() > 0 => self
                .automaton(mode)
                .and(Err(Error::new(format_args!("mode `{mode}` has no rule `{name}`")))),
            _ => {
                let near = nearest(name, self.rules.iter().map(|rule| rule.name.as_str()));
                let help = near
                    .map_or("name a variant that has a pattern, or `_`".into(), |near| {
                        format!("did you mean `{near}`?")
                    });
                Err(Error::new(format_args!("unknown rule `{name}`\nhelp: {help}")))
            }
        }
    }

    fn automaton_of(
        &self,
        mode: &str,
        is_wanted: impl Fn(&RuleFacts) -> bool,
    ) -> Result<Automaton, Error> {
        Ok(self.automaton_from(Entry { mode: self.mode(mode)?, context: 0 }, is_wanted))
    }

    /// The ε-NFA of the rules that apply at `entry`.
    #[doc(hidden)]
    pub fn automaton_at(&self, entry: Entry) -> Automaton {
        self.automaton_from(entry, |_| true)
    }

    fn automaton_from(&self, entry: Entry, is_wanted: impl Fn(&RuleFacts) -> bool) -> Automaton {
        let start = self.starts(entry.mode)[entry.context];
        self.labelled(&self.machine.nfa.states[start.index()].epsilons, |verdict| {
            let rule = &self.rules[verdict.rule.index()];
            let has_lookahead = verdict.condition.is_some();
            is_wanted(rule).then(|| Label { name: self.label(rule), has_lookahead })
        })
    }

    /// The NFA's start states of `mode`, by context.
    pub(super) fn starts(&self, mode: ModeId) -> &[StateId] {
        let contexts = self.machine.contexts.len();
        &self.machine.nfa_starts[mode.index() * contexts..][..contexts]
    }

    /// The automaton of those branches at `entries` that get a label.
    pub(super) fn labelled(
        &self,
        entries: &[StateId],
        label: impl Fn(Verdict) -> Option<Label>,
    ) -> Automaton {
        let whole = &self.machine.nfa;
        // Each branch's states are one run that starts at its entry and holds one final state. Best branch first.
        let is_final = |&state: &usize| whole.states[state].accept.is_some();
        let branches = entries.iter().filter_map(|entry| {
            let last = (entry.index()..whole.len()).find(is_final)?;
            Some((whole.states[last].accept?, entry.index()..=last))
        });
        let mut branches =
            Vec::from_iter(branches.filter(|(verdict, _)| label(*verdict).is_some()));
        branches.sort_by_key(|(verdict, _)| *verdict);
        let kept = Vec::from_iter(branches.iter().flat_map(|(_, states)| states.clone()));
        let ids: Map<usize, StateId> =
            kept.iter().enumerate().map(|(new, &old)| (old, StateId::new(1 + new))).collect();
        let mut verdicts = Vec::from_iter(branches.iter().map(|(verdict, _)| *verdict));
        verdicts.dedup();

        let mut nfa = Nfa::new();
        let start = nfa.add_state();
        entries
            .iter()
            .filter_map(|it| ids.get(&it.index()))
            .for_each(|&to| nfa.add_epsilon(start, to));
        for state in kept.iter().map(|&old| &whole.states[old]) {
            let id = nfa.add_state();
            state
                .epsilons
                .iter()
                .filter_map(|to| ids.get(&to.index()))
                .for_each(|&to| nfa.add_epsilon(id, to));
            state
                .moves
                .iter()
                .for_each(|step| nfa.add_move(id, (step.first, step.last), ids[&step.to.index()]));
            nfa.states[id.index()].accept =
                state.accept.map(|verdict| Vec::from_iter(verdicts.binary_search(&verdict)));
        }
        let rules = verdicts.into_iter().filter_map(label).collect();
        let reads_bytes = self.machine.encoding == Encoding::Bytes;
        Automaton::of_lexer(nfa, &self.machine.alphabet, rules, reads_bytes)
            .with_max_states(self.max_states)
    }

    /// What a rule yields and where it leads.
    pub(super) fn label(&self, rule: &RuleFacts) -> String {
        let name = if rule.is_skip { "_" } else { &rule.name };
        match rule.step {
            None => name.to_owned(),
            Some(Step::Push(mode)) => format!("{name} -> push({})", self.modes[mode.index()]),
            Some(Step::Pop) => format!("{name} -> pop"),
            Some(Step::Goto(mode)) => format!("{name} -> goto({})", self.modes[mode.index()]),
        }
    }
}
