//! What a [`Scanner`](super::Scanner) asks of the form that drives it, and tells it.

use crate::Grammar;
use crate::generated::Form;
use automata_engine::buffer::Ending;
use automata_engine::interpret::{ErrorExtent, Search};
use automata_engine::tables::RuleNumber;
use core::ops::Range;

/// Why a lexer gives no item, other than that the input has ended.
#[derive(Clone)]
pub(crate) enum Pause {
    /// A match was skipped. Only a form that keeps skips learns of this.
    Skipped(RuleNumber, Range<usize>),
    /// The form has not got the input that decides the next item.
    Starved,
    /// The action of the last match has read past it, in a stream.
    NeedsRemainder,
}

/// The part of a form that generated code has no need to name.
pub(crate) trait Driver<T: Grammar>: Form {
    /// How far an error reaches.
    const ERRORS: ErrorExtent = ErrorExtent::Run;

    /// Whether it may run `rule`. If not, the lexer stops after the match.
    #[inline(always)]
    fn admits(&mut self, _rule: RuleNumber) -> bool {
        true
    }

    /// Learns why the lexer is about to give no item.
    #[inline(always)]
    fn pause(&mut self, _pause: Pause) {}

    /// Notes that the symbol at `position` has been looked at.
    #[inline(always)]
    fn saw(&mut self, _position: usize) {}

    /// What it knows of the input after the source. `None` if there is none.
    #[inline(always)]
    fn chunk(&mut self) -> Option<&mut Chunk<T::Memo>> {
        None
    }
}

/// A source that is only a part of the input: a stream's buffer, a window on a rope, or a thread's share.
#[derive(Clone)]
pub(crate) struct Chunk<L> {
    pub ending: Ending,
    /// How many bytes may yet be scanned twice. Input earns it, so time stays linear.
    pub credit: usize,
    /// How far the switch has just read, if it has run out of input without a match there.
    pub run_out: Option<usize>,
    /// The walk that ran out of input, if any.
    pub search: Search<L>,
}

impl<L: Default> Default for Chunk<L> {
    fn default() -> Self {
        Chunk { ending: Ending::Chunk, credit: 0, run_out: None, search: Search::default() }
    }
}

impl<L> Chunk<L> {
    /// Whether to drop a scan that has run out of input, and start it
    /// again when there is more. The interpreter would go on instead, but far more slowly.
    pub fn will_rescan(&mut self) -> bool {
        let length = self.run_out.take().filter(|_| self.ending == Ending::Chunk);
        let left = length.and_then(|length| self.credit.checked_sub(length));
        left.map(|left| self.credit = left).is_some()
    }
}
