//! Lines and columns.

use crate::source::{BYTE_ORDER_MARK, is_continuation};
use alloc::vec::Vec;
use core::fmt;

/// A place in a text. A line ends at LF, CRLF or CR, and a byte-order mark takes no column.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, counted from 1.
    pub line: usize,
    /// The column, counted from 1 in some [`Unit`].
    pub column: usize,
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

/// A position in every unit, counted from 0.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub offset: usize,
    line: usize,
    bytes: usize,
    chars: usize,
    /// Characters that take two UTF-16 units.
    pairs: usize,
}

impl Tally {
    pub fn position(&self, unit: Unit) -> Position {
        let column = match unit {
            Unit::Chars => self.chars,
            Unit::Bytes => self.bytes,
            Unit::Utf16 => self.chars + self.pairs,
        };
        Position { line: self.line + 1, column: column + 1 }
    }

    /// The tally at `offset`. `rest` is the text from here on, and not only up to
    /// there, since the byte after a CR tells whether the CR ends the line.
    pub fn advanced(mut self, rest: &[u8], offset: usize) -> Tally {
        let length = offset - self.offset;
        let ends_line =
            |index: usize| is_break(rest[index], rest.get(index + 1).map_or(0, |&next| next));
        let (followed, mut line_start) = (length.min(rest.len().saturating_sub(1)), 0);
        let breaks = count(&rest[..followed], rest.get(1..).unwrap_or_default(), is_break)
            + (followed..length).filter(|&index| ends_line(index)).count();
        if breaks > 0 {
            self = Tally { line: self.line + breaks, ..Tally::default() };
            line_start = (0..length).rfind(|&index| ends_line(index)).map_or(0, |index| index + 1);
        } else if self.offset == 0 && rest[..length].starts_with(BYTE_ORDER_MARK) {
            line_start = BYTE_ORDER_MARK.len();
        }

        let line = &rest[line_start..length];
        (self.offset, self.bytes, self.chars) =
            (offset, self.bytes + line.len(), self.chars + line.len());
        if !line.is_ascii() {
            self.chars -= count(line, line, |byte, _| is_continuation(byte));
            self.pairs += count(line, line, |byte, _| byte >= 0xF0);
        }
        self
    }
}

#[inline]
fn is_break(byte: u8, next: u8) -> bool {
    (byte == b'\n') | ((byte == b'\r') & (next != b'\n'))
}

/// Counts in byte-sized sums, which the optimizer turns into vector code.
#[inline]
fn count(bytes: &[u8], others: &[u8], test: impl Fn(u8, u8) -> bool) -> usize {
    const RUN: usize = 224;
    let run = |(bytes, others): (&[u8], &[u8])| {
        bytes.iter().zip(others).map(|(&a, &b)| u8::from(test(a, b))).sum::<u8>()
    };
    bytes.chunks(RUN).zip(others.chunks(RUN)).map(run).map(usize::from).sum()
}

/// Converts between the offsets and the positions of one text.
///
/// Building it reads the text once. After that each answer takes constant time,
/// in any order and however long the lines are.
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
    bytes: &'src [u8],
    is_text: bool,
    /// The tally at every multiple of `STRIDE`.
    tallies: Vec<Tally>,
}

const STRIDE: usize = 128;

impl<'src> LineIndex<'src> {
    /// Indexes a text.
    pub fn new(text: &'src str) -> Self {
        LineIndex { is_text: true, ..LineIndex::from_bytes(text.as_bytes()) }
    }

    /// Indexes bytes, whose columns are counted as if they were UTF-8.
    pub fn from_bytes(bytes: &'src [u8]) -> Self {
        let mut tally = Tally::default();
        let tallies = (0..=bytes.len()).step_by(STRIDE).map(|offset| {
            tally = tally.advanced(&bytes[tally.offset..], offset);
            tally
        });
        LineIndex { bytes, is_text: false, tallies: tallies.collect() }
    }

    /// The position of `offset`. One that is past the end or inside a character counts as the valid one before it.
    pub fn position(&self, offset: usize, unit: Unit) -> Position {
        let offset = boundary_before(self.bytes, offset, self.is_text);
        let tally = self.tallies[offset / STRIDE];
        tally.advanced(&self.bytes[tally.offset..], offset).position(unit)
    }

    /// The offset of `position`. A column past the end of its line gives the line's
    /// end, and a line past the last gives the end of the text.
    pub fn offset(&self, position: Position, unit: Unit) -> usize {
        // Positions never decrease, so search for the last offset that is not past it.
        let (mut low, mut high) = (0, self.bytes.len() + 1);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.position(middle, unit) <= position { low = middle } else { high = middle }
        }
        let is_inside_crlf =
            self.bytes[..low].ends_with(b"\r") && self.bytes[low..].starts_with(b"\n");
        let is_exact = self.position(low, unit) == position;
        boundary_before(self.bytes, low - usize::from(is_inside_crlf && !is_exact), self.is_text)
    }
}

impl fmt::Debug for LineIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineIndex").field("len", &self.bytes.len()).finish_non_exhaustive()
    }
}

/// The last offset up to `offset` that is in `bytes` and, in text, between two characters.
pub(crate) fn boundary_before(bytes: &[u8], offset: usize, is_text: bool) -> usize {
    let is_inside =
        |offset: usize| is_text && bytes.get(offset).is_some_and(|&byte| is_continuation(byte));
    (0..=offset.min(bytes.len())).rfind(|&offset| !is_inside(offset)).unwrap_or(0)
}
