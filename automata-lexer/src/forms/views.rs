//! The same items, in the shapes that parser libraries take.

use crate::{Actions, Error, Grammar, Lexer};
use core::ops::Range;

/// An item of [`Lexer::triples`].
pub type Triple<T, E = <T as Grammar>::Error> = Result<(usize, T, usize), Error<E>>;

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// `(start, token, end)` results, as LALRPOP takes them.
    pub fn triples(self) -> impl Iterator<Item = Triple<T, E>> {
        self.map(|item| item.map(|(token, span)| (span.start, token, span.end)))
    }

    /// Pairs of a token or an error, and its span.
    pub fn spanned(self) -> impl Iterator<Item = (Result<T, Error<E>>, Range<usize>)> {
        self.map(|item| match item {
            Ok((token, span)) => (Ok(token), span),
            Err(error) => {
                let span = error.span();
                (Err(error), span)
            }
        })
    }

    /// Pairs of a token and its span, as chumsky and winnow take them. `recover`
    /// turns each error into a token.
    pub fn spanned_or(
        self,
        mut recover: impl FnMut(Error<E>) -> T,
    ) -> impl Iterator<Item = (T, Range<usize>)> {
        self.spanned().map(move |(token, span)| (token.unwrap_or_else(&mut recover), span))
    }
}
