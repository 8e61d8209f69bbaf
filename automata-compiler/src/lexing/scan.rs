//! Longest match on a [`Machine`], in linear time.
//!
//! With a heap at hand, this is Reps's method as he gave it: a table of the pairs of
//! position and state whose outcome is known. Only one position in every few is
//! kept, which costs a constant factor in time and saves as much memory.

use super::input::Input;
use crate::automata::{Class, StateId};
use crate::machine::{Machine, ModeId, RuleId};
use std::collections::VecDeque;
use std::io::{self, Read};

const STRIDE: usize = 32;

/// Where an attempt got stuck.
#[derive(Clone, Copy)]
pub struct Stop {
    pub state: StateId,
    pub position: usize,
}

/// Known outcomes: a list for the first position of each stride, from stride `first` on.
struct Memo<V> {
    first: usize,
    strides: VecDeque<Vec<(StateId, V)>>,
}

impl<V: Copy> Memo<V> {
    fn new() -> Self {
        Memo { first: 0, strides: VecDeque::new() }
    }

    fn get(&self, position: usize, state: StateId) -> Option<V> {
        let known = self.strides.get(position / STRIDE - self.first)?;
        known.iter().find(|(known, _)| *known == state).map(|&(_, outcome)| outcome)
    }

    fn record(&mut self, passed: Vec<(usize, StateId)>, outcome: V) {
        for (position, state) in passed {
            let index = position / STRIDE - self.first;
            self.strides.resize_with(self.strides.len().max(index + 1), Vec::new);
            self.strides[index].push((state, outcome));
        }
    }

    /// No later scan starts before `position`.
    fn forget_before(&mut self, position: usize) {
        let count = position / STRIDE - self.first;
        self.strides.drain(..count.min(self.strides.len()));
        self.first += count;
    }
}

pub struct Scanner<'a, R> {
    machine: &'a Machine,
    pub input: Input<R>,
    /// The scans that accept nothing more.
    stops: Memo<Stop>,
    /// The answers of lookahead scans.
    answers: Memo<bool>,
}

impl<'a, R: Read> Scanner<'a, R> {
    pub fn new(machine: &'a Machine, input: Input<R>) -> Self {
        Scanner { machine, input, stops: Memo::new(), answers: Memo::new() }
    }

    /// The class of the symbol at `position`, the position after it, and whether that is one that is kept.
    fn read(&mut self, position: usize) -> io::Result<Option<(Class, usize, bool)>> {
        Ok(self.input.symbol(position)?.and_then(|symbol| {
            let next = position + symbol.width;
            Some((
                self.machine.alphabet.class_of(symbol.value)?,
                next,
                next / STRIDE > position / STRIDE,
            ))
        }))
    }

    /// The rule and the end of the longest match at `start`.
    pub fn longest(
        &mut self,
        mode: ModeId,
        start: usize,
    ) -> io::Result<Result<(RuleId, usize), Stop>> {
        self.stops.forget_before(start);
        self.answers.forget_before(start);
        let dfa = &self.machine.minimal;
        let context =
            self.input.symbol_before(start).map_or(0, |symbol| self.machine.contexts.after(symbol));
        let mut here = Stop { state: self.machine.starts(dfa, mode)[context], position: start };
        let (mut best, mut passed) = (None, Vec::new());
        let stop = loop {
            for verdict in dfa.accept(here.state).into_iter().flatten() {
                if verdict
                    .condition
                    .map_or(Ok(true), |condition| self.holds(condition, here.position))?
                {
                    best = Some((verdict.rule, here.position));
                    passed.clear();
                    break;
                }
            }
            let ends_a_match = best.is_some_and(|(_, end)| end == here.position);
            // A token that cannot grow must not wait for input.
            if ends_a_match
                && (dfa.moves(here.state).is_empty()
                    || self.input.symbol_or_end(here.position)?.is_none())
            {
                break here;
            }
            let Some((class, position, is_kept)) = self.read(here.position)? else { break here };
            let Some(state) = dfa.next(here.state, class) else { break here };
            here = Stop { state, position };
            if is_kept {
                if let Some(stop) = self.stops.get(position, state) {
                    break stop;
                }
                passed.push((position, state));
            }
        };
        self.stops.record(passed, stop);
        Ok(best.ok_or(stop))
    }

    fn holds(&mut self, mut state: StateId, mut position: usize) -> io::Result<bool> {
        let (conditions, mut passed) = (&self.machine.conditions, Vec::new());
        let answer = loop {
            if Some(state) == conditions.settled {
                break true;
            }
            let Some((class, next, is_kept)) = self.read(position)? else {
                break conditions.dfa.accept(state).is_some();
            };
            let Some(target) = conditions.dfa.next(state, class) else { break false };
            (state, position) = (target, next);
            if is_kept {
                if let Some(answer) = self.answers.get(position, state) {
                    break answer;
                }
                passed.push((position, state));
            }
        };
        self.answers.record(passed, answer);
        Ok(answer)
    }

    /// The end of the closer that balances an opener which ends at `position`, or else the end of input.
    pub fn balance(
        &mut self,
        opener: &[u8],
        closer: &[u8],
        mut position: usize,
    ) -> io::Result<Result<usize, usize>> {
        let mut depth = 1_usize;
        while depth > 0 {
            let Some(symbol) = self.input.symbol(position)? else { return Ok(Err(position)) };
            (depth, position) = match () {
                () if self.input.starts_with(position, closer)? => {
                    (depth - 1, position + closer.len())
                }
                () if self.input.starts_with(position, opener)? => {
                    (depth + 1, position + opener.len())
                }
                () => (depth, position + symbol.width),
            };
        }
        Ok(Ok(position))
    }
}
