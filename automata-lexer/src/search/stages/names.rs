//! The second stage: what each candidate is.

use super::{Block, SLOTS};
use crate::{Kind, Mode};
use automata_engine::hash::KEY_BYTES;
use automata_engine::{meter, pretokenizer::Entry, pretokenizer::Pretokenizer};

impl<K: Kind, M: Mode> Block<K, M> {
    /// Looks the candidates up in `text`, which starts at the origin. Of each guard, only what applies is kept.
    #[inline(always)]
    pub(super) fn name(&mut self, pretokenizer: &Pretokenizer, text: &[u8]) {
        meter::count(self.len);
        let Some(last) = text.len().checked_sub(KEY_BYTES) else { return };
        let doubts = u32::from(!Entry::CODE);
        for index in 0..self.len.min(SLOTS) {
            let (start, end) = (usize::from(self.starts[index]), usize::from(self.ends[index]));
            assert!(start <= end && end <= last);
            let entry =
                pretokenizer.entry(text[start..start + KEY_BYTES].as_chunks().0[0], end - start);
            self.entries[index] =
                Entry(entry.0 & (u32::from(pretokenizer.followers(text[end])) | !doubts));
        }
    }

    /// Takes the kinds and the flags from the entries, many at a time.
    #[inline(always)]
    pub(super) fn split_entries(&mut self) {
        for index in 0..self.len.next_multiple_of(32).min(SLOTS) {
            let entry = self.entries[index];
            // A rule without code has its kind's number.
            (self.kinds[index], self.flags[index]) = (K::numbered(entry.rule().0), entry.guard());
        }
    }
}
