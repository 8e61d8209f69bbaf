//! The positions of the tokens that pushed a mode, which the last error may point to
//! long after their text has gone.

use super::tied::Measuring;
use alloc::vec::Vec;
use automata_engine::{lines::Tally, modes::Frame};

/// Those of the pushes whose text has gone, outermost first, and so sorted by offset.
#[derive(Clone, Default)]
pub(super) struct Openers(Vec<Tally>);

impl Openers {
    /// The tally at `offset`, if that is at hand or is an opener's.
    pub fn tally(&self, lines: &mut Measuring<'_>, offset: usize) -> Option<Tally> {
        let kept = || self.0.binary_search_by_key(&offset, |tally| tally.offset).ok();
        lines.tally(offset).or_else(|| Some(self.0[kept()?]))
    }

    /// Prepares for the text before `end` to go.
    pub fn keep<M>(&mut self, frames: &[Frame<M>], mut lines: Measuring<'_>, end: usize) {
        let opener = |depth: usize| frames.get(depth).map(|frame| frame.opener().start);
        while let Some(top) = self.0.last()
            && Some(top.offset) != opener(self.0.len() - 1)
        {
            self.0.pop();
        }
        while let Some(offset) = opener(self.0.len()).filter(|&start| start < end) {
            self.0.push(lines.tally(offset).unwrap_or(Tally { offset, ..Tally::default() }));
        }
    }
}
