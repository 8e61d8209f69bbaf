//! The `automata` command, run as a user would.

mod commands;
mod common;
mod course;
mod equiv;
mod flex;
mod format;
mod grammars;
mod manual;
mod outside;
mod play;
mod samples;
mod trace;
