//! A lexer together with the bytes that it borrows.
//!
//! Safe Rust cannot hold both in one struct, and the lexer's queue of emitted
//! tokens borrows the bytes too. So the lexer is told that its text is `'static`,
//! and this module keeps that from showing:
//!
//! - The bytes change only in `rewrite`, when the lexer holds no token and no text.
//! - A token leaves only through `Lend::shorten`, borrowing the whole buffer.
//! - Actions cannot keep the text. `Lend` makes them work for every lifetime with
//!   one type of state and one type of error, so neither type can mention it.

#![allow(unsafe_code)]

use crate::lexer::Step;
use crate::modes::Modes;
use crate::scan::form::Chunk;
use crate::source::Sealed;
use crate::walk::Ending;
use crate::{Error, Lend, Lexer};
use alloc::{boxed::Box, vec::Vec};
use core::ops::{ControlFlow, Range};

/// How many times over the input may be scanned again, in place of being walked.
const RESCANS: usize = 16;

type Lent<'a, T, S> = (<T as Lend<S>>::Token<'a>, Range<usize>);

pub(super) struct Buffer<T: Lend<S>, S> {
    /// Comes first, so that its tokens are dropped before their text. The box keeps a
    /// function that drops the buffer from having its references among the arguments.
    lexer: Box<Lexer<'static, T::Token<'static>, S>>,
    form: Chunk<T::Memo>,
    /// `bytes[..form.limit]` is the lexer's source, and so UTF-8 if that is text.
    /// Up to `filled` there is more input: part of a character, or bad bytes.
    bytes: Vec<u8>,
    filled: usize,
}

/// Why there is no token yet.
pub(super) enum Pause<E> {
    TooLong(Range<usize>),
    Error(Error<E>),
    /// The action of this match read past it.
    Refused(Range<usize>),
    Starved,
    End,
}

impl<T: Lend<S>, S> Buffer<T, S> {
    pub fn new(state: S) -> Self {
        let mut lexer = Box::new(Lexer::new(T::Source::EMPTY, state));
        lexer.lexeme.is_streamed = true;
        Buffer { lexer, form: Chunk::new(0), bytes: Vec::new(), filled: 0 }
    }

    /// The next token of at most `limit` bytes, unless `on_pause` breaks off first.
    /// The buffer comes back too, since the token keeps it borrowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<X>(
        &mut self,
        limit: usize,
        mut on_pause: impl FnMut(&mut Self, Pause<T::Error>) -> ControlFlow<X>,
    ) -> (&Self, Result<Lent<'_, T, S>, X>) {
        loop {
            let pause = match self.lexer.step(&mut self.form) {
                Step::Item(Ok((_, span))) if span.end - span.start > limit => Pause::TooLong(span),
                Step::Item(Ok((token, span))) => return (self, Ok((T::shorten(token), span))),
                Step::Item(Err(error)) => Pause::Error(error),
                Step::Starved => Pause::Starved,
                Step::End if self.lexer.lexeme.has_overreached() => Pause::Refused(self.last()),
                Step::Skipped(..) | Step::End => Pause::End,
            };
            if let ControlFlow::Break(result) = on_pause(self, pause) {
                return (self, Err(result));
            }
        }
    }

    /// Drops the first `discard` bytes, then lets `fill` write up to `room` more.
    /// Returns the span of any bytes that can never be UTF-8.
    pub fn rewrite(
        &mut self,
        discard: usize,
        room: usize,
        fill: impl FnOnce(&mut [u8]) -> usize,
    ) -> Option<Range<usize>> {
        assert!(!self.lexer.has_pending_items() && self.lexer.source().is_boundary(discard));
        // Should `fill` panic, the lexer is left with no text at all.
        self.lexer.replace_source(T::Source::EMPTY, discard);
        let mut valid = core::mem::take(&mut self.form.limit) - discard;
        let filled = core::mem::take(&mut self.filled);
        if discard > 0 {
            self.bytes.copy_within(discard..filled, 0);
        }
        let kept = filled - discard;
        if self.bytes.len() < kept + room {
            self.bytes.resize(kept + room, 0);
        }
        self.filled = kept + fill(&mut self.bytes[kept..kept + room]).min(room);

        let (fresh, mut bad_length) = (&self.bytes[valid..self.filled], None);
        valid += match T::Source::IS_TEXT.then(|| str::from_utf8(fresh)) {
            Some(Err(error)) => {
                bad_length = error.error_len();
                error.valid_up_to()
            }
            _ => fresh.len(),
        };
        // SAFETY: the first `valid` bytes are initialized, and stay as they are until the
        // next call, which first takes them from the lexer. For text they are UTF-8: the
        // old ones were, less a prefix that ends on a boundary, and the new ones were checked.
        let source = unsafe {
            T::Source::from_valid(core::slice::from_raw_parts(self.bytes.as_ptr(), valid))
        };
        self.lexer.replace_source(source, 0);
        self.form.limit = valid;
        self.form.credit = self.form.credit.saturating_add(RESCANS * (self.filled - kept));
        if self.form.suspended.is_idle() {
            self.lexer.reopen(&self.form);
        }
        bad_length.map(|length| self.base() + valid..self.base() + valid + length)
    }

    /// Gives up on what has not been lexed, so that `next` starves from now on.
    pub fn halt(&mut self) {
        self.lexer.restart(self.form.limit);
        self.form = Chunk::new(self.form.limit);
    }

    /// Says what follows the bytes that are there.
    pub fn set_ending(&mut self, ending: Ending) {
        self.form.ending = ending;
    }

    /// The offset in the stream of the first byte that is kept.
    pub fn base(&self) -> usize {
        self.lexer.lexeme.base
    }

    /// The bytes that the lexer can read.
    pub fn valid(&self) -> &[u8] {
        &self.bytes[..self.form.limit]
    }

    /// The span of the input that has arrived since the last match.
    pub fn pending(&self) -> Range<usize> {
        self.lexer.offset()..self.base() + self.filled
    }

    /// The span of the last match.
    pub fn last(&self) -> Range<usize> {
        self.lexer.lexeme.range()
    }

    pub fn modes(&self) -> &Modes<T::Mode, T::Stack> {
        &self.lexer.lexeme.modes
    }

    pub fn modes_mut(&mut self) -> &mut Modes<T::Mode, T::Stack> {
        &mut self.lexer.lexeme.modes
    }

    pub fn state(&self) -> &S {
        self.lexer.state()
    }

    pub fn state_mut(&mut self) -> &mut S {
        self.lexer.state_mut()
    }

    pub fn into_state(self) -> S {
        self.lexer.into_state()
    }
}
