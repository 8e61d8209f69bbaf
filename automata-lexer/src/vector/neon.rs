//! Blocks of 16 bytes in NEON registers, and the planes of a window.
//!
//! The intrinsics are `unsafe` only because they need NEON, and this module is
//! compiled only where NEON is enabled.

#![allow(unsafe_code)]

use automata_engine::pretokenizer::{ByteClasses, WINDOW};
use core::arch::aarch64::{
    uint8x16_t, vandq_u8, vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vgetq_lane_u64, vld1q_u8,
    vorrq_u8, vpaddq_u8, vqtbl1q_u8, vreinterpret_u64_u8, vreinterpretq_u16_u8,
    vreinterpretq_u64_u8, vshrn_n_u16, vshrq_n_u8, vsubq_u8, vtstq_u8,
};

pub const WIDTH: usize = 16;

/// Sixteen bytes, or sixteen lanes that are each set or clear.
#[derive(Clone, Copy)]
pub struct Lanes(uint8x16_t);

impl Lanes {
    #[inline(always)]
    pub fn load(bytes: &[u8; WIDTH]) -> Lanes {
        // SAFETY: NEON is enabled, and the load reads exactly `bytes`.
        Lanes(unsafe { vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    pub fn none() -> Lanes {
        // SAFETY: NEON is enabled.
        Lanes(unsafe { vdupq_n_u8(0) })
    }

    /// Sets the lanes whose byte is in `first..=last`.
    #[inline(always)]
    pub fn between(self, first: u8, last: u8) -> Lanes {
        // SAFETY: NEON is enabled.
        Lanes(unsafe {
            if first == last {
                vceqq_u8(self.0, vdupq_n_u8(first))
            } else {
                vcleq_u8(vsubq_u8(self.0, vdupq_n_u8(first)), vdupq_n_u8(last - first))
            }
        })
    }

    #[inline(always)]
    pub fn or(self, other: Lanes) -> Lanes {
        // SAFETY: NEON is enabled.
        Lanes(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline(always)]
    pub fn and(self, other: Lanes) -> Lanes {
        // SAFETY: NEON is enabled.
        Lanes(unsafe { vandq_u8(self.0, other.0) })
    }

    #[inline(always)]
    pub fn first_set(self) -> Option<usize> {
        first(self.nibbles())
    }

    #[inline(always)]
    pub fn first_clear(self) -> Option<usize> {
        first(!self.nibbles())
    }

    /// Four bits for each lane. NEON has no instruction that gathers one.
    #[inline(always)]
    fn nibbles(self) -> u64 {
        // SAFETY: NEON is enabled.
        unsafe {
            vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(self.0))))
        }
    }
}

#[inline(always)]
fn first(nibbles: u64) -> Option<usize> {
    if nibbles == 0 { None } else { Some(nibbles.trailing_zeros() as usize / 4) }
}

/// Looks each byte's low nibble up in a plane's table, and tests the bit of its high nibble.
#[inline]
pub fn planes<const N: usize>(classes: &ByteClasses, window: &[u8; WINDOW]) -> [u64; N] {
    const HIGH_BITS: [u8; WIDTH] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
    const WEIGHTS: [u8; WIDTH] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let (high_bits, weights) = (Lanes::load(&HIGH_BITS).0, Lanes::load(&WEIGHTS).0);
    let blocks: [_; 4] = core::array::from_fn(|index| Lanes::load(&window.as_chunks().0[index]).0);
    // SAFETY: NEON is enabled.
    let plane = |table: &[u8; WIDTH]| unsafe {
        let [a, b, c, d] = blocks.map(|block| {
            let low = vqtbl1q_u8(Lanes::load(table).0, vandq_u8(block, vdupq_n_u8(0x0F)));
            vandq_u8(vtstq_u8(low, vqtbl1q_u8(high_bits, vshrq_n_u8::<4>(block))), weights)
        });
        // Three rounds of adding neighbours gather eight lanes into each byte.
        let halves = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
        vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(halves, halves)))
    };
    core::array::from_fn(|index| plane(&classes.nibbles[index]))
}
