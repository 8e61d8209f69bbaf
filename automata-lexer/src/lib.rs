//! The lexer that generated scanners run in, and its other forms. Depend on `automata-runtime`, which exports all of it.
//!
//! It is a crate of its own so that it need not wait for the macro to be built.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod compat;
mod forms;
mod generated;
mod lexer;
mod reader;
mod search;
mod types;
mod vector;

#[cfg(feature = "rayon")]
pub use forms::buffer::Parallel;
#[cfg(feature = "alloc")]
pub use forms::buffer::TokenBuffer;
#[cfg(feature = "alloc")]
pub use forms::edit::{Change, InvalidEdit, ListItem, TokenList};
pub use forms::lossless::{Lossless, Piece};
#[cfg(feature = "std")]
pub use forms::stream::{
    DEFAULT_TOKEN_LIMIT, Feeder, Stream, StreamError, StreamErrorKind, StreamItem,
};
pub use forms::views::Triple;
pub use lexer::{Item, Lexer};
pub use types::error::{
    Error, ErrorKind, INLINE_MODES, INLINE_TOKENS, MAX_CLOSER, MAX_MODE_DEPTH, Mismatch, StepError,
    UnknownKind,
};
pub use types::grammar::{Actions, Grammar, Kind, Lend, Mode};
pub use types::lexeme::Lexeme;
pub use types::modes::Modes;
#[cfg(feature = "alloc")]
pub use types::position::{LineIndex, Position, Unit};
pub use types::source::Source;

/// Tells the optimizer that the path which calls this is rare.
#[cold]
#[inline]
fn rarely() {}

#[doc(hidden)]
pub mod __private {
    pub use crate::generated::*;
}
