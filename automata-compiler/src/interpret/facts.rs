//! What the interpreter keeps of each rule.

use automata_analysis::construct::{CaptureId, Machine, ModeId, RuleId, RuleSpec};
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::{Field, Filling, Lexicon, Occasion, Sources, Step};
use automata_engine::{flaw::Flaw, tables::RuleNumber};
use automata_theory::Term;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

/// A rule without its Rust.
pub(crate) struct RuleFacts {
    pub name: String,
    pub title: String,
    /// `None` in an included file.
    pub line: Option<usize>,
    pub number: RuleNumber,
    pub occasion: Occasion,
    pub ahead: Option<Ahead>,
    /// What an error in the input calls it, and the text of its closer.
    pub label: String,
    pub wanted: Vec<String>,
    /// The messages that it declares.
    pub error: Option<String>,
    pub unclosed: Option<String>,
    pub has_guard: bool,
    /// The group of its variant, for `after`.
    pub token_group: u32,
    /// Whether it has a body and no `commit`, so that a longer match beats its opener.
    pub can_be_overtaken: bool,
    pub is_skip: bool,
    pub priority: i64,
    /// Whether it has one that we cannot run.
    pub has_action: bool,
    /// The `n` of an action `|lex| lex.keep(n)`.
    pub kept: Option<usize>,
    pub is_more: bool,
    pub has_named_group: bool,
    /// What its pattern matches, if it has a field to check.
    pub text: Option<Term>,
    pub modes: Vec<ModeId>,
    pub step: Option<Step<ModeId>>,
    /// By capture: its name.
    pub captures: Vec<Option<String>>,
    /// Whether the last is `<..>`.
    pub has_body: bool,
    /// The fields that we can check.
    pub fields: Vec<FieldFacts>,
}

pub(crate) struct FieldFacts {
    /// `None` for the whole match.
    pub capture: Option<CaptureId>,
    pub ty: String,
    pub flaw: fn(&str) -> Option<Flaw>,
}

/// What a rule asks of the text after its match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ahead {
    /// `before` or `not before`.
    Lookahead,
    /// `$`, `\z` or `\b`.
    Anchor,
    /// One of each.
    Both,
}

impl Ahead {
    fn of(rule: &RuleSpec) -> Option<Ahead> {
        match (rule.lookahead.is_some(), rule.ends_with_anchor()) {
            (true, true) => Some(Ahead::Both),
            (true, false) => Some(Ahead::Lookahead),
            (false, has_anchor) => has_anchor.then_some(Ahead::Anchor),
        }
    }
}

impl RuleFacts {
    /// Whether it is a rule of the variant `name`, or of `_`.
    pub fn is_called(&self, name: &str) -> bool {
        self.name == name || (name == "_" && self.title.starts_with("`_ ="))
    }

    /// Its variant, or `_ = ` and its pattern.
    pub fn called(&self) -> &str {
        &self.title[1..self.title.len() - 1]
    }

    pub fn new(id: RuleId, lexicon: &Lexicon, machine: &Machine, numbers: &Numbers) -> Self {
        let (rule, specs) = (lexicon.rule(id), &lexicon.spec.rules);
        let spec = specs.binary_search_by_key(&id, |spec| spec.id).ok().map(|index| &specs[index]);
        let is_whole = rule.sources == Sources::Whole && rule.closing.is_none();
        let checked = lexicon.fields_of(rule).iter().enumerate().filter(|_| rule.action.is_none());
        let fields = checked.filter_map(|(index, field)| {
            let capture = match &rule.sources {
                Sources::Nothing => return None,
                Sources::Whole => None,
                Sources::Captures(captures) => Some(captures[index]),
            };
            Some(FieldFacts { capture, ty: field.target().spelling(), flaw: parser(field)? })
        });
        let kept = rule.action.as_ref().and_then(|action| action.kept());
        RuleFacts {
            has_body: rule.captures.last().is_some_and(|capture| capture.is_body),
            name: rule.name.clone(),
            title: rule.title(),
            label: lexicon.label(rule),
            wanted: rule.wanted(),
            error: rule.error.clone(),
            unclosed: rule.unclosed.clone(),
            has_guard: rule.guard.is_some(),
            token_group: rule
                .variant
                .map_or(0, |it| machine.contexts.token_group(it.index()) as u32),
            can_be_overtaken: rule.has_body() && rule.commits != Some(true),
            is_skip: rule.is_skip,
            priority: rule.priority,
            has_action: rule.action.is_some() && kept.is_none(),
            kept,
            is_more: rule.is_more,
            has_named_group: rule.has_named_group,
            modes: rule.modes.clone(),
            captures: rule.captures.iter().map(|it| it.name.clone()).collect(),
            step: rule.step,
            fields: fields.collect(),
            text: spec.filter(|_| is_whole).map(|spec| spec.pattern.text()),
            line: lexicon
                .name
                .span()
                .join(rule.region.first)
                .map(|_| rule.region.first.start().line),
            number: numbers.of(id),
            occasion: rule.occasion,
            ahead: spec.and_then(Ahead::of),
        }
    }
}

/// What keeps a text from being the field. Only for the standard library's types can we know.
fn parser(field: &Field) -> Option<fn(&str) -> Option<Flaw>> {
    let target = field.target().spelling();
    let name =
        target.strip_prefix("std::net::").or(target.strip_prefix("core::net::")).unwrap_or(&target);
    macro_rules! known {
        ($($ty:ty),*) => {
            match name {
                _ if field.filling != Filling::Converted => None,
                $(stringify!($ty) => Some(|text| text.parse::<$ty>().err().map(Flaw::from)),)*
                _ => (name == "String" || name.ends_with(" str") || name.ends_with(" str>")).then_some(|_| None),
            }
        };
    }
    known!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char,
        IpAddr, Ipv4Addr, Ipv6Addr
    )
}
