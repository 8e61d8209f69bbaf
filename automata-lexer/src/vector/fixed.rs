//! A processor whose instructions are all known when the program is built.

use automata_engine::pretokenizer::{ByteClasses, WINDOW};

#[derive(Clone, Copy)]
pub struct Processor;

impl Processor {
    #[inline(always)]
    pub fn detect() -> Processor {
        Processor
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn run(job: impl FnOnce(Processor)) {
        job(Processor);
    }

    #[inline(always)]
    pub fn planes<const N: usize>(self, classes: &ByteClasses, window: &[u8; WINDOW]) -> [u64; N] {
        super::planes(classes, window)
    }
}
