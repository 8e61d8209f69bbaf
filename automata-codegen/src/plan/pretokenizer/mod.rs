//! Deriving a mode's pretokenizer from its automaton. The engine's `pretokenizer` has the idea.
//!
//! Any choice of classes is correct, since a candidate gets a rule only if the automaton gives that
//! rule to every candidate with the same key, or the same first byte. Good classes only make fewer
//! candidates unresolved.

mod bytes;
mod classes;
mod entries;

use super::hash;
use super::keyword_table::KeywordTable;
use automata_engine::hash::{CASE_BIT, Table};
use automata_engine::pretokenizer::{ByteClass, Entry};
use automata_engine::tables::RuleNumber;
use automata_theory::{CollectVec, sort_by_key, vec_of};
pub use bytes::ByteDfa;
use bytes::{ByteMask, Decision};
use classes::Classification;
use entries::Entries;

/// The fields of the engine's `Pretokenizer`.
#[derive(PartialEq)]
pub struct PretokenizerPlan {
    pub classes: [ByteClass; 128],
    /// By ASCII byte.
    pub is_opener: [bool; 128],
    /// Without names, as in JSON, the switch guesses well, and only a buffer gains.
    pub has_names: bool,
    pub skips_blanks: bool,
    pub has_joining_bytes: bool,
    pub folds: bool,
    pub listed: Table<Vec<u8>>,
    pub defaults: Vec<u8>,
    pub followers: Vec<u8>,
    /// The rules that some candidate gets.
    pub decided: Vec<RuleNumber>,
}

impl PretokenizerPlan {
    pub fn new(dfa: &ByteDfa<'_>, keywords: Option<&KeywordTable>) -> Option<PretokenizerPlan> {
        let (classification, folds) =
            (Classification::new(dfa), keywords.is_some_and(|table| table.folds));
        let Entries { defaults, listed } = Entries::new(dfa, &classification, folds);

        let decisions = defaults.iter().chain(listed.iter().map(|(_, decision)| decision));
        let sets = follower_sets(
            decisions.clone().flatten().map(|decision| decision.followers).collect_vec(),
        );
        let entry = |decision: &Option<Decision>| {
            decision.map_or(Entry::UNRESOLVED, |Decision { rule, followers }| {
                let covering = (0..sets.len()).filter(|&index| sets[index].covers(followers));
                let best = covering.min_by_key(|&index| sets[index].len());
                let doubts = best.filter(|_| followers.len() > 0).map_or(0, |index| 1 << index);
                Entry::new(rule, doubts | if dfa.numbers.is_simple(rule) { 0 } else { Entry::CODE })
            })
        };
        let pairs = vec_of(listed.iter().map(|(key, decision)| (*key, entry(decision).0)));
        // No candidate has this key: its last byte would be past its end, and the one before it not.
        let table = hash::sparse(&pairs, (0xFF << 48, Entry::UNRESOLVED.0))?;
        let case_bit = if folds { CASE_BIT } else { 0 };
        let is_listed = |first: u8| {
            listed.iter().any(|(key, _)| (*key as u8 & 0x7F) | case_bit == first | case_bit)
        };
        let default = |(byte, decision): (u8, &Option<Decision>)| match decision {
            _ if classification.after_blanks.contains(byte) => Entry::JOINS_BLANKS,
            None if !is_listed(byte) => Entry::ALWAYS_UNRESOLVED,
            _ => entry(decision),
        };
        let sets_of = |byte| {
            let bit = |index: usize| u8::from(sets[index].contains(byte)) << index;
            (0..sets.len()).fold(Entry::ANY_BYTE, |bits, index| bits | bit(index))
        };
        Some(PretokenizerPlan {
            classes: classification.classes,
            is_opener: std::array::from_fn(|byte| {
                let is_dropped =
                    classification.skips_blanks && classification.classes[byte] == ByteClass::Blank;
                let is_unresolved = default((byte as u8, &defaults[byte])).guard() == u8::MAX;
                !is_dropped && (is_unresolved || classification.is_opener(dfa, byte as u8))
            }),
            has_names: classification.has_names,
            has_joining_bytes: classification.after_blanks.len() > 0,
            skips_blanks: classification.skips_blanks,
            folds,
            decided: decisions.flatten().map(|decision| decision.rule).collect_vec(),
            listed: table,
            defaults: (0..=255)
                .zip(&defaults)
                .flat_map(|it| default(it).0.to_le_bytes())
                .collect_vec(),
            followers: (0..=255).map(sets_of).collect_vec(),
        })
    }
}

/// At most as many sets as a guard has bits, such that each of `sets` lies within one.
fn follower_sets(mut sets: Vec<ByteMask>) -> Vec<ByteMask> {
    sort_by_key(&mut sets, |set| (set.len(), *set));
    sets.dedup();
    sets.retain(|set| set.len() > 0);
    // Joining two makes some candidates unresolved for nothing, so the largest goes to the one most like it.
    while sets.len() > Entry::SETS
        && let Some(last) = sets.pop()
    {
        let nearest = sets.iter_mut().min_by_key(|set| 2 * set.union(last).len() - set.len());
        nearest.into_iter().for_each(|set| *set = set.union(last));
    }
    sets
}
