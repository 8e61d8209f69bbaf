//! Finite automata. Nothing here knows about Rust, spans or lexers.
//!
//! A *symbol* is a character or a byte. Automata do not move on symbols but on
//! the *classes* of an [`Alphabet`], and each move covers a range of classes. So
//! the cost of every algorithm follows the size of the drawing, not of Unicode.
//!
//! It has no stable interface: `automata_compiler::toolkit` has one.

#![allow(missing_docs, clippy::len_without_is_empty, clippy::new_without_default)]

mod alphabet;
mod budget;
mod determinize;
mod dfa;
mod hash;
mod lists;
mod minimize;
mod nfa;
mod product;
mod set;
mod term;
mod thompson;
mod translate;

pub use alphabet::{Alphabet, Class};
pub use budget::{Budget, Exhausted};
pub use determinize::{Determinized, determinize};
pub use dfa::Dfa;
pub use hash::{Map, Set};
pub use lists::{CollectVec, sort_by_key, sorted, vec_of};
pub use nfa::{Closure, Nfa};
pub use set::SymbolSet;
pub use term::{Term, TermKind};
pub use thompson::Thompson;

/// Defines a typed index.
#[macro_export]
macro_rules! index_type {
    ($(#[$attribute:meta])* $name:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        // Always inlined, since Cargo builds the compiler without optimization.
        impl $name {
            #[inline(always)]
            pub fn new(index: usize) -> Self {
                $name(index as u32)
            }

            /// The number, counted from 0.
            #[inline(always)]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

index_type! {
    /// A state of an automaton.
    StateId
}

/// A move on each class from `first` to `last`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub first: Class,
    pub last: Class,
    pub to: StateId,
}

impl Move {
    /// Appends this move to a sorted list, joining it to the last one if it can.
    fn append_to(self, moves: &mut Vec<Move>) {
        match moves.last_mut() {
            Some(last) if last.to.0 == self.to.0 && last.last.0 + 1 == self.first.0 => {
                last.last = self.last
            }
            _ => moves.push(self),
        }
    }
}
