//! The table in which a switch looks up the keywords of one mode.

use super::hash;
use automata_engine::hash::{CASE_BIT, KEY_BYTES, Table};
use automata_engine::keywords::Listing;
use automata_engine::tables::RuleNumber;
use automata_theory::{sorted, vec_of};

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Word {
    /// In lower case if `any_case`.
    pub text: Vec<u8>,
    pub any_case: bool,
    pub number: RuleNumber,
}

/// The fields of the engine's `Keywords`.
#[derive(PartialEq)]
pub struct KeywordTable {
    pub folds: bool,
    pub table: Table<Vec<u8>>,
    /// Each with how many from there on have its key.
    pub doubtful: Vec<(Word, usize)>,
}

impl KeywordTable {
    pub fn new(mut words: Vec<Word>) -> Option<KeywordTable> {
        let folds = words.iter().any(|word| word.any_case);
        // The key of one letter shows its case.
        let letters = vec_of(words.iter().filter(|word| word.any_case && word.text.len() == 1));
        let upper =
            |word: &&Word| Word { text: word.text.to_ascii_uppercase(), ..Word::clone(word) };
        words.extend(vec_of(letters.iter().map(upper)));
        let keyed = sorted(vec_of(words.into_iter().map(|word| {
            (hash::key(&word.text, word.text.len(), folds), word.text.to_ascii_lowercase(), word)
        })));

        let mut doubtful = Vec::new();
        let listings = vec_of(keyed.chunk_by(|a, b| a.0 == b.0).map(|group| {
            let listing = match group {
                [(.., word)] if word.is_told_by_key(folds) => {
                    Listing::Sure(word.number, word.text.len() as u8)
                }
                _ => {
                    let counts = (1..=group.len()).rev();
                    doubtful.extend(group.iter().map(|it| it.2.clone()).zip(counts));
                    Listing::Doubtful(doubtful.len() - group.len())
                }
            };
            (group[0].0, listing.encode())
        }));
        let unused = (0, Listing::Doubtful(doubtful.len()).encode());
        Some(KeywordTable { folds, table: hash::compact(&listings, unused)?, doubtful })
    }
}

impl Word {
    /// Whether no other text of its length has its key.
    fn is_told_by_key(&self, folds: bool) -> bool {
        let has_two_cases = |byte: &u8| (byte ^ CASE_BIT).eq_ignore_ascii_case(byte);
        match self.text.len() {
            2..=KEY_BYTES if folds => self.any_case && self.text.iter().all(has_two_cases),
            length => length <= KEY_BYTES,
        }
    }
}
