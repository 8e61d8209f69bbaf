//! One run of an automaton, which watches for the traces of earlier ones.
//!
//! Moving `k` traces along would make each step of a scan cost `k`. So they follow at their own
//! pace, one step for each `k` of the scan, and are compared with where the scan *was*. A scan
//! then costs at most twice what it would alone, and at most twice what it would beside them.

use super::memo::{Conclusion, Configuration, Environment, Memo, Trace};
use crate::list::List;
use crate::symbol::Symbol;
use crate::tables::{Automaton, Loops, StateNumber};

/// How many symbols a scan may read in loops and in vain before it must be remembered.
pub const LONG: usize = 32;

#[derive(Clone)]
pub(super) struct Scan {
    pub at: Configuration,
    /// The earlier configuration that the traces have come to. `None` until a known loop is entered.
    shadow: Option<Configuration>,
    /// The steps since the shadow's last one.
    lead: usize,
    /// How many steps have been in loops, and in which.
    pub looped: usize,
    pub loops: Loops,
}

impl Scan {
    #[inline]
    pub fn new(at: Configuration) -> Scan {
        Scan { at, shadow: None, lead: 0, looped: 0, loops: Loops::NONE }
    }

    /// Moves on `symbol`, if there is such a move.
    #[inline]
    pub fn step<'t>(&mut self, tables: impl Automaton<'t>, symbol: Symbol) -> Option<StateNumber> {
        self.at = next(tables, self.at, symbol)?;
        let entered = tables.loop_of(self.at.state);
        self.looped += usize::from(entered != Loops::NONE);
        self.loops = self.loops.union(entered);
        Some(self.at.state)
    }

    /// Whether the traces have to follow this scan, and have not begun to.
    #[inline]
    pub fn needs_traces<L: List<Trace>>(&self, known: &Memo<L>) -> bool {
        self.shadow.is_none() && known.concerns(self.loops)
    }

    #[inline]
    pub fn is_followed(&self) -> bool {
        self.shadow.is_some()
    }

    /// Says that the traces have been moved for another scan.
    pub fn lose_traces(&mut self) {
        self.shadow = None;
    }

    /// The conclusion of this scan, if `memo` has come to know it.
    #[inline]
    pub fn watch<'t, L: List<Trace>>(
        &mut self,
        environment: Environment<'_, impl Automaton<'t>>,
        memo: &mut Memo<L>,
    ) -> Option<Conclusion> {
        let Environment { tables, text, .. } = environment;
        if !memo.concerns(self.loops) {
            return None;
        }
        self.lead += 1;
        let shadow = match self.shadow {
            None => self.at,
            Some(shadow) if self.lead < memo.len() || shadow == self.at => return None,
            Some(shadow) => next(tables, shadow, text.symbol(shadow.position).ok()??)?,
        };
        (self.shadow, self.lead) = (Some(shadow), 0);
        memo.catch_up(environment, shadow.position);
        memo.conclusion(shadow)
    }
}

#[inline]
pub(super) fn next<'t>(
    tables: impl Automaton<'t>,
    at: Configuration,
    symbol: Symbol,
) -> Option<Configuration> {
    let state = tables.next(at.state, tables.class(symbol.value))?;
    Some(Configuration { state, position: at.position + symbol.width })
}
