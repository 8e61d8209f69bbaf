//! Every byte of the input, in pieces, as a syntax tree wants it.

use crate::generated::{self, Form};
use crate::reader::{Interpreter, Own, Reader};
use crate::search::{Driver, Pause, Scanner};
use crate::{Actions, Grammar, Kind, Lexer, Mode, UnknownKind};
use automata_engine::interpret::{ErrorExtent, Match, Next, Prefix, Search, Situation};
use core::{fmt, ops::Range};

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// Pairs of a kind and a text, skips and errors included, as rowan takes them.
    ///
    /// The texts join up to the rest of the input. So an item whose span repeats
    /// that of an earlier one has empty text. After a [`peek`](Self::peek) that has run code, skips
    /// before the peeked item come as one piece if they took steps or changed their length.
    pub fn lossless(self) -> Lossless<'src, T, S, E> {
        let (covered, mode) = (self.next_start(), self.mode_before_peek());
        let mut scanner = self.into_scanner();
        let passed = Passed::new(scanner.reader(), covered, mode);
        // The pieces that are lined up lack the blanks.
        scanner.reader_mut().place.dequeue_all();
        Lossless { covered, scanner, passed, waiting: None, form: WithSkips(None) }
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
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// use automata_runtime::Piece;
///
/// let pieces: Vec<_> = Token::lexer("a ?").lossless().collect();
/// assert_eq!(pieces, [(Piece::Token(TokenKind::Word), "a"), (Piece::Skip, " "), (Piece::Error, "?")]);
/// ```
pub struct Lossless<'src, T: Grammar, S = (), E = <T as Grammar>::Error> {
    scanner: Scanner<'src, T, S, E>,
    /// The end of the texts so far.
    covered: usize,
    passed: Option<Passed<T>>,
    /// A piece that waits for the gap before it.
    waiting: Option<(Piece<T::Kind>, Range<usize>)>,
    form: WithSkips<T::Kind>,
}

/// The text that a peek has skipped, where it has run code and so cannot be undone. The tables find its matches again.
struct Passed<T: Grammar> {
    rest: Range<usize>,
    mode: T::Mode,
    interpreter: Interpreter<T::Memo>,
}

impl<T: Grammar> Passed<T> {
    /// `None` if there is no such text, or if actions or other modes have had a say in it.
    fn new(reader: &Reader<'_, T>, start: usize, mode: T::Mode) -> Option<Self> {
        let rest = Some(start..reader.place.start()).filter(|rest| !rest.is_empty())?;
        let mut trial = Passed { rest: rest.clone(), mode, interpreter: Interpreter::default() };
        while trial.next(reader).is_some() {}
        trial.rest.is_empty().then(|| Passed { rest, mode, interpreter: Interpreter::default() })
    }

    #[cold]
    fn next(&mut self, reader: &Reader<'_, T>) -> Option<(Piece<T::Kind>, Range<usize>)> {
        let (position, mode) = (self.rest.clone().next()?, self.mode.index());
        let own = reader.situation(ErrorExtent::Attempt);
        let situation = Situation { position, mode, depth: 0, prefix: Prefix::default(), ..own };
        let text = reader.text_until(reader.ending());
        match self.interpreter.next(Own::<T>::TABLES, &text, situation, &mut Search::default()) {
            Next::Match(Match { rule, span, .. })
                if position < span.end && span.end <= self.rest.end =>
            {
                let piece = T::skips(reader.keyword_or(rule, mode, span.clone()).0)?
                    .map_or(Piece::Skip, Piece::Token);
                self.rest.start = span.end;
                Some((piece, span))
            }
            _ => None,
        }
    }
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
            self.0 = Some((T::skips(rule.0).flatten().map_or(Piece::Skip, Piece::Token), span));
        }
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Lossless<'src, T, S, E> {
    /// The next piece, whose span may overlap earlier ones or leave a gap.
    #[inline]
    fn piece(&mut self) -> Option<(Piece<T::Kind>, Range<usize>)> {
        if let Some(passed) = &mut self.passed {
            match passed.next(self.scanner.reader()) {
                None => self.passed = None,
                piece => return piece,
            }
        }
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
