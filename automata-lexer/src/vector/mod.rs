//! Finding the end of a run of bytes, many bytes at a time.
//!
//! A state that moves to itself on `[0-9a-z]` stays put until the first other
//! byte. A byte loop ends with a mispredicted branch; testing a whole block and
//! counting trailing zeros usually ends without one.

// Each processor gets `Lanes` for the search, and a `Processor` for the pretokenizer.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(feature = "portable")))]
#[path = "."]
mod chosen {
    mod avx2;
    mod scalar;
    mod sse2;
    pub use {avx2::Processor, sse2::*};
}
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little",
    not(feature = "portable")
))]
#[path = "."]
mod chosen {
    mod fixed;
    mod neon;
    pub use {fixed::Processor, neon::*};
}
#[cfg(any(
    feature = "portable",
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    ))
))]
#[path = "."]
mod chosen {
    mod fixed;
    mod scalar;
    mod word;
    use scalar::planes;
    pub use {fixed::Processor, word::*};
}

pub(crate) use chosen::Processor;
use chosen::{Lanes, WIDTH};
use core::ops::RangeInclusive;

/// A set of bytes. Generated code passes constants, so the tests fold to a few instructions.
pub trait ByteSet {
    /// Whether `byte` is in the set.
    fn contains(&self, byte: u8) -> bool;

    /// The index of the first byte that is not in the set.
    fn first_other(&self, bytes: &[u8; WIDTH]) -> Option<usize>;
}

/// The bytes in any of these ranges, none of which has more than 128.
pub struct Inside<const N: usize>(pub [RangeInclusive<u8>; N]);

/// The bytes in none of these ranges, none of which has more than 128.
pub struct Outside<const N: usize>(pub [RangeInclusive<u8>; N]);

/// The bytes whose entry is 0: for sets with too many ranges to compare.
pub struct Listed(pub &'static [u8; 256]);

/// A set of bytes whose test is one load and one branch.
pub struct Flags([bool; 256]);

impl Flags {
    /// The set of `bytes`.
    pub const fn of(mut bytes: &[u8]) -> Flags {
        let mut flags = [false; 256];
        while let [byte, rest @ ..] = bytes {
            flags[*byte as usize] = true;
            bytes = rest;
        }
        Flags(flags)
    }

    /// Whether `byte` is in the set.
    #[inline(always)]
    pub fn has(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }
}

#[inline(always)]
fn in_any(ranges: &[RangeInclusive<u8>], byte: u8) -> bool {
    ranges.iter().any(|range| *range.start() <= byte && byte <= *range.end())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn lanes_in_any<const N: usize>(ranges: &[RangeInclusive<u8>; N], bytes: &[u8; WIDTH]) -> Lanes {
    let (block, mut lanes, mut index) = (Lanes::load(bytes), Lanes::none(), 0);
    while index < N {
        lanes = lanes.or(block.between(*ranges[index].start(), *ranges[index].end()));
        index += 1;
    }
    lanes
}

impl<const N: usize> ByteSet for Inside<N> {
    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        in_any(&self.0, byte)
    }

    #[inline(always)]
    fn first_other(&self, bytes: &[u8; WIDTH]) -> Option<usize> {
        lanes_in_any(&self.0, bytes).first_clear()
    }
}

impl<const N: usize> ByteSet for Outside<N> {
    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        !in_any(&self.0, byte)
    }

    #[inline(always)]
    fn first_other(&self, bytes: &[u8; WIDTH]) -> Option<usize> {
        lanes_in_any(&self.0, bytes).first_set()
    }
}

impl ByteSet for Listed {
    #[inline(always)]
    fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize] == 0
    }

    #[inline(always)]
    fn first_other(&self, bytes: &[u8; WIDTH]) -> Option<usize> {
        for (group, bytes) in bytes.as_chunks::<8>().0.iter().enumerate() {
            let others =
                bytes.iter().rev().fold(0, |bits, &byte| bits * 2 + self.0[byte as usize] as u32);
            if others != 0 {
                return Some(group * 8 + others.trailing_zeros() as usize);
            }
        }
        None
    }
}

/// The first position from `position` on whose byte is not in `set`, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn run_end(bytes: &[u8], mut position: usize, set: &impl ByteSet) -> usize {
    while let Some(block) = bytes.get(position..position + WIDTH) {
        if let Some(index) = set.first_other(&block.as_chunks().0[0]) {
            return position + index;
        }
        position += WIDTH;
    }
    while position < bytes.len() && set.contains(bytes[position]) {
        position += 1;
    }
    position
}

/// The first position from `position` on where `pair` starts, but not past the last few bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn pair_start(bytes: &[u8], mut position: usize, [first, second]: [u8; 2]) -> usize {
    while let Some(block) = bytes.get(position..position + WIDTH + 1) {
        let [here, next] =
            [&block[..WIDTH], &block[1..]].map(|it| Lanes::load(&it.as_chunks().0[0]));
        if let Some(index) =
            here.between(first, first).and(next.between(second, second)).first_set()
        {
            return position + index;
        }
        position += WIDTH;
    }
    position
}

/// Moves `position` past copies of `byte`, a word at a time, and so not past the last few.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn repetition_end(bytes: &[u8], mut position: usize, byte: u8) -> usize {
    while let Some(word) = bytes.get(position..position + 8) {
        let others = u64::from_le_bytes(word.as_chunks().0[0]) ^ u64::from_le_bytes([byte; 8]);
        if others != 0 {
            return position + others.trailing_zeros() as usize / 8;
        }
        position += 8;
    }
    position
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::{boxed::Box, vec::Vec};

    fn random_range(random: &mut fastrand::Rng) -> RangeInclusive<u8> {
        let first = random.u8(..);
        first..=first.saturating_add(if random.bool() { 0 } else { random.u8(..128) })
    }

    /// Checks runs of every length up to three blocks, each ended by a random outsider.
    fn check(set: impl ByteSet, contains: impl Fn(u8) -> bool, random: &mut fastrand::Rng) {
        let (members, others): (Vec<u8>, Vec<u8>) = (0..=255).partition(|&byte| contains(byte));
        for length in 0..=if members.is_empty() { 0 } else { 3 * WIDTH } {
            let mut bytes: Vec<u8> =
                (0..length).map(|_| members[random.usize(..members.len())]).collect();
            assert_eq!(run_end(&bytes, 0, &set), length);
            if let Some(&other) = random.choice(&others) {
                bytes.push(other);
                bytes.extend((0..random.usize(..2 * WIDTH)).map(|_| random.u8(..)));
                assert_eq!(run_end(&bytes, random.usize(..=length), &set), length, "{bytes:?}");
            }
        }
    }

    #[test]
    fn the_planes_agree_with_a_byte_loop() {
        let random = &mut fastrand::Rng::with_seed(2);
        for _ in 0..200 {
            let classes = core::array::from_fn(|_| random.u8(..16));
            let window = core::array::from_fn(|_| random.u8(..));
            let bit = |index: usize, plane: usize| {
                u64::from(classes.get(window[index] as usize).map_or(0, |class| class >> plane & 1))
                    << index
            };
            let expected = [0, 1, 2, 3].map(|plane| (0..64).map(|index| bit(index, plane)).sum());
            assert_eq!(
                Processor::detect()
                    .planes(&automata_engine::pretokenizer::ByteClasses::new(&classes), &window),
                expected
            );
        }
    }

    #[test]
    fn every_kind_of_set_agrees_with_a_byte_loop() {
        let random = &mut fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let ranges = [random_range(random), random_range(random), random_range(random)];
            let contains = |byte| ranges.iter().any(|range| range.contains(&byte));
            check(Inside(ranges.clone()), contains, random);
            check(Outside(ranges.clone()), |byte| !contains(byte), random);
            let entries = core::array::from_fn(|byte| u8::from(!contains(byte as u8)));
            check(Listed(Box::leak(Box::new(entries))), contains, random);
        }
    }
}
