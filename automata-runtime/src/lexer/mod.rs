//! The iterator over tokens: the loop that joins scanner, walker and actions.
//!
//! The generated scanner decides nearly every token. Whatever it leaves (errors,
//! long fallbacks, the end of input) takes a *detour* through the table walker.
//!
//! The hot loop has no flag to test for "tokens are queued" or "the walker must
//! go on". Instead the scanner's `window` is emptied, so that its own bounds
//! check sends the next call on the detour.

mod parsing;

use crate::scan::cursor::{Cursor, Found};
use crate::scan::form::{Driver, Whole};
use crate::slots::Capacity;
use crate::source::Sealed;
use crate::walk::{Suspended, Text, Walked, Walker};
use crate::{Actions, Error, ErrorKind, Grammar, Lexeme, Mode};
use core::{cell::Cell, fmt, iter::FusedIterator, ops::Range};
use parsing::Peeked;

/// What a [`Lexer`] yields: a token and its byte range, or an error.
pub type Item<T> = Result<(T, Range<usize>), Error<<T as Grammar>::Error>>;

/// An iterator over the tokens of an input, made by `Token::lexer(input)`.
///
/// `S` is the type of `#[lexer(state = S)]`. A clone is a checkpoint: it copies the
/// state and the pushed modes, and nothing of the input.
///
/// An optimized build has a copy of the scanner at each call of `next`. A parser
/// with many such calls stays smaller if they go through one function of its own.
pub struct Lexer<'src, T: Grammar, S = ()> {
    /// What the scanner may read: the source, or nothing if a detour is due.
    window: &'src [u8],
    pub(crate) lexeme: Lexeme<'src, T, S>,
    /// The item to yield next.
    ready: Option<Item<T>>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    held: Option<Item<T>>,
    peeked: Option<Peeked<T>>,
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
    /// Only for a form that keeps skips.
    Skipped(Option<T::Kind>, Range<usize>),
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
            peeked: None,
            walker: Walker::new(),
            phase: Phase::Reading,
        }
    }

    /// Lexes the next item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn step<F: Driver<T::Memo>>(&mut self, form: &mut F) -> Step<T> {
        // Locals, stored last, let the optimizer keep the position in a register.
        let (mut end, base) = (self.lexeme.end, if F::IS_CHUNK { self.lexeme.base } else { 0 });
        loop {
            let mut cursor = Cursor::<T, F>::new(self.window, end);
            let found = T::scan(&mut cursor, self.lexeme.modes.current);
            form.saw(cursor.reach());
            let (rule, start);
            (rule, start, end) = match found {
                Some(Found::Done(token)) if cursor.is_settled() => {
                    (self.lexeme.start, self.lexeme.end) = (cursor.start, cursor.position);
                    return Step::Item(Ok((token, base + cursor.start..base + cursor.position)));
                }
                Some(Found::Run(rule)) if cursor.is_settled() => {
                    (rule, cursor.start, cursor.position)
                }
                None if cursor.has_run_out()
                    && form.will_rescan(cursor.position - cursor.start) =>
                {
                    self.lexeme.end = cursor.start;
                    return Step::Starved;
                }
                _ => {
                    self.lexeme.end = cursor.start;
                    match if self.ready.is_some() { Detour::Ready } else { self.detour(form) } {
                        Detour::Matched(rule) => (rule, self.lexeme.start, self.lexeme.end),
                        Detour::Ready => {
                            return self.take_ready(form).map_or(Step::End, Step::Item);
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
            if F::IS_CHUNK && self.lexeme.has_overreached() {
                return Step::End;
            }
            let span = base + start..base + end;
            let item = match outcome {
                Ok(Some(token)) => Some(Ok((token, span))),
                Ok(None) => None,
                Err(kind) => Some(Err(Error { kind, span })),
            };
            if self.lexeme.has_emitted() {
                self.window = &[];
            }
            match item {
                None if F::KEEPS_SKIPS => return Step::Skipped(T::skipped_kind(rule), start..end),
                None => {}
                Some(item) if self.lexeme.has_emitted() => self.held = Some(item),
                Some(item) => return Step::Item(item),
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn detour<F: Driver<T::Memo>>(&mut self, form: &mut F) -> Detour {
        self.ready = self.lexeme.take_emitted().map(Ok).or_else(|| self.held.take());
        if self.ready.is_some() {
            return Detour::Ready;
        }
        let (bytes, base) = (self.lexeme.source.as_ref(), self.lexeme.base);
        let ((limit, ending), reach) = (form.extent(bytes.len()), Cell::new(0));
        let text = Text {
            bytes: &bytes[..limit],
            base,
            is_text: T::Source::IS_TEXT,
            ending,
            reach: &reach,
        };
        let (mode, from) = (self.lexeme.mode().index(), base + self.lexeme.end);
        let walked = match form.suspended() {
            _ if self.lexeme.end >= limit => self.walker.stand_by(T::TABLES, text, from),
            Some(suspended) => self.walker.walk(T::TABLES, text, mode, from, suspended),
            None => self.walker.walk(T::TABLES, text, mode, from, &mut Suspended::new()),
        };
        form.saw(reach.get());

        match walked {
            Walked::Match(rule, span) => {
                (self.lexeme.start, self.lexeme.end) = (span.start - base, span.end - base);
                self.reopen(form);
                Detour::Matched(rule)
            }
            Walked::Failure(failure, span) => {
                (self.lexeme.start, self.lexeme.end) = (span.start - base, span.end - base);
                self.fail(failure.into(), span)
            }
            Walked::Starved => {
                self.window = &[];
                Detour::Starved
            }
            Walked::End => {
                (self.lexeme.start, self.lexeme.end) = (limit, limit);
                self.finish()
            }
        }
    }

    /// At the end of input: the `eof` rule, then the error for an unclosed mode.
    fn finish(&mut self) -> Detour {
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
}

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    #[inline]
    fn take_ready(&mut self, form: &impl Driver<T::Memo>) -> Option<Item<T>> {
        let item = self.ready.take();
        self.peeked = None;
        self.reopen(form);
        item
    }

    /// Gives the scanner its input back, unless the next step needs a detour too.
    #[inline]
    pub(crate) fn reopen(&mut self, form: &impl Driver<T::Memo>) {
        let bytes = self.lexeme.source.as_ref();
        let is_due = self.has_pending_items() || self.walker.remembers();
        self.window = if is_due { &[] } else { &bytes[..form.extent(bytes.len()).0] };
    }

    /// Whether items have been lexed and not yet handed out.
    #[inline]
    pub(crate) fn has_pending_items(&self) -> bool {
        self.lexeme.has_emitted() || self.held.is_some() || self.ready.is_some()
    }

    /// Whether the offset, the modes and the state are all there is to know.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_between_matches(&self) -> bool {
        self.phase == Phase::Reading && !self.has_pending_items()
    }

    /// Forgets what has been lexed, and stands at `offset`, which must be a boundary.
    pub(crate) fn restart(&mut self, offset: usize) {
        while self.lexeme.take_emitted().is_some() {}
        (self.lexeme.start, self.lexeme.end, self.window) = (offset, offset, &[]);
        (self.ready, self.held, self.peeked) = (None, None, None);
        (self.walker, self.phase) = (Walker::new(), Phase::Reading);
    }

    /// Goes on in `source`, which has lost the first `discarded` bytes of the old one.
    #[cfg(feature = "std")]
    pub(crate) fn replace_source(&mut self, source: &'src T::Source, discarded: usize) {
        (self.lexeme.source, self.window) = (source, &[]);
        self.lexeme.base += discarded;
        self.lexeme.end -= discarded;
        self.lexeme.start = self.lexeme.start.saturating_sub(discarded);
    }
}

impl<'src, T: Actions<'src, S>, S> Iterator for Lexer<'src, T, S> {
    type Item = Item<T>;

    // In the caller's loop, the scanner is a third faster.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<T>> {
        match self.step(&mut Whole) {
            Step::Item(item) => Some(item),
            Step::Skipped(..) | Step::Starved | Step::End => None,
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
            peeked: self.peeked.clone(),
            walker: self.walker.clone(),
            ..*self
        }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexer<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
