//! What actions have looked at besides their text. Streams and editors must know.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// One such thing.
#[derive(Clone, Copy)]
pub(crate) enum Sight {
    /// The input after the match.
    Remainder,
    /// Where the match lies.
    Offsets,
    /// The input before it.
    History,
}

/// A set that `&self` methods can add to. A `Cell` would keep the lexer from being `Sync`.
#[derive(Default)]
pub(crate) struct Seen(AtomicU8);

impl Seen {
    /// Only the lexer's own thread runs actions, so no other write can come in between.
    #[inline]
    pub fn note(&self, sight: Sight) {
        self.0.store(self.0.load(Relaxed) | 1 << sight as u8, Relaxed);
    }

    #[inline]
    pub fn insert(&mut self, sight: Sight) {
        *self.0.get_mut() |= 1 << sight as u8;
    }

    #[inline]
    pub fn has(&mut self, sight: Sight) -> bool {
        *self.0.get_mut() & 1 << sight as u8 != 0
    }

    /// Whether it had `sight`, which it no longer has.
    #[cfg(feature = "alloc")]
    pub fn take(&mut self, sight: Sight) -> bool {
        let had = self.has(sight);
        *self.0.get_mut() &= !(1 << sight as u8);
        had
    }
}
