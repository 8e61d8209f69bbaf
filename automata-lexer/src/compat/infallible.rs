//! The same for logos 0.12, whose items are no `Result`s: one variant stands for every error.
//!
//! ```
//! use automata_runtime::{compat::infallible::ErrorToken, lexer};
//!
//! lexer! { #[derive(Debug, PartialEq)] enum Token { Word = r"[a-z]+", Error } }
//!
//! impl ErrorToken for Token {
//!     const ERROR: Self = Token::Error;
//! }
//!
//! let tokens: Vec<_> = Token::lexer("ab!").bare().infallible().collect();
//! assert_eq!(tokens, [Token::Word, Token::Error]);
//! ```

pub use super::{Filter, Matched, Skip, Span, Tokens, skip};

use super::{BareError, LikeLogos, wraps};
use crate::search::Slot;
use core::ops::{Deref, DerefMut};
use core::{fmt, iter::FusedIterator};

/// A token enum with a variant for errors.
pub trait ErrorToken {
    /// That variant.
    const ERROR: Self;
}

/// An error type that takes any error of an action, and keeps nothing of it.
// With `Debug`, its `From` would overlap that of every type from itself.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Discarded;

impl<E: fmt::Debug> From<E> for Discarded {
    #[inline]
    fn from(_: E) -> Self {
        Discarded
    }
}

/// The value of an action that can skip its match, or fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<V> {
    /// The field, or `()` for a variant without one.
    Emit(V),
    /// No token.
    Skip,
    /// The token for errors.
    Error,
}

/// Like [`compat::drive`](super::drive).
pub fn drive<'src, T: Tokens<'src>, R>(
    lex: &mut Matched<'src, T>,
    action: impl FnOnce(&mut Bare<'src, T>) -> R,
) -> R {
    super::drive_view(lex, action)
}

/// A lexer whose items are tokens alone. It dereferences to a [`compat::Bare`](super::Bare), which has `span`, `slice` and so on.
pub struct Bare<'src, T: Tokens<'src>>(pub(super) super::Bare<'src, T>);

impl<'src, T: Tokens<'src>> Bare<'src, T> {
    /// A lexer on `source`.
    #[inline]
    pub fn new(source: &'src T::Source) -> Self
    where
        T::State: Default,
    {
        Bare(super::Bare::new(source))
    }

    /// A lexer on `source`, whose actions start with `state`.
    #[inline]
    pub fn with_state(source: &'src T::Source, state: T::State) -> Self {
        Bare(super::Bare::with_state(source, state))
    }

    /// Pairs of a token and its span.
    #[inline]
    pub fn spanned(self) -> Spanned<'src, T> {
        Spanned(self)
    }

    /// A lexer for other tokens, at the same place and with the same last span.
    #[inline]
    pub fn morph<U>(self) -> Bare<'src, U>
    where
        U: Tokens<'src, Source = T::Source>,
        T::State: Into<U::State>,
    {
        Bare(self.0.morph())
    }
}

impl<'src, T: Tokens<'src, BareError: Default> + ErrorToken> Iterator for Bare<'src, T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        // `unwrap_or` would choose between two tokens in memory, and stall as `search::slot` tells.
        self.0.scanner.search::<_, BareError<T>, _>(
            &mut LikeLogos,
            #[inline(always)]
            |scanner, outcome, form, slot| {
                let span = scanner.finish(outcome, form, slot);
                if slot.has_error() {
                    put_error_token(slot);
                }
                span
            },
            |item, _| item.ok(),
        )
    }
}

#[cold]
#[inline(never)]
fn put_error_token<T: ErrorToken, X>(slot: &mut Slot<T, X>) {
    drop(slot.take());
    slot.put_constant(T::ERROR);
}

impl<'src, T: Tokens<'src, BareError: Default> + ErrorToken> FusedIterator for Bare<'src, T> {}

/// The iterator of [`Bare::spanned`].
pub struct Spanned<'src, T: Tokens<'src>>(Bare<'src, T>);

impl<'src, T: Tokens<'src, BareError: Default> + ErrorToken> Iterator for Spanned<'src, T> {
    type Item = (T, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<(T, Span)> {
        Some((self.0.next()?, self.0.span()))
    }
}

wraps!(Bare, 0: super::Bare<'src, T>);
wraps!(Spanned, 0: Bare<'src, T>);
