//! What the interpreter did to find an item.

use automata_analysis::construct::ModeId;
use automata_engine::tables::RuleNumber;
use std::ops::Range;

/// The interpreter's own account of one match or error.
#[derive(Clone)]
pub struct Record<'a> {
    /// Which rules applied.
    pub entry: Entry,
    /// The text that was found: with a body, and without trailing context or the text of `more` rules.
    /// It is empty for what the end of input causes.
    pub span: Range<usize>,
    /// The rule that has fired, if any.
    pub rule: &'a str,
    /// The same, if it has matched text.
    pub(super) winner: Option<(RuleNumber, Extent)>,
    /// What happened after the automaton had stopped, in order.
    pub events: Vec<Event<'a>>,
}

impl Record<'_> {
    pub(super) fn new(mode: ModeId) -> Self {
        let entry = Entry { mode, context: 0 };
        Record { entry, span: 0..0, rule: "", winner: None, events: Vec::new() }
    }
}

/// How a match relates to the text of its [`Record`].
#[derive(Clone, Copy)]
pub(super) enum Extent {
    /// It ends here.
    Until(usize),
    /// It is the longest that the rule has. The engine tells no more of trailing context, or of an opener in an error.
    Longest,
}

/// A mode together with a context.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry {
    pub(super) mode: ModeId,
    pub(super) context: usize,
}

/// Something that a rule has done, or that was done to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Event<'a> {
    /// No rule matched, so the `else` rule applied.
    Else,
    Eof,
    GuardAssumed,
    /// The trailing context was given back.
    Trailed,
    /// The input ended before the closer.
    Unclosed,
    Pushed(&'a str),
    /// With the mode that it returned to.
    Popped(&'a str),
    Went(&'a str),
    /// The rule's step could not be taken.
    StepRefused,
    /// `keep` has made the text end here.
    Kept(usize),
    KeepRefused,
    ActionNotRun,
    /// The text waits for the next item.
    Joined,
    Skipped,
    FieldFailed,
    ErrorDeclared,
}
