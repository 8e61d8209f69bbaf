//! The second stage: what each candidate is.

use super::Block;
use crate::{Kind, Mode};
use automata_engine::{meter, pretokenizer::Entry, pretokenizer::Pretokenizer};

impl<K: Kind, M: Mode> Block<K, M> {
    /// `text` starts at the origin.
    #[inline(always)]
    pub(super) fn name(&mut self, pretokenizer: &Pretokenizer, text: &[u8]) {
        meter::count(self.len);
        for index in 0..self.len.min(super::SLOTS) {
            let (start, end) = (usize::from(self.starts[index]), usize::from(self.ends[index]));
            let head = text[start..start + 8].as_chunks().0[0];
            let entry = pretokenizer.entry(head, end.wrapping_sub(start));
            (self.entries[index], self.kinds[index]) = (entry, kind(entry));
            self.flags[index] = entry.guard() & (pretokenizer.followers(text[end]) | Entry::CODE);
        }
    }
}

/// The kind of the token, if its rule has no code. Such a rule has its kind's number.
#[inline(always)]
pub(super) fn kind<K: Kind>(entry: Entry) -> K {
    K::ALL[(entry.rule().0 as usize).min(K::ALL.len() - 1)]
}
