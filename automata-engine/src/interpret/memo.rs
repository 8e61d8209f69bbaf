//! Remembering long scans, so that lexing stays linear (Reps, 1998).
//!
//! With the rules `x+y` and `x`, each token of `xxx…` scans to the end and falls
//! back. Reps tabulates the pairs of state and position that are known to fail.
//! We keep one pair for each failed scan, its *trace*, and move it along as lexing
//! goes on. A new scan that meets a trace stops, since it must end the same way.
//!
//! Traces that meet are merged, so there are never more at one position than the
//! automaton has states, and a memo needs no heap. When a lexer goes back, the
//! traces stay where they are, and wait for it. A parser that goes back again and again would
//! pile them up, so then they are *parked*: kept on a stack with the nearest on top, where they cost
//! nothing until a scan comes that far.

use super::{Configuration, LONG, Text};
use crate::list::List;
use crate::tables::{Automaton, Loops, RuleNumber};
use core::ops::Range;

/// So many traces may wait ahead without being parked. A parser that backtracks then needs no heap.
const MAX_WAITING: usize = 2;

/// How a remembered scan ends.
#[derive(Clone, Copy)]
pub(super) enum Conclusion {
    /// An attempt that accepts nothing further, and where it gets stuck.
    Stops(Configuration),
    /// A lookahead, with its answer.
    Decides(bool),
    /// An attempt whose longest match an action has cut short, and where that ended.
    Matches { rule: RuleNumber, end: usize },
}

/// A remembered scan.
#[derive(Clone, Copy)]
pub struct Trace {
    at: Configuration,
    conclusion: Conclusion,
    /// The loops that it passes, and those of all traces parked below it. No scan outside them needs it.
    loops: Loops,
}

impl Trace {
    /// Where its match ends, or 0.
    #[inline]
    fn match_end(&self) -> usize {
        if let Conclusion::Matches { end, .. } = self.conclusion { end } else { 0 }
    }

    /// Whether no scan from `position` on can meet it, nor a lookahead that it has started.
    #[inline(always)]
    fn ends_before<'t>(&self, tables: impl Automaton<'t>, position: usize) -> bool {
        match self.conclusion {
            Conclusion::Stops(stop) => stop.position < position && !tables.looks_ahead(),
            Conclusion::Decides(_) => false,
            Conclusion::Matches { end, .. } => end < position,
        }
    }
}

/// What a search reads, and never changes.
#[derive(Clone, Copy)]
pub(super) struct Environment<'a, A> {
    pub tables: A,
    pub text: &'a Text<'a>,
    pub parked: &'a [Trace],
}

#[derive(Clone, Default)]
pub(super) struct Memo<L> {
    traces: L,
    /// How many of the parked traces have yet to join them.
    parked: usize,
    /// Those of all traces.
    pub loops: Loops,
    /// Whether any is of a match that was cut short.
    has_matches: bool,
}

impl<L: List<Trace>> Memo<L> {
    pub fn len(&self) -> usize {
        self.traces.len()
    }

    #[inline(always)]
    pub fn traces(&self) -> &[Trace] {
        &self.traces
    }

    pub fn copy(&mut self, other: &Self) {
        self.traces.clone_from(&other.traces);
        (self.parked, self.loops, self.has_matches) =
            (other.parked, other.loops, other.has_matches);
    }

    /// Whether a scan that has been in `loops` could meet a trace.
    #[inline]
    pub fn concerns(&self, loops: Loops) -> bool {
        loops.meets(self.loops) || self.has_matches
    }

    /// Whether a match that was cut short goes on past `position`.
    #[inline]
    pub fn knows_match_at(&self, position: usize) -> bool {
        self.traces.iter().any(|trace| position < trace.match_end())
    }

    /// The conclusion of a scan at `at`, if it is known.
    pub fn conclusion(&self, at: Configuration) -> Option<Conclusion> {
        self.traces.iter().find(|trace| trace.at == at).map(|trace| trace.conclusion)
    }

    /// Adds a trace. The others must have caught up with it.
    pub fn insert(&mut self, at: Configuration, conclusion: Conclusion, loops: Loops) {
        self.merge();
        self.add(Trace { at, conclusion, loops });
    }

    pub fn add(&mut self, new: Trace) {
        self.loops = self.loops.union(new.loops);
        self.has_matches |= new.match_end() > 0;
        if let Some(old) = self.traces.iter_mut().find(|old| old.at == new.at) {
            old.loops = old.loops.union(new.loops);
        } else if self.traces.push(new).is_err() {
            // The capacity counts every state that can be here, so some traces are waiting ahead.
            let furthest = self.traces.iter_mut().max_by_key(|trace| trace.at.position);
            furthest.into_iter().for_each(|furthest| *furthest = new);
        }
    }

    /// Drops the traces that have run into another.
    fn merge(&mut self) {
        for index in (1..self.traces.len()).rev() {
            let later = self.traces[index];
            if let Some(same) = self.traces[..index].iter_mut().find(|it| it.at == later.at) {
                same.loops = same.loops.union(later.loops);
                self.traces.swap_remove(index);
            }
        }
    }

    /// Moves the traces that are ahead of `position` to `parked`, if they are many and there is a heap.
    pub fn park(&mut self, position: usize, parked: &mut impl List<Trace>) {
        parked.truncate(self.parked);
        if self.traces.iter().filter(|trace| trace.at.position > position).count() <= MAX_WAITING {
            return;
        }
        while let Some((index, &furthest)) =
            self.traces.iter().enumerate().max_by_key(|it| it.1.at.position)
            && furthest.at.position > position
        {
            let loops =
                parked.last().map_or(furthest.loops, |below| below.loops.union(furthest.loops));
            // A lexer that goes back pays for a match again in any case.
            if furthest.match_end() == 0 && parked.push(Trace { loops, ..furthest }).is_err() {
                break;
            }
            self.traces.swap_remove(index);
        }
        self.parked = parked.len();
    }

    /// Moves the traces that are before `position` up to it.
    #[inline(never)]
    pub fn catch_up<'t>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        position: usize,
    ) {
        let Environment { tables, text, parked } = environment;
        // A clone of an interpreter has left its parked traces behind.
        self.parked = self.parked.min(parked.len());
        loop {
            let nearest = parked[..self.parked].last();
            // Traces move together, so that those which meet are merged.
            let (mut last, mut limit) = (position, nearest.map_or(position, |it| it.at.position));
            for trace in self.traces.iter() {
                limit = limit.min(last.max(trace.at.position));
                last = last.min(trace.at.position);
            }
            match nearest {
                Some(&nearest) if nearest.at.position <= last => {
                    self.parked -= 1;
                    self.add(nearest);
                }
                _ if last < position => self.advance(tables, text, last..limit, position),
                _ => break,
            }
        }
        let all = self.traces.iter().chain(parked[..self.parked].last());
        self.loops = all.fold(Loops::NONE, |all, trace| all.union(trace.loops));
        self.has_matches = self.knows_match_at(0);
    }

    /// Moves the traces at the start of `alone` past one symbol, on their way to `goal`. If that
    /// range is not empty, there is just one, and it may be accelerated to its end.
    #[inline(always)]
    fn advance<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        alone: Range<usize>,
        goal: usize,
    ) {
        crate::meter::count(self.traces.len());
        let symbol = text.symbol(alone.start).ok().flatten();
        // The traces that move gather at the front, apart from those that wait ahead.
        let (mut moved, mut index) = (0, 0);
        while let Some(trace) = self.traces.get_mut(index) {
            if trace.at.position != alone.start {
                index += 1;
            } else if !trace.ends_before(tables, goal)
                && let Some(next) = symbol.and_then(|symbol| trace.at.next(tables, symbol))
            {
                trace.at = next;
                if next.position + LONG < alone.end {
                    trace.at.accelerate(tables, text, alone.end);
                }
                self.traces.swap(moved, index);
                (moved, index) = (moved + 1, index + 1);
            } else {
                self.traces.swap_remove(index);
            }
        }
        let accepts = |trace: &Trace| tables.verdict(trace.at.state, 0).is_some();
        if self.traces[..moved].iter().any(accepts) {
            self.add_failed_conditions(tables, moved);
        }
    }

    /// A failed attempt found every lookahead on its way false. Those scans are
    /// remembered too, or the next attempt would repeat them.
    fn add_failed_conditions<'t>(&mut self, tables: impl Automaton<'t>, moved: usize) {
        for index in 0..if tables.looks_ahead() { moved } else { 0 } {
            let Trace { at, conclusion, loops } = self.traces[index];
            let conditions = (0..).map_while(|rank| tables.verdict(at.state, rank)?.condition);
            for state in conditions.filter(|_| matches!(conclusion, Conclusion::Stops(_))) {
                let at = Configuration { state, ..at };
                self.add(Trace { at, conclusion: Conclusion::Decides(false), loops });
            }
        }
        self.merge();
    }
}
