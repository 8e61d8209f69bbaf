//! Grammars that are read at run time: the pipeline makes tables, and the engine runs them.

mod items;
mod report;

pub use items::{Item, Items};
pub use report::{Overlap, Report, Unbounded};

use crate::Error;
use crate::automata::{Budget, Map};
use crate::files::{SourceFile, isolated};
use crate::pipeline::construct::{Machine, ModeId, RuleId};
use crate::pipeline::resolve::{Field, Filling, Lexicon, Rule, Step};
use crate::pipeline::{numbers::Numbers, tabulate::Tabulated};
use automata_engine::tables::RuleNumber;
use std::{fmt, io::Read, path::Path};

/// A grammar that has been read and checked, as `lexer!` would. It can lex at once,
/// with the same results and in linear time, except that it runs no actions.
///
/// ```
/// let grammar = automata_compiler::Grammar::parse("words.lex", r#"
///     enum Token { _ = " ", If = "if", Name = r"[a-z]+" }
/// "#)?;
/// let items: Vec<_> = grammar.lex("if x".as_bytes()).collect::<Result<_, _>>()?;
/// assert_eq!((items[1].kind, items[1].span.clone()), (Some("Name"), 3..4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Grammar {
    source: SourceFile,
    name: String,
    pub(crate) machine: Machine,
    tabulated: Tabulated,
    pub(crate) modes: Vec<String>,
    pub(crate) rules: Vec<RuleFacts>,
    /// For each number in the tables, a rule that has it.
    numbered: Map<RuleNumber, RuleId>,
    /// Whether some rule is more than its pattern.
    has_special_rules: bool,
    pub(crate) max_states: usize,
}

/// A rule without its Rust.
pub(crate) struct RuleFacts {
    pub name: String,
    title: String,
    pub is_skip: bool,
    has_action: bool,
    mode: ModeId,
    pub step: Option<Step<ModeId>>,
    /// Whether a text fits the field, if we can know.
    fits: Option<fn(&str) -> bool>,
}

impl Grammar {
    /// Reads the text of a `.lex` file. Messages call it `name`.
    pub fn parse(name: &str, text: &str) -> Result<Grammar, Error> {
        Grammar::new(SourceFile::new(name, text))
    }

    /// Reads a `.lex` file, or a `.rs` file that holds one `lexer!`.
    pub fn read(path: impl AsRef<Path>) -> Result<Grammar, Error> {
        Grammar::new(SourceFile::read(path.as_ref())?)
    }

    /// Reads the `lexer!` that defines `enum_name`, from a `.rs` file that holds several.
    pub fn read_named(path: impl AsRef<Path>, enum_name: &str) -> Result<Grammar, Error> {
        Grammar::new(SourceFile {
            wanted: Some(enum_name.into()),
            ..SourceFile::read(path.as_ref())?
        })
    }

    fn new(source: SourceFile) -> Result<Grammar, Error> {
        isolated(|| {
            let (lexicon, machine) = crate::files::analyze(&source)?;
            let numbers = Numbers::new(&lexicon);
            Ok(Grammar {
                source: source.clone(),
                name: lexicon.name.to_string(),
                tabulated: Tabulated::new(&lexicon, &machine, &numbers),
                modes: lexicon.modes.iter().map(|mode| mode.name.clone()).collect(),
                rules: lexicon.rules.iter().map(|rule| RuleFacts::new(rule, &lexicon)).collect(),
                numbered: numbers.iter().collect(),
                has_special_rules: lexicon.modes.iter().any(|mode| mode.eof_rule.is_some())
                    || lexicon.rules.iter().any(|rule| rule.nested.is_some()),
                max_states: lexicon.options.max_states.unwrap_or(Budget::DEFAULT_MAX_STATES),
                machine,
            })
        })
    }

    /// The name of the enum.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The names of the modes, with `main` first.
    pub fn modes(&self) -> impl Iterator<Item = &str> {
        self.modes.iter().map(String::as_str)
    }

    /// Whether a rule has an action, which [`lex`](Self::lex) will not run.
    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.has_action)
    }

    /// Whether [`automaton`](Self::automaton) leaves something out:
    /// lookahead, anchors, `nested` or `eof`.
    pub fn exceeds_automaton(&self) -> bool {
        let is_anchored =
            self.machine.contexts.len() > 1 || !self.machine.conditions.dfa.states.is_empty();
        is_anchored || self.has_special_rules
    }

    /// The items of `input`, which is read as they are needed. For a text, pass `text.as_bytes()`.
    pub fn lex<R: Read>(&self, input: R) -> Items<'_, R> {
        Items::new(self, input)
    }

    /// The formatted Rust that a build script would write.
    pub fn to_rust(&self) -> Result<String, Error> {
        crate::files::rust(&self.source)
    }

    fn numbered(&self, number: RuleNumber) -> &RuleFacts {
        &self.rules[self.numbered[&number].index()]
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("name", &self.name).finish_non_exhaustive()
    }
}

impl RuleFacts {
    fn new(rule: &Rule, lexicon: &Lexicon) -> Self {
        let field =
            rule.variant.and_then(|variant| lexicon.variants[variant.index()].field.as_ref());
        RuleFacts {
            name: rule.name.clone(),
            title: rule.title(),
            is_skip: rule.is_skip,
            has_action: rule.action.is_some(),
            mode: rule.mode,
            step: rule.step,
            fits: field.filter(|_| rule.action.is_none()).and_then(parser),
        }
    }
}

/// Whether a text parses as the field. Only for the primitive types can we know.
fn parser(field: &Field) -> Option<fn(&str) -> bool> {
    macro_rules! primitives {
        ($($ty:ty),*) => {
            match field.ty.spelling().as_str() {
                $(stringify!($ty) if field.filling == Filling::Parsed => Some(|text| text.parse::<$ty>().is_ok()),)*
                _ => None,
            }
        };
    }
    primitives!(
        u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, f32, f64, bool, char
    )
}
