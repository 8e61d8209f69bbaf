//! Remembering long scans, so that lexing stays linear (Reps, 1998).
//!
//! With the rules `x+y` and `x`, each token of `xxx…` scans to the end and falls
//! back. Reps tabulates the pairs of state and position that are known to fail.
//! We keep one column of that table: the states, at the current position, of the
//! earlier scans. They move along with the new scan, which stops when it is in
//! the same state as one of them, since it must then end the same way.
//!
//! Scans in one state are merged, so a memo never has more traces than the
//! automaton has states, and it needs no heap.

use super::Text;
use crate::scan::tables::{State, Tables};
use crate::slots::{Capacity, Slots};

/// The inline size of the memo for a grammar in which `states` can be remembered.
pub const fn memo_capacity(states: usize) -> usize {
    if cfg!(feature = "alloc") && states > 64 { 64 } else { states }
}

/// Where an attempt got stuck.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub state: State,
    pub position: usize,
}

/// How a remembered scan ends.
#[derive(Clone, Copy)]
pub(super) enum Fate {
    /// An attempt that accepts nothing more.
    Stops(Stop),
    /// A lookahead, with its answer.
    Decides(bool),
}

#[derive(Clone, Copy)]
struct Trace {
    state: State,
    fate: Fate,
}

pub(super) struct Memo<C: Capacity> {
    pub position: usize,
    traces: Slots<Trace, C>,
}

impl<C: Capacity> Memo<C> {
    #[inline]
    pub fn new() -> Self {
        Memo { position: 0, traces: Slots::new() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        C::SIZE == 0 || self.traces.is_empty()
    }

    /// The fate of a scan that is in `state` here, if it is known.
    #[inline]
    pub fn fate(&self, state: State) -> Option<Fate> {
        if self.is_empty() {
            return None;
        }
        self.traces.iter().find(|trace| trace.state == state).map(|trace| trace.fate)
    }

    pub fn insert(&mut self, state: State, fate: Fate) {
        if C::SIZE == 0 || self.fate(state).is_some() {
            return;
        }
        self.merge();
        // There is room, since the capacity counts every state that can be here.
        let _ = self.traces.push(Trace { state, fate });
    }

    /// Drops the traces that have run into another.
    fn merge(&mut self) {
        for index in (1..self.traces.len()).rev() {
            let state = self.traces.get(index).map(|trace| trace.state);
            if self.traces.iter().take(index).any(|trace| Some(trace.state) == state) {
                self.traces.swap_remove(index);
            }
        }
    }

    /// Moves past one symbol.
    #[inline]
    pub fn advance(&mut self, tables: &Tables, class: u32, width: usize) {
        self.position += width;
        if !self.is_empty() {
            self.move_traces(tables, class);
        }
    }

    fn move_traces(&mut self, tables: &Tables, class: u32) {
        let mut has_conditions = false;
        for index in (0..self.traces.len()).rev() {
            if let Some(trace) = self.traces.get_mut(index)
                && let Some(next) = tables.next(trace.state, class)
            {
                trace.state = next;
                has_conditions |= tables.verdict(next, 0).is_some();
            } else {
                self.traces.swap_remove(index);
            }
        }
        if has_conditions {
            self.add_failed_conditions(tables);
        }
    }

    /// A failed attempt found every lookahead on its way false. Those scans are
    /// remembered too, or the next attempt would repeat them.
    fn add_failed_conditions(&mut self, tables: &Tables) {
        // Merged now, the traces keep their places during the insertions.
        self.merge();
        for index in 0..self.traces.len() {
            let Some(&Trace { state, .. }) = self.traces.get(index) else { continue };
            for condition in (0..).map_while(|rank| tables.verdict(state, rank)?.condition) {
                self.insert(condition, Fate::Decides(false));
            }
        }
    }

    /// Moves to `position`, past text that no attempt has read with this memo.
    pub fn catch_up(&mut self, tables: &Tables, text: Text<'_>, position: usize) {
        while !self.is_empty()
            && self.position < position
            && let Ok(Some(symbol)) = text.symbol(self.position)
        {
            self.advance(tables, tables.classes.of(symbol.value), symbol.width);
        }
        if self.position != position {
            self.traces.clear();
            self.position = position;
        }
    }
}

impl<C: Capacity> Clone for Memo<C> {
    #[inline]
    fn clone(&self) -> Self {
        Memo { position: self.position, traces: self.traces.clone() }
    }

    #[inline]
    fn clone_from(&mut self, other: &Self) {
        self.position = other.position;
        self.traces.clone_from(&other.traces);
    }
}
