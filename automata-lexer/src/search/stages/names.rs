//! The second stage: what each candidate is.

use super::{Block, Offset, SLOTS};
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

    /// Takes the kinds and the flags from the entries, and pairs the offsets, many at a time.
    #[inline(always)]
    pub(super) fn split_entries(&mut self) {
        const GROUP: usize = 16;
        for first in (0..self.len.min(SLOTS - GROUP)).step_by(GROUP) {
            let group = first..first + GROUP;
            let entries: [Entry; GROUP] = self.entries[group.clone()].as_chunks().0[0];
            // A rule without code has its kind's number.
            self.kinds[group.clone()].copy_from_slice(&entries.map(|it| K::numbered(it.rule().0)));
            self.flags[group.clone()].copy_from_slice(&entries.map(Entry::guard));
            let offsets: [[Offset; GROUP]; 2] =
                [&self.starts, &self.ends].map(|it| it[group.clone()].as_chunks().0[0]);
            let pairs: [Offset; 2 * GROUP] =
                core::array::from_fn(|index| offsets[index % 2][index / 2]);
            self.spans[group].as_flattened_mut().copy_from_slice(&pairs);
        }
    }
}
