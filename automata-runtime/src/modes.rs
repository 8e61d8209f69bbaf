//! The current mode and the stack of modes to return to.

use crate::Mode;
use crate::slots::{Capacity, Slots};
use core::{fmt, ops::Range};

/// How many modes can be pushed without the heap.
pub const INLINE_MODES: usize = 32;

/// How many modes can be pushed with it.
pub const MAX_MODE_DEPTH: usize = 1_000_000;

/// Why a mode step was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepError {
    /// `pop` with nothing pushed.
    StrayPop,
    /// `push` past [`MAX_MODE_DEPTH`], or past [`INLINE_MODES`] without a heap.
    TooDeep,
    /// The lexer has gone past the parser's last token in a way that cannot be undone:
    /// `peek` ran a step or an action, or a stream is in the middle of a search.
    AfterPeek,
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StepError::StrayPop => f.write_str("nothing is open for this to close"),
            StepError::AfterPeek => {
                f.write_str("the mode cannot change, since the next token is already under way")
            }
            StepError::TooDeep => {
                let limit = if cfg!(feature = "alloc") { MAX_MODE_DEPTH } else { INLINE_MODES };
                write!(f, "modes are nested more than {limit} deep")
            }
        }
    }
}

impl core::error::Error for StepError {}

/// One `push`.
#[derive(Clone)]
pub(crate) struct Frame<M> {
    /// The mode that `pop` returns to.
    pub outer: M,
    /// The token that pushed, to blame if nothing pops.
    pub opener: Range<usize>,
}

pub(crate) struct Modes<M, C: Capacity> {
    pub current: M,
    frames: Slots<Frame<M>, C>,
}

impl<M: Mode, C: Capacity> Modes<M, C> {
    #[inline]
    pub fn new() -> Self {
        Modes { current: M::MAIN, frames: Slots::new() }
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    #[inline]
    pub fn push(&mut self, mode: M, opener: Range<usize>) -> Result<(), StepError> {
        let frame = Frame { outer: self.current, opener };
        if self.depth() == MAX_MODE_DEPTH || self.frames.push(frame).is_err() {
            return Err(StepError::TooDeep);
        }
        self.current = mode;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Result<(), StepError> {
        self.current = self.frames.pop().ok_or(StepError::StrayPop)?.outer;
        Ok(())
    }

    /// The push that is `depth` from the outermost.
    pub fn frame(&self, depth: usize) -> Option<&Frame<M>> {
        self.frames.get(depth)
    }

    /// The pushes, outermost first.
    #[cfg(feature = "alloc")]
    pub fn frames(&self) -> impl Iterator<Item = &Frame<M>> {
        self.frames.iter()
    }

    /// Takes over a stack that another lexer had.
    #[cfg(feature = "alloc")]
    pub fn restore(&mut self, frames: impl IntoIterator<Item = Frame<M>>, current: M) {
        self.frames.clear();
        // With a heap there is always room.
        frames.into_iter().for_each(|frame| drop(self.frames.push(frame)));
        self.current = current;
    }

    /// The span of the token that pushed the innermost mode.
    pub fn opener(&self) -> Option<Range<usize>> {
        Some(self.frame(self.depth().checked_sub(1)?)?.opener.clone())
    }

    /// Records that the token at `span` has grown to `end`.
    pub fn extend_opener(&mut self, span: &Range<usize>, end: usize) {
        for index in (0..self.depth()).rev() {
            match self.frames.get_mut(index) {
                Some(frame) if frame.opener == *span => frame.opener.end = end,
                _ => break,
            }
        }
    }
}

impl<M: Mode, C: Capacity> Clone for Modes<M, C> {
    fn clone(&self) -> Self {
        Modes { current: self.current, frames: self.frames.clone() }
    }
}
