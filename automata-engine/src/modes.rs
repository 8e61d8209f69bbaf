//! The current mode and the stack of modes to return to.

use crate::list::List;
use core::ops::Range;

/// How many modes can be pushed, if there is a heap.
pub const MAX_MODE_DEPTH: usize = 1_000_000;

/// A change of mode. `M` names a mode.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step<M> {
    /// Enters a mode, and remembers the current one.
    Push(M),
    /// Returns to the mode of the last push.
    Pop,
    /// Replaces the current mode.
    Goto(M),
}

/// Why a step was refused.
#[derive(Clone, Copy)]
pub enum Refusal {
    /// `pop` with nothing pushed.
    StrayPop,
    /// `push` past the limit.
    TooDeep,
}

/// One `push`.
#[derive(Clone, Copy)]
pub struct Frame<M> {
    /// The mode that `pop` returns to.
    pub outer: M,
    start: usize,
    end: usize,
}

impl<M> Frame<M> {
    /// A push from the mode `outer` by the token at `opener`.
    #[inline]
    pub fn new(outer: M, opener: Range<usize>) -> Self {
        Frame { outer, start: opener.start, end: opener.end }
    }

    /// The token that pushed, to blame if nothing pops.
    #[inline]
    pub fn opener(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// The modes of a lexer. `L` stores the pushes.
#[derive(Clone)]
pub struct ModeStack<M, L> {
    /// The mode whose rules apply.
    pub current: M,
    frames: L,
}

impl<M: Copy, L: List<Frame<M>>> ModeStack<M, L> {
    /// Starts in `main`, with nothing pushed.
    #[inline]
    pub fn new(main: M) -> Self {
        ModeStack { current: main, frames: L::default() }
    }

    /// The pushes, outermost first.
    #[inline]
    pub fn frames(&self) -> &[Frame<M>] {
        &self.frames
    }

    /// Takes `step` for the token at `span`.
    #[inline]
    pub fn step(&mut self, step: Step<M>, span: Range<usize>) -> Result<(), Refusal> {
        self.current = match step {
            Step::Push(mode) => {
                let frame = Frame::new(self.current, span);
                if self.frames.len() == MAX_MODE_DEPTH || self.frames.push(frame).is_err() {
                    return Err(Refusal::TooDeep);
                }
                mode
            }
            Step::Pop => self.frames.pop().ok_or(Refusal::StrayPop)?.outer,
            Step::Goto(mode) => mode,
        };
        Ok(())
    }

    /// Takes over a stack that another lexer had.
    pub fn restore(&mut self, frames: impl IntoIterator<Item = Frame<M>>, current: M) {
        self.restore_above(0, frames, current);
    }

    /// The same for the part of a stack above `depth`.
    pub fn restore_above(
        &mut self,
        depth: usize,
        frames: impl IntoIterator<Item = Frame<M>>,
        current: M,
    ) {
        self.frames.truncate(depth);
        // They have fitted a lexer before.
        frames.into_iter().for_each(|frame| drop(self.frames.push(frame)));
        self.current = current;
    }

    /// Records that the token at `span` now ends at `end`.
    #[inline(always)]
    pub fn resize_opener(&mut self, span: Range<usize>, end: usize) {
        if self.frames.last().is_some_and(|frame| frame.opener() == span) {
            self.resize_own_frames(span, end);
        }
    }

    #[cold]
    fn resize_own_frames(&mut self, span: Range<usize>, end: usize) {
        let own = self.frames.iter_mut().rev().take_while(|frame| frame.opener() == span);
        own.for_each(|frame| frame.end = end);
    }
}

/// The modes in which a rule has matched at one position, and then kept nothing. `W` stores a bit for each mode.
///
/// No mode gets a second turn at a position, so lexing always moves on.
#[derive(Clone)]
pub struct TriedModes<W> {
    position: usize,
    bits: W,
}

impl<W: AsRef<[u64]> + AsMut<[u64]>> TriedModes<W> {
    /// None so far. `bits` must be clear.
    #[inline(always)]
    pub fn new(bits: W) -> Self {
        TriedModes { position: 0, bits }
    }

    /// Whether lexing may start again at `position`, going from the mode with one index to another.
    pub fn admits(&mut self, position: usize, from: usize, to: usize) -> bool {
        if core::mem::replace(&mut self.position, position) != position {
            self.clear();
        }
        let (bits, bit) = (self.bits.as_mut(), |mode: usize| 1 << (mode % 64));
        let is_first_turn = bits[from / 64] & bit(from) == 0;
        bits[from / 64] |= bit(from);
        is_first_turn && bits[to / 64] & bit(to) == 0
    }

    /// Whether any has been tried at `position`.
    #[inline]
    pub fn any_at(&self, position: usize) -> bool {
        self.bits.as_ref().iter().any(|&word| word != 0) && self.position == position
    }

    /// Forgets them.
    #[inline]
    pub fn clear(&mut self) {
        self.bits.as_mut().fill(0);
    }
}
