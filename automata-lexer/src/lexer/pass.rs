//! One pass through the generated switch, with the code that each accepting state goes on to.
//!
//! Each way out writes its item where the parser's side will read it. Returning it would make
//! the optimizer join all the ways, and take every token apart at the fields of every other.

use super::form::{Driver, Pause};
use super::scanner::Scanner;
use super::words::Slot;
use crate::generated::{Cursor, Outcome, Rejection, TokenSink};
use crate::reader::unwind;
use crate::{Actions, ErrorKind};
use automata_engine::{interpret::Prefix, meter, tables::RuleNumber};

/// The error in the items of some view.
pub(crate) trait Report<E> {
    fn report(kind: ErrorKind<E>) -> Self;
}

impl<E> Report<E> for ErrorKind<E> {
    #[inline(always)]
    fn report(kind: Self) -> Self {
        kind
    }
}

pub(super) struct Pass<'a, 'src, T: Actions<'src, S, E>, S, E, F, X> {
    pub scanner: &'a mut Scanner<'src, T, S, E>,
    pub form: &'a mut F,
    pub slot: &'a mut Slot<T, X>,
}

impl<'src, T: Actions<'src, S, E>, S, E, F: Driver<T>, X: Report<E>> Pass<'_, 'src, T, S, E, F, X> {
    /// Runs the switch from the end of the last match. `None` if it has no match that it can vouch for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn switch(mut self) -> Option<Outcome> {
        let reader = self.scanner.reader();
        let (start, mode) = (reader.place.end(), reader.mode());
        let mut cursor = Cursor::new(reader.place.bytes(), start, reader.interpreter.known_loops());
        let outcome = T::scan(&mut cursor, mode, &mut self);
        self.form.saw(cursor.reach());
        meter::count(cursor.reach() - start);
        if outcome.is_none() {
            // What it has skipped stays skipped.
            self.scanner.reader_mut().place.end_at(cursor.start);
            if let Some(chunk) = self.form.chunk() {
                chunk.run_out = cursor.run_out();
            }
        }
        outcome
    }

    /// Makes the cursor's text the current match, unless more input could change that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_match(&mut self, input: &mut Cursor<'_, T, F>) -> Option<()> {
        input.settle()?;
        let reader = self.scanner.reader_mut();
        reader.place.move_to(input.start..input.position);
        reader.opener_length.set(input.opener_length);
        reader.open_match();
        Some(())
    }

    /// Runs the code of `rule` on the current match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn code(&mut self, rule: RuleNumber) -> Outcome {
        if !self.form.admits(rule) {
            return Outcome::Over;
        }
        let lexeme = &mut self.scanner.lexeme;
        let accepted = if F::IS_CHUNK && T::ACTS {
            unwind::catch(
                #[cfg_attr(not(debug_assertions), inline(always))]
                || T::accept(rule.0, lexeme),
            )
            .unwrap_or(Ok(None))
        } else {
            T::accept(rule.0, lexeme)
        };
        if F::IS_CHUNK && self.scanner.reader_mut().needs_remainder() {
            self.form.pause(Pause::NeedsRemainder);
            return Outcome::Over;
        }
        match accepted {
            Ok(Some(token)) => self.give(token),
            Ok(None) => self.pass_over(rule),
            Err(rejection) => self.scanner.reject(rule, rejection, self.slot),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn give(&mut self, token: T) -> Outcome {
        self.slot.put(Ok(token));
        if T::ACTS && self.scanner.has_waiting_items() {
            self.scanner.hold_back(self.slot);
            return Outcome::Next;
        }
        Outcome::Over
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_over(&mut self, rule: RuleNumber) -> Outcome {
        let reader = self.scanner.reader_mut();
        if !T::joins(rule.0) || reader.span().is_empty() {
            reader.close_journal();
        }
        if T::joins(rule.0) {
            reader.set_prefix(Prefix::new(reader.span()));
        } else if F::KEEPS_SKIPS {
            self.form.pause(Pause::Skipped(rule, reader.span()));
            return Outcome::Over;
        }
        Outcome::Next
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Puts the token in `slot` behind those that its action has emitted.
    #[cold]
    #[inline(never)]
    fn hold_back<X>(&mut self, slot: &mut Slot<T, X>) {
        if let Some(Ok(token)) = slot.take() {
            self.hold(Ok(token));
        }
    }

    #[cold]
    #[inline(never)]
    fn reject<X: Report<E>>(
        &mut self,
        rule: RuleNumber,
        rejection: Rejection<E>,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        let kind = match rejection {
            Rejection::Action(error) => ErrorKind::Action(error),
            Rejection::Fault => self
                .reader()
                .fault
                .map_or(ErrorKind::InvalidSpan, |it| it.into_kind(T::NAMES.of(rule))),
        };
        if self.has_waiting_items() {
            self.hold(Err(kind));
            return Outcome::Next;
        }
        slot.put(Err(X::report(kind)));
        Outcome::Over
    }
}

impl<'src, T: Actions<'src, S, E>, S, E, F: Driver<T>, X: Report<E>> TokenSink<T>
    for Pass<'_, 'src, T, S, E, F, X>
{
    type Form = F;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, input: &mut Cursor<'_, T, F>, token: T) -> Option<Outcome> {
        if self.take_match(input).is_none() {
            // It owns nothing, and a `Drop` of the user's must not see a token that was never lexed.
            core::mem::forget(token);
            return None;
        }
        self.slot.put_constant(token);
        Some(Outcome::Over)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, input: &mut Cursor<'_, T, F>, rule: u32) -> Option<Outcome> {
        self.take_match(input)?;
        Some(self.code(RuleNumber(rule)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(&mut self, input: &mut Cursor<'_, T, F>, rule: u32) -> Option<Outcome> {
        self.take_match(input)?;
        let Some(token) = T::fieldless(rule) else {
            return Some(self.scanner.run(RuleNumber(rule), self.form, self.slot));
        };
        self.slot.put_constant(token);
        Some(Outcome::Over)
    }
}
