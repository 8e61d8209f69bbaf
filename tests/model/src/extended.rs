//! Grammars with `upto`, `closed by`, `else`, shared rules, `more` and `keep`.

use crate::random::Maker;
use crate::{Grammar, Keeps, Pattern, Rule, Step, Trigger};
use fastrand::Rng;

/// The seeds from here to [`FIRST_MEASURED`](crate::FIRST_MEASURED) give such grammars.
pub const FIRST_EXTENDED: u64 = crate::FIRST_LANGUAGE / 2;

impl Grammar {
    pub(crate) fn extended(seed: u64) -> Grammar {
        let mut random = Rng::with_seed(seed);
        let (is_text, modes) = (random.u32(..5) > 0, random.usize(1..4));
        let mut maker = Maker::new(random, is_text, true);
        let mut triggers = if maker.one_in(4) { maker.keywords() } else { Vec::new() };
        triggers.extend((0..2 * modes + 1).map(|_| maker.extended_trigger(modes)));
        let rules = triggers.into_iter().map(|trigger| maker.extended_rule(modes, trigger, seed));
        Grammar { is_text, modes, rules: rules.collect() }
    }

    /// Whether it has actions or guards, which only generated code runs.
    pub fn has_actions(&self) -> bool {
        self.rules.iter().any(|rule| rule.keeps == Keeps::One || rule.guard.is_some())
    }
}

impl Maker {
    pub fn extended_trigger(&mut self, modes: usize) -> Trigger {
        match self.random.u32(..10) {
            0 | 1 => {
                Trigger::Upto(Vec::from_iter((0..self.random.u32(1..4)).map(|_| self.literal(3))))
            }
            2 | 3 => {
                let quoted =
                    Pattern::Repeat(Box::new(self.class()), 0, self.one_in(3).then_some(2));
                let opener = Box::new([Pattern::Word(self.word(1)), quoted, self.pattern(1)]);
                let parts =
                    (0..self.random.u32(1..4)).map(|_| self.random.bool().then(|| self.word(2)));
                Trigger::Closed(opener, parts.collect(), Box::default())
            }
            4 | 5 if modes > 1 => Trigger::Else,
            6 if self.one_in(2) => Trigger::Eof,
            _ => self.trigger(),
        }
    }

    fn literal(&mut self, longest: usize) -> Pattern {
        let word = self.word(longest);
        if self.one_in(4) { Pattern::AnyCase(word) } else { Pattern::Word(word) }
    }

    pub fn extended_rule(&mut self, modes: usize, trigger: Trigger, seed: u64) -> Rule {
        let mode = self.random.usize(..modes);
        let mut rule = self.rule(mode, modes, trigger);
        rule.modes.extend((0..modes).filter(|&other| other != mode && self.one_in(3)));
        rule.is_more = seed.is_multiple_of(2) && self.one_in(3);
        rule.is_skip |= rule.is_more;
        let is_text = !matches!(rule.trigger, Trigger::Eof | Trigger::Else);
        if seed % 4 == 1 && is_text && self.one_in(3) {
            rule.keeps = Keeps::One;
        }
        if let Trigger::Else = rule.trigger {
            rule.step = Some(if self.random.bool() {
                Step::Pop
            } else {
                Step::Goto(self.random.usize(..modes))
            });
        }
        rule
    }
}
