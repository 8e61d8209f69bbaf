//! The tables of a *pretokenizer*, which decides most tokens of source code without a branch.
//!
//! A switch must guess what each token is, and then where it ends. The pretokenizer instead sorts
//! the bytes of a whole window into a few [`ByteClass`]s, and cuts between any two that do not
//! stick together. In `x+=10;` that gives the *candidates* `x`, `+=`, `10` and `;`.
//!
//! A candidate is only a guess at a token. One lookup gives its rule, and the next bytes on which
//! the automaton could go on. If the real next byte is not among them, the candidate is the longest
//! match. Otherwise it is *unresolved*, and the switch decides.

use crate::hash::{Fillers, KEY_BYTES, Table, key};
use crate::tables::RuleNumber;
use core::hint::select_unpredictable;

/// How many bytes are cut at once. A candidate is shorter.
pub const WINDOW: usize = crate::hash::LENGTHS;

/// What an ASCII byte sticks to. No other byte sticks to anything.
///
/// A class is a choice of three *planes*, and a window is read as one bit mask for each plane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ByteClass {
    /// Nothing.
    Alone = 0b000,
    /// A `Right` or `Both` after it, as `!` in `!=`.
    Left = 0b010,
    /// A `Left` or `Both` before it.
    Right = 0b100,
    /// Either.
    Both = 0b110,
    /// Other blanks.
    Blank = 0b001,
    /// The other bytes of names.
    Word = 0b011,
    /// Other digits.
    Digit = 0b101,
    /// The bytes of names, but in a candidate that starts with a digit only other digits.
    WordDigit = 0b111,
}

/// For each plane, the bytes of a window that are in it. Bit 0 is the first byte.
pub type Planes = [u64; 3];

/// The bytes of a window that stick to the one before them, and the blanks.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn glue([run, left, right]: Planes) -> (u64, u64) {
    let (word, digit, blank) = (run & left, run & right, run & !(left | right));
    let operators = (left & !run) << 1 & right & !run;
    let glued = word & word << 1 | digit & digit << 1 | blank & blank << 1 | operators;
    // Adding a bit at the start of a number carries to the byte after its digits.
    let after_number = digit.wrapping_add(digit & !glued) & !digit;
    (glued & !after_number, blank)
}

impl ByteClass {
    /// All, in the order of their numbers.
    pub const ALL: [ByteClass; 8] = {
        use ByteClass::*;
        [Alone, Blank, Left, Word, Right, Digit, Both, WordDigit]
    };

    /// What [`glue`] does, for one byte: whether `next` sticks to `self` in a candidate that starts with `first`.
    pub fn sticks(self, next: ByteClass, first: ByteClass) -> bool {
        use ByteClass::*;
        match first {
            Alone | Left | Right | Both => matches!((self, next), (Left | Both, Right | Both)),
            Blank => next == Blank,
            Word => matches!(next, Word | WordDigit),
            Digit | WordDigit => matches!(next, Digit | WordDigit),
        }
    }
}

/// The fourth plane: the bytes that are not *openers*. Where a candidate starts with an opener, a
/// buffer runs the switch at once, as the token may be a string or a comment.
pub const ORDINARY: u8 = 0b1000;

/// The planes of each byte, in the two forms that processors want.
pub struct ByteClasses {
    /// By plane and low nibble: a bit for each high nibble.
    pub nibbles: [[u8; 16]; 4],
    /// By byte: a bit for each plane.
    pub by_byte: [u8; 256],
}

impl ByteClasses {
    /// From the [`ByteClass`] of each ASCII byte, with [`ORDINARY`].
    pub const fn new(classes: &[u8; 128]) -> ByteClasses {
        let (mut nibbles, mut by_byte, mut index) = ([[0; 16]; 4], [0; 256], 0);
        while index < 4 * classes.len() {
            let (byte, plane) = (index / 4, index % 4);
            nibbles[plane][byte % 16] |= (classes[byte] >> plane & 1) << (byte / 16);
            by_byte[byte] = classes[byte];
            index += 1;
        }
        ByteClasses { nibbles, by_byte }
    }
}

/// What a candidate is, unless the next byte is in one of the sets that its guard names.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Entry(pub u32);

impl Entry {
    /// How many sets of next bytes a mode can have, besides that of all bytes.
    pub const SETS: usize = 6;

    /// The bit of a guard that says that the rule has code. No byte has it.
    pub const CODE: u8 = 1 << Entry::SETS;

    /// The bit of [`Lookups::followers`] that all bytes have.
    pub const ANY_BYTE: u8 = Entry::CODE << 1;

    /// The switch must decide.
    pub const UNRESOLVED: Entry = Entry::new(RuleNumber(0), Entry::ANY_BYTE);

    /// As a default: the same, and no slot says otherwise. Only this and the next have a full guard.
    pub const ALWAYS_UNRESOLVED: Entry = Entry::new(RuleNumber(0), u8::MAX);

    /// The switch must decide, and start at the blanks before the candidate, which may go on into it.
    pub const JOINS_BLANKS: Entry = Entry::new(RuleNumber(1), u8::MAX);

    /// `rule`, with a bit in `guard` for each set of next bytes that casts doubt on it.
    pub const fn new(rule: RuleNumber, guard: u8) -> Entry {
        Entry(rule.0 << 8 | guard as u32)
    }

    /// Its rule.
    #[inline(always)]
    pub fn rule(self) -> RuleNumber {
        RuleNumber(self.0 >> 8)
    }

    /// Its guard.
    #[inline(always)]
    pub fn guard(self) -> u8 {
        self.0 as u8
    }
}

/// The small tables of a pretokenizer. They lie together, so that one register addresses them all.
pub struct Lookups {
    /// They fold case if any keyword does.
    pub fillers: Fillers,
    /// By first byte: the [`Entry`] for a candidate that has no slot.
    pub defaults: [u8; 4 * 256],
    /// By byte: the sets of next bytes that it is in.
    pub followers: [u8; 256],
}

/// The pretokenizer of one mode.
pub struct Pretokenizer {
    /// What sticks together.
    pub classes: &'static ByteClasses,
    /// Whether every run of blanks is skipped, so that it need not be a candidate.
    pub skips_blanks: bool,
    /// Whether such a run can go on into any other byte.
    pub has_joining_bytes: bool,
    /// The [`Entry`] of each keyword and operator, if there are any.
    pub listed: Table<&'static [u8]>,
    /// The other tables.
    pub lookups: &'static Lookups,
}

impl Pretokenizer {
    /// The entry for a candidate that starts with `first` and is not listed.
    #[inline(always)]
    fn default_entry(&self, first: u8) -> Entry {
        Entry(u32::from_le_bytes(self.lookups.defaults.as_chunks().0[first as usize]))
    }

    /// Whether skipped blanks may go on into `byte`.
    #[inline(always)]
    pub fn joins_blanks(&self, byte: u8) -> bool {
        self.has_joining_bytes && self.default_entry(byte) == Entry::JOINS_BLANKS
    }

    /// The bits of a guard that `next` casts doubt on.
    #[inline(always)]
    pub fn followers(&self, next: u8) -> u8 {
        self.lookups.followers[next as usize]
    }

    /// The entry of the candidate of `length` bytes that starts `head`.
    #[inline(always)]
    pub fn entry(&self, head: [u8; KEY_BYTES], length: usize) -> Entry {
        let default = self.default_entry(head[0]);
        if self.listed.slots.is_empty() {
            return default;
        }
        let (is_hit, listed) = self.listed.get(key(&self.lookups.fillers, head, length));
        Entry(select_unpredictable(is_hit, listed, default.0))
    }

    /// The rule of that candidate before `next`, unless it is unresolved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rule(&self, head: [u8; KEY_BYTES], length: usize, next: u8) -> Option<RuleNumber> {
        // A wrong guess of the processor's costs less the sooner it shows.
        if !self.listed.slots.is_empty() && self.default_entry(head[0]).guard() == u8::MAX {
            return None;
        }
        let entry = self.entry(head, length);
        (entry.guard() & self.followers(next) == 0).then_some(entry.rule())
    }
}
