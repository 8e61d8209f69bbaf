//! `nested` rules: counting openers and closers, which no finite automaton can.

/// The delimiters of a rule `opener nested closer`. Neither is a prefix of the other.
#[derive(Clone, Copy)]
pub struct Nested<B> {
    /// The text that opens a level.
    pub opener: B,
    /// The text that closes one.
    pub closer: B,
}

/// How far the search for a closer has come.
#[derive(Clone, Copy)]
pub struct Balance {
    pub(crate) position: usize,
    depth: usize,
}

impl Balance {
    /// The balance just after an opener that ends at `position`.
    #[inline]
    pub fn new(position: usize) -> Self {
        Balance { position, depth: 1 }
    }
}

/// The first position from `position` on that holds one of `wanted`, or the end.
pub(crate) fn find_either(bytes: &[u8], position: usize, wanted: [u8; 2]) -> usize {
    let found = bytes[position..].iter().position(|&byte| byte == wanted[0] || byte == wanted[1]);
    found.map_or(bytes.len(), |index| position + index)
}

impl Nested<&[u8]> {
    /// How far past the closer the search may have compared bytes.
    #[inline]
    pub fn overhang(&self) -> usize {
        self.opener.len()
    }

    /// The end of the balancing closer, if `bytes` holds it. `find` skips to the next of two bytes.
    ///
    /// Unless the input `ends_here`, the search stops before a delimiter that is
    /// cut short, so that it can go on from `balance` with more bytes.
    #[inline]
    pub fn close(
        &self,
        bytes: &[u8],
        balance: &mut Balance,
        ends_here: bool,
        find: impl Fn(&[u8], usize, [u8; 2]) -> usize,
    ) -> Option<usize> {
        while balance.depth > 0 {
            balance.position = find(bytes, balance.position, [self.opener[0], self.closer[0]]);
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
