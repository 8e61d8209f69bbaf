//! Lexing one input on many threads.
//!
//! Each thread guesses that a token starts at its chunk's first line, and fills blocks from there.
//! The one lexer goes through them in order, as it would through its own. A wrong guess usually
//! recovers within a line. No guess runs code that a user wrote.

use super::columns::{Columns, Width, Writer};
use super::{Texts, TokenBuffer};
use crate::search::stages::{Block, BlockOf};
use crate::types::source::Sealed;
use crate::{Actions, Error, Grammar, Item, Lexer};
use alloc::{boxed::Box, vec::IntoIter, vec::Vec};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::{fmt, iter::FusedIterator, iter::Peekable, iter::Zip};
use std::sync::{Mutex, OnceLock};

/// Smaller chunks cost more to hand out than they save, and the blocks of larger ones leave the cache.
const CHUNK: usize = 64 << 10;

/// How many chunks each thread may do before the lexer has come to them.
const BATCH: usize = 64;

/// How far to look for the start of a line.
const LINE: usize = 1 << 10;

impl<'src, T> Lexer<'src, T>
where
    T: Actions<'src> + Send,
    T::Error: Send,
{
    /// The same as [`buffer`](Self::buffer), with the help of rayon's current thread pool.
    ///
    /// A lexer with user state does not have this method. Actions, steps and `FromStr` run on the
    /// calling thread, once each and in order. So does input in other modes than the current one.
    pub fn par_buffer(&mut self) -> TokenBuffer<'src, T> {
        TokenBuffer { columns: self.in_chunks(CHUNK), texts: Texts::new::<(), _>(self.source()) }
    }

    /// Lexes as [`par_buffer`](Self::par_buffer) does, and gives the items of the iterator.
    pub fn parallel(self) -> Parallel<T> {
        self.parallel_in_chunks(CHUNK)
    }

    /// The same, in chunks of about `bytes` bytes.
    pub fn parallel_in_chunks(mut self, bytes: usize) -> Parallel<T> {
        let Columns { kinds, offsets, mut values, errors, error_places } =
            self.in_chunks(bytes.max(1));
        if T::BORROWS {
            // It outlives the lexer's hold on the input, so it needs every token that borrows.
            let mut stored = values.into_iter().peekable();
            values = Vec::from_iter(kinds.iter().enumerate().filter_map(|(index, &kind)| {
                stored.next_if(|(at, _)| *at == index).or_else(|| {
                    let (number, text): (u16, _) =
                        (kind.into(), self.text(offsets[2 * index]..offsets[2 * index + 1]));
                    Some((
                        index,
                        T::simple(number.into(), text).filter(|it| it.borrowed().is_some())?,
                    ))
                })
            }));
        }
        Parallel {
            index: 0,
            kinds: kinds.into_iter(),
            offsets,
            values: values.into_iter().peekable(),
            errors: error_places.into_iter().zip(errors).peekable(),
        }
    }

    fn in_chunks<W: Width>(&mut self, size: usize) -> Columns<T::Kind, T, T::Error, W> {
        self.columns(|lexer, bytes, writer| {
            let (first, mode) = (lexer.scanner.reader().place.end().min(bytes.len()), lexer.mode());
            let cuts = (first..bytes.len()).step_by(size).skip(1);
            let cuts = cuts.map(|cut| likely_start::<T>(bytes, cut, size.min(LINE)));
            let cuts = Vec::from_iter([first].into_iter().chain(cuts).chain([bytes.len()]));
            // Blocks wait in memory, so the threads get only so far ahead.
            let batch = BATCH * rayon::current_num_threads();
            for first in (1..cuts.len()).step_by(batch).filter(|_| cuts.len() > 2) {
                let cuts = &cuts[first - 1..cuts.len().min(first + batch)];
                let guess = |index: usize| guess::<T>(&bytes[..cuts[index + 1]], cuts[index], mode);
                lexer.follow(&cuts[1..], guess, writer)?;
            }
            lexer.scanner.drain(bytes, writer)
        })
    }

    /// Goes through the chunks with these `ends` in order. While it waits for one, it makes a `guess` at another.
    fn follow<W: Width>(
        &mut self,
        ends: &[usize],
        guess: impl Fn(usize) -> Blocks<T> + Sync,
        writer: &mut Writer<'src, T, (), T::Error, W>,
    ) -> Option<()> {
        let count = ends.len();
        let (chunks, claimed) =
            (Vec::from_iter((0..count).map(|_| OnceLock::new())), AtomicUsize::new(0));
        let chunk = |index: usize| chunks[index].get_or_init(|| Mutex::new(guess(index)));
        let help =
            || Some(claimed.fetch_add(1, Relaxed)).filter(|&it| it < count).map(chunk).is_some();
        rayon::in_place_scope(|scope| {
            for _ in 1..rayon::current_num_threads().min(count) {
                scope.spawn(|_| while help() {});
            }
            for (index, &end) in ends.iter().enumerate() {
                // A long token may have covered it.
                if self.scanner.reader().place.end() >= end {
                    claimed.fetch_max(index + 1, Relaxed);
                    continue;
                }
                while chunks[index].get().is_none() && help() {}
                for mut block in core::mem::take(&mut *chunk(index).lock().ok()?) {
                    self.scanner.settle(&mut block, writer)?;
                }
            }
            Some(())
        })
    }
}

type Blocks<T> = Vec<Box<BlockOf<T>>>;

/// The blocks from `position` to the end of `bytes`.
fn guess<'src, T: Actions<'src>>(bytes: &[u8], mut position: usize, mode: T::Mode) -> Blocks<T> {
    Vec::from_iter(core::iter::from_fn(|| {
        let mut block =
            Box::new(Some(position).filter(|&it| it < bytes.len()).and_then(|_| Block::new())?);
        block.fill::<T, (), _>(bytes, position, mode);
        position = block.reach;
        Some(block)
    }))
}

/// The start of the next line if that is within `range` bytes, else the nearest boundary.
fn likely_start<T: Grammar>(bytes: &[u8], offset: usize, range: usize) -> usize {
    let line_end = bytes[offset..].iter().take(range).position(|&byte| byte == b'\n');
    line_end.map_or(T::Source::ENCODING.boundary_before(bytes, offset), |end| offset + end + 1)
}

/// The items that [`Lexer::parallel`] has lexed, in order.
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// let text = "one two ".repeat(10_000);
/// assert!(Token::lexer(&text).parallel().eq(Token::lexer(&text)));
/// ```
#[expect(clippy::type_complexity)]
pub struct Parallel<T: Grammar> {
    /// Of the next token.
    index: usize,
    kinds: IntoIter<T::Kind>,
    offsets: Vec<usize>,
    values: Peekable<IntoIter<(usize, T)>>,
    errors: Peekable<Zip<IntoIter<usize>, IntoIter<Error<T::Error>>>>,
}

impl<T: Grammar> Iterator for Parallel<T> {
    type Item = Item<T>;

    #[inline]
    fn next(&mut self) -> Option<Item<T>> {
        if let Some((_, error)) = self.errors.next_if(|(place, _)| *place == self.index) {
            return Some(Err(error));
        }
        let (kind, [start, end]) = (self.kinds.next()?, self.offsets.as_chunks().0[self.index]);
        let (number, stored): (u16, _) =
            (kind.into(), self.values.next_if(|it| it.0 == self.index));
        self.index += 1;
        Some(Ok((stored.map(|it| it.1).or_else(|| T::fieldless(number.into()))?, start..end)))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length = self.kinds.len() + self.errors.len();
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
