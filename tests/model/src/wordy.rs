//! Grammars whose keywords fold case, repeat or continue one another. One in sixteen has over 1,024 states.

use crate::language::{class, repeated, sequence, word};
use crate::{FIRST_LANGUAGE, Grammar, Pattern, Rule, Trigger};
use fastrand::Rng;

/// The seeds from here on give such grammars.
pub const FIRST_WORDY: u64 = 2 * FIRST_LANGUAGE;

/// The letters that Unicode also folds with a character that is not ASCII.
const EXOTIC: [(char, char); 2] = [('s', '\u{17F}'), ('k', '\u{212A}')];

impl Grammar {
    pub(crate) fn wordy(seed: u64) -> Grammar {
        let mut random = Rng::with_seed(seed);
        let mut writer = Writer { is_text: random.u32(..4) > 0, random, words: Vec::new() };
        let count = writer.random.usize(3..10);
        let mut patterns = Vec::from_iter((0..count).map(|_| writer.keyword()));
        patterns.extend((seed % 16 == 15).then(|| writer.many_states()));
        patterns.extend([writer.names(), repeated(class("09"), 1), repeated(class("  \n\n"), 1)]);
        let mut rules =
            Vec::from_iter(patterns.into_iter().map(|it| Rule::new(0, Trigger::Plain(it))));
        rules.last_mut().unwrap().is_skip = true;
        Grammar { is_text: writer.is_text, modes: 1, rules }
    }
}

struct Writer {
    random: Rng,
    is_text: bool,
    /// Those of the keywords so far.
    words: Vec<String>,
}

impl Writer {
    fn letters(&mut self, length: usize) -> String {
        (0..length).map(|_| char::from(*self.random.choice(b"eiksl").unwrap())).collect()
    }

    /// A new word, one that has been used, or one of those made longer.
    fn text(&mut self) -> String {
        let (old, length) = (self.random.choice(&self.words).cloned(), self.random.usize(1..5));
        let text = match (old, self.random.u32(..8)) {
            (Some(old), 0 | 1) => old,
            (Some(old), 2) => old + &self.letters(length),
            (Some(old), 3) => old + "_" + &self.letters(3 * length),
            _ => self.letters(length + 1),
        };
        self.words.push(text.clone());
        text
    }

    fn keyword(&mut self) -> Pattern {
        let first = self.spelled();
        match self.random.u32(..10) {
            0 => sequence([first, repeated(class("  \n\n"), 1), self.spelled()]),
            1 => sequence([first, word(["-", " ", "0"][self.random.usize(..3)]), self.spelled()]),
            2 => Pattern::Choice(vec![first, self.spelled()]),
            3 => sequence([first, Pattern::Repeat(Box::new(self.spelled()), 0, Some(1))]),
            4 if self.random.bool() => repeated(first, 1),
            _ => first,
        }
    }

    /// A word that ignores case in no way, as ASCII does, or as Unicode does.
    fn spelled(&mut self) -> Pattern {
        let text = self.text();
        match self.random.u32(..8) {
            0 => word(&text),
            1 => word(&text.to_uppercase()),
            2 | 3 => Pattern::AnyCase(text.chars().map(u32::from).collect()),
            _ => {
                let letters = Pattern::Sequence(text.chars().map(|it| self.folded(it)).collect());
                Pattern::Written(format!("r\"(?u){text}\"i"), Box::new(letters))
            }
        }
    }

    fn folded(&self, letter: char) -> Pattern {
        let exotic = EXOTIC.iter().filter(|it| it.0 == letter).map(|it| match self.is_text {
            true => vec![it.1.into()],
            false => it.1.to_string().bytes().map(u32::from).collect(),
        });
        let ascii = Pattern::AnyCase(vec![letter.into()]);
        Pattern::Choice(exotic.map(Pattern::Word).chain([ascii]).collect())
    }

    /// With all of the exotic letters, with one, with none, or without capitals.
    fn names(&mut self) -> Pattern {
        let (all, one) = if self.is_text {
            ("azAZ__\u{80}\u{2FFF}", "azAZſſ")
        } else {
            ("azAZ__\u{80}ÿ", "azAZÅÅ")
        };
        repeated(class([all, one, "azAZ", "azAZ__09", "az__"][self.random.usize(..5)]), 1)
    }

    /// Words that are no names, and so stay in the automaton, or a pattern whose DFA explodes.
    fn many_states(&mut self) -> Pattern {
        if self.random.bool() {
            let tail = Pattern::Repeat(Box::new(class("01")), 10, Some(10));
            return sequence([word("#"), repeated(class("01"), 0), word("1"), tail]);
        }
        Pattern::Choice((0..120).map(|_| word(&format!("#{}", self.letters(20)))).collect())
    }
}
