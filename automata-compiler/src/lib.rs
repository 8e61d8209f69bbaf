//! The compiler of the automata lexer generator.
//!
//! A build script calls [`build`] to turn a `.lex` file into Rust. The `lexer!`
//! macro of `automata-runtime` runs the same pipeline:
//!
//! ```text
//! tokens → grammar → patterns → ε-NFA → DFA → minimal DFA → checks → scanner plan → Rust
//! ```

mod automata;
mod check;
mod diagnostic;
mod emit;
#[cfg(feature = "files")]
mod files;
mod grammar;
mod machine;
mod plan;
mod syntax;
#[cfg(test)]
mod tests;

#[cfg(feature = "files")]
pub use files::{Error, build, generate, try_build};

use diagnostic::Diagnostics;
use grammar::Grammar;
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
fn analyze(tokens: TokenStream, errors: &mut Diagnostics) -> Option<(Grammar, Machine)> {
    let ast = syntax::parse(tokens, errors)?;
    let (grammar, mut budget) = Grammar::resolve(ast, errors);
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

    /// For tests of generated code: by mode, inputs that together take every move of the minimal DFA.
    pub fn covering_inputs(grammar: TokenStream) -> Vec<Vec<Vec<u32>>> {
        let Some((grammar, machine)) = super::analyze(grammar, &mut Diagnostics::default()) else {
            return Vec::new();
        };
        let (dfa, alphabet) = (&machine.minimal, &machine.alphabet);
        let cover = |mode| {
            let paths = dfa.paths(machine.starts(dfa, mode));
            let moves = paths
                .order
                .iter()
                .flat_map(|&state| alphabet.classes().map(move |class| (state, class)));
            let inputs = moves.map(|(state, class)| paths.input(state).into_iter().chain([class]));
            inputs.map(|input| input.map(|class| alphabet.example(class)).collect()).collect()
        };
        grammar.mode_ids().map(cover).collect()
    }
}
