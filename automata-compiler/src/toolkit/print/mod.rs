//! Automata as text: tables, drawings and programs.

mod drawing;
mod program;
mod table;

pub use program::Language;
