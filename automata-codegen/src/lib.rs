//! From the tokens of a grammar to Rust. Each stage uses only those before it.
//!
//! | Stage | Gives |
//! |---|---|
//! | [`parse`] | The syntax tree |
//! | [`configure`] | The part of it that `#[cfg]` leaves |
//! | [`resolve`] | The [`Lexicon`]: variants, modes, and rules whose patterns are terms |
//! | [`construct`] | The [`Machine`]: ε-NFA, DFA and minimal DFA |
//! | [`check`] | The mistakes that only the whole automaton shows |
//! | [`tabulate`] | The tables that the engine runs |
//! | [`plan`] | What the scanner looks like |
//! | `emit` | Rust |
//!
//! This is all that `lexer!` runs, through [`expand()`]. It has no stable interface.

#![allow(missing_docs)]

pub mod check;
pub mod configure;
pub mod construct;
pub mod diagnostic;
mod emit;
mod expand;
pub mod numbers;
pub mod parse;
pub mod plan;
pub mod resolve;
pub mod tabulate;
#[cfg(test)]
mod tests;

pub use expand::expand;

use configure::CfgSwitch;
use construct::Machine;
use diagnostic::Diagnostics;
use numbers::Numbers;
use parse::ast::Ast;
use plan::Plan;
use proc_macro2::TokenStream;
use resolve::Lexicon;
use tabulate::Tabulated;

/// The whole way from a syntax tree to Rust, where just the `enabled` options are set.
///
/// After a mistake the output still defines the enum and its methods, so that
/// the mistake is the only error that the user sees.
pub fn compile(ast: Ast, enabled: &[CfgSwitch], errors: &mut Diagnostics) -> TokenStream {
    let (lexicon, machine) = analyze(ast, enabled, errors);
    let numbers = Numbers::new(&lexicon);
    let tabulated = Tabulated::new(&lexicon, &machine, &numbers);
    let plan = Plan::new(&lexicon, &machine, numbers);
    emit::lexer(&lexicon, &machine, &tabulated, &plan)
}

/// The part of [`compile`] that can find mistakes.
pub fn analyze(
    mut ast: Ast,
    enabled: &[CfgSwitch],
    errors: &mut Diagnostics,
) -> (Lexicon, Machine) {
    configure::apply(&mut ast, enabled, errors);
    let (lexicon, mut budget) = Lexicon::resolve(ast, errors);
    let machine = Machine::new(&lexicon.spec, &mut budget);
    let machine = check::machine(&lexicon, machine, errors);
    (lexicon, machine)
}
