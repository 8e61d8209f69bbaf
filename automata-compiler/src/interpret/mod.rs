//! Grammars that are read at run time: the analysis makes tables, and the engine runs them.

mod automaton;
mod compare;
#[allow(missing_docs, reason = "only the command sees it")]
mod contest;
mod facts;
mod flex;
mod item;
mod items;
mod opaque;
#[allow(missing_docs, reason = "only the command sees it")]
mod record;
mod report;
mod speed;
mod survey;
mod warnings;

pub use compare::{Comparison, Witness, compare};
pub use contest::{Contest, Leader, Loser, MAX_FALLBACK, Reason};
pub use facts::Ahead;
pub use record::{Entry, Event, Record};
pub use report::{Overlap, Report, Unbounded};
pub use {item::Capture, item::Item, items::Items};
pub use {speed::ModeSpeed, survey::Slowdown};

use crate::Error;
use crate::files::{GrammarFile, Wanted};
use automata_analysis::construct::{Encoding, Machine, ModeId, RuleId};
use automata_analysis::resolve::Occasion;
use automata_analysis::{
    numbers::Numbers,
    tabulate::{Density, Tabulated},
};
use automata_engine::tables::RuleNumber;
use automata_source::isolated;
use automata_syntax::diagnostic::nearest;
use automata_theory::{Budget, Map};
pub(crate) use facts::RuleFacts;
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
                    .map(|id| RuleFacts::new(id, &lexicon, &machine, &numbers))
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

    /// The variant of each rule that gives one, in order.
    #[doc(hidden)]
    pub fn kinds(&self) -> impl Iterator<Item = &str> {
        self.rules.iter().filter(|rule| !rule.is_skip).map(|rule| rule.name.as_str())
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
