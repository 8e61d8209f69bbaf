//! The stages in the search for one item. Each can stop at the end of a chunk, and go on later.

use super::attempt::{Attempt, Goal, Ground, Tried};
use super::memo::{Remembered, Spot, Terrain};
use super::text::{Starved, Text};
use super::{ErrorExtent, Failure, Match, Obstacle, Stand, Walked};
use crate::buffer::Ending;
use crate::closers::{Balance, Closer, Verdict, find_any};
use crate::list::List;
use crate::symbol::{Encoding, is_continuation};
use crate::tables::{Automaton, RuleNumber};
use core::ops::Range;

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Find the longest match at `start`.
    Match { start: usize },
    /// Nothing matches in `start..next`: find where something does.
    Recover { start: usize, next: usize, obstacle: Obstacle },
    /// Find the closer for this opener.
    Balance { opener: (usize, usize), rule: RuleNumber, balance: Balance },
    /// The same for a `closed by` rule. `searched` counts from the start of the opener.
    Close { opener: (usize, usize), rule: RuleNumber, closer: Closer, searched: usize },
    /// Wait for the bytes up to `end`, which the opener of a `counted by` rule has claimed.
    Count { opener: (usize, usize), rule: RuleNumber, end: usize },
}

pub(super) fn start_spot<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    mode: usize,
    position: usize,
) -> Spot {
    Spot {
        state: tables.start(mode, tables.context(text.before(position), text.encoding)),
        position,
    }
}

/// One call of [`Walker::walk`](super::Walker::walk).
pub(super) struct Walk<'a, A, L> {
    pub on: Ground<'a, A, L>,
    pub stand: Stand,
    pub attempt: &'a mut Option<Attempt>,
}

impl<'t, A: Automaton<'t>, L: List<Remembered>> Walk<'_, A, L> {
    /// Finishes `task`, or replaces it with the next one and returns `None`.
    pub fn pursue(&mut self, task: &mut Task) -> Result<Option<Walked>, Starved> {
        let Terrain { tables, text, .. } = self.on.terrain;
        match task {
            &mut Task::Match { start } => {
                let Some(symbol) = text.symbol(start)? else { return Ok(Some(Walked::End)) };
                let next = start + symbol.width;
                *task = match self.try_at(start, Goal::Longest)? {
                    Tried::Match { rule, end } if tables.nested(rule).is_some() => {
                        Task::Balance { opener: (start, end), rule, balance: Balance::new(end) }
                    }
                    Tried::Match { rule, end } if tables.is_closed(rule) => {
                        let opener = start - text.base..end - text.base;
                        let Some(closer) =
                            Closer::new(&tables, rule, text.bytes, opener, text.encoding)
                        else {
                            return Ok(Some(Walked::Failure(
                                Failure::CloserTooLong(rule),
                                start..end,
                            )));
                        };
                        Task::Close { opener: (start, end), rule, closer, searched: end - start }
                    }
                    Tried::Match { rule, end } if tables.is_counted(rule) => {
                        let count = tables.count(
                            rule,
                            text.bytes,
                            start - text.base..end - text.base,
                            text.encoding,
                        );
                        let Some(last) = count.and_then(|count| end.checked_add(count)) else {
                            return Ok(Some(Walked::Failure(
                                Failure::InvalidCount(rule),
                                start..end,
                            )));
                        };
                        Task::Count { opener: (start, end), rule, end: last }
                    }
                    Tried::Match { rule, end } => return Ok(Some(Walked::of(rule, start..end))),
                    Tried::Failed(_) if text.has_mark_at(tables, start) => {
                        Task::Match { start: next }
                    }
                    Tried::Failed(stop) => {
                        match tables.else_rule(self.stand.mode, self.stand.depth) {
                            Some(rule) => return Ok(Some(Walked::of(rule, start..start))),
                            None if self.stand.errors == ErrorExtent::Attempt => {
                                let failure = Failure::NoMatch(self.explain(start, stop));
                                return Ok(Some(Walked::Failure(
                                    failure,
                                    start..self.end_of_attempt(start, stop).max(next),
                                )));
                            }
                            None => {
                                Task::Recover { start, next, obstacle: self.explain(start, stop) }
                            }
                        }
                    }
                };
                Ok(None)
            }
            Task::Recover { start, next, obstacle } => {
                while (*next < text.end() || text.ending != Ending::Unreadable)
                    && let Some(symbol) = text.symbol(*next)?
                    && let Tried::Failed(_) = self.try_at(*next, Goal::Any)?
                {
                    *next += symbol.width;
                }
                Ok(Some(Walked::Failure(Failure::NoMatch(*obstacle), *start..*next)))
            }
            Task::Balance { opener: (start, end), rule, balance } if tables.has_nested_rules() => {
                self.balance(*start..*end, *rule, balance).map(Some)
            }
            Task::Close { opener: (start, end), rule, closer, searched }
                if tables.has_closed_rules() =>
            {
                let length = self.find_closer(*start, *rule, closer, searched)?;
                self.close(*start..*end, *rule, length.map(|length| *start + length)).map(Some)
            }
            &mut Task::Count { opener: (start, own_end), rule, end }
                if tables.has_counted_rules() =>
            {
                let cut =
                    text.bytes.get(end - text.base..).filter(|_| text.encoding == Encoding::Text);
                Ok(Some(
                    match cut.map_or(0, |rest| {
                        rest.iter().take_while(|&&byte| is_continuation(byte)).count()
                    }) {
                        0 => self.close(
                            start..own_end,
                            rule,
                            Some(end).filter(|&end| end <= text.end()),
                        )?,
                        missing => {
                            text.saw(end + missing);
                            Walked::Failure(Failure::InvalidCount(rule), start..end + missing)
                        }
                    },
                ))
            }
            // The guards above keep the searches for closers out of other lexers' binaries.
            _ => unreachable!(),
        }
    }

    fn try_at(&mut self, position: usize, goal: Goal) -> Result<Tried, Starved> {
        let Terrain { tables, text, .. } = self.on.terrain;
        let attempt = self.attempt.get_or_insert_with(|| {
            Attempt::new(start_spot(tables, text, self.stand.mode, position), goal)
        });
        let tried = attempt.run(&mut self.on)?;
        *self.attempt = None;
        Ok(tried)
    }

    /// How far from `start` the first closer ends that meets its conditions, if the text has one.
    fn find_closer(
        &mut self,
        start: usize,
        rule: RuleNumber,
        closer: &Closer,
        searched: &mut usize,
    ) -> Result<Option<usize>, Starved> {
        let Terrain { tables, text, .. } = self.on.terrain;
        let bytes = &text.bytes[start - text.base..];
        while let Some(end) = closer.find(&tables, bytes, searched, find_any) {
            let verdict = tables
                .conditions(rule)
                .map(|it| it.judge(&tables, bytes, *searched..end, text.encoding));
            let counts = match verdict {
                None | Some(Verdict::Counts) => true,
                Some(Verdict::Fails) => false,
                Some(Verdict::Depends(state, position)) => {
                    let spot = Spot { state, position: start + position };
                    let holds = self
                        .attempt
                        .get_or_insert_with(|| Attempt::new(spot, Goal::Any))
                        .test(&mut self.on)?;
                    *self.attempt = None;
                    holds
                }
            };
            if counts {
                return Ok(Some(end));
            }
            let Some(symbol) = text.symbol(start + *searched)? else { break };
            *searched += symbol.width;
        }
        Ok(None)
    }

    fn balance(
        &self,
        opener: Range<usize>,
        rule: RuleNumber,
        balance: &mut Balance,
    ) -> Result<Walked, Starved> {
        let Terrain { tables, text, .. } = self.on.terrain;
        let nested = tables.nested(rule).expect("the task is for such a rule");
        balance.position -= text.base;
        let end = nested.close(text.bytes, balance, text.ending == Ending::Input, find_any);
        balance.position += text.base;
        text.saw(balance.position.saturating_add(nested.overhang()));
        self.close(opener, rule, end.map(|end| text.base + end))
    }

    /// The result of a search for a closer, which has found one that has this `end`, or none yet.
    fn close(
        &self,
        opener: Range<usize>,
        rule: RuleNumber,
        end: Option<usize>,
    ) -> Result<Walked, Starved> {
        let (text, start) = (self.on.terrain.text, opener.start);
        text.saw(end.unwrap_or(text.end()));
        match end {
            Some(end) => {
                Ok(Walked::Match(Match { rule, span: start..end, pattern_length: opener.len() }))
            }
            None if text.ending == Ending::Input => {
                Ok(Walked::Failure(Failure::Unclosed(rule), start..text.end()))
            }
            None => Err(Starved),
        }
    }

    /// logos goes by bytes. So its error takes in a character of which it could read a part.
    fn end_of_attempt(&self, start: usize, stop: Spot) -> usize {
        let Terrain { tables, text, .. } = self.on.terrain;
        let symbol = text
            .symbol(stop.position)
            .ok()
            .flatten()
            .filter(|it| it.width > 1 && stop.position > start);
        stop.position
            + symbol.filter(|&it| tables.moves_on_lead_of(stop.state, it)).map_or(0, |it| it.width)
    }

    fn explain(&self, start: usize, stop: Spot) -> Obstacle {
        let Terrain { tables, text, .. } = self.on.terrain;
        let under_way = if stop.position == start {
            0
        } else {
            tables.under_way.get(stop.state.get() as usize)
        };
        Obstacle {
            found: text.found(stop.position),
            offset: stop.position,
            under_way: under_way as usize,
        }
    }
}
