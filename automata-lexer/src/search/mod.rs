//! How the next item is found. Every form runs this, and only this module chooses a strategy.
//!
//! | Strategy | Takes |
//! |---|---|
//! | [`lookup`] | A token that one table entry decides: most names, keywords and operators |
//! | [`switch`] | Any other match, by the generated code of the DFA |
//! | [`end`] | The end of input, where there is nothing to do |
//! | [`pending`] | Items that wait, such as what an action has emitted or reported |
//! | [`interpreter`] | All else, from tables: errors, guards, long failed scans, and the end of a chunk |
//!
//! Each has a method `by_…(form, slot) -> Outcome`. It either gives what the minimal DFA would, or
//! declines. After a match, all go on to [`rule`], which runs the rule's code. For a buffer, `stages`
//! does the work of the first two on many tokens at once, and comes here for the rest.
//!
//! Only a lookup's hit is inlined into a parser. The functions below are cut so that each of the
//! common ways ends in a tail call, and saves no register.

mod end;
mod form;
mod interpreter;
mod lookup;
mod pending;
mod rule;
mod scanner;
mod slot;
#[cfg(feature = "alloc")]
pub(crate) mod stages;
mod switch;

#[cfg(feature = "alloc")]
pub(crate) use form::Chunk;
pub(crate) use form::{Driver, Pause, Report};
pub(crate) use {scanner::Scanner, slot::Slot};

use crate::types::chain::Chained;
use crate::{Actions, Error, ErrorKind, Item};
use core::ops::Range;
use lookup::Window;

/// What a strategy has come to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Outcome {
    /// The slot has the item. If it is empty, the input has ended, or the form has learned of a pause.
    Done,
    /// It has moved on without an item, and the search starts again.
    Again,
    /// The next strategy must try.
    Declined,
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// The next item, with its span. If there is none before the end of input, `form` learns why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_item<F: Driver<T>>(&mut self, form: &mut F) -> Option<Item<T, E>> {
        self.search(form, Self::finish, Self::item)
    }

    /// The one way to an item. Unless a lookup makes the token, `finish` must take the
    /// [`slow_path`](Self::slow_path) where need be, and give the span.
    // Each way out calls `wrap` itself, or the optimizer would cut a token's words at the fields of an error.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn search<F: Driver<T>, X: Report<E>, R>(
        &mut self,
        form: &mut F,
        finish: impl FnOnce(&mut Self, Outcome, &mut F, &mut Slot<T, X>) -> Range<usize>,
        wrap: impl FnOnce(Result<T, X>, Range<usize>) -> Option<R>,
    ) -> Option<R> {
        self.check_invariants();
        let mut matched = None;
        if let Some(token) = self.look_up(form, &mut matched) {
            self.reader_mut().note_token(|| token.kind());
            return wrap(Ok(token), self.match_span::<F>());
        }
        let mut slot = Slot::empty();
        let outcome = match matched {
            Some(rule) => self.run(rule, form, &mut slot),
            None => self.fast_path(form, &mut slot),
        };
        let span = finish(self, outcome, form, &mut slot);
        let item = slot.into_item()?;
        if let Ok(token) = &item {
            self.reader_mut().note_token(|| token.kind());
        }
        wrap(item, span)
    }

    #[inline(always)]
    pub fn finish<F: Driver<T>, X: Report<E>>(
        &mut self,
        outcome: Outcome,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Range<usize> {
        if outcome == Outcome::Done {
            return self.match_span::<F>();
        }
        self.slow_path(outcome, form, slot);
        self.own_span().unwrap_or(self.match_span::<F>())
    }

    #[inline(always)]
    pub fn item(item: Result<T, ErrorKind<E>>, span: Range<usize>) -> Option<Item<T, E>> {
        Some(match item {
            Ok(token) => Ok((token, span)),
            Err(kind) => Err(Error { kind: Chained { kind, source_of: T::SOURCE_OF }, span }),
        })
    }

    /// Goes on from `outcome` until it is done.
    #[cold]
    #[inline(never)]
    pub fn slow_path<F: Driver<T>, X: Report<E>>(
        &mut self,
        mut outcome: Outcome,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) {
        loop {
            outcome = match outcome {
                Outcome::Done => return self.enqueue_seldom::<F>(),
                Outcome::Again => self.fast_path(form, slot),
                Outcome::Declined => match self.by_pending(form, slot) {
                    Outcome::Declined => self.by_interpreter(form, slot),
                    outcome => outcome,
                },
            };
        }
    }

    #[inline(always)]
    fn fast_path<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        if T::CUTTERS.is_empty() { self.switch_path(form, slot) } else { self.choose(form, slot) }
    }

    /// Marked as cold, the call lets the path of a lookup's hit be a straight line.
    #[cold]
    #[inline(never)]
    fn choose<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        match self.window::<F>() {
            Window::Queued => self.unresolved_path(form, slot),
            Window::Spent => self.lookup_path(form, slot),
            Window::Unused => self.switch_path(form, slot),
        }
    }

    #[inline(never)]
    fn lookup_path<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        match self.by_lookup(form, slot) {
            Outcome::Declined if self.reader().place.has_candidates() => {
                self.unresolved_path(form, slot)
            }
            Outcome::Declined => self.switch_path(form, slot),
            outcome => outcome,
        }
    }

    /// The switch takes the next candidate, and the lookup those after it.
    #[inline(never)]
    fn unresolved_path<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        self.give_up_candidate::<F>();
        let outcome = self.switch_path(form, slot);
        if outcome == Outcome::Done {
            self.enqueue::<F>();
        }
        outcome
    }

    #[inline(never)]
    fn switch_path<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        if !self.reader().place.pending().is_empty() {
            return Outcome::Declined;
        }
        match self.by_switch(form, slot) {
            Outcome::Declined => self.by_end(form, slot),
            outcome => outcome,
        }
    }
}
