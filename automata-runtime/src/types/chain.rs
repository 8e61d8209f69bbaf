//! The way from an action's error to its `source`.
//!
//! An [`Error`](crate::Error) is a `std::error::Error` even around a `String` or a
//! `Box<dyn Error>`, which are none. Stable Rust cannot ask whether a type is one, but generated
//! code knows the type. So each error carries a function that gives the source.

#![allow(unsafe_code)]

use crate::ErrorKind;
#[cfg(feature = "std")]
use crate::StreamErrorKind;
use core::error::Error;
use core::hash::{Hash, Hasher};
use core::{fmt, mem::transmute, ops::Deref};

/// Gives the `source` of an `E`.
pub type SourceOf<E> = for<'a> fn(&'a E) -> Option<&'a (dyn Error + 'static)>;

/// The kind of an error, with the function for the action's error in it.
#[derive(Clone)]
pub(crate) struct Chained<K> {
    kind: K,
    /// A [`SourceOf`]. Under that type, it would keep errors from being covariant.
    source_of: fn(),
}

impl<K> Chained<K> {
    #[inline]
    fn erasing<E>(kind: K, source_of: SourceOf<E>) -> Self {
        // SAFETY: all function pointers have one layout, and this one is turned back before any call.
        Chained { kind, source_of: unsafe { transmute::<SourceOf<E>, fn()>(source_of) } }
    }

    #[inline]
    pub fn kind(&self) -> &K {
        &self.kind
    }

    #[inline]
    pub fn into_kind(self) -> K {
        self.kind
    }

    /// `lex` must be, or be in, `self.kind`.
    fn source_in<'a, E>(&self, lex: &'a ErrorKind<E>) -> Option<&'a (dyn Error + 'static)> {
        let ErrorKind::Action(error) = lex else { return None };
        // SAFETY: this function came with the error, for its own type, and nothing can replace the
        // error. `E` can only have become a supertype of that, which has the same layout.
        (unsafe { transmute::<fn(), SourceOf<E>>(self.source_of) })(error)
    }
}

impl<E> Chained<ErrorKind<E>> {
    #[inline]
    pub fn new(kind: ErrorKind<E>, source_of: SourceOf<E>) -> Self {
        Chained::erasing(kind, source_of)
    }

    /// What stopped the attempt, if no rule has matched.
    #[cfg(feature = "alloc")]
    pub fn mismatch_mut(&mut self) -> Option<&mut crate::Mismatch> {
        if let ErrorKind::NoMatch(mismatch) = &mut self.kind { Some(mismatch) } else { None }
    }

    pub fn source(&self) -> Option<&(dyn Error + 'static)> {
        self.source_in(&self.kind)
    }
}

#[cfg(feature = "std")]
impl<E> Chained<StreamErrorKind<E>> {
    pub fn of_stream(kind: StreamErrorKind<E>) -> Self {
        Chained::erasing::<E>(kind, |_| None)
    }

    pub fn of_lexer(Chained { kind, source_of }: Chained<ErrorKind<E>>) -> Self {
        Chained { kind: StreamErrorKind::Lex(kind), source_of }
    }

    pub fn source(&self) -> Option<&(dyn Error + 'static)> {
        match &self.kind {
            StreamErrorKind::Lex(kind) => self.source_in(kind),
            StreamErrorKind::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl<K: PartialEq> PartialEq for Chained<K> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl<K: Eq> Eq for Chained<K> {}

impl<K: Hash> Hash for Chained<K> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

impl<K: fmt::Debug> fmt::Debug for Chained<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

/// `(&&&Link(error)).__source()` takes the first of three implementations that applies.
pub struct Link<'a, E>(pub &'a E);

/// See [`Link`].
pub trait FindSource<'a> {
    /// The source of the error.
    fn __source(&self) -> Option<&'a (dyn Error + 'static)> {
        None
    }
}

impl<'a, E: Error> FindSource<'a> for &&Link<'a, E> {
    fn __source(&self) -> Option<&'a (dyn Error + 'static)> {
        self.0.source()
    }
}

impl<'a, E: Deref<Target: Error>> FindSource<'a> for &Link<'a, E> {
    fn __source(&self) -> Option<&'a (dyn Error + 'static)> {
        E::deref(self.0).source()
    }
}

impl<'a, E> FindSource<'a> for Link<'a, E> {}
