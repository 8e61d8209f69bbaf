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

    /// The report of `error` about the regex `text`. It has some of that text on a line, and carets on the next.
    pub fn in_regex(error: &Error, text: &str) -> Failure {
        let report = error.to_string();
        let lines = Vec::from_iter(report.lines());
        let marked = lines.windows(2).find_map(|pair| {
            let indent = pair[0].len() - pair[0].trim_start().len();
            let (column, width) = (pair[1].find('^')?.checked_sub(indent)?, pair[1].trim().len());
            let shown = text.find(pair[0].trim_start())?;
            // A caret after the end is about the last symbol.
            let first =
                (text[..shown].chars().count() + column).min(text.chars().count().checked_sub(1)?);
            Some([first, first + width].map(|it| text.chars().take(it).map(char::len_utf16).sum()))
        });
        let place = marked.unwrap_or([0, text.encode_utf16().count()]);
        Failure(vec![Mistake { report, place: Some(place) }])
    }

    /// Puts `remedy` for the advice on a limit, which is for the command and the library.
    pub fn advising(mut self, remedy: &str) -> Failure {
        const ADVICE: &str = "raise the limit with `--max-states`, or `Automaton::with_max_states`";
        self.0.iter_mut().for_each(|it| it.report = it.report.replace(ADVICE, remedy));
        self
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
