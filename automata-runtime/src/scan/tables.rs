//! The automaton as data, for the walker. The compiler's `emit::tables` writes it.
//!
//! The states of the minimal DFA come first, then those of the lookahead
//! automata. They are numbered from 1, and 0 stands for the sink.

use super::nested::Nested;
use crate::source::{BYTE_ORDER_MARK, Symbol};
use core::{num::NonZeroU32, ops::Range};

pub(crate) type State = NonZeroU32;

/// A list of little-endian numbers. A byte string costs rustc one token, however long it is.
pub enum Column {
    /// One byte each.
    U8(&'static [u8]),
    /// Two bytes each.
    U16(&'static [u8]),
    /// Four bytes each.
    U32(&'static [u8]),
}

impl Column {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> u32 {
        match *self {
            Column::U8(bytes) => bytes[index] as u32,
            Column::U16(bytes) => u16::from_le_bytes(bytes.as_chunks().0[index]) as u32,
            Column::U32(bytes) => u32::from_le_bytes(bytes.as_chunks().0[index]),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Column::U8(bytes) => bytes.len(),
            Column::U16(bytes) => bytes.len() / 2,
            Column::U32(bytes) => bytes.len() / 4,
        }
    }

    /// The numbers at `index` and after it: the bounds of a run in another column.
    #[inline]
    fn bounds(&self, index: usize) -> Range<usize> {
        self.get(index) as usize..self.get(index + 1) as usize
    }

    /// The last index in a sorted `run` whose number is at most `limit`, as the first one's is.
    #[inline]
    fn last_up_to(&self, limit: u32, run: Range<usize>) -> usize {
        let Range { start: mut low, end: mut high } = run;
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.get(middle) <= limit {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// The map from a symbol to its equivalence class.
pub struct Classes {
    /// For each block of 64 low symbols, which block of `leaves` holds its classes.
    pub blocks: Column,
    /// Classes, 64 to a block.
    pub leaves: Column,
    /// For the symbols past the blocks, where each run of one class starts.
    pub run_starts: Column,
    /// The class of each run.
    pub run_classes: Column,
}

impl Classes {
    #[inline(always)]
    pub(crate) fn of(&self, symbol: u32) -> u32 {
        let (block, offset) = (symbol as usize / 64, symbol as usize % 64);
        if block < self.blocks.len() {
            self.leaves.get(self.blocks.get(block) as usize * 64 + offset)
        } else {
            self.search(symbol)
        }
    }

    fn search(&self, symbol: u32) -> u32 {
        self.run_classes.get(self.run_starts.last_up_to(symbol, 0..self.run_starts.len()))
    }
}

/// What a state of a lookahead automaton says about its condition.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Promise {
    /// It fails if the input ends here.
    Open,
    /// It holds if the input ends here.
    HoldsAtEnd,
    /// It holds whatever follows.
    Holds,
}

/// One rule that a state accepts, if its lookahead holds.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    pub condition: Option<State>,
    pub rule: u32,
}

/// Everything that the walker knows about a grammar.
pub struct Tables {
    /// The alphabet.
    pub classes: Classes,
    /// By state: where its moves start. The next state's start ends them.
    pub move_starts: Column,
    /// By move: its first class. It lasts until the next move's.
    pub move_classes: Column,
    /// By move: the state that it leads to.
    pub move_targets: Column,
    /// By state: where its verdicts start, best first.
    pub verdict_starts: Column,
    /// By verdict: the start state of its lookahead, or 0.
    pub verdict_conditions: Column,
    /// By verdict: its rule.
    pub verdict_rules: Column,
    /// The first lookahead state.
    pub first_lookahead: u32,
    /// By lookahead state: its `Promise`.
    pub promises: Column,
    /// By class: the context that it gives the next token. Empty without start anchors.
    pub contexts: Column,
    /// By mode, then by context: the start state.
    pub starts: Column,
    /// By state: its entry in `under_way`.
    pub under_way_lists: Column,
    /// Lists of the rules that an attempt was matching when it failed.
    pub under_way: &'static [&'static [&'static str]],
    /// The `nested` rules.
    pub nested: &'static [Nested],
    /// By mode: its name.
    pub modes: &'static [&'static str],
    /// By mode: its `eof` rule.
    pub eof_rules: &'static [Option<u32>],
}

impl Tables {
    #[inline]
    pub(crate) fn next(&self, state: State, class: u32) -> Option<State> {
        let moves = self.move_starts.bounds(state.get() as usize);
        State::new(self.move_targets.get(self.move_classes.last_up_to(class, moves)))
    }

    pub(crate) fn has_moves(&self, state: State) -> bool {
        self.move_starts.bounds(state.get() as usize).any(|index| self.move_targets.get(index) != 0)
    }

    /// The verdict of `state` that ranks `rank`-th.
    #[inline]
    pub(crate) fn verdict(&self, state: State, rank: usize) -> Option<Verdict> {
        let Range { start, end } = self.verdict_starts.bounds(state.get() as usize);
        if start + rank >= end {
            return None;
        }
        let condition = State::new(self.verdict_conditions.get(start + rank));
        Some(Verdict { condition, rule: self.verdict_rules.get(start + rank) })
    }

    #[inline]
    pub(crate) fn promise(&self, state: State) -> Promise {
        match self.promises.get((state.get() - self.first_lookahead) as usize) {
            0 => Promise::Open,
            1 => Promise::HoldsAtEnd,
            _ => Promise::Holds,
        }
    }

    /// The context of a token that follows `before`. The start of the input is context 0.
    #[inline]
    pub(crate) fn context(&self, before: &[u8], is_text: bool) -> usize {
        if self.contexts.len() == 0 || (is_text && before == BYTE_ORDER_MARK) {
            return 0;
        }
        let class = Symbol::last(before, is_text).map(|symbol| self.classes.of(symbol.value));
        class.map_or(0, |class| self.contexts.get(class as usize) as usize)
    }

    pub(crate) fn start(&self, mode: usize, context: usize) -> State {
        let contexts = self.starts.len() / self.modes.len();
        State::new(self.starts.get(mode * contexts + context)).expect("no start state is the sink")
    }

    pub(crate) fn rules_under_way(&self, state: State) -> &'static [&'static str] {
        self.under_way[self.under_way_lists.get(state.get() as usize) as usize]
    }

    #[inline]
    pub(crate) fn nested_rule(&self, rule: u32) -> Option<&'static Nested> {
        self.nested.iter().find(|nested| nested.rule == rule)
    }
}
