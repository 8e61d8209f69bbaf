//! The iterator over tokens: a [`Scanner`], and what a parser has peeked at.

mod detour;
mod form;
mod parsing;
mod pass;
mod scanner;
mod words;

#[cfg(feature = "alloc")]
pub(crate) use form::Chunk;
pub(crate) use form::{Driver, Pause};
pub(crate) use {pass::Report, scanner::Scanner};

use crate::generated::{Form, Outcome};
use crate::types::chain::Chained;
use crate::{Actions, Error, ErrorKind, Grammar};
use core::{fmt, iter::FusedIterator, ops::Range};
use parsing::Peeked;
use scanner::Begin;
pub(crate) use words::Slot;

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
    scanner: Scanner<'src, T, S, E>,
    peeked: Option<Peeked<T, E>>,
}

/// The form of the plain iterator.
pub(crate) struct Whole;

impl Form for Whole {}

impl<T: Grammar> Driver<T> for Whole {}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// The next item, with its span.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_item<F: Driver<T>>(&mut self, form: &mut F) -> Option<Item<T, E>> {
        let mut entry = Begin::Switch;
        if let Some(token) = self.quick_token(form, &mut entry) {
            return Some(Ok((token, self.match_span::<F>())));
        }
        let mut slot = Slot::empty();
        match self.work(entry, form, &mut slot) {
            Outcome::Over => {}
            outcome => self.persist(outcome, form, &mut slot),
        }
        Self::item(slot, self.own_span().unwrap_or(self.match_span::<F>()))
    }

    #[inline(always)]
    fn item(slot: Slot<T, ErrorKind<E>>, span: Range<usize>) -> Option<Item<T, E>> {
        Some(match slot.into_item()? {
            Ok(token) => Ok((token, span)),
            Err(kind) => Err(Error { kind: Chained { kind, source_of: T::SOURCE_OF }, span }),
        })
    }

    /// Only a chunk can start anywhere but at 0.
    #[inline(always)]
    fn match_span<F: Form>(&self) -> Range<usize> {
        let reader = self.reader();
        if F::IS_CHUNK { reader.span() } else { reader.place.start()..reader.place.end() }
    }
}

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
        // A peek holds the scanner, so these two ways need no test of their own.
        let mut entry = Begin::Switch;
        if let Some(token) = self.scanner.quick_token(&mut Whole, &mut entry) {
            return Some(Ok((token, self.scanner.match_span::<Whole>())));
        }
        let mut slot = Slot::empty();
        let span = match self.scanner.work(entry, &mut Whole, &mut slot) {
            Outcome::Over => self.scanner.match_span::<Whole>(),
            outcome => self.persist(outcome, &mut slot),
        };
        Scanner::<T, S, E>::item(slot, span)
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// Gives the peeked item, or else goes on from `outcome`. Returns the span, which may be the item's own.
    #[cold]
    #[inline(never)]
    fn persist(&mut self, outcome: Outcome, slot: &mut Slot<T, ErrorKind<E>>) -> Range<usize> {
        match self.take_peeked() {
            Some(Some(item)) => slot.put(item.map(|(token, _)| token).map_err(Error::into_kind)),
            Some(None) => {}
            None => self.scanner.persist(outcome, &mut Whole, slot),
        }
        self.scanner.span()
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
