//! The strategy for a token that one table entry decides.
//!
//! A lexer with a pretokenizer looks its next candidate up. One without has a table of the tokens
//! that are one byte.

use super::{Driver, Outcome, Report, Scanner, Slot};
use crate::reader::Pretokenizing;
use crate::types::source::Sealed;
use crate::{Actions, Mode};
use automata_engine::{meter, tables::RuleNumber};

/// What the pretokenizer has to offer.
pub(super) enum Window {
    /// A candidate.
    Queued,
    /// None, until it cuts again.
    Spent,
    /// None for this token: the mode has no pretokenizer, or cutting has not paid of late.
    Unused,
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Cuts a window, and looks its first candidate up.
    #[inline(always)]
    pub(super) fn by_lookup<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        if let Some(how) = self.pretokenizing::<F>() {
            self.reader_mut().place.refill(how);
        }
        let mut matched = None;
        if let Some(token) = self.look_up(form, &mut matched) {
            slot.put(Ok(token));
            return Outcome::Done;
        }
        matched.map_or(Outcome::Declined, |rule| self.run(rule, form, slot))
    }

    /// The next token, if tables alone make it. If they find a match whose rule has code, that is `matched`.
    // In a `Result`, the optimizer would cut the token's words at the rule's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn look_up<F: Driver<T>>(
        &mut self,
        form: &mut F,
        matched: &mut Option<RuleNumber>,
    ) -> Option<T> {
        let rule = match T::CUTTERS {
            [] => return self.take_single(form),
            // In the other modes no candidates are queued.
            [only] => self.reader_mut().place.take_candidate(only),
            // The first is most used, and this way its tables are constants.
            [first, ..] => match self.pretokenizing::<F>()? {
                Pretokenizing { index: 0, .. } => self.reader_mut().place.take_candidate(first),
                other => self.reader_mut().place.take_candidate(other.pretokenizer),
            },
        }?;
        self.open_match(form);
        *matched = Some(rule);
        // The text of `more` rules makes a constant token wrong.
        (self.reader().joined.get().length == 0).then_some(())?;
        let place = &self.reader().place;
        let text = if T::BORROWS {
            place.source().inside(place.start(), place.end())?
        } else {
            T::Source::EMPTY
        };
        T::simple(rule.0, text)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_single<F: Driver<T>>(&mut self, form: &mut F) -> Option<T> {
        let reader = &mut self.lexeme.reader;
        let start = reader.place.end();
        if T::SINGLES.is_empty() || !reader.place.pending().is_empty() {
            return None;
        }
        let byte = *reader.place.bytes().get(start)?;
        let token = T::fieldless(T::SINGLES[reader.mode().index() * 256 + byte as usize].into())?;
        reader.place.move_to(start..start + 1);
        self.open_match(form);
        Some(token)
    }

    #[inline(always)]
    fn open_match<F: Driver<T>>(&mut self, form: &mut F) {
        form.saw(self.reader().place.end());
        meter::count(1);
        self.reader_mut().open_match();
    }

    /// Asking counts the token, if the pretokenizer rests.
    #[inline(always)]
    pub(super) fn window<F: Driver<T>>(&mut self) -> Window {
        match self.pretokenizing::<F>() {
            Some(_) if self.reader().place.has_candidates() => Window::Queued,
            Some(_) if !self.reader_mut().place.rests() => Window::Spent,
            _ => Window::Unused,
        }
    }

    #[inline(always)]
    pub(super) fn give_up_candidate<F: Driver<T>>(&mut self) {
        if let Some(how) = self.pretokenizing::<F>() {
            self.reader_mut().place.give_up(how.pretokenizer);
        }
    }

    /// Queues the candidates that follow the current match, if its mode has a pretokenizer.
    #[inline(always)]
    pub fn enqueue<F: Driver<T>>(&mut self) {
        if let Some(how) = self.pretokenizing::<F>() {
            self.reader_mut().place.enqueue(how);
        }
    }

    /// The same behind a call.
    #[inline(never)]
    pub fn enqueue_seldom<F: Driver<T>>(&mut self) {
        self.enqueue::<F>();
    }

    #[inline(always)]
    fn pretokenizing<F: Driver<T>>(&self) -> Option<Pretokenizing> {
        let index = (*T::PRETOKENIZER_INDICES.get(self.lexeme.mode().index())?)?;
        let pretokenizer = &T::CUTTERS[index];
        let drops_blanks = pretokenizer.skips_blanks && !F::KEEPS_SKIPS;
        Some(Pretokenizing { pretokenizer, index, drops_blanks })
    }
}
