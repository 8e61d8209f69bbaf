//! A run of items that can be moved as one.

use super::{ListItem, Stored};
use crate::forms::Packed;
use crate::generated::Form;
use crate::lexer::{Driver, Scanner};
use crate::reader::{Owner, Sight};
use crate::{Actions, Error, ErrorKind, Grammar, Lend, Mode};
use alloc::{boxed::Box, vec::Vec};
use automata_engine::modes::Frame;
use core::ops::Range;

/// Fewer would make an edit move more blocks; more would make it lex more.
const ITEMS_PER_BLOCK: usize = 32;

/// What a lexer carries from one match to the next.
#[derive(Clone)]
pub(super) struct Snapshot<M, S> {
    /// The pushed modes, outermost first.
    outer: Vec<M>,
    mode: M,
    state: S,
}

impl<M: Mode, S> Snapshot<M, S> {
    pub fn initial(state: S) -> Self {
        Snapshot { outer: Vec::new(), mode: M::MAIN, state }
    }

    pub fn depth(&self) -> usize {
        self.outer.len()
    }

    /// A lexer that goes on from here.
    pub fn resume<'src, T>(
        self,
        text: &'src T::Source,
        offset: usize,
        mut openers: impl Iterator<Item = Range<usize>>,
    ) -> Scanner<'src, T, S, T::Error>
    where
        T: Actions<'src, S, Mode = M>,
    {
        let mut lexer = Scanner::<T, S, _>::new(text, offset..offset, self.state);
        let frames = self
            .outer
            .into_iter()
            .map(|outer| Frame::new(outer, openers.next().unwrap_or_default()));
        lexer.reader_mut().modes_mut().restore(frames, self.mode);
        lexer
    }
}

/// What an edit reads or moves in every block is here. The rest is boxed, to keep that quick.
pub(super) struct Block<T: Grammar, S> {
    pub start: usize,
    /// The furthest position that its items depend on.
    pub reach: usize,
    pub first_index: usize,
    /// Whether an action has seen an offset.
    pub is_pinned: bool,
    /// Whether one has seen the input before its match.
    pub looks_back: bool,
    contents: Box<Contents<T, S>>,
}

/// Offsets here count from the block's start, and wrap around if they lie before it.
struct Contents<T: Grammar, S> {
    snapshot: Snapshot<T::Mode, S>,
    items: Vec<Packed<T::Kind, T::Error>>,
    /// How many of the snapshot's pushed modes were never popped in this block.
    kept_depth: usize,
    /// The tokens that pushed the further modes that are open at its end.
    openers: Vec<Range<usize>>,
    /// Whether its last item is the error for an unclosed mode, with the span of the opener.
    blames_opener: bool,
}

impl<T: Grammar<Error: Clone>, S: Clone> Clone for Block<T, S> {
    fn clone(&self) -> Self {
        let Contents { snapshot, items, kept_depth, openers, blames_opener } = &*self.contents;
        let (snapshot, items, openers) = (snapshot.clone(), items.clone(), openers.clone());
        let contents = Box::new(Contents {
            snapshot,
            items,
            kept_depth: *kept_depth,
            openers,
            blames_opener: *blames_opener,
        });
        Block { contents, ..*self }
    }
}

/// How many items fill a block. A deep stack makes for long blocks, so that snapshots take linear space.
fn capacity(depth: usize) -> usize {
    ITEMS_PER_BLOCK.max(depth)
}

/// `item` with `shift` applied to each of its offsets.
pub(super) fn shifted<K, E>(item: Stored<K, E>, shift: impl Fn(usize) -> usize) -> Stored<K, E> {
    let moved = |span: Range<usize>| shift(span.start)..shift(span.end);
    item.map(|(kind, span)| (kind, moved(span))).map_err(|Error { mut kind, span }| {
        if let ErrorKind::NoMatch(mismatch) = &mut kind.kind {
            mismatch.offset = shift(mismatch.offset);
        }
        Error { kind, span: moved(span) }
    })
}

impl<T: Grammar<Error: Clone>, S> Block<T, S> {
    pub fn snapshot(&self) -> &Snapshot<T::Mode, S> {
        &self.contents.snapshot
    }

    /// Whether it is less than half full. Two neighbours never both are.
    pub fn is_small(&self) -> bool {
        2 * self.contents.items.len() < capacity(self.snapshot().depth())
    }

    pub fn end_index(&self) -> usize {
        self.first_index + self.contents.items.len()
    }

    pub fn items(&self, skip: usize) -> impl Iterator<Item = ListItem<T>> {
        self.contents.items.iter().skip(skip).map(|entry| {
            let item = entry.as_ref().cloned().map_err(|error| Error::clone(error));
            shifted(item, |offset| offset.wrapping_add(self.start))
        })
    }

    /// This block's openers of the modes below `depth`, innermost first. Lowers `depth` past them.
    pub fn openers_below<'a>(
        &'a self,
        depth: &mut usize,
    ) -> impl Iterator<Item = Range<usize>> + use<'a, T, S> {
        let count = depth.saturating_sub(self.contents.kept_depth);
        *depth = self.contents.kept_depth.min(*depth);
        self.contents
            .openers
            .iter()
            .take(count)
            .rev()
            .map(|span| self.start + span.start..self.start + span.end)
    }

    pub fn blames_opener(&self) -> bool {
        self.contents.blames_opener
    }

    /// Sets the span of the error that ends the block.
    pub fn blame(&mut self, span: Range<usize>) {
        if let Some(Err(error)) = self.contents.items.last_mut() {
            error.span = span.start.wrapping_sub(self.start)..span.end.wrapping_sub(self.start);
        }
    }
}

/// The form that knows how far the lexer has looked.
#[derive(Default)]
struct Watched {
    reach: usize,
}

impl Form for Watched {}

impl<T: Grammar> Driver<T> for Watched {
    #[inline(always)]
    fn saw(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }
}

/// Lexes a text into blocks.
pub(super) struct Packer<'src, T: Lend<S>, S> {
    lexer: Scanner<'src, T::Token<'src>, S, T::Error>,
    form: Watched,
    /// The index of the next item, or `None` after the end.
    index: Option<usize>,
}

impl<'src, T: Lend<S>, S: Clone + PartialEq> Packer<'src, T, S> {
    pub fn new(
        text: &'src T::Source,
        offset: usize,
        index: usize,
        snapshot: Snapshot<T::Mode, S>,
    ) -> Self {
        // The openers get the span `0..0`, which is before every block that has any.
        let mut lexer = snapshot.resume(text, offset, core::iter::empty());
        lexer.reader_mut().owner = Owner::Editor;
        Packer { lexer, form: Watched::default(), index: Some(index) }
    }

    pub fn offset(&self) -> usize {
        self.lexer.reader().span().end
    }

    pub fn is_at(&self, snapshot: &Snapshot<T::Mode, S>) -> bool {
        self.lexer.reader().mode() == snapshot.mode
            && self.outer().eq(snapshot.outer.iter().copied())
            && self.lexer.lexeme.state == snapshot.state
    }

    fn outer(&self) -> impl Iterator<Item = T::Mode> {
        self.lexer.reader().modes().frames().iter().map(|frame| frame.outer)
    }

    /// The next block. It ends early, between two matches, if `ends_here` says so.
    pub fn block(&mut self, mut ends_here: impl FnMut(&Self) -> bool) -> Option<Block<T, S>> {
        let (start, first_index) = (self.offset(), self.index.take()?);
        let snapshot = Snapshot {
            outer: self.outer().collect(),
            mode: self.lexer.reader().mode(),
            state: self.lexer.lexeme.state.clone(),
        };
        let (mut items, mut blames_opener) = (Vec::with_capacity(ITEMS_PER_BLOCK), false);
        while let Some(item) = self.lexer.next_item(&mut self.form) {
            if let Err(error) = &item {
                // With the text of `more` rules, that is the span.
                blames_opener = matches!(error.kind(), ErrorKind::UnclosedMode { .. })
                    && self.lexer.reader().span().is_empty();
            }
            let item = item.map(|(token, span)| (token.kind(), span));
            items.push(shifted(item, |offset| offset.wrapping_sub(start)).map_err(Box::new));
            let is_full =
                items.len() >= capacity(snapshot.depth().max(self.lexer.reader().depth()));
            if self.lexer.is_between_matches() && (ends_here(self) || is_full) {
                self.index = Some(first_index + items.len());
                break;
            }
        }

        items.shrink_to_fit();
        let reader = self.lexer.reader_mut();
        let frames = || reader.modes().frames().iter().map(Frame::opener);
        let kept_depth = frames().take_while(|opener| opener.start < start).count();
        let openers = frames()
            .skip(kept_depth)
            .map(|opener| opener.start - start..opener.end - start)
            .collect();
        let reach = if reader.seen.take(Sight::Remainder) || self.index.is_none() {
            reader.place.bytes().len()
        } else {
            self.form.reach
        };
        let contents = Box::new(Contents { snapshot, items, kept_depth, openers, blames_opener });
        Some(Block {
            start,
            reach,
            first_index,
            is_pinned: reader.seen.take(Sight::Offsets),
            looks_back: reader.seen.take(Sight::History),
            contents,
        })
    }
}
