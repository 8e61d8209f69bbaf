//! The table in which a scanner looks up the keywords of one mode.

use super::hash::Hashed;
use automata_engine::hash::Key;
use automata_engine::keywords::{HEAD, hashed_key, length_bit};
use automata_engine::tables::RuleNumber;
use automata_theory::{CollectVec, Map, sorted, vec_of};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// In lower case if `any_case`.
    pub text: Vec<u8>,
    pub any_case: bool,
    pub number: RuleNumber,
}

impl Word {
    pub fn is_long(&self) -> bool {
        self.text.len() > HEAD
    }
}

pub struct KeywordTable {
    pub folds: bool,
    /// The bytes of the engine's `Keywords::lengths`.
    pub lengths: Vec<u8>,
    /// A long word stands for all those with its head.
    pub words: Hashed<Word>,
    /// The words that are longer than the head, sorted in lower case.
    pub long: Vec<Word>,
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
    pub fn add_all(&mut self, words: Vec<Word>) -> bool {
        let words = sorted(words);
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
        let (key, lower) = (hashed_key(&word.text, self.folds), word.text.to_ascii_lowercase());
        let fits = self.words.get(&key).and_then(|words| words.first()).is_none_or(shares_slot);
        if !fits || self.long.contains_key(&lower) {
            return false;
        }
        self.words.entry(key).or_default().push(word.clone());
        self.long.extend(word.is_long().then(|| (lower, word.clone())));
        true
    }

    fn undo(&mut self, word: &Word) {
        self.words.entry(hashed_key(&word.text, self.folds)).or_default().pop();
        self.long.remove(&word.text.to_ascii_lowercase());
    }

    /// The table, unless it would have fewer than `min_words`.
    pub fn finish(self, min_words: usize) -> Option<KeywordTable> {
        if self.words.values().map(Vec::len).sum::<usize>() < min_words {
            return None;
        }
        let folds = self.folds;
        let mut lengths = [0; 256];
        for Word { text, any_case, .. } in self.words.values().flatten() {
            for first in [text[0], if *any_case { text[0].to_ascii_uppercase() } else { text[0] }] {
                lengths[first as usize] |= length_bit(text.len());
            }
        }
        let lengths = lengths.into_iter().flat_map(u16::to_le_bytes).collect_vec();
        let stand_in = |word: Word| match word.is_long() && folds {
            true => Word { text: word.text.to_ascii_lowercase(), any_case: true, ..word },
            false => word,
        };
        let entries = self.words.into_iter();
        let entries = sorted(vec_of(
            entries.filter_map(|(key, words)| Some((key, stand_in(words.into_iter().next()?)))),
        ));
        let long = sorted(vec_of(self.long)).into_iter().map(|(_, word)| word).collect_vec();
        Some(KeywordTable { folds, lengths, words: Hashed::new(&entries)?, long })
    }
}
