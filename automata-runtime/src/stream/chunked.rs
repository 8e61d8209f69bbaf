//! When to read, what to keep, and when to give up.

use super::buffer::{Buffer, Pause};
use super::lines::Lines;
use super::{StreamError, StreamErrorKind, StreamItem};
use crate::modes::Modes;
use crate::position::boundary_before;
use crate::source::Sealed;
use crate::walk::Ending;
use crate::{Lend, Position, StepError, Unit};
use core::ops::{ControlFlow, Range};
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
    pub control: Control,
}

/// The part of a stream that no token borrows.
pub(super) struct Control {
    pub limit: usize,
    lines: Lines,
    status: Status,
    /// Bytes that are not UTF-8, to report after the tokens before them.
    bad_bytes: Option<Range<usize>>,
}

impl<T: Lend<S>, S> Chunked<T, S> {
    pub fn new(state: S) -> Self {
        let control = Control {
            limit: DEFAULT_TOKEN_LIMIT,
            lines: Lines::default(),
            status: Status::BetweenItems,
            bad_bytes: None,
        };
        Chunked { buffer: Buffer::new(state), control }
    }

    pub fn is_done(&self) -> bool {
        self.control.status == Status::Done
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(
        &mut self,
        mut supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<StreamItem<'_, T, S>> {
        match self
            .buffer
            .next(self.control.limit, |buffer, pause| {
                self.control.handle(buffer, pause, &mut supply)
            })
            .1
        {
            Ok(token) => Some(Ok(token)),
            Err(error) => error.map(Err),
        }
    }

    pub fn next_located(
        &mut self,
        unit: Unit,
        mut supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<(Position, StreamItem<'_, T, S>)> {
        let (buffer, found) = self.buffer.next(self.control.limit, |buffer, pause| {
            self.control.handle(buffer, pause, &mut supply)
        });
        let item = found.map_or_else(|error| error.map(Err), |token| Some(Ok(token)))?;
        let start = item.as_ref().map_or_else(|error| error.span.start, |(_, span)| span.start);
        // An action may give a token a span that is long gone. Its match is the next best place.
        let tally = [start, buffer.last().start]
            .into_iter()
            .find_map(|offset| self.control.lines.tally(buffer.valid(), offset))?;
        Some((tally.position(unit), item))
    }

    pub fn position(&mut self, offset: usize, unit: Unit) -> Option<Position> {
        Some(self.control.lines.tally(self.buffer.valid(), offset)?.position(unit))
    }

    /// Takes a parser's step, which gets the span of the last match.
    pub fn step(
        &mut self,
        step: impl FnOnce(&mut Modes<T::Mode, T::Stack>, Range<usize>) -> Result<(), StepError>,
    ) -> Result<(), StepError> {
        if self.control.status == Status::Waiting {
            return Err(StepError::AfterPeek);
        }
        let last = self.buffer.last();
        step(self.buffer.modes_mut(), last)
    }
}

impl Control {
    /// Goes on after a pause, or breaks off with an error or with nothing.
    #[cold]
    #[inline(never)]
    fn handle<T: Lend<S>, S>(
        &mut self,
        buffer: &mut Buffer<T, S>,
        pause: Pause<T::Error>,
        supply: &mut dyn FnMut(&mut [u8]) -> Supply,
    ) -> ControlFlow<Option<StreamError<T::Error>>> {
        ControlFlow::Break(match pause {
            Pause::TooLong(span) => Some(self.give_up(
                buffer,
                StreamErrorKind::TokenTooLong { limit: self.limit },
                span,
            )),
            Pause::Error(error) => Some(error.into()),
            Pause::Refused(span) => {
                Some(self.give_up(buffer, StreamErrorKind::NeedsRemainder, span))
            }
            Pause::Starved => match self.refill(buffer, supply) {
                Ok(Some(())) => return ControlFlow::Continue(()),
                other => other.err(),
            },
            Pause::End => {
                self.status = Status::Done;
                None
            }
        })
    }

    /// Gets more input, or learns that there is none. `None` if it comes later.
    fn refill<T: Lend<S>, S>(
        &mut self,
        buffer: &mut Buffer<T, S>,
        supply: &mut dyn FnMut(&mut [u8]) -> Supply,
    ) -> Result<Option<()>, StreamError<T::Error>> {
        if self.status == Status::Done {
            return Ok(None);
        }
        self.status = Status::Waiting;
        if let Some(span) = self.bad_bytes.take() {
            return Err(self.give_up(buffer, StreamErrorKind::InvalidUtf8, span));
        }
        let (pending, valid_end) = (buffer.pending(), buffer.base() + buffer.valid().len());
        if valid_end - pending.start > self.limit {
            return Err(self.give_up(
                buffer,
                StreamErrorKind::TokenTooLong { limit: self.limit },
                pending.start..valid_end,
            ));
        }

        // Reading no further than the limit makes it the same for all sizes of chunk.
        let room = self
            .limit
            .saturating_sub(pending.len())
            .clamp(1, pending.end.clamp(READ_SIZES.start, READ_SIZES.end));
        let (discard, mut answer) = (self.discard(buffer), Supply::Later);
        self.bad_bytes = buffer.rewrite(discard, room, |space| {
            answer = supply(space);
            if let Supply::Bytes(length) = answer { length } else { 0 }
        });
        match answer {
            Supply::Bytes(_) => {}
            Supply::Later => return Ok(None),
            Supply::End if valid_end < pending.end => self.bad_bytes = Some(valid_end..pending.end),
            Supply::End => buffer.set_ending(Ending::Input),
            Supply::Failure(error)
                if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) =>
            {
                return Err(StreamError { kind: StreamErrorKind::Io(error), span: pending });
            }
            Supply::Failure(error) => {
                return Err(self.give_up(buffer, StreamErrorKind::Io(error), pending));
            }
        }
        if self.bad_bytes.is_some() {
            buffer.set_ending(Ending::BadBytes);
        }
        self.status = Status::BetweenItems;
        Ok(Some(()))
    }

    /// How many bytes to drop: the used ones, once that is no more work than reading them was.
    fn discard<T: Lend<S>, S>(&mut self, buffer: &Buffer<T, S>) -> usize {
        let (base, valid, pending) = (buffer.base(), buffer.valid(), buffer.pending());
        let used = boundary_before(
            valid,
            (pending.start - base).saturating_sub(HISTORY),
            T::Source::IS_TEXT,
        );
        if used < pending.len().max(HISTORY) {
            return 0;
        }
        self.lines.discard(valid, used, buffer.modes());
        used
    }

    fn give_up<T: Lend<S>, S>(
        &mut self,
        buffer: &mut Buffer<T, S>,
        kind: StreamErrorKind<T::Error>,
        span: Range<usize>,
    ) -> StreamError<T::Error> {
        self.status = Status::Done;
        buffer.halt();
        StreamError { kind, span }
    }
}
