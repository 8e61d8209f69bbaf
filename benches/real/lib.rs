//! The lexers of four published crates, with their callbacks.
//!
//! This is the root of two crates: `original` has them as they are, and `imported` after `automata import`.
//! So each side is compiled by itself, as it would be in a project.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
