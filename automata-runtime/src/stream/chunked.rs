//! When to read, what to keep, and when to give up.

use super::buffer::{Advance, Buffer};
use super::lines::Lines;
use super::{StreamError, StreamErrorKind, StreamItem};
use crate::modes::Modes;
use crate::position::boundary_before;
use crate::source::Sealed;
use crate::walk::Ending;
use crate::{Lend, Position, StepError, Unit};
use core::ops::Range;
use std::io;

/// The default limit on one token of a stream: 64 MiB.
pub const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

/// How much to ask of a reader at once. The first requests are smaller, for short inputs.
const READ_SIZES: Range<usize> = 4 << 10..64 << 10;

/// How much to keep before a token: a character, for its anchors, and more than a byte-order mark.
const HISTORY: usize = 4;

/// The answer to a request for input.
pub(super) enum Supply {
    Bytes(usize),
    Later,
    End,
    Failure(io::Error),
}

#[derive(PartialEq)]
enum Status {
    BetweenItems,
    /// A search for the next item has started, and waits for input.
    Waiting,
    Done,
}

pub(super) struct Chunked<T: Lend<S>, S> {
    pub buffer: Buffer<T, S>,
    pub limit: usize,
    lines: Lines,
    status: Status,
    /// Bytes that are not UTF-8, to report after the tokens before them.
    bad_bytes: Option<Range<usize>>,
}

/// The span of a token that is in the buffer, or an error.
type Found<E> = Option<Result<Range<usize>, StreamError<E>>>;

impl<T: Lend<S>, S> Chunked<T, S> {
    pub fn new(state: S) -> Self {
        let (buffer, lines) = (Buffer::new(state), Lines::default());
        Chunked {
            buffer,
            limit: DEFAULT_TOKEN_LIMIT,
            lines,
            status: Status::BetweenItems,
            bad_bytes: None,
        }
    }

    pub fn is_done(&self) -> bool {
        self.status == Status::Done
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(
        &mut self,
        supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<StreamItem<'_, T, S>> {
        match self.find(supply)? {
            Ok(_) => self.buffer.take_token().map(Ok),
            Err(error) => Some(Err(error)),
        }
    }

    pub fn next_located(
        &mut self,
        unit: Unit,
        supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<(Position, StreamItem<'_, T, S>)> {
        let found = self.find(supply)?;
        let start = found.as_ref().map_or_else(|error| error.span.start, |span| span.start);
        // An action may give a token a span that is long gone. Its match is the next best place.
        let position =
            self.position(start, unit).or_else(|| self.position(self.buffer.last().start, unit))?;
        Some((position, found.map(|_| self.buffer.take_token()).transpose()?))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&mut self, mut supply: impl FnMut(&mut [u8]) -> Supply) -> Found<T::Error> {
        while !self.is_done() {
            self.status = Status::BetweenItems;
            match self.buffer.advance() {
                Advance::Token(span) if span.end - span.start > self.limit => {
                    return Some(Err(
                        self.give_up(StreamErrorKind::TokenTooLong { limit: self.limit }, span)
                    ));
                }
                Advance::Token(span) => return Some(Ok(span)),
                Advance::Error(error) => return Some(Err(error.into())),
                Advance::Refused(span) => {
                    return Some(Err(self.give_up(StreamErrorKind::NeedsRemainder, span)));
                }
                Advance::Starved => match self.refill(&mut supply) {
                    Ok(Some(())) => {}
                    Ok(None) => return None,
                    Err(error) => return Some(Err(error)),
                },
                Advance::End => self.status = Status::Done,
            }
        }
        None
    }

    /// Gets more input, or learns that there is none. `None` if it comes later.
    #[cold]
    #[inline(never)]
    fn refill(
        &mut self,
        supply: &mut dyn FnMut(&mut [u8]) -> Supply,
    ) -> Result<Option<()>, StreamError<T::Error>> {
        self.status = Status::Waiting;
        if let Some(span) = self.bad_bytes.take() {
            return Err(self.give_up(StreamErrorKind::InvalidUtf8, span));
        }
        let (pending, valid_end) =
            (self.buffer.pending(), self.buffer.base() + self.buffer.valid().len());
        if valid_end - pending.start > self.limit {
            return Err(self.give_up(
                StreamErrorKind::TokenTooLong { limit: self.limit },
                pending.start..valid_end,
            ));
        }

        // Reading no further than the limit makes it the same for all sizes of chunk.
        let room = self
            .limit
            .saturating_sub(pending.len())
            .clamp(1, pending.end.clamp(READ_SIZES.start, READ_SIZES.end));
        let (discard, mut answer) = (self.discard(), Supply::Later);
        self.bad_bytes = self.buffer.rewrite(discard, room, |space| {
            answer = supply(space);
            if let Supply::Bytes(length) = answer { length } else { 0 }
        });
        match answer {
            Supply::Bytes(_) => {}
            Supply::Later => return Ok(None),
            Supply::End if valid_end < pending.end => self.bad_bytes = Some(valid_end..pending.end),
            Supply::End => self.buffer.set_ending(Ending::Input),
            Supply::Failure(error)
                if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) =>
            {
                return Err(StreamError { kind: StreamErrorKind::Io(error), span: pending });
            }
            Supply::Failure(error) => return Err(self.give_up(StreamErrorKind::Io(error), pending)),
        }
        if self.bad_bytes.is_some() {
            self.buffer.set_ending(Ending::BadBytes);
        }
        Ok(Some(()))
    }

    /// How many bytes to drop: the used ones, once that is no more work than reading them was.
    fn discard(&mut self) -> usize {
        let (base, valid, pending) =
            (self.buffer.base(), self.buffer.valid(), self.buffer.pending());
        let used = boundary_before(
            valid,
            (pending.start - base).saturating_sub(HISTORY),
            T::Source::IS_TEXT,
        );
        if used < pending.len().max(HISTORY) {
            return 0;
        }
        self.lines.discard(valid, used, self.buffer.modes());
        used
    }

    fn give_up(
        &mut self,
        kind: StreamErrorKind<T::Error>,
        span: Range<usize>,
    ) -> StreamError<T::Error> {
        self.status = Status::Done;
        StreamError { kind, span }
    }

    pub fn position(&mut self, offset: usize, unit: Unit) -> Option<Position> {
        Some(self.lines.tally(self.buffer.valid(), offset)?.position(unit))
    }

    /// Takes a parser's step, which gets the span of the last match.
    pub fn step(
        &mut self,
        step: impl FnOnce(&mut Modes<T::Mode, T::Stack>, Range<usize>) -> Result<(), StepError>,
    ) -> Result<(), StepError> {
        if self.status == Status::Waiting {
            return Err(StepError::AfterPeek);
        }
        let last = self.buffer.last();
        step(self.buffer.modes_mut(), last)
    }
}
