//! Inline storage that a lexer has only if its grammar needs it.

use automata_engine::list::{Full, List};
use core::ops::{Deref, DerefMut};

/// A number of values, as a type, because an associated constant cannot size an array.
pub trait Capacity: Clone {
    /// That many.
    type Array<X>: AsRef<[X]> + AsMut<[X]>;

    /// Makes each by `make`.
    fn fill<X>(make: impl Fn() -> X) -> Self::Array<X>;
}

/// Room for `N` values.
#[derive(Clone)]
pub struct Inline<const N: usize>;

impl<const N: usize> Capacity for Inline<N> {
    type Array<X> = [X; N];

    #[inline(always)]
    fn fill<X>(make: impl Fn() -> X) -> [X; N] {
        core::array::from_fn(|_| make())
    }
}

/// An `X`, or nothing at all if `R` is room for none. The optimizer knows which.
pub(crate) struct IfNeeded<X, R: Capacity>(R::Array<X>);

impl<X, R: Capacity> IfNeeded<X, R> {
    #[inline(always)]
    pub fn as_mut(&mut self) -> Option<&mut X> {
        self.0.as_mut().first_mut()
    }

    #[inline(always)]
    pub fn as_ref(&self) -> Option<&X> {
        self.0.as_ref().first()
    }
}

impl<X: Copy + Default, R: Capacity> IfNeeded<X, R> {
    /// The value, or the default if there is no room for one.
    #[inline(always)]
    pub fn get(&self) -> X {
        self.as_ref().copied().unwrap_or_default()
    }

    #[inline(always)]
    pub fn set(&mut self, value: X) {
        if let Some(slot) = self.as_mut() {
            *slot = value;
        }
    }
}

impl<X: Default, R: Capacity> Default for IfNeeded<X, R> {
    #[inline(always)]
    fn default() -> Self {
        IfNeeded(R::fill(X::default))
    }
}

impl<X: Clone, R: Capacity> Clone for IfNeeded<X, R> {
    #[inline(always)]
    fn clone(&self) -> Self {
        IfNeeded(R::fill(|| self.0.as_ref()[0].clone()))
    }
}

/// A list that is unlikely ever to get a value. It takes one word, or none if there is no heap.
#[derive(Clone)]
pub struct Seldom<X> {
    #[cfg(feature = "alloc")]
    #[expect(clippy::box_collection, reason = "a `Vec` takes three words")]
    values: Option<alloc::boxed::Box<alloc::vec::Vec<X>>>,
    #[cfg(not(feature = "alloc"))]
    values: Option<Never<X>>,
}

#[cfg(not(feature = "alloc"))]
type Never<X> = (core::convert::Infallible, core::marker::PhantomData<X>);

impl<X> Default for Seldom<X> {
    #[inline(always)]
    fn default() -> Self {
        Seldom { values: None }
    }
}

impl<X> Deref for Seldom<X> {
    type Target = [X];

    #[inline]
    fn deref(&self) -> &[X] {
        match &self.values {
            #[cfg(feature = "alloc")]
            Some(values) => values,
            _ => &[],
        }
    }
}

impl<X> DerefMut for Seldom<X> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [X] {
        match &mut self.values {
            #[cfg(feature = "alloc")]
            Some(values) => values,
            _ => &mut [],
        }
    }
}

#[cfg(feature = "alloc")]
impl<X: Clone> List<X> for Seldom<X> {
    fn push(&mut self, value: X) -> Result<(), Full> {
        self.values.get_or_insert_default().push(value);
        Ok(())
    }

    #[inline]
    fn truncate(&mut self, length: usize) {
        self.values.iter_mut().for_each(|values| values.truncate(length));
    }
}

#[cfg(not(feature = "alloc"))]
impl<X: Clone> List<X> for Seldom<X> {
    fn push(&mut self, _: X) -> Result<(), Full> {
        Err(Full)
    }

    fn truncate(&mut self, _: usize) {}
}
