//! The reasons why a lexer cannot simply scan for its next item.

/// One such reason. Whoever causes it adds it, and the slow path clears it once it has passed.
#[derive(Clone, Copy)]
pub(crate) enum Pending {
    /// Items wait: tokens that an action has emitted, the rule's own item behind them, or its errors.
    Items,
    /// The last item had a span of its own, which must give way to that of the next match.
    OwnSpan,
    /// A parser has peeked at the next item.
    Peek,
    /// The source is only the start of the input, and just the interpreter can stop short of its end.
    Partial,
    /// The interpreter is in the middle of a search, which the scanner would start again.
    Search,
    /// The interpreter remembers a match that `keep` has cut short, which the scanner would read again.
    CutMatch,
    /// Another lexer has handed over scans, of which the interpreter has yet to get its own.
    Memo,
}

/// A set of them. It is mostly empty, and one test tells.
#[derive(Clone, Copy, Default)]
pub(crate) struct PendingFlags(u8);

impl PendingFlags {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn contains(self, flag: Pending) -> bool {
        self.0 & 1 << flag as u8 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, flag: Pending) {
        self.0 |= 1 << flag as u8;
    }

    #[inline(always)]
    pub fn remove(&mut self, flag: Pending) {
        self.0 &= !(1 << flag as u8);
    }
}
