//! Telling keywords from identifiers.
//!
//! In a DFA, each letter of `while` is a state, and each is a branch that the processor must guess
//! for every identifier that starts with `w`. So keywords leave the automaton. The switch matches
//! the identifier, and looks its key up as the pretokenizer would.

use crate::hash::{self, Fillers, KEY_BYTES, Table};
use crate::tables::RuleNumber;
use core::cmp::Ordering;

/// What a key stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Listing {
    /// Every word of this length with that key is this rule's.
    Sure(RuleNumber, u8),
    /// The key leaves a doubt. The words with it start at this index of [`Keywords::doubtful`].
    Doubtful(usize),
}

impl Listing {
    /// Its value in the table.
    pub fn encode(self) -> u32 {
        match self {
            Listing::Sure(rule, length) => rule.0 << 8 | u32::from(length),
            Listing::Doubtful(index) => (index as u32) << 8,
        }
    }
}

/// A keyword that is longer than a key, or that shares one with another text.
pub struct Keyword {
    /// In lower case if `any_case`.
    pub text: &'static [u8],
    /// Whether its ASCII letters may have either case.
    pub any_case: bool,
    /// Its rule.
    pub rule: u32,
    /// How many keywords from this one on have its key. They are sorted in lower case.
    pub count: u32,
}

/// The keywords of one mode.
pub struct Keywords {
    /// They fold case if any keyword does.
    pub fillers: &'static Fillers,
    /// The [`Listing`] of each key.
    pub table: Table<&'static [u8]>,
    /// Grouped by key.
    pub doubtful: &'static [Keyword],
}

impl Keywords {
    /// The same as [`find`](Self::find), where that is rare.
    #[inline(never)]
    pub fn find_by_call(&self, bytes: &[u8], start: usize, end: usize) -> Option<RuleNumber> {
        self.find(bytes, start, end)
    }

    /// The rule of `bytes[start..end]`, if that is a keyword.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> Option<RuleNumber> {
        let head = match bytes.get(start..start + KEY_BYTES) {
            Some(head) => head.as_chunks().0[0],
            None => last_head(bytes, start),
        };
        let (is_hit, listing) = self.table.get(hash::key(self.fillers, head, end - start));
        match usize::from(listing as u8) {
            _ if !is_hit => None,
            0 => among(self.doubtful.get(listing as usize >> 8..)?, &bytes[start..end]),
            length => (length == end - start).then_some(RuleNumber(listing >> 8)),
        }
    }
}

/// The rule of `word`, if it is one of the group that starts `keywords`.
fn among(keywords: &[Keyword], word: &[u8]) -> Option<RuleNumber> {
    let mut group = keywords.get(..keywords.first()?.count as usize)?;
    if group.len() > 1 {
        group = group.get(group.partition_point(|it| compare(it.text, word).is_lt())..)?;
    }
    let mut alike = group.iter().take_while(|it| compare(it.text, word).is_eq());
    alike.find(|it| it.any_case || it.text == word).map(|it| RuleNumber(it.rule))
}

#[inline(never)]
fn compare(text: &[u8], word: &[u8]) -> Ordering {
    text.iter().map(u8::to_ascii_lowercase).cmp(word.iter().map(u8::to_ascii_lowercase))
}

/// The bytes from `start` on, which are too few for a full load.
#[inline]
fn last_head(bytes: &[u8], start: usize) -> [u8; KEY_BYTES] {
    let head = match bytes.last_chunk() {
        Some(&last) => u64::from_le_bytes(last) >> (8 * (start + KEY_BYTES - bytes.len()) % 64),
        None => bytes[start..].iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)),
    };
    head.to_le_bytes()
}
