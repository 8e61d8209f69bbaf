//! Automata as text: tables, drawings and programs.

mod drawing;
mod placed;
mod program;
mod table;
mod tree;

pub use program::Language;
pub(super) use table::{MAX_HEAD, aligned};
pub(super) use tree::tree;
