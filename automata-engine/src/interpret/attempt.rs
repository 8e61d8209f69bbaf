//! One attempt to match at one position, which can pause at any symbol.

use super::contest::Contest;
use super::memo::{Conclusion, Environment, Memo, Trace};
use super::scan::{Configuration, LONG, Scan};
use super::text::Starved;
use crate::buffer::Ending;
use crate::list::List;
use crate::tables::{Automaton, RuleNumber, StateNumber};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Longest,
    /// Any match will do: it ends a run of errors.
    Any,
}

pub(super) enum Attempted {
    Match { rule: RuleNumber, end: usize },
    Failed(Configuration),
}

/// What lasts from one attempt of a search to the next.
#[derive(Clone, Default)]
pub(super) struct Scratch<L> {
    /// Copies of the interpreter's memo, which run ahead of it.
    attempt: Memo<L>,
    probe: Memo<L>,
    pub contest: Contest,
}

/// What an attempt runs on.
pub(super) struct Workspace<'a, A, L> {
    pub environment: Environment<'a, A>,
    /// Never moved past the end of the longest match, where the next attempt will need it.
    pub kept: &'a mut Memo<L>,
    pub scratch: &'a mut Scratch<L>,
}

impl<'t, A: Automaton<'t>, L: List<Trace>> Workspace<'_, A, L> {
    /// Goes on with the `paused` attempt, or else makes one from `start`. One that starves is left there.
    // Only a local attempt can live in registers.
    #[inline(never)]
    pub fn attempt(
        &mut self,
        start: Configuration,
        goal: Goal,
        paused: &mut Option<Attempt>,
    ) -> Result<Attempted, Starved> {
        let mut attempt = if paused.is_some() { paused.take() } else { None }
            .unwrap_or(Attempt::new(start, goal));
        let attempted = attempt.run(self);
        if attempted.is_err() {
            *paused = Some(attempt);
        }
        attempted
    }
}

/// What the attempt's own memo holds.
#[derive(Clone, Copy, PartialEq)]
enum Copied {
    Nothing,
    Kept,
    /// Also lookaheads that the interpreter's memo lacks.
    More,
}

impl Copied {
    /// The memo that knows most.
    #[inline(always)]
    fn memo<'a, A, L>(self, on: &'a Workspace<'_, A, L>) -> &'a Memo<L> {
        if self == Copied::Nothing { on.kept } else { &on.scratch.attempt }
    }
}

#[derive(Clone)]
pub(super) struct Attempt {
    goal: Goal,
    /// Since `best`, lookahead included.
    scan: Scan,
    /// The next verdict of the state to consider, or `None` once one is chosen.
    rank: Option<usize>,
    probe: Option<Scan>,
    copied: Copied,
    /// The end of the longest match so far, or else the start.
    best: Configuration,
    rule: Option<RuleNumber>,
}

impl Attempt {
    #[inline(always)]
    pub fn new(start: Configuration, goal: Goal) -> Self {
        let (scan, copied) = (Scan::new(start), Copied::Nothing);
        Attempt { goal, scan, rank: None, probe: None, copied, best: start, rule: None }
    }

    /// Runs to the end of the attempt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<'t, L: List<Trace>>(
        &mut self,
        on: &mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> Result<Attempted, Starved> {
        let Environment { tables, text, .. } = on.environment;
        let mut allowance = LONG;
        let stop = loop {
            if let Some(rule) = self.judge(on)? {
                if self.goal == Goal::Any {
                    return Ok(Attempted::Match { rule, end: self.scan.at.position });
                }
                self.accept(rule, on);
            }
            match self.watch(on) {
                Some(Conclusion::Stops { state, position, .. }) => {
                    // It met the trace long before it noticed.
                    allowance *= on.scratch.attempt.len();
                    break Configuration { state, position };
                }
                Some(Conclusion::Matches { rule, end })
                    if !on.scratch.contest.excludes(tables, rule) =>
                {
                    return Ok(Attempted::Match { rule, end });
                }
                _ => {}
            }
            let symbol = match text.symbol(self.scan.at.position) {
                Ok(Some(symbol)) => symbol,
                Err(starved) if self.depends_on_more(tables, text.ending) => return Err(starved),
                _ => break self.scan.at,
            };
            let (from, contest) = (self.scan.at, &on.scratch.contest);
            let Some(has_stayed) = self.scan.step(tables, symbol) else { break from };
            if contest.excludes_state(tables, self.scan.at.state) {
                break from;
            }
            if has_stayed && !self.copied.memo(on).concerns(self.scan.loops) {
                self.scan.accelerate(tables, text);
            }
            self.rank = Some(0);
        };
        let has_probed = tables.looks_ahead() && self.copied == Copied::More;
        // What holds without a rule need not hold for a later attempt.
        if (self.scan.looped > allowance || has_probed) && !on.scratch.contest.has_declined(tables)
        {
            let conclusion =
                Conclusion::Stops { state: stop.state, position: stop.position, has_probed };
            on.kept.insert(on.environment, self.best, conclusion, self.scan.loops);
        }
        let end = self.best.position;
        Ok(self.rule.map_or(Attempted::Failed(stop), |rule| Attempted::Match { rule, end }))
    }

    #[inline(always)]
    pub fn starts_at(&self, start: Configuration) -> bool {
        self.best == start
    }

    /// In place of a run: whether the lookahead holds that starts where the attempt does.
    pub fn test<'t, L: List<Trace>>(
        &mut self,
        on: &mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> Result<bool, Starved> {
        let holds = self.look_ahead(self.best.state, on)?;
        if self.copied == Copied::More {
            on.kept.copy(&on.scratch.attempt);
        }
        Ok(holds)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn accept<'t, L: List<Trace>>(
        &mut self,
        rule: RuleNumber,
        on: &mut Workspace<'_, impl Automaton<'t>, L>,
    ) {
        (self.rule, self.best) = (Some(rule), self.scan.at);
        self.scan = Scan::new(self.best);
        if on.environment.tables.looks_ahead() && self.copied == Copied::More {
            on.kept.copy(&on.scratch.attempt);
            self.copied = Copied::Kept;
        }
    }

    /// The attempt's own memo, which is copied when it is first needed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memo<'t, 'a, L: List<Trace>>(
        &mut self,
        on: &'a mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> &'a mut Memo<L> {
        if self.copied == Copied::Nothing {
            on.kept.catch_up(on.environment, self.best.position);
            on.scratch.attempt.copy(on.kept);
            self.copied = Copied::Kept;
        }
        &mut on.scratch.attempt
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn watch<'t, L: List<Trace>>(
        &mut self,
        on: &mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> Option<Conclusion> {
        if !self.copied.memo(on).concerns(self.scan.loops) {
            return None;
        }
        let (environment, memo) = (on.environment, self.memo(on));
        self.scan.watch(environment, memo)
    }

    /// Whether the input that has not come yet could change the result.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn depends_on_more<'t>(&self, tables: impl Automaton<'t>, ending: Ending) -> bool {
        match self.rule {
            // A shorter match might be only the start of a token that the bad bytes broke.
            Some(_) if ending == Ending::Unreadable && self.best == self.scan.at => false,
            Some(rule) if self.best == self.scan.at && tables.tags_by_what_follows(rule) => true,
            Some(_) => tables.has_moves(self.scan.at.state),
            None => true,
        }
    }

    /// The rule that matches up to here, if this is the first time of asking.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn judge<'t, A: Automaton<'t>, L: List<Trace>>(
        &mut self,
        on: &mut Workspace<'_, A, L>,
    ) -> Result<Option<RuleNumber>, Starved> {
        while let Some(rank) = self.rank
            && let Some(candidate) = on.environment.tables.verdict(self.scan.at.state, rank)
        {
            if !on.scratch.contest.excludes(on.environment.tables, candidate.rule)
                && match candidate.condition {
                    Some(start) if A::LOOKS_AHEAD => self.look_ahead(start, on)?,
                    _ => true,
                }
            {
                self.rank = None;
                return Ok(Some(candidate.rule));
            }
            self.rank = Some(rank + 1);
        }
        Ok(None)
    }

    /// Whether the condition that starts in `state` holds here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_ahead<'t, L: List<Trace>>(
        &mut self,
        state: StateNumber,
        on: &mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> Result<bool, Starved> {
        let start = Configuration { state, ..self.scan.at };
        let mut probe = self.probe.take().unwrap_or(Scan::new(start));
        let Environment { tables, text, .. } = on.environment;
        let watch = |probe: &mut Scan, has_stayed: bool| {
            let known = if probe.is_followed() { &on.scratch.probe } else { self.copied.memo(on) };
            if !known.concerns(probe.loops) {
                if has_stayed {
                    probe.accelerate(tables, text);
                }
                return None;
            }
            if !probe.is_followed() {
                self.memo_here(on);
                on.scratch.probe.copy(&on.scratch.attempt);
            }
            match probe.watch(on.environment, &mut on.scratch.probe)? {
                Conclusion::Decides(holds) => Some(Ok(holds)),
                _ => None,
            }
        };
        let Ok(holds) = probe.decide(tables, text, watch) else {
            self.probe = Some(probe);
            return Err(Starved);
        };
        if probe.looped > LONG {
            let environment = on.environment;
            self.memo_here(on).insert(environment, start, Conclusion::Decides(holds), probe.loops);
            self.copied = Copied::More;
            self.scan.loops = self.scan.loops.union(probe.loops);
        }
        Ok(holds)
    }

    /// The attempt's memo, moved up to the scan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn memo_here<'t, 'a, L: List<Trace>>(
        &mut self,
        on: &'a mut Workspace<'_, impl Automaton<'t>, L>,
    ) -> &'a mut Memo<L> {
        let (environment, memo) = (on.environment, self.memo(on));
        memo.catch_up(environment, self.scan.at.position);
        self.scan.lose_traces();
        memo
    }
}
