//! The ways to lex other than the plain iterator. Each drives a [`Lexer`](crate::Lexer).

#[cfg(feature = "alloc")]
pub mod buffer;
#[cfg(feature = "alloc")]
pub mod edit;
pub mod lossless;
#[cfg(feature = "std")]
pub mod stream;
pub mod views;

/// An item as it is stored. Errors are rare and large.
#[cfg(feature = "alloc")]
type Packed<X, E> = Result<(X, core::ops::Range<usize>), alloc::boxed::Box<crate::Error<E>>>;
