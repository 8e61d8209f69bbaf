//! The current match, as an action sees it.

use super::queue::Queue;
use super::source::Sealed;
use crate::generated::pieces::Pieces;
use crate::{ErrorKind, Grammar, Mode, StepError};
use automata_engine::modes::{ModeStack, Step};
use automata_engine::walk::LONG_CUT;
use core::sync::atomic::{AtomicBool, Ordering};
use core::{fmt, ops::Range};

/// The `lex` of an action: the match, the user's state, and the means to steer the lexer.
///
/// A method that is misused does nothing, and the rule gives an error in place of its token.
///
/// ```
/// use automata_runtime::{Lexeme, lexer};
///
/// fn count<'src>(lex: &mut Lexeme<'src, Token<'src>, usize>) -> &'src str {
///     lex.state += 1;
///     lex.text()
/// }
///
/// lexer! {
///     #[lexer(state = usize)]
///     enum Token<'src> {
///         _ = " ",
///         Word(&'src str) = r"\w+" => count,
///     }
/// }
///
/// let mut lexer = Token::lexer("one two");
/// lexer.by_ref().for_each(drop);
/// assert_eq!(*lexer.state(), 2);
/// ```
// The order is fixed to keep `start` and `end` apart. Side by side, the optimizer reads them
// with one load, which has to wait for the two stores just before it: that halves the speed.
#[repr(C)]
pub struct Lexeme<'src, T: Grammar, S = ()> {
    /// The match is `source[start..end]`.
    pub(crate) start: usize,
    pub(crate) source: &'src T::Source,
    pub(crate) end: usize,
    /// They start at `end`, in the current mode. There are none while the lexer is held up.
    pub(crate) pieces: Pieces,
    /// The offset of `source` in the input. Only in a stream is it not 0.
    pub(crate) base: usize,
    pub(crate) is_streamed: bool,
    /// Whether a whole source may yet go on. Then the lexer stays held up.
    pub(crate) is_partial: bool,
    /// Whether anything but scanning may have to come next: items wait, or a search does.
    /// Only the lexer's detour clears this.
    pub(crate) is_held_up: bool,
    /// Whether a step or an action has run since the last `peek` began.
    pub(crate) has_effects: bool,
    pub(crate) refuses_steps: bool,
    fault: Option<Fault>,
    pub(crate) seen: Seen,
    /// How much of the match is the text of `more` rules.
    pub(crate) joined_length: usize,
    /// The length of the opener, in the match of a `closed by` rule.
    pub(crate) opener_length: usize,
    /// The value of `#[lexer(state = S)]`.
    pub state: S,
    pub(crate) modes: ModeStack<T::Mode, T::Stack>,
    pub(crate) emitted: Queue<(T, Range<usize>), T::Queue>,
}

/// What actions have looked at besides their text. Streams and editors must know.
#[derive(Default)]
pub(crate) struct Seen {
    pub remainder: Flag,
    pub offsets: Flag,
    /// The input before the match.
    pub history: Flag,
}

/// A flag that `&self` methods can set. A `Cell` would keep the lexer from being `Sync`.
#[derive(Default)]
pub(crate) struct Flag(AtomicBool);

impl Flag {
    #[inline]
    pub fn set(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    fn get(&mut self) -> bool {
        *self.0.get_mut()
    }

    #[cfg(feature = "alloc")]
    pub fn take(&mut self) -> bool {
        core::mem::take(self.0.get_mut())
    }
}

/// A misuse of `lex` by the running action.
#[derive(Clone, Copy)]
enum Fault {
    Step(StepError),
    TooManyTokens,
    InvalidSpan,
}

impl<'src, T: Grammar, S> Lexeme<'src, T, S> {
    #[inline]
    pub(crate) fn new(source: &'src T::Source, state: S) -> Self {
        Lexeme {
            state,
            source,
            base: 0,
            is_streamed: false,
            is_partial: false,
            start: 0,
            end: 0,
            pieces: Pieces::NONE,
            modes: ModeStack::new(T::Mode::MAIN),
            emitted: Queue::new(),
            is_held_up: false,
            fault: None,
            refuses_steps: false,
            joined_length: 0,
            opener_length: 0,
            has_effects: false,
            seen: Seen::default(),
        }
    }

    /// The matched text.
    #[inline]
    pub fn text(&self) -> &'src T::Source {
        self.source.between(self.start, self.end)
    }

    /// The byte range of the match.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.seen.offsets.set();
        self.range()
    }

    #[inline]
    pub(crate) fn range(&self) -> Range<usize> {
        self.base + self.start..self.base + self.end
    }

    /// Where the rule's own text starts.
    #[inline]
    pub(crate) fn own_start(&self) -> usize {
        self.start + if T::JOINS { self.joined_length } else { 0 }
    }

    /// The whole input. In a stream, asking for it is an error.
    #[inline]
    pub fn source(&self) -> &'src T::Source {
        self.seen.remainder.set();
        self.seen.history.set();
        self.source
    }

    /// Whether an action has asked a stream for input that it may not have.
    #[inline]
    pub(crate) fn has_overreached(&mut self) -> bool {
        self.is_streamed && self.seen.remainder.get()
    }

    /// The input after the match. In a stream, asking for it is an error.
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        self.seen.remainder.set();
        &self.source[self.end..self.source.as_ref().len()]
    }

    /// Extends the match by `bytes` bytes of the [`remainder`](Self::remainder).
    /// Going past the end or into a character is an error.
    #[inline(always)]
    pub fn bump(&mut self, bytes: usize) {
        self.seen.remainder.set();
        let Some(end) = self.end.checked_add(bytes).filter(|&end| self.source.is_boundary(end))
        else {
            return self.fail(Fault::InvalidSpan);
        };
        self.modes.resize_opener(self.range(), self.base + end);
        // Some actions bump for each character, so the pieces catch up only after the action.
        self.end = end;
    }

    /// Cuts the match to its first `bytes` bytes. The rest is lexed again.
    ///
    /// Keeping nothing, or going past the end or into a character, is an error. After
    /// `#[lexer(more)]` rules, their text counts, and some of this rule's own must stay.
    #[inline]
    pub fn keep(&mut self, bytes: usize) {
        let end = self.start.saturating_add(bytes);
        let is_progress = end > self.own_start() || (end == self.end && bytes > 0);
        if !is_progress || !self.text().is_boundary(bytes) {
            return self.fail(Fault::InvalidSpan);
        }
        self.modes.resize_opener(self.range(), self.base + end);
        self.pieces.clear();
        if self.end - end > LONG_CUT {
            self.hold_up();
        }
        self.end = end;
    }

    /// Yields `token` with the current span, before the rule's own token.
    #[inline]
    pub fn emit(&mut self, token: T) {
        self.enqueue(token, self.range());
    }

    /// Yields `token` with `span`, which must be a valid range of the input.
    pub fn emit_at(&mut self, token: T, span: Range<usize>) {
        self.seen.offsets.set();
        if span.end > self.range().end {
            self.seen.remainder.set();
        }
        // A stream has forgotten what came before its buffer.
        let is_valid = |offset: usize| {
            offset.checked_sub(self.base).is_none_or(|offset| self.source.is_boundary(offset))
        };
        if span.start <= span.end && is_valid(span.start) && is_valid(span.end) {
            self.enqueue(token, span);
        } else {
            self.fail(Fault::InvalidSpan);
        }
    }

    /// The current mode, after the rule's own step.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        self.modes.current
    }

    /// How many modes are pushed.
    #[inline]
    pub fn depth(&self) -> usize {
        self.modes.frames().len()
    }

    /// Enters `mode`, until a `pop`.
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        self.step_or_fail(Step::Push(mode));
    }

    /// Returns to the mode of the last `push`. With nothing pushed, this is an error.
    #[inline]
    pub fn pop(&mut self) {
        self.step_or_fail(Step::Pop);
    }

    /// Replaces the current mode.
    #[inline]
    pub fn goto(&mut self, mode: T::Mode) {
        self.step_or_fail(Step::Goto(mode));
    }

    /// Takes `step` for the current match.
    #[inline]
    pub(crate) fn step(&mut self, step: Step<T::Mode>) -> Result<(), StepError> {
        let before = self.modes.current;
        let stepped = self.modes.step(step, self.range());
        if self.modes.current != before {
            self.pieces.clear();
        }
        stepped.map_err(StepError::new)
    }

    #[inline]
    fn step_or_fail(&mut self, step: Step<T::Mode>) {
        if self.refuses_steps {
            self.fail(Fault::Step(StepError::AfterElse));
        } else if let Err(error) = self.step(step) {
            self.fail(Fault::Step(error));
        }
    }

    /// Moves the match to `span` of `source`, if that is the same source and not further back.
    pub(crate) fn move_to(&mut self, source: &T::Source, span: Range<usize>) {
        if !core::ptr::eq(source, self.source) || span.end < self.end {
            return self.fail(Fault::InvalidSpan);
        }
        (self.start, self.end) = (span.start, span.end);
        self.pieces.clear();
    }

    /// Sends the next call for a token on the detour.
    #[inline]
    pub(crate) fn hold_up(&mut self) {
        self.is_held_up = true;
        self.pieces.clear();
    }

    #[inline]
    fn enqueue(&mut self, token: T, span: Range<usize>) {
        self.hold_up();
        if self.emitted.push((token, span)).is_err() {
            self.fail(Fault::TooManyTokens);
        }
    }

    #[inline]
    fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    /// Gives the first misuse by the action that has just run.
    #[inline]
    pub(crate) fn end_action<E>(&mut self) -> Option<ErrorKind<E>> {
        self.refuses_steps = false;
        Some(match self.fault.take()? {
            Fault::Step(error) => ErrorKind::Step(error),
            Fault::TooManyTokens => ErrorKind::TooManyTokens,
            Fault::InvalidSpan => ErrorKind::InvalidSpan,
        })
    }
}

impl<T: Grammar + Clone, S: Clone> Clone for Lexeme<'_, T, S> {
    #[inline]
    fn clone(&self) -> Self {
        Lexeme {
            state: self.state.clone(),
            modes: self.modes.clone(),
            emitted: self.emitted.clone(),
            seen: Seen::default(),
            ..*self
        }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexeme<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexeme")
            .field("text", &self.text())
            .field("span", &self.range())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
