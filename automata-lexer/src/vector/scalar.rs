//! The planes of a window by table lookups, for every processor.

use automata_engine::pretokenizer::{ByteClasses, Planes, WINDOW};

/// One shift and one addition put a byte into all three planes.
#[inline(never)]
pub fn planes(classes: &ByteClasses, window: &[u8; WINDOW]) -> Planes {
    let mut planes = [0; 3];
    for (index, bytes) in window.as_chunks::<16>().0.iter().enumerate() {
        let spread =
            bytes.iter().rev().fold(0, |bits, &byte| bits * 2 + classes.spread[byte as usize]);
        for (number, plane) in planes.iter_mut().enumerate() {
            *plane |= (spread >> (16 * number) & 0xFFFF) << (16 * index);
        }
    }
    planes
}
