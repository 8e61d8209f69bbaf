//! A grammar with its names resolved and its patterns turned into terms.

mod attributes;
mod field;
mod literal;
mod lookalike;
mod lower;
mod regex;
mod rules;

pub use crate::pipeline::parse::ast::Action;
pub use attributes::{Options, Shape};
pub use automata_engine::modes::Step;
pub use field::{Field, Filling};
#[cfg(feature = "full")]
pub use lower::{MAX_DEPTH, MAX_SIZE};
#[cfg(feature = "full")]
pub use regex::whole_string_regex;

use crate::automata::index_type;
use crate::pipeline::construct::{ModeId, RuleId, Spec};
use crate::pipeline::diagnostic::Region;
use crate::pipeline::parse::rust::{Attribute, Lifetime};
use automata_engine::nested::Nested;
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
    pub lifetime: Option<Lifetime>,
    pub options: Options,
    pub variants: Vec<Variant>,
    pub modes: Vec<ModeEntry>,
    pub rules: Vec<Rule>,
    /// The rules that have a valid pattern, as the automaton sees them.
    pub spec: Spec,
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub field: Option<Field>,
}

pub struct ModeEntry {
    pub attributes: Vec<Attribute>,
    pub name: String,
    /// Its name in the enum of modes.
    pub variant: Ident,
    pub eof_rule: Option<RuleId>,
}

pub struct Rule {
    /// The variant's name, or the pattern of a `_` rule.
    pub name: String,
    /// The name and the pattern.
    pub region: Region,
    pub variant: Option<VariantId>,
    pub mode: ModeId,
    pub priority: i64,
    pub is_skip: bool,
    /// Whether it is allowed never to win.
    pub may_lose: bool,
    /// The text that it matches, if its pattern is one literal.
    pub literal: Option<Vec<u8>>,
    pub nested: Option<Nested<Vec<u8>>>,
    pub step: Option<Step<ModeId>>,
    pub action: Option<Action>,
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

    /// Whether `rule` runs code that a user wrote: an action, or their own `FromStr`.
    pub fn runs_code(&self, rule: &Rule) -> bool {
        let field = rule.variant.and_then(|variant| self.variants[variant.index()].field.as_ref());
        rule.action.is_some() || field.is_some_and(|field| !rule.is_skip && field.runs_code())
    }

    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.action.is_some())
    }
}

impl Rule {
    /// How a message refers to it.
    pub fn title(&self) -> String {
        match self.variant {
            Some(_) => format!("`{}`", self.name),
            None => format!("`_ = {}`", self.name),
        }
    }
}
