//! The current match, as an action or a guard sees it.

use super::source::Sealed;
use crate::reader::{Complaint, Conduct, Dependency, Fault, Reader};
use crate::{Grammar, StepError};
use automata_engine::modes::Step;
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
#[repr(C)]
pub struct Lexeme<'src, T: Grammar, S = ()> {
    pub(crate) reader: Reader<'src, T>,
    /// The value of `#[lexer(state = S)]`.
    pub state: S,
}

impl<'src, T: Grammar, S> Lexeme<'src, T, S> {
    /// The matched text.
    #[inline]
    pub fn text(&self) -> &'src T::Source {
        self.reader.place.text()
    }

    /// The byte range of the match.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        let span = self.reader.span();
        self.reader.note(Dependency::Offsets);
        span
    }

    /// The whole input. In a stream, asking for it ends the action with an error.
    ///
    /// # Panics
    ///
    /// If a function asks a stream for it in a build with `panic = "abort"`.
    #[inline]
    pub fn source(&self) -> &'src T::Source {
        self.reader.note(Dependency::Remainder);
        self.reader.note(Dependency::History);
        self.reader.place.source()
    }

    /// The input after the match. In a stream, asking for it ends the action with an error.
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        let remainder = self.reader.place.source().after(self.reader.place.end());
        self.reader.note(Dependency::Remainder);
        remainder
    }

    /// Extends the match by `bytes` bytes of the [`remainder`](Self::remainder).
    /// Going past the end or into a character is an error.
    #[inline(always)]
    pub fn bump(&mut self, bytes: usize) {
        self.reader.note(Dependency::Remainder);
        let place = &self.reader.place;
        match place.end().checked_add(bytes).filter(|&end| place.source().is_boundary(end)) {
            Some(end) => self.reader.resize(end),
            None => self.reader.fail(Fault::InvalidSpan),
        }
    }

    /// Cuts the match to its first `bytes` bytes. The rest is lexed again.
    ///
    /// Going past the end or into a character is an error. After `#[lexer(more)]` rules,
    /// their text counts, and some of this rule's own must stay.
    ///
    /// `keep(0)` hands all the text to another mode. It is an error unless the rule or its action
    /// changes the mode, to one that has not been tried at this position.
    #[inline]
    pub fn keep(&mut self, bytes: usize) {
        if bytes == 0 {
            return self.reader.keep_nothing();
        }
        let end = self.reader.place.start().saturating_add(bytes);
        let is_progress = end > self.reader.own_start() || end == self.reader.place.end();
        if is_progress && self.text().is_boundary(bytes) {
            self.reader.cut_short(end);
        } else {
            self.reader.fail(Fault::InvalidSpan);
        }
    }

    /// Yields `token` with the current span, before the rule's own token.
    #[inline]
    pub fn emit(&mut self, token: T) {
        self.reader.emit(token, self.reader.span());
    }

    /// Yields `token` with `span`, which must be a valid range of the input.
    pub fn emit_at(&mut self, token: T, span: Range<usize>) {
        if self.takes_span(&span) {
            self.reader.emit(token, span);
        }
    }

    /// Yields `error` with `span`, which must be a valid range of the input. The rule's own token stays, and comes first.
    ///
    /// ```
    /// automata_runtime::lexer! {
    ///     #[derive(Debug)]
    ///     #[lexer(error = &'static str)]
    ///     enum Token {
    ///         Number = r"[0-9]+" => |lex| if lex.text().starts_with('0') {
    ///             lex.report(lex.span().start..lex.span().start + 1, "a leading zero");
    ///         },
    ///     }
    /// }
    ///
    /// let mut lexer = Token::lexer("07");
    /// assert_eq!(lexer.next().unwrap().unwrap().1, 0..2);
    /// assert_eq!(lexer.next().unwrap().unwrap_err().span(), 0..1);
    /// ```
    pub fn report(&mut self, span: Range<usize>, error: T::Error) {
        if self.takes_span(&span) {
            self.reader.complain(Complaint::Reported(Some(error), span));
        }
    }

    /// Whether an item may have `span`. If not, that is the action's fault.
    fn takes_span(&mut self, span: &Range<usize>) -> bool {
        let reader = &mut self.reader;
        reader.dependencies.insert(Dependency::Offsets);
        if span.end > reader.span().end {
            reader.dependencies.insert(Dependency::Remainder);
        }
        // A stream has forgotten what came before its buffer.
        let is_valid = |offset: usize| {
            offset.checked_sub(reader.base).is_none_or(|it| reader.place.source().is_boundary(it))
        };
        let is_valid = span.start <= span.end && is_valid(span.start) && is_valid(span.end);
        if !is_valid {
            reader.fail(Fault::InvalidSpan);
        }
        is_valid
    }

    /// The current mode, after the rule's own step.
    #[inline]
    pub fn mode(&self) -> T::Mode {
        self.reader.mode()
    }

    /// How many modes are pushed.
    #[inline]
    pub fn depth(&self) -> usize {
        self.reader.depth()
    }

    /// Enters `mode`, until a `pop`.
    #[inline]
    pub fn push(&mut self, mode: T::Mode) {
        self.step(Step::Push(mode));
    }

    /// Returns to the mode of the last `push`. With nothing pushed, this is an error.
    #[inline]
    pub fn pop(&mut self) {
        self.step(Step::Pop);
    }

    /// Replaces the current mode.
    #[inline]
    pub fn goto(&mut self, mode: T::Mode) {
        self.step(Step::Goto(mode));
    }

    #[inline]
    fn step(&mut self, step: Step<T::Mode>) {
        let stepped = match self.reader.conduct {
            Conduct::ActingWithoutSteps => Err(StepError::AfterElse),
            _ => self.reader.step(step),
        };
        if let Err(error) = stepped {
            self.reader.fail(Fault::Step(error));
        }
    }
}

impl<T: Grammar + Clone, S: Clone> Clone for Lexeme<'_, T, S> {
    #[inline]
    fn clone(&self) -> Self {
        Lexeme { reader: self.reader.clone(), state: self.state.clone() }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexeme<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexeme")
            .field("text", &self.text())
            .field("span", &self.reader.span())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
