//! Choosing the rules that leave the automaton for a hash table.
//!
//! A *keyword* is a rule with a few words, each of which it wins. If the other
//! rules match those words too, removing it changes no token's length, only its
//! kind. The rules that then take its words are *hosts*: after matching one, the
//! scanner looks the text up.
//!
//! By Unicode's folding, `(?i)kiss` also matches with a long s or a Kelvin sign. Nobody writes
//! those *exotic* letters, so only the ASCII words are hashed. Where an exotic letter could go on
//! with a keyword, the scanner leaves the token to the tables, which still have every word.

use super::keyword_table::{KeywordTable, Word};
use automata_analysis::construct::{
    Encoding, Machine, ModeId, RuleId, TokenDfa, Verdict, encode, is_certain,
};
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::Lexicon;
use automata_engine::tables::RuleNumber;
use automata_theory::{CollectVec, Map, Set, StateId, SymbolSet, Term, TermKind, sorted, vec_of};

/// With fewer words in a mode, their branches are cheaper than a lookup.
const MIN_WORDS: usize = 3;

/// How many more words than parts a keyword's pattern may have.
const MAX_EXTRA_WORDS: usize = 64;

#[derive(Default)]
pub struct Extraction {
    /// The automaton without the keywords, if there are any.
    pub reduced: Option<TokenDfa>,
    pub hosts: Set<(ModeId, RuleId)>,
    pub tables: Map<ModeId, KeywordTable>,
    /// By state of `reduced`: the symbols with which an exotic letter can start there.
    pub exotic: Map<StateId, SymbolSet>,
    pub hashed: Set<(ModeId, RuleId)>,
    /// Whether the interpreter needs the keywords' own states: for an exotic letter, or to name
    /// a keyword in the error for its first few letters.
    pub needs_all_states: bool,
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
        let hosts = winners(machine, &others, keyword, |_, _, _| {});
        hosts.is_some_and(|hosts| hosts.iter().all(|&host| lexicon.rule(host).is_whole()))
    });

    let mut tables = Map::default();
    for mode in lexicon.mode_ids() {
        let words = vec_of(keywords.iter().filter(|it| it.mode == mode).flat_map(|keyword| {
            keyword.spellings.iter().map(|it| it.word(machine.encoding, numbers.of(keyword.rule)))
        }));
        match Some(sorted(words)).filter(|it| it.len() >= MIN_WORDS).and_then(KeywordTable::new) {
            Some(table) => drop(tables.insert(mode, table)),
            None => keywords.retain(|keyword| keyword.mode != mode),
        }
    }
    if keywords.is_empty() {
        return Extraction::default();
    }
    let reduced = without(&keywords);
    let mut extraction = Extraction { tables, ..Extraction::default() };
    for keyword in &keywords {
        let hosts = winners(machine, &reduced, keyword, |state, letter, next| {
            extraction.needs_all_states |= !is_certain(&reduced, next);
            if let Letter::Folded { exotic: Some(symbol), .. } = letter {
                let symbols = extraction.exotic.entry(state).or_default();
                *symbols = symbols.union(&SymbolSet::one(symbol));
                extraction.needs_all_states = true;
            }
        });
        extraction.hosts.extend(hosts.into_iter().flatten().map(|host| (keyword.mode, host)));
        extraction.hashed.insert((keyword.mode, keyword.rule));
    }
    Extraction { reduced: Some(reduced), ..extraction }
}

/// The rules that a person would call keywords: a few words, each with two letters or more.
pub fn word_rules(lexicon: &Lexicon) -> Set<RuleId> {
    let is_letter =
        |letter: &&Letter| char::from_u32(letter.symbols()[0]).is_some_and(char::is_alphabetic);
    let is_word = |spelling: &Spelling| spelling.0.iter().filter(is_letter).count() > 1;
    let rules = lexicon.spec.rules.iter().filter(|rule| {
        rule.pattern
            .plain()
            .ok()
            .and_then(|it| spellings(&it))
            .is_some_and(|it| it.iter().all(is_word))
    });
    rules.map(|rule| rule.id).collect()
}

fn candidates(lexicon: &Lexicon, machine: &Machine) -> Vec<KeywordRule> {
    let rules = lexicon.spec.rules.iter().filter(|rule| {
        rule.lookahead.is_none() && rule.rest.is_none() && lexicon.rule(rule.id).is_whole()
    });
    let spelled = rules.filter_map(|rule| Some((rule, spellings(&rule.pattern.plain().ok()?)?)));
    // One symbol is a case of the first switch, which is taken in any event.
    let spelled = spelled.filter(|(_, spellings)| spellings.iter().any(|it| it.0.len() > 1));
    let keywords = spelled.flat_map(|(rule, spellings)| {
        rule.modes.iter().map(move |&mode| KeywordRule {
            rule: rule.id,
            mode,
            spellings: spellings.clone(),
        })
    });
    keywords
        .filter(|keyword| {
            winners(machine, &machine.minimal, keyword, |_, _, _| {})
                .is_some_and(|rules| rules == [keyword.rule])
        })
        .collect_vec()
}

/// The rules that win the keyword's words in `dfa`, if each word has a winner whatever follows it.
/// `on_move` sees each move on their way.
fn winners(
    machine: &Machine,
    dfa: &TokenDfa,
    keyword: &KeywordRule,
    mut on_move: impl FnMut(StateId, Letter, StateId),
) -> Option<Vec<RuleId>> {
    let mut winners = Vec::new();
    for spelling in &keyword.spellings {
        let mut states = machine.starts(dfa, keyword.mode).to_vec();
        for letter in &spelling.0 {
            let mut next: Vec<StateId> = Vec::new();
            for &state in &states {
                for symbol in letter.symbols() {
                    let target = dfa.next(state, machine.alphabet.class_of(symbol)?)?;
                    on_move(state, *letter, target);
                    if !next.contains(&target) {
                        next.push(target);
                    }
                }
            }
            states = next;
        }
        for state in states {
            let [Verdict { rule, condition: None, is_guarded: false, .. }] = dfa.accept(state)?[..]
            else {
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
    /// An ASCII letter in either case, and the first symbol of its exotic form if that matches too.
    Folded {
        lower: u8,
        exotic: Option<u32>,
    },
}

impl Letter {
    fn symbols(self) -> Vec<u32> {
        match self {
            Letter::Exact(symbol) => vec![symbol],
            Letter::Folded { lower, .. } => vec![lower.into(), lower.to_ascii_uppercase().into()],
        }
    }
}

#[derive(Clone, Default)]
struct Spelling(Vec<Letter>);

impl Spelling {
    fn is_folded(&self) -> bool {
        self.0.iter().any(|letter| matches!(letter, Letter::Folded { .. }))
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
    let folded = Speller { limit, folds: true }.extend(vec![Spelling::default()], regex)?;
    if folded.iter().all(Spelling::is_uniform) {
        return Some(folded);
    }
    Speller { limit, folds: false }.extend(vec![Spelling::default()], regex)
}

/// The ASCII letters that have an exotic form.
const EXOTIC: [(u8, char); 2] = [(b's', '\u{17F}'), (b'k', '\u{212A}')];

fn folded_letters(set: &SymbolSet) -> Vec<Letter> {
    let has_both = |letter: u8| set.contains(letter.into()) && set.contains((letter ^ 0x20).into());
    let exotic =
        EXOTIC.iter().filter(|&&(lower, form)| has_both(lower) && set.contains(form.into()));
    let letter = |symbol| match ascii_letter(symbol) {
        Some(lower) if has_both(lower) => {
            let exotic = exotic.clone().find(|it| it.0 == lower).map(|it| it.1.into());
            lower.is_ascii_lowercase().then_some(Letter::Folded { lower, exotic })
        }
        _ => exotic.clone().all(|it| symbol != it.1.into()).then_some(Letter::Exact(symbol)),
    };
    set.symbols().filter_map(letter).collect_vec()
}

/// The same in a byte lexer, where a letter with an exotic form is a choice of three encodings.
fn encoded_letter(parts: &[Term]) -> Option<Letter> {
    let speller = Speller { limit: 3, folds: false };
    let parts: &[Term; 3] = parts.try_into().ok()?;
    let mut words = Vec::new();
    for part in parts {
        words.extend(speller.extend(vec![Spelling::default()], part)?);
    }
    EXOTIC.iter().find_map(|&(lower, form)| {
        let form = form.to_string().into_bytes();
        let expected = [&[lower.to_ascii_uppercase()][..], &[lower], &form];
        let is_same = |(word, bytes): (&Spelling, &[u8])| {
            word.0.iter().copied().eq(bytes.iter().map(|&byte| Letter::Exact(byte.into())))
        };
        (words.len() == 3 && words.iter().zip(expected).all(is_same))
            .then_some(Letter::Folded { lower, exotic: Some(form[0].into()) })
    })
}

struct Speller {
    limit: usize,
    /// Whether both cases of an ASCII letter are one [`Letter`].
    folds: bool,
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
                let letters = if self.folds {
                    folded_letters(set)
                } else {
                    set.symbols().map(Letter::Exact).collect_vec()
                };
                if let [only] = letters[..] {
                    heads.iter_mut().for_each(|head| head.0.push(only));
                    return Some(heads);
                }
                heads
                    .iter()
                    .flat_map(|head| {
                        letters.iter().map(|&letter| Spelling([&head.0[..], &[letter]].concat()))
                    })
                    .collect_vec()
            }
            TermKind::Choice(parts) if self.folds && encoded_letter(parts).is_some() => {
                let letter = encoded_letter(parts)?;
                heads.iter_mut().for_each(|head| head.0.push(letter));
                return Some(heads);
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
