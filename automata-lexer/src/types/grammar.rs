//! The traits that generated code implements, for use in generic bounds.

use crate::generated::{Accepted, Cursor, Names, SourceOf, TokenSink};
use crate::reader::storage::Capacity;
use crate::{Lexeme, Source};
use automata_engine::interpret::Trace;
use automata_engine::keywords::Keywords;
use automata_engine::list::List;
use automata_engine::modes::Frame;
use automata_engine::pretokenizer::Pretokenizer;
use automata_engine::tables::TablesRef;
use core::{fmt, hash::Hash};

/// A token enum defined by a grammar. Only generated code may implement this.
///
/// ```
/// use automata_runtime::{Actions, Lexer};
///
/// fn kinds<'src, T: Actions<'src>>(lexer: Lexer<'src, T>) -> Vec<T::Kind> {
///     lexer.flatten().map(|(token, _)| token.kind()).collect()
/// }
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// assert_eq!(kinds(Token::lexer("a b")), [TokenKind::Word; 2]);
/// ```
pub trait Grammar: Sized {
    /// The input: `str`, or `[u8]` under `#[lexer(bytes)]`.
    type Source: Source + ?Sized;
    /// The enum without its fields.
    type Kind: Kind;
    /// The enum of modes, or `()` if the grammar has none.
    type Mode: Mode;
    /// What actions may fail with.
    type Error;

    #[doc(hidden)]
    type Stack: List<Frame<Self::Mode>>;
    #[doc(hidden)]
    type Queue: Capacity;
    /// Room for one if there is a pretokenizer, and for none otherwise.
    #[doc(hidden)]
    type Pretokenizing: Capacity;
    /// Likewise if there are `#[lexer(more)]` rules.
    #[doc(hidden)]
    type Joining: Capacity;
    /// Likewise if a rule has both a body and captures.
    #[doc(hidden)]
    type Closing: Capacity;
    /// Likewise if a rule has `after`.
    #[doc(hidden)]
    type Following: Capacity;
    /// Likewise if a rule can give errors beside its token.
    #[doc(hidden)]
    type Reporting: Capacity;
    /// Room for those errors.
    #[doc(hidden)]
    type Reports: Capacity;
    /// Likewise if there are modes.
    #[doc(hidden)]
    type Stepping: Capacity;
    /// Room for a bit for each mode, in words, if an action could keep nothing.
    #[doc(hidden)]
    type TriedModes: Capacity;
    #[doc(hidden)]
    type Memo: List<Trace>;
    #[doc(hidden)]
    const TABLES: &'static TablesRef<'static>;
    #[doc(hidden)]
    const NAMES: &'static Names;
    /// By mode: its hashed keywords, which the tables may lack.
    #[doc(hidden)]
    const KEYWORDS: &'static [Option<&'static Keywords>] = &[];
    /// The iterator's pretokenizers.
    #[doc(hidden)]
    const CUTTERS: &'static [Pretokenizer] = &[];
    /// By mode: which of the pretokenizers is its own.
    #[doc(hidden)]
    const PRETOKENIZER_INDICES: &'static [Option<usize>] = &[];
    /// By mode: the pretokenizer for a buffer. There one pays even without names.
    #[doc(hidden)]
    const STAGED: &'static [Option<Pretokenizer>] = &[];
    /// By mode and byte: the rule of a token that is always that one byte.
    #[doc(hidden)]
    const SINGLES: &'static [u8] = &[];

    /// The kind of this token.
    fn kind(&self) -> Self::Kind;

    /// The generated scanner: finds the longest match, and `sink` makes its item.
    /// If it gives up before that, the interpreter takes over.
    #[doc(hidden)]
    fn scan<K: TokenSink<Self>>(
        input: &mut Cursor<'_, Self, K::Form>,
        mode: Self::Mode,
        sink: &mut K,
    ) -> Option<K::Output>;

    /// The token of `rule`, if it has no field and nothing to run.
    #[doc(hidden)]
    fn fieldless(rule: u32) -> Option<Self>;

    /// Whether the text of `rule` is joined to the next item.
    #[doc(hidden)]
    fn joins(_rule: u32) -> bool {
        false
    }

    /// The message for a token of `rule` that has no closer.
    #[doc(hidden)]
    fn unclosed(_rule: u32) -> &'static str {
        ""
    }

    /// A copy of an error that has been reported, if its type has copies.
    #[doc(hidden)]
    fn copy_error(_error: &Self::Error) -> Option<Self::Error> {
        None
    }

    /// `Some` if `rule` skips its match, with the kind that `#[lexer(skip)]` keeps.
    #[doc(hidden)]
    fn skips(_rule: u32) -> Option<Option<Self::Kind>> {
        None
    }
}

/// A [`Grammar`] whose tokens can be made from text that lives for `'src`, with
/// user state `S`. Only generated code may implement this.
///
/// `E` needs naming only where the error type borrows the input and the enum does not.
pub trait Actions<'src, S = (), E = <Self as Grammar>::Error>: Grammar {
    #[doc(hidden)]
    const SOURCE_OF: SourceOf<E> = |_| None;

    /// Runs the step and the action of `rule`.
    #[doc(hidden)]
    fn accept(rule: u32, lex: &mut Lexeme<'src, Self, S>) -> Accepted<Self, E>;

    /// Asks the guard of `rule`.
    #[doc(hidden)]
    fn admits(_rule: u32, _lex: &Lexeme<'src, Self, S>) -> bool {
        true
    }

    /// An error that has been reported, as an item has it.
    #[doc(hidden)]
    fn own_error(_error: Self::Error) -> Option<E> {
        None
    }

    /// Whether `accept` runs any action, or declares any error.
    #[doc(hidden)]
    const ACTS: bool = true;

    /// Whether `simple` needs its text.
    #[doc(hidden)]
    const BORROWS: bool = false;

    /// The token of `rule`, if it has nothing to run, and no field other than its text.
    #[doc(hidden)]
    #[inline(always)]
    fn simple(rule: u32, _text: &'src Self::Source) -> Option<Self> {
        Self::fieldless(rule)
    }

    /// The field, if [`simple`](Self::simple) makes such a token from a text.
    #[doc(hidden)]
    #[inline(always)]
    fn borrowed(&self) -> Option<&Self::Source> {
        None
    }
}

/// A [`Grammar`] that can lex one text after another with one state `S`, as streams
/// and editors do. Only generated code may implement this.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot lex piece by piece with the state `{S}`",
    note = "the state must be that of `#[lexer(state = …)]`, as in `Feeder::<Token, MyState>`",
    note = "neither the state nor the error type may borrow the input"
)]
pub trait Lend<S = ()>: Grammar {
    /// The same enum, borrowing for `'a`.
    type Token<'a>: Actions<
            'a,
            S,
            Self::Error,
            Source = Self::Source,
            Kind = Self::Kind,
            Mode = Self::Mode,
            Error = Self::Error,
            Stack = Self::Stack,
            Memo = Self::Memo,
        >;

    #[doc(hidden)]
    fn shorten<'long: 'short, 'short>(token: Self::Token<'long>) -> Self::Token<'short>;
}

/// A generated `TokenKind` enum. Only generated code may implement this.
pub trait Kind:
    Copy + Ord + Hash + fmt::Debug + fmt::Display + Into<u16> + TryFrom<u16> + Send + Sync + 'static
{
    /// Every kind, in the order first written.
    const ALL: &'static [Self];

    /// The kind that has `number`, or else any. A `match` here becomes vector code.
    #[doc(hidden)]
    #[inline(always)]
    fn numbered(number: u32) -> Self {
        Self::ALL[(number as usize).min(Self::ALL.len() - 1)]
    }
}

/// A generated `TokenMode` enum, or `()`. Only generated code may implement this.
pub trait Mode: Copy + Eq + fmt::Debug + Send + Sync + 'static {
    /// The mode in which lexing starts.
    const MAIN: Self;

    #[doc(hidden)]
    fn index(self) -> usize;
}

impl Mode for () {
    const MAIN: Self = ();

    #[inline]
    fn index(self) -> usize {
        0
    }
}
