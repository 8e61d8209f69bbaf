//! What every token touches: the source, the current match, and the candidates that follow it.
//!
//! Candidates are queued only if they start where the match ends, and only while nothing is
//! pending. The fields are private to this file, and each method that could break that disbands them.

use super::candidates::{Candidates, Pretokenizing};
use super::pending::{Pending, PendingFlags};
use super::storage::{Capacity, IfNeeded};
use crate::Source;
use automata_engine::pretokenizer::Pretokenizer;
use automata_engine::tables::RuleNumber;
use core::ops::Range;

// The order is fixed to keep `start` and `end` apart. Side by side, the optimizer reads them
// with one load, which has to wait for the two stores just before it: that halves the speed.
#[repr(C)]
pub(crate) struct Place<'src, Text: ?Sized, R: Capacity> {
    start: usize,
    source: &'src Text,
    end: usize,
    pending: PendingFlags,
    candidates: IfNeeded<Candidates, R>,
}

impl<'src, Text: Source + ?Sized, R: Capacity> Place<'src, Text, R> {
    #[inline(always)]
    pub fn new(
        source: &'src Text,
        Range { start, end }: Range<usize>,
        pending: PendingFlags,
    ) -> Self {
        Place { start, source, end, pending, candidates: IfNeeded::default() }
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
        self.dequeue_all();
    }

    /// Goes on in another source.
    #[cfg(feature = "std")]
    pub fn replace_source(&mut self, source: &'src Text) {
        self.source = source;
        self.candidates.as_mut().into_iter().for_each(Candidates::forget);
    }

    #[inline(always)]
    pub fn pending(&self) -> PendingFlags {
        self.pending
    }

    #[inline(always)]
    pub fn set(&mut self, flag: Pending) {
        self.pending.insert(flag);
        self.dequeue_all();
    }

    #[inline(always)]
    pub fn clear(&mut self, flag: Pending) {
        self.pending.remove(flag);
    }

    /// Leaves no candidates queued, as a change of mode asks.
    #[inline(always)]
    pub fn dequeue_all(&mut self) {
        if let Some(candidates) = self.candidates.as_mut() {
            candidates.dequeue_all();
        }
    }

    /// Makes the next candidate the match, if one is queued and it is not unresolved.
    #[inline(always)]
    pub fn take_candidate(&mut self, pretokenizer: &Pretokenizer) -> Option<RuleNumber> {
        let (rule, Range { start, end }) = self.candidates.as_mut()?.take(pretokenizer)?;
        (self.start, self.end) = (start, end);
        Some(rule)
    }

    /// Whether the next token is not to be cut. Asking counts that token.
    #[inline(always)]
    pub fn rests(&mut self) -> bool {
        self.candidates.as_mut().is_none_or(Candidates::rests)
    }

    #[inline(always)]
    pub fn has_candidates(&self) -> bool {
        self.candidates.as_ref().is_some_and(Candidates::are_queued)
    }

    /// Leaves the next candidate to the switch, and passes the blanks before it.
    #[inline(always)]
    pub fn give_up(&mut self, pretokenizer: &Pretokenizer) {
        self.end =
            self.candidates.as_mut().and_then(|it| it.give_up(pretokenizer)).unwrap_or(self.end);
    }

    /// Like [`enqueue`](Self::enqueue), where the window is likely to be spent.
    #[inline(always)]
    pub fn refill(&mut self, how: Pretokenizing) {
        if let Some(candidates) = self.candidates.as_mut()
            && self.pending.is_empty()
        {
            candidates.refill(how, self.source.as_ref(), self.end);
        }
    }

    /// Queues the candidates that follow the match.
    #[inline(always)]
    pub fn enqueue(&mut self, how: Pretokenizing) {
        if let Some(candidates) = self.candidates.as_mut()
            && candidates.is_awake()
            && self.pending.is_empty()
        {
            candidates.enqueue(how, self.source.as_ref(), self.end);
        }
    }
}

impl<Text: ?Sized, R: Capacity> Clone for Place<'_, Text, R> {
    #[inline]
    fn clone(&self) -> Self {
        Place { candidates: self.candidates.clone(), ..*self }
    }
}
