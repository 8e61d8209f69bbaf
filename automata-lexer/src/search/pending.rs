//! The strategy for items that wait. It also clears the flags that have had their time.

use super::{Outcome, Report, Scanner, Slot};
use crate::Grammar;
use crate::reader::{Conduct, Pending};

impl<T: Grammar, S, E> Scanner<'_, T, S, E> {
    #[inline(always)]
    pub(super) fn by_pending<F, X: Report<E>>(
        &mut self,
        _: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        if self.reader().place.pending().is_empty() {
            return Outcome::Declined;
        }
        self.take_pending(slot)
    }

    #[inline(never)]
    fn take_pending<X: Report<E>>(&mut self, slot: &mut Slot<T, X>) -> Outcome {
        let (token, span) = self.reader_mut().emitted.pop().unzip();
        let item = token.map(Ok).or_else(|| self.held.take());
        if self.held.is_none() && self.reader().emitted.is_empty() {
            self.reader_mut().place.clear(Pending::Items);
        }
        if span.is_some() {
            self.reader_mut().conduct = Conduct::Emitted;
        }
        self.show(span);
        if let Some(item) = item {
            slot.put(item.map_err(X::report));
            return Outcome::Done;
        }

        let reader = self.reader_mut();
        if reader.place.pending().contains(Pending::Memo) {
            reader.unpack();
        }
        if !reader.interpreter.knows_match_at(reader.span().end) {
            reader.place.clear(Pending::CutMatch);
        }
        if reader.place.pending().is_empty() { Outcome::Again } else { Outcome::Declined }
    }
}
