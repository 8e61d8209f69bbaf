//! The `input` of a generated scanner.

use super::LONG;
use super::form::Form;
use super::keywords::Keywords;
use super::nested::Balance;
use super::tables::{Promise, State};
use super::vector::{self, ByteSet};
use crate::Grammar;
use crate::slots::Capacity;
use crate::source::{Sealed, Symbol};
use core::marker::PhantomData;

/// A position in the input, with the last match to fall back to.
///
/// A method that returns `None` gives the token up to the walker.
pub struct Cursor<'a, T, F> {
    bytes: &'a [u8],
    /// Where the current token starts.
    pub(crate) start: usize,
    pub(crate) position: usize,
    marked_rule: Option<u32>,
    marked_end: usize,
    types: PhantomData<fn(T, F)>,
}

impl<'a, T: Grammar, F: Form> Cursor<'a, T, F> {
    #[inline]
    pub(crate) fn new(bytes: &'a [u8], start: usize) -> Self {
        Cursor {
            bytes,
            start,
            position: start,
            marked_rule: None,
            marked_end: 0,
            types: PhantomData,
        }
    }

    /// The next byte.
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        if self.position < self.bytes.len() { Some(self.bytes[self.position]) } else { None }
    }

    /// Moves past a symbol that is known to be one byte long.
    #[inline]
    pub fn bump(&mut self) {
        self.position += 1;
    }

    /// Moves past the next symbol.
    #[inline]
    pub fn advance(&mut self) {
        self.position += match self.peek() {
            Some(lead @ 0x80..) if T::Source::IS_TEXT => {
                2 + (lead >= 0xE0) as usize + (lead >= 0xF0) as usize
            }
            _ => 1,
        };
    }

    #[inline(always)]
    fn symbol_at(&self, position: usize) -> Option<Symbol> {
        Symbol::first(self.bytes.get(position..)?, T::Source::IS_TEXT)
    }

    /// The class of the next symbol.
    #[inline]
    pub fn class(&self) -> u32 {
        T::TABLES.classes.of(self.symbol_at(self.position).map_or(0, |symbol| symbol.value))
    }

    /// Moves past a run of bytes in `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_while(&mut self, set: impl ByteSet) {
        self.position = vector::run_end(self.bytes, self.position, &set);
    }

    /// Moves past a run of symbols whose class `is_wanted`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_classes(&mut self, is_wanted: impl Fn(u32) -> bool) {
        while let Some(symbol) = self.symbol_at(self.position)
            && is_wanted(T::TABLES.classes.of(symbol.value))
        {
            self.position += symbol.width;
        }
    }

    /// Records that `rule` matches up to here.
    #[inline]
    pub fn mark(&mut self, rule: u32) {
        self.marked_rule = Some(rule);
        self.marked_end = self.position;
    }

    /// Returns to the last match and gives its rule.
    #[inline]
    pub fn fall_back(&mut self) -> Option<u32> {
        let rule = self.marked_rule?;
        if T::Memo::SIZE > 0 && self.position - self.marked_end > LONG {
            return None;
        }
        self.position = self.marked_end;
        self.balance(rule)
    }

    /// Ends a match of `rule`: if that is the opener of a `nested` rule, moves past its closer.
    #[inline]
    pub fn balance(&mut self, rule: u32) -> Option<u32> {
        if let Some(nested) = T::TABLES.nested_rule(rule) {
            self.position = nested.close(self.bytes, &mut Balance::new(self.position), false)?;
        }
        Some(rule)
    }

    /// Drops the match and starts a new token, if the form has no use for skipped text.
    #[inline]
    pub fn skip(&mut self) -> bool {
        self.start = self.position;
        self.marked_rule = None;
        true
    }

    /// The rule of the match if it is one of `keywords`, else `otherwise`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keyword(&self, keywords: &Keywords, otherwise: u32) -> u32 {
        keywords.find(self.bytes, self.start, self.position, otherwise)
    }

    /// What comes before the token, for the anchors at the start of a rule.
    #[inline]
    pub fn context(&self) -> usize {
        let before = self.bytes.get(..self.start).unwrap_or_default();
        T::TABLES.context(before, T::Source::IS_TEXT)
    }

    /// Whether the lookahead that starts in state `condition` holds here.
    #[inline]
    pub fn followed_by(&mut self, condition: u32) -> Option<bool> {
        let (tables, mut position) = (T::TABLES, self.position);
        let mut state = State::new(condition)?;
        for _ in 0..LONG {
            let promise = tables.promise(state);
            if promise == Promise::Holds {
                return Some(true);
            }
            let Some(symbol) = self.symbol_at(position) else {
                return Some(promise == Promise::HoldsAtEnd);
            };
            let Some(next) = tables.next(state, tables.classes.of(symbol.value)) else {
                return Some(false);
            };
            (state, position) = (next, position + symbol.width);
        }
        None
    }
}
