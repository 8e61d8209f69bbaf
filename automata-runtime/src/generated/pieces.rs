//! The pieces that a lexer has cut and not yet taken. The engine's `pieces` has the idea.

use super::vector;
use automata_engine::pieces::{Cutter, KEY_BYTES, Ruling, WINDOW, glue};
use automata_engine::tables::RuleNumber;

/// With less input left than this, a window is more work than the switch.
const MIN_INPUT: usize = 3;

/// How many bytes are read or copied at once.
const WORD: usize = KEY_BYTES;

/// What a hard piece costs, in the bytes of easy ones that it takes to make up for it.
const HARD_COST: i32 = 6;

/// The most that the cutter can have gained or lost, in such bytes.
const MAX_BALANCE: i32 = 128;

/// How many tokens the switch gets when the cutter has lost that much.
const REST: u32 = 1024;

/// The pieces of one window. They start at the end of the last match, or after blanks there.
// `starts` and `ends` stand apart, or the optimizer would update them in one slow vector.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Pieces {
    /// A bit for the first byte of each piece.
    starts: u64,
    /// The offset of the window.
    origin: usize,
    /// A bit for the byte after each piece. The last piece may have none.
    ends: u64,
    /// What cutting has gained of late. On data or prose, where most pieces are hard, it loses.
    balance: i32,
    /// For how many more tokens not to cut.
    rest: u32,
    /// The offset from which all pieces have been easy.
    easy_since: usize,
    /// A copy of the window, with room for a word on each side. No piece can be out of its bounds.
    copy: [u8; WORD + WINDOW + WORD],
}

/// A piece that is the longest match.
pub(crate) struct Cut {
    pub rule: RuleNumber,
    pub start: usize,
    pub end: usize,
}

impl Pieces {
    pub const NONE: Pieces = Pieces {
        origin: 0,
        starts: 0,
        ends: 0,
        easy_since: 0,
        balance: 0,
        rest: 0,
        copy: [0; WORD + WINDOW + WORD],
    };

    /// Forgets them, since the place or the mode has changed.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.ends = 0;
    }

    /// Takes the next piece, unless it is hard.
    #[inline(always)]
    pub fn take(&mut self, cutter: &Cutter) -> Option<Cut> {
        let Pieces { origin, starts, ends, .. } = *self;
        if ends == 0 {
            return None;
        }
        let (window, start, end) = (&self.copy[WORD..], lowest(starts), lowest(ends));
        let rule =
            cutter.rule(*window[start..].first_chunk()?, end.wrapping_sub(start), window[end])?;
        (self.starts, self.ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
        Some(Cut { rule, start: origin + start, end: origin + end })
    }

    /// Whether the next token is the switch's, since cutting has not paid. Then there are no pieces.
    #[inline(always)]
    pub fn rests(&mut self) -> bool {
        self.rest.checked_sub(1).map(|rest| self.rest = rest).is_some()
    }

    /// Whether there are none, and it is worth cutting more.
    #[inline(always)]
    pub fn are_spent(&self) -> bool {
        self.ends == 0 && self.rest == 0
    }

    /// Cuts a window at `position`.
    #[inline(always)]
    pub fn refill(&mut self, cutter: &Cutter, bytes: &[u8], position: usize, keeps_skips: bool) {
        let rest = bytes.get(position..).unwrap_or_default();
        let (planes, inside) = match rest.first_chunk() {
            Some(window) => {
                self.copy[WORD..][..WINDOW].copy_from_slice(window);
                (vector::planes(cutter.roles, window), u64::MAX)
            }
            None if rest.len() < MIN_INPUT || bytes.len() < WORD => return,
            None => (
                vector::planes(cutter.roles, self.copy_last(bytes, position)),
                (1 << rest.len()) - 1,
            ),
        };
        let (glued, blanks) = glue(planes);
        let kept = if cutter.skips_blanks && !keeps_skips { !blanks } else { u64::MAX };
        (self.origin, self.starts, self.ends) =
            (position, kept & !glued, kept << 1 & !glued & inside);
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

    /// Where the switch can start for the next piece, which is hard. The last match ended at `position`.
    #[inline(always)]
    pub fn give_up(&self, cutter: &Cutter, bytes: &[u8], position: usize) -> usize {
        if self.ends == 0 {
            return position;
        }
        let start = self.origin + lowest(self.starts);
        match bytes.get(start) {
            Some(&first) if cutter.default_ruling(first) != Ruling::HARD_WITH_BLANKS => start,
            _ => position,
        }
    }

    /// Notes that the switch had to start at `position`, and rests if that happens too often.
    #[inline(always)]
    pub fn weigh(&mut self, position: usize) {
        if self.ends == 0 {
            return;
        }
        let gain = position.wrapping_sub(self.easy_since).min(MAX_BALANCE as usize) as i32;
        self.balance = (self.balance + gain - HARD_COST).min(MAX_BALANCE);
        if self.balance < -MAX_BALANCE {
            (self.ends, self.rest, self.balance) = (0, REST, -MAX_BALANCE / 2);
        }
    }

    /// Drops the pieces before `position`, or all of them if that is inside one.
    #[inline(always)]
    pub fn skip_to(&mut self, position: usize) {
        let passed = position.wrapping_sub(self.origin);
        let later = if passed < WINDOW { u64::MAX << passed } else { 0 };
        let (starts, ends) = (self.starts & later, self.ends & later << 1);
        self.starts = starts;
        self.ends = if lowest(starts) < lowest(ends) { ends } else { 0 };
        self.easy_since = position;
    }
}

#[inline(always)]
fn lowest(bits: u64) -> usize {
    bits.trailing_zeros() as usize
}
