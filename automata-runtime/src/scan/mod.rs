//! The parts from which a generated scanner is put together.

pub mod cursor;
pub mod form;
pub mod keywords;
pub mod nested;
pub mod tables;
pub mod vector;

/// How many symbols a scan may read in vain before that counts as a long
/// fallback, which the walker must remember to stay linear.
pub(crate) const LONG: usize = 32;
