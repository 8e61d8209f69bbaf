//! The strategy that runs the generated switch.
//!
//! Each way out writes its item where the parser's side will read it. Returning it would make
//! the optimizer join all the ways, and take every token apart at the fields of every other.

use super::{Driver, Outcome, Report, Scanner, Slot};
use crate::Actions;
use crate::generated::{Cursor, TokenSink};
use automata_engine::{meter, tables::RuleNumber};

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Nothing may be pending.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn by_switch<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        let reader = self.reader();
        let (start, mode) = (reader.place.end(), reader.mode());
        let mut cursor = Cursor::new(reader.place.bytes(), start, reader.interpreter.known_loops());
        cursor.preceding = Some(reader.preceding.get());
        let outcome = T::scan(&mut cursor, mode, &mut Sink { scanner: self, form, slot });
        form.saw(cursor.reach());
        meter::count(cursor.reach() - start);
        outcome.unwrap_or_else(|| {
            // What it has skipped stays skipped.
            self.reader_mut().place.end_at(cursor.start);
            Outcome::Declined
        })
    }
}

/// Makes the item of a match.
struct Sink<'a, 'src, T: Actions<'src, S, E>, S, E, F, X> {
    scanner: &'a mut Scanner<'src, T, S, E>,
    form: &'a mut F,
    slot: &'a mut Slot<T, X>,
}

impl<'src, T: Actions<'src, S, E>, S, E, F: Driver<T>, X> Sink<'_, 'src, T, S, E, F, X> {
    /// Makes the cursor's text the current match, unless more input could change that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_match(&mut self, input: &Cursor<'_, T, F>) -> Option<()> {
        input.is_settled().then_some(())?;
        let reader = self.scanner.reader_mut();
        reader.place.move_to(input.start..input.position);
        reader.ends.set(input.ends);
        reader.open_match();
        Some(())
    }
}

impl<'src, T: Actions<'src, S, E>, S, E, F: Driver<T>, X: Report<E>> TokenSink<T>
    for Sink<'_, 'src, T, S, E, F, X>
{
    type Form = F;
    type Output = Outcome;

    /// One unclosed comment is common, and only repeating such a scan would cost.
    #[inline(always)]
    fn forgives_failed_scan(&mut self) -> bool {
        !core::mem::replace(&mut self.scanner.reader_mut().has_failed_far, true)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, input: &mut Cursor<'_, T, F>, token: T) -> Option<Outcome> {
        if self.take_match(input).is_none() {
            // It owns nothing, and a `Drop` of the user's must not see a token that was never lexed.
            core::mem::forget(token);
            return None;
        }
        self.slot.put_constant(token);
        Some(Outcome::Done)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(&mut self, input: &mut Cursor<'_, T, F>, rule: u32) -> Option<Outcome> {
        self.take_match(input)?;
        Some(self.scanner.run_inline(RuleNumber(rule), self.form, self.slot))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn any(&mut self, input: &mut Cursor<'_, T, F>, rule: u32) -> Option<Outcome> {
        self.take_match(input)?;
        let Some(token) = T::fieldless(rule) else {
            return Some(self.scanner.run(RuleNumber(rule), self.form, self.slot));
        };
        self.slot.put_constant(token);
        Some(Outcome::Done)
    }
}
