//! Lexing a text that is not in one piece, through a copy of a part of it.
//!
//! Where the copy ends too soon, the last block is lexed again in one that is at least twice as
//! long as what was left. So time stays linear, and nothing borrows from one copy to the next.

use super::packer::{Job, Start};
use crate::{InvalidEdit, Lend, Source};
use automata_engine::buffer::Ending;

/// How much is copied past the edit at first, and how far that grows if the lexer goes on and on.
const MARGINS: core::ops::Range<usize> = 512..64 << 10;

pub(super) struct Window<Text: Source + ?Sized, R> {
    read: R,
    /// The offset of the copy in the text.
    base: usize,
    copy: Text::Owned,
    ending: Ending,
}

impl<Text: Source + ?Sized, R: FnMut(usize) -> C, C: AsRef<Text>> Window<Text, R> {
    pub fn new(read: R) -> Self {
        Window { read, base: 0, copy: Default::default(), ending: Ending::Chunk }
    }

    /// The offset after the copy.
    pub fn end(&self) -> usize {
        self.base + (*self.copy).as_ref().len()
    }

    /// Copies the text from `start`, a boundary, to `end` or a little further.
    fn cover(&mut self, start: usize, end: usize) {
        (self.base, self.copy, self.ending) = (start, Default::default(), Ending::Chunk);
        while self.end() < end {
            let offset = self.end();
            let chunk = (self.read)(offset);
            let (chunk, length) = (chunk.as_ref(), chunk.as_ref().as_ref().len());
            if length == 0 {
                return self.ending = Ending::Input;
            }
            let wanted = (end - offset..length).find(|&it| chunk.is_boundary(it)).unwrap_or(length);
            chunk[0..wanted].append_to(&mut self.copy);
        }
    }

    /// Does `job`, unless its edit proves not to fit the text, which should have `length` bytes.
    pub fn run<T, S>(
        &mut self,
        job: &mut Job<'_, T, S>,
        mut start: Start<T::Mode, S>,
        length: Option<usize>,
    ) -> Result<(), InvalidEdit>
    where
        T: Lend<S, Source = Text, Error: Clone>,
        S: Clone + PartialEq,
    {
        let (mut known, mut margin) = (job.edit.new_end, MARGINS.start);
        loop {
            self.cover(start.offset - start.snapshot.history, known.saturating_add(margin));
            let is_boundary = |offset: usize| {
                offset.checked_sub(self.base).is_none_or(|it| self.copy.is_boundary(it))
            };
            let fits = |length| {
                self.end() == length || (self.end() < length && self.ending == Ending::Chunk)
            };
            if !(length.is_none_or(fits)
                && [start.offset, job.edit.start, job.edit.new_end].into_iter().all(is_boundary))
            {
                return Err(InvalidEdit);
            }
            let Some(unfinished) = job.run_on_window(&self.copy, self.base, self.ending, start)
            else {
                return Ok(());
            };
            (start, known) = (unfinished, self.end());
            margin = (2 * margin).min(MARGINS.end).max(known - start.offset);
        }
    }
}
