//! The numbers by which the scanner reports rules.
//!
//! A rule that only yields its variant gets that variant's number. Turning such
//! a number into a token is then no work at all, where a `match` would be a jump
//! that the processor has to guess.

use crate::automata::{Set, index_type};
use crate::grammar::{Grammar, Rule};
use crate::machine::RuleId;
use proc_macro2::Ident;

index_type! {
    /// What the scanner returns for a rule. Rules that do the same share one.
    Number
}

pub struct Numbers {
    by_rule: Vec<Number>,
    /// By number: a rule that has it, and an identifier for the generated code.
    entries: Vec<Option<(RuleId, String)>>,
    /// By variant: its name, if it has no field.
    fieldless: Vec<Option<Ident>>,
}

impl Numbers {
    pub fn new(grammar: &Grammar) -> Self {
        let skip = Number::new(grammar.variants.len());
        let mut entries = vec![None; skip.index() + 1];
        let mut names: Set<String> =
            grammar.variants.iter().map(|variant| variant.name.to_string()).collect();
        let by_rule = grammar.rule_ids().map(|id| {
            let rule = grammar.rule(id);
            let number = match rule.variant {
                Some(variant) if is_bare(rule) && !rule.is_skip => Number::new(variant.index()),
                None if is_bare(rule) => skip,
                _ => {
                    entries.push(None);
                    Number::new(entries.len() - 1)
                }
            };
            entries[number.index()].get_or_insert_with(|| {
                let name = rule.variant.map_or("Skip".into(), |variant| {
                    grammar.variants[variant.index()].name.to_string()
                });
                (id, if number < skip { name } else { unique(name, &mut names) })
            });
            number
        });
        let fieldless =
            grammar.variants.iter().map(|it| it.field.is_none().then(|| it.name.clone()));
        Numbers { by_rule: by_rule.collect(), entries, fieldless: fieldless.collect() }
    }

    pub fn of(&self, rule: RuleId) -> Number {
        self.by_rule[rule.index()]
    }

    pub fn name(&self, number: Number) -> &str {
        self.entries[number.index()].as_ref().map_or("", |(_, name)| name)
    }

    /// The variant that `number` yields, if that is all there is to do.
    pub fn fieldless(&self, number: Number) -> Option<&Ident> {
        self.fieldless.get(number.index())?.as_ref()
    }

    /// Each number in use, with a rule that has it.
    pub fn iter(&self) -> impl Iterator<Item = (Number, RuleId)> {
        self.entries
            .iter()
            .enumerate()
            .filter_map(|(index, entry)| Some((Number::new(index), entry.as_ref()?.0)))
    }
}

/// Whether matching the rule involves nothing but the automaton.
pub fn is_bare(rule: &Rule) -> bool {
    rule.step.is_none() && rule.action.is_none() && rule.nested.is_none()
}

fn unique(base: String, taken: &mut Set<String>) -> String {
    let mut name = base.clone();
    let mut suffix = taken.len();
    while !taken.insert(name.clone()) {
        name = format!("{base}{suffix}");
        suffix += 1;
    }
    name
}
