//! The public types that every form shares. They know nothing of the forms.

pub mod chain;
pub mod error;
pub mod grammar;
pub mod lexeme;
pub mod modes;
#[cfg(feature = "alloc")]
pub mod position;
pub mod source;
