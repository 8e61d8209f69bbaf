//! The ways in which the one generated scanner is used.
//!
//! The scanner is generic over its form, so each form is compiled only if a
//! program uses it, and whole-input lexing pays for none of the others.

/// A way to drive the scanner.
pub trait Form {}

/// The plain iterator.
pub(crate) struct Whole;

impl Form for Whole {}
