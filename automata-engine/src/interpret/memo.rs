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
use crate::tables::{Automaton, Loops, RuleNumber, StateNumber};

/// So many traces may wait ahead without being parked. A parser that backtracks then needs no heap.
const MAX_WAITING: usize = 2;

/// How a remembered scan ends.
#[derive(Clone, Copy)]
pub(super) enum Conclusion {
    /// An attempt that accepts nothing further, and where it gets stuck. If it `has_probed`, then some
    /// lookahead on its way was long. Those are traced too, as it passes their starts.
    Stops { state: StateNumber, position: usize, has_probed: bool },
    /// A lookahead, with its answer.
    Decides(bool),
    /// An attempt whose longest match an action has cut short, and where that ended.
    Matches { rule: RuleNumber, end: usize },
}

/// A remembered scan. A lexer has room for several, so the fields leave no padding.
#[derive(Clone, Copy)]
pub struct Trace {
    state: StateNumber,
    position: usize,
    conclusion: Conclusion,
    /// The loops that it passes, and those of all traces parked below it. No scan outside them needs it.
    loops: Loops,
}

impl Trace {
    #[inline(always)]
    fn at(&self) -> Configuration {
        Configuration { state: self.state, position: self.position }
    }

    /// Where its match ends, or 0.
    #[inline(always)]
    fn match_end(&self) -> usize {
        if let Conclusion::Matches { end, .. } = self.conclusion { end } else { 0 }
    }

    #[inline(always)]
    fn has_probed<'t>(&self, tables: impl Automaton<'t>) -> bool {
        tables.looks_ahead()
            && matches!(self.conclusion, Conclusion::Stops { has_probed: true, .. })
    }

    /// Moves it to `limit`, unless it ends before that.
    #[inline(never)]
    fn advance<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        limit: usize,
    ) -> Option<()> {
        if let Conclusion::Stops { position: end, .. } | Conclusion::Matches { end, .. } =
            self.conclusion
            && end < limit
        {
            return None;
        }
        let mut at = self.at();
        while at.position < limit {
            at = at.next(tables, text.symbol(at.position).ok()??)?;
            if at.position + LONG < limit {
                at.accelerate(tables, text, limit);
            }
        }
        (self.state, self.position) = (at.state, at.position);
        Some(())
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
#[repr(C)]
pub(super) struct Memo<L> {
    /// How many of the parked traces have yet to join them.
    parked: usize,
    /// Those of all traces.
    pub loops: Loops,
    /// Whether any is of a match that was cut short.
    has_matches: bool,
    traces: L,
}

impl<L: List<Trace>> Memo<L> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.traces.len()
    }

    #[inline(always)]
    pub fn traces(&self) -> &[Trace] {
        &self.traces
    }

    #[inline(always)]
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
    #[inline(always)]
    pub fn conclusion(&self, at: Configuration) -> Option<Conclusion> {
        self.traces.iter().find(|trace| trace.at() == at).map(|trace| trace.conclusion)
    }

    /// Adds a trace, once the others have caught up with it.
    #[cold]
    pub fn insert<'t>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        at: Configuration,
        conclusion: Conclusion,
        loops: Loops,
    ) {
        self.catch_up_in_rounds(environment, at.position);
        self.merge();
        self.add(Trace { state: at.state, position: at.position, conclusion, loops });
    }

    #[inline(never)]
    pub fn add(&mut self, new: Trace) {
        self.loops = self.loops.union(new.loops);
        self.has_matches |= new.match_end() > 0;
        if let Some(old) = self.traces.iter_mut().find(|old| old.at() == new.at()) {
            old.loops = old.loops.union(new.loops);
        } else if self.traces.push(new).is_err() {
            // The capacity counts every state that can be here, so some traces are waiting ahead.
            let furthest = self.traces.iter_mut().max_by_key(|trace| trace.position);
            furthest.into_iter().for_each(|furthest| *furthest = new);
        }
    }

    /// Drops the traces that have run into another.
    #[inline]
    fn merge(&mut self) {
        let length = distinct_first(&mut self.traces);
        self.traces.truncate(length);
    }

    /// Moves the traces that are ahead of `position` to `parked`, if they are many and there is a heap.
    pub fn park(&mut self, position: usize, parked: &mut impl List<Trace>) {
        parked.truncate(self.parked);
        if self.traces.iter().filter(|trace| trace.position > position).count() <= MAX_WAITING {
            return;
        }
        while let Some((index, &furthest)) =
            self.traces.iter().enumerate().max_by_key(|it| it.1.position)
            && furthest.position > position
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

    /// Moves the traces that are before `goal` up to it.
    #[inline(always)]
    pub fn catch_up<'t>(&mut self, environment: Environment<'_, impl Automaton<'t>>, goal: usize) {
        let Environment { tables, text, .. } = environment;
        // A trap mostly has one trace, and asks this for each token.
        if let ([only], 0) = (&mut *self.traces, self.parked)
            && !only.has_probed(tables)
        {
            if only.advance(tables, text, goal).is_none() {
                self.traces.truncate(0);
                (self.loops, self.has_matches) = (Loops::NONE, false);
            }
            return;
        }
        self.catch_up_in_rounds(environment, goal);
    }

    /// A round ends where a trace may join: a parked one, or that of a lookahead.
    #[inline(never)]
    fn catch_up_in_rounds<'t>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        goal: usize,
    ) {
        let Environment { tables, text, parked } = environment;
        // A clone of an interpreter has left its parked traces behind.
        self.parked = self.parked.min(parked.len());
        loop {
            let nearest = parked[..self.parked].last().filter(|it| it.position <= goal);
            let probing =
                self.traces.iter().filter(|it| it.has_probed(tables) && it.position < goal);
            let step =
                probing.map(|it| it.position + text.encoding.width(text.byte(it.position))).min();
            let limit = step.unwrap_or(goal).min(nearest.map_or(goal, |it| it.position));
            self.advance(tables, text, limit);
            match nearest {
                Some(&nearest) if nearest.position == limit => {
                    self.parked -= 1;
                    self.add(nearest);
                }
                _ if limit == goal => break,
                _ => {}
            }
        }
        let all = self.traces.iter().chain(parked[..self.parked].last());
        self.loops = all.fold(Loops::NONE, |all, trace| all.union(trace.loops));
        self.has_matches = self.knows_match_at(0);
    }

    #[inline(always)]
    fn advance<'t>(&mut self, tables: impl Automaton<'t>, text: &Text<'_>, limit: usize) {
        // Those that have probed and moved gather at the front.
        let (mut probing, mut index) = (0, 0);
        while let Some(trace) = self.traces.get_mut(index) {
            let probes = trace.has_probed(tables) && trace.position < limit;
            if trace.advance(tables, text, limit).is_none() {
                self.traces.swap_remove(index);
                continue;
            }
            if probes {
                self.traces.swap(probing, index);
                probing += 1;
            }
            index += 1;
        }
        // A failed attempt found every lookahead on its way false.
        for index in 0..probing {
            let trace = self.traces[index];
            for state in (0..).map_while(|rank| tables.verdict(trace.state, rank)?.condition) {
                self.add(Trace { state, conclusion: Conclusion::Decides(false), ..trace });
            }
        }
        let accepts = |trace: &Trace| tables.verdict(trace.state, 0).is_some();
        if self.traces.iter().any(|trace| trace.position == limit && accepts(trace)) {
            self.merge();
        }
    }
}

/// Moves one trace for each configuration to the front, and counts those. All grammars share this code.
fn distinct_first(traces: &mut [Trace]) -> usize {
    let mut length = traces.len();
    for index in (1..length).rev() {
        let later = traces[index];
        if let Some(same) = traces[..index].iter_mut().find(|it| it.at() == later.at()) {
            same.loops = same.loops.union(later.loops);
            length -= 1;
            traces[index] = traces[length];
        }
    }
    length
}
