//! Errors in the input, and the limits that cause some.

use super::chain::Chained;
use crate::generated::{Label, UnderWay};
use automata_engine::flaw::Flaw;
use automata_engine::message::{Found, Message, Quote};
use automata_engine::modes::Refusal;
use core::{convert::Infallible, fmt, ops::Range};

/// How many modes can be pushed without the heap.
pub const INLINE_MODES: usize = 32;

/// How many modes can be pushed with it.
pub const MAX_MODE_DEPTH: usize = automata_engine::modes::MAX_MODE_DEPTH;

/// How many bytes the closer of a `closed by` rule can have.
pub const MAX_CLOSER: usize = automata_engine::closers::MAX_CLOSER;

/// How many tokens one action can emit, and how many errors it can report, without the heap.
pub const INLINE_TOKENS: usize = 16;

/// A part of the input that gave no token. Lexing goes on after it.
///
/// `E` is what actions may fail with: the `E` of `#[lexer(error = E)]`.
///
/// ```
/// automata_runtime::lexer! { #[derive(Debug)] enum Token { Word = r"\w+" } }
///
/// let error = Token::lexer("a??b").find_map(Result::err).unwrap();
/// assert_eq!(error.span(), 1..3);
/// assert!(matches!(error.kind(), automata_runtime::ErrorKind::NoMatch(_)));
/// ```
///
/// The error holds a function that finds the `source` of just that type. So it does not coerce to
/// an error around a supertype, though its [`into_kind`](Self::into_kind) does:
///
/// ```compile_fail,E0308
/// use automata_runtime::Error;
///
/// fn coerce(error: Error<for<'a> fn(&'a str)>) -> Error<fn(&'static str)> {
///     error
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Error<E = Infallible> {
    pub(crate) kind: Chained<ErrorKind<E>, E>,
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
        &self.kind.kind
    }

    /// What went wrong, by value: the way to get an action's error back.
    #[inline]
    pub fn into_kind(self) -> ErrorKind<E> {
        self.kind.kind
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind().fmt(f)
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        // `Display` already shows the action's error, so the chain starts below it.
        self.kind.source_in(self.kind())
    }
}

/// The cause of an [`Error`].
///
/// ```
/// automata_runtime::lexer! { #[derive(Debug)] enum Token { Byte(u8) = r"[0-9]+" } }
///
/// let kind = Token::lexer("300").next().unwrap().unwrap_err().into_kind();
/// assert!(matches!(kind, automata_runtime::ErrorKind::InvalidField { variant: "Byte", .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind<E = Infallible> {
    /// No rule matches at any character of the span.
    NoMatch(Mismatch),
    /// An action failed, or reported this.
    Action(E),
    /// `FromStr` refused the text, or an action gave `false` or `None`.
    #[non_exhaustive]
    InvalidField {
        /// The variant whose field was being filled.
        variant: &'static str,
        #[doc(hidden)]
        label: &'static Label,
        #[doc(hidden)]
        flaw: Option<Flaw>,
    },
    /// The input ended inside a `nested`, `closed by` or `counted by` rule.
    #[non_exhaustive]
    UnclosedNested {
        /// The rule's name.
        rule: &'static str,
        #[doc(hidden)]
        label: &'static Label,
        #[doc(hidden)]
        quote: Quote,
    },
    /// The input ended with a mode pushed. The span is the token that pushed it.
    #[non_exhaustive]
    UnclosedMode {
        /// The mode in which the input ended.
        mode: &'static str,
    },
    /// A rule's or an action's mode step was refused.
    Step(StepError),
    /// An action emitted or reported more than [`INLINE_TOKENS`], and there is no heap.
    TooManyTokens,
    /// An action gave `bump`, `keep`, `emit_at` or `report` a place past the end or inside a character, or kept nothing in the same mode.
    InvalidSpan,
    /// The opener of a `closed by` rule asks for a closer of more than [`MAX_CLOSER`] bytes.
    #[non_exhaustive]
    CloserTooLong {
        /// The rule's name.
        rule: &'static str,
        #[doc(hidden)]
        label: &'static Label,
    },
    /// The input ended after the text of `#[lexer(more)]` rules, with no mode pushed.
    Unfinished,
    /// The count of a `counted by` rule overflows, or ends inside a character.
    #[non_exhaustive]
    InvalidCount {
        /// The rule's name.
        rule: &'static str,
        #[doc(hidden)]
        label: &'static Label,
    },
    /// An action called `keep(0)` on the way to a mode that has already been tried at this position.
    NoProgress,
    /// An action reads past its match, in a `TokenList` that is read in chunks.
    NeedsRemainder,
    /// The rest of the input lies past the 32-bit offsets of a `TokenBuffer`.
    InputTooLong,
    /// The message of a rule's `#[lexer(error = "…")]` or `#[lexer(unclosed = "…")]`.
    Declared(&'static str),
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
            ErrorKind::Declared(message) => f.write_str(message),
            ErrorKind::InvalidField { label, flaw, .. } => {
                Message::InvalidField(&label.shown, *flaw).fmt(f)
            }
            ErrorKind::CloserTooLong { label, .. } => Message::CloserTooLong(&label.shown).fmt(f),
            ErrorKind::Unfinished => Message::<&str>::Unfinished.fmt(f),
            &ErrorKind::UnclosedNested { label, quote, .. } => Message::Unclosed { rule: &label.shown, wanted: label.wanted, quote }.fmt(f),
            ErrorKind::UnclosedMode { mode } => Message::UnclosedMode(mode).fmt(f),
            ErrorKind::Step(error) => error.fmt(f),
            ErrorKind::TooManyTokens => {
                write!(
                    f,
                    "an action gave more than {INLINE_TOKENS} tokens or errors, and there is no heap"
                )
            }
            ErrorKind::InvalidSpan => Message::<&str>::InvalidSpan.fmt(f),
            ErrorKind::InvalidCount { label, .. } => Message::InvalidCount(&label.shown).fmt(f),
            ErrorKind::NoProgress => Message::<&str>::NoProgress.fmt(f),
            ErrorKind::InputTooLong => f.write_str("the input is too long for a token buffer, whose offsets have 32 bits"),
            ErrorKind::NeedsRemainder => f.write_str("an action reads past its match (`remainder`, `bump` or `source`), which a text in chunks cannot allow"),
        }
    }
}

/// What stopped the first attempt to match in a run of bad input.
///
/// ```
/// # use automata_runtime::ErrorKind;
/// automata_runtime::lexer! { #[derive(Debug)] enum Token { Arrow = "->" } }
///
/// let error = Token::lexer("-x").next().unwrap().unwrap_err();
/// let ErrorKind::NoMatch(it) = error.kind() else { panic!() };
/// assert_eq!((it.offset(), it.found(), it.rules()), (1, Some('x'), &["Arrow"][..]));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mismatch {
    pub(crate) found: Found,
    pub(crate) offset: usize,
    pub(crate) rules: &'static UnderWay,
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
            Found::Byte(found, _) => Some(found.into()),
            Found::End => None,
        }
    }

    /// The rules that were under way: the first 16, by variant name or, for a
    /// `_` rule, by pattern. Empty if no rule could even start.
    pub fn rules(&self) -> &'static [&'static str] {
        self.rules.names
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Mismatch { found, offset, rules } = *self;
        Message::NoMatch { rules: rules.shown, found, offset }.fmt(f)
    }
}

/// Why a mode step, or a parser's `bump` or `seek`, was refused.
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// assert_eq!(Token::lexer("é").seek(1), Err(automata_runtime::StepError::InvalidOffset));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepError {
    /// `pop` with nothing pushed.
    StrayPop,
    /// `push` past [`MAX_MODE_DEPTH`], or past [`INLINE_MODES`] without a heap.
    TooDeep,
    /// The lexer has gone past the parser's last token in a way that cannot be undone:
    /// `peek` ran a step or an action and no `unpeek` followed, or a stream is in the middle of a search.
    AfterPeek,
    /// `bump` or `seek` to an offset past the end or inside a character.
    InvalidOffset,
    /// The action of an `else` rule took a step. Its rule has consumed nothing, so that might never end.
    AfterElse,
}

impl StepError {
    pub(crate) fn new(refusal: Refusal) -> Self {
        match refusal {
            Refusal::StrayPop => StepError::StrayPop,
            Refusal::TooDeep => StepError::TooDeep,
        }
    }
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = if cfg!(feature = "alloc") { MAX_MODE_DEPTH } else { INLINE_MODES };
        match self {
            StepError::StrayPop => Message::<&str>::StrayPop.fmt(f),
            StepError::TooDeep => Message::<&str>::TooDeep(limit).fmt(f),
            StepError::AfterPeek => f.write_str(
                "the lexer cannot be steered, since the next token is already under way",
            ),
            StepError::AfterElse => f.write_str("the action of an `else` rule cannot take a step"),
            StepError::InvalidOffset => {
                f.write_str("the offset is past the end or inside a character")
            }
        }
    }
}

impl core::error::Error for StepError {}

/// The error of converting a `u16` that numbers no kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UnknownKind(pub(crate) u16);

impl fmt::Display for UnknownKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "no token kind has the number {}", self.0)
    }
}

impl core::error::Error for UnknownKind {}
