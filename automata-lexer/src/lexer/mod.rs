//! The iterator over tokens: a [`Scanner`], and what a parser has peeked at.

mod parsing;

use crate::generated::Form;
use crate::search::{Driver, Outcome, Scanner, Slot};
use crate::{Actions, Error, ErrorKind, Grammar};
use core::{fmt, iter::FusedIterator, ops::Range};
use parsing::Peeked;

/// What a [`Lexer`] yields: a token and its byte range, or an error.
pub type Item<T, E = <T as Grammar>::Error> = Result<(T, Range<usize>), Error<E>>;

/// An iterator over the tokens of an input, made by `Token::lexer(input)`.
///
/// `S` is the type of `#[lexer(state = S)]`. A clone is a checkpoint: it copies the
/// state and the pushed modes, and nothing of the input.
///
/// `E` needs naming only where the error type borrows the input and the enum does not.
///
/// ```
/// automata_runtime::lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token { _ = " ", Word = r"\w+", Colon = ":" }
/// }
///
/// let mut lexer = Token::lexer("key: value");
/// assert_eq!(lexer.next(), Some(Ok((Token::Word, 0..3))));
/// assert_eq!(lexer.slice(), "key");
/// assert!(lexer.next_if(|token| *token == Token::Colon).is_some());
/// assert_eq!(lexer.peek(), Some(&Ok((Token::Word, 5..10))));
/// ```
#[repr(C)]
pub struct Lexer<'src, T: Grammar, S = (), E = <T as Grammar>::Error> {
    pub(crate) scanner: Scanner<'src, T, S, E>,
    peeked: Option<Peeked<T, E>>,
}

/// The form of the plain iterator.
pub(crate) struct Whole;

impl Form for Whole {}

impl<T: Grammar> Driver<T> for Whole {}

impl<'src, T: Grammar, S, E> Lexer<'src, T, S, E> {
    #[inline(always)]
    pub(crate) fn new(scanner: Scanner<'src, T, S, E>) -> Self {
        Lexer { scanner, peeked: None }
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Iterator for Lexer<'src, T, S, E> {
    type Item = Item<T, E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<T, E>> {
        // A peek is pending, so the fast paths need no test of their own.
        let Lexer { scanner, peeked } = self;
        scanner.search(
            &mut Whole,
            #[inline(always)]
            |scanner, outcome, _, slot| match outcome {
                Outcome::Done => scanner.match_span::<Whole>(),
                _ => scanner.peeked_or_slow_path(peeked, outcome, slot),
            },
            Scanner::<T, S, E>::item,
        )
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// Gives the span, which may be the item's own.
    #[cold]
    #[inline(never)]
    fn peeked_or_slow_path(
        &mut self,
        peeked: &mut Option<Peeked<T, E>>,
        outcome: Outcome,
        slot: &mut Slot<T, ErrorKind<E>>,
    ) -> Range<usize> {
        match self.take_peeked(peeked) {
            Some(Some(item)) => slot.put(item.map(|(token, _)| token).map_err(Error::into_kind)),
            Some(None) => {}
            None => self.slow_path(outcome, &mut Whole, slot),
        }
        self.span()
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> FusedIterator for Lexer<'src, T, S, E> {}

impl<T: Grammar + Clone, S: Clone, E: Clone> Clone for Lexer<'_, T, S, E> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer { scanner: self.scanner.clone(), peeked: self.peeked.clone() }
    }
}

impl<T: Grammar, S, E> fmt::Debug for Lexer<'_, T, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
