//! The lexers of four published crates, with their callbacks.
//!
//! This is the root of two crates: `original` has them as they are, and `imported` after `automata import`.
//! In one crate, the two copies of a callback would share generic code, and only one would get it inlined.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
