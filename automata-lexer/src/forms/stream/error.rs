//! The errors of a stream.

use crate::types::chain::Chained;
use crate::{Error, ErrorKind};
use automata_engine::message::Unreadable;
use core::{convert::Infallible, fmt, ops::Range};
use std::io;

/// An error in the input of a stream, or in reading it.
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// let error = Token::stream(&b"\xFF"[..]).next_token().unwrap().unwrap_err();
/// assert!(matches!(error.kind(), automata_runtime::StreamErrorKind::InvalidUtf8));
/// ```
#[derive(Debug)]
pub struct StreamError<E = Infallible> {
    kind: Chained<StreamErrorKind<E>, E>,
    pub(super) span: Range<usize>,
    /// What the buffer has refused, which says more than the kind.
    cause: Option<Unreadable>,
}

/// The cause of a [`StreamError`].
#[derive(Debug)]
#[non_exhaustive]
pub enum StreamErrorKind<E = Infallible> {
    /// The error that `Token::lexer` would give. Lexing goes on after it.
    Lex(ErrorKind<E>),
    /// Reading failed. The span is the input that has arrived since the last item.
    Io(io::Error),
    /// The span is not UTF-8, in the input of a text lexer.
    InvalidUtf8,
    /// One token, with what must be read to find its end, is longer than the limit, or its count claims that.
    #[non_exhaustive]
    TokenTooLong {
        /// The limit in bytes.
        limit: usize,
    },
    /// An action reads past its match, with `remainder`, `bump` or `source`. A stream may not have that input.
    NeedsRemainder,
    /// The stream is longer than a `usize` can count, as 4 GiB are on a 32-bit target.
    InputTooLong,
}

impl<E> StreamError<E> {
    pub(super) fn new(kind: StreamErrorKind<E>, span: Range<usize>) -> Self {
        StreamError { kind: Chained { kind, source_of: |_| None }, span, cause: None }
    }

    pub(super) fn because_of(self, cause: Unreadable) -> Self {
        StreamError { cause: Some(cause), ..self }
    }

    /// The bytes that this error covers, counted from the start of the stream.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What went wrong.
    pub fn kind(&self) -> &StreamErrorKind<E> {
        &self.kind.kind
    }

    /// What went wrong, by value.
    pub fn into_kind(self) -> StreamErrorKind<E> {
        self.kind.kind
    }
}

impl<E> From<Error<E>> for StreamError<E> {
    fn from(Error { kind: Chained { kind, source_of }, span }: Error<E>) -> Self {
        StreamError {
            kind: Chained { kind: StreamErrorKind::Lex(kind), source_of },
            span,
            cause: None,
        }
    }
}

impl<E: fmt::Display> fmt::Display for StreamError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind() {
            StreamErrorKind::Lex(kind) => kind.fmt(f),
            StreamErrorKind::Io(error) => write!(f, "cannot read the input: {error}"),
            StreamErrorKind::InvalidUtf8 | StreamErrorKind::InputTooLong => {
                self.cause.iter().try_for_each(|cause| cause.fmt(f))
            }
            StreamErrorKind::TokenTooLong { limit } => {
                write!(f, "a token is longer than the limit of {limit} bytes, which `with_token_limit` sets")
            }
            StreamErrorKind::NeedsRemainder => {
                f.write_str("an action reads past its match (`remainder`, `bump` or `source`), which a stream cannot allow")
            }
        }
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for StreamError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        // `Display` already shows the error inside, so the chain starts below it.
        match self.kind() {
            StreamErrorKind::Lex(kind) => self.kind.source_in(kind),
            StreamErrorKind::Io(error) => error.source(),
            _ => None,
        }
    }
}
