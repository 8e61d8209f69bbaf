//! From the tokens of a grammar to Rust. Each stage uses only those before it.
//!
//! | Stage | Gives |
//! |---|---|
//! | [`parse`] | The syntax tree |
//! | [`resolve`] | The [`Lexicon`]: variants, modes, and rules whose patterns are terms |
//! | [`construct`] | The [`Machine`]: ε-NFA, DFA and minimal DFA |
//! | [`check`] | The mistakes that only the whole automaton shows |
//! | [`tabulate`] | The tables that the engine runs |
//! | [`plan`] | What the scanner looks like |
//! | [`emit`] | Rust |

pub mod check;
pub mod construct;
pub mod diagnostic;
mod emit;
pub mod numbers;
pub mod parse;
mod plan;
pub mod resolve;
pub mod tabulate;
#[cfg(test)]
mod tests;

use construct::Machine;
use diagnostic::Diagnostics;
use numbers::Numbers;
use plan::Plan;
use proc_macro2::TokenStream;
use resolve::Lexicon;
use tabulate::Tabulated;

/// The whole way from a grammar to Rust.
///
/// After a mistake the output still defines the enum and its methods, so that
/// the mistake is the only error that the user sees.
pub fn compile(tokens: TokenStream, errors: &mut Diagnostics) -> Option<TokenStream> {
    let (lexicon, machine) = analyze(tokens, errors)?;
    let numbers = Numbers::new(&lexicon);
    let tabulated = Tabulated::new(&lexicon, &machine, &numbers);
    let plan = Plan::new(&lexicon, &machine, numbers);
    Some(emit::lexer(&lexicon, &machine, &tabulated, &plan))
}

/// The part of [`compile`] that can find mistakes. `None` if there is not even an enum.
pub fn analyze(tokens: TokenStream, errors: &mut Diagnostics) -> Option<(Lexicon, Machine)> {
    let ast = parse::grammar(tokens, errors)?;
    let (lexicon, mut budget) = Lexicon::resolve(ast, errors);
    let machine = Machine::new(&lexicon.spec, &mut budget);
    let machine = check::machine(&lexicon, machine, errors);
    Some((lexicon, machine))
}
