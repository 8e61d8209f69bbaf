//! The stages in the search for one item. Each can stop at the end of a chunk, and go on later.

use super::attempt::{Attempt, Attempted, Goal, Workspace};
use super::memo::{Environment, Trace};
use super::text::{Starved, Text};
use super::{Body, Configuration, ErrorExtent, Failure, Next, Obstacle, Situation};
use crate::buffer::Ending;
use crate::list::List;
use crate::tables::{Automaton, Opening};

#[derive(Clone, Copy)]
pub(super) enum Task {
    /// Find the longest match at `start`.
    Match { start: usize },
    /// Nothing matches in `start..end`: find where something does.
    Recover { start: usize, end: usize, obstacle: Obstacle },
    /// Find where the token of an opener ends.
    Close(Body),
}

/// Where an attempt at `position` starts.
#[inline(always)]
pub(super) fn start_at<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    mode: usize,
    position: usize,
) -> Configuration {
    let state = tables.start(mode, tables.context(text.before(position), text.encoding));
    Configuration { state, position }
}

/// One call of [`Interpreter::next`](super::Interpreter::next).
pub(super) struct Worker<'a, A, L> {
    pub on: Workspace<'a, A, L>,
    pub situation: Situation,
    /// The attempt that has starved, if any.
    pub paused: &'a mut Option<Attempt>,
}

impl<'t, A: Automaton<'t>, L: List<Trace>> Worker<'_, A, L> {
    /// Does `task`, and those that it leads to.
    #[inline(always)]
    pub fn pursue(&mut self, task: &mut Task) -> Result<Next, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let Situation { mode, depth, errors, .. } = self.situation;
        while let Task::Match { start } = *task {
            let Some(symbol) = text.symbol(start)? else { return Ok(Next::End) };
            let second = start + symbol.width;
            *task = match self.attempt(start, Goal::Longest)? {
                Attempted::Match { rule, end } if tables.has_body(rule) => {
                    match Body::open(tables, text, rule, start..end) {
                        Ok(body) => Task::Close(body),
                        Err(failure) => return Ok(Next::Failure(failure, start..end)),
                    }
                }
                Attempted::Match { rule, end } => return Ok(Next::of(rule, start..end)),
                Attempted::Failed(_) if text.has_mark_at(tables, start) => {
                    Task::Match { start: second }
                }
                Attempted::Failed(stop) => {
                    if let Some(rule) = tables.else_rule(mode, depth) {
                        return Ok(Next::of(rule, start..start));
                    }
                    let obstacle = self.explain(start, stop);
                    if errors == ErrorExtent::Attempt {
                        let end = self.end_of_attempt(start, stop).max(second);
                        return Ok(Next::Failure(Failure::NoMatch(obstacle), start..end));
                    }
                    Task::Recover { start, end: second, obstacle }
                }
            };
        }
        match task {
            Task::Recover { start, end, obstacle } => {
                while (*end < text.end() || text.ending != Ending::Unreadable)
                    && let Some(symbol) = text.symbol(*end)?
                    && tables.opening(mode, text.byte(*end)) != Opening::Surely
                    && let Attempted::Failed(_) = self.attempt(*end, Goal::Any)?
                {
                    *end += symbol.width;
                }
                Ok(Next::Failure(Failure::NoMatch(*obstacle), *start..*end))
            }
            Task::Close(body) => body.close(tables, text, |start| {
                let attempt = self.paused.get_or_insert_with(|| Attempt::new(start, Goal::Any));
                let holds = attempt.test(&mut self.on)?;
                *self.paused = None;
                Ok(holds)
            }),
            Task::Match { .. } => unreachable!(),
        }
    }

    /// Makes an attempt at `position`, where there is a symbol, or goes on with the paused one.
    #[inline(always)]
    fn attempt(&mut self, position: usize, goal: Goal) -> Result<Attempted, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let start = start_at(tables, text, self.situation.mode, position);
        if tables.opening(self.situation.mode, text.byte(position)) == Opening::Never {
            return Ok(Attempted::Failed(start));
        }
        self.on.attempt(start, goal, self.paused)
    }

    /// logos goes by bytes. So its error takes in a character of which it could read a part.
    #[inline(always)]
    fn end_of_attempt(&self, start: usize, stop: Configuration) -> usize {
        let Environment { tables, text, .. } = self.on.environment;
        let symbol = text.symbol(stop.position).ok().flatten();
        let begun = symbol.filter(|&it| {
            it.width > 1 && stop.position > start && tables.moves_on_lead_of(stop.state, it)
        });
        stop.position + begun.map_or(0, |it| it.width)
    }

    #[inline(always)]
    fn explain(&self, start: usize, Configuration { state, position }: Configuration) -> Obstacle {
        let Environment { tables, text, .. } = self.on.environment;
        let list = if position == start { 0 } else { tables.under_way.get(state.get() as usize) };
        Obstacle { found: text.found(position), offset: position, under_way: list as usize }
    }
}
