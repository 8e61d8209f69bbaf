//! Lexing a text into blocks, until the old ones hold again.

use super::Edit;
use super::block::{Block, Contents, ITEMS_PER_BLOCK, Snapshot, capacity, shifted};
use crate::generated::Form;
use crate::reader::{Dependency, Owner};
use crate::search::{Chunk, Driver, Pause, Scanner};
use crate::types::chain::Chained;
use crate::{Error, ErrorKind, Grammar, Item, Lend};
use alloc::{boxed::Box, vec::Vec};
use automata_engine::{buffer::Ending, modes::Frame};

/// Where a block starts.
pub(super) struct Start<M, S> {
    pub offset: usize,
    /// The index of its first item.
    pub index: usize,
    pub snapshot: Snapshot<M, S>,
}

/// One run of the lexer: the blocks that it has made, and those that it may arrive at.
pub(super) struct Job<'a, T: Grammar, S> {
    pub fresh: Vec<Block<T, S>>,
    /// In the end, those that follow the fresh ones.
    pub old: &'a [Block<T, S>],
    pub edit: Edit,
}

impl<T: Lend<S, Error: Clone>, S: Clone + PartialEq> Job<'_, T, S> {
    /// Lexes a whole `text` from `start` on.
    pub fn run(&mut self, text: &T::Source, start: Start<T::Mode, S>) {
        Packer::<T, S, false>::new(text, 0, Ending::Input, start).fill(self);
    }

    /// The same for the part of a text that lies at `base`. If that is not enough, it gives where to go on.
    pub fn run_on_window(
        &mut self,
        window: &T::Source,
        base: usize,
        ending: Ending,
        start: Start<T::Mode, S>,
    ) -> Option<Start<T::Mode, S>> {
        Packer::<T, S, true>::new(window, base, ending, start).fill(self)
    }

    fn has_caught_up(&mut self, lexer: &Scanner<'_, T::Token<'_>, S, T::Error>) -> bool {
        let offset = lexer.reader().span().end;
        while let [old, rest @ ..] = self.old
            && self.edit.moved(old.start) < offset
        {
            self.old = rest;
        }
        self.old.first().is_some_and(|old| {
            self.edit.moved(old.start) == offset && !old.is_small() && old.snapshot().fits(lexer)
        })
    }
}

/// The form that knows how far the lexer has looked.
struct Watched<L, const IS_WINDOW: bool> {
    reach: usize,
    chunk: Chunk<L>,
    pause: Option<Pause>,
}

impl<L, const IS_WINDOW: bool> Form for Watched<L, IS_WINDOW> {
    const IS_CHUNK: bool = IS_WINDOW;
}

impl<T: Grammar, const IS_WINDOW: bool> Driver<T> for Watched<T::Memo, IS_WINDOW> {
    #[inline(always)]
    fn saw(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }

    #[inline(always)]
    fn starts_again(&self, length: usize) -> bool {
        IS_WINDOW && self.chunk.ending == Ending::Chunk && self.reach >= length
    }

    fn pause(&mut self, pause: Pause) {
        self.pause = Some(pause);
    }

    #[inline(always)]
    fn chunk(&mut self) -> Option<&mut Chunk<T::Memo>> {
        IS_WINDOW.then_some(&mut self.chunk)
    }
}

/// Why a block ends.
#[derive(Clone, Copy, PartialEq)]
enum Stop {
    Full,
    CaughtUp,
    EndOfInput,
}

struct Packer<'src, T: Lend<S>, S, const IS_WINDOW: bool> {
    lexer: Scanner<'src, T::Token<'src>, S, T::Error>,
    form: Watched<T::Memo, IS_WINDOW>,
    /// The index of the next block's first item.
    index: usize,
}

impl<'src, T: Lend<S, Error: Clone>, S: Clone + PartialEq, const IS_WINDOW: bool>
    Packer<'src, T, S, IS_WINDOW>
{
    fn new(text: &'src T::Source, base: usize, ending: Ending, start: Start<T::Mode, S>) -> Self {
        // The openers get the span `0..0`, which is before every block that has any.
        let mut lexer = start.snapshot.resume(text, start.offset - base, core::iter::empty());
        let reader = lexer.reader_mut();
        (reader.base, reader.owner) = (base, if IS_WINDOW { Owner::Stream } else { Owner::Editor });
        let chunk = Chunk { ending, ..Chunk::default() };
        Packer { lexer, form: Watched { reach: 0, chunk, pause: None }, index: start.index }
    }

    /// Does `job`, or gives the start of the block that the window has cut short.
    fn fill(mut self, job: &mut Job<'_, T, S>) -> Option<Start<T::Mode, S>> {
        loop {
            match self.block(job) {
                Ok(Stop::Full) => {}
                Ok(Stop::CaughtUp) => return None,
                Ok(Stop::EndOfInput) => {
                    job.old = &[];
                    return None;
                }
                Err(start) => return Some(start),
            }
        }
    }

    fn block(&mut self, job: &mut Job<'_, T, S>) -> Result<Stop, Start<T::Mode, S>> {
        let (offset, snapshot) = (self.lexer.reader().span().end, Snapshot::of(&self.lexer));
        let (mut items, mut blames_opener) = (Vec::with_capacity(ITEMS_PER_BLOCK), false);
        let stop = loop {
            let item = match (self.lexer.next_item(&mut self.form), self.form.pause.take()) {
                (Some(item), _) => item,
                (None, Some(Pause::NeedsRemainder)) => self.needs_remainder(),
                (None, Some(_)) => return Err(Start { offset, index: self.index, snapshot }),
                (None, None) => break Stop::EndOfInput,
            };
            if let Err(error) = &item {
                // With the text of `more` rules, that is the span.
                blames_opener = matches!(error.kind(), ErrorKind::UnclosedMode { .. })
                    && self.lexer.reader().span().is_empty();
            }
            let item = item.map(|(token, span)| (token.kind(), span));
            items.push(shifted(item, |it| it.wrapping_sub(offset)).map_err(Box::new));
            if self.lexer.is_between_matches() {
                if job.has_caught_up(&self.lexer) {
                    break Stop::CaughtUp;
                }
                if items.len() >= capacity(snapshot.depth().max(self.lexer.reader().depth())) {
                    break Stop::Full;
                }
            }
        };

        items.shrink_to_fit();
        let first_index = self.index;
        self.index += items.len();
        let reader = self.lexer.reader_mut();
        let frames = || reader.modes().frames().iter().map(Frame::opener);
        let kept_depth = frames().take_while(|opener| opener.start < offset).count();
        let openers =
            frames().skip(kept_depth).map(|it| it.start - offset..it.end - offset).collect();
        let has_seen_all =
            reader.dependencies.take(Dependency::Remainder) || stop == Stop::EndOfInput;
        job.fresh.push(Block {
            start: offset,
            reach: reader.base
                + if has_seen_all { reader.place.bytes().len() } else { self.form.reach },
            first_index,
            is_pinned: reader.dependencies.take(Dependency::Offsets),
            looks_back: reader.dependencies.take(Dependency::History),
            contents: Box::new(Contents { snapshot, items, kept_depth, openers, blames_opener }),
        });
        Ok(stop)
    }

    /// The error in place of a match whose action has been stopped.
    #[cold]
    fn needs_remainder(&mut self) -> Item<T::Token<'src>, T::Error> {
        self.lexer.drop_waiting_items();
        let reader = self.lexer.reader_mut();
        reader.dependencies.take(Dependency::Remainder);
        // It may have kept nothing, and lexing must move on.
        reader.is_at_fault();
        Err(Error {
            kind: Chained { kind: ErrorKind::NeedsRemainder, source_of: |_| None },
            span: reader.span(),
        })
    }
}
