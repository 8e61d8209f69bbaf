//! What every token touches: the source, the current match, and the pieces that follow it.
//!
//! Pieces are lined up only if they start where the match ends, and only while nothing holds the
//! lexer. The fields are private to this file, and each method that could break that disbands them.

use super::holds::{Hold, Holds};
use super::pieces::{Cutting, Pieces};
use super::room::{IfNeeded, Room};
use crate::Source;
use automata_engine::pieces::Cutter;
use automata_engine::tables::RuleNumber;
use core::ops::Range;

// The order is fixed to keep `start` and `end` apart. Side by side, the optimizer reads them
// with one load, which has to wait for the two stores just before it: that halves the speed.
#[repr(C)]
pub(crate) struct Place<'src, Text: ?Sized, R: Room> {
    start: usize,
    source: &'src Text,
    end: usize,
    holds: Holds,
    pieces: IfNeeded<Pieces, R>,
}

impl<'src, Text: Source + ?Sized, R: Room> Place<'src, Text, R> {
    #[inline(always)]
    pub fn new(source: &'src Text, Range { start, end }: Range<usize>, holds: Holds) -> Self {
        Place { start, source, end, holds, pieces: IfNeeded::default() }
    }

    #[inline(always)]
    pub fn source(&self) -> &'src Text {
        self.source
    }

    #[inline(always)]
    pub fn bytes(&self) -> &'src [u8] {
        self.source.as_ref()
    }

    /// Where in the source the match starts.
    #[inline(always)]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Where it ends, and the next one starts.
    #[inline(always)]
    pub fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    pub fn text(&self) -> &'src Text {
        self.source.between(self.start, self.end)
    }

    /// Makes `span` the match.
    #[inline(always)]
    pub fn move_to(&mut self, span: Range<usize>) {
        self.start = span.start;
        self.end_at(span.end);
    }

    #[inline(always)]
    pub fn start_at(&mut self, start: usize) {
        self.start = start;
    }

    #[inline(always)]
    pub fn end_at(&mut self, end: usize) {
        self.end = end;
        self.disband();
    }

    /// Goes on in another source.
    #[cfg(feature = "std")]
    pub fn replace_source(&mut self, source: &'src Text) {
        self.source = source;
        self.pieces.as_mut().into_iter().for_each(Pieces::forget);
    }

    #[inline(always)]
    pub fn holds(&self) -> Holds {
        self.holds
    }

    #[inline(always)]
    pub fn hold(&mut self, hold: Hold) {
        self.holds.insert(hold);
        self.disband();
    }

    #[inline(always)]
    pub fn lift(&mut self, hold: Hold) {
        self.holds.remove(hold);
    }

    /// Leaves no pieces lined up, as a change of mode asks.
    #[inline(always)]
    pub fn disband(&mut self) {
        if let Some(pieces) = self.pieces.as_mut() {
            pieces.disband();
        }
    }

    /// Makes the next piece the match, if one is lined up and it is not hard.
    #[inline(always)]
    pub fn take_piece(&mut self, cutter: &Cutter) -> Option<RuleNumber> {
        let (rule, Range { start, end }) = self.pieces.as_mut()?.take(cutter)?;
        (self.start, self.end) = (start, end);
        Some(rule)
    }

    /// Whether the next token is not to be cut. Asking counts that token.
    #[inline(always)]
    pub fn rests(&mut self) -> bool {
        self.pieces.as_mut().is_none_or(Pieces::rests)
    }

    #[inline(always)]
    pub fn has_pieces(&self) -> bool {
        self.pieces.as_ref().is_some_and(Pieces::are_lined_up)
    }

    /// Leaves the next piece to the switch, and passes the blanks before it.
    #[inline(always)]
    pub fn give_up(&mut self, cutter: &Cutter) {
        self.end = self.pieces.as_mut().and_then(|it| it.give_up(cutter)).unwrap_or(self.end);
    }

    /// Like [`line_up`](Self::line_up), where the window is likely to be spent.
    #[inline(always)]
    pub fn refill(&mut self, how: Cutting) {
        if let Some(pieces) = self.pieces.as_mut()
            && self.holds.is_empty()
        {
            pieces.refill(how, self.source.as_ref(), self.end);
        }
    }

    /// Lines up the pieces that follow the match.
    #[inline(always)]
    pub fn line_up(&mut self, how: Cutting) {
        if let Some(pieces) = self.pieces.as_mut()
            && pieces.is_awake()
            && self.holds.is_empty()
        {
            pieces.line_up(how, self.source.as_ref(), self.end);
        }
    }
}

impl<Text: ?Sized, R: Room> Clone for Place<'_, Text, R> {
    #[inline]
    fn clone(&self) -> Self {
        Place { pieces: self.pieces.clone(), ..*self }
    }
}
