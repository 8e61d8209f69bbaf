//! The third stage: the lexer goes through a block, and does what is left.

use super::{Block, BlockOf, Offset};
use crate::lexer::Whole;
use crate::search::{Outcome, Scanner, Slot};
use crate::vector::{self, Inside};
use crate::{Actions, Grammar, Item, Kind, Mode};
use automata_engine::pretokenizer::Entry;
use core::ops::Range;

/// A shorter input is lexed before a block would be set up.
const MIN_INPUT: usize = 160;

/// What it costs to break a run, in the tokens that it takes to make up for it.
const BREAK_COST: isize = 5;

/// The most bytes that go without a block after some have not paid.
const MAX_REST: usize = 1 << 17;

/// Where the items go.
pub(crate) trait Output<T: Grammar, E> {
    /// Takes an item, unless it can take no more.
    fn push(&mut self, item: Item<T, E>) -> Option<()>;

    /// Takes the first `count` of some tokens that are just their kinds. Their offsets count from `origin`.
    fn extend(&mut self, count: usize, kinds: &[T::Kind], origin: usize, spans: &[[Offset; 2]]);

    /// Takes the value of the token that will come after `ahead` others of the next `extend`.
    fn keep(&mut self, ahead: usize, token: T, span: Range<usize>);
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Lexes all that is left, by blocks as far as they pay. No block reaches past `bytes`.
    pub fn drain(&mut self, bytes: &[u8], output: &mut impl Output<T, E>) -> Option<()> {
        if bytes.len() >= self.reader().place.end() + MIN_INPUT {
            self.drain_blocks(bytes, output)?;
        }
        self.take_items(usize::MAX, output)
    }

    #[inline(never)]
    fn drain_blocks(&mut self, bytes: &[u8], output: &mut impl Output<T, E>) -> Option<()> {
        let (Some(block), mut rest) = (&mut Block::new(), 0) else { return Some(()) };
        while let position = self.reader().place.end()
            && position + MIN_INPUT / 2 <= bytes.len()
        {
            let mode = self.reader().mode();
            if !self.is_idle_in(mode) {
                self.take_items(position + 1, output)?;
                continue;
            }
            block.fill::<T, S, E>(bytes, position, mode);
            let has_paid = self.settle(block, output)? >= 0;
            rest =
                if has_paid { rest / 2 } else { MAX_REST.min(2 * rest + block.reach - position) };
            // Blanks at the end of a block are left to the next.
            let resume = if has_paid {
                block.reach.saturating_sub(super::WINDOW)
            } else {
                block.reach + rest
            };
            self.take_items(resume.max(position + 1), output)?;
        }
        Some(())
    }

    /// Takes items one by one, until the lexer has come to `position`. `None` if there are no more.
    #[inline(never)]
    pub fn take_items(&mut self, position: usize, output: &mut impl Output<T, E>) -> Option<()> {
        while self.reader().place.end() < position {
            output.push(self.next_item(&mut Whole)?)?;
        }
        Some(())
    }

    /// Whether the next token depends on nothing but the text from here on, and `mode`.
    #[inline(always)]
    fn is_idle_in(&self, mode: T::Mode) -> bool {
        let reader = self.reader();
        reader.place.pending().is_empty()
            && reader.mode() == mode
            && !reader.joined.get().prefix.waits_at(reader.place.end())
    }

    /// Lexes through `block`, and gives what that has saved. `None` if there are no more items.
    pub fn settle(
        &mut self,
        block: &mut BlockOf<T>,
        output: &mut impl Output<T, E>,
    ) -> Option<isize> {
        let (mut index, mut gain) = (0, 0);
        loop {
            let position = self.reader().place.end();
            while index < block.len && block.span(index).start < position {
                index += 1;
            }
            if index >= block.len {
                return Some(gain - block.len as isize);
            }
            let after = index.checked_sub(1).map_or(block.origin, |last| block.span(last).end);
            if (position == after || position == block.span(index).start)
                && self.is_idle_in(block.mode)
            {
                let taken = self.take_run(block, index, output)? - index;
                (index, gain) = (index + taken, gain + 2 * taken as isize - BREAK_COST);
                index += usize::from(index < block.len);
            } else {
                self.take_items(position + 1, output)?;
            }
        }
    }

    /// Takes the candidates from `first` on for as long as each is one token. It
    /// gives the index of the one that is not, which it has lexed too.
    #[inline(always)]
    fn take_run(
        &mut self,
        block: &mut BlockOf<T>,
        first: usize,
        output: &mut impl Output<T, E>,
    ) -> Option<usize> {
        let (form, mut index) = (&mut Whole, first);
        block.flags[block.len] = Entry::ANY_BYTE;
        loop {
            index = vector::run_end(&block.flags, index, &Inside([0..=0]));
            if index.min(block.len) > first {
                self.reader_mut().note_token(|| block.kinds[index.min(block.len) - 1]);
            }
            if index >= block.len {
                block.hand_over(first..block.len, output);
                self.reader_mut().place.move_to(block.span(block.len - 1));
                return Some(block.len);
            }
            let (span, mut slot) = (block.span(index), Slot::empty());
            let outcome = if block.flags[index] == Entry::CODE {
                self.reader_mut().place.move_to(span.clone());
                self.reader_mut().open_match();
                self.run_inline(block.entries[index].rule(), form, &mut slot)
            } else {
                self.reader_mut().place.move_to(span.start..span.start);
                self.switch_path(form, &mut slot)
            };
            if outcome == Outcome::Again {
                block.hand_over(first..index, output);
                return Some(index);
            }
            let own = self.finish(outcome, form, &mut slot);
            match slot.into_item() {
                Some(Ok(token)) if own == span && self.is_idle_in(block.mode) => {
                    block.kinds[index] = token.kind();
                    output.keep(index - first, token, span);
                    index += 1;
                }
                item => {
                    if let Some(Ok(token)) = &item {
                        self.reader_mut().note_token(|| token.kind());
                    }
                    block.hand_over(first..index, output);
                    return output.push(Self::item(item?, own)?).map(|()| index);
                }
            }
        }
    }
}

impl<K: Kind, M: Mode> Block<K, M> {
    #[inline(always)]
    fn span(&self, index: usize) -> Range<usize> {
        self.origin + usize::from(self.starts[index])..self.origin + usize::from(self.ends[index])
    }

    #[inline(always)]
    fn hand_over<T: Grammar<Kind = K>, E>(
        &self,
        run: Range<usize>,
        output: &mut impl Output<T, E>,
    ) {
        output.extend(run.len(), &self.kinds[run.start..], self.origin, &self.spans[run.start..]);
    }
}
