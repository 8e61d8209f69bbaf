//! Runs a lexer's automaton from tables.
//!
//! Generated lexers and grammars that are read at run time both stand on this crate, so
//! they cannot disagree. It has no stable interface: use `automata-runtime` or
//! `automata-compiler`.
//!
//! It never links `alloc`, because Cargo may build it once for both
//! a macro and a target without a heap. Its callers lend it one, as a [`list::Heap`].

#![no_std]
#![forbid(unsafe_code)]

pub mod buffer;
pub mod captures;
pub mod closers;
pub mod column;
pub mod flaw;
pub mod hash;
pub mod keywords;
pub mod lines;
pub mod list;
pub mod message;
pub mod meter;
pub mod modes;
pub mod pieces;
pub mod symbol;
pub mod tables;
pub mod walk;
