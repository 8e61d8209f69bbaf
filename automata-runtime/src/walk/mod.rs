//! The table walker: the slow, complete way to find the next item.
//!
//! It takes over when the generated scanner gives up, and it runs the same
//! automaton from [`Tables`]. It can do what would slow the scanner down: explain
//! an error, remember a long failure (see [`memo`]), and stop at the end of a
//! chunk to go on later. Positions here count from the start of the whole input.

mod attempt;
pub(crate) mod memo;

use crate::error::Found;
use crate::scan::nested::{Balance, Nested};
use crate::scan::tables::Tables;
use crate::slots::Capacity;
use crate::source::{BYTE_ORDER_MARK, Symbol};
use crate::{ErrorKind, Mismatch};
use attempt::{Attempt, Goal, Tried};
use core::{cell::Cell, ops::Range};
use memo::{Memo, Stop};

/// The part of the input that is at hand.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub bytes: &'a [u8],
    /// The position of `bytes[0]`.
    pub base: usize,
    pub is_text: bool,
    pub ending: Ending,
    /// The furthest index of `bytes` that has been looked at.
    pub reach: &'a Cell<usize>,
}

/// What ends a [`Text`].
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "std"), allow(dead_code))]
pub(crate) enum Ending {
    Input,
    /// More may follow.
    Chunk,
    /// Bytes that are not UTF-8, which no token can include.
    BadBytes,
}

/// More input is needed.
pub(crate) struct Starved;

impl Text<'_> {
    /// The symbol at `position`, or `None` at the end of input.
    #[inline]
    fn symbol(&self, position: usize) -> Result<Option<Symbol>, Starved> {
        self.saw(position - self.base);
        match Symbol::first(&self.bytes[position - self.base..], self.is_text) {
            None if self.ending != Ending::Input => Err(Starved),
            symbol => Ok(symbol),
        }
    }

    #[inline]
    fn saw(&self, index: usize) {
        self.reach.set(self.reach.get().max(index));
    }

    fn found(&self, position: usize) -> Found {
        match self.symbol(position) {
            Ok(Some(symbol)) if !self.is_text => Found::Byte(symbol.value as u8),
            Ok(Some(symbol)) => char::from_u32(symbol.value).map_or(Found::End, Found::Char),
            _ => Found::End,
        }
    }
}

pub(crate) enum Walked {
    Match(u32, Range<usize>),
    Failure(Failure, Range<usize>),
    Starved,
    End,
}

#[derive(Clone, Copy)]
pub(crate) enum Failure {
    NoMatch(Mismatch),
    Unclosed(&'static Nested),
}

impl<E> From<Failure> for ErrorKind<E> {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::NoMatch(mismatch) => ErrorKind::NoMatch(mismatch),
            Failure::Unclosed(nested) => ErrorKind::UnclosedNested { rule: nested.name },
        }
    }
}

/// A walk under way. It outlives one call only when that call starves.
pub(crate) struct Suspended<C: Capacity> {
    task: Option<Task>,
    attempt: Option<Attempt<C>>,
}

impl<C: Capacity> Suspended<C> {
    pub fn new() -> Self {
        Suspended { task: None, attempt: None }
    }

    #[cfg(feature = "std")]
    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }
}

#[derive(Clone, Copy)]
enum Task {
    /// Find the longest match at `start`.
    Match { start: usize },
    /// Nothing matches in `start..next`: find where something does.
    Recover { start: usize, next: usize, mismatch: Mismatch },
    /// Find the closer for the opener at `start`.
    Close { start: usize, nested: &'static Nested, balance: Balance },
}

/// What the walker knows from one item to the next.
pub(crate) struct Walker<C: Capacity> {
    memo: Memo<C>,
}

impl<C: Capacity> Walker<C> {
    #[inline]
    pub fn new() -> Self {
        Walker { memo: Memo::new() }
    }

    /// Whether a long scan is remembered. The generated scanner would repeat it.
    #[inline]
    pub fn remembers(&self) -> bool {
        !self.memo.is_empty()
    }

    /// Stands at `position`, which is the end of `text` or past it.
    pub fn stand_by(&mut self, tables: &Tables, text: Text<'_>, position: usize) -> Walked {
        // A stream is about to drop the text before here.
        self.memo.catch_up(tables, text, position);
        if text.ending == Ending::Input { Walked::End } else { Walked::Starved }
    }

    /// Finds the item at `start`, or goes on with the `suspended` search for it.
    pub fn walk(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        mode: usize,
        start: usize,
        suspended: &mut Suspended<C>,
    ) -> Walked {
        let task = suspended.task.get_or_insert(Task::Match { start });
        let mut walk =
            Walk { tables, text, mode, memo: &mut self.memo, attempt: &mut suspended.attempt };
        loop {
            match walk.pursue(task) {
                Ok(None) => {}
                Ok(Some(walked)) => {
                    suspended.task = None;
                    return walked;
                }
                Err(Starved) => return Walked::Starved,
            }
        }
    }
}

impl<C: Capacity> Clone for Walker<C> {
    fn clone(&self) -> Self {
        Walker { memo: self.memo.clone() }
    }
}

/// One call of [`Walker::walk`].
struct Walk<'a, C: Capacity> {
    tables: &'a Tables,
    text: Text<'a>,
    mode: usize,
    memo: &'a mut Memo<C>,
    attempt: &'a mut Option<Attempt<C>>,
}

impl<C: Capacity> Walk<'_, C> {
    /// Finishes `task`, or replaces it with the next one and returns `None`.
    fn pursue(&mut self, task: &mut Task) -> Result<Option<Walked>, Starved> {
        match task {
            &mut Task::Match { start } => {
                let Some(symbol) = self.text.symbol(start)? else {
                    return Ok(Some(Walked::End));
                };
                let next = start + symbol.width;
                *task = match self.try_at(start, Goal::Longest)? {
                    Tried::Match { rule, end } => match self.tables.nested_rule(rule) {
                        Some(nested) => Task::Close { start, nested, balance: Balance::new(end) },
                        None => return Ok(Some(Walked::Match(rule, start..end))),
                    },
                    Tried::Failed(_) if self.is_byte_order_mark(start) => {
                        Task::Match { start: next }
                    }
                    Tried::Failed(stop) => {
                        Task::Recover { start, next, mismatch: self.explain(start, stop) }
                    }
                };
                Ok(None)
            }
            Task::Recover { start, next, mismatch } => {
                while let Some(symbol) = self.text.symbol(*next)?
                    && let Tried::Failed(_) = self.try_at(*next, Goal::Any)?
                {
                    *next += symbol.width;
                }
                Ok(Some(Walked::Failure(Failure::NoMatch(*mismatch), *start..*next)))
            }
            Task::Close { start, nested, balance } => self.close(*start, nested, balance).map(Some),
        }
    }

    fn try_at(&mut self, start: usize, goal: Goal) -> Result<Tried, Starved> {
        let attempt = self.attempt.get_or_insert_with(|| {
            let before = &self.text.bytes[..start - self.text.base];
            let state =
                self.tables.start(self.mode, self.tables.context(before, self.text.is_text));
            self.memo.catch_up(self.tables, self.text, start);
            Attempt::new(state, goal, self.memo)
        });
        let tried = attempt.run(self.tables, self.text, self.memo)?;
        *self.attempt = None;
        Ok(tried)
    }

    fn close(
        &self,
        start: usize,
        nested: &'static Nested,
        balance: &mut Balance,
    ) -> Result<Walked, Starved> {
        let Text { bytes, base, ending, .. } = self.text;
        balance.position -= base;
        let end = nested.close(bytes, balance, ending == Ending::Input);
        self.text.saw(balance.position + nested.overhang());
        balance.position += base;
        match end {
            Some(end) => Ok(Walked::Match(nested.rule, start..base + end)),
            None if ending == Ending::Input => {
                Ok(Walked::Failure(Failure::Unclosed(nested), start..base + bytes.len()))
            }
            None => Err(Starved),
        }
    }

    fn is_byte_order_mark(&self, position: usize) -> bool {
        position == 0 && self.text.is_text && self.text.bytes.starts_with(BYTE_ORDER_MARK)
    }

    fn explain(&self, start: usize, stop: Stop) -> Mismatch {
        let rules =
            if stop.position == start { &[] } else { self.tables.rules_under_way(stop.state) };
        Mismatch { found: self.text.found(stop.position), offset: stop.position, rules }
    }
}
