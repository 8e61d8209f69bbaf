//! The ways in which the one generated scanner is used.
//!
//! The scanner is generic over its form, so each form is compiled only if a
//! program uses it, and whole-input lexing pays for none of the others.

use crate::slots::Capacity;
use crate::walk::{Ending, Suspended};

/// A way to drive the scanner.
pub trait Form {
    /// Whether skipped matches are reported.
    const KEEPS_SKIPS: bool = false;
    /// Whether the form wants to know how far the scanner looked.
    const WATCHES: bool = false;
}

/// What the lexer asks of a form. Generated code has no need to name this.
pub(crate) trait Driver<C: Capacity>: Form {
    /// How many of the source's `length` bytes may be read, and what comes after them.
    #[inline(always)]
    fn extent(&self, length: usize) -> (usize, Ending) {
        (length, Ending::Input)
    }

    /// Notes that the symbol at `position` has been looked at.
    #[inline(always)]
    fn saw(&mut self, _position: usize) {}

    /// Where to keep a walk that runs out of input.
    fn suspended(&mut self) -> Option<&mut Suspended<C>> {
        None
    }
}

/// The plain iterator.
pub(crate) struct Whole;

impl Form for Whole {}
impl<C: Capacity> Driver<C> for Whole {}

/// The lossless view.
pub(crate) struct WithSkips;

impl Form for WithSkips {
    const KEEPS_SKIPS: bool = true;
}

impl<C: Capacity> Driver<C> for WithSkips {}

/// A stream's buffer, a thread's chunk, or an editor's text.
#[cfg(feature = "alloc")]
pub(crate) struct Watched<C: Capacity> {
    /// How far the source may be read.
    pub limit: usize,
    pub ending: Ending,
    /// The furthest position that has been looked at.
    pub reach: usize,
    suspended: Suspended<C>,
}

#[cfg(feature = "alloc")]
impl<C: Capacity> Watched<C> {
    pub fn new(limit: usize, ending: Ending) -> Self {
        Watched { limit, ending, reach: 0, suspended: Suspended::new() }
    }
}

#[cfg(feature = "alloc")]
impl<C: Capacity> Form for Watched<C> {
    const WATCHES: bool = true;
}

#[cfg(feature = "alloc")]
impl<C: Capacity> Driver<C> for Watched<C> {
    #[inline(always)]
    fn extent(&self, _: usize) -> (usize, Ending) {
        (self.limit, self.ending)
    }

    #[inline(always)]
    fn saw(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }

    fn suspended(&mut self) -> Option<&mut Suspended<C>> {
        Some(&mut self.suspended)
    }
}
