//! What one lexer hands to the next on the same source, through `morph` or `drive`.
//!
//! A scan that has failed at length must not be repeated each time that a parser comes back to
//! its grammar. So every lexer carries what the interpreters before it have remembered.

use super::pending::{Pending, PendingFlags};
use super::{Interpreter, storage::Seldom};
use automata_engine::{interpret::Scope, interpret::Trace, list::List};
use core::{any::TypeId, mem::take};

/// Scans, each with the type of the kinds of its grammar.
pub(super) type Scans = Seldom<(TypeId, Trace)>;

/// What a new lexer starts with. The default is for the first one on a source.
#[derive(Default)]
pub(crate) struct Handover {
    pub(super) pending: PendingFlags,
    pub(super) scope: Scope,
    pub(super) has_failed_far: bool,
    pub(super) scans: Scans,
}

impl Handover {
    /// For a source that is only the start of the input.
    #[inline]
    pub fn partial() -> Handover {
        let mut handover = Handover::default();
        handover.pending.insert(Pending::Partial);
        handover
    }
}

impl<T: crate::Grammar> super::Reader<'_, T> {
    /// What the next lexer needs of this one, which forgets it.
    #[inline(always)]
    pub fn pack(&mut self) -> Handover {
        let is_partial = self.place.pending().contains(Pending::Partial);
        let mut handover = if is_partial { Handover::partial() } else { Handover::default() };
        (handover.scope, handover.has_failed_far) = (self.scope, self.has_failed_far);
        if self.interpreter.remembers() || !self.carried.is_empty() {
            let (phase, grammar) = (self.interpreter.phase, TypeId::of::<T::Kind>());
            handover.scans =
                pack_scans(take(&mut self.carried), grammar, take(&mut self.interpreter));
            handover.pending.insert(Pending::Memo);
            self.interpreter.phase = phase;
        }
        handover
    }

    /// Takes back what [`pack`](Self::pack) has given to a lexer that is now done.
    #[inline]
    pub fn receive(&mut self, handover: Handover) {
        self.has_failed_far |= handover.has_failed_far;
        if !handover.scans.is_empty() {
            self.carried = handover.scans;
            self.place.set(Pending::Memo);
        }
    }

    /// Gives the interpreter those of the carried scans that are this grammar's.
    #[cold]
    pub fn unpack(&mut self) {
        for index in (0..self.carried.len()).rev() {
            if let (grammar, scan) = self.carried[index]
                && grammar == TypeId::of::<T::Kind>()
            {
                self.interpreter.adopt(scan);
                self.carried.swap_remove(index);
            }
        }
        self.place.clear(Pending::Memo);
        self.place.set(Pending::CutMatch);
    }
}

/// It takes no reference, which would keep the whole lexer in memory wherever it is moved.
#[cold]
#[inline(never)]
fn pack_scans<L: List<Trace>>(
    mut scans: Scans,
    grammar: TypeId,
    interpreter: Interpreter<L>,
) -> Scans {
    // Without a heap they are lost.
    interpreter.traces().iter().for_each(|&scan| drop(scans.push((grammar, scan))));
    scans
}
