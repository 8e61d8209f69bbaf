//! All tokens of an input at once, in a few bytes each.

mod columns;
mod texts;
#[cfg(feature = "rayon")]
mod threads;

#[cfg(feature = "rayon")]
pub use threads::Parallel;

use crate::{Actions, Error, Grammar, Lexer};
use columns::Columns;
use core::{fmt, ops::Range};
use texts::Texts;

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// Lexes all that is left, which is the fastest way to lex. The tokens and errors are those
    /// of the iterator, and actions run once each, in order.
    ///
    /// Offsets have 32 bits. A longer input ends with [`InputTooLong`](crate::ErrorKind::InputTooLong).
    pub fn buffer(&mut self) -> TokenBuffer<'src, T, E> {
        let columns = self.columns(|lexer, bytes, writer| lexer.scanner.drain(bytes, writer));
        TokenBuffer { columns, texts: Texts::new::<S, E>(self.source()) }
    }
}

/// The tokens of an input, and apart from them its errors. [`Lexer::buffer`] makes one.
///
/// A token takes 9 bytes, or 10 if there are over 256 kinds. One with a field other than its
/// whole text is stored beside them. It displays as a line for each token and error.
///
/// ```
/// automata_runtime::lexer! {
///     #[derive(Clone, Debug, PartialEq)]
///     enum Token<'src> { _ = " ", Name(&'src str) = r"[a-z]+", Number(u8) = r"[0-9]+" }
/// }
///
/// let tokens = Token::lexer("x ? 42").buffer();
/// assert_eq!(tokens.kinds(), [TokenKind::Name, TokenKind::Number]);
/// assert_eq!((tokens.span(1), tokens.text(1), tokens.token(1)), (4..6, "42", Token::Number(42)));
/// assert_eq!(tokens.errors()[0].span(), 2..3);
/// assert_eq!(tokens.to_string(), "\
/// 0..1 Name \"x\"
/// 2..3 error: unexpected character '?'
/// 4..6 Number \"42\"
/// ");
/// ```
pub struct TokenBuffer<'src, T: Grammar, E = <T as Grammar>::Error> {
    columns: Columns<T::Kind, T, E, u32>,
    texts: Texts<'src, T>,
}

impl<'src, T: Grammar, E> TokenBuffer<'src, T, E> {
    /// How many tokens there are. Errors do not count.
    #[inline]
    pub fn len(&self) -> usize {
        self.columns.kinds.len()
    }

    /// Whether there is no token.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.columns.kinds.is_empty()
    }

    /// The kind of each token.
    #[inline]
    pub fn kinds(&self) -> &[T::Kind] {
        &self.columns.kinds
    }

    /// The byte range of a token.
    ///
    /// # Panics
    ///
    /// If `index` is past the end. So do [`text`](Self::text) and [`token`](Self::token).
    #[inline]
    #[track_caller]
    pub fn span(&self, index: usize) -> Range<usize> {
        let [start, end] = self.columns.spans()[index];
        start as usize..end as usize
    }

    /// The text of a token.
    #[inline]
    #[track_caller]
    pub fn text(&self, index: usize) -> &'src T::Source {
        self.texts.text(self.span(index))
    }

    /// A token with its fields. Finding one that is stored takes a binary search.
    #[inline]
    #[track_caller]
    pub fn token(&self, index: usize) -> T
    where
        T: Clone,
    {
        let (values, kind) = (&self.columns.values, self.columns.kinds[index]);
        match values.binary_search_by_key(&index, |(index, _)| *index) {
            Ok(found) => values[found].1.clone(),
            Err(_) => self.texts.token(kind, self.span(index)).expect("the others are stored"),
        }
    }

    /// The errors, in order.
    #[inline]
    pub fn errors(&self) -> &[Error<E>] {
        &self.columns.errors
    }

    /// The kind and the span of each token.
    #[inline]
    pub fn iter(
        &self,
    ) -> impl ExactSizeIterator<Item = (T::Kind, Range<usize>)> + DoubleEndedIterator + Clone {
        let spans = self.columns.spans().iter().map(|&[start, end]| start as usize..end as usize);
        self.kinds().iter().copied().zip(spans)
    }
}

impl<T: Grammar, E: fmt::Display> fmt::Display for TokenBuffer<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut errors = self.errors().iter().zip(&self.columns.error_places).peekable();
        for index in 0..=self.len() {
            while let Some((error, _)) = errors.next_if(|&(_, &place)| place == index) {
                list_error(f, &error.span, error)?;
            }
            let Some(kind) = self.kinds().get(index) else { break };
            list_token(f, &self.span(index), kind, self.text(index).as_ref())?;
        }
        Ok(())
    }
}

fn list_error(
    f: &mut fmt::Formatter<'_>,
    span: &Range<usize>,
    error: &dyn fmt::Display,
) -> fmt::Result {
    writeln!(f, "{span:?} error: {}", alloc::format!("{error}").replace('\n', "\\n"))
}

fn list_token(
    f: &mut fmt::Formatter<'_>,
    span: &Range<usize>,
    kind: &dyn fmt::Debug,
    text: &[u8],
) -> fmt::Result {
    match str::from_utf8(text) {
        Ok(text) => writeln!(f, "{span:?} {kind:?} {text:?}"),
        Err(_) => writeln!(f, "{span:?} {kind:?} \"{}\"", text.escape_ascii()),
    }
}

impl<T: Grammar, E> fmt::Debug for TokenBuffer<'_, T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("TokenBuffer");
        fields
            .field("len", &self.len())
            .field("errors", &self.errors().len())
            .finish_non_exhaustive()
    }
}

impl<T: Grammar + Clone, E: Clone> Clone for TokenBuffer<'_, T, E> {
    fn clone(&self) -> Self {
        TokenBuffer { columns: self.columns.clone(), texts: self.texts.clone() }
    }
}

/// Two buffers are equal if their tokens, texts, spans and errors are.
impl<T: Grammar + PartialEq, E: PartialEq> PartialEq for TokenBuffer<'_, T, E> {
    fn eq(&self, other: &Self) -> bool {
        self.columns == other.columns && (0..self.len()).all(|it| self.text(it) == other.text(it))
    }
}

impl<T: Grammar + Eq, E: Eq> Eq for TokenBuffer<'_, T, E> {}
