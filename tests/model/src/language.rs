//! Grammars that are shaped like real languages, and inputs that are shaped like source code.

use crate::random::Maker;
use crate::{Assertion, Grammar, MAX_INPUT, Pattern, Rule, Step, Trigger};
use fastrand::Rng;

/// The seeds from here to [`FIRST_WORDY`](crate::FIRST_WORDY) give languages.
pub const FIRST_LANGUAGE: u64 = 1 << 20;

pub(crate) fn word(text: &str) -> Pattern {
    Pattern::Word(text.chars().map(u32::from).collect())
}

/// Each two characters of `bounds` are a range.
fn ranges(bounds: &str) -> Vec<(u32, u32)> {
    let bounds = Vec::from_iter(bounds.chars().map(u32::from));
    bounds.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}

pub(crate) fn class(bounds: &str) -> Pattern {
    Pattern::Class(ranges(bounds))
}

pub(crate) fn repeated(body: Pattern, min: u32) -> Pattern {
    Pattern::Repeat(Box::new(body), min, None)
}

pub(crate) fn sequence<const N: usize>(parts: [Pattern; N]) -> Pattern {
    Pattern::Sequence(parts.into())
}

impl Grammar {
    pub(crate) fn language(seed: u64) -> Grammar {
        let mut random = Rng::with_seed(seed);
        let (is_text, modes) = (random.u32(..5) > 0, [1, 1, 2, 3][random.usize(..4)]);
        let mut writer =
            Writer { maker: Maker::new(random, is_text, false), mode: 0, rules: Vec::new() };
        writer.code();
        if modes > 1 {
            writer.stepping("`", Step::Push(1));
            writer.mode = 1;
            writer.plain(repeated(Pattern::NotClass(ranges("``$$")), 1));
            writer.stepping("`", Step::Pop);
            writer.stepping("${", Step::Push(if modes > 2 { 2 } else { 0 }));
            writer.mode = 0;
            writer.stepping("}", Step::Pop);
        }
        if modes > 2 {
            writer.mode = 2;
            writer.stepping("}", Step::Pop);
            writer.code();
        }
        Grammar { is_text, modes, rules: writer.rules }
    }

    /// A match of rule `index`, or something close to one.
    pub fn random_token(&self, index: usize, random: &mut Rng) -> Vec<u32> {
        let mut maker = Maker::new(random.fork(), self.is_text, false);
        let mut token = maker.near_match(&self.rules[index].trigger);
        match maker.random.u32(..12) {
            0 => drop(token.pop()),
            1 => token.iter_mut().take(1).filter(|it| **it < 0x80).for_each(|it| *it ^= 0x20),
            2 => token.push(maker.symbol()),
            _ => {}
        }
        token
    }

    /// Tokens, with and without blanks between them, that fill more than one window.
    pub fn random_code(&self, random: &mut Rng) -> Vec<u32> {
        let mut input = Vec::new();
        while input.len() < MAX_INPUT {
            input.extend(self.random_token(random.usize(..self.rules.len()), random));
            input.extend(
                ["", "", " ", " ", "\n", "\n\t  "][random.usize(..6)].chars().map(u32::from),
            );
        }
        input.truncate(random.usize(MAX_INPUT / 2..=MAX_INPUT));
        input
    }
}

struct Writer {
    maker: Maker,
    mode: usize,
    rules: Vec<Rule>,
}

impl Writer {
    fn add(&mut self, trigger: Trigger) -> &mut Rule {
        self.rules.push(Rule::new(self.mode, trigger));
        self.rules.last_mut().unwrap()
    }

    fn plain(&mut self, pattern: Pattern) -> &mut Rule {
        self.add(Trigger::Plain(pattern))
    }

    fn stepping(&mut self, text: &str, step: Step) {
        let rule = self.plain(word(text));
        (rule.step, rule.priority) = (Some(step), 1);
    }

    fn spelled(&mut self, letters: &str, longest: usize) -> String {
        let random = &mut self.maker.random;
        (0..random.usize(1..=longest))
            .map(|_| char::from(*random.choice(letters.as_bytes()).unwrap()))
            .collect()
    }

    fn code(&mut self) {
        self.blanks();
        self.keywords();
        self.names();
        self.numbers();
        for _ in 0..self.maker.random.u32(6..20) {
            let operator = self.spelled("+-*/=<>.:;(@[\\", 3);
            self.plain(word(&operator)).is_skip = self.maker.one_in(15);
        }
        self.quoted();
        if self.maker.one_in(2) {
            self.plain(Pattern::NotClass(ranges("\0\0")));
        }
    }

    fn blanks(&mut self) {
        let spaces = || class("  \t\t");
        match self.maker.random.u32(..7) {
            0 => _ = self.plain(repeated(class("  \t\n"), 1)),
            1 => self.plain(repeated(class("  \t\néé"), 1)).is_skip = true,
            2 => [spaces(), word("\n")].into_iter().for_each(|it| self.plain(it).is_skip = true),
            3 => {
                self.plain(repeated(spaces(), 1)).is_skip = true;
                self.plain(sequence([repeated(spaces(), 0), word("\n")]));
            }
            4 => {
                self.plain(repeated(spaces(), 1)).is_skip = true;
                self.plain(sequence([word("\n"), repeated(spaces(), 0)]));
            }
            _ => self.plain(repeated(class("  \t\n"), 1)).is_skip = true,
        }
    }

    /// On both sides of the lengths that fit the two kinds of key.
    fn keywords(&mut self) {
        let (folds, stem) = (self.maker.one_in(3), self.spelled("abr_", 1) + "bcabca");
        for _ in 0..self.maker.random.u32(3..12) {
            let text = match self.maker.random.u32(..5) {
                0 => stem.clone() + &self.spelled("ab", 3),
                1 => stem.repeat(2) + &self.spelled("ab", 3),
                _ => self.spelled("abcr", 1) + &self.spelled("abc_0", 4)[1..],
            };
            let letters = text.chars().map(u32::from).collect();
            let keyword = if folds && !self.maker.one_in(5) {
                Pattern::AnyCase(letters)
            } else {
                word(&text)
            };
            match self.maker.random.u32(..14) {
                0 => self.plain(sequence([keyword, Pattern::Assert(Assertion::WordEdge)])),
                1 => self.plain(sequence([Pattern::Assert(Assertion::LineStart), keyword])),
                _ => self.plain(keyword),
            };
        }
    }

    fn names(&mut self) {
        let name = |first: &str, rest: &str| sequence([class(first), repeated(class(rest), 0)]);
        let pattern = match self.maker.random.u32(..6) {
            0 => name("azAZ__éé", "azAZ__09éé"),
            1 => repeated(class("azAZ__09"), 1),
            2 => sequence([name("az", "az09"), repeated(name("--", "az"), 0)]),
            3 => {
                self.plain(name("AZ", "azAZ"));
                name("az", "azAZ")
            }
            _ => name("azAZ__", "azAZ__09"),
        };
        if self.maker.one_in(4) {
            let ahead = sequence([repeated(word(" "), 0), word("(")]);
            let ahead = if self.maker.one_in(2) { ahead } else { word("(") };
            self.add(Trigger::Before(pattern.clone(), ahead));
        }
        self.plain(pattern);
    }

    fn numbers(&mut self) {
        let digits = || repeated(class("09"), 1);
        match self.maker.random.u32(..4) {
            0 => self.add(Trigger::NotBefore(sequence([digits(), word(".")]), word("."))),
            1 => self.plain(sequence([word("0x"), repeated(class("09af"), 1)])),
            _ => self.plain(sequence([repeated(class("09"), 0), word("."), digits()])),
        };
        match self.maker.random.u32(..3) {
            0 => self.plain(Pattern::Choice(vec![
                word("0"),
                sequence([class("19"), repeated(class("09"), 0)]),
            ])),
            1 => self.plain(sequence([digits(), repeated(class("ac"), 0)])),
            _ => self.plain(digits()),
        };
    }

    fn quoted(&mut self) {
        let prefix = Pattern::Repeat(Box::new(word("r")), 0, Some(self.maker.random.u32(..2)));
        let body = repeated(Pattern::NotClass(ranges("\"\"")), 0);
        self.plain(sequence([prefix, word("\""), body, word("\"")]));
        let comment = match self.maker.random.u32(..3) {
            0 => Trigger::Nested(vec![0x2F, 0x2A], vec![0x2A, 0x2F]),
            1 => Trigger::Plain(sequence([word("/*"), Pattern::Until(Box::new(word("*/")))])),
            _ => Trigger::Plain(sequence([
                word("#"),
                repeated(Pattern::NotClass(ranges("\n\n")), 0),
            ])),
        };
        self.add(comment).is_skip = !self.maker.one_in(3);
    }
}
