//! The two ways back to the start of a token: an action's `keep(0)`, and a parser's `unpeek`.

use super::storage::Capacity;
use super::{Conduct, Fault, Reader};
use crate::generated::{List, inline_size};
use crate::{Grammar, INLINE_MODES, Mode};
use automata_engine::interpret::LONG_CUT;
use automata_engine::list::List as _;
use automata_engine::modes::{Frame, Step, TriedModes};
use core::ops::Range;

/// What a grammar with modes keeps for them.
pub(super) struct Trail<M, R: Capacity> {
    tried: TriedModes<Words<R>>,
    /// The rule's own text, from a call of `keep(0)` to the end of its action.
    given_back: Option<Range<usize>>,
    /// Steps are written down only during a peek.
    is_peeking: bool,
    journal: Option<Journal<M, R>>,
}

/// What it takes to undo the steps of one token.
struct Journal<M, R: Capacity> {
    /// Where the token starts.
    start: usize,
    mode: M,
    /// The least depth since then, and the frames that lay above it, innermost first.
    floor: usize,
    popped: List<Frame<M>, { inline_size(2, INLINE_MODES) }>,
    tried: TriedModes<Words<R>>,
}

struct Words<R: Capacity>(R::Array<u64>);

impl<T: Grammar> Reader<'_, T> {
    const CAN_KEEP_NOTHING: bool = size_of::<Words<T::TriedModes>>() > 0;

    /// Gives back all the text. The action may yet change the mode, so the verdict waits for its end.
    #[inline]
    pub fn keep_nothing(&mut self) {
        let own = self.own_start()..self.place.end();
        match self.trail.as_mut().filter(|_| Self::CAN_KEEP_NOTHING) {
            Some(trail) if trail.given_back.is_some() || !own.is_empty() => {
                trail.given_back.get_or_insert(own);
                self.fault.get_or_insert(Fault::KeptNothing);
                self.place.end_at(self.place.start());
                // A parser can reach a lexeme too, and then no action will end.
                if self.conduct != Conduct::Acting {
                    self.is_at_fault();
                }
            }
            _ => self.fail(Fault::InvalidSpan),
        }
    }

    /// Whether the action that has just ended has misused its lexeme.
    #[inline(always)]
    pub fn is_at_fault(&mut self) -> bool {
        self.fault.is_some() && (!Self::CAN_KEEP_NOTHING || self.judge_keeping())
    }

    #[cold]
    #[inline(never)]
    fn judge_keeping(&mut self) -> bool {
        let Some(trail) = self.trail.as_mut() else { return true };
        let Some(own) = trail.given_back.take() else { return true };
        self.fault.take_if(|fault| *fault == Fault::KeptNothing);
        let (start, end) = (self.place.start(), self.place.end());
        let (from, to) = (self.matched_in.index(), self.modes.current.index());
        let refusal = if end > start {
            // A `bump` has followed.
            (end <= own.start).then_some(Fault::InvalidSpan)
        } else if from == to {
            Some(Fault::InvalidSpan)
        } else {
            (!trail.tried.admits(self.base + start, from, to)).then_some(Fault::NoProgress)
        };
        self.place.end_at(own.end);
        match refusal {
            Some(fault) => self.fail(fault),
            None => {
                if own.len() > LONG_CUT {
                    self.remember_match(end.max(own.start));
                }
                self.resize(end);
            }
        }
        self.fault.is_some()
    }

    /// Whether a rule has kept nothing where the lexer stands.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn has_kept_nothing(&self) -> bool {
        self.trail.as_ref().is_some_and(|trail| trail.tried.any_at(self.span().end))
    }

    #[inline]
    pub(super) fn forget_tried_modes(&mut self) {
        self.trail.as_mut().into_iter().for_each(|trail| trail.tried.clear());
    }

    #[inline(always)]
    pub fn begin_peek(&mut self) {
        self.conduct = Conduct::Idle;
        self.close_journal();
        self.trail.as_mut().into_iter().for_each(|trail| trail.is_peeking = true);
    }

    #[inline(always)]
    pub fn end_peek(&mut self) {
        self.trail.as_mut().into_iter().for_each(|trail| trail.is_peeking = false);
    }

    /// Lets the steps so far stand.
    #[inline(always)]
    pub fn close_journal(&mut self) {
        if let Some(trail) = self.trail.as_mut().filter(|trail| trail.journal.is_some()) {
            crate::rarely();
            trail.journal = None;
        }
    }

    #[inline(always)]
    pub(super) fn before_step(&mut self, step: Step<T::Mode>) {
        if self.trail.as_ref().is_some_and(|trail| trail.is_peeking) {
            self.write_down(step);
        }
    }

    #[cold]
    #[inline(never)]
    fn write_down(&mut self, step: Step<T::Mode>) {
        let (start, mode, frames) = (self.place.start(), self.modes.current, self.modes.frames());
        let Some(Trail { journal, tried, .. }) = self.trail.as_mut() else { return };
        journal.take_if(|journal| journal.start != start);
        let journal = journal.get_or_insert_with(|| Journal {
            start,
            mode,
            floor: frames.len(),
            popped: List::default(),
            tried: tried.clone(),
        });
        if let (Step::Pop, Some(&frame)) = (step, frames.last())
            && frames.len() == journal.floor
        {
            // Without a heap there is room for a whole stack.
            let _ = journal.popped.push(frame);
            journal.floor -= 1;
        }
    }

    /// Undoes the steps that the current match has taken during a peek.
    pub fn undo_steps(&mut self) {
        let Some(trail) = self.trail.as_mut() else { return };
        if let Some(journal) = trail.journal.take().filter(|it| it.start == self.place.start()) {
            self.modes.restore_above(
                journal.floor,
                journal.popped.iter().rev().copied(),
                journal.mode,
            );
            trail.tried = journal.tried;
            self.place.dequeue_all();
        }
    }
}

impl<M, R: Capacity> Default for Trail<M, R> {
    #[inline(always)]
    fn default() -> Self {
        Trail {
            tried: TriedModes::new(Words(R::fill(|| 0))),
            given_back: None,
            is_peeking: false,
            journal: None,
        }
    }
}

impl<M: Copy, R: Capacity> Clone for Trail<M, R> {
    #[inline]
    fn clone(&self) -> Self {
        let journal = self.journal.as_ref().map(|it| Journal {
            popped: it.popped.clone(),
            tried: it.tried.clone(),
            ..*it
        });
        Trail { tried: self.tried.clone(), given_back: self.given_back.clone(), journal, ..*self }
    }
}

impl<R: Capacity> Clone for Words<R> {
    #[inline]
    fn clone(&self) -> Self {
        let mut copy = Words::<R>(R::fill(|| 0));
        copy.as_mut().copy_from_slice(self.as_ref());
        copy
    }
}

impl<R: Capacity> AsRef<[u64]> for Words<R> {
    #[inline(always)]
    fn as_ref(&self) -> &[u64] {
        self.0.as_ref()
    }
}

impl<R: Capacity> AsMut<[u64]> for Words<R> {
    #[inline(always)]
    fn as_mut(&mut self) -> &mut [u64] {
        self.0.as_mut()
    }
}
