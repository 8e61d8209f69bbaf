//! Looking a short text up, by a perfect hash of its first bytes and its length.
//!
//! The hash is by hash and displace (Belazzougui, Botelho and Dietzfelbinger, 2009). Its top bits
//! choose a key's *bucket*, and the next ones its *home*. The bucket holds what to XOR into the
//! home to get a slot that no other key has.

use crate::column::Column;

/// How many bytes of a text are in its key.
pub const KEY_BYTES: usize = 8;

/// How many lengths a key tells apart.
pub const LENGTHS: usize = 64;

/// By the length of a text: what to OR into its first bytes to get its key.
pub type Fillers = [u64; LENGTHS];

/// The bytes past a short text become 0xFF. If a long one is ASCII, the top bits of its
/// first six bytes are free to hold its length.
const fn fillers(case_bits: u64) -> Fillers {
    let (mut fillers, mut length) = ([0; LENGTHS], 1);
    while length < LENGTHS {
        fillers[length] = if length == 1 { 0 } else { case_bits };
        let mut byte = 0;
        while byte < KEY_BYTES {
            let bits = if byte >= length {
                0xFF
            } else {
                (length.saturating_sub(KEY_BYTES) >> byte & 1) << 7
            };
            fillers[length] |= (bits as u64) << (8 * byte);
            byte += 1;
        }
        length += 1;
    }
    fillers
}

/// The fillers that keep case.
pub const EXACT: &Fillers = &fillers(0);

/// The bit that [`FOLDED`] sets in each byte of a text of two or more.
pub const CASE_BIT: u8 = 0x20;

/// The fillers for a mode whose keywords ignore case.
pub const FOLDED: &Fillers = &fillers(u64::from_le_bytes([CASE_BIT; KEY_BYTES]));

/// The key of the text of `length` bytes that starts `head`.
#[inline(always)]
pub fn key(fillers: &Fillers, head: [u8; KEY_BYTES], length: usize) -> u64 {
    u64::from_le_bytes(head) | fillers[length % LENGTHS]
}

/// A hash function, and how its bits are used.
#[derive(Clone, Copy, PartialEq)]
pub struct Mixer {
    /// What a key is multiplied by.
    pub multiplier: u64,
    /// How many bits make the bucket. At least 1.
    pub bucket_bits: u32,
    /// How many make the home. A small table has a bucket for each key, and needs none.
    pub home_bits: u32,
}

impl Mixer {
    /// The bucket and the home of `key`.
    #[inline(always)]
    pub fn locate(&self, key: u64) -> (usize, usize) {
        let hash = key.wrapping_mul(self.multiplier);
        let home = (hash << self.bucket_bits).checked_shr(64 - self.home_bits).unwrap_or(0);
        ((hash >> (64 - self.bucket_bits)) as usize, home as usize)
    }
}

/// A key, and its value in the next four bytes.
pub type Slot = [u8; 12];

/// The slot for `key`. Its value is inverted, or the optimizer would choose between the addresses
/// of that and a default, and load only then.
pub fn slot(key: u64, value: u32) -> Slot {
    let bytes = (u128::from(key) | u128::from(!value) << 64).to_le_bytes();
    bytes.as_chunks().0[0]
}

/// A map from a fixed set of keys to numbers. `B` holds bytes.
#[derive(Clone, PartialEq)]
pub struct Table<B> {
    /// The hash function.
    pub mixer: Mixer,
    /// By bucket: its displacement. With none, a key's bucket is its slot.
    pub buckets: Column<B>,
    /// As many [`Slot`]s as some power of two.
    pub slots: B,
}

impl Table<&[u8]> {
    /// Whether `key` is in the table, and if so its value. No branch depends on either.
    #[inline(always)]
    pub fn get(&self, key: u64) -> (bool, u32) {
        let ((bucket, home), slots) = (self.mixer.locate(key), self.slots.as_chunks().0);
        let index =
            if self.buckets.is_empty() { bucket } else { home ^ self.buckets.get(bucket) as usize };
        let slot: &Slot = &slots[index & (slots.len() - 1)];
        (
            u64::from_le_bytes(slot.as_chunks().0[0]) == key,
            !u32::from_le_bytes(slot.as_chunks().0[2]),
        )
    }
}
