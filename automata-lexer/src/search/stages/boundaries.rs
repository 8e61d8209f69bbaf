//! The first stage: where the candidates start and end.
//!
//! In `f("a b",x)` the pretokenizer alone would cut the string into four. But `"` is an *opener*:
//! the switch runs there, and what its token covers is cleared from the masks of the window.

use super::speculation::{Scanned, Speculator};
use super::{Block, Offset, SLOTS};
use crate::vector::Processor;
use crate::{Actions, Kind, Mode};
use automata_engine::hash::KEY_BYTES;
use automata_engine::pretokenizer::{Entry, Pretokenizer, WINDOW, glue};

/// A bit for each byte of a window.
type Mask = u64;

/// What the switch has found, each with the index of its candidate.
struct Overrides {
    len: usize,
    indices: [u16; MAX_OVERRIDES + WINDOW],
    found: [Scanned; MAX_OVERRIDES + WINDOW],
}

const MAX_OVERRIDES: usize = 128;

impl<K: Kind, M: Mode> Block<K, M> {
    #[inline(always)]
    pub(super) fn cut_and_name<'src, T: Actions<'src, S, E>, S, E>(
        &mut self,
        pretokenizer: &Pretokenizer,
        speculator: Speculator<'_, T, S, E>,
    ) {
        let found = [Scanned { start: 0, end: 0, entry: Entry(0) }; MAX_OVERRIDES + WINDOW];
        let mut overrides = Overrides { len: 0, indices: [0; MAX_OVERRIDES + WINDOW], found };
        Processor::run(
            #[inline(always)]
            |processor| {
                // Each candidate's key must be there to load.
                while let Some(window) = speculator.bytes[self.reach..].get(..WINDOW + KEY_BYTES)
                    && self.wants_more()
                    && overrides.len < MAX_OVERRIDES
                {
                    let window = &window.as_chunks().0[0];
                    self.cut(processor, pretokenizer, window, &speculator, &mut overrides);
                }
                self.name(pretokenizer, &speculator.bytes[self.origin..]);
            },
        );
        for (&index, &scanned) in overrides.indices[..overrides.len].iter().zip(&overrides.found) {
            self.put(index.into(), scanned);
        }
    }

    /// Adds the candidates of the `window` at `reach`, and moves that on.
    #[inline(always)]
    fn cut<'src, T: Actions<'src, S, E>, S, E>(
        &mut self,
        processor: Processor,
        pretokenizer: &Pretokenizer,
        window: &[u8; WINDOW],
        speculator: &Speculator<'_, T, S, E>,
        overrides: &mut Overrides,
    ) {
        let [run, left, right, ordinary] = processor.planes(pretokenizer.classes, window);
        let (glued, blanks) = glue([run, left, right]);
        let dropped = if pretokenizer.skips_blanks { blanks } else { 0 };
        // The top bit stays free for an end. The last candidate may go on, so it starts the next window.
        let cuts = !glued & Mask::MAX >> 1 | 1;
        let last = cuts.ilog2() as usize;
        let (mut starts, mut ends) = (cuts & !dropped & !(1 << last), cuts & !dropped << 1);
        // A candidate that fills the window is the switch's too.
        let mut openers = cuts & !ordinary | Mask::from(last == 0);
        let (position, mut passed) = (self.reach, 0);
        while openers != 0 {
            let mut from = openers.trailing_zeros() as usize;
            if pretokenizer.joins_blanks(window[from]) {
                from = passed.max((ends & !(!1 << from) | 1).ilog2() as usize);
            }
            let (scanned, reach) = speculator.scan(position + from);
            let before = !(Mask::MAX << from);
            overrides.indices[overrides.len] =
                (self.len + (starts & before).count_ones() as usize) as u16;
            overrides.found[overrides.len] = scanned;
            overrides.len += 1;

            // The rest of the window holds if the token ends at a cut, or among blanks.
            passed = reach - position;
            let holds = passed < WINDOW - 1 && (cuts | dropped) >> passed & 1 == 1;
            let after = if holds { Mask::MAX << passed } else { 0 };
            // One byte stands in for the token until the second stage is over.
            starts = starts & (before | after) | 1 << from;
            ends = ends & (before | after) << 1 | 2 << from;
            openers &= after;
            self.reach = if holds { position } else { reach };
        }
        if self.reach == position {
            self.reach += last.max(passed);
        }
        let base = (position - self.origin) as Offset;
        write_offsets(&mut self.starts, self.len, starts, base);
        write_offsets(&mut self.ends, self.len, ends, base);
        self.len += starts.count_ones() as usize;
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
#[inline(always)]
fn write_offsets(offsets: &mut [Offset; SLOTS], first: usize, mask: Mask, base: Offset) {
    let offsets = &mut offsets[first..][..WINDOW];
    for (index, byte) in mask.to_le_bytes().into_iter().enumerate() {
        let written = (mask & !(Mask::MAX << (8 * index))).count_ones() as usize;
        let base = base + 8 * index as Offset;
        offsets[written..][..8].copy_from_slice(&SET_BITS[usize::from(byte)].map(|bit| base + bit));
    }
}
