//! Lexing one input on many threads.
//!
//! Each thread guesses that a token starts at its chunk's first line, in mode
//! `main`, and lexes on. One lexer then goes through the chunks in order. Once it
//! stands where a guess stood, in the same mode, the rest of that guess is right,
//! and it jumps to the guess's end. A wrong guess usually recovers within a line.

use crate::lexer::Step;
use crate::modes::Frame;
use crate::scan::form::Chunk;
use crate::source::Sealed;
use crate::{Actions, Error, Grammar, Item, Lexer};
use alloc::{boxed::Box, collections::VecDeque, vec::IntoIter, vec::Vec};
use core::{fmt, iter::FusedIterator, ops::Range};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// Smaller chunks cost more to hand out than they save.
const MIN_CHUNK: usize = 32 << 10;

/// More chunks than threads even out their work.
const CHUNKS_PER_THREAD: usize = 8;

/// A guess notes where it stood after each of its first items, and then after one in this many.
const MEETING_STRIDE: usize = 64;

/// Errors are rare and large, and memory is what limits the threads.
type Entry<T> = Result<(T, Range<usize>), Box<Error<<T as Grammar>::Error>>>;

impl<'src, T> Lexer<'src, T>
where
    T: Actions<'src> + Send,
    T::Error: Send,
{
    /// Lexes the rest of the input on rayon's current thread pool, and gives the
    /// same items as the lexer would have.
    ///
    /// A lexer with user state does not have this method. Actions may run on wrong
    /// guesses, whose results are dropped, so they should have no side effects.
    /// Input that is inside a pushed mode is lexed by one thread.
    pub fn parallel(self) -> Parallel<T> {
        let share =
            self.source().as_ref().len() / (rayon::current_num_threads() * CHUNKS_PER_THREAD);
        self.parallel_in_chunks(share.max(MIN_CHUNK))
    }

    /// The same, in chunks of about `bytes` bytes.
    pub fn parallel_in_chunks(mut self, bytes: usize) -> Parallel<T> {
        let (source, bytes) = (self.source(), bytes.max(1));
        let length = source.as_ref().len();
        let cuts = (self.offset()..length)
            .step_by(bytes)
            .skip(1)
            .map(|cut| likely_start(source, cut, bytes));
        let cuts = Vec::from_iter([self.offset()].into_iter().chain(cuts).chain([length]));
        let guesses: Vec<Option<Guess<T>>> =
            cuts.par_windows(2).map(|cut| Guess::new(source, cut[0]..cut[1])).collect();

        let mut runs = VecDeque::new();
        for guess in guesses.into_iter().flatten() {
            self.follow(guess, &mut runs);
        }
        runs.push_back(Vec::from_iter(self.map(|item| item.map_err(Box::new))).into_iter());
        Parallel { runs }
    }

    /// Lexes until it meets `guess`, and takes over the rest, or until it has passed it.
    fn follow(&mut self, guess: Guess<T>, runs: &mut VecDeque<IntoIter<Entry<T>>>) {
        let mut own = Vec::new();
        let meeting = guess.meetings.iter().find(|meeting| {
            while (self.offset() < meeting.offset || self.has_pending_items())
                && let Some(item) = self.next()
            {
                own.push(item.map_err(Box::new));
            }
            self.is_between_matches()
                && (self.offset(), self.mode(), self.depth()) == (meeting.offset, meeting.mode, 0)
        });
        runs.push_back(own.into_iter());
        if let Some(meeting) = meeting {
            let mut items = guess.items.into_iter();
            items.by_ref().take(meeting.index).for_each(drop);
            runs.push_back(items);
            self.lexeme.modes.restore(guess.frames, guess.mode);
            (self.lexeme.start, self.lexeme.end) = (guess.end, guess.end);
        }
    }
}

/// The start of the next line if that is within `range` bytes, else the next boundary.
fn likely_start<S: Sealed + AsRef<[u8]> + ?Sized>(
    source: &S,
    offset: usize,
    range: usize,
) -> usize {
    let line_end = source.as_ref()[offset..].iter().take(range).position(|&byte| byte == b'\n');
    line_end.map_or_else(
        || (offset..).find(|&offset| source.is_boundary(offset)).unwrap_or(offset),
        |end| offset + end + 1,
    )
}

/// The items of a chunk, if its start was guessed right.
struct Guess<T: Grammar> {
    items: Vec<Entry<T>>,
    meetings: Vec<Meeting<T::Mode>>,
    /// The start of the first match that the chunk does not settle, and the modes there.
    end: usize,
    frames: Vec<Frame<T::Mode>>,
    mode: T::Mode,
}

/// A place between two matches where no mode was pushed.
struct Meeting<M> {
    offset: usize,
    mode: M,
    /// The index of the next item.
    index: usize,
}

impl<'src, T: Actions<'src>> Guess<T> {
    /// `None` if an action panics, as it may on text that it would never really see.
    fn new(source: &'src T::Source, chunk: Range<usize>) -> Option<Self> {
        catch_unwind(AssertUnwindSafe(|| Guess::lex(source, chunk))).ok()
    }

    fn lex(source: &'src T::Source, chunk: Range<usize>) -> Self {
        let (mut lexer, mut form) = (Lexer::<T>::new(source, ()), Chunk::new(chunk.end));
        lexer.restart(chunk.start);
        let (mut items, mut meetings) = (Vec::new(), Vec::new());
        loop {
            let is_due = items.len() < MEETING_STRIDE || items.len().is_multiple_of(MEETING_STRIDE);
            if is_due && lexer.is_between_matches() && lexer.depth() == 0 {
                meetings.push(Meeting {
                    offset: lexer.offset(),
                    mode: lexer.mode(),
                    index: items.len(),
                });
            }
            match lexer.step(&mut form) {
                Step::Item(item) => items.push(item.map_err(Box::new)),
                _ => break,
            }
        }
        let frames = lexer.lexeme.modes.frames().cloned().collect();
        Guess { items, meetings, end: lexer.offset(), frames, mode: lexer.mode() }
    }
}

/// The items that [`Lexer::parallel`] has lexed, in order.
pub struct Parallel<T: Grammar> {
    runs: VecDeque<IntoIter<Entry<T>>>,
}

impl<T: Grammar> Iterator for Parallel<T> {
    type Item = Item<T>;

    #[inline]
    fn next(&mut self) -> Option<Item<T>> {
        loop {
            match self.runs.front_mut()?.next() {
                Some(entry) => return Some(entry.map_err(|error| *error)),
                None => drop(self.runs.pop_front()),
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.runs.iter().map(ExactSizeIterator::len).sum();
        (length, Some(length))
    }
}

impl<T: Grammar> ExactSizeIterator for Parallel<T> {}

impl<T: Grammar> FusedIterator for Parallel<T> {}

impl<T: Grammar> fmt::Debug for Parallel<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parallel").field("len", &self.len()).finish_non_exhaustive()
    }
}
