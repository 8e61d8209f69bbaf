//! Errors in the input.

use crate::StepError;
use core::{convert::Infallible, fmt, ops::Range};

/// A part of the input that gave no token. Lexing goes on after it.
///
/// `E` is what actions may fail with: the `E` of `#[lexer(error = E)]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Error<E = Infallible> {
    pub(crate) kind: ErrorKind<E>,
    pub(crate) span: Range<usize>,
}

impl<E> Error<E> {
    /// The bytes of the input that this error covers.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What went wrong.
    pub fn kind(&self) -> &ErrorKind<E> {
        &self.kind
    }

    /// What went wrong, by value: the way to get an action's error back.
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

impl<E: core::error::Error> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        // `Display` already shows the action's error, so the chain starts below it.
        match &self.kind {
            ErrorKind::Action(error) => error.source(),
            _ => None,
        }
    }
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// No rule matches at any character of the span.
    NoMatch(Mismatch),
    /// An action failed.
    Action(E),
    /// `FromStr` refused the text.
    #[non_exhaustive]
    InvalidField {
        /// The variant whose field was being filled.
        variant: &'static str,
    },
    /// The input ended inside a `nested` rule.
    #[non_exhaustive]
    UnclosedNested {
        /// The rule's name.
        rule: &'static str,
    },
    /// The input ended with a mode pushed. The span is the token that pushed it.
    #[non_exhaustive]
    UnclosedMode {
        /// The mode in which the input ended.
        mode: &'static str,
    },
    /// A rule's or an action's mode step was refused.
    Step(StepError),
    /// An action emitted more than [`INLINE_TOKENS`](crate::INLINE_TOKENS), and there is no heap.
    TooManyTokens,
    /// An action gave `bump` or `emit_at` a place past the end or inside a character.
    InvalidSpan,
}

impl<E> From<StepError> for ErrorKind<E> {
    fn from(error: StepError) -> Self {
        ErrorKind::Step(error)
    }
}

impl<E: fmt::Display> fmt::Display for ErrorKind<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ErrorKind::NoMatch(mismatch) => mismatch.fmt(f),
            ErrorKind::Action(error) => error.fmt(f),
            ErrorKind::InvalidField { variant } => write!(f, "invalid value for {variant}"),
            ErrorKind::UnclosedNested { rule } => write!(f, "unclosed {rule}: the input ended"),
            ErrorKind::UnclosedMode { mode } => {
                write!(f, "unclosed mode `{mode}`: the input ended")
            }
            ErrorKind::Step(error) => error.fmt(f),
            ErrorKind::TooManyTokens => {
                let limit = crate::INLINE_TOKENS;
                write!(f, "an action emitted more than {limit} tokens, and there is no heap")
            }
            ErrorKind::InvalidSpan => {
                f.write_str("an action named a place past the end or inside a character")
            }
        }
    }
}

/// What stopped the first attempt to match in a run of bad input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mismatch {
    pub(crate) found: Found,
    pub(crate) offset: usize,
    pub(crate) rules: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Found {
    Char(char),
    Byte(u8),
    End,
}

impl Mismatch {
    /// Where the attempt stopped. This can lie past the error's span.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// The character that no rule could take, or `None` if the input ended.
    /// A byte lexer gives the character with the byte's value.
    pub fn found(&self) -> Option<char> {
        match self.found {
            Found::Char(found) => Some(found),
            Found::Byte(found) => Some(found.into()),
            Found::End => None,
        }
    }

    /// The rules that were under way: the first 16, by variant name or, for a
    /// `_` rule, by pattern. Empty if no rule could even start.
    pub fn rules(&self) -> &'static [&'static str] {
        self.rules
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, rule) in self.rules.iter().enumerate() {
            let lead = match index {
                0 => "unfinished ",
                _ if index + 1 == self.rules.len() => " or ",
                _ => ", ",
            };
            write!(f, "{lead}{rule}")?;
        }
        let under_way = !self.rules.is_empty();
        if under_way {
            f.write_str(": ")?;
        }
        match self.found {
            Found::End => return f.write_str("the input ended"),
            Found::Char(found) => write!(f, "unexpected character {found:?}")?,
            Found::Byte(found) => write!(f, "unexpected byte b'{}'", found.escape_ascii())?,
        }
        if under_way {
            write!(f, " at offset {}", self.offset)?;
        }
        Ok(())
    }
}

/// The error of converting a `u16` that numbers no kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownKind(pub(crate) u16);

impl fmt::Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no token kind has the number {}", self.0)
    }
}

impl core::error::Error for UnknownKind {}
