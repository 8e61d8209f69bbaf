//! What actions have looked at besides their text. Streams and editors must know.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// One such thing.
#[derive(Clone, Copy)]
pub(crate) enum Dependency {
    /// The input after the match.
    Remainder,
    /// Where the match lies.
    Offsets,
    /// The input before it.
    History,
}

/// A set that `&self` methods can add to. A `Cell` would keep the lexer from being `Sync`.
#[derive(Default)]
pub(crate) struct Dependencies(AtomicU8);

impl Dependencies {
    /// Only the lexer's own thread runs actions, so no other write can come in between.
    #[inline]
    pub fn note(&self, dependency: Dependency) {
        self.0.store(self.0.load(Relaxed) | 1 << dependency as u8, Relaxed);
    }

    #[inline]
    pub fn insert(&mut self, dependency: Dependency) {
        *self.0.get_mut() |= 1 << dependency as u8;
    }

    #[inline]
    pub fn has(&mut self, dependency: Dependency) -> bool {
        *self.0.get_mut() & 1 << dependency as u8 != 0
    }

    /// Whether it had `sight`, which it no longer has.
    #[cfg(feature = "alloc")]
    pub fn take(&mut self, dependency: Dependency) -> bool {
        let had = self.has(dependency);
        *self.0.get_mut() &= !(1 << dependency as u8);
        had
    }
}
