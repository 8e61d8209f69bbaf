//! `nested` rules: counting openers and closers, which no finite automaton can.

use super::vector::{self, Outside};

/// A rule `opener nested closer`. Neither literal is a prefix of the other.
pub struct Nested {
    /// The rule's number.
    pub rule: u32,
    /// The rule's name, for errors.
    pub name: &'static str,
    /// The text that opens a level.
    pub opener: &'static [u8],
    /// The text that closes one.
    pub closer: &'static [u8],
}

/// How far the search for a closer has come.
#[derive(Clone, Copy)]
pub(crate) struct Balance {
    pub position: usize,
    depth: usize,
}

impl Balance {
    /// The balance just after an opener that ends at `position`.
    #[inline]
    pub fn new(position: usize) -> Self {
        Balance { position, depth: 1 }
    }
}

impl Nested {
    /// How far past the closer the search may have compared bytes.
    #[inline]
    pub(crate) fn overhang(&self) -> usize {
        self.opener.len()
    }

    /// The end of the balancing closer, if `bytes` holds it.
    ///
    /// Unless the input `ends_here`, the search stops before a delimiter that is
    /// cut short, so that it can go on from `balance` with more bytes.
    #[inline]
    pub(crate) fn close(
        &self,
        bytes: &[u8],
        balance: &mut Balance,
        ends_here: bool,
    ) -> Option<usize> {
        let others = Outside([self.opener[0]..=self.opener[0], self.closer[0]..=self.closer[0]]);
        while balance.depth > 0 {
            balance.position = vector::run_end(bytes, balance.position, &others);
            let rest = &bytes[balance.position..];
            let is_cut_short = || self.opener.starts_with(rest) || self.closer.starts_with(rest);
            if rest.starts_with(self.closer) {
                balance.depth -= 1;
                balance.position += self.closer.len();
            } else if rest.starts_with(self.opener) {
                balance.depth += 1;
                balance.position += self.opener.len();
            } else if rest.is_empty() || (!ends_here && is_cut_short()) {
                return None;
            } else {
                balance.position += 1;
            }
        }
        Some(balance.position)
    }
}
