//! Grammars whose tokens end elsewhere than their patterns: at a closer with conditions, after a
//! count, before trailing text, or where they start.

use crate::random::Maker;
use crate::{Assertion, Conditions, FIRST_LANGUAGE, Grammar, Keeps, Pattern, Rule, Step, Trigger};
use fastrand::Rng;

/// The seeds from here to [`FIRST_CONDITIONED`](crate::FIRST_CONDITIONED) give such grammars.
pub const FIRST_MEASURED: u64 = FIRST_LANGUAGE / 4 * 3;

impl Grammar {
    pub(crate) fn measured(seed: u64) -> Grammar {
        let mut random = Rng::with_seed(seed);
        let (is_text, modes) = (random.u32(..5) > 0, random.usize(1..4));
        let mut maker = Maker::new(random, is_text, true);
        let mut triggers = if maker.one_in(4) { maker.keywords() } else { Vec::new() };
        triggers.extend((0..2 * modes + 2).map(|_| maker.measured_trigger(modes)));
        let rules = triggers.into_iter().map(|trigger| maker.measured_rule(modes, trigger, seed));
        Grammar { is_text, modes, rules: rules.collect() }
    }
}

impl Maker {
    pub fn measured_trigger(&mut self, modes: usize) -> Trigger {
        match self.random.u32(..8) {
            0 | 1 => {
                let ahead = match self.random.u32(..4) {
                    0 => Pattern::Assert(
                        [Assertion::LineEnd, Assertion::WordEdge][self.random.usize(..2)],
                    ),
                    1 => self.solid(),
                    _ => self.class(),
                };
                let ahead = (!self.one_in(4)).then(|| (ahead, self.random.bool()));
                self.closed_if(ahead)
            }
            2 => Trigger::Counted(self.word(1), self.word(2).split_off(1)),
            3 | 4 => loop {
                if let Trigger::Before(_, context) = self.trigger() {
                    let anchor =
                        self.anchor([Assertion::Start, Assertion::LineStart, Assertion::WordEdge]);
                    let token =
                        Pattern::Sequence(anchor.into_iter().chain([self.solid()]).collect());
                    break Trigger::Trailing(token, context);
                }
            },
            _ => self.extended_trigger(modes),
        }
    }

    pub fn closed_if(&mut self, ahead: Option<(Pattern, bool)>) -> Trigger {
        let quoted = Pattern::Repeat(Box::new(self.class()), 0, Some(2));
        let opener = Box::new([Pattern::Word(self.word(1)), quoted, self.pattern(0)]);
        let closer = Vec::from_iter(
            (0..self.random.u32(1..3)).map(|_| (!self.one_in(3)).then(|| self.word(1))),
        );
        Trigger::Closed(
            opener,
            closer,
            Box::new(Conditions {
                behind: self.random.bool().then(|| (self.class(), false)),
                ahead,
                ..Conditions::default()
            }),
        )
    }

    pub fn measured_rule(&mut self, modes: usize, trigger: Trigger, seed: u64) -> Rule {
        let mut rule = self.extended_rule(modes, trigger, seed);
        let is_opened = match &rule.trigger {
            // A variant with fields leaves no capture unused.
            Trigger::Closed(_, closer, _) => closer.contains(&None),
            other => matches!(other, Trigger::Nested(..) | Trigger::Counted(..)),
        };
        if modes > 1 && !matches!(rule.trigger, Trigger::Else) && self.one_in(3) {
            rule.keeps = Keeps::Nothing;
            rule.step = rule.step.or(Some(Step::Goto(self.random.usize(..modes))));
        }
        rule.has_body = is_opened && !rule.is_skip && rule.keeps == Keeps::All;
        rule
    }
}
