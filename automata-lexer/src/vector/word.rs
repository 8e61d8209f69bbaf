//! Blocks of 8 bytes in a `u64`, for every processor.

pub const WIDTH: usize = 8;

/// The top bit of each byte.
const TOPS: u64 = splat(0x80);

const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; WIDTH])
}

/// Eight bytes, or eight lanes whose top bit says whether they are set.
#[derive(Clone, Copy)]
pub struct Lanes(u64);

impl Lanes {
    #[inline(always)]
    pub fn load(bytes: &[u8; WIDTH]) -> Lanes {
        Lanes(u64::from_le_bytes(*bytes))
    }

    #[inline(always)]
    pub fn none() -> Lanes {
        Lanes(0)
    }

    /// Sets the lanes whose byte is in `first..=last`.
    #[inline(always)]
    pub fn between(self, first: u8, last: u8) -> Lanes {
        // Sums of seven-bit numbers never carry into the next lane.
        let low = self.0 & !TOPS;
        let at_least = |bound: u8| low + splat(0x80 - bound);
        let (from, past) = (at_least(first & 0x7F), at_least((last & 0x7F) + 1));
        Lanes(match (first < 0x80, last < 0x80) {
            (true, true) => from & !past & !self.0,
            (true, false) => (from & !self.0) | (!past & self.0),
            (false, _) => from & !past & self.0,
        })
    }

    #[inline(always)]
    pub fn or(self, other: Lanes) -> Lanes {
        Lanes(self.0 | other.0)
    }

    #[inline(always)]
    pub fn and(self, other: Lanes) -> Lanes {
        Lanes(self.0 & other.0)
    }

    #[inline(always)]
    pub fn first_set(self) -> Option<usize> {
        let tops = self.0 & TOPS;
        if tops == 0 { None } else { Some(tops.trailing_zeros() as usize / 8) }
    }

    #[inline(always)]
    pub fn first_clear(self) -> Option<usize> {
        Lanes(!self.0).first_set()
    }
}
