//! Lines and columns.

use crate::list::{Heap, List, Slots};
use crate::symbol::BYTE_ORDER_MARK;

/// A place in a text, counted from 0. A line ends at LF, CRLF or CR, and a byte-order mark
/// takes no column. Bytes that are not UTF-8 count as the `�` that a lossy decoder shows for them.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The bytes before it.
    pub offset: usize,
    /// The line ends before it.
    pub line: usize,
    /// The bytes before it on its line.
    pub bytes: usize,
    /// The characters before it on its line.
    pub chars: usize,
    /// Those of them that take two UTF-16 units.
    pub pairs: usize,
    /// The character that it lies in, if any.
    pub begun: Begun,
}

/// The start of a character.
#[derive(Clone, Copy, Default)]
pub struct Begun {
    lead: u8,
    length: u8,
}

impl Begun {
    fn goes_on_with(self, byte: u8) -> bool {
        matches!(
            (self.lead, self.length, byte),
            (0xE0, 1, 0xA0..=0xBF)
                | (0xED, 1, 0x80..=0x9F)
                | (0xF0, 1, 0x90..=0xBF)
                | (0xF4, 1, 0x80..=0x8F)
                | (0xC2..=0xDF | 0xE1..=0xEC | 0xEE..=0xEF | 0xF1..=0xF3, 1, 0x80..=0xBF)
                | (0xE0..=0xF4, 2, 0x80..=0xBF)
                | (0xF0..=0xF4, 3, 0x80..=0xBF)
        )
    }
}

impl Tally {
    /// The tally at `offset`. `rest` is the text from here on, and not only up to
    /// there, since the byte after a CR tells whether the CR ends the line.
    fn advanced(mut self, rest: &[u8], offset: usize) -> Tally {
        let length = offset - self.offset;
        crate::meter::count(length / size_of::<u128>());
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
        (self.offset, self.bytes) = (offset, self.bytes + line.len());
        if !line.is_empty() && line.is_ascii() {
            (self.chars, self.begun) = (self.chars + line.len(), Begun::default());
        } else {
            line.iter().for_each(|&byte| self.count_byte(byte));
        }
        self
    }

    fn count_byte(&mut self, byte: u8) {
        if self.begun.goes_on_with(byte) {
            self.begun.length += 1;
            self.pairs += usize::from(self.begun.length == 4);
        } else {
            (self.chars, self.begun) = (self.chars + 1, Begun { lead: byte, length: 1 });
        }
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

/// The distance between two kept tallies, and so the most bytes that one answer counts.
const STRIDE: usize = 128;

/// Finds the tally at any offset of a text in constant time, counted over all questions.
///
/// The text may grow at its end and lose its start. Each method takes it as it is now.
#[derive(Clone, Default)]
pub struct Ruler<H: Heap<Tally>> {
    /// At the start of the text.
    base: Tally,
    /// After each stride, as far as has been needed.
    marks: Slots<Tally, 0, H>,
    /// The last answer, since the next question is usually just after it.
    recent: Tally,
}

impl<H: Heap<Tally>> Ruler<H> {
    /// The tally at `offset`, if that is in the text.
    pub fn measure(&mut self, bytes: &[u8], offset: usize) -> Option<Tally> {
        let index = offset.checked_sub(self.base.offset).filter(|&index| index <= bytes.len())?;
        if !(self.recent.offset..=self.recent.offset + STRIDE).contains(&offset) {
            self.mark_up_to(bytes, index);
        }
        let tally = self.read(bytes, offset);
        // At the end, a CR may yet turn out to be half of a CRLF. Near the start, a mark may be cut.
        if index < bytes.len() && offset >= BYTE_ORDER_MARK.len() {
            self.recent = tally;
        }
        Some(tally)
    }

    /// Makes [`read`](Self::read) quick for the first `length` bytes.
    pub fn mark_up_to(&mut self, bytes: &[u8], length: usize) {
        while let next = (self.marks.len() + 1) * STRIDE
            && next <= length
            && next < bytes.len()
        {
            // With a heap there is always room.
            let _ = self.marks.push(self.read(bytes, self.base.offset + next));
        }
    }

    /// The tally at `offset`, which must be in the text, from the nearest one that is known.
    pub fn read(&self, bytes: &[u8], offset: usize) -> Tally {
        let passed = ((offset - self.base.offset) / STRIDE).min(self.marks.len());
        let mark = self.marks[..passed].last().unwrap_or(&self.base);
        let from =
            if (mark.offset..=offset).contains(&self.recent.offset) { &self.recent } else { mark };
        from.advanced(&bytes[from.offset - self.base.offset..], offset)
    }

    /// Prepares for the first `length` bytes to go. They must not be all, and not part of a mark.
    pub fn discard(&mut self, bytes: &[u8], length: usize) {
        self.base = self.read(bytes, self.base.offset + length);
        self.recent = self.base;
        self.marks.truncate(0);
    }
}
