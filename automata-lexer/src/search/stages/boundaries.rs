//! The first stage: where the candidates start and end.
//!
//! In `f("a b",x)` the pretokenizer alone would cut the string into four. But `"` is an *opener*:
//! the switch runs there, and what its token covers is cleared from the masks of the window.

use super::{Block, FULL, Offset, SLOTS, speculation};
use crate::vector::Processor;
use crate::{Actions, Kind, Mode};
use automata_engine::hash::KEY_BYTES;
use automata_engine::pretokenizer::{Entry, Pretokenizer, WINDOW, glue};

/// A bit for each byte of a window.
type Mask = u64;

/// If the switch finds more than one candidate in so many, it may as well find all. Without names
/// it guesses well, and that holds sooner.
const OPENER_SHARE: usize = 3;
const OPENER_SHARE_WITHOUT_NAMES: usize = 6;

/// It is given so many before that counts.
const FEW_OPENERS: usize = 12;

/// If it counts early, the switch gets so many blocks.
const REST: u8 = 7;

const MAX_OVERRIDES: usize = FULL / OPENER_SHARE + FEW_OPENERS + WINDOW;

/// What the switch has found for the candidate at `index`.
#[derive(Clone, Copy, Default)]
struct Override {
    index: u32,
    start: Offset,
    end: Offset,
    entry: Entry,
}

impl Override {
    /// Runs the switch from `position`, and gives where its token ends.
    #[inline(never)]
    fn scan<'src, T: Actions<'src, S, E>, S, E>(
        &mut self,
        bytes: &[u8],
        position: usize,
        origin: usize,
        mode: T::Mode,
    ) -> usize {
        let (span, entry) = speculation::scan::<T, S, E>(bytes, position, mode);
        (self.start, self.end, self.entry) =
            ((span.start - origin) as Offset, (span.end - origin) as Offset, entry);
        span.end
    }
}

/// How far the first stage has come.
struct Progress<'a> {
    position: usize,
    len: usize,
    /// How many `overrides` there are.
    scans: usize,
    overrides: &'a mut [Override; MAX_OVERRIDES],
}

impl<K: Kind, M: Mode> Block<K, M> {
    #[inline(always)]
    pub(super) fn cut_and_name<'src, T: Actions<'src, S, E, Mode = M>, S, E>(
        &mut self,
        bytes: &[u8],
    ) {
        Processor::run(
            #[inline(always)]
            move |processor| match (T::STAGED, self.mode.index()) {
                // Each call gets its own code, and so the first has constants.
                ([Some(main), ..], 0) => self.cut_all::<T, S, E>(processor, main, bytes),
                ([_, others @ ..], mode @ 1..) => {
                    let own = others.get(mode - 1).and_then(Option::as_ref);
                    own.into_iter().for_each(
                        #[inline(always)]
                        |own| self.cut_all::<T, S, E>(processor, own, bytes),
                    );
                }
                _ => {}
            },
        );
    }

    #[inline(always)]
    fn cut_all<'src, T: Actions<'src, S, E, Mode = M>, S, E>(
        &mut self,
        processor: Processor,
        pretokenizer: &Pretokenizer,
        bytes: &[u8],
    ) {
        let overrides = &mut [Default::default(); MAX_OVERRIDES];
        let mut at = Progress { position: self.origin, len: 0, scans: 0, overrides };
        let share = if T::CUTTERS.is_empty() { OPENER_SHARE_WITHOUT_NAMES } else { OPENER_SHARE };
        // Each candidate's key must be there to load.
        let limit = self.limit(bytes.len().saturating_sub(WINDOW + KEY_BYTES));
        while at.position < limit && at.len < FULL && at.scans <= at.len / share + FEW_OPENERS {
            self.cut::<T, S, E>(processor, pretokenizer, bytes, &mut at);
        }
        (self.len, self.reach) = (at.len, at.position);
        self.rest =
            if at.scans > at.len / share + FEW_OPENERS && at.len < FULL / 4 { REST } else { 0 };
        self.name(pretokenizer, &bytes[self.origin..]);
        for it in &at.overrides[..at.scans] {
            self.put(it.index as usize, it.start.into()..it.end.into(), it.entry);
        }
    }

    /// Adds the candidates of the next window.
    #[inline(always)]
    fn cut<'src, T: Actions<'src, S, E, Mode = M>, S, E>(
        &mut self,
        processor: Processor,
        pretokenizer: &Pretokenizer,
        bytes: &[u8],
        at: &mut Progress<'_>,
    ) {
        let Progress { position, len, .. } = *at;
        let window = &bytes[position..position + WINDOW].as_chunks().0[0];
        let [run, left, right, ordinary] = processor.planes(pretokenizer.classes, window);
        let (glued, blanks) = glue([run, left, right]);
        let dropped = if pretokenizer.skips_blanks { blanks } else { 0 };
        // The top bit stays free for an end. The last candidate may go on, so it starts the next window.
        let cuts = !glued & Mask::MAX >> 1 | 1;
        let last = cuts.ilog2() as usize;
        let (mut starts, mut ends) = (cuts & !dropped & !(1 << last), cuts & !dropped << 1);
        // A candidate that fills the window is the switch's too.
        let mut openers = cuts & !ordinary | Mask::from(last == 0);
        let (mut passed, mut next) = (0, last);
        while openers != 0 {
            let mut from = openers.trailing_zeros() as usize;
            if pretokenizer.joins_blanks(window[from]) {
                from = passed.max((ends & !(!1 << from) | 1).ilog2() as usize);
            }
            let before = !(Mask::MAX << from);
            let found = &mut at.overrides[at.scans];
            found.index = (len + (starts & before).count_ones() as usize) as u32;
            let reach = found.scan::<T, S, E>(bytes, position + from, self.origin, self.mode);
            at.scans += 1;

            // The rest of the window holds if the token ends at a cut, or among blanks.
            passed = reach - position;
            let holds = passed < WINDOW - 1 && (cuts | dropped) >> passed & 1 == 1;
            let after = if holds { Mask::MAX << passed } else { 0 };
            // One byte stands in for the token until the second stage is over.
            starts = starts & (before | after) | 1 << from;
            ends = ends & (before | after) << 1 | 2 << from;
            openers &= after;
            next = if holds { last.max(passed) } else { passed };
        }
        let base = (position - self.origin) as Offset;
        write_offsets(&mut self.starts, len, starts, base);
        write_offsets(&mut self.ends, len, ends, base);
        (at.position, at.len) = (position + next, len + starts.count_ones() as usize);
    }
}

/// By byte: the indices of its set bits.
static SET_BITS: [[Offset; 8]; 256] = {
    let (mut table, mut index) = ([[0; 8]; 256], 0_usize);
    while index < 8 * table.len() {
        let (byte, bit) = (index / 8, index % 8);
        if byte >> bit & 1 == 1 {
            table[byte][(byte % (1 << bit)).count_ones() as usize] = bit as Offset;
        }
        index += 1;
    }
    table
};

/// Writes `base` plus the index of each bit of `mask`, from `first` on. It writes eight offsets
/// for each byte, of which the next byte overwrites those that are too many. So nothing branches.
#[cfg_attr(not(debug_assertions), inline(always))]
fn write_offsets(offsets: &mut [Offset; SLOTS], first: usize, mask: Mask, base: Offset) {
    let offsets = &mut offsets[first..][..WINDOW];
    let mut bases = [base; 8];
    for (index, byte) in mask.to_le_bytes().into_iter().enumerate() {
        let written = (mask & !(Mask::MAX << (8 * index))).count_ones() as usize;
        let bits = SET_BITS[usize::from(byte)];
        offsets[written..][..8]
            .copy_from_slice(&core::array::from_fn::<_, 8, _>(|it| bases[it] + bits[it]));
        bases = bases.map(|base| base + 8);
    }
}
