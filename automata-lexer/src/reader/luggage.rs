//! What one lexer hands to the next on the same source, through `morph` or `drive`.
//!
//! A scan that has failed at length must not be repeated each time that a parser comes back to
//! its grammar. So every lexer carries what the walkers before it have remembered.

use super::holds::{Hold, Holds};
use super::{Walker, room::Seldom};
use automata_engine::{list::List, walk::Remembered, walk::Scope};
use core::{any::TypeId, mem::take};

/// Scans, each with the type of the kinds of its grammar.
pub(super) type Scans = Seldom<(TypeId, Remembered)>;

/// What a new lexer starts with. The default is for the first one on a source.
#[derive(Default)]
pub(crate) struct Luggage {
    pub(super) holds: Holds,
    pub(super) scope: Scope,
    pub(super) scans: Scans,
}

impl Luggage {
    /// For a source that is only the start of the input.
    #[inline]
    pub fn partial() -> Luggage {
        let mut luggage = Luggage::default();
        luggage.holds.insert(Hold::Partial);
        luggage
    }
}

impl<T: crate::Grammar> super::Reader<'_, T> {
    /// What the next lexer needs of this one, which forgets it.
    #[inline(always)]
    pub fn pack(&mut self) -> Luggage {
        let is_partial = self.place.holds().contains(Hold::Partial);
        let mut luggage = if is_partial { Luggage::partial() } else { Luggage::default() };
        luggage.scope = self.scope;
        if self.walker.remembers() || !self.carried.is_empty() {
            let (phase, grammar) = (self.walker.phase, TypeId::of::<T::Kind>());
            luggage.scans = pack_scans(take(&mut self.carried), grammar, take(&mut self.walker));
            luggage.holds.insert(Hold::Luggage);
            self.walker.phase = phase;
        }
        luggage
    }

    /// Takes back what [`pack`](Self::pack) has given to a lexer that is now done.
    #[inline]
    pub fn receive(&mut self, luggage: Luggage) {
        if !luggage.scans.is_empty() {
            self.carried = luggage.scans;
            self.place.hold(Hold::Luggage);
        }
    }

    /// Gives the walker those of the carried scans that are this grammar's.
    #[cold]
    pub fn unpack(&mut self) {
        for index in (0..self.carried.len()).rev() {
            if let (grammar, scan) = self.carried[index]
                && grammar == TypeId::of::<T::Kind>()
            {
                self.walker.adopt(scan);
                self.carried.swap_remove(index);
            }
        }
        self.place.lift(Hold::Luggage);
        self.place.hold(Hold::CutMatch);
    }
}

/// It takes no reference, which would keep the whole lexer in memory wherever it is moved.
#[cold]
#[inline(never)]
fn pack_scans<L: List<Remembered>>(mut scans: Scans, grammar: TypeId, walker: Walker<L>) -> Scans {
    // Without a heap they are lost.
    walker.remembered().iter().for_each(|&scan| drop(scans.push((grammar, scan))));
    scans
}
