//! Why each rule that could have had a token has lost it.
//!
//! The tables know only winners. The subset automaton, from which they were made, lists every
//! rule that matches, so an attempt is run again there, from the same start state.

use super::record::{Entry, Extent, Record};
use super::{Ahead, Grammar};
use automata_analysis::construct::{RuleId, Verdict};
use automata_theory::{Class, Map, Set, StateId};
use std::{cmp::Reverse, fmt, ops::Range};

/// How many bytes past a token are followed. Without a bound, a trace could be quadratic.
pub const MAX_FALLBACK: usize = 256;

/// How many other start states are searched for rules that `after` or an anchor has barred.
const MAX_OTHER_STARTS: usize = 64;

/// The matches at the start of a [`Record`].
#[derive(Debug, Default)]
pub struct Contest<'a> {
    /// Each match that was the best so far. The last is the winner's.
    pub leaders: Vec<Leader<'a>>,
    /// The longest first, and each rule once.
    pub losers: Vec<Loser<'a>>,
}

/// A rule that matches up to `end`.
#[derive(Debug)]
pub struct Leader<'a> {
    pub rule: &'a str,
    /// The rule's place in the grammar. Several may have one name.
    pub index: usize,
    pub end: usize,
}

/// Likewise a rule whose pattern does.
#[derive(Debug)]
pub struct Loser<'a> {
    pub rule: &'a str,
    pub index: usize,
    pub end: usize,
    pub reason: Reason,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reason {
    Shorter,
    LowerPriority,
    WrittenLater,
    /// The winner has `commit`, and this rule has not.
    Committed,
    /// It would have won, but for what follows.
    Ahead(Ahead),
    /// It would have won, but for its `after`.
    After,
    /// It would have won, but for an anchor at its start.
    Behind,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::Shorter => "its match is shorter",
            Reason::LowerPriority => "its match is as long, but its priority is lower",
            Reason::WrittenLater => "its match is as long, but it is written later",
            Reason::Committed => "the winner has `commit`, so a longer match does not count",
            Reason::Ahead(Ahead::Lookahead) => "its lookahead fails here",
            Reason::Ahead(Ahead::Anchor) => "the anchor at its end fails here",
            Reason::Ahead(Ahead::Both) => "its lookahead, or the anchor at its end, fails here",
            Reason::After => "its `after` does not hold here",
            Reason::Behind => "the anchor at its start fails here",
        })
    }
}

/// That a rule's pattern matches up to `end`.
#[derive(Clone, Copy)]
struct Candidate {
    verdict: Verdict,
    end: usize,
    /// Whether its condition holds, if that shows within reach.
    holds: Option<bool>,
}

impl Candidate {
    /// The greatest wins.
    fn rank(&self) -> (bool, usize, Reverse<Verdict>) {
        (self.verdict.commits(), self.end, Reverse(self.verdict))
    }
}

impl Grammar {
    /// Who took part in `record`, which was made on `input`.
    #[doc(hidden)]
    pub fn contest(&self, record: &Record<'_>, input: &[u8]) -> Contest<'_> {
        let Record { entry: Entry { mode, context }, span: Range { start, end }, winner, .. } =
            *record;
        let starts = self.machine.starts(&self.machine.subsets.dfa, mode);
        let within = |state| self.candidates(state, input, start, end + MAX_FALLBACK);
        let own = within(starts[context]);
        let found = winner.map(|(number, extent)| {
            let fits = |it: &&Candidate| {
                self.rules[it.verdict.rule.index()].number == number
                    && it.holds != Some(false)
                    && !matches!(extent, Extent::Until(end) if end != it.end)
            };
            own.iter().filter(fits).max_by_key(|it| it.rank())
        });
        let winner = match found {
            Some(None) => return Contest::default(),
            found => found.flatten(),
        };
        let would_win = |it: &Candidate| winner.is_none_or(|winner| it.rank() > winner.rank());

        let mut losses = Vec::from_iter(own.iter().filter_map(|it| {
            let reason = match winner {
                // The engine has seen all that follows, so here a condition has failed.
                _ if would_win(it) => Reason::Ahead(self.rules[it.verdict.rule.index()].ahead?),
                Some(winner) if it.holds == Some(true) => self.defeat(it, winner)?,
                _ => return None,
            };
            Some((*it, reason))
        }));
        let matched = Set::from_iter(own.iter().map(|it| (it.verdict.rule, it.end)));
        let mut seen = Set::from_iter([starts[context]]);
        let others = starts.iter().filter(|&&it| seen.insert(it)).take(MAX_OTHER_STARTS);
        for it in others.flat_map(|&state| within(state)) {
            let rule = it.verdict.rule;
            if it.holds == Some(true) && would_win(&it) && !matched.contains(&(rule, it.end)) {
                let is_admitted = self.machine.contexts.admits(context, rule);
                losses.push((it, if is_admitted { Reason::Behind } else { Reason::After }));
            }
        }
        Contest { leaders: self.leaders(&own, winner), losers: self.longest_of_each(losses) }
    }

    /// Why a match has lost to a better one, unless that is of the same rule.
    fn defeat(&self, loser: &Candidate, winner: &Candidate) -> Option<Reason> {
        let priority = |it: &Candidate| self.rules[it.verdict.rule.index()].priority;
        Some(match () {
            _ if loser.verdict.rule == winner.verdict.rule => return None,
            _ if loser.end < winner.end => Reason::Shorter,
            _ if loser.verdict.commits() != winner.verdict.commits() => Reason::Committed,
            _ if priority(loser) < priority(winner) => Reason::LowerPriority,
            _ => Reason::WrittenLater,
        })
    }

    fn leaders(&self, all: &[Candidate], winner: Option<&Candidate>) -> Vec<Leader<'_>> {
        let Some(winner) = winner else { return Vec::new() };
        let earlier = all.iter().filter(|it| it.end < winner.end && it.holds == Some(true));
        let mut best = None;
        let leaders = earlier.chain([winner]).filter(|it| {
            let leads = best < Some(it.rank());
            best = best.max(Some(it.rank()));
            leads
        });
        let leader = |&Candidate { verdict: Verdict { rule, .. }, end, .. }| Leader {
            rule: self.called(rule),
            index: rule.index(),
            end,
        };
        leaders.map(leader).collect()
    }

    fn longest_of_each(&self, losses: Vec<(Candidate, Reason)>) -> Vec<Loser<'_>> {
        let mut longest: Map<RuleId, (usize, Reason)> = Map::default();
        for (Candidate { verdict, end, .. }, reason) in losses {
            let known = longest.entry(verdict.rule).or_insert((end, reason));
            if end > known.0 {
                *known = (end, reason);
            }
        }
        let mut longest = Vec::from_iter(longest);
        longest.sort_by_key(|&(rule, (end, _))| (Reverse(end), rule));
        let loser = |(rule, (end, reason)): (RuleId, _)| Loser {
            rule: self.called(rule),
            index: rule.index(),
            end,
            reason,
        };
        longest.into_iter().map(loser).collect()
    }

    fn called(&self, rule: RuleId) -> &str {
        self.rules[rule.index()].called()
    }

    /// The matches from `state` and `start` that end by `limit`: the shortest first, and then the best.
    fn candidates(
        &self,
        mut state: StateId,
        input: &[u8],
        start: usize,
        limit: usize,
    ) -> Vec<Candidate> {
        let (dfa, mut found) = (&self.machine.subsets.dfa, Vec::new());
        for (class, end) in self.classes(input, start).take_while(|&(_, end)| end <= limit) {
            let Some(next) = dfa.next(state, class) else { break };
            state = next;
            found.extend(dfa.accept(state).into_iter().flatten().map(|&verdict| {
                let holds = verdict.condition.map_or(Some(true), |it| self.holds(it, input, end));
                Candidate { verdict, end, holds }
            }));
        }
        found
    }

    /// Whether the input from `start` on meets a condition, if that shows soon.
    fn holds(&self, mut state: StateId, input: &[u8], start: usize) -> Option<bool> {
        let conditions = &self.machine.conditions;
        for (class, end) in self.classes(input, start) {
            match conditions.dfa.next(state, class) {
                None => return Some(false),
                next if next == conditions.settled => return Some(true),
                Some(_) if end - start > MAX_FALLBACK => return None,
                Some(next) => state = next,
            }
        }
        Some(conditions.dfa.accept(state).is_some())
    }

    /// The class and the end of each symbol from `position` on.
    fn classes(&self, input: &[u8], mut position: usize) -> impl Iterator<Item = (Class, usize)> {
        std::iter::from_fn(move || {
            let symbol = self.machine.encoding.first(&input[position..])?;
            position += symbol.width;
            Some((self.machine.alphabet.class_of(symbol.value)?, position))
        })
    }
}
