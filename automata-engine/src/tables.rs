//! The automaton as data. The compiler's `tabulate` stage fills it in.
//!
//! The states of the minimal DFA come first, then those of the closers, then those of the lookahead automata.
//! They are numbered from 1, and 0 stands for the sink.

use crate::symbol::{BYTE_ORDER_MARK, Encoding, Symbol};
use crate::{column::Column, needles::Needles, needles::Ranges};
use core::num::NonZeroU32;
use core::ops::{Deref, Range};

/// How many symbols share an entry of [`Tables::class_blocks`].
pub const SYMBOLS_PER_BLOCK: usize = 64;

/// The most guards in a grammar.
pub const MAX_GUARDS: usize = 1024;

/// What has come before a token, where the text does not show it. The default is for the start of input.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Preceding {
    /// Which group of variants the last token is in.
    pub token: u32,
    /// The context at the start of the text, which may be a piece of a longer one.
    pub start: u32,
}

/// A mode together with a context, which choose the rules that apply.
#[derive(Clone, Copy)]
pub struct Entry(usize);

/// A state that is not the sink.
pub type StateNumber = NonZeroU32;

/// What a match reports. Rules that do the same share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleNumber(pub u32);

/// A set of *loops*: cycles of states in which a scan has no sure match. Only there can
/// it read without bound and in vain. Loops may share a bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Loops(pub u32);

impl Loops {
    /// The empty set.
    pub const NONE: Loops = Loops(0);

    /// The loop that has `number`, counted from 1.
    #[inline(always)]
    pub fn numbered(number: u32) -> Loops {
        if number == 0 { Loops::NONE } else { Loops(1 << ((number - 1) % u32::BITS)) }
    }

    /// The loops in either set.
    #[inline(always)]
    #[must_use]
    pub fn union(self, other: Loops) -> Loops {
        Loops(self.0 | other.0)
    }

    /// Whether some loop is in both sets.
    #[inline(always)]
    pub fn meets(self, other: Loops) -> bool {
        self.0 & other.0 != 0
    }
}

/// What a state of a lookahead automaton says about its condition.
#[derive(Clone, Copy, PartialEq)]
pub enum Promise {
    /// It fails if the input ends here.
    Open,
    /// It holds if the input ends here.
    HoldsAtEnd,
    /// It holds whatever follows.
    Holds,
}

/// What the first byte of a symbol says about a match that starts there.
#[derive(Clone, Copy, PartialEq)]
pub enum Opening {
    /// There is none.
    Never,
    /// Only an attempt can tell.
    Maybe,
    /// There is one.
    Surely,
}

/// One rule that a state accepts, if its lookahead holds.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// The state in which its lookahead starts.
    pub condition: Option<StateNumber>,
    /// The rule.
    pub rule: RuleNumber,
}

/// Lists the columns once, for the type and for whatever treats them all alike.
macro_rules! tables {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Everything that the interpreter knows about a grammar. `C` is a column in some form.
        #[derive(Clone, Default)]
        pub struct Tables<C> {
            $($(#[$doc])* pub $name: C,)*
        }

        impl<C> Tables<C> {
            /// Converts each column, which comes with its name.
            pub fn map<'a, D>(&'a self, mut convert: impl FnMut(&'static str, &'a C) -> D) -> Tables<D> {
                Tables { $($name: convert(stringify!($name), &self.$name),)* }
            }
        }
    };
}

tables! {
    /// For each block of low symbols, which block of `class_leaves` holds its classes.
    class_blocks,
    /// Classes, in blocks. Those of ASCII come first, in order.
    class_leaves,
    /// For the symbols past the blocks, where each run of one class starts.
    run_starts,
    /// The class of each run.
    run_classes,
    /// By state: where its moves start. The next state's start ends them.
    move_starts,
    /// By move: its first class. It lasts until the next move's.
    move_classes,
    /// By move: the state that it leads to.
    move_targets,
    /// By state: the number of its accelerator, from 1, or 0.
    accelerated,
    /// By accelerator: [`Needles`] that include all on which its state does not stay.
    accelerators,
    /// By state: where its verdicts start, best first.
    verdict_starts,
    /// By verdict: the start state of its lookahead, or 0.
    verdict_conditions,
    /// By verdict: its rule.
    verdict_rules,
    /// By lookahead state, counted from the last: its [`Promise`].
    promises,
    /// By state: the number of its loop, or 0. Empty if there are no loops.
    loops,
    /// How many contexts the symbol before a token can give, and how many there are in all. Empty if just one.
    context_counts,
    /// By class: the context that it gives the next token. Empty without start anchors or `after`.
    contexts,
    /// By such context: that at the start of the next piece of a text. Empty unless `after` tests characters.
    resumed_contexts,
    /// By variant: its group, of those that `after` tells apart. Empty if it names none.
    token_groups,
    /// By [`Entry`]: the start state.
    starts,
    /// The same for just the rules with `commit`. Empty if there are none.
    committed_starts,
    /// By rule: the number of its guard, from 1, or 0. Empty if there are none.
    guards,
    /// By state: that number, if the state leads to no other rule.
    sole_guards,
    /// By state: which list of names an error gives for the rules under way. List 0 is empty.
    under_way,
    /// By mode, then by byte: its [`Opening`]. Empty if every byte can start a match.
    openings,
    /// By [`Entry`]: its `eof` rule plus 1, or 0.
    eof_rules,
    /// By mode, then without and with a mode pushed: its `else` rule plus 1, or 0. Empty if there are none.
    else_rules,
    /// Empty unless a byte-order mark is a character like any other.
    keeps_mark,
    /// The rules that have a closer.
    closed_rules,
    /// By such rule: its first part. The escape and what nests come before the run.
    closer_starts,
    /// By part: twice its capture plus 2, or 0 for a literal. It is 1 more if the part ignores case.
    part_kinds,
    /// By part: where its bytes start.
    delimiter_starts,
    /// The bytes of the parts.
    delimiters,
    /// By such rule: where its head and its tail start, or 0, and whether the head takes text. Empty if all are 0.
    closer_patterns,
    /// Those that have `#[lexer(unclosed)]`.
    unclosed_rules,
    /// The rules that have both a body and captures.
    measured_rules,
    /// The `counted by` rules.
    counted_rules,
    /// By such rule: the capture that has its count.
    count_captures,
    /// The `#[lexer(trailing)]` rules. Their taggers, which find where a token ends, follow those for captures.
    trailing_rules,
    /// The rules that have captures.
    tagged_rules,
    /// The rules whose captures or ends depend on the symbol after the match.
    watchful_rules,
    /// By rule with captures: where its tags start.
    tag_starts,
    /// By tag: its [`TagSource`](crate::captures::TagSource).
    tag_sources,
    /// By class: its side, for assertions. Empty if no tagger has any.
    sides,
    /// By such rule, then by the side before the match: the tagger's start state plus 1, or 0.
    tagger_starts,
    /// By tagger state: where its moves start. Without any, it has seen all that it needs.
    tagger_move_starts,
    /// By tagger move: its first class. It lasts until the next move's.
    tagger_classes,
    /// By tagger move: the state that it leads to.
    tagger_targets,
    /// By tagger move: the program that it runs first.
    tagger_programs,
    /// By tagger state, then by the side after the match: the program that runs last.
    tagger_endings,
    /// By program: where its stores start.
    program_starts,
    /// By store: the register that it writes.
    store_targets,
    /// By store: the register that it reads plus 1, or 0 for the position.
    store_sources,
}

/// The tables in the form that is run.
pub type TablesRef<'a> = Tables<Column<&'a [u8]>>;

/// The way to some tables. A generated lexer passes a type whose tables are a constant, and so gets
/// an interpreter for just those: without the widths, closers and lookahead that its grammar lacks.
pub trait Automaton<'a>: Copy + Deref<Target = TablesRef<'a>> {
    /// Whether a rule may have a body. These constants spare rustc the code that LLVM would only delete.
    const HAS_BODIES: bool = true;
    /// Whether a rule may have a guard or `commit`.
    const HAS_CONTESTS: bool = true;
    /// Whether a rule may have a lookahead.
    const LOOKS_AHEAD: bool = true;
}

impl<'a> Automaton<'a> for &TablesRef<'a> {}

impl<'a> TablesRef<'a> {
    /// The class of `symbol`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn class(&self, symbol: u32) -> u32 {
        if symbol < 0x80 {
            return self.class_leaves.get(symbol as usize);
        }
        let block = symbol as usize / SYMBOLS_PER_BLOCK;
        if block >= self.class_blocks.len() {
            return rare_class(self.run_starts, self.run_classes, symbol);
        }
        let leaf = self.class_blocks.get(block) as usize;
        self.class_leaves.get(leaf * SYMBOLS_PER_BLOCK + symbol as usize % SYMBOLS_PER_BLOCK)
    }

    /// Where `state` moves on `class`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&self, state: StateNumber, class: u32) -> Option<StateNumber> {
        let moves = self.move_starts.bounds(state.get() as usize);
        // A *dense* state has a move for each class, and needs no search.
        let mut index = moves.start + class as usize;
        if index >= moves.end || self.move_classes.get(index) != class {
            index = self.move_classes.last_up_to(class, moves);
        }
        StateNumber::new(self.move_targets.get(index))
    }

    /// The bytes that end a run of moves from `state` to itself, if nothing in such a run matters.
    #[inline(always)]
    pub fn accelerator(&self, state: StateNumber) -> Option<Needles<&'a Ranges>> {
        let index = self.accelerated.get(state.get() as usize).checked_sub(1)?;
        Some(Needles(
            &self.accelerators.bytes().as_chunks().0.as_chunks().0.as_chunks().0[index as usize],
        ))
    }

    /// Whether `state` moves on any character whose UTF-8 starts like that of `symbol`, which is not ASCII.
    // Inlined, with one loop, it adds least to a binary.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn moves_on_lead_of(&self, state: StateNumber, symbol: Symbol) -> bool {
        let (free, least) =
            ((1 << (6 * (symbol.width - 1))) - 1, [0x80, 0x800, 0x1_0000][symbol.width - 2]);
        let (first, last) = ((symbol.value & !free).max(least), symbol.value | free);
        let end_of_blocks = (self.class_blocks.len() * SYMBOLS_PER_BLOCK) as u32;
        let in_blocks = end_of_blocks.min(last + 1).saturating_sub(first) as usize;
        for index in 0..in_blocks + self.run_starts.len() {
            // Past the blocks, a class lasts until the next run.
            let symbol = match index.checked_sub(in_blocks) {
                None => first + index as u32,
                Some(run) => self.run_starts.get(run).max(first).min(last),
            };
            if self.next(state, self.class(symbol)).is_some() {
                return true;
            }
        }
        false
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn has_moves(&self, state: StateNumber) -> bool {
        self.move_starts.bounds(state.get() as usize).any(|index| self.move_targets.get(index) != 0)
    }

    /// The verdict of `state` that ranks `rank`-th.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn verdict(&self, state: StateNumber, rank: usize) -> Option<Verdict> {
        let Range { start, end } = self.verdict_starts.bounds(state.get() as usize);
        if start + rank >= end {
            return None;
        }
        let condition =
            if self.looks_ahead() { self.verdict_conditions.get(start + rank) } else { 0 };
        let condition = StateNumber::new(condition);
        Some(Verdict { condition, rule: RuleNumber(self.verdict_rules.get(start + rank)) })
    }

    /// Whether any rule has a lookahead.
    #[inline(always)]
    pub const fn looks_ahead(&self) -> bool {
        !self.promises.is_empty()
    }

    /// What a lookahead state says about its condition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn promise(&self, state: StateNumber) -> Promise {
        let last = self.move_starts.len() - 2;
        match self.promises.get(last - state.get() as usize) {
            promise if promise == Promise::Open as u32 => Promise::Open,
            promise if promise == Promise::HoldsAtEnd as u32 => Promise::HoldsAtEnd,
            _ => Promise::Holds,
        }
    }

    /// The loop that `state` is on, if any.
    #[inline(always)]
    pub fn loop_of(&self, state: StateNumber) -> Loops {
        if self.loops.is_empty() {
            return Loops::NONE;
        }
        Loops::numbered(self.loops.get(state.get() as usize))
    }

    /// The context of a token that follows `before`. The start of the input is context 0.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn context(&self, before: &[u8], encoding: Encoding, preceding: Preceding) -> usize {
        if self.context_counts.is_empty() {
            return 0;
        }
        (preceding.token * self.context_counts.get(0)
            + self.symbol_context(before, encoding, preceding)) as usize
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn symbol_context(&self, before: &[u8], encoding: Encoding, preceding: Preceding) -> u32 {
        if self.contexts.is_empty() {
            return 0;
        }
        let symbol = self.symbol_before(before, encoding);
        symbol.map_or(preceding.start, |it| self.contexts.get(self.class(it.value) as usize))
    }

    /// Whether the context after `before` depends on what is [`Preceding`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn looks_back(&self, before: &[u8]) -> bool {
        self.tests_tokens()
            || (!self.resumed_contexts.is_empty() && before.len() <= BYTE_ORDER_MARK.len())
    }

    /// Whether any `after` names variants.
    #[inline(always)]
    pub const fn tests_tokens(&self) -> bool {
        !self.token_groups.is_empty()
    }

    /// What precedes the next piece of a text, if this one has ended after `before`.
    #[inline]
    pub fn resumed(&self, before: &[u8], encoding: Encoding, preceding: Preceding) -> Preceding {
        if self.resumed_contexts.is_empty() {
            return preceding;
        }
        let context = self.symbol_context(before, encoding, preceding);
        Preceding { start: self.resumed_contexts.get(context as usize), ..preceding }
    }

    /// Whether a byte-order mark at the start of the input is skipped, unless a rule matches it.
    #[inline(always)]
    pub(crate) fn skips_mark(&self, encoding: Encoding) -> bool {
        encoding == Encoding::Text && self.keeps_mark.is_empty()
    }

    /// The symbol before a token that follows `before`. A mark that is skipped is not one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn symbol_before(&self, before: &[u8], encoding: Encoding) -> Option<Symbol> {
        encoding.last(before).filter(|_| !(self.skips_mark(encoding) && before == BYTE_ORDER_MARK))
    }

    #[inline(always)]
    pub(crate) fn entry(&self, mode: usize, context: usize) -> Entry {
        let contexts = if self.context_counts.is_empty() { 1 } else { self.context_counts.get(1) };
        Entry(mode * contexts as usize + context)
    }

    /// The state in which a token starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn start(&self, entry: Entry) -> StateNumber {
        StateNumber::new(self.starts.get(entry.0)).expect("no start state is the sink")
    }

    #[inline(always)]
    pub(crate) fn committed_start(&self, entry: Entry) -> Option<StateNumber> {
        (!self.committed_starts.is_empty())
            .then(|| StateNumber::new(self.committed_starts.get(entry.0)))?
    }

    /// Whether any rule has a guard.
    #[inline(always)]
    pub const fn has_guards(&self) -> bool {
        !self.guards.is_empty()
    }

    /// Whether any rule has a guard or `commit`.
    pub const fn has_contests(&self) -> bool {
        self.has_guards() || !self.committed_starts.is_empty()
    }

    /// The index of the guard of `rule`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn guard(&self, rule: RuleNumber) -> Option<usize> {
        let index = rule.0 as usize;
        (index < self.guards.len()).then(|| (self.guards.get(index) as usize).checked_sub(1))?
    }

    #[inline(always)]
    pub(crate) fn sole_guard(&self, state: StateNumber) -> Option<usize> {
        self.has_guards()
            .then(|| (self.sole_guards.get(state.get() as usize) as usize).checked_sub(1))?
    }

    #[inline(always)]
    pub(crate) fn opening(&self, mode: usize, byte: u8) -> Opening {
        match self.openings.bytes().get(mode * 256 + byte as usize) {
            Some(&opening) if opening == Opening::Never as u8 => Opening::Never,
            Some(&opening) if opening == Opening::Surely as u8 => Opening::Surely,
            _ => Opening::Maybe,
        }
    }

    #[inline(always)]
    pub(crate) fn eof_rule(&self, entry: Entry) -> Option<RuleNumber> {
        self.eof_rules.get(entry.0).checked_sub(1).map(RuleNumber)
    }

    /// The `else` rule of `mode`, if it applies with `depth` modes pushed.
    #[inline(always)]
    pub(crate) fn else_rule(&self, mode: usize, depth: usize) -> Option<RuleNumber> {
        let index = 2 * mode + usize::from(depth > 0);
        (!self.else_rules.is_empty())
            .then(|| self.else_rules.get(index).checked_sub(1))?
            .map(RuleNumber)
    }
}

/// The class of a symbol past the blocks. It takes no `self`, whose every column would then be linked.
fn rare_class(starts: Column<&[u8]>, classes: Column<&[u8]>, symbol: u32) -> u32 {
    classes.get(starts.last_up_to(symbol, 0..starts.len()))
}
