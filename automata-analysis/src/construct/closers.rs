//! The automata of the closers that are more than a run of literals and captures.

use super::{RuleId, RuleSpec, TokenDfa};
use automata_engine::closers::MAX_THREADS;
use automata_theory::{Alphabet, Set, StateId, SymbolSet, sorted, vec_of};

/// How many sets of threads are tried. Past it, a closer counts as one with too many.
const PATIENCE: usize = 10_000;

/// The pattern on one side of a closer's run.
#[derive(Clone, Debug)]
pub struct CloserPattern {
    pub role: Role,
    pub spec: RuleSpec,
    /// The symbols that may come before it.
    pub before: SymbolSet,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Head,
    Tail,
    /// All of a closer that has no run. It is run as a tail is.
    Whole,
}

pub struct Closers {
    /// With a start for each of `parts`.
    pub dfa: TokenDfa,
    pub parts: Vec<(RuleId, Role)>,
}

/// Why a closer cannot be found in linear time and in fixed room.
pub enum CloserFlaw {
    TooManyThreads,
    ReadsOnInVain,
}

impl Closers {
    /// The parts of the closer of `rule`, each with its start.
    pub fn of(&self, rule: RuleId) -> impl Iterator<Item = (Role, StateId)> {
        let all = self.parts.iter().zip(&self.dfa.starts);
        all.filter(move |(part, _)| part.0 == rule).map(|(part, &start)| (part.1, start))
    }

    /// The states in which the text of the part with this `start` begins.
    pub fn beginnings(&self, start: StateId) -> Vec<StateId> {
        sorted(vec_of(self.dfa.moves(start).iter().map(|step| step.to)))
    }

    pub fn flaw(&self, rule: RuleId, alphabet: &Alphabet) -> Option<CloserFlaw> {
        if self.of(rule).map(|(_, start)| self.most_threads(start, alphabet)).sum::<usize>()
            > MAX_THREADS
        {
            return Some(CloserFlaw::TooManyThreads);
        }
        let reads_on =
            self.of(rule).any(|(role, start)| role != Role::Head && self.reads_on(start));
        reads_on.then_some(CloserFlaw::ReadsOnInVain)
    }

    /// At least the most states that its threads can be in at once.
    fn most_threads(&self, start: StateId, alphabet: &Alphabet) -> usize {
        let (mut seen, mut pending, mut most) = (Set::default(), vec![Vec::new()], 0);
        while let Some(states) = pending.pop() {
            most = states.len().max(most);
            if most > MAX_THREADS || seen.len() > PATIENCE {
                return MAX_THREADS + 1;
            }
            for class in alphabet.classes() {
                let next = states.iter().chain([&start]).filter_map(|&it| self.dfa.next(it, class));
                let next = sorted(vec_of(next));
                pending.extend(seen.insert(next.clone()).then_some(next));
            }
        }
        most
    }

    /// Whether extending a closer can read without bound and then give that back, token after token.
    fn reads_on(&self, start: StateId) -> bool {
        let dfa = &self.dfa;
        let mut matched = dfa.paths(&[start]).order;
        matched.retain(|&state| dfa.accept(state).is_some());
        let is_conditional =
            matched.iter().flat_map(|&it| dfa.accept(it)).flatten().any(|it| !it.is_sure());
        // Where any state of a cycle may end the closer, the last such place is taken, and none is left for another.
        let cycles = dfa.cycles(|state| is_conditional || dfa.accept(state).is_none());
        dfa.paths(&matched)
            .order
            .iter()
            .any(|&it| cycles[it.index()] != 0 && dfa.accept(it).is_none())
    }
}
