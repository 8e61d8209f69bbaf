//! A lexer tied to the buffer that it borrows.
//!
//! Safe Rust cannot hold both in one struct, and the lexer's queue of emitted tokens
//! borrows the buffer too. So the lexer is told that its text is `'static`, and this
//! module keeps that from showing, whatever the implementations of [`Lend`] and
//! [`Actions`](crate::Actions) do:
//!
//! - The bytes change only in `rewrite`, which first takes from the lexer its text and
//!   every value whose type could mention the text's lifetime. It asks no trait whether
//!   there are any.
//! - A token leaves only through `Lend::shorten`, borrowing the whole buffer.
//! - Nothing else can keep the text. To type-check, `Lend` must work for every lifetime with
//!   one type each of state, error, mode and memo, so none of those can mention it.
//! - Those types stay as they were checked: a `Tied` is invariant in both its parameters.
//! - A clone's tokens point into the same bytes, so it shares them, and `rewrite` copies them before
//!   it changes them. The tokens' `Clone` must work for every lifetime, so it cannot keep the text.
//! - A panic in an action or a `Drop` leaves tokens in the lexer at worst, where the next `rewrite`
//!   finds them. Forgetting a `Tied` leaks the lexer together with its buffer.

#![allow(unsafe_code)]

use crate::generated::Form;
use crate::reader::{Dependency, Own, Owner, Pending};
use crate::search::{Chunk, Driver, Pause, Scanner};
use crate::types::source::Sealed;
use crate::{Error, Grammar, Lend, Modes, StepError};
use alloc::{boxed::Box, sync::Arc, vec::Vec};
use automata_engine::buffer::{Buffer, Ending};
use automata_engine::lines::Tally;
use automata_engine::modes::{Frame, Step};
use core::ops::{ControlFlow, Deref, DerefMut, Range};

type Lent<'a, T, S> = (<T as Lend<S>>::Token<'a>, Range<usize>);

pub(super) type Bytes = Buffer<Shared, Vec<Tally>>;

/// Bytes that are copied before they change, if a clone has them too.
#[derive(Clone, Default)]
pub(super) struct Shared(Arc<Vec<u8>>);

impl Deref for Shared {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl DerefMut for Shared {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        Arc::make_mut(&mut self.0).as_mut_slice()
    }
}

impl Extend<u8> for Shared {
    fn extend<I: IntoIterator<Item = u8>>(&mut self, bytes: I) {
        Arc::make_mut(&mut self.0).extend(bytes);
    }
}

pub(super) struct Tied<T: Lend<S>, S> {
    /// Comes first, so that its tokens are dropped before their text. The box keeps a
    /// function that drops the buffer from having its references among the arguments.
    lexer: Box<Scanner<'static, T::Token<'static>, S, T::Error>>,
    form: Streaming<T::Memo>,
    buffer: Bytes,
}

#[derive(Clone)]
struct Streaming<L> {
    chunk: Chunk<L>,
    pause: Option<Pause>,
}

impl<L> Form for Streaming<L> {
    const IS_CHUNK: bool = true;
}

impl<T: Grammar> Driver<T> for Streaming<T::Memo> {
    fn pause(&mut self, pause: Pause) {
        self.pause = Some(pause);
    }

    #[inline(always)]
    fn chunk(&mut self) -> Option<&mut Chunk<T::Memo>> {
        Some(&mut self.chunk)
    }
}

/// Why there is no token yet.
pub(super) enum Holdup<E> {
    TooLong(Range<usize>),
    Error(Error<E>),
    Paused(Pause),
    End,
}

impl<T: Lend<S>, S> Tied<T, S> {
    pub fn new(state: S) -> Self {
        let mut lexer = Box::new(Scanner::new(T::Source::EMPTY, 0..0, state));
        lexer.reader_mut().owner = Owner::Stream;
        let form = Streaming { chunk: Chunk::default(), pause: None };
        Tied { lexer, form, buffer: Buffer::new(T::Source::ENCODING) }
    }

    /// The next token of at most `limit` bytes, unless `on_holdup` breaks off first.
    /// `on_token` sees its span, since the token then keeps all this borrowed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<C, X>(
        &mut self,
        limit: usize,
        context: &mut C,
        mut on_holdup: impl FnMut(&mut C, &mut Self, Holdup<T::Error>) -> ControlFlow<X>,
        on_token: impl FnOnce(&mut C, Measuring<'_>, &Range<usize>),
    ) -> Result<Lent<'_, T, S>, X> {
        loop {
            let holdup = match self.lexer.next_item(&mut self.form) {
                Some(Ok((_, span))) if span.end - span.start > limit => Holdup::TooLong(span),
                Some(Ok((token, span))) => {
                    on_token(context, self.measuring(), &span);
                    return Ok((T::shorten(token), span));
                }
                Some(Err(error)) => Holdup::Error(error),
                None => self.form.pause.take().map_or(Holdup::End, Holdup::Paused),
            };
            if let ControlFlow::Break(result) = on_holdup(context, self, holdup) {
                return Err(result);
            }
        }
    }

    /// Drops the first `discard` bytes, and then lets `change` add some.
    pub fn rewrite(&mut self, discard: usize, change: impl FnOnce(&mut Bytes)) {
        let (base, text) = (self.buffer.base(), self.lexer.reader().text_until(Ending::Chunk));
        self.lexer.reader_mut().interpreter.release(
            Own::<T::Token<'static>>::TABLES,
            &text,
            base + discard,
        );
        // Should `change` panic, the lexer is left with no text at all.
        self.lexer.drop_waiting_items();
        self.lexer.reader_mut().place.replace_source(T::Source::EMPTY);

        self.buffer.discard(discard);
        change(&mut self.buffer);
        let valid = self.buffer.valid();
        let reader = self.lexer.reader_mut();
        // SAFETY: these bytes stay as they are until the next call, which first takes them
        // from the lexer. For text they are UTF-8, which is what `Buffer::valid` promises.
        let source = unsafe {
            T::Source::from_valid(core::slice::from_raw_parts(valid.as_ptr(), valid.len()))
        };
        let (start, end) =
            (reader.place.start().saturating_sub(discard), reader.place.end() - discard);
        reader.place.replace_source(source);
        reader.place.move_to(start..end);
        reader.base = base + discard;
        self.form.chunk.ending = self.buffer.ending();
    }

    /// Gives up on what has not been lexed, so that `next` starves from now on.
    pub fn halt(&mut self) {
        self.lexer.restart(self.buffer.valid().len());
        self.lexer.reader_mut().dependencies.take(Dependency::Remainder);
        self.lexer.reader_mut().place.clear(Pending::Search);
        self.form.chunk = Chunk::default();
    }

    pub fn buffer(&self) -> &Bytes {
        &self.buffer
    }

    pub fn measuring(&mut self) -> Measuring<'_> {
        Measuring { last_start: self.last().start, buffer: &mut self.buffer }
    }

    /// The span of the input that has arrived since the last match, or that waits to be joined to the next.
    pub fn pending(&self) -> Range<usize> {
        self.lexer.reader().next_start()..self.buffer.base() + self.buffer.arrived().len()
    }

    /// The span of the last match.
    pub fn last(&self) -> Range<usize> {
        self.lexer.reader().span()
    }

    pub fn mode(&self) -> T::Mode {
        self.lexer.reader().mode()
    }

    pub fn modes(&self) -> Modes<T::Mode> {
        Modes::of(self.lexer.reader())
    }

    pub fn depth(&self) -> usize {
        self.lexer.reader().depth()
    }

    /// The bytes that a count has claimed, if the lexer waits for them.
    pub fn claim(&self) -> Option<Range<usize>> {
        self.form.chunk.search.claim()
    }

    /// The pushed modes, and the means to find where their openers are.
    pub fn frames(&mut self) -> (&[Frame<T::Mode>], Measuring<'_>) {
        let measuring = Measuring { last_start: self.last().start, buffer: &mut self.buffer };
        (self.lexer.reader().modes().frames(), measuring)
    }

    pub fn step(&mut self, step: Step<T::Mode>) -> Result<(), StepError> {
        self.lexer.reader_mut().step(step)
    }

    pub fn state(&self) -> &S {
        &self.lexer.lexeme.state
    }

    pub fn state_mut(&mut self) -> &mut S {
        &mut self.lexer.lexeme.state
    }

    pub fn into_state(self) -> S {
        self.lexer.lexeme.state
    }
}

impl<T: Lend<S, Error: Clone>, S: Clone> Clone for Tied<T, S>
where
    for<'a> T::Token<'a>: Clone,
{
    fn clone(&self) -> Self {
        Tied { lexer: self.lexer.clone(), form: self.form.clone(), buffer: self.buffer.clone() }
    }
}

/// The buffer's lines, without the means to change its bytes.
pub(super) struct Measuring<'a> {
    buffer: &'a mut Bytes,
    /// The start of the last match.
    pub last_start: usize,
}

impl Measuring<'_> {
    pub fn tally(&mut self, offset: usize) -> Option<Tally> {
        self.buffer.tally(offset)
    }
}
