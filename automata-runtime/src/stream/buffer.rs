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
use crate::scan::form::Watched;
use crate::source::Sealed;
use crate::walk::Ending;
use crate::{Error, Lend, Lexer};
use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;

pub(super) struct Buffer<T: Lend<S>, S> {
    /// Comes first, so that its tokens are dropped before their text. The box keeps a
    /// function that drops the buffer from having its references among the arguments.
    lexer: Box<Lexer<'static, T::Token<'static>, S>>,
    /// The result of the last `advance`.
    token: Option<(T::Token<'static>, Range<usize>)>,
    form: Watched<T::Memo>,
    /// `bytes[..form.limit]` is the lexer's source, and so UTF-8 if that is text.
    /// Up to `filled` there is more input: part of a character, or bad bytes.
    bytes: Vec<u8>,
    filled: usize,
}

pub(super) enum Advance<E> {
    /// `take_token` has it.
    Token(Range<usize>),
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
        Buffer {
            lexer,
            token: None,
            form: Watched::new(0, Ending::Chunk),
            bytes: Vec::new(),
            filled: 0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) -> Advance<T::Error> {
        match self.lexer.step(&mut self.form) {
            Step::Item(Ok((token, span))) => {
                self.token = Some((token, span.clone()));
                Advance::Token(span)
            }
            Step::Item(Err(error)) => Advance::Error(error),
            Step::Starved => Advance::Starved,
            Step::End if self.lexer.lexeme.has_overreached() => Advance::Refused(self.last()),
            Step::Skipped(..) | Step::End => Advance::End,
        }
    }

    #[inline(always)]
    pub fn take_token(&mut self) -> Option<(T::Token<'_>, Range<usize>)> {
        self.token.take().map(|(token, span)| (T::shorten(token), span))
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
        self.token = None;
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
        bad_length.map(|length| self.base() + valid..self.base() + valid + length)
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
