//! The compiler of the automata lexer generator.
//!
//! A build script calls [`build`] to turn a `.lex` file into Rust. The `lexer!`
//! macro of `automata-runtime` runs the same pipeline:
//!
//! ```text
//! tokens → grammar → patterns → ε-NFA → DFA → minimal DFA → checks → scanner plan → Rust
//! ```
//!
//! [`Grammar`] reads a grammar at run time, to lex with it or to examine it, and
//! [`toolkit`] has the classic operations on automata.

mod files;
#[cfg(feature = "import")]
mod import;
mod interpret;
mod layout;

pub use automata_source::Error;
#[doc(inline)]
pub use automata_toolkit as toolkit;
pub use files::{build, generate, try_build};
pub use interpret::{
    Capture, Grammar, Item, Items, ModeSpeed, Overlap, Report, Selection, Slowdown, Unbounded,
};

/// What `automata-cli` and `automata-play` call. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "import")]
    pub use crate::import::*;
    pub use crate::interpret::{
        Ahead, Contest, Entry, Event, Leader, Loser, MAX_FALLBACK, Reason, Record,
    };
    pub use crate::interpret::{Comparison, Witness, compare};
    pub use {crate::files::is_flex, crate::layout::formatted, automata_source::decode};
}
