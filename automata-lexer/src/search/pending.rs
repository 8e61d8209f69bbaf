//! The strategy for items that wait. It also clears the flags that have had their time.

use super::{Outcome, Report, Scanner, Slot};
use crate::reader::{Complaint, Conduct, Pending};
use crate::{Actions, ErrorKind};
use core::ops::Range;

type Waiting<T, E> = Option<Result<T, ErrorKind<E>>>;

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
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
        let (item, span) = self.take_waiting();
        if self.holds_nothing() {
            self.reader_mut().place.clear(Pending::Items);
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

    /// The emitted tokens, then the rule's own item, then its errors. Without a span, an item has that of the match.
    #[inline(always)]
    fn take_waiting(&mut self) -> (Waiting<T, E>, Option<Range<usize>>) {
        let reader = &mut self.lexeme.reader;
        if let Some((token, span)) = reader.emitted.pop() {
            reader.conduct = Conduct::Emitted;
            return (Some(Ok(token)), Some(span));
        }
        let is_due =
            self.held.is_none() || matches!(reader.next_complaint(), Some(Complaint::PutBack(_)));
        match is_due.then(|| reader.take_complaint()).flatten() {
            None => (self.held.take(), None),
            Some(Complaint::PutBack(span)) => (self.held.take(), Some(span)),
            Some(Complaint::Declared(message)) => (Some(Err(ErrorKind::Declared(message))), None),
            Some(Complaint::Reported(error, span)) => {
                let kind = error
                    .and_then(T::own_error)
                    .map_or(ErrorKind::TooManyTokens, ErrorKind::Action);
                (Some(Err(kind)), Some(span))
            }
        }
    }
}
