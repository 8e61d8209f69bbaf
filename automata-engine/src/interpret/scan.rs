//! One run of an automaton, which watches for the traces of earlier ones.
//!
//! Moving `k` traces along would make each step of a scan cost `k`. So they follow at their own
//! pace, one step for each `k` of the scan, and are compared with where the scan *was*. A scan
//! then costs at most twice what it would alone, and at most twice what it would beside them.

use super::memo::{Conclusion, Environment, Memo, Trace};
use super::text::{Starved, Text};
use crate::list::List;
use crate::symbol::Symbol;
use crate::tables::{Automaton, Loops, Promise, StateNumber};

/// How many symbols a scan may read in loops and in vain before it must be remembered.
pub const LONG: usize = 32;

/// Where a scan is.
#[derive(Clone, Copy, PartialEq)]
pub struct Configuration {
    /// The position of its next symbol.
    pub position: usize,
    /// Its state.
    pub state: StateNumber,
}

impl Configuration {
    #[inline(always)]
    pub(super) fn next<'t>(self, tables: impl Automaton<'t>, symbol: Symbol) -> Option<Self> {
        let state = tables.next(self.state, tables.class(symbol.value))?;
        Some(Configuration { state, position: self.position + symbol.width })
    }

    /// Moves on for as long as the state is sure to stay, but not past `limit`.
    #[inline(always)]
    pub(super) fn accelerate<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        limit: usize,
    ) {
        if let Some(needles) = tables.accelerator(self.state) {
            self.position = text.find(needles, self.position..limit);
        }
    }
}

/// A run.
#[derive(Clone)]
pub struct Scan {
    pub(super) at: Configuration,
    /// The earlier configuration that the traces have come to. `None` until a known loop is entered.
    shadow: Option<Configuration>,
    /// The steps since the shadow's last one.
    lead: usize,
    /// How many steps have been in loops.
    pub looped: usize,
    /// Those loops.
    pub loops: Loops,
}

impl Scan {
    /// A run from `at`.
    #[inline(always)]
    pub fn new(at: Configuration) -> Scan {
        Scan { at, shadow: None, lead: 0, looped: 0, loops: Loops::NONE }
    }

    /// Moves on `symbol`, if there is such a move. Gives whether the state has stayed the same.
    #[inline(always)]
    pub(super) fn step<'t>(&mut self, tables: impl Automaton<'t>, symbol: Symbol) -> Option<bool> {
        let from = self.at.state;
        self.at = self.at.next(tables, symbol)?;
        let entered = tables.loop_of(self.at.state);
        self.looped += usize::from(entered != Loops::NONE);
        self.loops = self.loops.union(entered);
        Some(self.at.state == from)
    }

    /// Passes the symbols on which the state stays. No trace may be following.
    #[inline(always)]
    pub(super) fn accelerate<'t>(&mut self, tables: impl Automaton<'t>, text: &Text<'_>) {
        let from = self.at.position;
        self.at.accelerate(tables, text, text.end());
        if tables.loop_of(self.at.state) != Loops::NONE {
            self.looped += self.at.position - from;
        }
    }

    /// Runs a lookahead automaton to its answer. After each step `watch` may cut that short.
    /// It is told whether the state has stayed the same.
    #[inline(always)]
    pub fn decide<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        mut watch: impl FnMut(&mut Scan, bool) -> Option<Result<bool, Starved>>,
    ) -> Result<bool, Starved> {
        loop {
            let promise = tables.promise(self.at.state);
            if promise == Promise::Holds {
                return Ok(true);
            }
            let Some(symbol) = text.symbol(self.at.position)? else {
                return Ok(promise == Promise::HoldsAtEnd);
            };
            let Some(has_stayed) = self.step(tables, symbol) else { return Ok(false) };
            if let Some(answer) = watch(self, has_stayed) {
                return answer;
            }
        }
    }

    #[inline(always)]
    pub(super) fn is_followed(&self) -> bool {
        self.shadow.is_some()
    }

    /// Says that the traces have been moved for another scan.
    #[inline(always)]
    pub(super) fn lose_traces(&mut self) {
        self.shadow = None;
    }

    /// The conclusion of this scan, if `memo`, which concerns it, has come to know that.
    #[inline(always)]
    pub(super) fn watch<'t, L: List<Trace>>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        memo: &mut Memo<L>,
    ) -> Option<Conclusion> {
        let Environment { tables, text, .. } = environment;
        self.lead += 1;
        let shadow = match self.shadow {
            None => self.at,
            Some(shadow) if self.lead < memo.len() || shadow == self.at => return None,
            Some(shadow) => shadow.next(tables, text.symbol(shadow.position).ok()??)?,
        };
        (self.shadow, self.lead) = (Some(shadow), 0);
        memo.catch_up(environment, shadow.position);
        memo.conclusion(shadow)
    }
}
