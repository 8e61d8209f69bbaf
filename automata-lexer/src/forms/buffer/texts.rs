//! Making a token again from its kind and its text.
//!
//! The function that does so takes a `&'src` text. Stored with that type, it would make a buffer
//! invariant in `'src`, and a parser could not hold a `&'a TokenBuffer<'a, Token>`. So it takes a pointer.

#![allow(unsafe_code)]

use crate::{Actions, Grammar};
use core::ops::Range;

/// The input of a buffer.
pub(super) struct Texts<'src, T: Grammar> {
    source: &'src T::Source,
    /// It must only get parts of `source`.
    make: unsafe fn(u32, *const T::Source) -> Option<T>,
}

impl<'src, T: Grammar> Texts<'src, T> {
    pub fn new<S, E>(source: &'src T::Source) -> Self
    where
        T: Actions<'src, S, E>,
    {
        // SAFETY: the text is a part of `source`, which lives for the call. Only the token can keep it,
        // and if `T` has the lifetime that it was lent for, that lasts: `Texts` is invariant in `T`.
        Texts { source, make: |rule, text| T::simple(rule, unsafe { &*text }) }
    }

    #[inline]
    pub fn text(&self, span: Range<usize>) -> &'src T::Source {
        &self.source[span]
    }

    /// The token of `kind`, unless it has a field other than its text.
    #[inline]
    pub fn token(&self, kind: T::Kind, span: Range<usize>) -> Option<T> {
        let number: u16 = kind.into();
        // SAFETY: it is a part of `source`.
        unsafe { (self.make)(number.into(), self.text(span)) }
    }
}

impl<T: Grammar> Clone for Texts<'_, T> {
    fn clone(&self) -> Self {
        Texts { ..*self }
    }
}
