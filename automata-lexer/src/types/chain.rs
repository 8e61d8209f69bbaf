//! The way from an action's error to its `source`.
//!
//! An [`Error`](crate::Error) is a `std::error::Error` even around a `String` or a
//! `Box<dyn Error>`, which are none. Stable Rust cannot ask whether a type is one, but generated
//! code knows the type. So each error carries a function that gives the source. That function
//! takes an `E`, which makes errors invariant in `E`, as they must be for it to stay the right one.

use crate::ErrorKind;
use core::error::Error;
use core::hash::{Hash, Hasher};
use core::{fmt, ops::Deref};

/// Gives the `source` of an `E`.
pub type SourceOf<E> = for<'a> fn(&'a E) -> Option<&'a (dyn Error + 'static)>;

/// The kind of an error, with the function for the action's error in it. It compares and prints as the kind.
#[derive(Clone)]
pub(crate) struct Chained<K, E> {
    pub kind: K,
    pub source_of: SourceOf<E>,
}

impl<K, E> Chained<K, E> {
    pub fn source_in<'a>(&self, lex: &'a ErrorKind<E>) -> Option<&'a (dyn Error + 'static)> {
        if let ErrorKind::Action(error) = lex { (self.source_of)(error) } else { None }
    }
}

impl<K: PartialEq, E> PartialEq for Chained<K, E> {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl<K: Eq, E> Eq for Chained<K, E> {}

impl<K: Hash, E> Hash for Chained<K, E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}

impl<K: fmt::Debug, E> fmt::Debug for Chained<K, E> {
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

/// `(&&Link(error)).__copy()` clones the error, if its type can.
pub trait CopyError<E> {
    /// The clone.
    fn __copy(&self) -> Option<E> {
        None
    }
}

impl<E: Clone> CopyError<E> for &Link<'_, E> {
    fn __copy(&self) -> Option<E> {
        Some(self.0.clone())
    }
}

impl<E> CopyError<E> for Link<'_, E> {}
