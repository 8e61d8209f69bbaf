//! The stages in the search for one item. Each can stop at the end of a chunk, and go on later.

use super::attempt::{Attempt, Attempted, Goal, Workspace};
use super::memo::{Environment, Trace};
use super::text::Starved;
use super::{Body, Configuration, ErrorExtent, Failure, Match, Next, Obstacle, Situation};
use crate::buffer::Ending;
use crate::list::List;
use crate::tables::{Automaton, Opening, StateNumber};

#[derive(Clone, Copy)]
#[expect(clippy::large_enum_variant, reason = "the engine has no heap")]
pub(super) enum Task {
    /// Find the longest match at `start`.
    Match { start: usize },
    /// Nothing matches in `start..end`: find where something does.
    Recover { start: usize, end: usize, obstacle: Obstacle },
    /// Find where the token of an opener ends.
    Close(Body),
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
                Attempted::Match { rule, end } if A::HAS_BODIES && tables.has_body(rule) => {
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
                    let obstacle = self.explain(start, stop)?;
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
            Task::Close(body) if A::HAS_BODIES => body.close(tables, text, |start| {
                // A step that is taken again asks its earlier questions again, and those do not starve.
                let paused = self.paused.take_if(|it| it.starts_at(start));
                let mut attempt = paused.unwrap_or(Attempt::new(start, Goal::Any));
                let holds = attempt.test(&mut self.on);
                if holds.is_err() {
                    *self.paused = Some(attempt);
                }
                holds
            }),
            _ => unreachable!(),
        }
    }

    /// Makes an attempt at `position`, where there is a symbol, or goes on with the paused one.
    #[inline(always)]
    fn attempt(&mut self, position: usize, goal: Goal) -> Result<Attempted, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let entry = self.situation.entry(tables, text, position);
        let start = Configuration { state: tables.start(entry), position };
        if tables.opening(self.situation.mode, text.byte(position)) == Opening::Never {
            return Ok(Attempted::Failed(start));
        }
        if !A::HAS_CONTESTS || (!tables.has_guards() && tables.committed_start(entry).is_none()) {
            return self.on.attempt(start, goal, self.paused);
        }
        let attempted = self.compete(start, tables.committed_start(entry))?;
        self.on.scratch.contest = Default::default();
        Ok(attempted)
    }

    /// The same where rules have guards or `commit`. It also starves to ask a guard.
    fn compete(
        &mut self,
        start: Configuration,
        committed: Option<StateNumber>,
    ) -> Result<Attempted, Starved> {
        let tables = self.on.environment.tables;
        if let Some((Match { rule, span, .. }, answer)) = self.on.scratch.contest.question.take() {
            match tables.guard(rule).filter(|_| answer == Some(false)) {
                Some(guard) => self.on.scratch.contest.decline(guard),
                None => return Ok(Attempted::Match { rule, end: span.end }),
            }
        }
        loop {
            let committed = committed.filter(|_| !self.on.scratch.contest.is_open);
            let start = Configuration { state: committed.unwrap_or(start.state), ..start };
            match self.on.attempt(start, Goal::Longest, self.paused)? {
                Attempted::Failed(_) if committed.is_some() => {
                    self.on.scratch.contest.is_open = true
                }
                Attempted::Match { rule, end } if tables.guard(rule).is_some() => {
                    self.on.scratch.contest.question =
                        Some((Match::new(rule, start.position..end), None));
                    return Err(Starved);
                }
                attempted => return Ok(attempted),
            }
        }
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
    fn explain(
        &self,
        start: usize,
        Configuration { state, position }: Configuration,
    ) -> Result<Obstacle, Starved> {
        let Environment { tables, text, .. } = self.on.environment;
        let list = if position == start { 0 } else { tables.under_way.get(state.get() as usize) };
        Ok(Obstacle { found: text.found(position)?, offset: position, under_way: list as usize })
    }
}
