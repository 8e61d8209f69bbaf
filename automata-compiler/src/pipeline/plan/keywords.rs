//! Choosing the rules that leave the automaton for a hash table.
//!
//! A *keyword* is a rule with a few words, each of which it wins. If the other
//! rules match those words too, removing it changes no token's length, only its
//! kind. The rules that then take its words are *hosts*: after matching one, the
//! scanner looks the text up.

use super::keyword_table::{KeywordTable, TableBuilder, Word};
use crate::automata::{Map, Set, StateId, SymbolSet, Term, TermKind};
use crate::pipeline::construct::{Encoding, Machine, ModeId, RuleId, TokenDfa, Verdict, encode};
use crate::pipeline::numbers::Numbers;
use crate::pipeline::resolve::Lexicon;
use automata_engine::tables::RuleNumber;

/// With fewer words in a mode, their branches are cheaper than a lookup.
const MIN_WORDS: usize = 3;

/// How many more words than parts a keyword's pattern may have. `(?i)kiss` has 8.
const MAX_EXTRA_WORDS: usize = 64;

#[derive(Default)]
pub struct Extraction {
    /// The automaton without the keywords, if there are any.
    pub reduced: Option<TokenDfa>,
    pub hosts: Set<(ModeId, RuleId)>,
    pub tables: Map<ModeId, KeywordTable>,
}

/// A keyword in one of its modes.
struct KeywordRule {
    rule: RuleId,
    mode: ModeId,
    spellings: Vec<Spelling>,
}

pub fn extract(lexicon: &Lexicon, machine: &Machine, numbers: &Numbers) -> Extraction {
    let mut keywords = candidates(lexicon, machine);
    if keywords.is_empty() {
        return Extraction::default();
    }
    let without = |keywords: &[KeywordRule]| {
        let rules = Set::from_iter(keywords.iter().map(|keyword| (keyword.mode, keyword.rule)));
        machine.restricted(|mode, rule| !rules.contains(&(mode, rule)))
    };
    let others = without(&keywords);
    keywords.retain(|keyword| {
        let hosts = winners(machine, &others, keyword);
        hosts.is_some_and(|hosts| hosts.iter().all(|&host| lexicon.rule(host).closing.is_none()))
    });

    let mut tables = Map::default();
    for mode in lexicon.mode_ids() {
        let words = |keyword: &KeywordRule| {
            Vec::from_iter(
                keyword
                    .spellings
                    .iter()
                    .map(|it| it.word(machine.encoding, numbers.of(keyword.rule))),
            )
        };
        let folds = keywords
            .iter()
            .filter(|it| it.mode == mode)
            .flat_map(|it| &it.spellings)
            .any(Spelling::is_folded);
        let mut builder = TableBuilder::new(folds);
        keywords.retain(|keyword| keyword.mode != mode || builder.add_all(words(keyword)));
        match builder.finish(MIN_WORDS) {
            Some(table) => drop(tables.insert(mode, table)),
            None => keywords.retain(|keyword| keyword.mode != mode),
        }
    }
    if keywords.is_empty() {
        return Extraction::default();
    }
    let reduced = without(&keywords);
    let hosts = keywords
        .iter()
        .flat_map(|keyword| {
            winners(machine, &reduced, keyword)
                .into_iter()
                .flatten()
                .map(|host| (keyword.mode, host))
        })
        .collect();
    Extraction { reduced: Some(reduced), hosts, tables }
}

fn candidates(lexicon: &Lexicon, machine: &Machine) -> Vec<KeywordRule> {
    let rules = lexicon.spec.rules.iter().filter(|rule| {
        rule.lookahead.is_none() && rule.rest.is_none() && lexicon.rule(rule.id).closing.is_none()
    });
    let spelled = rules.filter_map(|rule| Some((rule, spellings(&rule.pattern.plain().ok()?)?)));
    let keywords = spelled.flat_map(|(rule, spellings)| {
        rule.modes.iter().map(move |&mode| KeywordRule {
            rule: rule.id,
            mode,
            spellings: spellings.clone(),
        })
    });
    keywords
        .filter(|keyword| {
            winners(machine, &machine.minimal, keyword).is_some_and(|rules| rules == [keyword.rule])
        })
        .collect()
}

/// The rules that win the keyword's words in `dfa`, if each word has a winner whatever follows it.
fn winners(machine: &Machine, dfa: &TokenDfa, keyword: &KeywordRule) -> Option<Vec<RuleId>> {
    let mut winners = Vec::new();
    for spelling in &keyword.spellings {
        let mut states = machine.starts(dfa, keyword.mode).to_vec();
        for letter in &spelling.0 {
            let mut next: Vec<StateId> = Vec::new();
            for &state in &states {
                for symbol in letter.symbols() {
                    let target = dfa.next(state, machine.alphabet.class_of(symbol)?)?;
                    if !next.contains(&target) {
                        next.push(target);
                    }
                }
            }
            states = next;
        }
        for state in states {
            let [Verdict { rule, condition: None, .. }] = dfa.accept(state)?[..] else {
                return None;
            };
            if !winners.contains(&rule) {
                winners.push(rule);
            }
        }
    }
    Some(winners)
}

#[derive(Clone, Copy, PartialEq)]
enum Letter {
    Exact(u32),
    /// An ASCII letter in either case, given in lower case.
    Folded(u8),
}

impl Letter {
    fn symbols(self) -> Vec<u32> {
        match self {
            Letter::Exact(symbol) => vec![symbol],
            Letter::Folded(lower) => vec![lower.into(), lower.to_ascii_uppercase().into()],
        }
    }
}

#[derive(Clone, Default)]
struct Spelling(Vec<Letter>);

impl Spelling {
    fn is_folded(&self) -> bool {
        self.0.iter().any(|letter| matches!(letter, Letter::Folded(_)))
    }

    /// Whether case matters for all of its ASCII letters, or for none.
    fn is_uniform(&self) -> bool {
        let is_exact_letter = |letter: &Letter| matches!(*letter, Letter::Exact(symbol) if ascii_letter(symbol).is_some());
        !self.is_folded() || !self.0.iter().any(is_exact_letter)
    }

    fn word(&self, encoding: Encoding, number: RuleNumber) -> Word {
        Word {
            text: encode(encoding, self.0.iter().map(|letter| letter.symbols()[0])),
            any_case: self.is_folded(),
            number,
        }
    }
}

fn ascii_letter(symbol: u32) -> Option<u8> {
    u8::try_from(symbol).ok().filter(u8::is_ascii_alphabetic)
}

/// The words of `regex`, if it has few.
fn spellings(regex: &Term) -> Option<Vec<Spelling>> {
    let limit = regex.size() + MAX_EXTRA_WORDS;
    let folded =
        Speller { limit, letters: folded_letters }.extend(vec![Spelling::default()], regex)?;
    if folded.iter().all(Spelling::is_uniform) {
        return Some(folded);
    }
    Speller { limit, letters: |set| set.symbols().map(Letter::Exact).collect() }
        .extend(vec![Spelling::default()], regex)
}

fn folded_letters(set: &SymbolSet) -> Vec<Letter> {
    let letter = |symbol| match ascii_letter(symbol) {
        Some(letter) if set.contains(symbol ^ 0x20) => {
            letter.is_ascii_lowercase().then_some(Letter::Folded(letter))
        }
        _ => Some(Letter::Exact(symbol)),
    };
    set.symbols().filter_map(letter).collect()
}

struct Speller {
    limit: usize,
    letters: fn(&SymbolSet) -> Vec<Letter>,
}

impl Speller {
    /// A larger set is a class, not a letter in its various cases.
    const MAX_SET: usize = 4;
    /// Longer words stay in the automaton, so that listing them stays cheap.
    const MAX_LENGTH: usize = 256;

    /// Each of `heads` followed by each word of `regex`.
    fn extend(&self, mut heads: Vec<Spelling>, regex: &Term) -> Option<Vec<Spelling>> {
        let words: Vec<Spelling> = match regex.kind() {
            TermKind::Set(set)
                if set.len() <= Self::MAX_SET
                    && heads.iter().all(|head| head.0.len() < Self::MAX_LENGTH) =>
            {
                let letters = (self.letters)(set);
                if let [only] = letters[..] {
                    heads.iter_mut().for_each(|head| head.0.push(only));
                    return Some(heads);
                }
                heads
                    .iter()
                    .flat_map(|head| {
                        letters.iter().map(|&letter| Spelling([&head.0[..], &[letter]].concat()))
                    })
                    .collect()
            }
            TermKind::Sequence(parts) => {
                parts.iter().try_fold(heads, |heads, part| self.extend(heads, part))?
            }
            TermKind::Choice(parts) => parts.iter().try_fold(Vec::new(), |mut words, part| {
                words.extend(self.extend(heads.clone(), part)?);
                (words.len() <= self.limit).then_some(words)
            })?,
            TermKind::Repeat { body, min: 0, max: Some(1) } => {
                [self.extend(heads.clone(), body)?, heads].concat()
            }
            _ => return None,
        };
        (words.len() <= self.limit).then_some(words)
    }
}
