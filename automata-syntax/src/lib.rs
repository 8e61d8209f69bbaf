//! From a grammar's tokens to its syntax tree, and the form of every stage's mistakes. Nothing here is stable.

#![allow(missing_docs, clippy::should_implement_trait)]

pub mod configure;
pub mod diagnostic;
pub mod parse;
