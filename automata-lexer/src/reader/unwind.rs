//! Stopping an action that asks a stream for input which it does not have.
//!
//! `source` and `remainder` cannot fail, and on a part of the input the action might panic or
//! never end. So they unwind, without a message, to where the stream has called the action.

/// Whether this build can unwind.
pub(crate) const CAN_STOP: bool = cfg!(all(feature = "std", panic = "unwind"));

#[cfg(feature = "std")]
struct Stop;

/// Leaves the running action, if this build can.
#[cold]
pub(super) fn stop() {
    #[cfg(feature = "std")]
    if CAN_STOP {
        std::panic::resume_unwind(alloc::boxed::Box::new(Stop));
    }
}

/// Runs `action`, or gives `None` if it is stopped.
#[inline(always)]
pub(crate) fn catch<R>(action: impl FnOnce() -> R) -> Option<R> {
    #[cfg(feature = "std")]
    return match std::panic::catch_unwind(core::panic::AssertUnwindSafe(action)) {
        Ok(value) => Some(value),
        Err(cause) if cause.is::<Stop>() => None,
        Err(cause) => std::panic::resume_unwind(cause),
    };
    #[cfg(not(feature = "std"))]
    Some(action())
}
