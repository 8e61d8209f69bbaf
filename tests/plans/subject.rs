//! A random grammar with all that the compiler makes of it, and the longest match by its minimal DFA.

use automata_analysis::construct::{Machine, ModeId, RuleId};
use automata_analysis::{analyze, numbers::Numbers, resolve::Lexicon};
use automata_codegen::plan::Plan;
use automata_engine::tables::{Loops, RuleNumber};
use automata_model::{FIRST_LANGUAGE, Grammar, assert_fair_refusal};
use automata_syntax::{diagnostic::Diagnostics, parse};
use automata_theory::{Class, StateId};
use fastrand::Rng;
use std::fmt;

/// How many random inputs each mode gets.
const RANDOM_INPUTS: usize = 12;

pub struct Subject {
    pub seed: u64,
    pub grammar: Grammar,
    pub source: String,
    pub lexicon: Lexicon,
    pub machine: Machine,
    pub plan: Plan,
}

/// A match at some place: its rule, and its end.
pub type Match = Option<(RuleNumber, usize)>;

pub struct Inputs {
    /// For each move of the minimal DFA, and each that it lacks: a way there, and the symbol.
    pub covering: Vec<Vec<u8>>,
    /// Many tokens each.
    pub random: Vec<Vec<u8>>,
}

impl Subject {
    /// `None` if the grammar has a mistake.
    pub fn new(seed: u64) -> Option<Subject> {
        let (grammar, mut errors) = (Grammar::random(seed), Diagnostics::default());
        let source = grammar.source("#[allow(unreachable_patterns)]");
        let ast = parse::grammar(source.parse().unwrap(), &mut errors).unwrap();
        let (lexicon, machine) = analyze(ast, &[], &mut errors);
        if let Some(mistake) = errors.into_iter().next() {
            assert_fair_refusal(&source, &mistake.message);
            return None;
        }
        let plan = Plan::new(&lexicon, &machine, Numbers::new(&lexicon));
        Some(Subject { seed, grammar, source, lexicon, machine, plan })
    }

    pub fn random_symbols(&self, random: &mut Rng) -> Vec<u32> {
        match self.seed >= FIRST_LANGUAGE {
            true => self.grammar.random_code(random),
            false => self.grammar.random_input(random),
        }
    }

    pub fn inputs(&self, mode: ModeId) -> Inputs {
        let Machine { alphabet, minimal, .. } = &self.machine;
        let random = &mut Rng::with_seed(self.seed);
        let mut member = |class: &Class| {
            // The first range is ASCII if any is, and the others are few or rare.
            let ranges = alphabet.members(*class).ranges();
            let (first, last) =
                ranges[if random.bool() { 0 } else { random.usize(..ranges.len()) }];
            [first, last, random.u32(first..=last)][random.usize(..3)]
        };
        let paths = minimal.paths(&self.machine.starts(minimal, mode)[..1]);
        let mut covering = Vec::new();
        for way in paths.order.iter().map(|&state| paths.input(state)) {
            for class in alphabet.classes() {
                let symbols = Vec::from_iter(way.iter().chain([&class]).map(&mut member));
                covering.push(self.grammar.encode(&symbols));
            }
        }
        let random = (0..RANDOM_INPUTS).map(|_| self.grammar.encode(&self.random_symbols(random)));
        Inputs { covering, random: random.collect() }
    }

    /// The offsets at which the symbols of `input` start.
    pub fn starts(&self, input: &[u8]) -> impl Iterator<Item = usize> {
        (0..input.len()).filter(move |&it| self.machine.encoding.boundary_before(input, it) == it)
    }

    /// The class of the symbol at `position`, and its end.
    pub fn class_at(&self, input: &[u8], position: usize) -> Option<(Class, usize)> {
        let symbol = self.machine.encoding.first(&input[position..])?;
        Some((self.machine.alphabet.class_of(symbol.value)?, position + symbol.width))
    }

    /// The contexts that a token can have after `before`: one for each group of tokens.
    pub fn contexts(&self, before: &[u8]) -> impl Iterator<Item = usize> + use<> {
        let contexts = &self.machine.contexts;
        let first = self.machine.encoding.last(before).map_or(0, |it| contexts.after(it.value));
        (first..contexts.len()).step_by(contexts.sets().count())
    }

    /// Whether a rule's `condition` holds at `position`.
    pub fn holds(&self, condition: Option<StateId>, input: &[u8], mut position: usize) -> bool {
        let (dfa, Some(mut state)) = (&self.machine.conditions.dfa, condition) else { return true };
        while let Some((class, end)) = self.class_at(input, position) {
            let Some(next) = dfa.next(state, class) else { return false };
            (state, position) = (next, end);
        }
        dfa.accept(state).is_some()
    }

    /// The longest match at `start`, and the loops that the search for it passes.
    pub fn longest(
        &self,
        mode: ModeId,
        context: usize,
        input: &[u8],
        start: usize,
    ) -> (Match, Loops) {
        let (all, committed) = self.machine.all_starts(&self.machine.minimal);
        let entry = mode.index() * self.machine.contexts.len() + context;
        let first =
            committed.get(entry).and_then(|&state| self.longest_from(state, input, start).0);
        first.map_or_else(
            || self.longest_from(all[entry], input, start),
            |it| (Some(it), Loops::NONE),
        )
    }

    /// The same, which must not depend on the last token.
    pub fn sure_match(&self, mode: ModeId, input: &[u8], start: usize) -> Match {
        let mut all =
            self.contexts(&input[..start]).map(|it| self.longest(mode, it, input, start).0);
        let first = all.next()?;
        first.filter(|_| all.all(|other| other == first))
    }

    fn longest_from(&self, mut state: StateId, input: &[u8], start: usize) -> (Match, Loops) {
        let dfa = &self.machine.minimal;
        let (mut position, mut best, mut loops) = (start, None, Loops::NONE);
        loop {
            loops = loops.union(Loops::numbered(self.machine.loops.states[state.index()]));
            let mut verdicts = dfa.accept(state).into_iter().flatten();
            if let Some(verdict) = verdicts.find(|it| self.holds(it.condition, input, position)) {
                best = Some((self.plan.numbers.of(verdict.rule), position));
            }
            let step = self.class_at(input, position);
            match step.and_then(|(class, end)| Some((dfa.next(state, class)?, end))) {
                Some(next) => (state, position) = next,
                None => return (best, loops),
            }
        }
    }

    fn rule(&self, number: RuleNumber) -> RuleId {
        self.plan.numbers.iter().find(|it| it.0 == number).unwrap().1
    }

    /// Whether a match of the rule is dropped, with nothing else to do.
    pub fn only_skips(&self, number: RuleNumber) -> bool {
        let rule = self.lexicon.rule(self.rule(number));
        rule.is_skip && automata_analysis::numbers::is_bare(rule)
    }

    /// Whether the rule's token may end elsewhere than its match, or be declined.
    pub fn is_opener(&self, number: RuleNumber) -> bool {
        !self.lexicon.rule(self.rule(number)).is_whole()
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "seed {}:\n{}", self.seed, self.source)
    }
}
