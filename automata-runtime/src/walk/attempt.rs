//! One attempt to match at one position, which can pause at any symbol.

use super::memo::{Fate, Memo, Stop};
use super::{Ending, Starved, Text};
use crate::scan::LONG;
use crate::scan::tables::{Promise, State, Tables};
use crate::slots::Capacity;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Longest,
    /// Any match will do: it ends a run of errors.
    Any,
}

pub(super) enum Tried {
    Match { rule: u32, end: usize },
    Failed(Stop),
}

pub(super) struct Attempt<C: Capacity> {
    goal: Goal,
    state: State,
    /// The position, and the earlier scans that are passing it.
    here: Memo<C>,
    /// The next verdict of `state` to consider, or `None` once one is chosen.
    rank: Option<usize>,
    probe: Option<Probe<C>>,
    /// The rule and end of the longest match so far.
    best: Option<(u32, usize)>,
    /// The state at the end of `best`, or else the start state.
    best_state: State,
    /// The symbols read since then, lookahead included.
    wasted: usize,
}

impl<C: Capacity> Attempt<C> {
    pub fn new(start: State, goal: Goal, memo: &Memo<C>) -> Self {
        Attempt {
            goal,
            state: start,
            here: memo.clone(),
            rank: None,
            probe: None,
            best: None,
            best_state: start,
            wasted: 0,
        }
    }

    /// Runs to the end of the attempt. `kept` stays at the end of the longest
    /// match, where the next attempt will need it.
    pub fn run(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        kept: &mut Memo<C>,
    ) -> Result<Tried, Starved> {
        let stop = loop {
            let position = self.here.position;
            if let Some(rule) = self.judge(tables, text)? {
                if self.goal == Goal::Any {
                    return Ok(Tried::Match { rule, end: position });
                }
                (self.best, self.best_state, self.wasted) = (Some((rule, position)), self.state, 0);
                kept.clone_from(&self.here);
            }
            let stuck = Stop { state: self.state, position };
            let symbol = match text.symbol(position) {
                Ok(Some(symbol)) => symbol,
                Err(starved) if self.depends_on_more(tables, text.ending) => return Err(starved),
                _ => break stuck,
            };
            let class = tables.classes.of(symbol.value);
            let Some(next) = tables.next(self.state, class) else { break stuck };
            self.here.advance(tables, class, symbol.width);
            (self.state, self.rank, self.wasted) = (next, Some(0), self.wasted + 1);
            if let Some(Fate::Stops(stop)) = self.here.fate(next) {
                break stop;
            }
        };
        if self.wasted > LONG {
            kept.insert(self.best_state, Fate::Stops(stop));
        }
        Ok(self.best.map_or(Tried::Failed(stop), |(rule, end)| Tried::Match { rule, end }))
    }

    /// Whether the input that has not come yet could change the result.
    fn depends_on_more(&self, tables: &Tables, ending: Ending) -> bool {
        match self.best {
            // A shorter match might be only the start of a token that the bad bytes broke.
            Some((_, end)) if ending == Ending::BadBytes && end == self.here.position => false,
            Some(_) => tables.has_moves(self.state),
            None => true,
        }
    }

    /// The rule that matches up to here, if this is the first time of asking.
    #[inline]
    fn judge(&mut self, tables: &Tables, text: Text<'_>) -> Result<Option<u32>, Starved> {
        while let Some(rank) = self.rank
            && let Some(verdict) = tables.verdict(self.state, rank)
        {
            let holds = match verdict.condition {
                Some(condition) => self.look_ahead(tables, text, condition)?,
                None => true,
            };
            if holds {
                self.rank = None;
                return Ok(Some(verdict.rule));
            }
            self.rank = Some(rank + 1);
        }
        Ok(None)
    }

    fn look_ahead(
        &mut self,
        tables: &Tables,
        text: Text<'_>,
        condition: State,
    ) -> Result<bool, Starved> {
        let probe = self.probe.get_or_insert_with(|| Probe {
            state: condition,
            here: self.here.clone(),
            steps: 0,
        });
        let holds = probe.run(tables, text)?;
        if probe.steps > LONG {
            self.here.insert(condition, Fate::Decides(holds));
        }
        self.wasted += probe.steps;
        self.probe = None;
        Ok(holds)
    }
}

/// A lookahead under way.
struct Probe<C: Capacity> {
    state: State,
    here: Memo<C>,
    steps: usize,
}

impl<C: Capacity> Probe<C> {
    fn run(&mut self, tables: &Tables, text: Text<'_>) -> Result<bool, Starved> {
        loop {
            let promise = tables.promise(self.state);
            if promise == Promise::Holds {
                return Ok(true);
            }
            if let Some(Fate::Decides(holds)) = self.here.fate(self.state) {
                return Ok(holds);
            }
            let Some(symbol) = text.symbol(self.here.position)? else {
                return Ok(promise == Promise::HoldsAtEnd);
            };
            let class = tables.classes.of(symbol.value);
            let Some(next) = tables.next(self.state, class) else { return Ok(false) };
            self.here.advance(tables, class, symbol.width);
            (self.state, self.steps) = (next, self.steps + 1);
        }
    }
}
