//! Lexing input that arrives in chunks.
//!
//! The generated scanner runs on the buffer as on any input. A token that touches
//! the buffer's end goes to the interpreter, which can pause there. So time is linear,
//! however small the chunks are.

mod chunked;
mod error;
mod openers;
mod tied;

pub use chunked::DEFAULT_TOKEN_LIMIT;
pub use error::{StreamError, StreamErrorKind};

use crate::{Grammar, Lend, Modes, Position, StepError, Unit};
use alloc::collections::VecDeque;
use automata_engine::modes::Step;
use chunked::{Chunked, Supply};
use core::{fmt, ops::Range};
use std::io::{self, Read};

/// What a stream yields: a token that may borrow from it for `'a`, with its span, or an error.
pub type StreamItem<'a, T, S = ()> =
    Result<(<T as Lend<S>>::Token<'a>, Range<usize>), StreamError<<T as Grammar>::Error>>;

/// The tokens of a reader, made by `Token::stream(reader)`.
///
/// It has its own buffer, so a `BufReader` adds nothing.
///
/// ```
/// # automata_runtime::lexer! { #[derive(Debug, PartialEq)] enum Token { _ = " ", Word = r"\w+" } }
/// let mut stream = Token::stream("one two".as_bytes());
/// assert_eq!(stream.next_token().unwrap().unwrap(), (Token::Word, 0..3));
/// ```
pub struct Stream<T: Lend<S>, R, S = ()> {
    chunked: Chunked<T, S>,
    reader: R,
}

impl<T: Lend<S>, R: Read, S> Stream<T, R, S> {
    pub(crate) fn new(reader: R, state: S) -> Self {
        Stream { chunked: Chunked::new(state), reader }
    }

    /// The next token, which is returned as soon as no further input can change it.
    ///
    /// After an error that is not a [`StreamErrorKind::Lex`], the stream ends, except
    /// that a read that would block or that timed out can be tried again.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self) -> Option<StreamItem<'_, T, S>> {
        self.chunked.next(|space| read(&mut self.reader, space))
    }

    /// The same, with the position at which the item starts.
    pub fn next_located(&mut self, unit: Unit) -> Option<(Position, StreamItem<'_, T, S>)> {
        self.chunked.next_located(unit, |space| read(&mut self.reader, space))
    }
}

fn read(reader: &mut impl Read, space: &mut [u8]) -> Supply {
    loop {
        return match reader.read(space) {
            Ok(0) => Supply::End,
            Ok(length) => Supply::Bytes(length),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => Supply::Failure(error),
        };
    }
}

/// The tokens of chunks that are handed over as they come, for sockets and async code.
///
/// ```
/// use automata_runtime::{Feeder, lexer};
///
/// lexer! {
///     #[derive(Debug, PartialEq)]
///     enum Token<'src> { _ = " ", Word(&'src str) = r"\w+" }
/// }
///
/// let mut feeder = Feeder::<Token>::new();
/// feeder.feed("one tw");
/// assert_eq!(feeder.next_token().unwrap()?, (Token::Word("one"), 0..3));
/// assert!(feeder.next_token().is_none());
/// feeder.feed("o");
/// feeder.finish();
/// assert_eq!(feeder.next_token().unwrap()?, (Token::Word("two"), 4..7));
/// # Ok::<(), automata_runtime::StreamError>(())
/// ```
///
/// A token borrows the feeder, so it cannot outlive the next call:
///
/// ```compile_fail,E0499
/// # automata_runtime::lexer! { enum Token<'src> { Word(&'src str) = r"\w+" } }
/// let mut feeder = automata_runtime::Feeder::<Token>::new();
/// let token = feeder.next_token();
/// feeder.feed("more");
/// drop(token);
/// ```
///
/// Nor can the type of the state change, even to a subtype:
///
/// ```compile_fail
/// # use automata_runtime::{Feeder, Lend};
/// fn shorten<'a, T>(feeder: Feeder<T, &'static str>) -> Feeder<T, &'a str>
/// where
///     T: for<'b> Lend<&'b str>,
/// {
///     feeder
/// }
/// ```
pub struct Feeder<T: Lend<S>, S = ()> {
    chunked: Chunked<T, S>,
    backlog: Backlog,
}

/// The bytes that have been fed, and that the lexer has not asked for yet.
#[derive(Clone, Default)]
struct Backlog {
    bytes: VecDeque<u8>,
    is_finished: bool,
}

impl Backlog {
    fn supply(&mut self, space: &mut [u8]) -> Supply {
        match read(&mut self.bytes, space) {
            Supply::End if !self.is_finished => Supply::Later,
            supply => supply,
        }
    }
}

impl<T: Lend<S>, S: Default> Feeder<T, S> {
    /// A feeder with the default state.
    pub fn new() -> Self {
        Feeder::with_state(S::default())
    }
}

impl<T: Lend<S>, S: Default> Default for Feeder<T, S> {
    fn default() -> Self {
        Feeder::new()
    }
}

/// A clone is a checkpoint, which goes on by itself with the input that has been fed so far.
impl<T: Lend<S, Error: Clone>, S: Clone> Clone for Feeder<T, S>
where
    for<'a> T::Token<'a>: Clone,
{
    fn clone(&self) -> Self {
        let Chunked { tied, control } = &self.chunked;
        let chunked = Chunked { tied: tied.clone(), control: control.clone() };
        Feeder { chunked, backlog: self.backlog.clone() }
    }
}

impl<T: Lend<S>, S> Feeder<T, S> {
    /// A feeder whose actions start with `state`.
    pub fn with_state(state: S) -> Self {
        Feeder { chunked: Chunked::new(state), backlog: Backlog::default() }
    }

    /// Adds a chunk, which may end anywhere, even inside a character. It is ignored
    /// after [`finish`](Self::finish), or after an error that ended the stream.
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        if !self.backlog.is_finished && !self.is_done() {
            self.backlog.bytes.extend(chunk.as_ref());
        }
    }

    /// Says that no more input will come.
    pub fn finish(&mut self) {
        self.backlog.is_finished = true;
    }

    /// Whether the last item has been taken, so that feeding more would be of no use.
    pub fn is_done(&self) -> bool {
        self.chunked.is_done()
    }

    /// The next token, or `None` if the input so far does not settle it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_token(&mut self) -> Option<StreamItem<'_, T, S>> {
        self.chunked.next(|space| self.backlog.supply(space))
    }

    /// The same, with the position at which the item starts.
    pub fn next_located(&mut self, unit: Unit) -> Option<(Position, StreamItem<'_, T, S>)> {
        self.chunked.next_located(unit, |space| self.backlog.supply(space))
    }
}

macro_rules! shared_methods {
    ($name:ident<$($parameter:ident),*>) => {
        impl<$($parameter),*> $name<$($parameter),*> where T: Lend<S> {
            /// Sets how many bytes one token may take, together with what must be read
            /// to find its end. The default is [`DEFAULT_TOKEN_LIMIT`].
            #[must_use]
            pub fn with_token_limit(mut self, bytes: usize) -> Self {
                self.chunked.control.limit = bytes;
                self
            }

            /// The position of an offset from the start to the end of the last item. An
            /// earlier offset may have left the buffer, which gives `None`.
            pub fn position(&mut self, offset: usize, unit: Unit) -> Option<Position> {
                self.chunked.position(offset, unit)
            }

            /// The user's state.
            pub fn state(&self) -> &S {
                self.chunked.tied.state()
            }

            /// The user's state, to change.
            pub fn state_mut(&mut self) -> &mut S {
                self.chunked.tied.state_mut()
            }

            /// Ends lexing and gives the user's state back.
            pub fn into_state(self) -> S {
                self.chunked.tied.into_state()
            }

            /// The current mode.
            pub fn mode(&self) -> T::Mode {
                self.chunked.tied.mode()
            }

            /// The current mode and those pushed.
            pub fn modes(&self) -> Modes<T::Mode> {
                self.chunked.tied.modes()
            }

            /// How many modes are pushed.
            pub fn depth(&self) -> usize {
                self.chunked.tied.depth()
            }

            /// Enters `mode` after the last token taken, until a `pop`.
            ///
            /// A step is refused while the search for the next token waits for input.
            pub fn push(&mut self, mode: T::Mode) -> Result<(), StepError> {
                self.chunked.step(Step::Push(mode))
            }

            /// Returns to the mode of the last `push`.
            pub fn pop(&mut self) -> Result<(), StepError> {
                self.chunked.step(Step::Pop)
            }

            /// Replaces the current mode.
            pub fn goto(&mut self, mode: T::Mode) -> Result<(), StepError> {
                self.chunked.step(Step::Goto(mode))
            }
        }

        impl<$($parameter),*> fmt::Debug for $name<$($parameter),*> where T: Lend<S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("mode", &self.mode()).finish_non_exhaustive()
            }
        }
    };
}

shared_methods!(Stream<T, R, S>);
shared_methods!(Feeder<T, S>);
