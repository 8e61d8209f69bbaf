//! A count of the work that lexing does, for the tests of its linear bound.
//!
//! Without the feature `meter`, which only those tests turn on, counting compiles to nothing.

#[cfg(feature = "meter")]
static STEPS: core::sync::atomic::AtomicUsize = core::sync::atomic::AtomicUsize::new(0);

/// Notes that `_steps` symbols have been read, or traces moved.
#[inline(always)]
pub fn count(_steps: usize) {
    #[cfg(feature = "meter")]
    STEPS.fetch_add(_steps, core::sync::atomic::Ordering::Relaxed);
}

/// The steps of all threads so far.
#[cfg(feature = "meter")]
pub fn steps() -> usize {
    STEPS.load(core::sync::atomic::Ordering::Relaxed)
}
