//! What a parser that was written for logos needs: a lexer whose items are bare tokens, and
//! the values that its callbacks return. `automata import` writes code that uses them.

pub mod infallible;
mod loan;

use crate::generated::Form;
use crate::reader::{Fault, Handover, Reader};
use crate::search::{Driver, Report, Scanner};
use crate::types::source::Sealed;
use crate::{Actions, ErrorKind, Grammar, Lexeme, Lexer};
use automata_engine::interpret::ErrorExtent;
use core::ops::{Deref, DerefMut, Range};
use core::{fmt, iter::FusedIterator};

/// A range of bytes.
pub type Span = Range<usize>;

/// The value of an action whose match gives no token.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skip;

/// An action that skips its match.
pub fn skip<T: Grammar, S>(_: &mut Lexeme<'_, T, S>) -> Skip {
    Skip
}

/// The value of an action that decides whether its match gives a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<V> {
    /// The field, or for a variant without one, `()` or any token.
    Emit(V),
    /// No token.
    Skip,
}

/// The value of an action that can also fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<V, E> {
    /// The field, or for a variant without one, `()` or any token.
    Emit(V),
    /// No token.
    Skip,
    /// An error in place of the token.
    Error(E),
}

impl<V, E> FilterResult<V, E> {
    #[inline(always)]
    pub(crate) fn into_result(self) -> Result<Filter<V>, E> {
        match self {
            FilterResult::Emit(value) => Ok(Filter::Emit(value)),
            FilterResult::Skip => Ok(Filter::Skip),
            FilterResult::Error(error) => Err(error),
        }
    }
}

/// What an action gets, named by its lifetime and its enum alone.
pub type Matched<'src, T> = Lexeme<'src, T, <T as Tokens<'src>>::State>;

/// Runs an `action` that takes further tokens itself, on a lexer that stands where `lex` does.
/// The match becomes the last item that it took.
pub fn drive<'src, T: Tokens<'src>, R>(
    lex: &mut Matched<'src, T>,
    action: impl FnOnce(&mut Bare<'src, T>) -> R,
) -> R {
    drive_view(lex, |driven| action(&mut driven.0))
}

/// The same with a view that also serves as the plain one.
fn drive_view<'src, T: Tokens<'src>, R>(
    lex: &mut Matched<'src, T>,
    action: impl FnOnce(&mut infallible::Bare<'src, T>) -> R,
) -> R {
    let (source, span) = (lex.source(), lex.reader.place.start()..lex.reader.place.end());
    let Lexeme { reader, state } = lex;
    let handover = reader.pack();
    loan::with_lexer::<T, R>(Reader::new(source, span.clone(), handover), state, |view| {
        let (result, bare) = (action(view), &mut view.0);
        if core::ptr::eq(source, bare.source()) && bare.span().end >= span.end {
            reader.place.move_to(bare.span());
            reader.receive(bare.reader.pack());
        } else {
            reader.fail(Fault::InvalidSpan);
        }
        result
    })
}

/// A token enum with the types that go with it, so that [`Bare`] needs no other parameter.
/// Only generated code may implement this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no view with bare tokens",
    note = "a public enum with a state needs `#[lexer(bare)]`, and a state that is as public",
    note = "the state and the error may borrow only for the input's lifetime, or for one of the enum's"
)]
pub trait Tokens<'src>: Actions<'src, Self::State, Self::Failure> {
    /// The type of `#[lexer(state = …)]`, or `()`.
    type State;
    /// The type of `#[lexer(error = …)]`, or `Infallible`.
    type Failure;
    /// The error in a bare item: the type of `#[lexer(error = …)]`, or `()`.
    type BareError;

    #[doc(hidden)]
    fn bare_error(failure: Self::Failure) -> Self::BareError;
}

/// A lexer whose items are bare tokens. [`span`](Self::span) and [`slice`](Self::slice) tell about the last one.
///
/// An action's error comes as it is, and any other is the default value of that type, or `()`.
/// Where no rule matches, the error reaches as far as the attempt did, and is at least one character.
///
/// It dereferences to the [`Lexeme`] of the last match, which has the user's `state`.
///
/// ```
/// use automata_runtime::{compat::Bare, lexer};
///
/// lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"[a-z]+" } }
///
/// let mut lexer = Bare::<Token>::new("ab !");
/// assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Word)), "ab"));
/// assert_eq!((lexer.next(), lexer.span()), (Some(Err(())), 3..4));
/// ```
pub struct Bare<'src, T: Tokens<'src>> {
    scanner: Scanner<'src, T, T::State, T::Failure>,
}

/// The form of [`Bare`].
struct LikeLogos;

impl Form for LikeLogos {}

impl<T: Grammar> Driver<T> for LikeLogos {
    const ERRORS: ErrorExtent = ErrorExtent::Attempt;
}

impl<'src, T: Tokens<'src>> Lexer<'src, T, T::State, T::Failure> {
    /// The same lexer, with bare tokens for items.
    #[inline(always)]
    pub fn bare(self) -> Bare<'src, T> {
        Bare { scanner: self.into_scanner() }
    }
}

impl<'src, T: Tokens<'src>> Bare<'src, T> {
    /// A lexer on `source`.
    #[inline]
    pub fn new(source: &'src T::Source) -> Self
    where
        T::State: Default,
    {
        Bare::with_state(source, T::State::default())
    }

    /// A lexer on `source`, whose actions start with `state`.
    #[inline]
    pub fn with_state(source: &'src T::Source, state: T::State) -> Self {
        Bare::after(source, 0..0, Handover::default(), state)
    }

    /// A lexer on the first part of an input. It ends before an item that more input could change.
    pub fn new_partial(source: &'src T::Source) -> Self
    where
        T::State: Default,
    {
        Bare::partial_with_state(source, T::State::default())
    }

    /// The same, with actions that start with `state`.
    pub fn partial_with_state(source: &'src T::Source, state: T::State) -> Self {
        Bare::after(source, 0..0, Handover::partial(), state)
    }

    #[inline(always)]
    fn after(source: &'src T::Source, span: Span, handover: Handover, state: T::State) -> Self {
        Bare { scanner: Scanner::with_handover(source, span, handover, state) }
    }

    /// The span of the last item.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// The text of the last item.
    #[inline]
    pub fn slice(&self) -> &'src T::Source {
        let Range { start, end } = self.span();
        self.reader.place.source().between(start, end)
    }

    /// The input after the last item.
    #[inline]
    pub fn remainder(&self) -> &'src T::Source {
        self.reader.place.source().after(self.span().end)
    }

    /// Extends the last item by `bytes` bytes.
    ///
    /// # Panics
    ///
    /// Where [`Lexer::bump`] gives an error: past the end, or inside a character.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, bytes: usize) {
        if let Err(error) = self.scanner.bump(bytes) {
            panic!("cannot bump by {bytes} bytes: {error}");
        }
    }

    /// Pairs of an item and its span.
    #[inline]
    pub fn spanned(self) -> Spanned<'src, T> {
        Spanned(self)
    }

    /// A lexer for other tokens, at the same place and with the same last span. It starts in mode `main`.
    #[inline]
    pub fn morph<U>(self) -> Bare<'src, U>
    where
        U: Tokens<'src, Source = T::Source>,
        T::State: Into<U::State>,
    {
        self.morph_map_state(Into::into)
    }

    /// The same, with a new `state`.
    #[inline]
    pub fn morph_with_state<U: Tokens<'src, Source = T::Source>>(
        self,
        state: U::State,
    ) -> Bare<'src, U> {
        self.morph_map_state(|_| state)
    }

    /// The same, with the state that `convert` makes of this one.
    #[inline]
    pub fn morph_map_state<U, F>(mut self, convert: F) -> Bare<'src, U>
    where
        U: Tokens<'src, Source = T::Source>,
        F: FnOnce(T::State) -> U::State,
    {
        let (source, span, handover) =
            (self.reader.place.source(), self.span(), self.reader.pack());
        Bare::after(source, span, handover, convert(self.scanner.lexeme.state))
    }

    /// The same lexer, with the items of logos 0.12: tokens alone, of which one stands for errors.
    #[inline(always)]
    pub fn infallible(self) -> infallible::Bare<'src, T> {
        infallible::Bare(self)
    }

    /// The lexer itself, whose items have spans and full errors.
    #[inline]
    pub fn into_inner(self) -> Lexer<'src, T, T::State, T::Failure> {
        Lexer::new(self.scanner)
    }
}

impl<'src, T: Tokens<'src, BareError: Default>> Iterator for Bare<'src, T> {
    type Item = Result<T, T::BareError>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        self.scanner.search(&mut LikeLogos, Scanner::finish, |item, _| {
            Some(item.map_err(|BareError::<T>(error)| error))
        })
    }
}

impl<'src, T: Tokens<'src, BareError: Default>> FusedIterator for Bare<'src, T> {}

struct BareError<'src, T: Tokens<'src>>(T::BareError);

impl<'src, T: Tokens<'src, BareError: Default>> Report<T::Failure> for BareError<'src, T> {
    #[inline(always)]
    fn report(kind: ErrorKind<T::Failure>) -> Self {
        BareError(match kind {
            ErrorKind::Action(failure) => T::bare_error(failure),
            _ => Default::default(),
        })
    }
}

/// The iterator of [`Bare::spanned`].
pub struct Spanned<'src, T: Tokens<'src>>(Bare<'src, T>);

impl<'src, T: Tokens<'src, BareError: Default>> Iterator for Spanned<'src, T> {
    type Item = (Result<T, T::BareError>, Span);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        Some((self.0.next()?, self.0.span()))
    }
}

/// Lets `$outer` stand for the `$inner` in its `$field`.
macro_rules! wraps {
    ($outer:ident, $field:tt $(.$part:ident)?: $inner:ty) => {
        impl<'src, T: Tokens<'src>> Deref for $outer<'src, T> {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.$field $(.$part)?
            }
        }

        impl<'src, T: Tokens<'src>> DerefMut for $outer<'src, T> {
            #[inline]
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.$field $(.$part)?
            }
        }

        impl<'src, T: Tokens<'src, State: Clone, Failure: Clone> + Clone> Clone
            for $outer<'src, T>
        {
            #[inline]
            fn clone(&self) -> Self {
                $outer { $field: self.$field.clone() }
            }
        }

        impl<'src, T: Tokens<'src>> fmt::Debug for $outer<'src, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (offset, mode) = (self.reader.span().end, self.mode());
                f.debug_struct("Lexer").field("offset", &offset).field("mode", &mode).finish_non_exhaustive()
            }
        }
    };
}

use wraps;

wraps!(Bare, scanner.lexeme: Matched<'src, T>);
wraps!(Spanned, 0: Bare<'src, T>);
