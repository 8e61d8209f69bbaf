//! Reports, each with its place in the text that the user has typed.

use automata_compiler::Error;
use serde::Serialize;
use std::fmt::Display;

#[derive(Clone, Serialize)]
pub struct Mistake {
    /// As the macro or the command words it.
    report: String,
    /// Its start and its end.
    place: Option<[usize; 2]>,
}

#[derive(Clone)]
pub struct Failure(pub Vec<Mistake>);

impl Failure {
    pub fn new(message: impl Display) -> Failure {
        Failure(vec![Mistake { report: format!("error: {message}"), place: None }])
    }

    /// The reports of `error`, which is about `text`.
    pub fn in_text(error: &Error, text: &str) -> Failure {
        // No report has an empty line.
        let mistake = |report: &str| Mistake { report: report.into(), place: place(report, text) };
        Failure(error.to_string().split("\n\n").map(mistake).collect())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::in_text(&error, "")
    }
}

/// A report ends with `--> name:line:column`, a gutter, that line, and carets.
fn place(report: &str, text: &str) -> Option<[usize; 2]> {
    let mut lines = report.lines().rev();
    let width = lines.next()?.matches('^').count();
    let mut numbers = lines
        .nth(2)?
        .trim_start()
        .strip_prefix("--> ")?
        .rsplit(':')
        .map(|it| it.parse::<usize>().ok()?.checked_sub(1));
    let (column, line) = (numbers.next()??, numbers.next()??);
    let before: usize =
        text.split_inclusive('\n').take(line).map(|it| it.encode_utf16().count()).sum();
    let end = |characters: usize| {
        Some(
            before
                + text
                    .lines()
                    .nth(line)?
                    .chars()
                    .take(characters)
                    .map(char::len_utf16)
                    .sum::<usize>(),
        )
    };
    Some([end(column)?, end(column + width)?])
}
