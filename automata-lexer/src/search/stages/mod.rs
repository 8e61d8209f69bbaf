//! Lexing many tokens at once, for a form that takes them all.
//!
//! 1. [`boundaries`] cuts a [`Block`] of candidates, and runs the switch where a string or a comment starts.
//! 2. [`names`] looks all the others up, in one loop without a branch.
//! 3. [`settle`] runs the rules that have code, and hands the tokens over in runs.
//!
//! The first two run no code of a user's and change no lexer, so any thread may do them, on a guess.
//! A block holds for a lexer that comes to stand at one of its candidates, in its mode. Until it does,
//! the lexer searches for one item at a time.

mod boundaries;
mod names;
mod settle;
mod speculation;

pub(crate) use settle::Output;

use crate::vector::Processor;
use crate::{Actions, Grammar, Kind, Mode};
use automata_engine::pretokenizer::{Entry, WINDOW};
use core::ops::Range;

/// A block is full with so many candidates. It then fits the first cache beside its text.
const FULL: usize = 512;

/// The last window may add its own, and each stage may touch a few more than there are.
const SLOTS: usize = FULL + 2 * WINDOW;

/// An offset from the origin of a block.
type Offset = u16;

/// The likely tokens of a stretch of input. The text between two of them is skipped.
pub(crate) struct Block<K, M> {
    mode: M,
    origin: usize,
    /// Where the next block may start: no byte before that is scanned on a guess again.
    pub reach: usize,
    /// How many more times it is filled by the switch alone.
    rest: u8,
    len: usize,
    starts: [Offset; SLOTS],
    ends: [Offset; SLOTS],
    entries: [Entry; SLOTS],
    /// The same, as the third stage takes them.
    spans: [[Offset; 2]; SLOTS],
    kinds: [K; SLOTS],
    /// 0 for a token that is just its kind, [`Entry::CODE`] for a match whose rule has code, and else unresolved.
    flags: [u8; SLOTS],
}

pub(crate) type BlockOf<T> = Block<<T as Grammar>::Kind, <T as Grammar>::Mode>;

impl<K: Kind, M: Mode> Block<K, M> {
    /// `None` for a grammar without tokens.
    #[inline(always)]
    pub fn new() -> Option<Self> {
        Some(Block {
            mode: M::MAIN,
            origin: 0,
            reach: 0,
            rest: 0,
            len: 0,
            starts: [0; SLOTS],
            ends: [0; SLOTS],
            entries: [Entry(0); SLOTS],
            spans: [[0; 2]; SLOTS],
            kinds: [*K::ALL.first()?; SLOTS],
            flags: [0; SLOTS],
        })
    }

    /// Does the first two stages from `origin`, a boundary before the end of `bytes`. The input may go on after those.
    #[inline(never)]
    pub fn fill<'src, T, S, E>(&mut self, bytes: &[u8], origin: usize, mode: M)
    where
        T: Actions<'src, S, E, Kind = K, Mode = M>,
    {
        (self.mode, self.origin, self.reach, self.len) = (mode, origin, origin, 0);
        match self.rest.checked_sub(1) {
            Some(rest) => self.rest = rest,
            None => self.cut_and_name::<T, S, E>(bytes),
        }
        // The end of input, and text in which a lookup would settle little.
        let (mut len, mut reach, limit) = (self.len, self.reach, self.limit(bytes.len()));
        while len < FULL && reach < limit {
            let (span, entry) = speculation::scan::<T, S, E>(bytes, reach, mode);
            self.put(len, span.start - origin..span.end - origin, entry);
            (len, reach) = (len + 1, span.end);
        }
        // Only the last token can be too long for an offset. The lexer finds it again.
        (self.len, self.reach) = (len - usize::from(reach - origin > Offset::MAX.into()), reach);
        Processor::run(
            #[inline(always)]
            |_| self.split_entries(),
        );
    }

    /// No window and no scan starts from here on, if the input has `length` bytes.
    #[inline(always)]
    fn limit(&self, length: usize) -> usize {
        length.min(self.origin + usize::from(Offset::MAX) - 2 * WINDOW)
    }

    #[inline(always)]
    fn put(&mut self, index: usize, span: Range<usize>, entry: Entry) {
        (self.starts[index], self.ends[index]) = (span.start as Offset, span.end as Offset);
        self.entries[index] = entry;
    }
}
