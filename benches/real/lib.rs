//! The lexers of published crates, with their callbacks.
//!
//! This is the root of several crates: one for each version of logos has them as they are, and `imported`
//! has them after `automata import`. So each side is compiled by itself, as it would be in a project.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
