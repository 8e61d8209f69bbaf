//! Perfect hash tables for keywords, by hash and displace (Belazzougui, Botelho
//! and Dietzfelbinger, 2009).
//!
//! Keys are spread over buckets. Largest first, each bucket gets the displacement
//! that moves all its keys to free slots. The key and the hash must be those of
//! the runtime's `scan::keywords`.

use super::Word;
use crate::automata::Map;

/// How many bytes of a word fit in its key. The last byte holds the length.
const HEAD: usize = 15;

/// Displacements are 16 bits, and a fifth of the slots stay free.
const MAX_KEYS: usize = 50_000;

/// How many multipliers to try before giving up.
const TRIES: usize = 1000;

type Key = [u8; HEAD + 1];

pub struct Table {
    pub folds: bool,
    pub multipliers: [u64; 2],
    pub displacements: Vec<u16>,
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
        if !fits || self.long.contains_key(&lower) || self.words.len() == MAX_KEYS {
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

        let mut seed = 0;
        let (multipliers, (displacements, places)) = (0..TRIES).find_map(|_| {
            let multipliers = [next_odd(&mut seed), next_odd(&mut seed)];
            Some((
                multipliers,
                place(&Vec::from_iter(keyed.iter().map(|(key, _)| hash(key, multipliers))))?,
            ))
        })?;
        let slot = |index: usize| match keyed[index].1.clone() {
            word if word.is_long() && folds => {
                Word { text: word.text.to_ascii_lowercase(), any_case: true, ..word }
            }
            word => word,
        };
        let slots = places.into_iter().map(|place| place.map(slot)).collect();
        Some(Table {
            folds,
            multipliers,
            displacements,
            slots,
            long: long.into_iter().map(|(_, word)| word).collect(),
        })
    }
}

fn hash(key: &Key, [first, second]: [u64; 2]) -> u64 {
    let key = u128::from_le_bytes(*key);
    let hash = (key as u64).wrapping_mul(first) ^ ((key >> 64) as u64).wrapping_mul(second);
    (hash ^ hash >> 32).wrapping_mul(first)
}

/// The displacement of each bucket, and the index of the hash in each slot.
fn place(hashes: &[u64]) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let mut slots = vec![None; (hashes.len() * 5 / 4).next_power_of_two()];
    let mut buckets = vec![Vec::new(); hashes.len().div_ceil(2).next_power_of_two()];
    let (slot_mask, bucket_mask) = (slots.len() - 1, buckets.len() - 1);
    for (index, hash) in hashes.iter().enumerate() {
        buckets[(hash >> 48) as usize & bucket_mask]
            .push((index, (hash >> 32) as usize & slot_mask));
    }
    let mut order = Vec::from_iter(0..buckets.len());
    order.sort_by_key(|&bucket| std::cmp::Reverse(buckets[bucket].len()));

    let mut displacements = vec![0; buckets.len()];
    for bucket in order {
        let members = &buckets[bucket];
        let displacement = (0..slots.len()).find(|displacement| {
            members.iter().all(|(_, home)| slots[home ^ displacement].is_none())
        })?;
        for &(index, home) in members {
            // Two keys of a bucket that share a home can never be parted.
            if slots[home ^ displacement].replace(index).is_some() {
                return None;
            }
        }
        displacements[bucket] = displacement as u16;
    }
    Some((displacements, slots))
}

/// SplitMix64, so that a grammar always gets the same table.
fn next_odd(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (mixed ^ mixed >> 31) | 1
}
