//! The input, as the interpreter reads it.

use crate::buffer::Ending;
use crate::symbol::{BYTE_ORDER_MARK, Encoding, Symbol};
use crate::tables::Automaton;
use crate::{message::Found, needles::Needles, needles::Ranges};
use core::{cell::Cell, ops::Range};

/// The part of the input that is at hand. Positions count from the start of the whole input.
pub struct Text<'a> {
    pub(super) bytes: &'a [u8],
    /// The position of `bytes[0]`.
    pub(super) base: usize,
    pub(super) encoding: Encoding,
    pub(super) ending: Ending,
    reach: Cell<usize>,
}

/// More input is needed.
pub struct Starved;

impl<'a> Text<'a> {
    /// The whole symbols `bytes`, which start at the position `base`.
    #[inline]
    pub fn new(bytes: &'a [u8], base: usize, encoding: Encoding, ending: Ending) -> Self {
        Text { bytes, base, encoding, ending, reach: Cell::new(0) }
    }

    /// The index of the furthest byte that has been looked at.
    #[inline]
    pub fn reach(&self) -> usize {
        self.reach.get().saturating_sub(self.base)
    }

    #[inline]
    pub(super) fn end(&self) -> usize {
        self.base + self.bytes.len()
    }

    #[inline]
    pub(super) fn before(&self, position: usize) -> &'a [u8] {
        &self.bytes[..position - self.base]
    }

    #[inline]
    pub(super) fn after(&self, position: usize) -> &'a [u8] {
        &self.bytes[position - self.base..]
    }

    /// The symbol at `position`, or `None` at the end of input.
    #[inline(always)]
    pub(super) fn symbol(&self, position: usize) -> Result<Option<Symbol>, Starved> {
        crate::meter::count(1);
        self.saw(position);
        match self.encoding.first(&self.bytes[position - self.base..]) {
            None if self.ending != Ending::Input => Err(Starved),
            symbol => Ok(symbol),
        }
    }

    /// The first byte of the symbol at `position`.
    #[inline(always)]
    pub(super) fn byte(&self, position: usize) -> u8 {
        self.bytes[position - self.base]
    }

    /// The position of the first of `needles` in `span`, or else its end.
    #[inline(never)]
    pub(super) fn find(&self, needles: Needles<&Ranges>, span: Range<usize>) -> usize {
        let found = self.base + needles.find(self.before(span.end), span.start - self.base);
        crate::meter::count(found - span.start);
        found
    }

    /// Whether the input starts at `position`, with a byte-order mark to skip.
    #[inline]
    pub(super) fn has_mark_at<'t>(&self, tables: impl Automaton<'t>, position: usize) -> bool {
        position == 0 && tables.skips_mark(self.encoding) && self.bytes.starts_with(BYTE_ORDER_MARK)
    }

    #[inline(always)]
    pub(super) fn saw(&self, position: usize) {
        self.reach.set(self.reach.get().max(position));
    }

    #[inline]
    pub(super) fn found(&self, position: usize) -> Result<Found, Starved> {
        Ok(match self.symbol(position) {
            Ok(Some(symbol)) if self.encoding == Encoding::Bytes => {
                Found::Byte(symbol.value as u8, self.wide_character(position)?)
            }
            Ok(Some(symbol)) => char::from_u32(symbol.value).map_or(Found::End, Found::Char),
            _ => Found::End,
        })
    }

    /// The character whose UTF-8 starts at `position`, if that has several bytes.
    fn wide_character(&self, position: usize) -> Result<Option<char>, Starved> {
        let rest = self.after(position);
        let width = Encoding::Text.width(rest[0]);
        self.saw(position + width - 1);
        match str::from_utf8(&rest[..width.min(rest.len())]) {
            Err(cut) if cut.error_len().is_none() && self.ending == Ending::Chunk => Err(Starved),
            text => Ok(text.ok().and_then(|it| it.chars().next()).filter(|it| !it.is_ascii())),
        }
    }
}
