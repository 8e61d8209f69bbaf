//! What a hand-written parser needs of a [`Lexer`]: peeking, steps, and texts.

use super::{Item, Lexer, Spanless};
use crate::generated::pieces::Pieces;
use crate::types::source::Sealed;
use crate::{Actions, Grammar, StepError};
use automata_engine::{
    modes::Step,
    walk::{Front, Phase},
};
use core::ops::Range;

/// What `peek` has found, and what it takes to undo that.
pub(super) struct Peeked<T: Grammar, E> {
    item: Option<Item<T, E>>,
    /// `None` for an emitted token, which belongs to a match that the parser has already taken.
    before: Option<Before>,
    /// Those that follow the item.
    pieces: Pieces,
}

/// A lexer before a `peek`.
#[derive(Clone)]
struct Before {
    /// The last match that the parser took.
    span: Range<usize>,
    phase: Phase,
    front: Front,
}

impl<T: Grammar, E> Peeked<T, E> {
    pub fn has_item(&self) -> bool {
        self.item.is_some()
    }
}

impl<T: Grammar + Clone, E: Clone> Clone for Peeked<T, E> {
    fn clone(&self) -> Self {
        Peeked { item: self.item.clone(), before: self.before.clone(), pieces: self.pieces }
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// The item that `next` will return. Its rule has run: [`state`](Self::state)
    /// and [`mode`](Self::mode) already show its effects.
    #[inline]
    pub fn peek(&mut self) -> Option<&Item<T, E>> {
        if self.peeked.is_none() {
            self.look_ahead();
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    #[inline(never)]
    fn look_ahead(&mut self) {
        let before = (!self.has_pending_items()).then(|| Before {
            span: self.lexeme.range(),
            phase: self.walker.phase,
            front: self.walker.front,
        });
        self.lexeme.has_effects &= before.is_none();
        let (shown, item) = (self.span(), self.next());
        self.peeked = Some(Peeked { item, before, pieces: self.lexeme.pieces });
        self.shown = Some(shown);
        self.lexeme.hold_up();
    }

    /// Takes the next item if it is a token that `is_wanted`.
    #[inline]
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<(T, Range<usize>)> {
        match self.peek()? {
            Ok((token, _)) if is_wanted(token) => Some((self.take_peeked()?.ok()?, self.span())),
            _ => None,
        }
    }
}

impl<'src, T: Grammar, S, E> Lexer<'src, T, S, E> {
    /// The same lexer, about to read from `offset`, or `None` if that is past the
    /// end or inside a character. Spans and anchors still refer to the whole input.
    pub fn starting_at(mut self, offset: usize) -> Option<Self> {
        self.source().is_boundary(offset).then(|| {
            self.restart(offset);
            self
        })
    }

    /// The span of the last item taken. Peeking does not change it. Before the first item, after
    /// the last and after a [`seek`](Self::seek), it is empty.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        // Told that this is rare, the optimizer branches, and does not choose between two addresses.
        #[cold]
        #[inline]
        fn rarely() {}
        if let Some(span) = &self.shown {
            rarely();
            return span.clone();
        }
        self.lexeme.start..self.lexeme.end
    }

    /// The text of [`span`](Self::span).
    #[inline]
    pub fn slice(&self) -> &'src T::Source {
        self.text(self.span())
    }

    /// The input after [`span`](Self::span).
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        self.text(self.span().end..self.source().as_ref().len())
    }

    /// Extends the last item by `bytes` bytes of the [`remainder`](Self::remainder), and goes on after them.
    ///
    /// It is refused past the end or inside a character, and while tokens that an action has
    /// emitted still wait. See [`push`](Self::push) on peeking.
    pub fn bump(&mut self, bytes: usize) -> Result<(), StepError> {
        let span = self.span();
        if !self.remainder().is_boundary(bytes) {
            return Err(StepError::InvalidOffset);
        }
        self.unpeek()?;
        if self.has_pending_items() {
            return Err(StepError::AfterPeek);
        }
        self.lexeme.modes.resize_opener(span.clone(), span.end + bytes);
        (self.lexeme.start, self.lexeme.end, self.shown) = (span.start, span.end + bytes, None);
        self.lexeme.pieces.skip_to(self.lexeme.end);
        Ok(())
    }

    /// Goes on from `offset`, forwards or backwards, with the same state and modes. Tokens that
    /// an action has emitted and that still wait are dropped.
    ///
    /// It is refused past the end or inside a character. See [`push`](Self::push) on peeking.
    pub fn seek(&mut self, offset: usize) -> Result<(), StepError> {
        if !self.source().is_boundary(offset) {
            return Err(StepError::InvalidOffset);
        }
        self.unpeek()?;
        self.restart(offset);
        Ok(())
    }

    /// The end of the last match that was taken. Peeking does not move it.
    #[inline]
    pub fn offset(&self) -> usize {
        self.before_peek().map_or(self.lexeme.range(), |before| before.span.clone()).end
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'src T::Source {
        self.lexeme.source
    }

    /// The text of a span.
    ///
    /// # Panics
    ///
    /// If `span` is not a range of the input. The spans of items always are.
    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'src T::Source {
        &self.source()[span]
    }

    /// The user's state.
    pub fn state(&self) -> &S {
        &self.lexeme.state
    }

    /// The user's state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.lexeme.state
    }

    /// Ends lexing and gives the user's state back.
    pub fn into_state(self) -> S {
        self.lexeme.state
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        self.lexeme.mode()
    }

    /// How many modes are pushed.
    pub fn depth(&self) -> usize {
        self.lexeme.depth()
    }

    /// Enters `mode` after the last token taken, until a `pop`.
    ///
    /// A peeked token is lexed again in the new mode. If peeking ran a step or an
    /// action, which cannot be undone, this step is refused.
    pub fn push(&mut self, mode: T::Mode) -> Result<(), StepError> {
        self.step(Step::Push(mode))
    }

    /// Returns to the mode of the last `push`. See [`push`](Self::push) on peeking.
    pub fn pop(&mut self) -> Result<(), StepError> {
        self.step(Step::Pop)
    }

    /// Replaces the current mode. See [`push`](Self::push) on peeking.
    pub fn goto(&mut self, mode: T::Mode) -> Result<(), StepError> {
        self.step(Step::Goto(mode))
    }

    fn step(&mut self, step: Step<T::Mode>) -> Result<(), StepError> {
        self.unpeek()?;
        self.forget_pieces();
        self.lexeme.step(step)
    }

    fn before_peek(&self) -> Option<&Before> {
        self.peeked.as_ref()?.before.as_ref()
    }

    #[inline(never)]
    pub(super) fn take_peeked(&mut self) -> Option<Spanless<T, E>> {
        let Peeked { item, pieces, .. } = self.peeked.take()?;
        self.lexeme.pieces = pieces;
        let parted = item.map(|item| match item {
            Ok((token, span)) => (Ok(token), span),
            Err(error) => (Err(error.kind.into_kind()), error.span),
        });
        let (item, span) = parted.unzip();
        self.show(span);
        self.guard_front();
        item
    }

    pub(crate) fn forget_pieces(&mut self) {
        self.lexeme.pieces.clear();
        self.peeked.iter_mut().for_each(|peeked| peeked.pieces.clear());
    }

    /// Goes back to before a peeked match. What the walker has learned from it stays true.
    fn unpeek(&mut self) -> Result<(), StepError> {
        let Some(Before { span, phase, front }) = self.before_peek().cloned() else {
            return Ok(());
        };
        if self.lexeme.has_effects {
            return Err(StepError::AfterPeek);
        }
        (self.lexeme.start, self.lexeme.end) = (span.start, span.end);
        self.shown.take_if(|shown| *shown == span);
        (self.peeked, self.walker.phase, self.walker.front) = (None, phase, front);
        Ok(())
    }
}
