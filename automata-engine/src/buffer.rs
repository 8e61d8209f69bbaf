//! The part of a stream that is at hand.

use crate::lines::{Ruler, Tally};
use crate::list::Heap;
use crate::message::Unreadable;
use crate::symbol::Encoding;
use core::ops::Range;

/// How much to keep before a token: a character, for its anchors, and more than a byte-order mark.
pub const HISTORY: usize = 4;

/// How much to ask of a reader at once. The first requests are smaller, for short inputs.
const READ_SIZES: Range<usize> = 4 << 10..64 << 10;

/// The last offset of a stream. Sums of an offset and a small distance still fit.
const MAX_OFFSET: usize = usize::MAX - 2 * READ_SIZES.end;

/// What follows the bytes that a lexer can read.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// Nothing.
    Input,
    /// More input may.
    Chunk,
    /// Input that no token can include.
    Unreadable,
}

/// Input from a little before the current token to as far as has arrived.
#[derive(Clone)]
pub struct Buffer<B: Heap<u8>, T: Heap<Tally>> {
    encoding: Encoding,
    /// The offset of `bytes[0]` in the stream.
    base: usize,
    /// Whole symbols up to `valid`. Then, up to `filled`, part of a character, or bad bytes.
    bytes: B,
    valid: usize,
    filled: usize,
    has_ended: bool,
    obstacle: Option<(Unreadable, usize)>,
    ruler: Ruler<T>,
}

impl<B: Heap<u8>, T: Heap<Tally>> Buffer<B, T> {
    /// The buffer before any input.
    pub fn new(encoding: Encoding) -> Self {
        Buffer {
            encoding,
            base: 0,
            bytes: B::default(),
            valid: 0,
            filled: 0,
            has_ended: false,
            obstacle: None,
            ruler: Ruler::default(),
        }
    }

    /// The bytes that a lexer can read. For text they are UTF-8.
    #[inline]
    pub fn valid(&self) -> &[u8] {
        &self.bytes[..self.valid]
    }

    /// All that has arrived and is still kept.
    pub fn arrived(&self) -> &[u8] {
        &self.bytes[..self.filled]
    }

    /// The offset in the stream of the first byte that is kept.
    #[inline]
    pub fn base(&self) -> usize {
        self.base
    }

    /// What follows [`valid`](Self::valid).
    pub fn ending(&self) -> Ending {
        match (self.obstacle, self.has_ended) {
            (Some(_), _) => Ending::Unreadable,
            (None, true) => Ending::Input,
            (None, false) => Ending::Chunk,
        }
    }

    /// What cannot be read, and its span.
    pub fn obstacle(&self) -> Option<(Unreadable, Range<usize>)> {
        let start = self.base + self.valid;
        self.obstacle.map(|(cause, length)| (cause, start..start + length))
    }

    /// The tally at `offset`, if that is at hand.
    pub fn tally(&mut self, offset: usize) -> Option<Tally> {
        self.ruler.measure(&self.bytes[..self.valid], offset)
    }

    /// How many bytes to drop if only those from `offset` on are needed: none, until
    /// that is no more work than reading them was.
    pub fn spent(&self, offset: usize) -> usize {
        let needed = offset.saturating_sub(self.base);
        let spent = self.encoding.boundary_before(self.valid(), needed.saturating_sub(HISTORY));
        if spent < (self.filled - needed).max(HISTORY) { 0 } else { spent }
    }

    /// Drops the first `length` bytes, as [`spent`](Self::spent) has counted them.
    pub fn discard(&mut self, length: usize) {
        assert_eq!(self.encoding.boundary_before(self.valid(), length), length);
        if length > 0 {
            self.ruler.discard(&self.bytes[..self.valid], length);
            self.bytes.copy_within(length..self.filled, 0);
            (self.base, self.valid, self.filled) =
                (self.base + length, self.valid - length, self.filled - length);
        }
    }

    /// Lets `supply` write some bytes, at most `limit`, and say how many it has.
    pub fn fill(&mut self, limit: usize, supply: impl FnOnce(&mut [u8]) -> usize) {
        let end = self.base + self.filled;
        let room = limit.clamp(1, end.clamp(READ_SIZES.start, READ_SIZES.end));
        let missing = (self.filled + room).saturating_sub(self.bytes.len());
        self.bytes.extend(core::iter::repeat_n(0, missing));
        let supplied = supply(&mut self.bytes[self.filled..self.filled + room]).min(room);
        let taken = supplied.min(MAX_OFFSET - end);
        self.filled += taken;
        if taken < supplied {
            self.obstacle = Some((Unreadable::TooLong, 0));
        }

        let fresh = &self.bytes[self.valid..self.filled];
        match (self.encoding == Encoding::Text).then(|| str::from_utf8(fresh)) {
            Some(Err(error)) => {
                self.valid += error.valid_up_to();
                error.error_len().into_iter().for_each(|length| self.refuse(length));
            }
            _ => self.valid = self.filled,
        }
    }

    /// Says that no more input will come.
    pub fn finish(&mut self) {
        self.has_ended = true;
        if self.valid < self.filled {
            self.refuse(self.filled - self.valid);
        }
    }

    fn refuse(&mut self, length: usize) {
        let cause = match (self.base + self.valid, self.arrived()) {
            (0, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0xFE | 0xFF]) => Unreadable::Utf16,
            (offset, _) => Unreadable::InvalidUtf8(offset),
        };
        self.obstacle = Some((cause, length));
    }
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use std::{string::ToString, vec::Vec};

    #[test]
    fn a_stream_stops_with_an_error_before_its_offsets_wrap() {
        let mut buffer = Buffer::<Vec<u8>, Vec<Tally>>::new(Encoding::Text);
        buffer.base = MAX_OFFSET - 10;
        buffer.fill(10, |space| space.len());
        assert!(buffer.ending() == Ending::Chunk);

        buffer.fill(10, |space| space.len());
        let (cause, span) = buffer.obstacle().unwrap();
        assert_eq!((buffer.valid().len(), span), (10, MAX_OFFSET..MAX_OFFSET));
        assert!(cause.to_string().starts_with("the input is too long for offsets of"));
    }
}
