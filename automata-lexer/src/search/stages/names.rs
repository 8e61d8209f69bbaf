//! The second stage: what each candidate is.

use super::{Block, SLOTS, WINDOW};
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
        let length = self.len.next_multiple_of(WINDOW).min(SLOTS);
        // A rule without code has its kind's number.
        convert(&mut self.kinds[..length], &self.entries, |entry| K::numbered(entry.rule().0));
        convert(&mut self.flags[..length], &self.entries, Entry::guard);
        for ((span, &start), &end) in
            self.spans[..length].iter_mut().zip(&self.starts).zip(&self.ends)
        {
            (span[0], span[1]) = (start, end);
        }
    }
}

#[inline(always)]
fn convert<X>(column: &mut [X], entries: &[Entry], convert: impl Fn(Entry) -> X) {
    column.iter_mut().zip(entries).for_each(|(value, &entry)| *value = convert(entry));
}
