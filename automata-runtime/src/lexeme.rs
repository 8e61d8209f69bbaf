//! The current match, as an action sees it.

use crate::modes::Modes;
use crate::slots::{Capacity, Slots};
use crate::source::Sealed;
use crate::{ErrorKind, Grammar, StepError};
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
    /// The match is `source[start..end]`.
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) modes: Modes<T::Mode, T::Stack>,
    emitted: Slots<(T, Range<usize>), T::Queue>,
    /// How many of `emitted` have been handed out.
    delivered: usize,
    fault: Option<Fault>,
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
            start: 0,
            end: 0,
            modes: Modes::new(),
            emitted: Slots::new(),
            delivered: 0,
            fault: None,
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
        self.start..self.end
    }

    /// The input after the match.
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        &self.source[self.end..self.source.as_ref().len()]
    }

    /// Extends the match by `bytes` bytes of the [`remainder`](Self::remainder).
    /// Going past the end or into a character is an error.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        if !self.remainder().is_boundary(bytes) {
            return self.fail(Fault::InvalidSpan);
        }
        let span = self.span();
        self.modes.extend_opener(&span, span.end + bytes);
        self.end += bytes;
    }

    /// Yields `token` with the current span, before the rule's own token.
    #[inline]
    pub fn emit(&mut self, token: T) {
        self.enqueue(token, self.span());
    }

    /// Yields `token` with `span`, which must be a valid range of the input.
    pub fn emit_at(&mut self, token: T, span: Range<usize>) {
        let is_valid = |offset| self.source.is_boundary(offset);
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
        if let Err(error) = self.modes.push(mode, self.span()) {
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
        self.modes.current = mode;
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
            ..*self
        }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexeme<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexeme")
            .field("text", &self.text())
            .field("span", &self.span())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
