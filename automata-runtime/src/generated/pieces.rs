//! The pieces that a lexer has cut and not yet taken. The engine's `pieces` has the idea.

use super::vector;
use automata_engine::pieces::{Cutter, Ruling, WINDOW, glue};
use automata_engine::tables::RuleNumber;

/// With less input left than this, a window is more work than the switch.
const MIN_INPUT: usize = 16;

/// What a hard piece costs, in easy ones that it takes to make up for it.
const HARD_COST: i32 = 2;

/// The most that the cutter can have gained or lost, in easy pieces.
const MAX_BALANCE: i32 = 32;

/// How many tokens the switch gets when the cutter has lost that much.
const REST: u32 = 512;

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
    /// `ends` when the balance was last brought up to date.
    counted: u64,
}

/// A piece that is the longest match.
pub(crate) struct Cut {
    pub rule: RuleNumber,
    pub start: usize,
    pub end: usize,
}

impl Pieces {
    pub const NONE: Pieces =
        Pieces { origin: 0, starts: 0, ends: 0, counted: 0, balance: 0, rest: 0 };

    /// Forgets them, since the place or the mode has changed.
    #[inline(always)]
    pub fn clear(&mut self) {
        self.ends = 0;
    }

    /// Takes the next piece, unless it is hard.
    #[inline(always)]
    pub fn take(&mut self, cutter: &Cutter, bytes: &[u8]) -> Option<Cut> {
        let Pieces { origin, starts, ends, .. } = *self;
        if ends == 0 {
            return None;
        }
        let (start, end) = (origin + lowest(starts), origin + lowest(ends));
        // In this order, each test of bounds is one instruction.
        let (next, length) = (*bytes.get(end)?, end.checked_sub(start)?);
        let rule = cutter.rule(*bytes[start..].first_chunk()?, length, next)?;
        (self.starts, self.ends) = (starts & starts.wrapping_sub(1), ends & (ends - 1));
        Some(Cut { rule, start, end })
    }

    /// Whether there are none, and it is worth cutting more.
    #[inline(always)]
    pub fn are_due(&mut self) -> bool {
        if self.rest > 0 {
            self.rest -= 1;
            return false;
        }
        self.ends == 0
    }

    /// Cuts a window at `position`.
    #[inline(always)]
    pub fn refill(&mut self, cutter: &Cutter, bytes: &[u8], position: usize, keeps_skips: bool) {
        let rest = bytes.get(position..).unwrap_or_default();
        let (planes, inside) = match rest.first_chunk() {
            Some(window) => (vector::planes(cutter.roles, window), u64::MAX),
            None if rest.len() < MIN_INPUT => return,
            None => (vector::planes(cutter.roles, &padded(rest)), (1 << rest.len()) - 1),
        };
        let (glued, blanks) = glue(planes);
        let kept = if cutter.skips_blanks && !keeps_skips { !blanks } else { u64::MAX };
        (self.origin, self.starts, self.ends) =
            (position, kept & !glued, kept << 1 & !glued & inside);
        // A window that was used up has paid for a few hard pieces.
        self.balance =
            (self.balance + 2 * HARD_COST * i32::from(self.counted != 0)).min(MAX_BALANCE);
        self.counted = self.ends;
    }

    /// Where the switch can start for the next piece, which is hard. The last match ended at `position`.
    #[inline(always)]
    pub fn give_up(&mut self, cutter: &Cutter, bytes: &[u8], position: usize) -> usize {
        if self.ends == 0 {
            return position;
        }
        let easy = (self.counted ^ self.ends).count_ones() as i32;
        self.balance = (self.balance + easy - HARD_COST).min(MAX_BALANCE);
        let start = self.origin + lowest(self.starts);
        if self.balance < -MAX_BALANCE {
            *self = Pieces { rest: REST, balance: -MAX_BALANCE / 2, ..Pieces::NONE };
        }
        match bytes.get(start) {
            Some(&first) if cutter.default_ruling(first) != Ruling::HARD_WITH_BLANKS => start,
            _ => position,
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
        self.counted = self.ends;
    }
}

#[inline(always)]
fn lowest(bits: u64) -> usize {
    bits.trailing_zeros() as usize
}

/// `bytes`, which are too few for a window, and then zeros.
#[inline(always)]
fn padded(bytes: &[u8]) -> [u8; WINDOW] {
    let mut window = [0; WINDOW];
    window[..bytes.len()].copy_from_slice(bytes);
    window
}
