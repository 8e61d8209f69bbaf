//! A token or an error, with its name, its text and its position.

use super::RuleFacts;
use automata_analysis::construct::CaptureId;
use automata_engine::flaw::Flaw;
use automata_source::Excerpt;
use std::{fmt, ops::Range};

/// A token or an error, from [`Grammar::lex`](super::Grammar::lex).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item<'a> {
    /// The variant's name, or `None` for an error.
    pub kind: Option<&'a str>,
    /// The message of an error, as a generated lexer words it.
    pub error: Option<String>,
    /// The byte range.
    pub span: Range<usize>,
    /// The line where it starts, from 1.
    pub line: usize,
    /// The column where it starts, in characters from 1.
    pub column: usize,
    /// The bytes of the span.
    pub text: Vec<u8>,
    /// The mode in which it was matched.
    pub mode: &'a str,
    /// How many of its first bytes `#[lexer(more)]` rules have matched.
    pub joined: usize,
    /// The captures of a token's rule, from left to right.
    pub captures: Vec<Capture<'a>>,
    /// The rest of an error's line, before and after its start.
    pub(super) surroundings: (String, String),
}

/// A capture of an [`Item`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Capture<'a> {
    /// Its name, if it has one.
    pub name: Option<&'a str>,
    /// The byte range in the input, or `None` if it has taken no part.
    pub span: Option<Range<usize>>,
}

impl Item<'_> {
    /// The bytes of one of its captures, if that has taken part.
    pub fn captured(&self, capture: &Capture<'_>) -> Option<&[u8]> {
        let (Range { start, end }, base) = (capture.span.clone()?, self.span.start);
        self.text.get(start.checked_sub(base)?..end.checked_sub(base)?)
    }

    /// What is wrong with the first field of `rule` that this token cannot fill.
    pub(super) fn flaw(&self, rule: &RuleFacts) -> Option<Flaw> {
        rule.fields.iter().find_map(|field| {
            let captured = |id: CaptureId| self.captured(&self.captures[id.index()]);
            str::from_utf8(field.capture.map_or(Some(&self.text[..]), captured)?)
                .map_or(Some(Flaw::NotUtf8), field.flaw)
        })
    }

    /// An error drawn under its line, in the file called `name`.
    pub fn report(&self, name: &str) -> Option<String> {
        let (before, after) = &self.surroundings;
        let width = String::from_utf8_lossy(&self.text).chars().count();
        Some(
            Excerpt { name, line: self.line, column: self.column, before, after, width }
                .report(self.error.as_ref()?),
        )
    }

    pub(super) fn into_error(self, message: impl fmt::Display) -> Self {
        Item { kind: None, error: Some(message.to_string()), captures: Vec::new(), ..self }
    }
}
