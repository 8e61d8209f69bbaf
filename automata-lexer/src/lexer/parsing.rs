//! What a hand-written parser needs of a [`Lexer`]: peeking, steps, and texts.

use super::{Item, Lexer, Scanner, Whole};
use crate::reader::{Conduct, Pending, storage::IfNeeded};
use crate::types::source::Sealed;
use crate::{Actions, ErrorKind, Grammar, Modes, StepError};
use automata_engine::interpret::{Phase, Prefix, Scope};
use automata_engine::{modes::Step, tables::Preceding};
use core::ops::Range;

/// What `peek` has found, and what it takes to undo that.
#[derive(Clone)]
pub(super) struct Peeked<T: Grammar, E> {
    item: Option<Item<T, E>>,
    /// The span of the last item that the parser took.
    taken: Range<usize>,
    /// What `after` saw then.
    preceding: IfNeeded<Preceding, T::Following>,
    /// `None` for an item that waited, which belongs to a match that the parser has already begun to take.
    before: Option<Before<T::Mode>>,
}

/// A lexer before a `peek`.
#[derive(Clone)]
struct Before<M> {
    /// The last match that the parser took.
    span: Range<usize>,
    mode: M,
    phase: Phase,
    prefix: Prefix,
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// What `next` is to give, if that has been `peeked` at.
    #[inline]
    pub(super) fn take_peeked(
        &mut self,
        peeked: &mut Option<Peeked<T, E>>,
    ) -> Option<Option<Item<T, E>>> {
        peeked.as_ref()?;
        self.reader_mut().place.clear(Pending::Peek);
        self.enqueue_seldom::<Whole>();
        Some(peeked.take()?.item)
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
        let (taken, is_fresh) = (self.scanner.span(), !self.scanner.has_waiting_items());
        let reader = self.scanner.reader_mut();
        let before = is_fresh.then(|| {
            reader.begin_peek();
            Before {
                span: reader.span(),
                mode: reader.mode(),
                phase: reader.interpreter.phase,
                prefix: reader.joined.get().prefix,
            }
        });
        let preceding = reader.preceding.clone();
        self.peeked =
            Some(Peeked { item: self.scanner.next_item(&mut Whole), taken, preceding, before });
        self.scanner.reader_mut().end_peek();
        self.scanner.reader_mut().place.set(Pending::Peek);
    }

    /// The item that has been peeked at, if any.
    #[cfg(feature = "alloc")]
    pub(crate) fn take_peeked(&mut self) -> Option<Item<T, E>> {
        self.scanner.take_peeked(&mut self.peeked)?
    }

    /// Takes the next item if it is a token that `is_wanted`.
    #[inline]
    pub fn next_if(&mut self, is_wanted: impl FnOnce(&T) -> bool) -> Option<(T, Range<usize>)> {
        match self.peek()? {
            Ok((token, _)) if is_wanted(token) => self.scanner.take_peeked(&mut self.peeked)??.ok(),
            _ => None,
        }
    }
}

impl<'src, T: Grammar, S, E> Lexer<'src, T, S, E> {
    /// The same lexer, about to read from `offset`, or `None` if that is past the
    /// end or inside a character. Spans and anchors still refer to the whole input.
    pub fn starting_at(mut self, offset: usize) -> Option<Self> {
        self.source().is_boundary(offset).then(|| {
            self.peeked = None;
            self.scanner.restart(offset);
            self
        })
    }

    /// The same lexer, for an input that is only a piece of a text, such as a line. It goes on in
    /// the `modes` that the piece before it has left.
    ///
    /// At the end of a piece no `eof` or `else` rule applies, and a pushed mode is no error.
    #[must_use]
    pub fn resuming(mut self, modes: Modes<T::Mode>) -> Self {
        self.unpeek();
        let reader = self.scanner.reader_mut();
        modes.restore(reader);
        reader.scope = Scope::Piece;
        self
    }

    /// The current mode and those pushed, for [`resuming`](Self::resuming).
    pub fn modes(&self) -> Modes<T::Mode> {
        Modes::of(self.scanner.reader())
    }

    /// Forgets the peeked token, so that it is lexed again, perhaps in another mode.
    ///
    /// The steps of its rule are undone, and the lexer stands at its start. What was skipped before
    /// it stays skipped. Its action runs again if its rule matches again, and finds the state as it
    /// has left it. Tokens that an action has emitted are kept, and so is the one that waits behind them.
    pub fn unpeek(&mut self) {
        let is_fresh =
            self.before_peek().is_some() && self.scanner.reader().conduct != Conduct::Emitted;
        let Some(Peeked { item, taken, .. }) = self.end_peek() else { return };
        match item {
            Some(item) if is_fresh && !is_unclosed_mode(&item) => {
                self.scanner.drop_waiting_items();
                let reader = self.scanner.reader_mut();
                reader.undo_steps();
                reader.place.end_at(reader.place.start());
                reader.interpreter.phase = Phase::Reading;
            }
            item => self.let_wait(item),
        }
        self.scanner.show(Some(taken));
    }

    /// The span of the last item taken. Peeking does not change it. Before the first item, after
    /// the last and after a [`seek`](Self::seek), it is empty.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        match &self.peeked {
            Some(peeked) => peeked.taken.clone(),
            None => self.scanner.span(),
        }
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
        if !self.remainder().is_boundary(bytes) {
            return Err(StepError::InvalidOffset);
        }
        self.take_back_peek()?;
        if self.peeked.is_some() {
            return Err(StepError::AfterPeek);
        }
        self.scanner.bump(bytes)
    }

    /// Goes on from `offset`, forwards or backwards, with the same state and modes. Tokens that
    /// an action has emitted and that still wait are dropped.
    ///
    /// It is refused past the end or inside a character. See [`push`](Self::push) on peeking.
    pub fn seek(&mut self, offset: usize) -> Result<(), StepError> {
        if !self.source().is_boundary(offset) {
            return Err(StepError::InvalidOffset);
        }
        self.take_back_peek()?;
        self.peeked = None;
        self.scanner.restart(offset);
        Ok(())
    }

    /// The end of the last match that was taken. Peeking does not move it, but [`unpeek`](Self::unpeek) moves it to the start of its token.
    #[inline]
    pub fn offset(&self) -> usize {
        self.before_peek().map_or(self.scanner.reader().span(), |before| before.span.clone()).end
    }

    /// Where the next item starts at the earliest.
    pub(crate) fn next_start(&self) -> usize {
        let prefix =
            self.before_peek().map_or(self.scanner.reader().joined.get().prefix, |it| it.prefix);
        prefix.start_for(self.offset())
    }

    pub(crate) fn mode_before_peek(&self) -> T::Mode {
        self.before_peek().map_or(self.mode(), |before| before.mode)
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'src T::Source {
        self.scanner.reader().place.source()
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
        &self.scanner.lexeme.state
    }

    /// The user's state, to change.
    pub fn state_mut(&mut self) -> &mut S {
        &mut self.scanner.lexeme.state
    }

    /// Ends lexing and gives the user's state back.
    pub fn into_state(self) -> S {
        self.scanner.lexeme.state
    }

    /// The current mode.
    pub fn mode(&self) -> T::Mode {
        self.scanner.lexeme.mode()
    }

    /// How many modes are pushed.
    pub fn depth(&self) -> usize {
        self.scanner.lexeme.depth()
    }

    /// Enters `mode` after the last token taken, until a `pop`.
    ///
    /// A peeked token is lexed again in the new mode. If peeking ran a step or an
    /// action, this step is refused, unless [`unpeek`](Self::unpeek) comes first.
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
        self.take_back_peek()?;
        // After `unpeek` the match is empty, and the last token taken lies further back.
        let opener = Some(self.scanner.reader().span()).filter(|span| !span.is_empty());
        let opener = opener.unwrap_or(self.span());
        self.scanner.reader_mut().step_for(step, opener)
    }

    #[inline(always)]
    fn end_peek(&mut self) -> Option<Peeked<T, E>> {
        let (reader, peeked) = (self.scanner.reader_mut(), self.peeked.take()?);
        reader.place.clear(Pending::Peek);
        reader.preceding = peeked.preceding.clone();
        Some(peeked)
    }

    fn before_peek(&self) -> Option<&Before<T::Mode>> {
        self.peeked.as_ref()?.before.as_ref()
    }

    /// Goes back to before a peeked match. What the interpreter has learned from it stays true.
    fn take_back_peek(&mut self) -> Result<(), StepError> {
        let Some(Before { span, phase, prefix, .. }) = self.before_peek().cloned() else {
            return Ok(());
        };
        let reader = self.scanner.reader_mut();
        if reader.conduct != Conduct::Idle {
            return Err(StepError::AfterPeek);
        }
        reader.place.move_to(span);
        reader.set_prefix(prefix);
        reader.interpreter.phase = phase;
        let taken = self.end_peek().map(|peeked| peeked.taken);
        self.scanner.drop_waiting_items();
        self.scanner.show(taken);
        Ok(())
    }

    /// The scanner, for a view that cannot peek. A peeked item is lexed again if it can be, or else waits there.
    #[inline(always)]
    pub(crate) fn into_scanner(mut self) -> Scanner<'src, T, S, E> {
        if self.peeked.is_some() {
            self.put_back_peek();
        }
        self.scanner
    }

    #[cold]
    fn put_back_peek(&mut self) {
        let _ = self.take_back_peek();
        let Some(Peeked { item, taken, .. }) = self.end_peek() else { return };
        self.let_wait(item);
        self.scanner.show(Some(taken));
    }

    /// Makes `item`, which the scanner has just given, its next one again.
    fn let_wait(&mut self, item: Option<Item<T, E>>) {
        let scanner = &mut self.scanner;
        match item {
            Some(Ok(spanned)) if scanner.holds_tokens() || spanned.1 != scanner.reader().span() => {
                scanner.reader_mut().emitted.unpop(spanned);
                scanner.reader_mut().place.set(Pending::Items);
            }
            Some(Ok((token, _))) => scanner.hold(Ok(token)),
            // The interpreter gives it once more.
            Some(item) if is_unclosed_mode(&item) => {
                let reader = scanner.reader_mut();
                reader.set_prefix(Prefix::new(reader.span()));
                reader.interpreter.phase = Phase::Closing;
            }
            Some(Err(error)) => {
                if error.span != scanner.reader().span() {
                    scanner.reader_mut().put_back_complaint(error.span());
                }
                scanner.hold(Err(error.into_kind()));
            }
            None => {}
        }
    }
}

/// That error stands for no match, and has a span of its own.
fn is_unclosed_mode<T, E>(item: &Result<T, crate::Error<E>>) -> bool {
    item.as_ref().is_err_and(|error| matches!(error.kind(), ErrorKind::UnclosedMode { .. }))
}
