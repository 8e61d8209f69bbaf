//! One mode's automaton, seen a byte at a time.

use automata_analysis::construct::{Encoding, Machine, ModeId, RuleId, Verdict, contested};
use automata_analysis::numbers::{Numbers, is_bare};
use automata_analysis::resolve::Lexicon;
use automata_engine::tables::RuleNumber;
use automata_theory::{Class, Set, StateId, vec_of};

/// A set of bytes.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ByteMask([u128; 2]);

impl ByteMask {
    pub const NOT_ASCII: ByteMask = ByteMask([0, u128::MAX]);

    /// The ASCII bytes that pass `test`.
    pub fn ascii(test: impl Fn(u8) -> bool) -> ByteMask {
        (0..0x80).filter(|&byte| test(byte)).collect()
    }

    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 == 1
    }

    pub fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    #[inline(always)]
    pub fn union(self, other: ByteMask) -> ByteMask {
        ByteMask([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[inline(always)]
    pub fn without(self, other: ByteMask) -> ByteMask {
        ByteMask([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub fn intersection(self, other: ByteMask) -> ByteMask {
        self.without(self.without(other))
    }

    pub fn covers(self, other: ByteMask) -> bool {
        other.without(self) == ByteMask::default()
    }

    pub fn bytes(mut self) -> impl Iterator<Item = u8> {
        std::iter::from_fn(move || {
            let half = usize::from(self.0[0] == 0);
            let bits = self.0[half];
            self.0[half] &= bits.checked_sub(1)?;
            Some(128 * half as u8 + bits.trailing_zeros() as u8)
        })
    }
}

impl FromIterator<u8> for ByteMask {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut halves = [0; 2];
        bytes.into_iter().for_each(|byte| halves[byte as usize / 128] |= 1 << (byte % 128));
        ByteMask(halves)
    }
}

/// That a text is the longest match of `rule`, unless one of `followers` comes next.
#[derive(Clone, Copy)]
pub struct Decision {
    pub rule: RuleNumber,
    pub followers: ByteMask,
}

impl Decision {
    /// What holds for two texts alike.
    pub fn join(self, other: Decision) -> Option<Decision> {
        let followers = self.followers.union(other.followers);
        (self.rule == other.rule).then_some(Decision { followers, ..self })
    }
}

pub struct ByteDfa<'a> {
    lexicon: &'a Lexicon,
    machine: &'a Machine,
    pub numbers: &'a Numbers,
    mode: ModeId,
    /// By byte, for those that are a symbol: its class.
    classes: Vec<Class>,
    /// By class: the bytes that its symbols can start with.
    leads: Vec<ByteMask>,
    /// The states in which a match may have lost to an opener with `commit`.
    preempted: Set<StateId>,
}

impl<'a> ByteDfa<'a> {
    pub fn new(
        lexicon: &'a Lexicon,
        machine: &'a Machine,
        numbers: &'a Numbers,
        mode: ModeId,
    ) -> Self {
        let (alphabet, is_text) = (&machine.alphabet, machine.encoding == Encoding::Text);
        let symbols = 0..if is_text { 0x80 } else { 0x100 };
        let classes = vec_of(symbols.filter_map(|symbol| alphabet.class_of(symbol)));
        let mut leads = vec![ByteMask::default(); alphabet.len()];
        for (byte, class) in (0..=255).zip(&classes) {
            leads[class.index()] = leads[class.index()].union(ByteMask::from_iter([byte]));
        }
        for run in alphabet.runs().iter().filter(|run| is_text && run.last >= 0x80) {
            leads[run.class.index()] = leads[run.class.index()].union(ByteMask::NOT_ASCII);
        }
        let preempted = Set::from_iter(machine.minimal.paths(&contested(&machine.minimal)).order);
        ByteDfa { lexicon, machine, numbers, mode, classes, leads, preempted }
    }

    /// The state after `byte` at the start of a token, if that is the same whatever comes before.
    pub fn first(&self, byte: u8) -> Option<StateId> {
        let starts = self.machine.starts(&self.machine.minimal, self.mode);
        let first = self.next(starts[0], byte);
        first.filter(|_| starts.iter().all(|&start| self.next(start, byte) == first))
    }

    pub fn next(&self, state: StateId, byte: u8) -> Option<StateId> {
        self.machine.minimal.next(state, *self.classes.get(byte as usize)?)
    }

    /// The moves of `state`, each with the bytes that can take it. A target may come twice.
    pub fn moves(&self, state: StateId) -> impl Iterator<Item = (ByteMask, StateId)> {
        self.machine.minimal.moves(state).iter().map(|step| {
            let (mut bytes, mut class) = (ByteMask::default(), step.first.index());
            while class <= step.last.index() {
                (bytes, class) = (bytes.union(self.leads[class]), class + 1);
            }
            (bytes, step.to)
        })
    }

    /// The bytes on which `state` may move.
    pub fn onward(&self, state: StateId) -> ByteMask {
        self.moves(state).fold(ByteMask::default(), |all, (bytes, _)| all.union(bytes))
    }

    /// The ASCII bytes on which `state` moves to itself.
    pub fn staying(&self, state: StateId) -> ByteMask {
        ByteMask::ascii(|byte| self.next(state, byte) == Some(state))
    }

    /// Whether a match that ends in `state` is dropped, with nothing else to do.
    pub fn skips(&self, state: StateId) -> bool {
        let [Verdict { rule, condition: None, is_guarded: false, .. }] = *self.verdicts(state)
        else {
            return false;
        };
        self.lexicon.rule(rule).is_skip && is_bare(self.lexicon.rule(rule))
    }

    /// Whether `state` has the same rule whatever follows, the end of input included.
    pub fn is_sure(&self, state: StateId) -> bool {
        matches!(self.verdicts(state), [only] if only.is_sure())
    }

    /// Whether a rule with a closer or a count may match in `state`.
    pub fn opens_body(&self, state: StateId) -> bool {
        let mut verdicts = self.machine.minimal.accept(state).into_iter().flatten();
        verdicts.any(|it| self.lexicon.rule(it.rule).closing.is_some())
    }

    /// What a text that leads to `state` is, before most next bytes.
    pub fn decision(&self, state: StateId) -> Option<Decision> {
        let (rule, doubts) = match *self.verdicts(state) {
            [] => return None,
            [Verdict { rule, condition: None, .. }] => (rule, ByteMask::default()),
            _ => {
                let winner = |class: Class| self.winner_before(state, class);
                let usual =
                    b" ;,)\n".iter().find_map(|&byte| winner(self.classes[byte as usize]))?;
                let others =
                    self.machine.alphabet.classes().filter(|&it| winner(it) != Some(usual));
                (
                    usual,
                    others.fold(ByteMask::default(), |all, it| all.union(self.leads[it.index()])),
                )
            }
        };
        let followers = self.onward(state).union(doubts);
        let is_whole = self.lexicon.rule(rule).is_whole();
        is_whole.then_some(Decision { rule: self.numbers.of(rule), followers })
    }

    fn verdicts(&self, state: StateId) -> &[Verdict] {
        self.machine
            .minimal
            .accept(state)
            .filter(|_| !self.preempted.contains(&state))
            .map_or(&[], Vec::as_slice)
    }

    /// The rule that `state` accepts before a symbol of `class`, if that alone decides each lookahead.
    fn winner_before(&self, state: StateId, class: Class) -> Option<RuleId> {
        let conditions = &self.machine.conditions;
        for verdict in self.verdicts(state) {
            let Some(condition) = verdict.condition else { return Some(verdict.rule) };
            if let Some(next) = conditions.dfa.next(condition, class) {
                return (Some(next) == conditions.settled).then_some(verdict.rule);
            }
        }
        None
    }
}
