//! The errors that follow a rule's own item: those that it declares, and those that its action reports.

use super::{Fault, Pending, Reader, queue::Queue, storage::IfNeeded};
use crate::Grammar;
use core::ops::Range;

/// One of them.
pub(crate) enum Complaint<E> {
    /// Over the match, as the action leaves that.
    Declared(&'static str),
    /// `None` in the clone of a lexer, if generated code could not know that the error has clones.
    Reported(Option<E>, Range<usize>),
    /// One that a parser has put back. The scanner holds it.
    PutBack(Range<usize>),
}

pub(super) type Reports<T> = IfNeeded<
    Queue<Complaint<<T as Grammar>::Error>, <T as Grammar>::Reports>,
    <T as Grammar>::Reporting,
>;

impl<T: Grammar> Reader<'_, T> {
    #[inline]
    pub fn complain(&mut self, complaint: Complaint<T::Error>) {
        self.place.set(Pending::Items);
        if self.reports.as_mut().is_none_or(|reports| reports.push(complaint).is_err()) {
            self.fail(Fault::TooManyTokens);
        }
    }

    #[inline(always)]
    pub fn next_complaint(&self) -> Option<&Complaint<T::Error>> {
        self.reports.as_ref()?.first()
    }

    #[inline(always)]
    pub fn take_complaint(&mut self) -> Option<Complaint<T::Error>> {
        self.reports.as_mut()?.pop()
    }

    /// Says that the error which has just been taken, at `span`, comes next again.
    pub fn put_back_complaint(&mut self, span: Range<usize>) {
        if let Some(reports) = self.reports.as_mut() {
            reports.unpop(Complaint::PutBack(span));
        }
    }

    #[inline]
    pub(super) fn copy_reports(&self) -> Reports<T> {
        let mut copy = Reports::<T>::default();
        if let Some((copy, own)) = copy.as_mut().zip(self.reports.as_ref()) {
            *copy = own.copy_by(|complaint| match complaint {
                Complaint::Declared(message) => Complaint::Declared(message),
                Complaint::Reported(error, span) => {
                    Complaint::Reported(error.as_ref().and_then(T::copy_error), span.clone())
                }
                Complaint::PutBack(span) => Complaint::PutBack(span.clone()),
            });
        }
        copy
    }
}
