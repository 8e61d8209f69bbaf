//! The iterator over tokens: the loop that joins scanner, walker and actions.
//!
//! The generated scanner decides nearly every token. Whatever it leaves (errors,
//! long fallbacks, the end of input) takes a *detour* through the table walker.
//!
//! The hot loop has no flag to test for "tokens are queued" or "the walker must
//! go on". Instead the scanner's `window` is emptied, so that its own bounds
//! check sends the next call on the detour.

use crate::scan::cursor::{Cursor, Found};
use crate::scan::form::{Form, Whole};
use crate::slots::Capacity;
use crate::source::Sealed;
use crate::walk::{Ending, Suspended, Text, Walked, Walker};
use crate::{Actions, Error, ErrorKind, Grammar, Lexeme, Mode, StepError};
use core::{fmt, iter::FusedIterator, ops::Range};

/// What a [`Lexer`] yields: a token and its byte range, or an error.
pub type Item<T> = Result<(T, Range<usize>), Error<<T as Grammar>::Error>>;

/// An iterator over the tokens of an input, made by `Token::lexer(input)`.
///
/// `S` is the type of `#[lexer(state = S)]`.
pub struct Lexer<'src, T: Grammar, S = ()> {
    /// What the scanner may read: the source, or nothing if a detour is due.
    window: &'src [u8],
    pub(crate) lexeme: Lexeme<'src, T, S>,
    /// The item to yield next.
    ready: Option<Item<T>>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    held: Option<Item<T>>,
    walker: Walker<T::Memo>,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Reading,
    /// The `eof` rule has had its turn.
    Closing,
    Done,
}

/// The result of [`Lexer::step`].
pub(crate) enum Step<T: Grammar> {
    Item(Item<T>),
    /// The form has not got the input that decides the next item.
    Starved,
    End,
}

/// The result of [`Lexer::detour`]. It is small, so that it returns in registers.
enum Detour {
    Matched(u32),
    /// An item is in `ready`.
    Ready,
    Starved,
    End,
}

impl<'src, T: Actions<'src, S>, S> Lexer<'src, T, S> {
    #[inline]
    pub(crate) fn new(source: &'src T::Source, state: S) -> Self {
        Lexer {
            window: source.as_ref(),
            lexeme: Lexeme::new(source, state),
            ready: None,
            held: None,
            walker: Walker::new(),
            phase: Phase::Reading,
        }
    }

    /// Lexes the next item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step<F: Form>(&mut self, form: &mut F) -> Step<T> {
        // Locals, stored last, let the optimizer keep the position in a register.
        let mut end = self.lexeme.end;
        loop {
            let mut cursor = Cursor::<T, F>::new(self.window, end);
            let (rule, start);
            (rule, start, end) = match T::scan(&mut cursor, self.lexeme.modes.current) {
                Some(Found::Done(token)) => {
                    (self.lexeme.start, self.lexeme.end) = (cursor.start, cursor.position);
                    return Step::Item(Ok((token, cursor.start..cursor.position)));
                }
                Some(Found::Run(rule)) => (rule, cursor.start, cursor.position),
                None => {
                    self.lexeme.end = cursor.start;
                    let detour =
                        if self.ready.is_some() { Detour::Ready } else { self.detour(form) };
                    match detour {
                        Detour::Matched(rule) => (rule, self.lexeme.start, self.lexeme.end),
                        Detour::Ready => {
                            self.reopen();
                            return self.ready.take().map_or(Step::End, Step::Item);
                        }
                        Detour::Starved => return Step::Starved,
                        Detour::End => return Step::End,
                    }
                }
            };
            (self.lexeme.start, self.lexeme.end) = (start, end);
            let outcome = T::accept(rule, &mut self.lexeme);
            if T::Queue::SIZE > 0 {
                end = self.lexeme.end;
            }
            let item = match outcome {
                Ok(Some(token)) => Some(Ok((token, start..end))),
                Ok(None) => None,
                Err(kind) => Some(Err(Error { kind, span: start..end })),
            };
            if self.lexeme.has_emitted() {
                self.held = item;
                self.window = &[];
            } else if let Some(item) = item {
                return Step::Item(item);
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn detour<F: Form>(&mut self, _form: &mut F) -> Detour {
        self.ready = self.lexeme.take_emitted().map(Ok).or_else(|| self.held.take());
        if self.ready.is_some() {
            return Detour::Ready;
        }
        let bytes = self.lexeme.source.as_ref();
        if self.lexeme.end == bytes.len() {
            return self.finish();
        }
        let text = Text { bytes, base: 0, is_text: T::Source::IS_TEXT, ending: Ending::Input };
        let (mode, from) = (self.lexeme.mode().index(), self.lexeme.end);
        match self.walker.walk(T::TABLES, text, mode, from, &mut Suspended::new()) {
            Walked::Match(rule, span) => {
                (self.lexeme.start, self.lexeme.end) = (span.start, span.end);
                self.reopen();
                Detour::Matched(rule)
            }
            Walked::Failure(failure, span) => {
                (self.lexeme.start, self.lexeme.end) = (span.start, span.end);
                self.fail(failure.into(), span)
            }
            Walked::Starved => Detour::Starved,
            Walked::End => {
                self.lexeme.end = bytes.len();
                self.finish()
            }
        }
    }

    /// At the end of input: the `eof` rule, then the error for an unclosed mode.
    fn finish(&mut self) -> Detour {
        self.lexeme.start = self.lexeme.end;
        let mode = self.lexeme.mode().index();
        if self.phase == Phase::Reading {
            self.phase = Phase::Closing;
            if let Some(rule) = T::TABLES.eof_rules[mode] {
                return Detour::Matched(rule);
            }
        }
        if self.phase == Phase::Closing {
            self.phase = Phase::Done;
            if let Some(opener) = self.lexeme.modes.opener() {
                return self.fail(ErrorKind::UnclosedMode { mode: T::TABLES.modes[mode] }, opener);
            }
        }
        Detour::End
    }

    fn fail(&mut self, kind: ErrorKind<T::Error>, span: Range<usize>) -> Detour {
        self.ready = Some(Err(Error { kind, span }));
        Detour::Ready
    }

    /// Gives the scanner its input back, unless the next step needs a detour too.
    #[inline]
    fn reopen(&mut self) {
        let is_due = self.lexeme.has_emitted() || self.held.is_some() || self.walker.remembers();
        self.window = if is_due { &[] } else { self.lexeme.source.as_ref() };
    }
}

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    /// The whole input.
    pub fn source(&self) -> &'src T::Source {
        self.lexeme.source
    }

    /// The user's state.
    pub fn state(&self) -> &S {
        &self.lexeme.state
    }

    /// The user's state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.lexeme.state
    }

    /// Ends lexing and gives the user's state back.
    pub fn into_state(self) -> S {
        self.lexeme.state
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        self.lexeme.mode()
    }

    /// How many modes are pushed.
    pub fn depth(&self) -> usize {
        self.lexeme.depth()
    }

    /// Enters `mode` after the last token taken, until a `pop`.
    pub fn push(&mut self, mode: T::Mode) -> Result<(), StepError> {
        self.lexeme.modes.push(mode, self.lexeme.span())
    }

    /// Returns to the mode of the last `push`, after the last token taken.
    pub fn pop(&mut self) -> Result<(), StepError> {
        self.lexeme.modes.pop()
    }

    /// Replaces the current mode, after the last token taken.
    pub fn goto(&mut self, mode: T::Mode) -> Result<(), StepError> {
        self.lexeme.goto(mode);
        Ok(())
    }
}

impl<'src, T: Actions<'src, S>, S> Iterator for Lexer<'src, T, S> {
    type Item = Item<T>;

    // In the caller's loop, the scanner is a third faster.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<T>> {
        match self.step(&mut Whole) {
            Step::Item(item) => Some(item),
            Step::Starved | Step::End => None,
        }
    }
}

impl<'src, T: Actions<'src, S>, S> FusedIterator for Lexer<'src, T, S> {}

impl<T: Grammar<Error: Clone> + Clone, S: Clone> Clone for Lexer<'_, T, S> {
    fn clone(&self) -> Self {
        Lexer {
            lexeme: self.lexeme.clone(),
            ready: self.ready.clone(),
            held: self.held.clone(),
            walker: self.walker.clone(),
            ..*self
        }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexer<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.lexeme.end)
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
