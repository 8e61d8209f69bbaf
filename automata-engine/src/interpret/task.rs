//! The stages in the search for one item. Each can stop at the end of a chunk, and go on later.

use super::attempt::{Attempt, Attempted, Goal, Workspace};
use super::memo::{Configuration, Environment, Trace};
use super::text::{Starved, Text};
use super::{ErrorExtent, Failure, Match, Next, Obstacle, Situation};
use crate::buffer::Ending;
use crate::closers::{Balance, Closer, Judgement, find_any};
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

pub(super) fn start_at<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    mode: usize,
    position: usize,
) -> Configuration {
    Configuration {
        state: tables.start(mode, tables.context(text.before(position), text.encoding)),
        position,
    }
}

/// One call of [`Interpreter::interpret`](super::Interpreter::walk).
pub(super) struct Walk<'a, A, L> {
    pub on: Workspace<'a, A, L>,
    pub situation: Situation,
    pub attempt: &'a mut Option<Attempt>,
}

impl<'t, A: Automaton<'t>, L: List<Trace>> Walk<'_, A, L> {
    /// Finishes `task`, or replaces it with the next one and returns `None`.
    pub fn pursue(&mut self, task: &mut Task) -> Result<Option<Next>, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        match task {
            &mut Task::Match { start } => {
                let Some(symbol) = text.symbol(start)? else { return Ok(Some(Next::End)) };
                let next = start + symbol.width;
                *task = match self.try_at(start, Goal::Longest)? {
                    Attempted::Match { rule, end } if tables.nested(rule).is_some() => {
                        Task::Balance { opener: (start, end), rule, balance: Balance::new(end) }
                    }
                    Attempted::Match { rule, end } if tables.is_closed(rule) => {
                        let opener = start - text.base..end - text.base;
                        let Some(closer) =
                            Closer::new(&tables, rule, text.bytes, opener, text.encoding)
                        else {
                            return Ok(Some(Next::Failure(
                                Failure::CloserTooLong(rule),
                                start..end,
                            )));
                        };
                        Task::Close { opener: (start, end), rule, closer, searched: end - start }
                    }
                    Attempted::Match { rule, end } if tables.is_counted(rule) => {
                        let count = tables.count(
                            rule,
                            text.bytes,
                            start - text.base..end - text.base,
                            text.encoding,
                        );
                        let Some(last) = count.and_then(|count| end.checked_add(count)) else {
                            return Ok(Some(Next::Failure(
                                Failure::InvalidCount(rule),
                                start..end,
                            )));
                        };
                        Task::Count { opener: (start, end), rule, end: last }
                    }
                    Attempted::Match { rule, end } => return Ok(Some(Next::of(rule, start..end))),
                    Attempted::Failed(_) if text.has_mark_at(tables, start) => {
                        Task::Match { start: next }
                    }
                    Attempted::Failed(stop) => {
                        match tables.else_rule(self.situation.mode, self.situation.depth) {
                            Some(rule) => return Ok(Some(Next::of(rule, start..start))),
                            None if self.situation.errors == ErrorExtent::Attempt => {
                                let failure = Failure::NoMatch(self.explain(start, stop));
                                return Ok(Some(Next::Failure(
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
                    && let Attempted::Failed(_) = self.try_at(*next, Goal::Any)?
                {
                    *next += symbol.width;
                }
                Ok(Some(Next::Failure(Failure::NoMatch(*obstacle), *start..*next)))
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
                            Next::Failure(Failure::InvalidCount(rule), start..end + missing)
                        }
                    },
                ))
            }
            // The guards above keep the searches for closers out of other lexers' binaries.
            _ => unreachable!(),
        }
    }

    fn try_at(&mut self, position: usize, goal: Goal) -> Result<Attempted, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let attempt = self.attempt.get_or_insert_with(|| {
            Attempt::new(start_at(tables, text, self.situation.mode, position), goal)
        });
        let attempted = attempt.run(&mut self.on)?;
        *self.attempt = None;
        Ok(attempted)
    }

    /// How far from `start` the first closer ends that meets its conditions, if the text has one.
    fn find_closer(
        &mut self,
        start: usize,
        rule: RuleNumber,
        closer: &Closer,
        searched: &mut usize,
    ) -> Result<Option<usize>, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let bytes = &text.bytes[start - text.base..];
        while let Some(end) = closer.find(&tables, bytes, searched, find_any) {
            let verdict = tables
                .conditions(rule)
                .map(|it| it.judge(&tables, bytes, *searched..end, text.encoding));
            let counts = match verdict {
                None | Some(Judgement::Counts) => true,
                Some(Judgement::Fails) => false,
                Some(Judgement::Depends(state, position)) => {
                    let at = Configuration { state, position: start + position };
                    let holds = self
                        .attempt
                        .get_or_insert_with(|| Attempt::new(at, Goal::Any))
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
    ) -> Result<Next, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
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
    ) -> Result<Next, Starved> {
        let (text, start) = (self.on.environment.text, opener.start);
        text.saw(end.unwrap_or(text.end()));
        match end {
            Some(end) => {
                Ok(Next::Match(Match { rule, span: start..end, pattern_length: opener.len() }))
            }
            None if text.ending == Ending::Input => {
                Ok(Next::Failure(Failure::Unclosed(rule), start..text.end()))
            }
            None => Err(Starved),
        }
    }

    /// logos goes by bytes. So its error takes in a character of which it could read a part.
    fn end_of_attempt(&self, start: usize, stop: Configuration) -> usize {
        let Environment { tables, text, .. } = self.on.environment;
        let symbol = text
            .symbol(stop.position)
            .ok()
            .flatten()
            .filter(|it| it.width > 1 && stop.position > start);
        stop.position
            + symbol.filter(|&it| tables.moves_on_lead_of(stop.state, it)).map_or(0, |it| it.width)
    }

    fn explain(&self, start: usize, stop: Configuration) -> Obstacle {
        let Environment { tables, text, .. } = self.on.environment;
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
