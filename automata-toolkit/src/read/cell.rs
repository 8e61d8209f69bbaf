//! A cell of a table, and a mistake in one.

use std::ops::Range;

/// A text of the table, with its place.
#[derive(Clone, Default)]
pub struct Cell {
    pub text: String,
    pub line: usize,
    pub span: Range<usize>,
    /// The one blank that it has in quotes. Its text is empty, but as a head it is that symbol.
    pub blank: Option<char>,
}

/// What a reading had come to when it failed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Depth {
    Heads,
    Rows,
    Cells,
    Start,
}

pub struct Mistake {
    pub cell: Cell,
    pub stage: Depth,
    pub message: String,
}

impl Mistake {
    pub fn progress(&self) -> impl Ord + use<> {
        (self.stage, if self.stage == Depth::Heads { 0 } else { self.cell.line })
    }
}

impl Cell {
    /// The bytes `span` of `text`, which is the line with the index `line`, without blanks around them.
    pub fn within(text: &str, line: usize, span: Range<usize>) -> Cell {
        let start = span.end - text[span.clone()].trim_start().len();
        let text = text[start..span.end].trim_end();
        Cell { text: text.into(), line, span: start..start + text.len(), blank: None }
    }

    pub fn with_text(&self, text: impl Into<String>) -> Cell {
        Cell { text: text.into(), line: self.line, span: self.span.clone(), blank: None }
    }

    pub fn mistake<T>(&self, stage: Depth, message: impl ToString) -> Result<T, Mistake> {
        Err(Mistake { cell: self.clone(), stage, message: message.to_string() })
    }

    /// As a state's name: `{a, b}` is `{a,b}`.
    pub fn name(&self) -> String {
        self.text.replace(char::is_whitespace, "")
    }
}

/// How the cells are parted.
#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Latex,
    /// `|`, or the lines of box drawing. Markdown is such a table.
    Pipes,
    /// CSV and TSV, with this between the cells.
    #[cfg(feature = "course")]
    Spreadsheet(u8),
    Tabs,
    Spaces,
}
