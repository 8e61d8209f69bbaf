//! Grammars that invite long fallbacks, and inputs that provoke them.

use crate::random::Maker;
use crate::{FIRST_CONDITIONED, FIRST_MEASURED, Grammar, Keeps, Pattern, Rule, Step, Trigger};
use fastrand::Rng;

/// An input of any length: a head, a piece that repeats, and a tail.
#[derive(Debug)]
pub struct Pump([Vec<u32>; 3]);

impl Pump {
    pub fn input(&self, length: usize) -> Vec<u32> {
        let [head, piece, tail] = &self.0;
        head.iter().chain(piece.iter().cycle().take(length)).chain(tail).copied().collect()
    }
}

impl Grammar {
    /// Rules that read far before they can fail, and short ones to fall back to.
    pub fn with_traps(seed: u64) -> Grammar {
        let mut maker = Maker::new(Rng::with_seed(seed), true, true);
        let modes = maker.random.usize(1..4);
        let mut rules = Vec::new();
        for mode in 0..modes {
            let mut triggers = Vec::from_iter((0..maker.random.u32(1..4)).map(|_| maker.trap()));
            // Each further scan that is remembered slows every step.
            triggers.truncate(if seed < FIRST_MEASURED { 3 } else { 1 });
            triggers.extend((0..maker.random.u32(..3)).map(|_| Trigger::Plain(maker.class())));
            rules.extend(triggers.into_iter().map(|trigger| maker.rule(mode, modes, trigger)));
        }
        for _ in (0..2 * modes).filter(|_| seed % 4 >= 2 && seed < FIRST_MEASURED) {
            let trigger = maker.extended_trigger(modes);
            rules.push(maker.extended_rule(modes, trigger, seed));
        }
        for mode in (0..modes).filter(|_| seed >= FIRST_MEASURED) {
            rules.extend(maker.measured_traps(mode, modes));
        }
        if seed < FIRST_CONDITIONED {
            return Grammar { is_text: true, modes, rules };
        }
        let closed = maker.patterned_closer();
        rules.push(maker.rule(0, modes, closed));
        // A guard that declines may cost more.
        Grammar { is_text: true, modes, rules }.with_conditions(2 * seed, 3)
    }

    pub fn random_pump(&self, random: &mut Rng) -> Pump {
        let mut maker = Maker::new(random.fork(), self.is_text, false);
        let longest = if maker.one_in(2) { 1 } else { 4 };
        let tail = if maker.one_in(2) { maker.word(2) } else { Vec::new() };
        Pump([maker.word(2), maker.word(longest), tail])
    }
}

impl Maker {
    /// A stretch of the commonest symbols: counted, unbounded, or periodic.
    fn stretch(&mut self) -> Pattern {
        let common = Pattern::Class(vec![(0x61, self.random.u32(0x61..0x64))]);
        let (body, count) = (Box::new(common), self.random.u32(2..12));
        match self.random.u32(..5) {
            0 => Pattern::Repeat(body, 1, Some(count * 4)),
            1 => Pattern::Repeat(Box::new(Pattern::Repeat(body, count, Some(count))), 1, None),
            _ => Pattern::Repeat(body, 1, None),
        }
    }

    /// Rules that read far, and then give it all back or claim yet more.
    fn measured_traps(&mut self, mode: usize, modes: usize) -> [Rule; 4] {
        let long = Pattern::Sequence(vec![self.stretch(), Pattern::Word(vec![0x30])]);
        let is_wanted = self.random.bool();
        let closed = self.closed_if(Some((long, is_wanted)));
        let trailing = Trigger::Trailing(Pattern::Word(self.word(1)), self.stretch());
        let counted = Trigger::Counted(self.word(1), Vec::new());
        let handing_on = Rule {
            keeps: Keeps::Nothing,
            step: Some(Step::Goto((mode + 1) % modes)),
            ..Rule::new(mode, Trigger::Plain(self.stretch()))
        };
        let [closed, trailing, counted] =
            [closed, trailing, counted].map(|it| self.rule(mode, modes, it));
        [closed, trailing, counted, handing_on]
    }

    fn trap(&mut self) -> Trigger {
        let rare = Pattern::Word(vec![self.random.u32(0x30..0x33)]);
        let long = Pattern::Sequence(vec![self.stretch(), rare]);
        let head = if self.one_in(2) { self.stretch() } else { Pattern::Word(self.word(2)) };
        match self.random.u32(..6) {
            0 | 1 => Trigger::Before(head, long),
            2 => Trigger::NotBefore(Pattern::Word(self.word(2)), long),
            3 => Trigger::Plain(Pattern::Sequence(vec![Pattern::Word(self.word(2)), long])),
            _ => Trigger::Plain(long),
        }
    }
}
