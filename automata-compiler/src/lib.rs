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

// Each of these uses only those above it.
#[cfg(feature = "full")]
mod flex;

#[cfg(feature = "full")]
mod files;
#[cfg(feature = "import")]
mod import;
#[cfg(feature = "full")]
mod interpret;
#[cfg(feature = "full")]
pub mod toolkit;

#[cfg(feature = "full")]
pub use files::{Error, build, generate, try_build};
#[cfg(feature = "full")]
pub use interpret::{
    Capture, Grammar, Item, Items, ModeSpeed, Overlap, Report, Selection, Slowdown, Unbounded,
};

/// What `automata-cli` calls. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "import")]
    pub use crate::import::{
        Imported, Settings, Version, import, import_with, is_flex_file, old_logos_code,
    };
    #[cfg(feature = "full")]
    pub use crate::{files::decode, files::is_flex, interpret::align_flex_actions};
}
