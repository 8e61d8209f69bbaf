//! What a hand-written parser needs of a [`Lexer`]: peeking, steps, and texts.

use super::{Item, Lexer};
use crate::types::source::Sealed;
use crate::{Actions, Grammar, StepError};
use automata_engine::{modes::Step, walk::Phase};
use core::ops::Range;

/// What `peek` has found, and what it takes to undo that.
pub(super) struct Peeked<T: Grammar> {
    item: Option<Item<T>>,
    /// `None` for an emitted token, which belongs to a match that the parser has already taken.
    before: Option<Before>,
}

/// A lexer before a `peek`.
#[derive(Clone)]
struct Before {
    /// The last match that the parser took.
    span: Range<usize>,
    phase: Phase,
}

impl<T: Grammar> Peeked<T> {
    pub fn has_item(&self) -> bool {
        self.item.is_some()
    }
}

impl<T: Grammar<Error: Clone> + Clone> Clone for Peeked<T> {
    fn clone(&self) -> Self {
        Peeked { item: self.item.clone(), before: self.before.clone() }
    }
}

impl<'src, T: Actions<'src, S>, S> Lexer<'src, T, S> {
    /// The item that `next` will return. Its rule has run: [`state`](Self::state)
    /// and [`mode`](Self::mode) already show its effects.
    pub fn peek(&mut self) -> Option<&Item<T>> {
        if self.peeked.is_none() {
            let before = (!self.has_pending_items())
                .then(|| Before { span: self.lexeme.range(), phase: self.walker.phase });
            self.lexeme.has_effects &= before.is_none();
            self.peeked = Some(Peeked { item: self.next(), before });
            self.lexeme.hold_up();
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    /// Takes the next item if it is a token that `is_wanted`.
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<(T, Range<usize>)> {
        match self.peek()? {
            Ok((token, _)) if is_wanted(token) => self.next()?.ok(),
            _ => None,
        }
    }
}

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    /// The same lexer, about to read from `offset`, or `None` if that is past the
    /// end or inside a character. Spans and anchors still refer to the whole input.
    pub fn starting_at(mut self, offset: usize) -> Option<Self> {
        self.source().is_boundary(offset).then(|| {
            self.restart(offset);
            self
        })
    }

    /// The end of the last match that was taken. Peeking does not move it.
    pub fn offset(&self) -> usize {
        self.before_peek().map_or(self.lexeme.range(), |before| before.span.clone()).end
    }

    /// The whole input.
    pub fn source(&self) -> &'src T::Source {
        self.lexeme.source
    }

    /// The text of a span.
    ///
    /// # Panics
    ///
    /// If `span` is not a range of the input. The spans of items always are.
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
        self.lexeme.step(step)
    }

    fn before_peek(&self) -> Option<&Before> {
        self.peeked.as_ref()?.before.as_ref()
    }

    pub(super) fn take_peeked(&mut self) -> Option<Item<T>> {
        self.peeked.take()?.item
    }

    /// Goes back to before a peeked match. What the walker has learned from it stays true.
    fn unpeek(&mut self) -> Result<(), StepError> {
        let Some(Before { span, phase }) = self.before_peek().cloned() else { return Ok(()) };
        if self.lexeme.has_effects {
            return Err(StepError::AfterPeek);
        }
        (self.lexeme.start, self.lexeme.end) = (span.start, span.end);
        (self.peeked, self.walker.phase, self.lexeme.is_held_up) = (None, phase, false);
        Ok(())
    }
}
