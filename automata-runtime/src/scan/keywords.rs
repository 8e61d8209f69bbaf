//! Telling keywords from identifiers without a branch.
//!
//! In a DFA, each letter of `while` is a state, and each is a branch that the
//! processor must guess for every identifier that starts with `w`. So keywords
//! leave the automaton. The scanner matches the identifier, packs its first 15
//! bytes and its length into a *key* of two words, and compares that with the
//! one slot of a perfect hash table where it could be.
//!
//! The compiler's `plan::hash` builds the table, with the same key and hash.

use super::tables::Column;

/// How many bytes of a word fit in its key. The last byte holds the length.
const HEAD: usize = 15;

/// The bit that makes an ASCII letter lower case, in each byte of a word.
const LOWER: u64 = 0x2020_2020_2020_2020;

type Key = [u64; 2];

/// By length, up to "longer than the head": the bytes of a key that hold text.
static TEXT_BYTES: [Key; HEAD + 2] = {
    let mut masks = [[0; 2]; HEAD + 2];
    let mut length = 0;
    while length < masks.len() {
        let bytes = if length < HEAD { length } else { HEAD };
        masks[length] = split((1 << (8 * bytes)) - 1);
        length += 1;
    }
    masks
};

#[inline(always)]
const fn split(bits: u128) -> Key {
    [bits as u64, (bits >> 64) as u64]
}

/// One slot of a keyword table.
#[derive(Clone, Copy)]
pub struct Keyword {
    key: Key,
    /// `LOWER` in the bytes where case does not matter.
    fold: Key,
    rule: u32,
}

impl Keyword {
    /// A slot that matches nothing, since no lexeme has length 0.
    pub const NONE: Keyword = Keyword::exact(b"", 0);

    /// The rule of a slot that stands for all long keywords with its head.
    pub const LONG: u32 = u32::MAX;

    /// A keyword that must be spelled exactly so.
    pub const fn exact(text: &[u8], rule: u32) -> Keyword {
        Keyword::new(text, rule, false)
    }

    /// A keyword, given in lower case, whose ASCII letters may have either case.
    pub const fn any_case(text: &[u8], rule: u32) -> Keyword {
        Keyword::new(text, rule, true)
    }

    const fn new(text: &[u8], rule: u32, any_case: bool) -> Keyword {
        let (mut key, mut fold, mut index) = ([0; 16], [0; 16], 0);
        while index < text.len() && index < HEAD {
            key[index] = text[index];
            if any_case && text[index].is_ascii_lowercase() {
                fold[index] = 0x20;
            }
            index += 1;
        }
        key[HEAD] = if text.len() > HEAD { HEAD + 1 } else { text.len() } as u8;
        Keyword {
            key: split(u128::from_le_bytes(key)),
            fold: split(u128::from_le_bytes(fold)),
            rule,
        }
    }
}

/// The keywords of one mode.
pub struct Keywords {
    /// Whether any keyword ignores case. If so, the hash does too.
    pub folds: bool,
    /// What the two words of a key are multiplied by.
    pub multipliers: [u64; 2],
    /// By the top bits of the hash: what to XOR into a key's home to get its slot.
    pub buckets: Column,
    /// How many of the next bits make the home. A small table has a bucket for each key, and needs none.
    pub home_bits: u32,
    /// The table. Its length is a power of two, as is that of `buckets`.
    pub slots: &'static [Keyword],
    /// The keywords longer than the head, sorted in lower case, with "ignores case" and the rule.
    pub long: &'static [(&'static [u8], bool, u32)],
}

impl Keywords {
    /// Whether `bytes[start..end]` is a keyword, and its rule if so. This is no
    /// `Option`, so that the caller decides whether to branch.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, bytes: &[u8], start: usize, end: usize) -> (bool, u32) {
        let head = match bytes.get(start..start + 16) {
            Some(head) => split(u128::from_le_bytes(head.as_chunks().0[0])),
            None => padded(&bytes[start..end]),
        };
        let length = (end - start).min(HEAD + 1);
        let text = TEXT_BYTES[length];
        let key = [head[0] & text[0], head[1] & text[1] | (length as u64) << 56];

        let slot = &self.slots[self.slot_of(key)];
        let fold = if self.folds { slot.fold } else { [0, 0] };
        let difference = ((key[0] | fold[0]) ^ slot.key[0]) | ((key[1] | fold[1]) ^ slot.key[1]);
        if !self.long.is_empty() && difference | u64::from(slot.rule ^ Keyword::LONG) == 0 {
            return self.find_long(&bytes[start..end]).map_or((false, 0), |rule| (true, rule));
        }
        (difference == 0, slot.rule)
    }

    #[inline(always)]
    fn slot_of(&self, key: Key) -> usize {
        let lower = if self.folds { LOWER } else { 0 };
        let [first, second] = self.multipliers;
        let hash = (key[0] | lower)
            .wrapping_mul(first)
            .wrapping_add((key[1] | lower).wrapping_mul(second));
        let bucket_bits = self.buckets.len().ilog2();
        let displacement = self.buckets.get((hash >> (64 - bucket_bits)) as usize) as usize;
        let home = (hash << bucket_bits).checked_shr(64 - self.home_bits).unwrap_or(0) as usize;
        (home ^ displacement) & (self.slots.len() - 1)
    }

    #[cold]
    fn find_long(&self, word: &[u8]) -> Option<u32> {
        fn lower(text: &[u8]) -> impl Iterator<Item = u8> {
            text.iter().map(u8::to_ascii_lowercase)
        }
        let index = self.long.binary_search_by(|(text, ..)| lower(text).cmp(lower(word))).ok()?;
        let (text, any_case, rule) = self.long[index];
        (any_case || text == word).then_some(rule)
    }
}

/// The head of a word too near the end of the input for a full load.
#[cold]
fn padded(word: &[u8]) -> Key {
    let mut head = [0; 16];
    head[..word.len()].copy_from_slice(word);
    split(u128::from_le_bytes(head))
}
