//! Positions in a stream, whose text does not stay.

use crate::Mode;
use crate::modes::Modes;
use crate::position::Tally;
use crate::slots::{Capacity, Inline, Slots};

/// In the methods, `bytes` is the buffer.
pub(super) struct Lines {
    /// At the start of the buffer.
    base: Tally,
    /// At the last two answers, since the next question is usually near one of them.
    recent: [Tally; 2],
    /// At the discarded tokens that pushed a mode, which the last error may point to.
    openers: Slots<Tally, Inline<{ crate::INLINE_MODES }>>,
}

impl Default for Lines {
    fn default() -> Self {
        Lines { base: Tally::default(), recent: Default::default(), openers: Slots::new() }
    }
}

impl Lines {
    pub fn tally(&mut self, bytes: &[u8], offset: usize) -> Option<Tally> {
        let Some(index) = offset.checked_sub(self.base.offset) else {
            return (0..self.openers.len())
                .rev()
                .filter_map(|depth| self.openers.get(depth))
                .find(|tally| tally.offset == offset)
                .copied();
        };
        bytes.get(..index)?;
        let usable = self
            .recent
            .into_iter()
            .filter(|tally| (self.base.offset..=offset).contains(&tally.offset));
        let from = usable.max_by_key(|tally| tally.offset).unwrap_or(self.base);
        let tally = from.advanced(&bytes[from.offset - self.base.offset..], offset);
        // At the end of the buffer, a CR may yet turn out to be half of a CRLF.
        if index < bytes.len() && tally.offset > from.offset {
            self.recent = [from, tally];
        }
        Some(tally)
    }

    /// Prepares for the first `length` bytes to go.
    pub fn discard<M: Mode, C: Capacity>(
        &mut self,
        bytes: &[u8],
        length: usize,
        modes: &Modes<M, C>,
    ) {
        let opener = |depth: usize| modes.frame(depth).map(|frame| frame.opener.start);
        while let Some(top) = self.openers.len().checked_sub(1)
            && self.openers.get(top).map(|tally| tally.offset) != opener(top)
        {
            self.openers.pop();
        }
        let end = self.base.offset + length;
        while let Some(start) = opener(self.openers.len()).filter(|&start| start < end) {
            let tally = self.tally(bytes, start).unwrap_or(self.base);
            // With a heap there is always room.
            let _ = self.openers.push(tally);
        }
        self.base = self.tally(bytes, end).unwrap_or(self.base);
    }
}
