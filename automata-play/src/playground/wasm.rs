//! [`answer`](super::answer) for a worker, which passes bytes through one buffer in this module's memory.

// The lint counts naming an export. Nothing here reads through a pointer.
#![allow(unsafe_code)]

use std::sync::{Mutex, MutexGuard, PoisonError};

fn buffer() -> MutexGuard<'static, Vec<u8>> {
    static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    BUFFER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Gives the buffer `length` bytes, and returns where they are.
#[unsafe(no_mangle)]
extern "C" fn automata_buffer(length: usize) -> *mut u8 {
    let mut buffer = buffer();
    buffer.resize(length, 0);
    buffer.as_mut_ptr()
}

/// Replaces the request in the buffer by its answer, and returns the length of that.
#[unsafe(no_mangle)]
extern "C" fn automata_answer() -> usize {
    let mut buffer = buffer();
    *buffer = super::answer(&buffer).into_bytes();
    buffer.len()
}
