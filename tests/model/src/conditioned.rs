//! Grammars with `after`, guards, `commit`, declared errors, and closers that are patterns.

use crate::random::Maker;
use crate::{Assertion, Behind, Conditions, FIRST_LANGUAGE, Grammar, Pattern, Rule, Trigger};
use fastrand::Rng;

/// The seeds from here to [`FIRST_LANGUAGE`] give such grammars.
pub const FIRST_CONDITIONED: u64 = FIRST_LANGUAGE / 8 * 7;

impl Grammar {
    pub(crate) fn conditioned(seed: u64) -> Grammar {
        let mut random = Rng::with_seed(seed);
        let (is_text, modes) = (random.u32(..5) > 0, random.usize(1..3));
        let mut maker = Maker::new(random, is_text, true);
        let mut triggers = if maker.one_in(4) { maker.keywords() } else { Vec::new() };
        triggers.push(maker.patterned_closer());
        triggers.extend((0..modes + 2).map(|_| maker.measured_trigger(modes)));
        triggers.push(Trigger::Plain(Pattern::Repeat(Box::new(maker.class()), 1, None)));
        let rules = triggers.into_iter().map(|trigger| maker.measured_rule(modes, trigger, seed));
        Grammar { is_text, modes, rules: rules.collect() }.with_conditions(seed, 3)
    }

    /// Whether a rule has `after` or a guard.
    pub fn has_conditions(&self) -> bool {
        self.rules.iter().any(|rule| rule.after.is_some() || rule.guard.is_some())
    }

    /// Gives about one rule in `odds` each of the further parts that it can have. Even seeds get no guards.
    pub(crate) fn with_conditions(mut self, seed: u64, odds: u32) -> Grammar {
        let mut maker = Maker::new(Rng::with_seed(!seed), self.is_text, true);
        let tokens = Vec::from_iter((0..self.rules.len()).filter(|&it| !self.rules[it].is_skip));
        for rule in self.rules.iter_mut().filter(|rule| !matches!(rule.trigger, Trigger::Else)) {
            maker.add_conditions(rule, &tokens, odds);
            let can_guard = seed % 2 == 1 && !matches!(rule.trigger, Trigger::Eof);
            rule.guard = (can_guard && maker.one_in(odds)).then(|| maker.random.bool());
        }
        self
    }
}

impl Maker {
    fn add_conditions(&mut self, rule: &mut Rule, tokens: &[usize], odds: u32) {
        let rules = Vec::from_iter(tokens.iter().copied().filter(|_| self.random.bool()));
        let behind = if rules.is_empty() || self.one_in(3) {
            Behind::Symbol(self.class())
        } else {
            Behind::Rules(rules)
        };
        rule.after = self.one_in(odds).then(|| (behind, self.one_in(3)));
        rule.is_error = self.one_in(2 * odds);
        if let Trigger::Nested(..) | Trigger::Closed(..) | Trigger::Counted(..) = rule.trigger {
            rule.commits = self.random.bool();
            rule.may_stay_unclosed =
                !matches!(rule.trigger, Trigger::Counted(..)) && self.random.bool();
            rule.opener_ahead = self.one_in(4).then(|| (self.pattern(0), self.one_in(3)));
        }
    }

    pub fn patterned_closer(&mut self) -> Trigger {
        use Assertion::{End, LineEnd, LineStart, Start, WordEdge};
        let ahead = self.one_in(3).then(|| (self.pattern(1), self.random.bool()));
        let Trigger::Closed(opener, mut run, old) = self.closed_if(ahead) else { unreachable!() };
        let (lead, trail) =
            (self.anchor([Start, LineStart, WordEdge]), self.anchor([End, LineEnd, WordEdge]));
        let [first, last] = [(); 2].map(|()| match self.random.u32(..5) {
            0 | 1 => None,
            2 => Some(Pattern::Repeat(Box::new(self.class()), 0, None)),
            _ => Some(self.pattern(1)),
        });
        let sequence = |parts: Vec<Option<Pattern>>| {
            let parts = Vec::from_iter(parts.into_iter().flatten());
            (!parts.is_empty()).then_some(Pattern::Sequence(parts))
        };
        let (head, tail) = if run.contains(&None) {
            (sequence(vec![lead, first]), sequence(vec![last, trail]))
        } else {
            run.clear();
            (None, sequence(vec![lead, first, Some(self.pattern(0)), last, trail]))
        };
        let behind = old.behind.filter(|_| self.random.bool()).map(|it| (it.0, self.one_in(3)));
        let (escape, nesting) =
            (self.one_in(4).then(|| self.word(2)), self.one_in(3).then(|| self.word(2)));
        Trigger::Closed(
            opener,
            run,
            Box::new(Conditions { behind, head, tail, escape, nesting, ahead: old.ahead }),
        )
    }
}
