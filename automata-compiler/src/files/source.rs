//! A text with a name, and reports that point into it.

use super::Error;
use super::decode::decode;
use crate::diagnostic::Diagnostic;
use crate::syntax::MAX_NESTING;
use proc_macro2::{LineColumn, TokenStream, TokenTree};
use std::path::Path;

pub struct Source {
    pub name: String,
    /// Without a byte-order mark, and with LF for every line end, as rustc reads a file.
    pub text: String,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        Source { name: name.into(), text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let text =
            std::fs::read(path).map_err(|cause| cause.to_string()).and_then(|bytes| decode(&bytes));
        Ok(Source::new(
            &name,
            &text.map_err(|cause| Error::new(format_args!("cannot read {name}: {cause}")))?,
        ))
    }

    pub fn tokens(&self) -> Result<TokenStream, Error> {
        let tokens: TokenStream = self.text.parse().map_err(|cause: proc_macro2::LexError| {
            let mistake = Diagnostic::new(cause.span(), "this is not made of Rust tokens");
            self.error([mistake.help(r#"look for an unclosed bracket, quote or comment, or a `\` that needs a raw string: `r"\d"`"#)])
        })?;
        self.check_nesting(&tokens)?;
        Ok(tokens)
    }

    /// Later stages recurse into the groups of actions and attributes.
    fn check_nesting(&self, tokens: &TokenStream) -> Result<(), Error> {
        // A little more than patterns allow, so that theirs is the error that names the limit.
        const SLACK: usize = 8;
        let mut path = vec![tokens.clone().into_iter()];
        while let Some(trees) = path.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) if path.len() > MAX_NESTING as usize + SLACK => {
                    let mistake = Diagnostic::new(group.span_open(), "this is nested too deeply");
                    return Err(self
                        .error([mistake.note(format_args!("the limit is {MAX_NESTING} levels"))]));
                }
                Some(TokenTree::Group(group)) => path.push(group.stream().into_iter()),
                Some(_) => {}
                None => drop(path.pop()),
            }
        }
        Ok(())
    }

    /// Reports `mistakes` in the order of their places.
    pub fn error(&self, mistakes: impl IntoIterator<Item = Diagnostic>) -> Error {
        let mut mistakes = Vec::from_iter(mistakes);
        mistakes.sort_by_key(|mistake| mistake.region.first.start());
        let lines = Vec::from_iter(self.text.lines());
        Error::from_reports(mistakes.iter().map(|Diagnostic { region, message }| {
            let start = region.first.start();
            self.report(
                message,
                lines.get(start.line.saturating_sub(1)).unwrap_or(&""),
                start,
                region.last.end(),
            )
        }))
    }

    /// `message`, then `line` with carets from `start` to `end`.
    pub fn report(&self, message: &str, line: &str, start: LineColumn, end: LineColumn) -> String {
        const MARGIN: usize = 100;
        let shown = |skip: usize, take: usize| -> String {
            let visible = |character: char| {
                if character.is_control() {
                    character.escape_default().to_string()
                } else {
                    character.into()
                }
            };
            line.chars()
                .skip(skip)
                .take(take)
                .map(|it| if it == '\t' { "    ".into() } else { visible(it) })
                .collect()
        };
        let first = start.column.saturating_sub(MARGIN);
        let width = if end.line == start.line {
            end.column.saturating_sub(start.column).min(MARGIN)
        } else {
            MARGIN
        };
        let indent = " ".repeat(shown(first, start.column - first).chars().count());
        let carets = "^".repeat(shown(start.column, width).chars().count().max(1));
        let (number, gutter) = (start.line.max(1), " ".repeat(start.line.to_string().len()));
        format!(
            "error: {message}\n{gutter}--> {name}:{number}:{column}\n{gutter} |\n{number} | {line}\n{gutter} | {indent}{carets}",
            message = message.replace('\n', "\n       "),
            name = self.name,
            column = start.column + 1,
            line = shown(first, start.column - first + MARGIN),
        )
    }
}
