//! The same items, in the shapes that parser libraries take.

use crate::generated::{self, Form};
use crate::lexer::{Driver, Pause, Scanner};
use crate::{Actions, Error, Grammar, Kind, Lexer, UnknownKind};
use core::{fmt, ops::Range};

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

    /// Pairs of a kind and a text, skips and errors included, as rowan takes them.
    ///
    /// The texts join up to the rest of the input. So an item whose span repeats
    /// that of an earlier one has empty text.
    pub fn lossless(self) -> Lossless<'src, T, S, E> {
        let (covered, mut scanner) = (self.next_start(), self.into_scanner());
        // The pieces that are lined up lack the blanks.
        scanner.reader_mut().place.disband();
        Lossless { covered, scanner, waiting: None, form: WithSkips(None) }
    }
}

/// The kind of a piece of [`Lexer::lossless`].
///
/// As a `u16`, a token keeps the number of its kind, and the next two numbers are
/// `Skip` and `Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Piece<K> {
    /// A token, or the match of a `#[lexer(skip)]` rule.
    Token(K),
    /// The match of a `_` rule, or a byte-order mark.
    Skip,
    /// An error.
    Error,
}

impl<K: Kind> Piece<K> {
    /// How many numbers pieces take. A syntax tree can number its nodes from here on.
    pub const COUNT: u16 = K::ALL.len() as u16 + 2;
}

impl<K: Kind> From<Piece<K>> for u16 {
    fn from(piece: Piece<K>) -> u16 {
        match piece {
            Piece::Token(kind) => kind.into(),
            Piece::Skip => Piece::<K>::COUNT - 2,
            Piece::Error => Piece::<K>::COUNT - 1,
        }
    }
}

impl<K: Kind> TryFrom<u16> for Piece<K> {
    type Error = UnknownKind;

    fn try_from(number: u16) -> Result<Self, UnknownKind> {
        let special =
            [Piece::Skip, Piece::Error].into_iter().find(|&piece| u16::from(piece) == number);
        special.map_or_else(|| generated::kind_of(number).map(Piece::Token), Ok)
    }
}

/// The iterator of [`Lexer::lossless`].
pub struct Lossless<'src, T: Grammar, S = (), E = <T as Grammar>::Error> {
    scanner: Scanner<'src, T, S, E>,
    /// The end of the texts so far.
    covered: usize,
    /// A piece that waits for the gap before it.
    waiting: Option<(Piece<T::Kind>, Range<usize>)>,
    form: WithSkips<T::Kind>,
}

/// Holds the last skipped match, which waits for the tokens that its action emitted.
struct WithSkips<K>(Option<(Piece<K>, Range<usize>)>);

impl<K> Form for WithSkips<K> {
    const KEEPS_SKIPS: bool = true;
}

impl<T: Grammar> Driver<T> for WithSkips<T::Kind> {
    #[inline]
    fn pause(&mut self, pause: Pause) {
        if let Pause::Skipped(rule, span) = pause {
            self.0 = Some((T::skipped_kind(rule.0).map_or(Piece::Skip, Piece::Token), span));
        }
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Lossless<'src, T, S, E> {
    /// The next piece, whose span may overlap earlier ones or leave a gap.
    #[inline]
    fn piece(&mut self) -> Option<(Piece<T::Kind>, Range<usize>)> {
        loop {
            if self.form.0.is_some()
                && !self.scanner.has_waiting_items()
                && let Some((piece, span)) = self.form.0.take()
                && (span.end > self.covered || piece != Piece::Skip)
            {
                return Some((piece, span));
            }
            match self.scanner.next_item(&mut self.form) {
                Some(Ok((token, span))) => return Some((Piece::Token(token.kind()), span)),
                Some(Err(error)) => return Some((Piece::Error, error.span)),
                None if self.form.0.is_some() => {}
                None => {
                    let rest = self.covered..self.scanner.reader().place.bytes().len();
                    return (!rest.is_empty()).then_some((Piece::Skip, rest));
                }
            }
        }
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Iterator for Lossless<'src, T, S, E> {
    type Item = (Piece<T::Kind>, &'src T::Source);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (mut piece, span) = self.waiting.take().or_else(|| self.piece())?;
        let mut end = span.end.max(self.covered);
        if span.start > self.covered {
            end = span.start;
            self.waiting = Some((core::mem::replace(&mut piece, Piece::Skip), span));
        }
        let start = core::mem::replace(&mut self.covered, end);
        Some((piece, &self.scanner.reader().place.source()[start..end]))
    }
}

impl<T: Grammar, S, E> fmt::Debug for Lossless<'_, T, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lossless").field("offset", &self.covered).finish_non_exhaustive()
    }
}
