//! From a grammar to Rust: [`plan`] decides what the scanner looks like, and `emit` prints it.
//!
//! `lexer!` calls [`expand()`], and a build script [`compile`]. Nothing here is stable.

#![allow(missing_docs)]

mod emit;
mod expand;
pub mod plan;

pub use expand::expand;

use automata_analysis::tabulate::{Density, Tabulated};
use automata_analysis::{analyze, numbers::Numbers};
use automata_syntax::{configure::CfgSwitch, diagnostic::Diagnostics, parse::ast::Ast};
use plan::Plan;
use proc_macro2::TokenStream;

/// The whole way from a syntax tree to Rust, where just the `enabled` options are set.
///
/// After a mistake the output still defines the enum and its methods, so that
/// the mistake is the only error that the user sees.
pub fn compile(ast: Ast, enabled: &[CfgSwitch], errors: &mut Diagnostics) -> TokenStream {
    let (lexicon, mut machine) = analyze(ast, enabled, errors);
    let mut plan = Plan::new(&lexicon, &machine, Numbers::new(&lexicon));
    plan.drop_keyword_states(&mut machine);
    let tabulated = Tabulated::new(&lexicon, &machine, &plan.numbers, Density::Small);
    emit::lexer(&lexicon, &machine, &tabulated, &plan)
}
