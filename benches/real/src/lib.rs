//! The lexers of four published crates, with their callbacks: as they are, and after `automata import`.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
