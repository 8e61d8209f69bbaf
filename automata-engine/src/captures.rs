//! Finding the captures of a match, by a second pass over it.
//!
//! Each capture has two *tags*, for its start and its end. A tag that is not a fixed distance
//! from an end of the match is found by a *tagger*: a DFA whose moves store the position in
//! registers (Laurikari, 2000). Its states stand for the ways in which a backtracking engine could
//! have come so far, best first, and each way has its own registers. Mostly there is one.

use crate::symbol::Encoding;
use crate::tables::{RuleNumber, TablesRef};
use core::ops::Range;

/// In a register: the capture has taken no part.
pub const UNSET: usize = usize::MAX;

/// The most registers of a tagger that the end of a token depends on, such as that of an opener.
pub const FEW_REGISTERS: usize = 128;

/// How many kinds of symbol assertions tell apart. Kind 0 is an end of the input.
pub const SIDES: usize = 6;

/// Where a tag is found.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TagSource {
    /// So many bytes after the start of the match.
    FromStart(usize),
    /// So many bytes before its end.
    FromEnd(usize),
    /// In this register.
    Register(usize),
}

impl TagSource {
    /// Its number in the tables.
    pub fn encode(self) -> usize {
        match self {
            TagSource::FromStart(distance) => 3 * distance,
            TagSource::FromEnd(distance) => 3 * distance + 1,
            TagSource::Register(register) => 3 * register + 2,
        }
    }

    fn decode(number: usize) -> TagSource {
        [TagSource::FromStart, TagSource::FromEnd, TagSource::Register][number % 3](number / 3)
    }
}

/// The tagger of one rule.
#[derive(Clone, Copy)]
pub struct TaggerRef<'a> {
    tables: &'a TablesRef<'a>,
    index: usize,
}

impl TablesRef<'_> {
    /// Whether the captures of `rule` depend on the symbol after its match.
    #[inline(always)]
    pub(crate) fn tags_by_what_follows(&self, rule: RuleNumber) -> bool {
        self.watchful_rules.position(rule.0).is_some()
    }

    /// The tagger of `rule`, if it has captures.
    pub fn tagger(&self, rule: RuleNumber) -> Option<TaggerRef<'_>> {
        Some(TaggerRef { tables: self, index: self.tagged_rules.position(rule.0)? })
    }

    /// Whether the lookahead of `rule` is a part of what the automaton matches.
    #[inline(always)]
    pub fn is_trailing(&self, rule: RuleNumber) -> bool {
        self.trailing_rules.position(rule.0).is_some()
    }

    /// Whether that holds for any rule.
    #[inline(always)]
    pub const fn has_trailing_rules(&self) -> bool {
        !self.trailing_rules.is_empty()
    }

    /// Where the token of such a `rule` ends, within its match at `span` in `bytes`.
    pub fn token_end(
        &self,
        rule: RuleNumber,
        bytes: &[u8],
        span: Range<usize>,
        encoding: Encoding,
    ) -> usize {
        let index = self.trailing_rules.position(rule.0).map(|it| self.tagged_rules.len() + it);
        let own = index.and_then(|index| {
            TaggerRef { tables: self, index }.few(bytes, span.clone(), encoding)(0)
        });
        own.map_or(span.end, |own| own.end)
    }
}

impl<'a> TaggerRef<'a> {
    /// The span of each capture by its index, for a tagger with at most [`FEW_REGISTERS`].
    pub(crate) fn few(
        self,
        bytes: &[u8],
        span: Range<usize>,
        encoding: Encoding,
    ) -> impl Fn(usize) -> Option<Range<usize>> + use<'a> {
        let mut registers = [UNSET; FEW_REGISTERS];
        self.run(bytes, span.clone(), encoding, &mut registers);
        move |index| self.capture(index, &span, &registers)
    }

    /// Fills `registers`, which must be [`UNSET`], for the match at `span` in `bytes`.
    pub fn run(
        self,
        bytes: &[u8],
        span: Range<usize>,
        encoding: Encoding,
        registers: &mut [usize],
    ) {
        let (tables, mut position) = (self.tables, span.start);
        let side = |symbol: Option<crate::symbol::Symbol>| {
            let class =
                symbol.filter(|_| !tables.sides.is_empty()).map(|it| tables.class(it.value));
            class.map_or(0, |class| tables.sides.get(class as usize) as usize)
        };
        let before = side(tables.symbol_before(&bytes[..position], encoding));
        let start = tables.tagger_starts.get(self.index * SIDES + before) as usize;
        let Some(mut state) = start.checked_sub(1) else { return };
        while let Some(symbol) = encoding.first(&bytes[position..span.end])
            && let moves = tables.tagger_move_starts.bounds(state)
            && !moves.is_empty()
        {
            let step = tables.tagger_classes.last_up_to(tables.class(symbol.value), moves);
            self.execute(tables.tagger_programs.get(step), position, registers);
            (state, position) = (tables.tagger_targets.get(step) as usize, position + symbol.width);
        }
        crate::meter::count(position - span.start);
        let after = side(encoding.first(&bytes[span.end..]));
        self.execute(tables.tagger_endings.get(state * SIDES + after), position, registers);
    }

    #[inline]
    fn execute(self, program: u32, position: usize, registers: &mut [usize]) {
        for store in self.tables.program_starts.bounds(program as usize) {
            let source = (self.tables.store_sources.get(store) as usize).checked_sub(1);
            registers[self.tables.store_targets.get(store) as usize] =
                source.map_or(position, |source| registers[source]);
        }
    }

    /// The span of the capture with `index`, after a [`run`](Self::run), if it has taken part.
    pub fn capture(
        self,
        index: usize,
        span: &Range<usize>,
        registers: &[usize],
    ) -> Option<Range<usize>> {
        let first = self.tables.tag_starts.get(self.index) as usize + 2 * index;
        let [start, end] = [first, first + 1].map(|tag| {
            match TagSource::decode(self.tables.tag_sources.get(tag) as usize) {
                TagSource::FromStart(distance) => span.start + distance,
                TagSource::FromEnd(distance) => span.end - distance,
                TagSource::Register(register) => registers[register],
            }
        });
        (start != UNSET).then_some(start..end)
    }
}
