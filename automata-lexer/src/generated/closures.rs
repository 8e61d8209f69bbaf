//! What a closure means, which rustc works out from its types.
//!
//! A closure's value is the field, and yet `?` may leave it with an error:
//!
//! ```text
//! |lex| lex.text().parse::<u8>()? + 1
//! ```
//!
//! So the type of its value, `V`, need not be the type `X` that it returns. Generated code puts the
//! value through [`Closure::exit`], in one of three manners. Types may also be open, as that of
//! `text.into()` is. So the manner is chosen by a list of wishes: each makes some types equal if
//! rustc can, and otherwise does nothing. None of that is left at run time.

use super::actions::{Accepted, IntoOutcome, Produce, begin_action, end_action};
use crate::{Grammar, Lexeme, reader::Conduct};
use core::marker::PhantomData;

/// The types of one closure. `M` is its manner, and `A`, `B` and `C` are the parts of its `Result`s.
#[expect(clippy::type_complexity)]
pub struct Closure<F, E, V, X, M, A, B, C>(PhantomData<fn() -> (F, E, V, X, M, A, B, C)>);

/// The manner where the closure returns `Ok` of its value.
pub struct Wrapped;
/// The manner where the value is a `Result`, whose error is converted as `?` would.
pub struct Converted;
/// The manner where the closure returns its value.
pub struct Same;

/// Every type has this for every `Types`. But if a type is also *declared* to have it for some,
/// rustc prefers the declaration wherever it fits, and so fills in what is open.
pub trait Prefers<Types> {}

impl<Any, Types> Prefers<Types> for Any {}

/// Grants a wish, if it can be granted.
pub fn grant<Types>(_: (PhantomData<Types>, impl Prefers<Types>)) {}

macro_rules! wishes {
    ($($(#[$doc:meta])* $name:ident: $types:ty = $wanted:ty;)*) => {
        impl<F, E, V, X, M, A, B, C> Closure<F, E, V, X, M, A, B, C> {$(
            $(#[$doc])*
            #[allow(clippy::type_complexity)]
            pub fn $name(&self) -> (PhantomData<$types>, impl Prefers<$wanted>) {
                (PhantomData, ())
            }
        )*}
    };
}

wishes! {
    /// `return text.into()`. This is only for a closure that says `return`.
    returns_field: (V, X, M) = (F, F, Same);
    /// `text.parse()?`, or `return Err(error)` before a field.
    wraps_field: (V, X, M) = (F, Result<F, B>, Wrapped);
    /// `Ok(text.parse()?)`
    converts: (V, X, M) = (Result<A, C>, Result<A, B>, Converted);
    /// `Some(text.parse()?)`
    wraps: (X, M) = (Result<V, B>, Wrapped);
    /// `return None`, `return Token::Long`
    returns: M = Same;
    /// What is still open is the field.
    value_is_field: V = F;
    /// So is an `Ok` of it.
    ok_is_field: A = F;
    /// An error that is still open is the lexer's.
    error_is_own: B = E;
    /// It needs no converting.
    error_stays: C = B;
}

/// Makes the wishes, each in a statement of its own, so that rustc has drawn its conclusions from those before.
#[doc(hidden)]
#[macro_export]
macro_rules! __automata_infer {
    ($closure:ident $($first:ident)?) => {
        $crate::__private::infer!(
            @ $closure $($first)? wraps_field converts wraps returns value_is_field ok_is_field error_is_own error_stays
        )
    };
    (@ $closure:ident $($wish:ident)*) => {
        if false {
            $($crate::__private::grant($closure.$wish());)*
        }
    };
}

impl<F, E, V, X, M, A, B, C> Closure<F, E, V, X, M, A, B, C> {
    /// All types open.
    pub const NEW: Self = Closure(PhantomData);

    /// Learns the type of the value.
    #[inline(always)]
    pub fn value(&self, value: V) -> V {
        value
    }

    /// What the closure returns if it gets to its end.
    #[inline(always)]
    pub fn exit(&self, value: V) -> X
    where
        M: Exit<V, X>,
    {
        M::exit(value)
    }

    /// Like [`act`](super::act), for this closure.
    #[inline(always)]
    pub fn act<'src, T: Grammar, S>(
        &self,
        lex: &mut Lexeme<'src, T, S>,
        conduct: Conduct,
        action: impl FnOnce(&mut Lexeme<'src, T, S>) -> X,
        token: impl FnOnce(F) -> Option<T>,
    ) -> Accepted<T, E>
    where
        M: Split<X, E, Value: IntoOutcome<F, T, E>>,
    {
        begin_action(lex, conduct);
        let outcome = match M::split(action(lex)) {
            Ok(value) => value.into_outcome(),
            Err(error) => Produce::Error(error),
        };
        end_action(lex, outcome, token)
    }
}

/// A manner that makes an `X` of a `V`.
#[diagnostic::on_unimplemented(
    message = "this action ends in `{V}`, but `return` or `?` leaves it with `{X}`",
    label = "gives `{V}`",
    note = "both must have one type, except that an action can always be left with an `Err`"
)]
pub trait Exit<V, X> {
    /// Does so.
    fn exit(value: V) -> X;
}

impl<V, B> Exit<V, Result<V, B>> for Wrapped {
    #[inline(always)]
    fn exit(value: V) -> Result<V, B> {
        Ok(value)
    }
}

impl<A, B: From<C>, C> Exit<Result<A, C>, Result<A, B>> for Converted {
    #[inline(always)]
    fn exit(value: Result<A, C>) -> Result<A, B> {
        Ok(value?)
    }
}

#[diagnostic::do_not_recommend]
impl<V> Exit<V, V> for Same {
    #[inline(always)]
    fn exit(value: V) -> V {
        value
    }
}

/// A manner in which an `X` is what a function could give, or else the lexer's error `E`.
pub trait Split<X, E> {
    /// The former.
    type Value;

    /// Tells which it is.
    fn split(returned: X) -> Result<Self::Value, E>;
}

impl<V, B, E: From<B>> Split<Result<V, B>, E> for Wrapped {
    type Value = V;

    #[inline(always)]
    fn split(returned: Result<V, B>) -> Result<V, E> {
        Ok(returned?)
    }
}

/// The value of a `return`, in a closure that also has a `?`. A `Result` is returned as it is,
/// since the inherent function comes before that of [`ReturnsValue`].
pub struct Early<R>(pub R);

impl<A, B> Early<Result<A, B>> {
    /// What the closure returns.
    #[inline(always)]
    pub fn __returned(self) -> Result<A, B> {
        self.0
    }
}

/// Any other value is what the closure would have ended in.
pub trait ReturnsValue<R> {
    /// What the closure returns.
    fn __returned<X: Carries<R>>(self) -> X;
}

impl<R> ReturnsValue<R> for Early<R> {
    #[inline(always)]
    fn __returned<X: Carries<R>>(self) -> X {
        X::carry(self.0)
    }
}

/// What a `?` makes a closure return, where its value is an `R`.
#[diagnostic::on_unimplemented(
    message = "this `return` gives `{R}`, but `?` leaves the action with `{Self}`"
)]
pub trait Carries<R> {
    /// Makes it.
    fn carry(value: R) -> Self;
}

impl<R, B> Carries<R> for Result<R, B> {
    #[inline(always)]
    fn carry(value: R) -> Self {
        Ok(value)
    }
}

impl<A> Carries<Option<A>> for Option<A> {
    #[inline(always)]
    fn carry(value: Self) -> Self {
        value
    }
}

macro_rules! whole {
    ($($manner:ty),*) => {$(
        impl<X, E> Split<X, E> for $manner {
            type Value = X;

            #[inline(always)]
            fn split(returned: X) -> Result<X, E> {
                Ok(returned)
            }
        }
    )*};
}

whole!(Converted, Same);

/// Comes before each `?` of a closure, and tells what that makes it return. By itself, a `?` tells rustc nothing.
pub trait TryOperand<X>: Sized {
    /// Changes nothing.
    #[inline(always)]
    fn __leaves<F, E, V, M, A, B, C>(self, _: &Closure<F, E, V, X, M, A, B, C>) -> Self {
        self
    }
}

impl<P, Q> TryOperand<Option<Q>> for Option<P> {}
impl<P, Y, Q, B> TryOperand<Result<Q, B>> for Result<P, Y> {}
// For any other type, the `?` itself gives the best message.
impl<P, X> TryOperand<X> for &P {}
