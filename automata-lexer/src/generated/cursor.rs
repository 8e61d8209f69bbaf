//! The `input` of a generated scanner.

use crate::types::source::Sealed;
use crate::vector::{self, ByteSet, Outside};
use crate::{Grammar, Mode};
use automata_engine::closers::{Balance, Closer, Judgement};
use automata_engine::interpret::{LONG, LONG_CUT};
use automata_engine::keywords::Keywords;
use automata_engine::symbol::Symbol;
use automata_engine::tables::{Loops, Promise, RuleNumber, StateNumber, Verdict};
use core::{marker::PhantomData, ops::Range};

/// A way to drive the scanner.
///
/// The scanner is generic over its form, so each form is compiled only if a
/// program uses it, and whole-input lexing pays for none of the others.
pub trait Form {
    /// Whether skipped matches are reported.
    const KEEPS_SKIPS: bool = false;
    /// Whether the input may go on after the source.
    const IS_CHUNK: bool = false;
}

/// How far a match has brought the call for an item.
#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    /// There is an item, or the form has learned of a pause.
    Over,
    /// The rule has yielded nothing, or its item waits behind others.
    Next,
    /// There has been no match: something holds the lexer, or only the interpreter can tell.
    Stuck,
}

/// What an accepting state goes on to. `None` if more input could change the match.
pub trait TokenSink<T> {
    /// The form that drives the scanner.
    type Form: Form;

    /// Gives `token`, which has no field and no code.
    fn token(&mut self, input: &mut Cursor<'_, T, Self::Form>, token: T) -> Option<Outcome>;

    /// Runs the code of `rule`. That is a constant, so its code alone is inlined here.
    fn run(&mut self, input: &mut Cursor<'_, T, Self::Form>, rule: u32) -> Option<Outcome>;

    /// The same for a rule that is only known now.
    fn any(&mut self, input: &mut Cursor<'_, T, Self::Form>, rule: u32) -> Option<Outcome>;
}

/// A position in the input, with the last match to fall back to.
///
/// A method that returns `None` gives the token up to the interpreter.
///
/// All methods are inlined, since one call would move the cursor out of registers.
/// A debug build does without, to keep its stack frames small.
pub struct Cursor<'a, T, F> {
    bytes: &'a [u8],
    /// Where the current token starts.
    pub(crate) start: usize,
    pub(crate) position: usize,
    marked_rule: Option<u32>,
    marked_end: usize,
    /// The furthest position looked at before going back. Only a watching form reads it.
    furthest: usize,
    /// Where the interpreter remembers a long scan, which this one might repeat.
    known_loops: Loops,
    has_looped: bool,
    /// The length of the opener, after a match of a `closed by` or `counted by` rule.
    pub(crate) opener_length: usize,
    types: PhantomData<fn(T, F)>,
}

impl<'a, T: Grammar, F: Form> Cursor<'a, T, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(bytes: &'a [u8], start: usize, known_loops: Loops) -> Self {
        Cursor {
            bytes,
            start,
            position: start,
            marked_rule: None,
            marked_end: 0,
            furthest: 0,
            known_loops,
            has_looped: false,
            opener_length: 0,
            types: PhantomData,
        }
    }

    /// The furthest position whose symbol may have been looked at.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn reach(&self) -> usize {
        self.furthest.max(self.position)
    }

    /// Whether the result would be the same if the input went on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_settled(&self) -> bool {
        !F::IS_CHUNK || self.position < self.bytes.len()
    }

    /// `None` if the match cannot be taken yet. Then it is recorded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn settle(&mut self) -> Option<()> {
        if !self.is_settled() {
            self.marked_end = self.position;
            return None;
        }
        Some(())
    }

    /// How far the scanner has read, if that is up to the end of a chunk and it has no match there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn run_out(&self) -> Option<usize> {
        let has_run_out =
            !self.is_settled() && self.position > self.start && self.marked_end < self.position;
        has_run_out.then(|| self.position - self.start)
    }

    /// The offset of the next byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The next byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&self) -> Option<u8> {
        if self.position < self.bytes.len() { Some(self.bytes[self.position]) } else { None }
    }

    /// Moves past a symbol that is known to be one byte long.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bump(&mut self) {
        self.position += 1;
    }

    /// Moves past the next symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn advance(&mut self) {
        self.position += self.peek().map_or(1, |lead| T::Source::ENCODING.width(lead));
    }

    #[inline(always)]
    fn symbol_at(&self, position: usize) -> Option<Symbol> {
        T::Source::ENCODING.first(self.bytes.get(position..)?)
    }

    /// The class of the next symbol.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn class(&self) -> u32 {
        T::TABLES.class(self.symbol_at(self.position).map_or(0, |symbol| symbol.value))
    }

    /// Moves past a run of bytes in `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_while(&mut self, set: impl ByteSet) {
        self.position = vector::run_end(self.bytes, self.position, &set);
    }

    /// The same for a run that is likely to be short, as of digits. A block takes
    /// some 20 cycles to answer, and a well-predicted test of one byte takes none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_short(&mut self, set: impl ByteSet) {
        if self.eat(&set) && self.eat(&set) {
            self.skip_while(set);
        }
    }

    /// The same for a run that is likely to be empty or to repeat one byte, as indentation does.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_blanks(&mut self, set: impl ByteSet) {
        if let Some(byte) = self.peek()
            && set.contains(byte)
        {
            self.position = vector::repetition_end(self.bytes, self.position + 1, byte);
            if self.eat(&set) {
                self.skip_while(set);
            }
        }
    }

    /// Moves past a run of ASCII bytes in `set` and of other characters whose class `is_wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_mixed(&mut self, set: impl ByteSet, is_wanted: impl Fn(u32) -> bool) {
        loop {
            if let Some(..0x80) = self.peek() {
                self.position = vector::run_end(self.bytes, self.position, &set);
            }
            let Some(0x80..) = self.peek() else { return };
            while let Some(symbol @ Symbol { value: 0x80.., .. }) = self.symbol_at(self.position) {
                if !is_wanted(T::TABLES.class(symbol.value)) {
                    return;
                }
                self.position += symbol.width;
            }
            if !self.eat(&set) {
                return;
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eat(&mut self, set: &impl ByteSet) -> bool {
        match self.peek() {
            Some(byte) if set.contains(byte) => self.position += 1,
            _ => return false,
        }
        true
    }

    /// Notes that the scan is on one of `loops`, where it can read without bound and in vain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, loops: u32) -> Option<()> {
        self.has_looped = true;
        (!self.known_loops.meets(Loops(loops))).then_some(())
    }

    /// Records that `rule` matches up to here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&mut self, rule: u32) {
        self.marked_rule = Some(rule);
        self.marked_end = self.position;
    }

    /// Returns to the last match and gives its rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fall_back(&mut self) -> Option<u32> {
        let rule = self.marked_rule?;
        if !self.is_settled() || (self.has_looped && self.position - self.marked_end > LONG) {
            return None;
        }
        (self.furthest, self.position) = (self.reach(), self.marked_end);
        self.balance(rule)
    }

    /// Lexes the token from the tables, since it leads to a state that has no code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn follow_tables(&mut self, mode: T::Mode) -> Option<u32> {
        let mut fresh = Cursor::<T, F>::new(self.bytes, self.start, self.known_loops);
        let rule = fresh.run_tables(mode);
        *self = Cursor { furthest: self.reach().max(fresh.furthest), ..fresh };
        rule
    }

    /// What the plain scanner would do.
    #[inline(never)]
    fn run_tables(&mut self, mode: T::Mode) -> Option<u32> {
        let tables = T::TABLES;
        let mut state = tables.start(mode.index(), self.context());
        while let Some(symbol) = self.symbol_at(self.position)
            && let Some(next) = tables.next(state, tables.class(symbol.value))
        {
            (state, self.position) = (next, self.position + symbol.width);
            if tables.loop_of(state) != Loops::NONE {
                self.enter(tables.loop_of(state).0)?;
            }
            for Verdict { condition, rule } in (0..).map_while(|rank| tables.verdict(state, rank)) {
                if condition.map_or(Some(true), |start| self.followed_by(start.get()))? {
                    self.mark(rule.0);
                    break;
                }
            }
        }
        self.fall_back()
    }

    /// Ends a match of `rule`: if that is an opener, moves past its closer, and gives trailing text back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn balance(&mut self, rule: u32) -> Option<u32> {
        if let Some(nested) = T::TABLES.nested(RuleNumber(rule)) {
            let mut balance = Balance::new(self.position);
            self.position = nested.close(self.bytes, &mut balance, false, find_any)?;
            self.furthest = self.furthest.max(self.position + nested.overhang());
        } else if T::TABLES.is_closed(RuleNumber(rule)) {
            self.opener_length = self.position - self.start;
            let (end, reach) = close::<T, F>(
                self.bytes,
                self.start..self.position,
                RuleNumber(rule),
                self.known_loops,
            )?;
            (self.position, self.furthest) = (end, self.furthest.max(reach));
        } else if T::TABLES.is_counted(RuleNumber(rule)) {
            // The interpreter must learn of a claim at once, even if the chunk ends with the opener.
            self.settle()?;
            self.opener_length = self.position - self.start;
            self.position = count::<T>(self.bytes, self.start..self.position, RuleNumber(rule))?;
        } else if T::TABLES.is_trailing(RuleNumber(rule)) {
            self.settle()?;
            let end = T::TABLES.token_end(
                RuleNumber(rule),
                self.bytes,
                self.start..self.position,
                T::Source::ENCODING,
            );
            (self.furthest, self.position) =
                (self.reach(), Some(end).filter(|end| self.position - end <= LONG_CUT)?);
        }
        Some(rule)
    }

    /// Drops the match and starts a new token, if the form has no use for skipped text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&mut self) -> bool {
        if F::KEEPS_SKIPS || !self.is_settled() {
            return false;
        }
        (self.start, self.marked_rule, self.has_looped) = (self.position, None, false);
        true
    }

    /// The rule of the match, if it is one of `keywords`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword(&self, keywords: &Keywords) -> Option<u32> {
        keywords.find(self.bytes, self.start, self.position).map(|rule| rule.0)
    }

    /// What comes before the token, for the anchors at the start of a rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn context(&self) -> usize {
        let before = self.bytes.get(..self.start).unwrap_or_default();
        T::TABLES.context(before, T::Source::ENCODING)
    }

    /// Whether the lookahead that starts in state `condition` holds here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn followed_by(&mut self, condition: u32) -> Option<bool> {
        let (tables, mut position) = (T::TABLES, self.position);
        let (mut state, mut looped) = (StateNumber::new(condition)?, 0);
        while looped <= LONG {
            let promise = tables.promise(state);
            if promise == Promise::Holds {
                return Some(true);
            }
            self.furthest = self.furthest.max(position);
            let Some(symbol) = self.symbol_at(position) else {
                return (!F::IS_CHUNK).then_some(promise == Promise::HoldsAtEnd);
            };
            let Some(next) = tables.next(state, tables.class(symbol.value)) else {
                return Some(false);
            };
            (state, position) = (next, position + symbol.width);
            looped += usize::from(tables.loop_of(state) != Loops::NONE);
            if self.known_loops.meets(tables.loop_of(state)) {
                break;
            }
        }
        None
    }
}

#[inline(always)]
fn find_any(bytes: &[u8], position: usize, wanted: [u8; 4]) -> usize {
    vector::run_end(bytes, position, &Outside(wanted.map(|byte| byte..=byte)))
}

/// The end of the closer that the match of `rule` at `opener` asks for, and how far its conditions have looked.
#[inline(never)]
fn close<T: Grammar, F: Form>(
    bytes: &[u8],
    opener: Range<usize>,
    rule: RuleNumber,
    known_loops: Loops,
) -> Option<(usize, usize)> {
    let (tables, encoding) = (T::TABLES, T::Source::ENCODING);
    let closer = Closer::new(tables, rule, bytes, opener.clone(), encoding)?;
    let (own, mut searched) = (&bytes[opener.start..], opener.len());
    let mut ahead = Cursor::<T, F>::new(own, 0, known_loops);
    loop {
        let end = closer.find(tables, own, &mut searched, find_any)?;
        let counts = match tables
            .conditions(rule)
            .map(|it| it.judge(tables, own, searched..end, encoding))
        {
            None | Some(Judgement::Counts) => true,
            Some(Judgement::Fails) => false,
            Some(Judgement::Depends(state, position)) => {
                ahead.position = position;
                ahead.followed_by(state.get())?
            }
        };
        if counts {
            return Some((opener.start + end, opener.start + ahead.furthest));
        }
        searched += encoding.width(*own.get(searched)?);
    }
}

/// The end of the bytes that the match of `rule` at `opener` claims, if a token can end there.
#[inline(never)]
fn count<T: Grammar>(bytes: &[u8], opener: Range<usize>, rule: RuleNumber) -> Option<usize> {
    let end =
        opener.end.checked_add(T::TABLES.count(rule, bytes, opener, T::Source::ENCODING)?)?;
    (T::Source::ENCODING.boundary_before(bytes, end) == end).then_some(end)
}
