//! Lines and columns.

use alloc::{boxed::Box, vec::Vec};
use automata_engine::lines::{Ruler, Tally};
use automata_engine::symbol::Encoding;
use core::{fmt, marker::PhantomData};

/// A place in a text. A line ends at LF, CRLF or CR, and a byte-order mark takes no column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted from 1 in some [`Unit`].
    pub column: usize,
}

impl Position {
    pub(crate) fn new(tally: Tally, unit: Unit) -> Position {
        let column = match unit {
            Unit::Chars => tally.chars,
            Unit::Bytes => tally.bytes,
            Unit::Utf16 => tally.chars + tally.pairs,
        };
        Position { line: tally.line + 1, column: column + 1 }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&alloc::format!("{}:{}", self.line, self.column))
    }
}

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unit {
    /// Characters (Unicode scalar values).
    Chars,
    /// Bytes of UTF-8.
    Bytes,
    /// UTF-16 code units, the default of the Language Server Protocol.
    Utf16,
}

/// Converts between the offsets and the positions of one text.
///
/// Building it reads the text once. After that each answer takes constant time,
/// in any order and however long the lines are.
///
/// It keeps a copy of the text and borrows nothing, so its lifetime is yours to choose:
/// a struct can own both a `String` and its `LineIndex<'static>`.
///
/// ```
/// use automata_runtime::{LineIndex, Position, Unit};
///
/// let lines = LineIndex::new("a\r\n😀b");
/// assert_eq!(lines.position(7, Unit::Chars), Position { line: 2, column: 2 });
/// assert_eq!(lines.offset(Position { line: 2, column: 3 }, Unit::Utf16), 7);
/// ```
#[derive(Clone)]
pub struct LineIndex<'src> {
    bytes: Box<[u8]>,
    encoding: Encoding,
    ruler: Ruler<Vec<Tally>>,
    /// If a tab takes more than one column: all of them, in order.
    tabs: Vec<Tab>,
    lifetime: PhantomData<&'src ()>,
}

#[derive(Clone)]
struct Tab {
    offset: usize,
    line: usize,
    /// How many more columns than characters its line has, up to its end.
    surplus: usize,
}

impl LineIndex<'_> {
    /// Indexes a text.
    pub fn new(text: &str) -> Self {
        LineIndex { encoding: Encoding::Text, ..LineIndex::from_bytes(text.as_bytes()) }
    }

    /// Indexes bytes, whose columns are counted as if they were UTF-8. A stray byte takes one.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut ruler = Ruler::default();
        ruler.mark_up_to(bytes, bytes.len());
        LineIndex {
            bytes: bytes.into(),
            encoding: Encoding::Bytes,
            ruler,
            tabs: Vec::new(),
            lifetime: PhantomData,
        }
    }

    /// The same index, in which a tab moves the column on to the next tab stop. The stops are `width` apart.
    ///
    /// That holds for [`Unit::Chars`] only, whose answers then take a binary search. A width of 0 counts as 1.
    ///
    /// ```
    /// use automata_runtime::{LineIndex, Position, Unit};
    ///
    /// let lines = LineIndex::new("a\tb").with_tab_width(8);
    /// assert_eq!(lines.position(2, Unit::Chars).column, 9);
    /// assert_eq!(lines.offset(Position { line: 1, column: 5 }, Unit::Chars), 1);
    /// ```
    #[must_use]
    pub fn with_tab_width(mut self, width: usize) -> Self {
        self.tabs.clear();
        for offset in (0..self.bytes.len()).filter(|&it| width > 1 && self.bytes[it] == b'\t') {
            let tally = self.ruler.read(&self.bytes, offset);
            let before =
                self.tabs.last().filter(|it| it.line == tally.line).map_or(0, |it| it.surplus);
            let surplus =
                before.saturating_add(width - 1 - tally.chars.saturating_add(before) % width);
            self.tabs.push(Tab { offset, line: tally.line, surplus });
        }
        self
    }

    /// The position of `offset`. One that is past the end or inside a character counts as the valid one before it.
    pub fn position(&self, offset: usize, unit: Unit) -> Position {
        let offset = self.encoding.boundary_before(&self.bytes, offset);
        let Position { line, column } = Position::new(self.ruler.read(&self.bytes, offset), unit);
        let tab = self.tabs[..self.tabs.partition_point(|tab| tab.offset < offset)].last();
        let tab = tab.filter(|tab| unit == Unit::Chars && tab.line + 1 == line);
        Position { line, column: column.saturating_add(tab.map_or(0, |tab| tab.surplus)) }
    }

    /// The offset of `position`. A column past the end of its line gives the line's
    /// end, before its CR or LF. A line past the last gives the end of the text.
    pub fn offset(&self, position: Position, unit: Unit) -> usize {
        // Positions never decrease, so search for the last offset that is not past it.
        let (mut low, mut high) = (0, self.bytes.len() + 1);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.position(middle, unit) <= position { low = middle } else { high = middle }
        }
        let is_inside_crlf =
            self.bytes[..low].ends_with(b"\r") && self.bytes[low..].starts_with(b"\n");
        // Among bytes, the search ends in a character if `position` lies between its two UTF-16 units.
        let around =
            self.bytes.get(low.wrapping_sub(3)..=low).and_then(|it| str::from_utf8(it).ok());
        if unit == Unit::Utf16 && around.is_some_and(|text| text.chars().count() == 1) {
            return low - 3;
        }
        self.encoding.boundary_before(&self.bytes, low - usize::from(is_inside_crlf))
    }
}

impl fmt::Debug for LineIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineIndex").field("len", &self.bytes.len()).finish_non_exhaustive()
    }
}
