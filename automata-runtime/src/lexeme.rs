//! The current match, as an action sees it.

use crate::modes::Modes;
use crate::slots::{Capacity, Slots};
use crate::source::Sealed;
use crate::{ErrorKind, Grammar, StepError};
use core::sync::atomic::{AtomicBool, Ordering};
use core::{fmt, ops::Range};

/// How many tokens one action can emit without the heap.
pub const INLINE_TOKENS: usize = 16;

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
pub struct Lexeme<'src, T: Grammar, S = ()> {
    /// The value of `#[lexer(state = S)]`.
    pub state: S,
    pub(crate) source: &'src T::Source,
    /// The offset of `source` in the input. Only in a stream is it not 0.
    pub(crate) base: usize,
    pub(crate) is_streamed: bool,
    /// The match is `source[start..end]`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) modes: Modes<T::Mode, T::Stack>,
    emitted: Slots<(T, Range<usize>), T::Queue>,
    /// How many of `emitted` have been handed out.
    delivered: usize,
    fault: Option<Fault>,
    /// Whether a step or an action has run since the last `peek` began.
    pub(crate) has_effects: bool,
    pub(crate) seen: Seen,
}

/// What actions have looked at besides their text. Streams and editors must know.
#[derive(Default)]
pub(crate) struct Seen {
    pub remainder: Flag,
    pub offsets: Flag,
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
            start: 0,
            end: 0,
            modes: Modes::new(),
            emitted: Slots::new(),
            delivered: 0,
            fault: None,
            has_effects: false,
            seen: Seen::default(),
        }
    }

    /// The matched text.
    #[inline]
    pub fn text(&self) -> &'src T::Source {
        &self.source[self.start..self.end]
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

    /// Whether an action has asked a stream for input that it may not have.
    #[inline]
    pub(crate) fn has_overreached(&mut self) -> bool {
        T::Queue::SIZE > 0 && self.is_streamed && self.seen.remainder.get()
    }

    /// The input after the match. In a stream, asking for it is an error.
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        self.seen.remainder.set();
        &self.source[self.end..self.source.as_ref().len()]
    }

    /// Extends the match by `bytes` bytes of the [`remainder`](Self::remainder).
    /// Going past the end or into a character is an error.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        if !self.remainder().is_boundary(bytes) {
            return self.fail(Fault::InvalidSpan);
        }
        let span = self.range();
        self.modes.extend_opener(&span, span.end + bytes);
        self.end += bytes;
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
        self.modes.depth()
    }

    /// Enters `mode`, until a `pop`.
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        if let Err(error) = self.modes.push(mode, self.range()) {
            self.fail(Fault::Step(error));
        }
    }

    /// Returns to the mode of the last `push`. With nothing pushed, this is an error.
    #[inline]
    pub fn pop(&mut self) {
        if let Err(error) = self.modes.pop() {
            self.fail(Fault::Step(error));
        }
    }

    /// Replaces the current mode.
    #[inline]
    pub fn goto(&mut self, mode: T::Mode) {
        (self.modes.current, self.has_effects) = (mode, true);
    }

    #[inline]
    fn enqueue(&mut self, token: T, span: Range<usize>) {
        if self.emitted.push((token, span)).is_err() {
            self.fail(Fault::TooManyTokens);
        }
    }

    #[inline]
    fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    #[inline]
    pub(crate) fn take_fault(&mut self) -> Option<ErrorKind<T::Error>> {
        Some(match self.fault.take()? {
            Fault::Step(error) => ErrorKind::Step(error),
            Fault::TooManyTokens => ErrorKind::TooManyTokens,
            Fault::InvalidSpan => ErrorKind::InvalidSpan,
        })
    }

    #[inline]
    pub(crate) fn has_emitted(&self) -> bool {
        T::Queue::SIZE > 0 && !self.emitted.is_empty()
    }

    /// Takes the oldest emitted token.
    pub(crate) fn take_emitted(&mut self) -> Option<(T, Range<usize>)> {
        let token = self.emitted.take(self.delivered)?;
        self.delivered += 1;
        if self.delivered == self.emitted.len() {
            self.emitted.clear();
            self.delivered = 0;
        }
        Some(token)
    }
}

impl<T: Grammar + Clone, S: Clone> Clone for Lexeme<'_, T, S> {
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
