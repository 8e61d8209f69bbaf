//! The numbers by which the scanner reports rules.
//!
//! A rule that only yields its variant gets that variant's number. Turning such
//! a number into a token is then no work at all, where a `match` would be a jump
//! that the processor has to guess.

use crate::construct::RuleId;
use crate::resolve::{Field, FieldStyle, Filling, Lexicon, Rule};
use automata_engine::tables::RuleNumber;
use automata_theory::{CollectVec, Set};
use proc_macro2::Ident;

pub struct Numbers {
    by_rule: Vec<RuleNumber>,
    /// By number: a rule that has it, and an identifier for the generated code.
    entries: Vec<Option<(RuleId, String)>>,
    /// By variant: its name, if it has no field.
    fieldless: Vec<Option<Ident>>,
    /// By variant: whether its one field is just the text.
    borrows: Vec<bool>,
    /// The variants whose one field is the matched `char`. Each has a further number for each ASCII
    /// punctuation mark, since its token is then a constant.
    characters: Vec<RuleNumber>,
}

impl Numbers {
    pub fn new(lexicon: &Lexicon) -> Self {
        let skip = numbered(lexicon.variants.len());
        let mut entries = vec![None; skip.0 as usize + 1];
        let mut names: Set<String> =
            lexicon.variants.iter().map(|variant| variant.name.to_string()).collect();
        let by_rule = lexicon.rule_ids().map(|id| {
            let rule = lexicon.rule(id);
            let number = match rule.variant {
                Some(variant) if is_bare(rule) && !rule.is_skip => numbered(variant.index()),
                None if is_bare(rule) => skip,
                _ => {
                    entries.push(None);
                    numbered(entries.len() - 1)
                }
            };
            entries[number.0 as usize].get_or_insert_with(|| {
                let name = rule.variant.map_or("Skip".into(), |variant| {
                    lexicon.variants[variant.index()].name.to_string()
                });
                (id, if number < skip { name } else { unique(name, &mut names) })
            });
            number
        });
        let fieldless = lexicon
            .variants
            .iter()
            .map(|it| (it.style == FieldStyle::Unit).then(|| it.name.clone()));
        let borrows = lexicon
            .variants
            .iter()
            .map(|it| matches!(it.fields[..], [Field { filling: Filling::Borrowed, .. }]));
        let by_rule = by_rule.collect_vec();
        let characters = (0..lexicon.variants.len()).filter(|&index| {
            let is_character = |field: &Field| field.ty.spelling() == "char";
            entries[index].is_some()
                && matches!(&lexicon.variants[index].fields[..], [it] if is_character(it))
        });
        Numbers {
            characters: characters.map(numbered).collect_vec(),
            by_rule,
            entries,
            fieldless: fieldless.collect_vec(),
            borrows: borrows.collect_vec(),
        }
    }

    pub fn of(&self, rule: RuleId) -> RuleNumber {
        self.by_rule[rule.index()]
    }

    pub fn name(&self, number: RuleNumber) -> &str {
        self.entries[number.0 as usize].as_ref().map_or("", |(_, name)| name)
    }

    /// The variant that `number` yields, if that is all there is to do.
    pub fn fieldless(&self, number: RuleNumber) -> Option<&Ident> {
        self.fieldless.get(number.0 as usize)?.as_ref()
    }

    /// Whether `number` yields a variant whose one field is just the text.
    pub fn borrows(&self, number: RuleNumber) -> bool {
        self.borrows.get(number.0 as usize) == Some(&true)
    }

    /// Whether the token of `number` is all in its kind and its text.
    pub fn is_simple(&self, number: RuleNumber) -> bool {
        self.fieldless(number).is_some() || self.borrows(number)
    }

    /// The numbers of constant tokens, each with its variant's number and its character.
    pub fn constants(&self) -> impl Iterator<Item = (RuleNumber, RuleNumber, u8)> {
        let marks = || (0..0x80).filter(u8::is_ascii_punctuation);
        let all = self.characters.iter().flat_map(move |&it| marks().map(move |mark| (it, mark)));
        all.zip(self.entries.len()..)
            .map(|((variant, mark), index)| (numbered(index), variant, mark))
    }

    /// Each number in use, with a rule that has it.
    pub fn iter(&self) -> impl Iterator<Item = (RuleNumber, RuleId)> {
        self.entries
            .iter()
            .enumerate()
            .filter_map(|(index, entry)| Some((numbered(index), entry.as_ref()?.0)))
    }
}

fn numbered(index: usize) -> RuleNumber {
    RuleNumber(index as u32)
}

/// Whether matching the rule involves nothing but the automaton.
pub fn is_bare(rule: &Rule) -> bool {
    rule.step.is_none()
        && rule.action.is_none()
        && rule.is_whole()
        && rule.error.is_none()
        && rule.captures.is_empty()
        && !rule.is_more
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
