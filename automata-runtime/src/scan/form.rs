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
    /// Whether the input may go on after the source.
    const IS_CHUNK: bool = false;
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

    /// Whether to drop a scan of `length` bytes that ran out of input, and start it
    /// again when there is more. The walker would go on instead, but far more slowly.
    #[inline(always)]
    fn will_rescan(&mut self, _length: usize) -> bool {
        false
    }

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

/// An editor's text.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub(crate) struct Watched {
    /// The furthest position that has been looked at.
    pub reach: usize,
}

#[cfg(feature = "alloc")]
impl Form for Watched {
    const WATCHES: bool = true;
}

#[cfg(feature = "alloc")]
impl<C: Capacity> Driver<C> for Watched {
    #[inline(always)]
    fn saw(&mut self, position: usize) {
        self.reach = self.reach.max(position);
    }
}

/// A stream's buffer, or a thread's share of the input.
#[cfg(feature = "std")]
pub(crate) struct Chunk<C: Capacity> {
    /// How far the source may be read.
    pub limit: usize,
    pub ending: Ending,
    /// How many bytes may yet be scanned twice. Input earns it, so time stays linear.
    pub credit: usize,
    pub suspended: Suspended<C>,
}

#[cfg(feature = "std")]
impl<C: Capacity> Chunk<C> {
    pub fn new(limit: usize) -> Self {
        Chunk { limit, ending: Ending::Chunk, credit: 0, suspended: Suspended::new() }
    }
}

#[cfg(feature = "std")]
impl<C: Capacity> Form for Chunk<C> {
    const IS_CHUNK: bool = true;
}

#[cfg(feature = "std")]
impl<C: Capacity> Driver<C> for Chunk<C> {
    #[inline(always)]
    fn extent(&self, _: usize) -> (usize, Ending) {
        (self.limit, self.ending)
    }

    fn will_rescan(&mut self, length: usize) -> bool {
        let is_affordable = self.ending == Ending::Chunk && length <= self.credit;
        self.credit -= if is_affordable { length } else { 0 };
        is_affordable
    }

    fn suspended(&mut self) -> Option<&mut Suspended<C>> {
        Some(&mut self.suspended)
    }
}
