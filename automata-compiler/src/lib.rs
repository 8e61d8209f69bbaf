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

// Without `full`, the parts of the engine that only the toolkit reads are idle.
#![cfg_attr(not(feature = "full"), allow(dead_code, unused_imports))]

mod automata;
mod check;
mod diagnostic;
mod emit;
#[cfg(feature = "full")]
mod files;
mod grammar;
#[cfg(feature = "full")]
mod lexing;
mod machine;
mod plan;
mod syntax;
#[cfg(test)]
mod tests;
#[cfg(feature = "full")]
pub mod toolkit;

#[cfg(feature = "full")]
pub use files::{Error, build, generate, try_build};
#[cfg(feature = "full")]
pub use lexing::{Grammar, Item, Items, Overlap, Report, Unbounded};

use diagnostic::Diagnostics;
use machine::Machine;
use plan::Plan;
use proc_macro2::TokenStream;

/// The whole way from a grammar to Rust.
///
/// After a mistake the output still defines the enum and its methods, so that
/// the mistake is the only error that the user sees.
fn compile(tokens: TokenStream, errors: &mut Diagnostics) -> Option<TokenStream> {
    let (grammar, machine) = analyze(tokens, errors)?;
    let plan = Plan::new(&grammar, &machine);
    Some(emit::lexer(&grammar, &machine, &plan))
}

/// The part of [`compile`] that can find mistakes. `None` if there is not even an enum.
fn analyze(tokens: TokenStream, errors: &mut Diagnostics) -> Option<(grammar::Grammar, Machine)> {
    let ast = syntax::parse(tokens, errors)?;
    let (grammar, mut budget) = grammar::Grammar::resolve(ast, errors);
    let machine = Machine::new(&grammar.spec, &mut budget);
    let machine = check::machine(&grammar, machine, errors);
    Some((grammar, machine))
}

/// What `automata-macros` calls. Nothing here is stable.
#[doc(hidden)]
pub mod __private {
    use super::{Diagnostics, TokenStream};

    /// The expansion of `lexer!`.
    pub fn expand(tokens: TokenStream) -> TokenStream {
        let mut errors = Diagnostics::default();
        let code = super::compile(tokens, &mut errors);
        errors.into_iter().map(|error| error.to_compile_error()).chain(code).collect()
    }
}
