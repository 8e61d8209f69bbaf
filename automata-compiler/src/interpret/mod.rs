//! Grammars that are read at run time: the analysis makes tables, and the engine runs them.

mod automaton;
mod compare;
mod flex;
mod items;
mod opaque;
mod report;
mod speed;
mod survey;
mod warnings;

pub use compare::{Comparison, Witness, compare};
pub use items::{Capture, Item, Items};
pub use report::{Overlap, Report, Unbounded};
pub use {speed::ModeSpeed, survey::Slowdown};

use crate::Error;
use crate::files::{GrammarFile, Wanted};
use automata_analysis::construct::{CaptureId, Encoding, Machine, ModeId, RuleId};
use automata_analysis::resolve::{Field, Filling, Lexicon, Occasion, Sources, Step};
use automata_analysis::{
    numbers::Numbers,
    tabulate::{Density, Tabulated},
};
use automata_engine::{flaw::Flaw, tables::RuleNumber};
use automata_source::isolated;
use automata_syntax::diagnostic::nearest;
use automata_theory::{Budget, Map, Term};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::{fmt, io::Read, path::Path};

/// A grammar that has been read and checked, as `lexer!` would. It can lex at once,
/// with the same results and in linear time, except that it runs no action other than `|lex| lex.keep(2)` and the like,
/// and takes each guard as true.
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
    pub(crate) source: GrammarFile,
    /// The rules of a flex file that can never win.
    pub(crate) losers: Vec<flex::Loser>,
    /// What the macro would warn of, and the definitions that nothing uses.
    remarks: Vec<String>,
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
    pub title: String,
    /// What an error in the input calls it, and the text of its closer.
    label: String,
    wanted: Vec<String>,
    /// The messages that it declares.
    error: Option<String>,
    unclosed: Option<String>,
    has_guard: bool,
    /// The group of its variant, for `after`.
    token_group: u32,
    /// Whether it has a body and no `commit`, so that a longer match beats its opener.
    can_be_overtaken: bool,
    pub is_skip: bool,
    pub priority: i64,
    /// Whether it has one that we cannot run.
    has_action: bool,
    /// The `n` of an action `|lex| lex.keep(n)`.
    kept: Option<usize>,
    is_more: bool,
    has_named_group: bool,
    /// What its pattern matches, if it has a field to check.
    text: Option<Term>,
    pub modes: Vec<ModeId>,
    pub step: Option<Step<ModeId>>,
    /// By capture: its name.
    captures: Vec<Option<String>>,
    /// Whether the last is `<..>`.
    has_body: bool,
    /// The fields that we can check.
    fields: Vec<FieldFacts>,
}

struct FieldFacts {
    /// `None` for the whole match.
    capture: Option<CaptureId>,
    ty: String,
    flaw: fn(&str) -> Option<Flaw>,
}

/// Which grammar to take from a file, for [`Grammar::read_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// The name of the enum, in a `.rs` file that holds several.
    pub name: Option<String>,
    /// The options that are set, for `#[cfg]`: `unix`, or `feature="std"`. All others are not.
    pub cfg: Vec<String>,
}

impl Grammar {
    /// Reads the text of a `.lex` file or a flex file. Messages call it `name`. A text cannot include files.
    pub fn parse(name: &str, text: &str) -> Result<Grammar, Error> {
        Grammar::new(GrammarFile::parse(name, text)?)
    }

    /// The same for a text that is being edited, and that `path` has on disk. It may include just what that file does.
    #[doc(hidden)]
    pub fn parse_beside(name: &str, text: &str, path: &Path) -> Result<Grammar, Error> {
        let allowed = Some(Grammar::included_by(path));
        Grammar::new(GrammarFile {
            path: Some(path.into()),
            allowed,
            ..GrammarFile::parse(name, text)?
        })
    }

    /// The paths that the file at `path` includes.
    #[doc(hidden)]
    pub fn included_by(path: &Path) -> Vec<std::path::PathBuf> {
        GrammarFile::read(path).map(|file| file.included()).unwrap_or_default()
    }

    /// Reads a `.lex` file, a flex file, or a `.rs` file that holds one `lexer!`.
    pub fn read(path: impl AsRef<Path>) -> Result<Grammar, Error> {
        Grammar::new(GrammarFile::read(path.as_ref())?)
    }

    /// Reads the `lexer!` that defines `enum_name`, from a `.rs` file that holds several.
    pub fn read_named(path: impl AsRef<Path>, enum_name: &str) -> Result<Grammar, Error> {
        Grammar::read_with(path, Selection { name: Some(enum_name.into()), cfg: Vec::new() })
    }

    /// Reads the grammar that `selection` describes.
    pub fn read_with(path: impl AsRef<Path>, selection: Selection) -> Result<Grammar, Error> {
        Grammar::new(GrammarFile {
            wanted: selection.name.map_or(Wanted::Only, Wanted::Named),
            cfg: selection.cfg,
            ..GrammarFile::read(path.as_ref())?
        })
    }

    /// Reads each grammar that `selection` allows, in the order of the file. One that has mistakes hides no other.
    pub fn read_all(path: impl AsRef<Path>, selection: Selection) -> Vec<Result<Grammar, Error>> {
        let several = GrammarFile::read(path.as_ref()).ok().and_then(|source| {
            let count = isolated(|| source.grammars().map_or(0, |all| all.len()));
            (count > 1 && selection.name.is_none()).then_some((source, count))
        });
        let Some((source, count)) = several else {
            return vec![Grammar::read_with(path, selection)];
        };
        let numbered = |index| GrammarFile {
            wanted: Wanted::Numbered(index),
            cfg: selection.cfg.clone(),
            ..source.clone()
        };
        (0..count).map(numbered).map(Grammar::new).collect()
    }

    fn new(source: GrammarFile) -> Result<Grammar, Error> {
        isolated(|| {
            let (lexicon, machine, remarks) = crate::files::analyze(&source)?;
            let numbers = Numbers::new(&lexicon);
            Ok(Grammar {
                source: source.clone(),
                losers: flex::losers(&source, &lexicon, &machine),
                remarks,
                name: lexicon.name.to_string(),
                tabulated: Tabulated::new(&lexicon, &machine, &numbers, Density::Fast),
                modes: lexicon.modes.iter().map(|mode| mode.name.clone()).collect(),
                rules: lexicon
                    .rule_ids()
                    .map(|id| RuleFacts::new(id, &lexicon, &machine))
                    .collect(),
                numbered: numbers.iter().collect(),
                has_special_rules: lexicon
                    .rules
                    .iter()
                    .any(|rule| !rule.is_whole() || rule.occasion != Occasion::Text),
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

    /// Whether it is a byte lexer.
    pub fn reads_bytes(&self) -> bool {
        self.machine.encoding == Encoding::Bytes
    }

    /// Whether a rule has an action, which [`lex`](Self::lex) will not run.
    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.has_action)
    }

    /// Whether a rule has a guard, which [`lex`](Self::lex) takes as true.
    pub fn has_guards(&self) -> bool {
        self.rules.iter().any(|rule| rule.has_guard)
    }

    /// Whether [`automaton`](Self::automaton) leaves something out:
    /// lookahead, anchors, `after`, guards, `upto`, closers, `eof` or `else`.
    pub fn exceeds_automaton(&self) -> bool {
        let is_anchored =
            self.machine.contexts.len() > 1 || !self.machine.conditions.dfa.states.is_empty();
        is_anchored || self.has_special_rules
    }

    /// The items of `input`, which is read as they are needed. For a text, pass `text.as_bytes()`.
    pub fn lex<R: Read>(&self, input: R) -> Items<'_, R> {
        Items::new(self, ModeId::MAIN, input)
    }

    /// The same, from `mode` on. For a flex file, `INITIAL` is another name of `main`.
    pub fn lex_in<R: Read>(&self, mode: &str, input: R) -> Result<Items<'_, R>, Error> {
        Ok(Items::new(self, self.mode(mode)?, input))
    }

    fn mode_ids(&self) -> impl Iterator<Item = ModeId> + use<> {
        (0..self.modes.len()).map(ModeId::new)
    }

    pub(crate) fn mode(&self, name: &str) -> Result<ModeId, Error> {
        let is_initial = name == "INITIAL" && self.source.origin.is_some();
        let index = self.modes().position(|mode| mode == name).or(is_initial.then_some(0));
        index.map(ModeId::new).ok_or_else(|| {
            let known = Vec::from_iter(self.modes()).join("`, `");
            let help = nearest(name, self.modes())
                .map_or(format!("the modes are `{known}`"), |near| {
                    format!("did you mean `{near}`?")
                });
            Error::new(format_args!("unknown mode `{name}`\nhelp: {help}"))
        })
    }

    /// The formatted Rust that a build script would write.
    pub fn to_rust(&self) -> Result<String, Error> {
        crate::files::rust(&self.source)
    }

    /// The same as under `#[lexer(plain)]`: with one arm for each state.
    pub fn to_plain_rust(&self) -> Result<String, Error> {
        crate::files::rust(&GrammarFile { is_plain: true, ..self.source.clone() })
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
    /// Whether it is a rule of the variant `name`, or of `_`.
    fn is_called(&self, name: &str) -> bool {
        self.name == name || (name == "_" && self.title.starts_with("`_ ="))
    }

    fn new(id: RuleId, lexicon: &Lexicon, machine: &Machine) -> Self {
        let (rule, specs) = (lexicon.rule(id), &lexicon.spec.rules);
        let spec = specs
            .binary_search_by_key(&id, |spec| spec.id)
            .ok()
            .filter(|_| rule.sources == Sources::Whole && rule.closing.is_none());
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
            text: spec.map(|index| specs[index].pattern.text()),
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
