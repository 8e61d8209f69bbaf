//! What a hand-written parser needs of a [`Lexer`]: peeking, steps, and texts.

use super::{Item, Lexer, Phase};
use crate::scan::form::Whole;
use crate::source::Sealed;
use crate::walk::Walker;
use crate::{Actions, Grammar, StepError};
use core::ops::Range;

/// What it takes to undo a `peek`.
pub(super) struct Peeked<T: Grammar> {
    /// The last match that the parser took.
    span: Range<usize>,
    phase: Phase,
    /// Only if it had something to lose.
    walker: Option<Walker<T::Memo>>,
}

impl<T: Grammar> Clone for Peeked<T> {
    fn clone(&self) -> Self {
        Peeked { span: self.span.clone(), phase: self.phase, walker: self.walker.clone() }
    }
}

impl<'src, T: Actions<'src, S>, S> Lexer<'src, T, S> {
    /// The item that `next` will return. Its rule has run: [`state`](Self::state)
    /// and [`mode`](Self::mode) already show its effects.
    pub fn peek(&mut self) -> Option<&Item<T>> {
        if self.ready.is_none() {
            // An emitted token belongs to a match that the parser has already taken.
            let is_new = !self.has_pending_items() && self.peeked.is_none();
            let (span, phase) = (self.lexeme.range(), self.phase);
            let walker = self.walker.remembers().then(|| self.walker.clone());
            self.lexeme.has_effects &= !is_new;
            self.ready = self.next();
            self.window = &[];
            if is_new {
                self.peeked = Some(Peeked { span, phase, walker });
            }
        }
        self.ready.as_ref()
    }

    /// Takes the next item if it is a token that `is_wanted`.
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<(T, Range<usize>)> {
        match self.peek()? {
            Ok((token, _)) if is_wanted(token) => self.take_ready(&Whole)?.ok(),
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
        self.peeked.as_ref().map_or(self.lexeme.range(), |peeked| peeked.span.clone()).end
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
        self.unpeek()?;
        self.lexeme.modes.push(mode, self.lexeme.range())
    }

    /// Returns to the mode of the last `push`. See [`push`](Self::push) on peeking.
    pub fn pop(&mut self) -> Result<(), StepError> {
        self.unpeek()?;
        self.lexeme.modes.pop()
    }

    /// Replaces the current mode. See [`push`](Self::push) on peeking.
    pub fn goto(&mut self, mode: T::Mode) -> Result<(), StepError> {
        self.unpeek()?;
        self.lexeme.modes.current = mode;
        Ok(())
    }

    fn unpeek(&mut self) -> Result<(), StepError> {
        if self.peeked.is_some() && self.lexeme.has_effects {
            return Err(StepError::AfterPeek);
        }
        if let Some(Peeked { span, phase, walker }) = self.peeked.take() {
            (self.lexeme.start, self.lexeme.end) = (span.start, span.end);
            (self.ready, self.phase, self.walker) =
                (None, phase, walker.unwrap_or_else(Walker::new));
            self.reopen(&Whole);
        }
        Ok(())
    }
}
