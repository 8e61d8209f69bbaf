//! From a grammar's syntax tree to its automaton. Each stage uses only those before it, and none is stable.
//!
//! | Stage | Gives |
//! |---|---|
//! | [`resolve`] | The [`Lexicon`]: variants, modes, and rules whose patterns are terms |
//! | [`construct`] | The [`Machine`]: ε-NFA, DFA and minimal DFA |
//! | [`check`] | The mistakes that only the whole automaton shows |
//! | [`numbers`], [`tabulate`] | The tables that the engine runs |

#![allow(missing_docs, clippy::len_without_is_empty)]

pub mod check;
pub mod construct;
pub mod numbers;
pub mod resolve;
pub mod tabulate;

use automata_syntax::configure::{self, CfgSwitch};
use automata_syntax::{diagnostic::Diagnostics, parse::ast::Ast};
use {construct::Machine, resolve::Lexicon};

/// Runs the stages that can find mistakes, where just the `enabled` options are set.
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
