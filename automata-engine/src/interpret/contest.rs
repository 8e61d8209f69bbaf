//! What makes one position take several attempts: rules with `commit` go first, and a guard can decline its rule.

use super::Match;
use crate::tables::{Automaton, MAX_GUARDS, RuleNumber, StateNumber};

/// What is known of the rules that compete at one position.
#[derive(Clone, Default)]
pub(super) struct Contest {
    /// Whether no rule with `commit` matches, so that all compete.
    pub is_open: bool,
    /// A bit for each guard that has said no.
    declined: Option<[u64; MAX_GUARDS / 64]>,
    /// The match that has been shown to its guard, and the answer.
    pub question: Option<(Match, Option<bool>)>,
}

impl Contest {
    #[inline(always)]
    pub fn has_declined<'t>(&self, tables: impl Automaton<'t>) -> bool {
        tables.has_guards() && self.declined.is_some()
    }

    pub fn decline(&mut self, guard: usize) {
        self.declined.get_or_insert_default()[guard / 64] |= 1 << (guard % 64);
    }

    #[inline(always)]
    pub fn excludes<'t>(&self, tables: impl Automaton<'t>, rule: RuleNumber) -> bool {
        self.is_declined(tables.guard(rule))
    }

    /// Whether `state` leads to nothing but a rule that is excluded.
    #[inline(always)]
    pub fn excludes_state<'t>(&self, tables: impl Automaton<'t>, state: StateNumber) -> bool {
        self.is_declined(tables.sole_guard(state))
    }

    #[inline(always)]
    fn is_declined(&self, guard: Option<usize>) -> bool {
        guard
            .zip(self.declined.as_ref())
            .is_some_and(|(guard, bits)| bits[guard / 64] >> (guard % 64) & 1 == 1)
    }
}
