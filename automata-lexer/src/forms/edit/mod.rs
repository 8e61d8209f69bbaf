//! Keeping the tokens of a text up to date as it is edited.
//!
//! Tokens are stored in [`Block`]s of a few dozen. Each block knows the modes and
//! the state at its start, and how far the lexer looked to produce it. An edit
//! lexes again from the first block that looked at the edited place, until it
//! arrives at the start of an old block in the same modes and state. From there on
//! the old blocks hold, moved by the change in length.

mod block;
mod packer;
mod window;

use crate::types::source::Sealed;
use crate::{Error, Grammar, Lend, Lexer, Source};
use alloc::vec::Vec;
use block::{Block, Snapshot};
use core::{fmt, marker::PhantomData, ops::Range};
use packer::{Job, Start};
use window::Window;

/// The most bytes before a token that its anchors, or the history of a block, can depend on.
const CONTEXT: usize = 8;

/// An item of a [`TokenList`]: a token's kind and span, or an error.
pub type ListItem<T> = Result<(<T as Grammar>::Kind, Range<usize>), Error<<T as Grammar>::Error>>;

/// The tokens of a text that changes, for editors.
///
/// It does not hold the text, and so it holds kinds, not tokens that might borrow.
/// [`lexer_at`](Self::lexer_at) gives the tokens themselves.
///
/// The user's state is cloned and compared every few dozen tokens, so keep it small.
///
/// ```
/// use automata_runtime::{TokenList, lexer};
///
/// lexer! { enum Token { _ = " ", Word = r"[a-z]+", Number = r"[0-9]+" } }
///
/// let mut list = TokenList::<Token>::new("a b c");
/// let change = list.edit("a b12 c", 3..3)?;
/// assert_eq!((change.removed, change.inserted), (2..2, 2..3));
/// assert_eq!(list.get(2), Some(Ok((TokenKind::Number, 3..5))));
/// # Ok::<(), automata_runtime::InvalidEdit>(())
/// ```
///
/// Leave the last parameter to its default. It lets Rust see that a `&String` is meant as a `&str`.
pub struct TokenList<T: Lend<S>, S = (), Text: ?Sized = <T as Grammar>::Source> {
    /// Never empty. The last one has the end of the input.
    blocks: Vec<Block<T, S>>,
    text_length: usize,
    text: PhantomData<fn(&Text)>,
}

/// The items that an edit replaced. Those after them are the same, but have moved.
///
/// An item counts as the same if its kind and text are, or its error is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Their indices in the old list.
    pub removed: Range<usize>,
    /// The indices of their replacements in the new one.
    pub inserted: Range<usize>,
}

/// The error of an edit that does not fit the old text or the new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InvalidEdit;

impl fmt::Display for InvalidEdit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the edit's range does not fit the old text and the new one")
    }
}

impl core::error::Error for InvalidEdit {}

/// The old bytes `start..old_end` are now `start..new_end`.
#[derive(Clone, Copy, Default)]
struct Edit {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl Edit {
    /// Where an old offset after the edit is now.
    fn moved(self, offset: usize) -> usize {
        offset.wrapping_sub(self.old_end).wrapping_add(self.new_end)
    }
}

impl<T, S, Text> TokenList<T, S, Text>
where
    T: Lend<S, Source = Text, Error: Clone + PartialEq>,
    S: Clone + PartialEq,
    Text: Source + ?Sized,
{
    /// Lexes `text` with the default state.
    pub fn new(text: &Text) -> Self
    where
        S: Default,
    {
        TokenList::with_state(text, S::default())
    }

    /// Lexes `text`, with actions that start from `state`.
    pub fn with_state(text: &Text, state: S) -> Self {
        let (mut job, start) = Self::first_job(state);
        job.run(text, start);
        TokenList { blocks: job.fresh, text_length: text.as_ref().len(), text: PhantomData }
    }

    /// Lexes a text that is not in one piece, such as a rope, with the default state.
    ///
    /// `read(offset)` gives some of the text from that offset on, and is empty only at the end.
    /// An action that reads past its match gives [`NeedsRemainder`](crate::ErrorKind::NeedsRemainder).
    pub fn from_chunks<C: AsRef<Text>>(read: impl FnMut(usize) -> C) -> Self
    where
        S: Default,
    {
        TokenList::from_chunks_with_state(read, S::default())
    }

    /// The same, with actions that start from `state`.
    pub fn from_chunks_with_state<C: AsRef<Text>>(read: impl FnMut(usize) -> C, state: S) -> Self {
        let ((mut job, start), mut window) = (Self::first_job(state), Window::<Text, _>::new(read));
        window.run(&mut job, start, None).expect("`read` has given two different texts");
        let mut list =
            TokenList { blocks: job.fresh, text_length: window.end(), text: PhantomData };
        list.mend_unclosed_mode();
        list
    }

    /// The tokens that pushed the modes that are open before block `end`, innermost first.
    fn openers(&self, end: usize) -> impl Iterator<Item = Range<usize>> {
        let mut depth = usize::MAX;
        self.blocks[..end].iter().rev().flat_map(move |block| block.openers_below(&mut depth))
    }

    fn mend_unclosed_mode(&mut self) {
        let last = self.blocks.len() - 1;
        if self.blocks[last].blames_opener() {
            let opener = self.openers(last + 1).next();
            self.blocks[last].blame(opener.unwrap_or_default());
        }
    }

    fn first_job<'a>(state: S) -> (Job<'a, T, S>, Start<T::Mode, S>) {
        let job = Job { fresh: Vec::new(), old: &[], edit: Edit::default() };
        (job, Start { offset: 0, index: 0, snapshot: Snapshot::initial(state) })
    }
}

impl<T: Lend<S, Error: Clone + PartialEq>, S: Clone + PartialEq> TokenList<T, S> {
    /// Catches up with an edit. `text` is the whole new text, and `replaced` is the
    /// range of the old one that has given way to something else.
    pub fn edit(
        &mut self,
        text: &T::Source,
        replaced: Range<usize>,
    ) -> Result<Change, InvalidEdit> {
        let edit = self.check(text, replaced).ok_or(InvalidEdit)?;
        self.update(edit, |job, start| {
            job.run(text, start);
            Ok(())
        })
    }

    /// The same for a text that is not in one piece, in which `inserted` bytes have taken the place of `replaced`.
    ///
    /// `read` gives the new text, as for [`from_chunks`](Self::from_chunks). It is asked only for about what is lexed again.
    pub fn edit_chunks<C: AsRef<T::Source>>(
        &mut self,
        read: impl FnMut(usize) -> C,
        replaced: Range<usize>,
        inserted: usize,
    ) -> Result<Change, InvalidEdit> {
        let Range { start, end: old_end } = replaced;
        let rest = self.text_length.checked_sub(old_end).filter(|_| start <= old_end);
        let length =
            rest.and_then(|rest| (start + rest).checked_add(inserted)).ok_or(InvalidEdit)?;
        self.update(Edit { start, old_end, new_end: start + inserted }, |job, start| {
            Window::<T::Source, _>::new(read).run(job, start, Some(length))
        })
    }

    /// Catches up with `edit`, unless `lex` fails.
    fn update(
        &mut self,
        edit: Edit,
        lex: impl FnOnce(&mut Job<'_, T, S>, Start<T::Mode, S>) -> Result<(), InvalidEdit>,
    ) -> Result<Change, InvalidEdit> {
        let first = self.blocks.iter().position(|block| block.reach >= edit.start).unwrap_or(0);
        // Small blocks beside the edit are lexed again too, so that they never pile up.
        let first = first - usize::from(self.blocks[..first].last().is_some_and(Block::is_small));
        let (block, old) = (&self.blocks[first], self.reusable(first, edit));
        let mut job = Job { fresh: Vec::new(), old, edit };
        lex(
            &mut job,
            Start {
                offset: block.start,
                index: block.first_index,
                snapshot: block.snapshot().clone(),
            },
        )?;
        let (fresh, resume) = (job.fresh, self.blocks.len() - job.old.len());
        let old_items = self.items_of(first..resume);
        let (old_length, old_last) = (self.len(), self.get(self.len().wrapping_sub(1)));

        let new_end = fresh.last().map_or(0, Block::end_index);
        let old_end = self.blocks[resume - 1].end_index();
        for block in &mut self.blocks[resume..] {
            (block.start, block.reach) = (edit.moved(block.start), edit.moved(block.reach));
            block.first_index = block.first_index - old_end + new_end;
        }
        let fresh_blocks = first..first + fresh.len();
        self.blocks.splice(first..resume, fresh);
        self.text_length = edit.moved(self.text_length);
        self.mend_unclosed_mode();

        let change =
            trim(self.blocks[first].first_index, &old_items, &self.items_of(fresh_blocks), edit);
        // The error for an unclosed mode is last, but its span can be anywhere.
        let last = self.get(self.len().wrapping_sub(1));
        let is_last_kept = old_last.zip(last).is_some_and(|(old, new)| is_kept(&old, &new, edit));
        if old_end < old_length && !is_last_kept {
            let Change { removed, inserted } = change;
            return Ok(Change {
                removed: removed.start..old_length,
                inserted: inserted.start..self.len(),
            });
        }
        Ok(change)
    }

    fn check(&self, text: &T::Source, Range { start, end }: Range<usize>) -> Option<Edit> {
        let new_end = text.as_ref().len().checked_sub(self.text_length.checked_sub(end)?)?;
        let fits = start <= end
            && start <= new_end
            && text.is_boundary(start)
            && text.is_boundary(new_end);
        fits.then_some(Edit { start, old_end: end, new_end })
    }

    /// The blocks after `first` that hold again, once the lexer arrives at one of them.
    fn reusable(&self, first: usize, edit: Edit) -> &[Block<T, S>] {
        // What an action made of an offset cannot be moved, so such a block is lexed again.
        let has_moved = edit.old_end != edit.new_end;
        let pinned = self
            .blocks
            .iter()
            .rposition(|block| block.looks_back || (block.is_pinned && has_moved));
        let after_edit = self.blocks.partition_point(|block| block.start < edit.old_end + CONTEXT);
        &self.blocks[after_edit.max(first + 1).max(pinned.map_or(0, |pinned| pinned + 1))..]
    }

    fn items_of(&self, blocks: Range<usize>) -> Vec<ListItem<T>> {
        self.blocks[blocks].iter().flat_map(|block| block.items(0)).collect()
    }

    /// The number of items: tokens and errors.
    pub fn len(&self) -> usize {
        self.blocks.last().map_or(0, Block::end_index)
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The item at `index`.
    pub fn get(&self, index: usize) -> Option<ListItem<T>> {
        self.iter_from(index).next()
    }

    /// All items.
    pub fn iter(&self) -> impl Iterator<Item = ListItem<T>> {
        self.iter_from(0)
    }

    /// The items from `index` on.
    pub fn iter_from(&self, index: usize) -> impl Iterator<Item = ListItem<T>> {
        self.blocks[self.block_of(index)..]
            .iter()
            .flat_map(move |block| block.items(index.saturating_sub(block.first_index)))
    }

    /// The index of the first item that ends after `offset`: the one that covers it, if any does.
    pub fn index_at(&self, offset: usize) -> usize {
        let first =
            self.blocks[self.blocks.partition_point(|block| block.start <= offset) - 1].first_index;
        first + self.iter_from(first).take_while(|item| span(item).end <= offset).count()
    }

    /// A lexer on `text`, the current text, whose next item is the one at `index`, with its field.
    pub fn lexer_at<'src>(
        &self,
        text: &'src T::Source,
        index: usize,
    ) -> Result<Lexer<'src, T::Token<'src>, S>, InvalidEdit> {
        let number = self.block_of(index);
        let block = &self.blocks[number];
        if text.as_ref().len() != self.text_length || !text.is_boundary(block.start) {
            return Err(InvalidEdit);
        }
        let openers = Vec::from_iter(self.openers(number).take(block.snapshot().depth()));
        let mut lexer = Lexer::new(block.snapshot().clone().resume(
            text,
            block.start,
            openers.into_iter().rev(),
        ));
        lexer.by_ref().take(index - block.first_index).for_each(drop);
        Ok(lexer)
    }

    fn block_of(&self, index: usize) -> usize {
        self.blocks.partition_point(|block| block.first_index <= index) - 1
    }
}

impl<T: Lend<S, Error: Clone>, S: Clone> Clone for TokenList<T, S> {
    fn clone(&self) -> Self {
        TokenList { blocks: self.blocks.clone(), ..*self }
    }
}

impl<T: Lend<S>, S> fmt::Debug for TokenList<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TokenList").field("text_length", &self.text_length).finish_non_exhaustive()
    }
}

type Stored<K, E> = Result<(K, Range<usize>), Error<E>>;

fn span<K, E>(item: &Stored<K, E>) -> Range<usize> {
    item.as_ref().map_or_else(Error::span, |(_, span)| span.clone())
}

fn is_unmoved<K: PartialEq, E: PartialEq>(
    old: &Stored<K, E>,
    new: &Stored<K, E>,
    edit: Edit,
) -> bool {
    span(old).end <= edit.start && old == new
}

/// Whether it has stayed, or has moved with the text.
fn is_kept<K: PartialEq + Clone, E: PartialEq + Clone>(
    old: &Stored<K, E>,
    new: &Stored<K, E>,
    edit: Edit,
) -> bool {
    let has_moved = || block::shifted(old.clone(), |offset| edit.moved(offset)) == *new;
    is_unmoved(old, new, edit) || (span(old).start >= edit.old_end && has_moved())
}

/// Narrows two runs of items that start at index `first` down to where they differ.
fn trim<K: PartialEq + Clone, E: PartialEq + Clone>(
    first: usize,
    old: &[Stored<K, E>],
    new: &[Stored<K, E>],
    edit: Edit,
) -> Change {
    let head = old.iter().zip(new).take_while(|(old, new)| is_unmoved(old, new, edit)).count();
    let tails = old[head..].iter().rev().zip(new[head..].iter().rev());
    let tail = tails.take_while(|(old, new)| is_kept(old, new, edit)).count();
    Change {
        removed: first + head..first + old.len() - tail,
        inserted: first + head..first + new.len() - tail,
    }
}
