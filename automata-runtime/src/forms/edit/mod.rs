//! Keeping the tokens of a text up to date as it is edited.
//!
//! Tokens are stored in [`Block`]s of a few dozen. Each block knows the modes and
//! the state at its start, and how far the lexer looked to produce it. An edit
//! lexes again from the first block that looked at the edited place, until it
//! arrives at the start of an old block in the same modes and state. From there on
//! the old blocks hold, moved by the change in length.

mod block;

use crate::types::source::Sealed;
use crate::{Error, Grammar, Lend, Lexer, Source};
use alloc::vec::Vec;
use block::{Block, Packer, Snapshot};
use core::{fmt, marker::PhantomData, ops::Range};

/// The most bytes before a token that its anchors can depend on.
const CONTEXT: usize = 4;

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
#[derive(Clone, Copy)]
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
        let mut packer = Packer::<T, S>::new(text, 0, 0, Snapshot::initial(state));
        let blocks = core::iter::from_fn(|| packer.block(|_| false)).collect();
        TokenList { blocks, text_length: text.as_ref().len(), text: PhantomData }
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
        let first = self.blocks.iter().position(|block| block.reach >= edit.start).unwrap_or(0);
        // Small blocks beside the edit are lexed again too, so that they never pile up.
        let first = first - usize::from(self.blocks[..first].last().is_some_and(Block::is_small));
        let (fresh, resume) = self.lex_again(text, first, edit);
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
        self.text_length = text.as_ref().len();
        self.mend_unclosed_mode();

        let change =
            trim(self.blocks[first].first_index, &old_items, &self.items_of(fresh_blocks), edit);
        // The error for an unclosed mode is last, but its span can be anywhere.
        let last = self.get(self.len().wrapping_sub(1));
        let is_kept = |(old, new): (&ListItem<T>, &ListItem<T>)| {
            is_unmoved(old, new, edit) || is_moved(old, new, edit)
        };
        Ok(
            match old_end < old_length && !old_last.as_ref().zip(last.as_ref()).is_some_and(is_kept)
            {
                true => Change {
                    removed: change.removed.start..old_length,
                    inserted: change.inserted.start..self.len(),
                },
                false => change,
            },
        )
    }

    fn check(&self, text: &T::Source, Range { start, end }: Range<usize>) -> Option<Edit> {
        let new_end = text.as_ref().len().checked_sub(self.text_length.checked_sub(end)?)?;
        let fits = start <= end
            && start <= new_end
            && text.is_boundary(start)
            && text.is_boundary(new_end);
        fits.then_some(Edit { start, old_end: end, new_end })
    }

    /// New blocks from `first` on, and the index of the old block that follows them.
    fn lex_again(&self, text: &T::Source, first: usize, edit: Edit) -> (Vec<Block<T, S>>, usize) {
        // What an action made of an offset cannot be moved, so such a block is lexed again.
        let has_moved = edit.old_end != edit.new_end;
        let pinned = self
            .blocks
            .iter()
            .rposition(|block| block.looks_back || (block.is_pinned && has_moved));
        let after_edit = self.blocks.partition_point(|block| block.start < edit.old_end + CONTEXT);
        let mut resume = after_edit.max(first + 1).max(pinned.map_or(0, |pinned| pinned + 1));

        let start = &self.blocks[first];
        let mut packer =
            Packer::new(text, start.start, start.first_index, start.snapshot().clone());
        let (mut fresh, mut has_caught_up) = (Vec::new(), false);
        while !has_caught_up {
            let block = packer.block(|packer| {
                while self
                    .blocks
                    .get(resume)
                    .is_some_and(|old| edit.moved(old.start) < packer.offset())
                {
                    resume += 1;
                }
                let old =
                    self.blocks.get(resume).filter(|old| edit.moved(old.start) == packer.offset());
                has_caught_up =
                    old.is_some_and(|old| !old.is_small() && packer.is_at(old.snapshot()));
                has_caught_up
            });
            let Some(block) = block else { return (fresh, self.blocks.len()) };
            fresh.push(block);
        }
        (fresh, resume)
    }

    fn items_of(&self, blocks: Range<usize>) -> Vec<ListItem<T>> {
        self.blocks[blocks].iter().flat_map(|block| block.items(0)).collect()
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

fn is_moved<K: PartialEq + Clone, E: PartialEq + Clone>(
    old: &Stored<K, E>,
    new: &Stored<K, E>,
    edit: Edit,
) -> bool {
    span(old).start >= edit.old_end
        && block::shifted(old.clone(), |offset| edit.moved(offset)) == *new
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
    let tail = tails.take_while(|(old, new)| is_moved(old, new, edit)).count();
    Change {
        removed: first + head..first + old.len() - tail,
        inserted: first + head..first + new.len() - tail,
    }
}
