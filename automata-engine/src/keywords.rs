//! Telling keywords from identifiers.
//!
//! In a DFA, each letter of `while` is a state, and each is a branch that the
//! processor must guess for every identifier that starts with `w`. So keywords
//! leave the automaton. The scanner matches the identifier, packs its first 15
//! bytes and its length into a key of two words, and compares that with the
//! one slot of a perfect hash table where it could be. Most identifiers are
//! spared even that, since no keyword has their first byte and their length.

use crate::hash::{Key, PerfectHash};
use crate::tables::RuleNumber;

/// How many bytes of a word fit in its key. The last byte holds the length.
pub const HEAD: usize = 15;

/// The bit that makes an ASCII letter lower case, in each byte of a word.
const LOWER: u64 = 0x2020_2020_2020_2020;

/// By length, up to "longer than the head": the bytes of a key that hold text.
const TEXT_BYTES: &[Key; HEAD + 2] = &{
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

/// The key of a word of `length` bytes that starts `head`.
#[inline(always)]
const fn key(head: Key, length: usize) -> Key {
    let length = if length > HEAD { HEAD + 1 } else { length };
    let text = TEXT_BYTES[length];
    [head[0] & text[0], head[1] & text[1] | (length as u64) << 56]
}

/// The first 16 bytes of `word`, padded with zeros.
#[cold]
const fn padded(word: &[u8]) -> Key {
    let (mut head, mut index) = ([0; 16], 0);
    while index < word.len() && index < head.len() {
        head[index] = word[index];
        index += 1;
    }
    split(u128::from_le_bytes(head))
}

#[inline(always)]
fn folded(key: Key, folds: bool) -> Key {
    if folds { [key[0] | LOWER, key[1] | LOWER] } else { key }
}

/// `LOWER` in those bytes of `word` that are lower-case letters.
#[inline(always)]
fn case_bits(word: u64) -> u64 {
    const ONES: u64 = u64::MAX / 0xFF;
    // Sums of seven-bit numbers never carry into the next byte.
    let at_least = |bound: u8| (word & (0x7F * ONES)) + u64::from(0x80 - bound) * ONES;
    (at_least(b'a') & !at_least(b'z' + 1) & !word) >> 2 & LOWER
}

/// What the hash of a table sees of `word`. If the table `folds`, that does not show its case.
pub fn hashed_key(word: &[u8], folds: bool) -> Key {
    folded(key(padded(word), word.len()), folds)
}

/// The bit for a word of `length` bytes. Words of different lengths may share one.
#[inline(always)]
pub fn length_bit(length: usize) -> u16 {
    1 << (length % 16)
}

/// One slot of a keyword table.
#[derive(Clone, Copy)]
pub struct Keyword {
    key: Key,
    rule: u32,
    /// Whether its ASCII letters may have either case.
    folds: bool,
}

impl Keyword {
    /// A slot that matches nothing, since no lexeme has length 0.
    pub const NONE: Keyword = Keyword::exact(b"", 0);

    /// The rule of a slot that stands for all long keywords with its head.
    pub const LONG: u32 = u32::MAX;

    /// A keyword that must be spelled exactly so.
    pub const fn exact(text: &[u8], rule: u32) -> Keyword {
        Keyword { key: key(padded(text), text.len()), rule, folds: false }
    }

    /// A keyword, given in lower case, whose ASCII letters may have either case.
    pub const fn any_case(text: &[u8], rule: u32) -> Keyword {
        Keyword { folds: true, ..Keyword::exact(text, rule) }
    }
}

/// The keywords of one mode.
pub struct Keywords {
    /// Whether any keyword ignores case. If so, the hash does too.
    pub folds: bool,
    /// By first byte, as `u16`: the [`length_bit`] of each keyword that starts so.
    pub lengths: &'static [u8; 2 * 256],
    /// Finds the slot.
    pub hash: PerfectHash<&'static [u8]>,
    /// The table.
    pub slots: &'static [Keyword],
    /// The keywords longer than the head, sorted in lower case, with "ignores case" and the rule.
    pub long: &'static [(&'static [u8], bool, u32)],
}

impl Keywords {
    /// The rule of `bytes[start..end]`, if that is a keyword.
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[cfg_attr(debug_assertions, inline)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> Option<RuleNumber> {
        let lengths = self.lengths.as_chunks().0[*bytes.get(start)? as usize];
        if u16::from_le_bytes(lengths) & length_bit(end - start) == 0 {
            return None;
        }
        let head = match bytes.get(start..start + 16) {
            Some(head) => split(u128::from_le_bytes(head.as_chunks().0[0])),
            None => last_head(bytes, start),
        };
        let key = key(head, end - start);
        let slot = self.hash.slot(self.slots, folded(key, self.folds));
        let fold = if self.folds && slot.folds { slot.key.map(case_bits) } else { [0, 0] };
        let difference = ((key[0] | fold[0]) ^ slot.key[0]) | ((key[1] | fold[1]) ^ slot.key[1]);
        match slot.rule {
            _ if difference != 0 => None,
            Keyword::LONG if !self.long.is_empty() => {
                self.find_long(&bytes[start..end]).map(RuleNumber)
            }
            rule => Some(RuleNumber(rule)),
        }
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

/// The bytes from `start` on, which are too few for a full load.
#[inline]
fn last_head(bytes: &[u8], start: usize) -> Key {
    match bytes.last_chunk::<16>() {
        Some(last) => split(u128::from_le_bytes(*last) >> (8 * (start + 16 - bytes.len()) % 128)),
        None => padded(&bytes[start..]),
    }
}
