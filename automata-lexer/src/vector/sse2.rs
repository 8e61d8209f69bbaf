//! Blocks of 16 bytes in SSE2 registers.
//!
//! The intrinsics are `unsafe` only because they need SSE2, and this module is
//! compiled only where SSE2 is enabled. `docs/performance.md` has the gain over
//! the safe word-at-a-time blocks.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    __m128i, _mm_add_epi8, _mm_and_si128, _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128,
    _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
};

pub const WIDTH: usize = 16;

/// Sixteen bytes, or sixteen lanes that are each set or clear.
#[derive(Clone, Copy)]
pub struct Lanes(__m128i);

impl Lanes {
    #[inline(always)]
    pub fn load(bytes: &[u8; WIDTH]) -> Lanes {
        // SAFETY: SSE2 is enabled, and the unaligned load reads exactly `bytes`.
        Lanes(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    pub fn none() -> Lanes {
        // SAFETY: SSE2 is enabled.
        Lanes(unsafe { _mm_setzero_si128() })
    }

    /// Sets the lanes whose byte is in `first..=last`, a range of at most 128.
    #[inline(always)]
    pub fn between(self, first: u8, last: u8) -> Lanes {
        // SAFETY: SSE2 is enabled.
        Lanes(unsafe {
            if first == last {
                _mm_cmpeq_epi8(self.0, _mm_set1_epi8(first as i8))
            } else {
                // SSE2 compares signed bytes, so move the range down to -128.
                let moved = _mm_add_epi8(self.0, _mm_set1_epi8(0x80_u8.wrapping_sub(first) as i8));
                _mm_cmplt_epi8(moved, _mm_set1_epi8((last - first).wrapping_add(0x81) as i8))
            }
        })
    }

    #[inline(always)]
    pub fn or(self, other: Lanes) -> Lanes {
        // SAFETY: SSE2 is enabled.
        Lanes(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    pub fn and(self, other: Lanes) -> Lanes {
        // SAFETY: SSE2 is enabled.
        Lanes(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline(always)]
    pub fn first_set(self) -> Option<usize> {
        first(self.bits())
    }

    #[inline(always)]
    pub fn first_clear(self) -> Option<usize> {
        first(self.bits() ^ 0xFFFF)
    }

    #[inline(always)]
    fn bits(self) -> u32 {
        // SAFETY: SSE2 is enabled.
        unsafe { _mm_movemask_epi8(self.0) as u32 }
    }
}

#[inline(always)]
fn first(bits: u32) -> Option<usize> {
    if bits == 0 { None } else { Some(bits.trailing_zeros() as usize) }
}
