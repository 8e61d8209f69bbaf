//! Seeded grammars and inputs.

use crate::{
    Assertion, FIRST_CONDITIONED, FIRST_EXTENDED, FIRST_LANGUAGE, FIRST_MEASURED, FIRST_WORDY,
    Grammar, MAX_INPUT, Pattern, Rule, Step, Trigger,
};
use fastrand::Rng;

/// Few symbols, so that rules overlap. The first ones come most often.
const CHARACTERS: &str = "abc A\n_0\ré€😀";
const BYTES: &[u8] = b"abc A\n_0\r\x80\xFF\x00";

impl Grammar {
    /// Seeds take turns at the core language, at keywords, and at every feature.
    /// The compiler refuses some of the results, such as a rule that matches the empty string.
    pub fn random(seed: u64) -> Grammar {
        if seed >= FIRST_WORDY {
            return Grammar::wordy(seed);
        }
        if seed >= FIRST_LANGUAGE {
            let language = Grammar::language(seed);
            return if seed % 3 == 1 { language.with_conditions(seed, 8) } else { language };
        }
        if seed >= FIRST_CONDITIONED {
            return Grammar::conditioned(seed);
        }
        if seed >= FIRST_MEASURED {
            return Grammar::measured(seed);
        }
        if seed >= FIRST_EXTENDED {
            return Grammar::extended(seed);
        }
        let mut random = Rng::with_seed(seed);
        let (is_text, is_full) = (random.u32(..5) > 0, seed % 4 >= 2);
        let modes = if is_full && random.bool() { random.usize(2..4) } else { 1 };
        let mut maker = Maker { random, is_text, is_full };
        let mut rules = Vec::new();
        for mode in 0..modes {
            let mut triggers =
                if seed % 4 == 1 || maker.one_in(8) { maker.keywords() } else { Vec::new() };
            triggers.extend((0..maker.random.u32(1..5)).map(|_| maker.trigger()));
            triggers.extend((is_full && maker.one_in(4)).then_some(Trigger::Eof));
            rules.extend(triggers.into_iter().map(|trigger| maker.rule(mode, modes, trigger)));
        }
        Grammar { is_text, modes, rules }
    }

    /// Pieces of matches and runs of one symbol, so that long scans succeed and fail.
    pub fn random_input(&self, random: &mut Rng) -> Vec<u32> {
        let mut maker = Maker { random: random.fork(), is_text: self.is_text, is_full: false };
        let mut input = Vec::from_iter((self.is_text && maker.one_in(12)).then_some(0xFEFF));
        for _ in 0..maker.random.u32(..8) {
            let trigger = &self.rules[maker.random.usize(..self.rules.len())].trigger;
            let mut piece = match maker.one_in(5) {
                true => maker.word(3).repeat(maker.random.usize(1..45)),
                false => maker.near_match(trigger),
            };
            if maker.one_in(3) {
                piece.pop();
            }
            input.extend(piece);
            input.extend(maker.one_in(3).then(|| maker.symbol()));
        }
        input.truncate(MAX_INPUT);
        input
    }
}

pub(crate) struct Maker {
    pub random: Rng,
    is_text: bool,
    is_full: bool,
}

impl Maker {
    pub fn new(random: Rng, is_text: bool, is_full: bool) -> Maker {
        Maker { random, is_text, is_full }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.u32(..odds) == 0
    }

    pub fn symbol(&mut self) -> u32 {
        let index =
            if self.one_in(3) { self.random.usize(..BYTES.len()) } else { self.random.usize(..3) };
        if self.is_text {
            CHARACTERS.chars().nth(index).unwrap().into()
        } else {
            BYTES[index].into()
        }
    }

    pub fn word(&mut self, longest: usize) -> Vec<u32> {
        (0..self.random.usize(1..=longest)).map(|_| self.symbol()).collect()
    }

    pub fn class(&mut self) -> Pattern {
        let mut ranges = Vec::new();
        for _ in 0..self.random.u32(1..4) {
            let (a, b) = (self.symbol(), self.symbol());
            ranges.push(if self.one_in(3) { (a.min(b), a.max(b)) } else { (a, a) });
        }
        if self.one_in(10) {
            // Too many ranges for vector comparisons.
            ranges.extend((0..10).map(|index| (0x42 + 2 * index, 0x42 + 2 * index)));
        }
        if self.one_in(3) { Pattern::NotClass(ranges) } else { Pattern::Class(ranges) }
    }

    pub fn pattern(&mut self, depth: u32) -> Pattern {
        let pair = |maker: &mut Self| [maker.pattern(depth - 1), maker.pattern(depth - 1)];
        match self.random.u32(
            ..if depth == 0 {
                4
            } else if self.is_full {
                15
            } else {
                11
            },
        ) {
            0 | 1 => Pattern::Word(self.word(3)),
            2 if self.one_in(3) => Pattern::AnyCase(self.word(2)),
            2 | 3 => self.class(),
            4..=6 => Pattern::Sequence(pair(self).into()),
            7 => Pattern::Choice(pair(self).into()),
            8 => Pattern::Repeat(Box::new(self.class()), self.random.u32(..2), None),
            9 | 10 => {
                let min = self.random.u32(..3);
                Pattern::Repeat(
                    Box::new(self.pattern(depth - 1)),
                    min,
                    self.random.bool().then(|| min + self.random.u32(..3)),
                )
            }
            11 => Pattern::Not(Box::new(self.pattern(depth - 1))),
            12 => Pattern::Until(Box::new(self.pattern(depth - 1))),
            13 => Pattern::And(Box::new([
                Pattern::Repeat(Box::new(self.class()), 1, None),
                self.pattern(depth - 1),
            ])),
            _ => Pattern::Minus(Box::new([
                Pattern::Repeat(Box::new(self.class()), 1, None),
                self.pattern(depth - 1),
            ])),
        }
    }

    /// A pattern that is unlikely to match the empty string.
    pub fn solid(&mut self) -> Pattern {
        match self.random.u32(..6) {
            0 => Pattern::Repeat(Box::new(self.class()), 1, None),
            1 => Pattern::Word(self.word(2)),
            2 => Pattern::Sequence(vec![self.pattern(2), self.pattern(0)]),
            _ => Pattern::Sequence(vec![self.pattern(0), self.pattern(2), self.pattern(1)]),
        }
    }

    /// Nothing, one of `assertions`, or a choice between one and a symbol.
    pub fn anchor(&mut self, assertions: [Assertion; 3]) -> Option<Pattern> {
        let assertion = Pattern::Assert(assertions[self.random.usize(..3)]);
        let anchor =
            if self.one_in(4) { Pattern::Choice(vec![assertion, self.class()]) } else { assertion };
        (self.is_full && self.one_in(5)).then_some(anchor)
    }

    pub fn trigger(&mut self) -> Trigger {
        use Assertion::{End, LineEnd, LineStart, Start, WordEdge};
        const ENDS: [Assertion; 3] = [End, LineEnd, WordEdge];
        let parts =
            [self.anchor([Start, LineStart, WordEdge]), Some(self.solid()), self.anchor(ENDS)];
        let pattern = Pattern::Sequence(parts.into_iter().flatten().collect());
        let ahead = if self.one_in(2) { self.solid() } else { self.pattern(1) };
        let ahead =
            Pattern::Sequence([Some(ahead), self.anchor(ENDS)].into_iter().flatten().collect());
        match if self.is_full { self.random.u32(..10) } else { 9 } {
            0 | 1 => Trigger::Before(pattern, ahead),
            2 | 3 => Trigger::NotBefore(pattern, ahead),
            4 => Trigger::Nested(self.word(2), self.word(2)),
            _ => Trigger::Plain(pattern),
        }
    }

    /// Keywords on both sides of the length that fits a key, then a rule for identifiers.
    pub fn keywords(&mut self) -> Vec<Trigger> {
        let stem = Vec::from_iter((0..13).map(|_| self.random.u32(0x61..0x64)));
        let folds = self.random.bool();
        let keyword = |maker: &mut Self| {
            let word = if maker.one_in(4) {
                [stem.clone(), maker.word(5)].concat()
            } else {
                maker.word(4)
            };
            if folds && !maker.one_in(4) { Pattern::AnyCase(word) } else { Pattern::Word(word) }
        };
        let mut patterns = Vec::from_iter((0..self.random.u32(3..9)).map(|_| keyword(self)));
        patterns.push(Pattern::Choice(vec![keyword(self), keyword(self)]));
        let letters = match self.random.bool() {
            true => Pattern::NotClass(vec![(0, 0x20)]),
            false => Pattern::Class(vec![
                (0x30, 0x39),
                (0x41, 0x5A),
                (0x5F, 0x5F),
                (0x61, 0x7A),
                (0xC0, 0xFF),
            ]),
        };
        patterns.push(Pattern::Repeat(Box::new(letters), 1, None));
        patterns.into_iter().map(Trigger::Plain).collect()
    }

    pub fn rule(&mut self, mode: usize, modes: usize, trigger: Trigger) -> Rule {
        let steps = [
            Step::Push(self.random.usize(..modes)),
            Step::Pop,
            Step::Goto(self.random.usize(..modes)),
        ];
        let step = (modes > 1 && self.random.bool()).then(|| steps[self.random.usize(..3)]);
        let priority = if self.one_in(8) { self.random.i32(-1..=1) } else { 0 };
        Rule { priority, is_skip: self.one_in(5), step, ..Rule::new(mode, trigger) }
    }

    /// A text at which `trigger` is likely to match.
    pub fn near_match(&mut self, trigger: &Trigger) -> Vec<u32> {
        let mut text = Vec::new();
        match trigger {
            Trigger::Plain(pattern) => self.sample(pattern, &mut text),
            Trigger::Before(pattern, ahead)
            | Trigger::NotBefore(pattern, ahead)
            | Trigger::Trailing(pattern, ahead) => {
                self.sample(pattern, &mut text);
                self.sample(ahead, &mut text);
            }
            Trigger::Nested(opener, closer) => {
                text = [&opener[..], opener, &self.word(20), closer, closer].concat()
            }
            Trigger::Closed(opener, closer, conditions) => {
                let [head, quoted, tail] = [0, 1, 2].map(|index| {
                    let mut part = Vec::new();
                    self.sample(&opener[index], &mut part);
                    part
                });
                let closer =
                    closer.iter().flat_map(|part| part.as_ref().unwrap_or(&quoted)).copied();
                let mut whole = Vec::new();
                conditions.head.iter().for_each(|head| self.sample(head, &mut whole));
                whole.extend(closer);
                conditions.tail.iter().for_each(|tail| self.sample(tail, &mut whole));
                text = [head, quoted.clone(), tail].concat();
                for special in conditions.escape.iter().chain(&conditions.nesting) {
                    text.extend([&self.word(3)[..], special, &whole].concat());
                }
                text.extend([self.word(20), whole].concat());
                conditions.ahead.iter().for_each(|(ahead, _)| self.sample(ahead, &mut text));
            }
            Trigger::Counted(head, tail) => {
                let count = self.random.u32(..14).to_string().chars().map(u32::from).collect();
                text = [head.clone(), count, tail.clone(), self.word(14)].concat();
            }
            Trigger::Upto(stops) => {
                text = self.word(20);
                self.sample(&Pattern::Choice(stops.clone()), &mut text);
            }
            Trigger::Eof | Trigger::Else => {}
        }
        text
    }

    /// Appends a text that `pattern` is likely to match.
    pub fn sample(&mut self, pattern: &Pattern, text: &mut Vec<u32>) {
        match pattern {
            _ if text.len() > MAX_INPUT => {}
            Pattern::Word(word) => text.extend(word),
            Pattern::AnyCase(word) => {
                let flip = |&symbol: &u32| {
                    if (0x61..=0x7A).contains(&symbol) && self.random.bool() {
                        symbol - 0x20
                    } else {
                        symbol
                    }
                };
                text.extend(word.iter().map(flip));
            }
            Pattern::Class(ranges) => {
                let (first, last) = ranges[self.random.usize(..ranges.len())];
                text.push(self.random.u32(first..=last.min(first + 2)));
            }
            Pattern::NotClass(ranges) => {
                let mut symbols = (0..9).map(|_| self.symbol());
                text.extend(symbols.find(|symbol| {
                    ranges.iter().all(|(first, last)| symbol < first || symbol > last)
                }));
            }
            Pattern::Assert(_) => {}
            Pattern::Sequence(parts) => parts.iter().for_each(|part| self.sample(part, text)),
            Pattern::Choice(parts) => {
                let chosen = self.random.usize(..parts.len());
                self.sample(&parts[chosen], text);
            }
            Pattern::Repeat(body, min, max) => {
                let max = max.unwrap_or(if self.one_in(4) { 50 } else { min + 3 });
                (0..self.random.u32(*min..=max)).for_each(|_| self.sample(body, text));
            }
            Pattern::Not(_) => text.extend(self.word(6)),
            Pattern::Until(body) => {
                text.extend(self.word(2).repeat(self.random.usize(..20)));
                self.sample(body, text);
            }
            Pattern::Written(_, meaning) => self.sample(meaning, text),
            Pattern::And(parts) | Pattern::Minus(parts) => {
                let chosen = self.random.usize(..2);
                self.sample(&parts[chosen], text);
            }
        }
    }
}
