//! A run of items that can be moved as one.

use super::{ListItem, Stored};
use crate::forms::Packed;
use crate::search::Scanner;
use crate::types::source::Sealed;
use crate::{Actions, Error, ErrorKind, Grammar, Mode};
use alloc::{boxed::Box, vec::Vec};
use automata_engine::{buffer::HISTORY, modes::Frame, tables::Preceding};
use core::ops::Range;

/// Fewer would make an edit move more blocks; more would make it lex more.
pub(super) const ITEMS_PER_BLOCK: usize = 32;

/// What a lexer carries from one match to the next.
#[derive(Clone)]
pub(super) struct Snapshot<M, S> {
    /// How far back a symbol starts that lies before all which anchors can see.
    pub history: usize,
    /// The pushed modes, outermost first.
    outer: Vec<M>,
    mode: M,
    preceding: Preceding,
    state: S,
}

impl<M: Mode, S> Snapshot<M, S> {
    pub fn initial(state: S) -> Self {
        Snapshot {
            history: 0,
            outer: Vec::new(),
            mode: M::MAIN,
            preceding: Preceding::default(),
            state,
        }
    }

    pub fn of<T: Grammar<Mode = M>, E>(lexer: &Scanner<'_, T, S, E>) -> Self
    where
        S: Clone,
    {
        let (reader, state) = (lexer.reader(), lexer.lexeme.state.clone());
        let (bytes, end) = (reader.place.bytes(), reader.place.end());
        let history = end - T::Source::ENCODING.boundary_before(bytes, end.saturating_sub(HISTORY));
        let outer = reader.modes().frames().iter().map(|frame| frame.outer).collect();
        Snapshot { history, outer, mode: reader.mode(), preceding: reader.preceding.get(), state }
    }

    pub fn fits<T: Grammar<Mode = M>, E>(&self, lexer: &Scanner<'_, T, S, E>) -> bool
    where
        S: PartialEq,
    {
        let reader = lexer.reader();
        (reader.mode(), reader.preceding.get()) == (self.mode, self.preceding)
            && reader.modes().frames().iter().map(|frame| &frame.outer).eq(&self.outer)
            && lexer.lexeme.state == self.state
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
        lexer.reader_mut().preceding.set(self.preceding);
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
    pub contents: Box<Contents<T, S>>,
}

/// Offsets here count from the block's start, and wrap around if they lie before it.
pub(super) struct Contents<T: Grammar, S> {
    pub snapshot: Snapshot<T::Mode, S>,
    pub items: Vec<Packed<T::Kind, T::Error>>,
    /// How many of the snapshot's pushed modes were never popped in this block.
    pub kept_depth: usize,
    /// The tokens that pushed the further modes that are open at its end.
    pub openers: Vec<Range<usize>>,
    /// Whether its last item is the error for an unclosed mode, with the span of the opener.
    pub blames_opener: bool,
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
pub(super) fn capacity(depth: usize) -> usize {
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
