//! Perfect hash tables for keywords, by hash and displace (Belazzougui, Botelho
//! and Dietzfelbinger, 2009).
//!
//! Keys are spread over buckets. Largest first, each bucket gets the displacement
//! that moves all its keys to free slots. The key and the hash must be those of
//! the runtime's `scan::keywords`.

use super::Word;
use crate::automata::Map;
use std::cmp::Reverse;

/// How many bytes of a word fit in its key. The last byte holds the length.
const HEAD: usize = 15;

/// Up to this many keys, each can have a bucket of its own in a few kilobytes.
const FEW_KEYS: usize = 200;

/// How many multipliers to try before giving up.
const TRIES: usize = 2000;

type Key = [u8; HEAD + 1];

pub struct Table {
    pub folds: bool,
    pub multipliers: [u64; 2],
    /// The displacement of each bucket.
    pub buckets: Vec<usize>,
    pub home_bits: u32,
    /// A long word stands for all those with its head.
    pub slots: Vec<Option<Word>>,
    /// The words that are longer than the head, sorted in lower case.
    pub long: Vec<Word>,
}

impl Word {
    pub fn is_long(&self) -> bool {
        self.text.len() > HEAD
    }
}

pub struct TableBuilder {
    folds: bool,
    /// The words by key, as the hash sees it.
    words: Map<Key, Vec<Word>>,
    /// The long words in lower case.
    long: Map<Vec<u8>, Word>,
}

impl TableBuilder {
    pub fn new(folds: bool) -> Self {
        TableBuilder { folds, words: Map::default(), long: Map::default() }
    }

    /// Adds all of `words`, or none if the lookup could not tell one from another word.
    pub fn add_all(&mut self, mut words: Vec<Word>) -> bool {
        words.sort();
        words.dedup();
        let added = words.iter().take_while(|word| self.add(word)).count();
        if added < words.len() {
            words[..added].iter().rev().for_each(|word| self.undo(word));
        }
        added == words.len()
    }

    fn add(&mut self, word: &Word) -> bool {
        let shares_slot = |other: &Word| {
            word.is_long() && other.text[..HEAD].eq_ignore_ascii_case(&word.text[..HEAD])
        };
        let (key, lower) = (self.key(word), word.text.to_ascii_lowercase());
        let fits = self.words.get(&key).and_then(|words| words.first()).is_none_or(shares_slot);
        if !fits || self.long.contains_key(&lower) {
            return false;
        }
        self.words.entry(key).or_default().push(word.clone());
        self.long.extend(word.is_long().then(|| (lower, word.clone())));
        true
    }

    fn undo(&mut self, word: &Word) {
        self.words.entry(self.key(word)).or_default().pop();
        self.long.remove(&word.text.to_ascii_lowercase());
    }

    fn key(&self, word: &Word) -> Key {
        let (mut key, head) = ([0; HEAD + 1], word.text.len().min(HEAD));
        key[..head].copy_from_slice(&word.text[..head]);
        key[HEAD] = word.text.len().min(HEAD + 1) as u8;
        if self.folds { key.map(|byte| byte | 0x20) } else { key }
    }

    /// The table, unless it would have fewer than `min_words`.
    pub fn finish(self, min_words: usize) -> Option<Table> {
        if self.words.values().map(Vec::len).sum::<usize>() < min_words {
            return None;
        }
        let folds = self.folds;
        let mut keyed: Vec<(Key, Word)> = self
            .words
            .into_iter()
            .filter_map(|(key, words)| Some((key, words.into_iter().next()?)))
            .collect();
        keyed.sort();
        let mut long = Vec::from_iter(self.long);
        long.sort();

        let (sizes, mut seed) = (Sizes::new(keyed.len()), 0);
        let (multipliers, (buckets, places)) = (0..TRIES).find_map(|_| {
            let multipliers = [next_odd(&mut seed), next_odd(&mut seed)];
            let homes = keyed.iter().map(|(key, _)| sizes.locate(key, multipliers));
            Some((multipliers, sizes.place(homes)?))
        })?;
        let slot = |index: usize| match keyed[index].1.clone() {
            word if word.is_long() && folds => {
                Word { text: word.text.to_ascii_lowercase(), any_case: true, ..word }
            }
            word => word,
        };
        let slots = places.into_iter().map(|place| place.map(slot)).collect();
        let long = long.into_iter().map(|(_, word)| word).collect();
        Some(Table { folds, multipliers, buckets, home_bits: sizes.home_bits, slots, long })
    }
}

/// The sizes of a table, as numbers of bits.
struct Sizes {
    bucket_bits: u32,
    home_bits: u32,
    slot_bits: u32,
}

impl Sizes {
    /// Sizes at which a few random multipliers in a hundred, or more, work.
    fn new(keys: usize) -> Self {
        let bits = |count: usize| count.next_power_of_two().ilog2().max(1);
        if keys <= FEW_KEYS {
            Sizes {
                bucket_bits: bits((keys * keys / 6).max(keys)),
                home_bits: 0,
                slot_bits: bits(keys),
            }
        } else {
            Sizes {
                bucket_bits: bits(keys / 2),
                home_bits: bits(keys * 5 / 4),
                slot_bits: bits(keys * 5 / 4),
            }
        }
    }

    /// The bucket and the home of `key`.
    fn locate(&self, key: &Key, [first, second]: [u64; 2]) -> (usize, usize) {
        let key = u128::from_le_bytes(*key);
        let hash = (key as u64)
            .wrapping_mul(first)
            .wrapping_add(((key >> 64) as u64).wrapping_mul(second));
        let home = (hash << self.bucket_bits).checked_shr(64 - self.home_bits).unwrap_or(0);
        ((hash >> (64 - self.bucket_bits)) as usize, home as usize)
    }

    /// The displacement of each bucket, and the index of the key in each slot.
    fn place(
        &self,
        keys: impl Iterator<Item = (usize, usize)>,
    ) -> Option<(Vec<usize>, Vec<Option<usize>>)> {
        let mut homes: Map<usize, Vec<(usize, usize)>> = Map::default();
        for (index, (bucket, home)) in keys.enumerate() {
            let members = homes.entry(bucket).or_default();
            // Two keys of a bucket that share a home can never be parted.
            if members.iter().any(|&(_, other)| other == home) {
                return None;
            }
            members.push((index, home));
        }
        let mut homes = Vec::from_iter(homes);
        homes.sort_by_key(|(_, members)| (Reverse(members.len()), members[0]));

        let (mut buckets, mut slots) =
            (vec![0; 1 << self.bucket_bits], vec![None; 1 << self.slot_bits]);
        for (bucket, members) in homes {
            let fits = |displacement: &usize| {
                members.iter().all(|(_, home)| slots[home ^ displacement].is_none())
            };
            buckets[bucket] = (0..slots.len()).find(fits)?;
            members.iter().for_each(|&(index, home)| slots[home ^ buckets[bucket]] = Some(index));
        }
        Some((buckets, slots))
    }
}

/// SplitMix64, so that a grammar always gets the same table.
fn next_odd(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (mixed ^ mixed >> 31) | 1
}
