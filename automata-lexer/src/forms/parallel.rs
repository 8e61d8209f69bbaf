//! Lexing one input on many threads.
//!
//! Each thread guesses that a token starts at its chunk's first line, in mode
//! `main`, and lexes on. One lexer then goes through the chunks in order. Once it
//! stands where a guess stood, in the same mode, the rest of that guess is right,
//! and it jumps to the guess's end. A wrong guess usually recovers within a line.
//!
//! A guess may be wrong, so it runs no code that a user wrote. Where a rule has such code,
//! the guess *breaks off*: the one lexer runs that rule, and then meets the guess again.

use super::Packed;
use crate::generated::Form;
use crate::lexer::Whole;
use crate::search::{Chunk, Driver, Scanner};
use crate::types::source::Sealed;
use crate::{Actions, Grammar, Item, Lexer};
use alloc::{boxed::Box, collections::VecDeque, vec::IntoIter, vec::Vec};
use automata_engine::interpret::Prefix;
use automata_engine::modes::{Frame, Step};
use automata_engine::tables::RuleNumber;
use core::{fmt, iter::FusedIterator, ops::Range};
use rayon::prelude::*;

/// Smaller chunks cost more to hand out than they save.
const MIN_CHUNK: usize = 32 << 10;

/// More chunks than threads even out their work.
const CHUNKS_PER_THREAD: usize = 8;

/// A guess notes where it stood after each of its first items, and then after one in this many.
const MEETING_STRIDE: usize = 64;

type Entries<T> = Vec<Packed<T, <T as Grammar>::Error>>;

impl<'src, T> Lexer<'src, T>
where
    T: Actions<'src> + Send,
    T::Error: Send,
{
    /// Lexes the rest of the input on rayon's current thread pool, and gives the
    /// same items as the lexer would have.
    ///
    /// A lexer with user state does not have this method. Actions, and `FromStr` of your own
    /// types, run on the calling thread, once each and in order. So does input that is
    /// inside a pushed mode.
    pub fn parallel(self) -> Parallel<T> {
        let share =
            self.source().as_ref().len() / (rayon::current_num_threads() * CHUNKS_PER_THREAD);
        self.parallel_in_chunks(share.max(MIN_CHUNK))
    }

    /// The same, in chunks of about `bytes` bytes.
    pub fn parallel_in_chunks(self, bytes: usize) -> Parallel<T> {
        let (source, bytes) = (self.source(), bytes.max(1));
        let length = source.as_ref().len();
        let cuts = (self.offset()..length)
            .step_by(bytes)
            .skip(1)
            .map(|cut| likely_start(source, cut, bytes));
        let cuts = Vec::from_iter([self.offset()].into_iter().chain(cuts).chain([length]));
        let guesses: Vec<Guess<T>> =
            cuts.par_windows(2).map(|cut| Guess::new(source, cut[0]..cut[1])).collect();

        let (mut own, mut legs, mut guessed) = (Vec::new(), VecDeque::new(), VecDeque::new());
        let mut scanner = self.into_scanner();
        for guess in guesses {
            scanner.follow(&guess, &mut own, &mut legs);
            legs.push_back(Leg::NextGuess);
            guessed.push_back(guess.items.into_iter());
        }
        let before = own.len();
        own.extend(Lexer::new(scanner).map(|item| item.map_err(Box::new)));
        legs.push_back(Leg::Own(own.len() - before));
        let length = legs.iter().map(Leg::len).sum();
        Parallel { own: own.into_iter(), guessed, legs, length }
    }
}

impl<'src, T: Actions<'src>> Scanner<'src, T, (), T::Error> {
    /// Lexes through the chunk of `guess`, and jumps wherever it meets that.
    fn follow(&mut self, guess: &Guess<T>, own: &mut Entries<T>, legs: &mut VecDeque<Leg>) {
        let (mut counted, mut taken) = (own.len(), 0);
        for meeting in &guess.meetings {
            while (self.reader().span().end < meeting.offset || self.has_waiting_items())
                && let Some(item) = self.next_item(&mut Whole)
            {
                own.push(item.map_err(Box::new));
            }
            let (reader, end) = (self.reader(), &guess.breaks[meeting.next_break]);
            if self.is_between_matches()
                && (reader.span().end, reader.mode(), reader.depth())
                    == (meeting.offset, meeting.mode, 0)
                && taken <= meeting.index
                && meeting.index < end.index
            {
                legs.extend([
                    Leg::Own(own.len() - counted),
                    Leg::Wrong(meeting.index - taken),
                    Leg::Guessed(end.index - meeting.index),
                ]);
                (counted, taken) = (own.len(), end.index);
                self.restart(end.offset);
                self.reader_mut().modes_mut().restore(end.frames.iter().copied(), end.mode);
                self.reader_mut().set_prefix(end.prefix);
            }
        }
        legs.push_back(Leg::Own(own.len() - counted));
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

/// The items of a chunk, if its start was guessed right and its actions steer nothing.
struct Guess<T: Grammar> {
    items: Entries<T>,
    meetings: Vec<Meeting<T::Mode>>,
    breaks: Vec<Break<T::Mode>>,
}

/// A place between two matches where no mode was pushed.
struct Meeting<M> {
    offset: usize,
    mode: M,
    /// The index of the next item, and of the next break.
    index: usize,
    next_break: usize,
}

/// The last place between two matches before a rule with code, or before the chunk's end.
struct Break<M> {
    offset: usize,
    mode: M,
    frames: Vec<Frame<M>>,
    prefix: Prefix,
    /// The index of the next item.
    index: usize,
}

/// The form of a guess.
struct Guessing<T: Grammar> {
    chunk: Chunk<T::Memo>,
    /// The step of the rule that has just been left out.
    deferred: Option<Option<Step<T::Mode>>>,
}

impl<T: Grammar> Form for Guessing<T> {
    const IS_CHUNK: bool = true;
}

impl<T: Grammar> Driver<T> for Guessing<T> {
    #[inline]
    fn admits(&mut self, rule: RuleNumber) -> bool {
        self.deferred = T::step_before_code(rule.0);
        self.deferred.is_none()
    }

    fn chunk(&mut self) -> Option<&mut Chunk<T::Memo>> {
        Some(&mut self.chunk)
    }
}

impl<'src, T: Actions<'src>> Guess<T> {
    fn new(source: &'src T::Source, chunk: Range<usize>) -> Self {
        let mut lexer = Scanner::new(&source[0..chunk.end], chunk.start..chunk.start, ());
        let mut form = Guessing { chunk: Chunk::default(), deferred: None };
        let mut guess = Guess { items: Vec::new(), meetings: Vec::new(), breaks: Vec::new() };
        loop {
            guess.lex_to_break(&mut lexer, &mut form);
            let Some(step) = form.deferred.take() else { return guess };
            // A refused step leaves the modes as they are.
            let _ = step.map(|step| lexer.reader_mut().step(step));
        }
    }

    fn lex_to_break(&mut self, lexer: &mut Scanner<'src, T, (), T::Error>, form: &mut Guessing<T>) {
        let (first, next_break) = (self.items.len(), self.breaks.len());
        loop {
            let index = self.items.len();
            let is_due =
                index < MEETING_STRIDE || index == first || index.is_multiple_of(MEETING_STRIDE);
            if is_due && lexer.is_between_matches() && lexer.reader().depth() == 0 {
                let (offset, mode) = (lexer.reader().span().end, lexer.reader().mode());
                self.meetings.push(Meeting { offset, mode, index, next_break });
            }
            let Some(item) = lexer.next_item(form) else { break };
            self.items.push(item.map_err(Box::new));
        }
        // Without a meeting nobody jumps here, and copying a deep stack each time would be quadratic.
        if self.meetings.last().is_some_and(|meeting| meeting.next_break == next_break) {
            let reader = lexer.reader();
            let (offset, prefix) = match form.deferred {
                Some(_) => {
                    (reader.own_start(), Prefix::new(reader.place.start()..reader.own_start()))
                }
                None => (reader.place.end(), reader.joined.get().prefix),
            };
            let (mode, frames) = (reader.mode(), reader.modes().frames().to_vec());
            self.breaks.push(Break { offset, mode, frames, prefix, index: self.items.len() });
        }
    }
}

/// Where the next so many items are.
enum Leg {
    Own(usize),
    Guessed(usize),
    /// In the current guess, and to be dropped.
    Wrong(usize),
    NextGuess,
}

impl Leg {
    fn len(&self) -> usize {
        if let Leg::Own(length) | Leg::Guessed(length) = self { *length } else { 0 }
    }
}

/// The items that [`Lexer::parallel`] has lexed, in order.
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// let text = "one two ".repeat(10_000);
/// assert!(Token::lexer(&text).parallel().eq(Token::lexer(&text)));
/// ```
pub struct Parallel<T: Grammar> {
    own: IntoIter<Packed<T, T::Error>>,
    guessed: VecDeque<IntoIter<Packed<T, T::Error>>>,
    legs: VecDeque<Leg>,
    length: usize,
}

impl<T: Grammar> Iterator for Parallel<T> {
    type Item = Item<T>;

    #[inline]
    fn next(&mut self) -> Option<Item<T>> {
        loop {
            let (left, entries) = match self.legs.front_mut()? {
                Leg::Own(left @ 1..) => (left, &mut self.own),
                Leg::Guessed(left @ 1..) => (left, self.guessed.front_mut()?),
                _ => {
                    match self.legs.pop_front()? {
                        Leg::Wrong(count @ 1..) => drop(self.guessed[0].nth(count - 1)),
                        Leg::NextGuess => drop(self.guessed.pop_front()),
                        _ => {}
                    }
                    continue;
                }
            };
            (*left, self.length) = (*left - 1, self.length - 1);
            return Some(entries.next()?.map_err(|error| *error));
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.length, Some(self.length))
    }
}

impl<T: Grammar> ExactSizeIterator for Parallel<T> {}

impl<T: Grammar> FusedIterator for Parallel<T> {}

impl<T: Grammar> fmt::Debug for Parallel<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Parallel").field("len", &self.len()).finish_non_exhaustive()
    }
}
