//! From a match to its item, whichever strategy has found it.

use super::{Driver, Outcome, Pause, Report, Scanner, Slot};
use crate::generated::Rejection;
use crate::reader::unwind;
use crate::{Actions, ErrorKind};
use automata_engine::{interpret::Prefix, tables::RuleNumber};

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Runs the code of `rule` on the current match.
    #[inline(never)]
    pub(super) fn run<F: Driver<T>, X: Report<E>>(
        &mut self,
        rule: RuleNumber,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        self.run_inline(rule, form, slot)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run_inline<F: Driver<T>, X: Report<E>>(
        &mut self,
        rule: RuleNumber,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        let lexeme = &mut self.lexeme;
        let accepted = if F::IS_CHUNK && T::ACTS {
            unwind::catch(
                #[cfg_attr(not(debug_assertions), inline(always))]
                || T::accept(rule.0, lexeme),
            )
            .unwrap_or(Ok(None))
        } else {
            T::accept(rule.0, lexeme)
        };
        if F::IS_CHUNK && self.reader_mut().needs_remainder() {
            form.pause(Pause::NeedsRemainder);
            return Outcome::Done;
        }
        match accepted {
            Ok(Some(token)) => {
                slot.put(Ok(token));
                if T::ACTS && self.has_waiting_items() {
                    self.hold_back(slot);
                    return Outcome::Again;
                }
                Outcome::Done
            }
            Ok(None) => self.pass_over(rule, form),
            Err(rejection) => self.reject(rule, rejection, slot),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn pass_over<F: Driver<T>>(&mut self, rule: RuleNumber, form: &mut F) -> Outcome {
        let reader = self.reader_mut();
        // An error that follows is this match's item, which a parser may put back.
        if (!T::joins(rule.0) || reader.span().is_empty()) && reader.next_complaint().is_none() {
            reader.close_journal();
        }
        if T::joins(rule.0) {
            reader.set_prefix(Prefix::new(reader.span()));
        } else if F::KEEPS_SKIPS {
            form.pause(Pause::Skipped(rule, reader.span()));
            return Outcome::Done;
        }
        Outcome::Again
    }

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
        let kind = match (rejection, self.reader().fault) {
            (Rejection::Action(error), _) => ErrorKind::Action(error),
            (Rejection::Fault, Some(fault)) => fault.into_kind(T::NAMES.of(rule)),
            (Rejection::Fault, None) => ErrorKind::InvalidSpan,
        };
        if self.has_waiting_items() {
            self.hold(Err(kind));
            return Outcome::Again;
        }
        slot.put(Err(X::report(kind)));
        Outcome::Done
    }
}
