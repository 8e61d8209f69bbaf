//! The planes of a window by AVX2, where the processor turns out to have it.
//!
//! `docs/performance.md` has the gain over the safe table lookups.

#![allow(unsafe_code)]

use automata_engine::pretokenizer::{ByteClasses, WINDOW};
use core::arch::x86_64::{
    __m256i, _mm_loadu_si128, _mm256_and_si256, _mm256_broadcastsi128_si256, _mm256_cmpeq_epi8,
    _mm256_loadu_si256, _mm256_movemask_epi8, _mm256_set1_epi8, _mm256_set1_epi64x,
    _mm256_shuffle_epi8, _mm256_srli_epi16,
};

cpufeatures::new!(detected, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt");

/// What the processor has.
#[derive(Clone, Copy)]
pub struct Processor {
    has_avx2: bool,
}

impl Processor {
    #[inline(always)]
    pub fn detect() -> Processor {
        Processor { has_avx2: detected::get() }
    }

    /// Runs `job`, which is compiled once for each kind of processor.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn run(job: impl FnOnce(Processor)) {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn with_avx2(job: impl FnOnce(Processor)) {
            job(Processor { has_avx2: true });
        }
        // SAFETY: the processor and the system support those features.
        if detected::get() { unsafe { with_avx2(job) } } else { job(Processor { has_avx2: false }) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn planes<const N: usize>(self, classes: &ByteClasses, window: &[u8; WINDOW]) -> [u64; N] {
        if self.has_avx2 {
            // SAFETY: that is only set where AVX2 has been detected.
            unsafe { by_shuffles(classes, window) }
        } else {
            super::scalar::planes(classes, window)
        }
    }
}

/// Looks each byte's low nibble up in a plane's table, and tests the bit of its high nibble.
/// A shuffle gives 0 for a byte that is not ASCII.
#[inline]
#[target_feature(enable = "avx2")]
fn by_shuffles<const N: usize>(classes: &ByteClasses, window: &[u8; WINDOW]) -> [u64; N] {
    let high_bits = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
    let half = |bytes: &[u8; 32]| {
        // SAFETY: the unaligned load reads exactly `bytes`.
        let bytes = unsafe { _mm256_loadu_si256(bytes.as_ptr().cast()) };
        let high = _mm256_and_si256(_mm256_srli_epi16::<4>(bytes), _mm256_set1_epi8(0x0F));
        (bytes, _mm256_shuffle_epi8(high_bits, high))
    };
    let (first, second) = (half(&window.as_chunks().0[0]), half(&window.as_chunks().0[1]));
    let plane = |table: &[u8; 16]| {
        // SAFETY: the unaligned load reads exactly `table`.
        let table = _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(table.as_ptr().cast()) });
        let bits = |(bytes, high): (__m256i, __m256i)| {
            let both = _mm256_and_si256(_mm256_shuffle_epi8(table, bytes), high);
            u64::from(_mm256_movemask_epi8(_mm256_cmpeq_epi8(both, high)) as u32)
        };
        bits(first) | bits(second) << 32
    };
    let mut planes = [0; N];
    for (bits, table) in planes.iter_mut().zip(&classes.nibbles) {
        *bits = plane(table);
    }
    planes
}
