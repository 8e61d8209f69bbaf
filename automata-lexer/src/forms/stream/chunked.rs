//! When to read, what to keep, and when to give up.

use super::openers::Openers;
use super::tied::{Holdup, Measuring, Tied};
use super::{StreamError, StreamErrorKind, StreamItem};
use crate::search::Pause;
use crate::{Lend, Position, StepError, Unit};
use automata_engine::{lines::Tally, message::Unreadable, modes::Step};
use core::ops::{ControlFlow, Range};
use std::io;

/// The default limit on one token of a stream: 64 MiB.
pub const DEFAULT_TOKEN_LIMIT: usize = 64 << 20;

/// The answer to a request for input.
pub(super) enum Supply {
    Bytes(usize),
    Later,
    End,
    Failure(io::Error),
}

#[derive(Clone, PartialEq)]
enum Progress {
    BetweenItems,
    /// A search for the next item has started, and waits for input.
    Waiting,
    Done,
}

pub(super) struct Chunked<T: Lend<S>, S> {
    pub tied: Tied<T, S>,
    pub control: Control,
}

/// The part of a stream that no token borrows.
#[derive(Clone)]
pub(super) struct Control {
    pub limit: usize,
    openers: Openers,
    progress: Progress,
}

impl<T: Lend<S>, S> Chunked<T, S> {
    pub fn new(state: S) -> Self {
        let control = Control {
            limit: DEFAULT_TOKEN_LIMIT,
            openers: Openers::default(),
            progress: Progress::BetweenItems,
        };
        Chunked { tied: Tied::new(state), control }
    }

    pub fn is_done(&self) -> bool {
        self.control.progress == Progress::Done
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(
        &mut self,
        mut supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<StreamItem<'_, T, S>> {
        let handle =
            |control: &mut Control, tied: &mut _, holdup| control.handle(tied, holdup, &mut supply);
        match self.tied.next(self.control.limit, &mut self.control, handle, |_, _, _| {}) {
            Ok(token) => Some(Ok(token)),
            Err(error) => error.map(Err),
        }
    }

    pub fn next_located(
        &mut self,
        unit: Unit,
        mut supply: impl FnMut(&mut [u8]) -> Supply,
    ) -> Option<(Position, StreamItem<'_, T, S>)> {
        let mut tally = None;
        let handle = |control: &mut Control, tied: &mut Tied<T, S>, holdup| {
            control.handle(tied, holdup, &mut supply).map_break(|error| {
                let error = error?;
                Some((control.locate(tied.measuring(), &error.span)?, error))
            })
        };
        let locate = |control: &mut Control, lines: Measuring<'_>, span: &_| {
            tally = control.locate(lines, span)
        };
        let (tally, item) =
            match self.tied.next(self.control.limit, &mut self.control, handle, locate) {
                Ok(token) => (tally?, Ok(token)),
                Err(located) => located.map(|(tally, error)| (tally, Err(error)))?,
            };
        Some((Position::new(tally, unit), item))
    }

    pub fn position(&mut self, offset: usize, unit: Unit) -> Option<Position> {
        Some(Position::new(self.control.openers.tally(&mut self.tied.measuring(), offset)?, unit))
    }

    /// Takes a parser's step.
    pub fn step(&mut self, step: Step<T::Mode>) -> Result<(), StepError> {
        if self.control.progress == Progress::Waiting {
            return Err(StepError::AfterPeek);
        }
        self.tied.step(step)
    }
}

impl Control {
    /// An action may give a token a span that is long gone. Its match is the next best place.
    fn locate(&self, mut lines: Measuring<'_>, span: &Range<usize>) -> Option<Tally> {
        self.openers.tally(&mut lines, span.start).or_else(|| lines.tally(lines.last_start))
    }

    /// Goes on after a holdup, or breaks off with an error or with nothing.
    #[cold]
    #[inline(never)]
    fn handle<T: Lend<S>, S>(
        &mut self,
        tied: &mut Tied<T, S>,
        holdup: Holdup<T::Error>,
        supply: &mut dyn FnMut(&mut [u8]) -> Supply,
    ) -> ControlFlow<Option<StreamError<T::Error>>> {
        ControlFlow::Break(match holdup {
            Holdup::TooLong(span) => {
                Some(self.give_up(tied, StreamErrorKind::TokenTooLong { limit: self.limit }, span))
            }
            Holdup::Error(error) => Some(error.into()),
            Holdup::Paused(Pause::NeedsRemainder) => {
                Some(self.give_up(tied, StreamErrorKind::NeedsRemainder, tied.last()))
            }
            Holdup::Paused(_) => match self.refill(tied, supply) {
                Ok(Some(())) => return ControlFlow::Continue(()),
                other => other.err(),
            },
            Holdup::End => {
                self.progress = Progress::Done;
                None
            }
        })
    }

    /// Gets more input, or learns that there is none. `None` if it comes later.
    fn refill<T: Lend<S>, S>(
        &mut self,
        tied: &mut Tied<T, S>,
        supply: &mut dyn FnMut(&mut [u8]) -> Supply,
    ) -> Result<Option<()>, StreamError<T::Error>> {
        if self.progress == Progress::Done {
            return Ok(None);
        }
        self.progress = Progress::Waiting;
        let (buffer, pending) = (tied.buffer(), tied.pending());
        let too_long = StreamErrorKind::TokenTooLong { limit: self.limit };
        if let Some(claim) = tied.claim().filter(|claim| claim.end - pending.start > self.limit) {
            return Err(self.give_up(tied, too_long, pending.start..claim.start));
        }
        if let Some((cause, span)) = buffer.obstacle() {
            let kind = match cause {
                Unreadable::InvalidUtf8(_) | Unreadable::Utf16 => StreamErrorKind::InvalidUtf8,
                Unreadable::TooLong => StreamErrorKind::InputTooLong,
            };
            return Err(self.give_up(tied, kind, span).because_of(cause));
        }
        let unsettled = pending.start..buffer.base() + buffer.valid().len();
        if unsettled.len() > self.limit {
            return Err(self.give_up(tied, too_long, unsettled));
        }

        let (spent, base) = (buffer.spent(pending.start), buffer.base());
        let (frames, lines) = tied.frames();
        self.openers.keep(frames, lines, base + spent);
        let mut answer = Supply::Later;
        tied.rewrite(spent, |buffer| {
            // Reading no further than the limit makes it the same for all sizes of chunk.
            buffer.fill(self.limit.saturating_sub(pending.len()), |space| {
                answer = supply(space);
                if let Supply::Bytes(length) = answer { length } else { 0 }
            });
            if let Supply::End = answer {
                buffer.finish();
            }
        });
        match answer {
            Supply::Bytes(_) | Supply::End => self.progress = Progress::BetweenItems,
            Supply::Later => return Ok(None),
            Supply::Failure(error)
                if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) =>
            {
                return Err(StreamError::new(StreamErrorKind::Io(error), pending));
            }
            Supply::Failure(error) => {
                return Err(self.give_up(tied, StreamErrorKind::Io(error), pending));
            }
        }
        Ok(Some(()))
    }

    fn give_up<T: Lend<S>, S>(
        &mut self,
        tied: &mut Tied<T, S>,
        kind: StreamErrorKind<T::Error>,
        span: Range<usize>,
    ) -> StreamError<T::Error> {
        self.progress = Progress::Done;
        tied.halt();
        StreamError::new(kind, span)
    }
}
