//! The text that `#[lexer(more)]` rules have matched.

use core::ops::Range;

/// Text that waits to be joined to the match or the error that starts where it ends.
///
/// So a skip that a scanner passes over drops it, with no need to be told.
#[derive(Clone, Copy, Default)]
pub struct Prefix {
    start: usize,
    end: usize,
}

impl Prefix {
    /// The text at `span`.
    #[inline]
    pub fn new(span: Range<usize>) -> Prefix {
        Prefix { start: span.start, end: span.end }
    }

    /// Where the item starts whose own text starts at `position`.
    #[inline]
    pub fn start_for(self, position: usize) -> usize {
        if self.end == position { self.start } else { position }
    }

    /// Whether there is text to join to what starts at `position`.
    #[inline]
    pub fn waits_at(self, position: usize) -> bool {
        self.start_for(position) < position
    }

    /// Like [`start_for`](Self::start_for), and uses the text up.
    #[inline]
    pub fn join(&mut self, position: usize) -> usize {
        core::mem::take(self).start_for(position)
    }
}
