//! What a [`Scanner`](super::Scanner) asks of the form that drives it, and tells it.

use crate::generated::Form;
use crate::{ErrorKind, Grammar};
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

    /// Learns why the lexer is about to give no item.
    #[inline(always)]
    fn pause(&mut self, _pause: Pause) {}

    /// Notes that the symbol at `position` has been looked at.
    #[inline(always)]
    fn saw(&mut self, _position: usize) {}

    /// Whether it has seen the end of its `length` bytes, and would rather start again with more than go on.
    #[inline(always)]
    fn starts_again(&self, _length: usize) -> bool {
        false
    }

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
    /// The search that ran out of input, if any.
    pub search: Search<L>,
}

impl<L: Default> Default for Chunk<L> {
    fn default() -> Self {
        Chunk { ending: Ending::Chunk, search: Search::default() }
    }
}

/// The error in the items of some form.
pub(crate) trait Report<E> {
    fn report(kind: ErrorKind<E>) -> Self;
}

impl<E> Report<E> for ErrorKind<E> {
    #[inline(always)]
    fn report(kind: Self) -> Self {
        kind
    }
}
