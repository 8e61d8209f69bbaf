//! Finding a perfect hash function for a set of keys.
//!
//! Keys are spread over buckets. Largest first, each bucket gets the displacement
//! that moves all its keys to free slots.

use automata_engine::column::Column;
use automata_engine::hash::{self, EXACT, FOLDED, Mixer, Table};
use automata_theory::{CollectVec, Map, sort_by_key, vec_of};
use std::cmp::Reverse;

/// Up to this many keys, each can have a bucket of its own in a small table.
const FEW_KEYS: usize = 32;

/// The most slots to spend on doing without buckets.
const MAX_SPARSE_BITS: u32 = 10;

/// How many multipliers to try before giving up.
const TRIES: usize = 2000;

/// How many to try for the smallest sparse table, which about one in 5,000 fits.
const SPARSE_TRIES: usize = 20_000;

/// A key and its value.
pub type Pair = (u64, u32);

/// The key of a text of `length` bytes that starts with `head`.
pub fn key(head: &[u8], length: usize, folds: bool) -> u64 {
    let head = std::array::from_fn(|index| head.get(index).copied().unwrap_or(0));
    hash::key(if folds { FOLDED } else { EXACT }, head, length)
}

fn table(mixer: Mixer, buckets: &[usize], slots: impl Iterator<Item = Pair>) -> Table<Vec<u8>> {
    let slots = slots.flat_map(|(key, value)| hash::slot(key, value)).collect_vec();
    Table { mixer, buckets: Column::encode(buckets), slots }
}

/// A table with far more slots than keys, if these are few. A lookup then waits for one load less.
pub fn sparse(pairs: &[Pair], unused: Pair) -> Option<Table<Vec<u8>>> {
    let least = (pairs.len().pow(2) / 17).max(pairs.len()).next_power_of_two().ilog2().max(1);
    let sizes = (least..=MAX_SPARSE_BITS).flat_map(|bits| {
        std::iter::repeat_n(bits, if bits == least { SPARSE_TRIES } else { TRIES })
    });
    let mut seed = 0;
    let mut mixers = sizes.map(|bucket_bits| Mixer {
        multiplier: next_odd(&mut seed),
        bucket_bits,
        home_bits: 0,
    });
    let is_perfect = |mixer: &Mixer| {
        let mut is_taken = [false; 1 << MAX_SPARSE_BITS];
        pairs.iter().all(|(key, _)| !std::mem::replace(&mut is_taken[mixer.locate(*key).0], true))
    };
    let Some(mixer) = mixers.find(is_perfect) else { return compact(pairs, unused) };
    let mut slots = vec![unused; usize::from(!pairs.is_empty()) << mixer.bucket_bits];
    pairs.iter().for_each(|&pair| slots[mixer.locate(pair.0).0] = pair);
    Some(table(mixer, &[], slots.into_iter()))
}

/// The keys must differ, and come in an order that is the same in every build. `unused` fills the other slots.
pub fn compact(pairs: &[Pair], unused: Pair) -> Option<Table<Vec<u8>>> {
    // At these sizes, a few random multipliers in a hundred work, or more.
    let (keys, bits) = (pairs.len(), |count: usize| count.next_power_of_two().ilog2().max(1));
    let (bucket_bits, home_bits, slot_bits) = match keys {
        0..=FEW_KEYS => (bits((keys * keys / 6).max(keys)), 0, bits(keys)),
        _ => (bits(keys / 2), bits(keys * 5 / 4), bits(keys * 5 / 4)),
    };
    let mut seed = 0;
    (0..TRIES).find_map(|_| {
        let mixer = Mixer { multiplier: next_odd(&mut seed), bucket_bits, home_bits };
        let (buckets, places) = place(mixer, pairs.iter().map(|(key, _)| *key), slot_bits)?;
        Some(table(mixer, &buckets, places.into_iter().map(|it| it.map_or(unused, |it| pairs[it]))))
    })
}

/// The displacement of each bucket, and the index of the key in each slot.
fn place(
    mixer: Mixer,
    keys: impl Iterator<Item = u64>,
    slot_bits: u32,
) -> Option<(Vec<usize>, Vec<Option<usize>>)> {
    let mut homes: Map<usize, Vec<(usize, usize)>> = Map::default();
    for (index, (bucket, home)) in keys.map(|key| mixer.locate(key)).enumerate() {
        let members = homes.entry(bucket).or_default();
        // Two keys of a bucket that share a home can never be parted.
        if members.iter().any(|&(_, other)| other == home) {
            return None;
        }
        members.push((index, home));
    }
    let mut homes = vec_of(homes);
    sort_by_key(&mut homes, |(_, members)| (Reverse(members.len()), members[0]));

    let (mut buckets, mut slots) = (vec![0; 1 << mixer.bucket_bits], vec![None; 1 << slot_bits]);
    for (bucket, members) in homes {
        let fits = |displacement: &usize| {
            members.iter().all(|(_, home)| slots[home ^ displacement].is_none())
        };
        buckets[bucket] = (0..slots.len()).find(fits)?;
        members.iter().for_each(|&(index, home)| slots[home ^ buckets[bucket]] = Some(index));
    }
    Some((buckets, slots))
}

/// SplitMix64, so that a grammar always gets the same table.
fn next_odd(seed: &mut u64) -> u64 {
    *seed = seed.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*seed ^ *seed >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    (mixed ^ mixed >> 31) | 1
}
