//! What the code generator and the runtime must agree on: the layout of each table, and the code that reads it.
//!
//! A grammar that is read at run time is lexed by [`interpret`] alone. A generated lexer has its own
//! switch besides, and tests hold the two equal. This crate has no stable interface.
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
pub mod interpret;
pub mod keywords;
pub mod lines;
pub mod list;
pub mod message;
pub mod meter;
pub mod modes;
pub mod needles;
pub mod pretokenizer;
pub mod symbol;
pub mod tables;
