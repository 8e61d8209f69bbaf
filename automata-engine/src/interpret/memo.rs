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

use super::text::Text;
use crate::list::List;
use crate::tables::{Automaton, Loops, RuleNumber, StateNumber};

/// So many traces may wait ahead without being parked. A parser that backtracks then needs no heap.
const MAX_WAITING: usize = 2;

/// Where a scan is.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Configuration {
    pub state: StateNumber,
    pub position: usize,
}

/// How a remembered scan ends.
#[derive(Clone, Copy)]
pub(super) enum Conclusion {
    /// An attempt that accepts nothing further, and where it gets stuck.
    Stops { state: StateNumber, position: usize },
    /// A lookahead, with its answer.
    Decides(bool),
    /// An attempt whose longest match an action has cut short, and where that ended.
    Matches { rule: RuleNumber, end: usize },
}

/// A remembered scan.
#[derive(Clone, Copy)]
pub struct Trace {
    state: StateNumber,
    position: usize,
    conclusion: Conclusion,
    /// The loops that it passes, and those of all traces parked below it. No scan outside them needs it.
    loops: Loops,
}

impl Trace {
    #[inline]
    fn is_at(&self, at: Configuration) -> bool {
        self.state == at.state && self.position == at.position
    }

    /// Where its match ends, or 0.
    #[inline]
    fn match_end(&self) -> usize {
        if let Conclusion::Matches { end, .. } = self.conclusion { end } else { 0 }
    }

    #[inline]
    fn at(&self) -> Configuration {
        Configuration { state: self.state, position: self.position }
    }
}

/// What a walk reads, and never changes.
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
        self.traces.iter().find(|trace| trace.is_at(at)).map(|trace| trace.conclusion)
    }

    /// Adds a trace. The others must have caught up with it.
    pub fn insert(&mut self, at: Configuration, conclusion: Conclusion, loops: Loops) {
        self.merge();
        self.add(Trace { state: at.state, position: at.position, conclusion, loops });
    }

    pub fn add(&mut self, new: Trace) {
        self.loops = self.loops.union(new.loops);
        self.has_matches |= new.match_end() > 0;
        if let Some(old) = self.traces.iter_mut().find(|old| old.is_at(new.at())) {
            old.loops = old.loops.union(new.loops);
        } else if self.traces.push(new).is_err() {
            // The capacity counts every state that can be here, so some traces are waiting ahead.
            let furthest = self.traces.iter_mut().max_by_key(|trace| trace.position);
            furthest.into_iter().for_each(|furthest| *furthest = new);
        }
    }

    /// Drops the traces that have run into another.
    fn merge(&mut self) {
        for index in (1..self.traces.len()).rev() {
            let later = self.traces[index];
            if let Some(same) = self.traces[..index].iter_mut().find(|it| it.is_at(later.at())) {
                same.loops = same.loops.union(later.loops);
                self.traces.swap_remove(index);
            }
        }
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

    /// Moves the traces that are before `position` up to it.
    pub fn catch_up<'t>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        position: usize,
    ) {
        let Environment { tables, text, parked } = environment;
        // A clone of a interpreter has left its parked traces behind.
        self.parked = self.parked.min(parked.len());
        loop {
            let last = self.traces.iter().map(|trace| trace.position).fold(position, usize::min);
            match parked[..self.parked].last() {
                Some(&nearest) if nearest.position <= last => {
                    self.parked -= 1;
                    self.add(nearest);
                }
                _ if last < position => self.advance(tables, text, last),
                _ => break,
            }
        }
        let all = self.traces.iter().chain(parked[..self.parked].last());
        self.loops = all.fold(Loops::NONE, |all, trace| all.union(trace.loops));
        self.has_matches = self.knows_match_at(0);
    }

    /// Moves the traces at `position` past one symbol.
    fn advance<'t>(&mut self, tables: impl Automaton<'t>, text: &Text<'_>, position: usize) {
        crate::meter::count(self.traces.len());
        let symbol = text.symbol(position).ok().flatten();
        let (class, width) =
            symbol.map_or((None, 0), |it| (Some(tables.class(it.value)), it.width));
        // The traces that move gather at the front, apart from those that wait ahead.
        let (mut moved, mut index) = (0, 0);
        while let Some(trace) = self.traces.get_mut(index) {
            if trace.position != position {
                index += 1;
            } else if !matches!(trace.conclusion, Conclusion::Matches { end, .. } if end == position)
                && let Some(next) = class.and_then(|class| tables.next(trace.state, class))
            {
                (trace.state, trace.position) = (next, position + width);
                self.traces.swap(moved, index);
                (moved, index) = (moved + 1, index + 1);
            } else {
                self.traces.swap_remove(index);
            }
        }
        let accepts = |trace: &Trace| tables.verdict(trace.state, 0).is_some();
        if self.traces[..moved].iter().any(accepts) {
            self.add_failed_conditions(tables, moved);
        }
    }

    /// A failed attempt found every lookahead on its way false. Those scans are
    /// remembered too, or the next attempt would repeat them.
    fn add_failed_conditions<'t>(&mut self, tables: impl Automaton<'t>, moved: usize) {
        for index in 0..if tables.looks_ahead() { moved } else { 0 } {
            let trace = self.traces[index];
            let conditions = (0..).map_while(|rank| tables.verdict(trace.state, rank)?.condition);
            for state in conditions.filter(|_| matches!(trace.conclusion, Conclusion::Stops { .. }))
            {
                self.add(Trace { state, conclusion: Conclusion::Decides(false), ..trace });
            }
        }
        self.merge();
    }
}
