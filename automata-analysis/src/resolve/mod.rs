//! A grammar with its names resolved and its patterns turned into terms.

mod after;
mod attributes;
mod captures;
mod closer;
mod definitions;
mod delimited;
mod field;
mod filling;
mod labels;
mod literal;
mod lookalike;
mod lower;
mod modes;
mod opened;
mod regex;
mod rules;
mod variants;

pub use attributes::{Options, Shape};
pub use automata_engine::modes::Step;
pub use automata_syntax::parse::ast::{Action, FieldStyle};
pub use captures::CaptureSpec;
pub use closer::Closer;
pub use field::{Field, Filling};
pub use filling::Sources;
pub use lookalike::is_surely_regex;
pub use lower::{MAX_DEPTH, MAX_SIZE};
pub use regex::regex_translator;
pub use regex::whole_string_regex;

use crate::construct::{CaptureId, ModeId, RuleId, Spec};
use automata_engine::closers::CloserPart;
use automata_syntax::diagnostic::Region;
use automata_syntax::parse::{generics::Generics, rust::Attribute};
use automata_theory::{CollectVec, index_type};
use proc_macro2::{Ident, TokenStream};

index_type! {
    /// A variant, in the order first written.
    VariantId
}

pub struct Lexicon {
    /// Those that the enum keeps.
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Generics,
    pub options: Options,
    pub variants: Vec<Variant>,
    pub modes: Vec<ModeEntry>,
    pub rules: Vec<Rule>,
    /// The rules that have a valid pattern, as the automaton sees them.
    pub spec: Spec,
    /// The definitions that nothing uses.
    pub unused: Vec<Ident>,
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub style: FieldStyle,
    pub fields: Vec<Field>,
    pub discriminant: Option<TokenStream>,
    /// What its kind displays as, if not as its name.
    pub display: Option<String>,
}

pub struct ModeEntry {
    pub attributes: Vec<Attribute>,
    pub name: String,
    /// Its name in the enum of modes.
    pub variant: Ident,
    /// By context.
    pub eof_rules: Vec<Option<RuleId>>,
    /// Without and with a mode pushed.
    pub else_rules: [Option<RuleId>; 2],
}

pub struct Rule {
    /// The variant's name, or the pattern of a `_` rule.
    pub name: String,
    /// What a `_` rule displays as.
    pub display: Option<String>,
    /// The text with which all its matches start.
    pub prefix: String,
    /// The name and the pattern.
    pub region: Region,
    pub variant: Option<VariantId>,
    /// Whether its line is the variant's first.
    pub defines_variant: bool,
    pub modes: Vec<ModeId>,
    pub priority: i64,
    pub is_skip: bool,
    pub is_more: bool,
    pub occasion: Occasion,
    /// Whether it is allowed never to win.
    pub may_lose: bool,
    /// The text that it matches, if its pattern is one literal.
    pub literal: Option<Vec<u8>>,
    pub closing: Option<Closing>,
    /// `None` if it does not say.
    pub commits: Option<bool>,
    /// The message of the error that each match is.
    pub error: Option<String>,
    /// The message of the error that follows a token without its closer.
    pub unclosed: Option<String>,
    /// By `CaptureId`.
    pub captures: Vec<CaptureSpec>,
    /// Whether a regex in it has a named group, be that a capture or not.
    pub has_named_group: bool,
    pub sources: Sources,
    pub guard: Option<Action>,
    pub step: Option<Step<ModeId>>,
    pub action: Option<Action>,
}

/// When a rule applies.
#[derive(Clone, Copy, PartialEq)]
pub enum Occasion {
    Text,
    Eof,
    Else,
}

/// What decides the end of a token, where that is not the end of what the automaton has matched.
pub enum Closing {
    Closer(Box<Closer>),
    /// The capture that has the count.
    Count(CaptureId),
    /// The match includes the lookahead.
    Trailing,
}

impl Lexicon {
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len()).map(RuleId::new)
    }

    pub fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(ModeId::new)
    }

    pub fn has_modes(&self) -> bool {
        self.modes.len() > 1 || self.rules.iter().any(|rule| rule.step.is_some())
    }

    pub fn variant_of(&self, rule: &Rule) -> Option<&Variant> {
        rule.variant.map(|variant| &self.variants[variant.index()])
    }

    pub fn fields_of(&self, rule: &Rule) -> &[Field] {
        self.variant_of(rule).map_or(&[], |variant| &variant.fields)
    }

    /// Whether there are `#[lexer(more)]` rules.
    pub fn joins(&self) -> bool {
        self.rules.iter().any(|rule| rule.is_more)
    }

    /// Whether an action names `emit`, or hands its match to code that we cannot see. Under
    /// `#[lexer(bare)]`, such code was written for logos, which has no `emit`.
    pub fn is_likely_to_emit(&self) -> bool {
        let mut actions = self.rules.iter().filter_map(|rule| rule.action.as_ref());
        actions.any(|it| {
            it.names(&["emit", "emit_at"]) || (!self.options.is_bare && it.hands_on_lex())
        })
    }

    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.action.is_some())
    }

    /// Whether an action could call `report`.
    pub fn may_report(&self) -> bool {
        let mut actions = self.rules.iter().filter_map(|rule| rule.action.as_ref());
        self.options.error.is_some() && actions.any(Action::may_report)
    }

    pub fn has_guards(&self) -> bool {
        self.rules.iter().any(|rule| rule.guard.is_some())
    }

    /// Whether a rule has `#[lexer(error)]` or `#[lexer(unclosed)]`.
    pub fn declares_errors(&self) -> bool {
        self.rules.iter().any(|rule| rule.error.is_some() || rule.unclosed.is_some())
    }
}

impl Rule {
    /// Whether its pattern matches only an opener.
    pub fn has_body(&self) -> bool {
        matches!(self.closing, Some(Closing::Closer(_) | Closing::Count(_)))
    }

    /// Whether its code needs to know where its body lies.
    pub fn is_measured(&self) -> bool {
        self.has_body() && matches!(self.sources, Sources::Captures(_))
    }

    /// Whether a match of its pattern is its token, with no more to find out.
    pub fn is_whole(&self) -> bool {
        self.closing.is_none() && self.guard.is_none()
    }

    /// The captures that its closer or its count names.
    pub fn quoted(&self) -> Vec<CaptureId> {
        let parts = match &self.closing {
            Some(Closing::Closer(closer)) => &closer.run,
            Some(Closing::Count(capture)) => return vec![*capture],
            _ => return Vec::new(),
        };
        let capture = |part: &_| {
            if let CloserPart::Capture { index, .. } = *part {
                Some(CaptureId::new(index))
            } else {
                None
            }
        };
        parts.iter().filter_map(capture).collect_vec()
    }

    /// How a message refers to it.
    pub fn title(&self) -> String {
        match self.variant {
            Some(_) => format!("`{}`", self.name),
            None => format!("`_ = {}`", self.name),
        }
    }
}
