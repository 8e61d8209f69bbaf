//! Perfect hashing, by hash and displace (Belazzougui, Botelho and Dietzfelbinger, 2009).
//!
//! The top bits of a key's hash choose its *bucket*, and the next ones its *home*. The
//! bucket holds what to XOR into the home to get a slot that no other key has.

use crate::column::Column;

/// What is hashed.
pub type Key = [u64; 2];

/// Sends each key of a fixed set to a slot of its own, and any other key to some slot.
#[derive(Clone)]
pub struct PerfectHash<B> {
    /// The hash function.
    pub mixer: Mixer,
    /// By bucket: its displacement. With none, a key's bucket is its slot.
    pub buckets: Column<B>,
}

/// A hash function, and how its bits are used.
#[derive(Clone, Copy)]
pub struct Mixer {
    /// What the two words of a key are multiplied by.
    pub multipliers: [u64; 2],
    /// How many bits make the bucket. At least 1.
    pub bucket_bits: u32,
    /// How many make the home. A small table has a bucket for each key, and needs none.
    pub home_bits: u32,
}

impl Mixer {
    /// The bucket and the home of `key`.
    #[inline(always)]
    pub fn locate(&self, key: Key) -> (usize, usize) {
        let [first, second] = self.multipliers;
        let hash = key[0].wrapping_mul(first).wrapping_add(key[1].wrapping_mul(second));
        let home = (hash << self.bucket_bits).checked_shr(64 - self.home_bits).unwrap_or(0);
        ((hash >> (64 - self.bucket_bits)) as usize, home as usize)
    }
}

impl PerfectHash<&[u8]> {
    /// The one of `slots`, whose length is a power of two, that `key` can be in.
    #[inline(always)]
    pub fn slot<'a, X>(&self, slots: &'a [X], key: Key) -> &'a X {
        let (bucket, home) = self.mixer.locate(key);
        if self.buckets.is_empty() {
            return &slots[bucket & (slots.len() - 1)];
        }
        &slots[(home ^ self.buckets.get(bucket) as usize) & (slots.len() - 1)]
    }
}
