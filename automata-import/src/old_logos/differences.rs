//! The inputs on which the scanner of an old logos gives something else than the longest match.
//!
//! The search goes through inputs by length, and drops one that leaves both scanners as a shorter one has.

use super::scanner::{OldScanner, Progress};
use automata_analysis::construct::{Encoding, Machine, encode};
use automata_theory::{Set, StateId, SymbolSet};
use std::collections::VecDeque;

/// How many inputs are tried at most.
const MAX_INPUTS: usize = 3_000_000;

/// How far past a match two inputs still count as different.
const MAX_DISTANCE: usize = 3;

/// The first item of an input.
#[derive(Clone, Copy, PartialEq)]
pub struct First {
    /// `None` for an error.
    pub rule: Option<usize>,
    pub end: usize,
}

pub struct Difference {
    pub input: Vec<u8>,
    pub theirs: First,
    pub ours: First,
    /// The rules that either gives. Of two errors, one that was under way.
    pub rules: Vec<usize>,
}

pub struct Comparison<'a> {
    pub old: OldScanner,
    pub machine: &'a Machine,
    /// By rule of the machine: its index for logos.
    pub order: &'a [usize],
    /// Whether two rules make the same of a match.
    pub are_alike: &'a dyn Fn(usize, usize) -> bool,
}

impl Comparison<'_> {
    /// A shortest difference for each rule that has one, and whether the search came to its end.
    pub fn run(&self) -> (Vec<Difference>, bool) {
        let (symbols, mut pending) = (self.symbols(), VecDeque::from([Vec::new()]));
        let (mut seen, mut named, mut found) = (Set::default(), Set::default(), Vec::new());
        for _ in 0..MAX_INPUTS / symbols.len() {
            let Some(start) = pending.pop_front() else { break };
            for symbol in &symbols {
                let input = [&start[..], symbol].concat();
                let (progress, (ours, state)) = (self.old.run(&input, true), self.ours(&input));
                // Near the end of input the old scanner gives up early, which may hide a difference.
                let is_hidden = matches!(progress, Progress::Done(..))
                    && progress != self.old.run(&input, false);
                let padded = (1..64)
                    .filter(|_| is_hidden)
                    .map(|count| [&input[..], &symbol.repeat(count)].concat());
                let padded = padded.into_iter().find(|it| self.old.run(it, false) == progress);
                for difference in [Some(input.clone()), padded]
                    .into_iter()
                    .flatten()
                    .filter_map(|it| self.difference(it))
                {
                    let is_error = difference.ours.rule.or(difference.theirs.rule).is_none();
                    if difference
                        .rules
                        .iter()
                        .filter(|&&rule| named.insert((rule, is_error)))
                        .count()
                        > 0
                    {
                        found.push(difference);
                    }
                }
                let distance = |end: usize| input.len().saturating_sub(end);
                let (theirs, goes_on) = match progress {
                    Progress::Done(rule, end) => {
                        (Progress::Done(rule, distance(end).min(MAX_DISTANCE)), state.is_ok())
                    }
                    Progress::Waiting(step, end) => (Progress::Waiting(step, distance(end)), true),
                };
                if goes_on
                    && seen.insert((
                        state.ok(),
                        ours.rule,
                        distance(ours.end).min(MAX_DISTANCE),
                        theirs,
                    ))
                {
                    pending.push_back(input);
                }
            }
        }
        (found, pending.is_empty())
    }

    /// A symbol of each class. The old scanner reads bytes, so of characters it takes more.
    fn symbols(&self) -> Vec<Vec<u8>> {
        let Machine { alphabet, encoding, .. } = self.machine;
        let mut symbols = Vec::from_iter(alphabet.classes().map(|class| alphabet.example(class)));
        for class in alphabet.classes().filter(|_| *encoding == Encoding::Text) {
            for width in [(0xA1, 0x7FF), (0x800, 0xFFFF), (0x1_0000, 0x10_FFFF)] {
                let members = alphabet.members(class).intersection(&SymbolSet::new([width]));
                symbols.extend(members.ranges().iter().take(3).map(|range| range.0));
            }
        }
        symbols.into_iter().map(|symbol| encode(*encoding, [symbol])).collect()
    }

    /// What the view with bare tokens gives, and the state at the end of `input`, or else the last one.
    fn ours(&self, input: &[u8]) -> (First, Result<StateId, StateId>) {
        let Machine { alphabet, encoding, minimal: dfa, .. } = self.machine;
        let (mut state, mut offset, mut found) = (dfa.starts[0], 0, None);
        let mut error_end = input.len();
        while let Some(symbol) = encoding.first(&input[offset..]) {
            let Some(next) =
                alphabet.class_of(symbol.value).and_then(|class| dfa.next(state, class))
            else {
                let is_begun = offset == 0
                    || (symbol.width > 1
                        && found.is_none()
                        && self.moves_on_lead(state, input[offset]));
                error_end = offset + if is_begun { symbol.width } else { 0 };
                break;
            };
            (state, offset) = (next, offset + symbol.width);
            found =
                self.winner(state).map(|rule| First { rule: Some(rule), end: offset }).or(found);
        }
        (
            found.unwrap_or(First { rule: None, end: error_end }),
            if offset == input.len() { Ok(state) } else { Err(state) },
        )
    }

    fn moves_on_lead(&self, state: StateId, lead: u8) -> bool {
        let Machine { alphabet, minimal: dfa, .. } = self.machine;
        let lead_of = |symbol| encode(Encoding::Text, [symbol])[0];
        let runs = alphabet.runs().iter().filter(|run| dfa.next(state, run.class).is_some());
        runs.into_iter().any(|run| (lead_of(run.first)..=lead_of(run.last)).contains(&lead))
    }

    fn winner(&self, state: StateId) -> Option<usize> {
        Some(self.order[self.machine.minimal.accept(state)?.first()?.rule.index()])
    }

    fn difference(&self, input: Vec<u8>) -> Option<Difference> {
        let Progress::Done(rule, mut end) = self.old.run(&input, false) else { return None };
        while rule.is_none()
            && end < input.len()
            && self.machine.encoding.boundary_before(&input, end) < end
        {
            end += 1;
        }
        let (theirs, (ours, state)) =
            (First { rule, end: end.min(input.len()) }, self.ours(&input));
        let is_alike = theirs
            .rule
            .zip(ours.rule)
            .map_or(theirs.rule == ours.rule, |(a, b)| (self.are_alike)(a, b));
        if is_alike && theirs.end == ours.end {
            return None;
        }
        let mut rules = Vec::from_iter(ours.rule.into_iter().chain(theirs.rule));
        rules.dedup();
        if rules.is_empty() {
            let onwards = self.machine.minimal.paths(&[state.unwrap_or_else(|last| last)]).order;
            rules.extend(onwards.into_iter().find_map(|state| self.winner(state)));
        }
        Some(Difference { input, theirs, ours, rules })
    }
}
