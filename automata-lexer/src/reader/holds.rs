//! The reasons why a lexer cannot simply scan for its next item.

/// One such reason. Whoever causes it adds it, and the lexer's detour lifts it once it has passed.
#[derive(Clone, Copy)]
pub(crate) enum Hold {
    /// Items wait: tokens that an action has emitted, or the rule's own item behind them.
    Waiting,
    /// The last item had a span of its own, which must give way to that of the next match.
    OwnSpan,
    /// A parser has peeked at the next item.
    Peeked,
    /// The source is only the start of the input, and just the walker can stop short of its end.
    Partial,
    /// The walker is in the middle of a search, which the scanner would start again.
    Search,
    /// The walker remembers a match that `keep` has cut short, which the scanner would read again.
    CutMatch,
    /// Another lexer has handed over scans, of which the walker has yet to get its own.
    Luggage,
}

/// A set of them. It is mostly empty, and one test tells.
#[derive(Clone, Copy, Default)]
pub(crate) struct Holds(u8);

impl Holds {
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    pub fn contains(self, hold: Hold) -> bool {
        self.0 & 1 << hold as u8 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, hold: Hold) {
        self.0 |= 1 << hold as u8;
    }

    #[inline(always)]
    pub fn remove(&mut self, hold: Hold) {
        self.0 &= !(1 << hold as u8);
    }
}
