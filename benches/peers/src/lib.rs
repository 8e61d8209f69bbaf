//! The other generators' lexers. They are a crate of their own, so that a change
//! to ours does not rebuild them.

#![allow(warnings, clippy::all)]

include!(concat!(env!("OUT_DIR"), "/lexers.rs"));
