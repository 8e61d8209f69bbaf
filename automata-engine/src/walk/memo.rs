//! Remembering long scans, so that lexing stays linear (Reps, 1998).
//!
//! With the rules `x+y` and `x`, each token of `xxx…` scans to the end and falls
//! back. Reps tabulates the pairs of state and position that are known to fail.
//! We keep one pair for each failed scan, its *trace*, and move it along as lexing
//! goes on. A new scan that meets a trace stops, since it must end the same way.
//!
//! Traces that meet are merged, so there are never more at one position than the
//! automaton has states, and a memo needs no heap. When a lexer goes back, the
//! traces stay where they are, and wait for it.

use super::text::Text;
use crate::list::List;
use crate::tables::{Loops, RuleNumber, StateNumber, TablesRef};

/// Where a scan is.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Spot {
    pub state: StateNumber,
    pub position: usize,
}

/// How a remembered scan ends.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// An attempt that accepts nothing further, and where it gets stuck.
    Stops { state: StateNumber, position: usize },
    /// A lookahead, with its answer.
    Decides(bool),
    /// An attempt whose longest match an action has cut short, and where that ended.
    Matches { rule: RuleNumber, end: usize },
}

/// A remembered scan.
#[derive(Clone, Copy)]
pub struct Remembered {
    state: StateNumber,
    position: usize,
    fate: Fate,
    /// The loops that it passes. No scan outside them needs it.
    loops: Loops,
}

impl Remembered {
    fn is_at(&self, spot: Spot) -> bool {
        self.state == spot.state && self.position == spot.position
    }

    /// Where its match ends, or 0.
    fn match_end(&self) -> usize {
        if let Fate::Matches { end, .. } = self.fate { end } else { 0 }
    }

    fn spot(&self) -> Spot {
        Spot { state: self.state, position: self.position }
    }
}

#[derive(Clone, Default)]
pub(super) struct Memo<L> {
    traces: L,
    /// Those of all traces.
    pub loops: Loops,
    /// The furthest end of a remembered match, or 0.
    pub match_end: usize,
}

impl<L: List<Remembered>> Memo<L> {
    pub fn len(&self) -> usize {
        self.traces.len()
    }

    pub fn copy(&mut self, other: &Self) {
        self.traces.clone_from(&other.traces);
        (self.loops, self.match_end) = (other.loops, other.match_end);
    }

    /// Whether a scan that has been in `loops` could meet a trace.
    #[inline]
    pub fn concerns(&self, loops: Loops) -> bool {
        loops.meets(self.loops) || self.match_end > 0
    }

    /// The fate of a scan at `spot`, if it is known.
    pub fn fate(&self, spot: Spot) -> Option<Fate> {
        self.traces.iter().find(|trace| trace.is_at(spot)).map(|trace| trace.fate)
    }

    /// Adds a trace. The others must have caught up with it.
    pub fn insert(&mut self, spot: Spot, fate: Fate, loops: Loops) {
        self.merge();
        self.add(Remembered { state: spot.state, position: spot.position, fate, loops });
    }

    fn add(&mut self, new: Remembered) {
        (self.loops, self.match_end) =
            (self.loops.union(new.loops), self.match_end.max(new.match_end()));
        if let Some(old) = self.traces.iter_mut().find(|old| old.is_at(new.spot())) {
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
            if let Some(same) = self.traces[..index].iter_mut().find(|it| it.is_at(later.spot())) {
                same.loops = same.loops.union(later.loops);
                self.traces.swap_remove(index);
            }
        }
    }

    /// Moves the traces that are before `position` up to it.
    pub fn catch_up(&mut self, tables: &TablesRef<'_>, text: &Text<'_>, position: usize) {
        while let Some(last) = self.traces.iter().map(|trace| trace.position).min()
            && last < position
        {
            self.advance(tables, text, last);
        }
        self.loops = self.traces.iter().fold(Loops::NONE, |all, trace| all.union(trace.loops));
        self.match_end = self.traces.iter().map(Remembered::match_end).max().unwrap_or(0);
    }

    /// Moves the traces at `position` past one symbol.
    fn advance(&mut self, tables: &TablesRef<'_>, text: &Text<'_>, position: usize) {
        crate::meter::count(self.traces.len());
        let symbol = text.symbol(position).ok().flatten();
        let (class, width) =
            symbol.map_or((None, 0), |it| (Some(tables.class(it.value)), it.width));
        // The traces that move gather at the front, apart from those that wait ahead.
        let (mut moved, mut index) = (0, 0);
        while let Some(trace) = self.traces.get_mut(index) {
            if trace.position != position {
                index += 1;
            } else if !matches!(trace.fate, Fate::Matches { end, .. } if end == position)
                && let Some(next) = class.and_then(|class| tables.next(trace.state, class))
            {
                (trace.state, trace.position) = (next, position + width);
                self.traces.swap(moved, index);
                (moved, index) = (moved + 1, index + 1);
            } else {
                self.traces.swap_remove(index);
            }
        }
        if self.traces[..moved].iter().any(|trace| tables.candidate(trace.state, 0).is_some()) {
            self.add_failed_conditions(tables, moved);
        }
    }

    /// A failed attempt found every lookahead on its way false. Those scans are
    /// remembered too, or the next attempt would repeat them.
    fn add_failed_conditions(&mut self, tables: &TablesRef<'_>, moved: usize) {
        for index in 0..moved {
            let trace = self.traces[index];
            let conditions = (0..).map_while(|rank| tables.candidate(trace.state, rank)?.condition);
            for state in conditions.filter(|_| matches!(trace.fate, Fate::Stops { .. })) {
                self.add(Remembered { state, fate: Fate::Decides(false), ..trace });
            }
        }
        self.merge();
    }
}
