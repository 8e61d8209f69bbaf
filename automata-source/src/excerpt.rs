//! A message above its line of source, in the manner of rustc.

use super::printable;
use unicode_width::UnicodeWidthStr;

/// How many characters of a line are shown on each side of the place.
const MARGIN: usize = 100;

/// A place in a line of a file. Lines and columns count from 1.
#[allow(missing_docs)]
pub struct Excerpt<'a> {
    pub name: &'a str,
    pub line: usize,
    pub column: usize,
    /// The line, cut at the place.
    pub before: &'a str,
    pub after: &'a str,
    /// How many characters to mark.
    pub width: usize,
}

impl Excerpt<'_> {
    /// `message`, and the line with its place marked.
    pub fn report(&self, message: &str) -> String {
        let shown = |text: &str, skip: usize, take: usize| {
            printable(&String::from_iter(text.chars().skip(skip).take(take)).replace('\t', "    "))
        };
        let before = shown(self.before, self.before.chars().count().saturating_sub(MARGIN), MARGIN);
        let indent = " ".repeat(before.width());
        let carets = "^".repeat(shown(self.after, 0, self.width.min(MARGIN)).width().max(1));
        let (Excerpt { line, column, .. }, gutter) =
            (self, " ".repeat(self.line.to_string().len()));
        format!(
            "{}\n{gutter}--> {}:{line}:{column}\n{gutter} |\n{line} | {before}{}\n{gutter} | {indent}{carets}",
            headline(message),
            printable(self.name),
            shown(self.after, 0, MARGIN),
        )
    }
}

/// `error: message`, with its further lines indented.
pub fn headline(message: &str) -> String {
    format!("error: {}", Vec::from_iter(message.split('\n').map(printable)).join("\n       "))
}
