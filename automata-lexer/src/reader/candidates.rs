//! The candidates that a lexer has cut. The engine's `pretokenizer` has the idea.

use crate::vector::Processor;
use automata_engine::pretokenizer::{Pretokenizer, WINDOW, glue};
use automata_engine::tables::RuleNumber;
use core::ops::Range;

/// With less input left than this, a window is more work than the switch.
const MIN_INPUT: usize = 24;

/// How many bytes are read or copied at once.
const WORD: usize = automata_engine::hash::KEY_BYTES;

/// What an unresolved candidate costs, in the bytes of resolved ones that it takes to make up for it.
const UNRESOLVED_COST: i16 = 6;

/// The most that the pretokenizer can have gained or lost, in such bytes.
const MAX_BALANCE: i16 = 128;

/// How many tokens the switch gets when the pretokenizer has lost that much.
const REST: u16 = 512;

/// How a window is cut.
#[derive(Clone, Copy)]
pub(crate) struct Pretokenizing {
    pub pretokenizer: &'static Pretokenizer,
    /// Which of the grammar's pretokenizers that is.
    pub index: usize,
    pub drops_blanks: bool,
}

impl Pretokenizing {
    /// Tells this way from the grammar's others. It is never 0.
    #[inline(always)]
    fn number(self) -> u16 {
        2 * self.index as u16 + 2 + u16::from(self.drops_blanks)
    }
}

/// The candidates of one window, and which of them are *queued*: those from the lexer's place on.
// `starts` and `ends` stand apart, or the optimizer would update them in one slow vector.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Candidates {
    /// A bit for the first byte of each candidate that is queued.
    starts: u64,
    /// The offset of the window.
    origin: usize,
    /// A bit for the byte after each. The last candidate may have none.
    ends: u64,
    /// The same for all candidates. These depend only on the text and on `cut_by`.
    all_starts: u64,
    all_ends: u64,
    /// The [`Pretokenizing::number`], or 0 if there is no window.
    cut_by: u16,
    /// What cutting has gained of late. On data or prose, where most candidates are unresolved, it loses.
    balance: i16,
    /// For how many more tokens not to cut.
    rest: u16,
    /// The low bits of the offset from which all candidates have been resolved.
    resolved_since: u16,
    /// A copy of the window, with room for a word on each side. No candidate can be out of its bounds.
    copy: [u8; WORD + WINDOW + WORD],
}

impl Default for Candidates {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn default() -> Self {
        Candidates {
            starts: 0,
            origin: 0,
            ends: 0,
            all_starts: 0,
            all_ends: 0,
            cut_by: 0,
            balance: 0,
            rest: 0,
            resolved_since: 0,
            copy: [0; WORD + WINDOW + WORD],
        }
    }
}

impl Candidates {
    /// Leaves none queued.
    #[inline(always)]
    pub fn dequeue_all(&mut self) {
        self.ends = 0;
    }

    /// Forgets the window too, since the text has changed.
    #[cfg(feature = "std")]
    #[inline]
    pub fn forget(&mut self) {
        (self.ends, self.cut_by) = (0, 0);
    }

    #[inline(always)]
    pub fn are_queued(&self) -> bool {
        self.ends != 0
    }

    /// Takes the next candidate, unless it is unresolved.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn take(&mut self, pretokenizer: &Pretokenizer) -> Option<(RuleNumber, Range<usize>)> {
        let Candidates { origin, starts, ends, .. } = *self;
        if ends == 0 {
            return None;
        }
        let (window, start, end) = (&self.copy[WORD..], lowest(starts), lowest(ends));
        let rule = pretokenizer.rule(
            *window[start..].first_chunk()?,
            end.wrapping_sub(start),
            window[end],
        )?;
        (self.starts, self.ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
        Some((rule, origin + start..origin + end))
    }

    /// Whether the next token is the switch's, since cutting has not paid.
    #[inline(always)]
    pub fn rests(&mut self) -> bool {
        self.rest.checked_sub(1).map(|rest| self.rest = rest).is_some()
    }

    /// Queues the candidates from `position` on, from this window if it has any, or else from a new one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enqueue(&mut self, how: Pretokenizing, bytes: &[u8], position: usize) {
        self.resolved_since = position as u16;
        if !self.reuse(how, bytes, position) {
            self.cut(how, bytes, position);
        }
    }

    /// The same, but it looks at this window only if candidates were left, or the input ends in it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn refill(&mut self, how: Pretokenizing, bytes: &[u8], position: usize) {
        let is_spent =
            self.starts & self.starts.wrapping_sub(1) == 0 && self.origin + WINDOW <= bytes.len();
        if is_spent || !self.reuse(how, bytes, position) {
            self.cut(how, bytes, position);
        }
    }

    /// Whether this window has all that a new one at `position` would start with.
    #[inline(always)]
    fn reuse(&mut self, how: Pretokenizing, bytes: &[u8], position: usize) -> bool {
        let passed = position.wrapping_sub(self.origin);
        if passed >= WINDOW || self.cut_by != how.number() {
            return false;
        }
        let later = u64::MAX << passed;
        let (starts, ends) = (self.all_starts & later, self.all_ends & later << 1);
        // An end that comes first is that of a candidate which `position` lies inside. Without
        // any end, a new window would have none either, if the input ends in this one.
        let is_of_use = if ends == 0 {
            bytes.len() < self.origin + WINDOW
        } else {
            lowest(starts) < lowest(ends)
        };
        if is_of_use {
            (self.starts, self.ends) = (starts, ends);
        }
        is_of_use
    }

    /// Cuts a window at `position`.
    #[inline(always)]
    fn cut(&mut self, how: Pretokenizing, bytes: &[u8], position: usize) {
        let rest = bytes.get(position..).unwrap_or_default();
        let (planes, inside) = match rest.first_chunk() {
            Some(window) => {
                self.copy[WORD..][..WINDOW].copy_from_slice(window);
                (Processor::detect().planes(how.pretokenizer.classes, window), u64::MAX)
            }
            // There are no more tokens than bytes, and one call finds the end.
            None if rest.len() < MIN_INPUT => return self.rest = rest.len() as u16,
            None => (
                Processor::detect()
                    .planes(how.pretokenizer.classes, self.copy_last(bytes, position)),
                (1 << rest.len()) - 1,
            ),
        };
        let (glued, blanks) = glue(planes);
        let kept = if how.drops_blanks { !blanks } else { u64::MAX };
        (self.all_starts, self.all_ends) = (kept & !glued, kept << 1 & !glued & inside);
        (self.origin, self.starts, self.ends) = (position, self.all_starts, self.all_ends);
        self.cut_by = how.number();
    }

    /// Copies the bytes from `position`, which are too few for a window. The rest of the copy is stale.
    ///
    /// Copying just those would branch on their number, so the last word is copied again and again.
    #[inline(never)]
    fn copy_last(&mut self, bytes: &[u8], position: usize) -> &[u8; WINDOW] {
        for index in 0..WINDOW / WORD {
            let from = (position + WORD * index).min(bytes.len() - WORD);
            self.copy[WORD + from - position..][..WORD].copy_from_slice(&bytes[from..][..WORD]);
        }
        self.copy[WORD..].first_chunk().expect("the copy has room for a window")
    }

    /// Leaves the next candidate to the switch, and gives where that can start, if after blanks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give_up(&mut self, pretokenizer: &Pretokenizer) -> Option<usize> {
        if core::mem::take(&mut self.ends) == 0 {
            return None;
        }
        let start = lowest(self.starts);
        let gain = ((self.origin + start) as u16).wrapping_sub(self.resolved_since);
        self.balance += gain.min(MAX_BALANCE as u16) as i16 - UNRESOLVED_COST;
        self.balance = self.balance.min(MAX_BALANCE);
        if self.balance < -MAX_BALANCE {
            (self.rest, self.balance) = (REST, -MAX_BALANCE / 2);
        }
        (!pretokenizer.joins_blanks(self.copy[WORD + start])).then_some(self.origin + start)
    }

    #[inline(always)]
    pub fn is_awake(&self) -> bool {
        self.rest == 0
    }
}

#[inline(always)]
fn lowest(bits: u64) -> usize {
    bits.trailing_zeros() as usize
}
