//! The planes of a window by table lookups, for every processor.

use automata_engine::pretokenizer::{ByteClasses, WINDOW};

/// A multiplication gathers one bit of each of eight classes.
#[inline(never)]
pub fn planes<const N: usize>(classes: &ByteClasses, window: &[u8; WINDOW]) -> [u64; N] {
    let mut planes = [0; N];
    // On x86-64 this hardly ever runs, and unrolled it would take 2 kB.
    let window =
        if cfg!(target_arch = "x86_64") { core::hint::black_box(&window[..]) } else { window };
    for (index, bytes) in window.as_chunks::<8>().0.iter().enumerate() {
        let word = u64::from_le_bytes(bytes.map(|byte| classes.by_byte[usize::from(byte)]));
        for (number, plane) in planes.iter_mut().enumerate() {
            let bits = (word >> number & 0x0101_0101_0101_0101).wrapping_mul(0x0102_0408_1020_4080);
            *plane |= bits >> 56 << (8 * index);
        }
    }
    planes
}
