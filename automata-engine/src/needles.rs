//! Searching for the next of a few bytes, in code that the optimizer turns into vector instructions.
//!
//! Inside `"[^"\\]*"` only a quote and a backslash change the state. So the interpreter *accelerates*
//! that state: it searches for those two, and takes no step in between.

use core::borrow::Borrow;

/// How many bytes are tested at once.
pub const BLOCK: usize = 16;

/// Four ranges of bytes, each as its first byte and how many follow. A range may wrap around.
/// Each number fills a block, so that a search needs no setting up.
#[derive(Clone, Copy)]
pub struct Needles<B>(pub B);

/// What [`Needles`] hold.
pub type Ranges = [[[u8; BLOCK]; 2]; 4];

impl Needles<Ranges> {
    /// Just these bytes.
    #[inline(always)]
    pub fn of(bytes: [u8; 4]) -> Self {
        Needles(bytes.map(|byte| [[byte; BLOCK], [0; BLOCK]]))
    }
}

impl<B: Borrow<Ranges>> Needles<B> {
    #[inline(always)]
    fn has(&self, byte: u8, lane: usize) -> bool {
        let [a, b, c, d] = self.0.borrow();
        let has = |[first, more]: &[[u8; BLOCK]; 2]| byte.wrapping_sub(first[lane]) <= more[lane];
        has(a) | has(b) | has(c) | has(d)
    }

    /// The position of the first needle from `position` on, or else the end.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], mut position: usize) -> usize {
        while let Some(block) = bytes[position..].first_chunk::<BLOCK>() {
            let found: [bool; BLOCK] = core::array::from_fn(|lane| self.has(block[lane], lane));
            if found.iter().fold(false, |any, &it| any | it) {
                let lanes = u128::from_le_bytes(found.map(|it| if it { u8::MAX } else { 0 }));
                return position + (lanes.trailing_zeros() / u8::BITS) as usize;
            }
            position += BLOCK;
        }
        position + bytes[position..].iter().take_while(|&&byte| !self.has(byte, 0)).count()
    }
}
