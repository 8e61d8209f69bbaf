//! The strategy for the end of input. It spares a short input the call of the interpreter.

use super::{Driver, Outcome, Scanner, Slot};
use crate::{Grammar, reader::Own};
use automata_engine::{buffer::Ending, interpret::Next};

impl<T: Grammar, S, E> Scanner<'_, T, S, E> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn by_end<F: Driver<T>, X>(&mut self, _: &mut F, _: &mut Slot<T, X>) -> Outcome {
        let reader = self.reader_mut();
        let (end, mut phase) = (reader.place.end(), reader.interpreter.phase);
        if !F::IS_CHUNK
            && end == reader.place.bytes().len()
            && let Next::End = phase.finish(
                Own::<T>::TABLES,
                reader.situation(F::ERRORS),
                &reader.text_until(Ending::Input),
            )
        {
            reader.place.start_at(end);
            reader.interpreter.phase = phase;
            return Outcome::Done;
        }
        Outcome::Declined
    }
}
