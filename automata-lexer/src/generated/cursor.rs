//! The `input` of a generated scanner.

use crate::types::source::Sealed;
use crate::vector::{self, ByteSet};
use crate::{Grammar, reader::Own};
use automata_engine::interpret::{
    Body, Configuration, LONG, LONG_CUT, Match, Next, Scan, Starved, Text,
};
use automata_engine::keywords::Keywords;
use automata_engine::symbol::Symbol;
use automata_engine::tables::{Automaton, Loops, Preceding, RuleNumber, StateNumber};
use automata_engine::{buffer::Ending, closers::Ends};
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

/// What an accepting state goes on to. `None` if more input could change the match.
pub trait TokenSink<T> {
    /// The form that drives the scanner.
    type Form: Form;
    /// What comes of a match.
    type Output;

    /// Whether a long failed scan may go without being remembered.
    #[inline(always)]
    fn forgives_failed_scan(&mut self) -> bool {
        false
    }

    /// Gives `token`, which has no field and no code.
    fn token(&mut self, input: &mut Cursor<'_, T, Self::Form>, token: T) -> Option<Self::Output>;

    /// Runs the code of `rule`. That is a constant, so its code alone is inlined here.
    #[inline(always)]
    fn run(&mut self, input: &mut Cursor<'_, T, Self::Form>, rule: u32) -> Option<Self::Output> {
        self.any(input, rule)
    }

    /// The same for a rule that is only known now.
    fn any(&mut self, input: &mut Cursor<'_, T, Self::Form>, rule: u32) -> Option<Self::Output>;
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
    /// After a match that has a body.
    pub(crate) ends: Ends,
    /// `None` on a guess.
    pub(crate) preceding: Option<Preceding>,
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
            ends: Ends::default(),
            preceding: None,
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
    pub(crate) fn is_settled(&self) -> bool {
        !F::IS_CHUNK || self.position < self.bytes.len()
    }

    /// Lends a copy to `scan`, and then becomes that. Only a cursor whose address is never taken stays in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn by_copy<R>(&mut self, scan: impl FnOnce(&mut Self) -> R) -> R {
        let mut copy = Cursor { ..*self };
        let result = scan(&mut copy);
        *self = copy;
        result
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
        class_at::<T>(self.bytes, self.position)
    }

    /// Moves past a run of bytes in `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_while(&mut self, set: impl ByteSet) {
        self.position = vector::run_end(self.bytes, self.position, &set);
    }

    /// The same in a state that only `pair` leaves for good, as `*/` does a comment.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_to_pair(&mut self, set: impl ByteSet, pair: [u8; 2]) {
        self.position = vector::pair_start(self.bytes, self.position, pair);
        while self.eat(&set) {}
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
    pub fn fall_back(&mut self, sink: &mut impl TokenSink<T>) -> Option<u32> {
        let rule = self.marked_rule?;
        let is_far = self.has_looped && self.position - self.marked_end > LONG;
        if !self.is_settled() || (is_far && !sink.forgives_failed_scan()) {
            return None;
        }
        (self.furthest, self.position) = (self.reach(), self.marked_end);
        self.balance(rule)
    }

    /// Ends a match of `rule`: if that is an opener, moves past its closer, and gives trailing text back.
    /// Only the interpreter asks a guard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn balance(&mut self, rule: u32) -> Option<u32> {
        let (number, span) = (RuleNumber(rule), self.start..self.position);
        T::TABLES.guard(number).is_none().then_some(())?;
        if const { T::TABLES.has_bodies() } && T::TABLES.has_body(number) {
            let (closer, reach) = close::<T, F>(self.bytes, span.clone(), number, self.known_loops);
            self.furthest = self.furthest.max(reach);
            let closer = closer?;
            (self.ends, self.position) =
                (Ends { opener: span.len(), closer: closer.len() }, closer.end);
        } else if const { T::TABLES.has_trailing_rules() } && T::TABLES.is_trailing(number) {
            let end = T::TABLES.token_end(number, self.bytes, span, T::Source::ENCODING);
            self.furthest = self.reach();
            self.position =
                Some(end).filter(|end| self.is_settled() && self.position - end <= LONG_CUT)?;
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

    /// The rule that takes the match of `rule`, if it is one of `keywords`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword_for(&self, keywords: &Keywords, rule: u32) -> Option<u32> {
        T::TABLES.is_whole(RuleNumber(rule)).then_some(())?;
        keywords.find_by_call(self.bytes, self.start, self.position).map(|rule| rule.0)
    }

    /// The same after a name, with no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword(&self, keywords: &Keywords) -> Option<u32> {
        keywords.find(self.bytes, self.start, self.position).map(|rule| rule.0)
    }

    /// What comes before the token, for `after` and the anchors at the start of a rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn context(&self) -> Option<usize> {
        let before = self.bytes.get(..self.start).unwrap_or_default();
        let preceding =
            self.preceding.or((!T::TABLES.looks_back(before)).then(Preceding::default))?;
        Some(T::TABLES.context(before, T::Source::ENCODING, preceding))
    }

    /// Whether the lookahead that starts in state `condition` holds here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn followed_by(&mut self, condition: u32) -> Option<bool> {
        let start = Configuration { state: StateNumber::new(condition)?, position: self.position };
        let text = text::<T, F>(self.bytes);
        let holds = look_ahead(Own::<T>::TABLES, &text, start, self.known_loops);
        self.furthest = self.furthest.max(text.reach());
        holds.ok()
    }
}

#[inline(never)]
fn class_at<T: Grammar>(bytes: &[u8], position: usize) -> u32 {
    let symbol = bytes.get(position..).and_then(|rest| T::Source::ENCODING.first(rest));
    T::TABLES.class(symbol.map_or(0, |symbol| symbol.value))
}

#[inline(always)]
fn text<T: Grammar, F: Form>(bytes: &[u8]) -> Text<'_> {
    Text::new(
        bytes,
        0,
        T::Source::ENCODING,
        if F::IS_CHUNK { Ending::Chunk } else { Ending::Input },
    )
}

/// Whether the lookahead at `start` holds, unless it is one that the interpreter must remember.
#[cfg_attr(not(debug_assertions), inline(always))]
fn look_ahead<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    start: Configuration,
    known: Loops,
) -> Result<bool, Starved> {
    Scan::new(start).decide(tables, text, |scan, _| {
        (scan.looped > LONG || known.meets(scan.loops)).then_some(Err(Starved))
    })
}

/// The closer of the token whose `opener` `rule` has matched, and how far the search for it has looked.
#[inline(never)]
fn close<T: Grammar, F: Form>(
    bytes: &[u8],
    opener: Range<usize>,
    rule: RuleNumber,
    known_loops: Loops,
) -> (Option<Range<usize>>, usize) {
    let text = text::<T, F>(bytes);
    (find_closer(Own::<T>::TABLES, &text, opener, rule, known_loops), text.reach())
}

/// It does not name the grammar, so a debug build has one copy.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_closer<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    opener: Range<usize>,
    rule: RuleNumber,
    known_loops: Loops,
) -> Option<Range<usize>> {
    let holds = |start| look_ahead(tables, text, start, known_loops);
    match Body::open(tables, text, rule, opener).ok()?.close(tables, text, holds) {
        Ok(Next::Match(Match { span, ends, is_unclosed: false, .. })) => {
            Some(span.end - ends.closer..span.end)
        }
        _ => None,
    }
}
