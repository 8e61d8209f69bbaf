//! The table walker: the slow, complete way to find the next item.
//!
//! It is all that a grammar read at run time has. For a generated lexer it takes over
//! when the scanner gives up, and does what would slow that down: it explains an
//! error, remembers a long failure, and stops at the end of a chunk to go on later.

mod attempt;
mod front;
mod memo;
mod scan;
mod text;

pub use front::Front;
pub use memo::Remembered;
pub use scan::LONG;
pub use text::Text;

use crate::buffer::Ending;
use crate::closers::{Balance, Closer, find_any};
use crate::list::List;
use crate::message::Found;
use crate::tables::{Loops, Opening, RuleNumber, TablesRef};
use attempt::{Attempt, Goal, Ground, Scratch, Tried};
use core::ops::Range;
use memo::{Fate, Memo, Spot};
use text::Starved;

/// How many bytes an action may cut off its match before that must be remembered.
pub const LONG_CUT: usize = 128;

/// Where a lexer stands.
#[derive(Clone, Copy)]
pub struct Stand {
    /// The end of the last match.
    pub position: usize,
    /// The index of the current mode.
    pub mode: usize,
    /// How many modes are pushed.
    pub depth: usize,
}

/// What comes next.
pub enum Walked {
    /// A rule matches this span. The walker's [`Front`] has yet to be joined to it.
    Match(RuleNumber, Range<usize>),
    /// This span is an error.
    Failure(Failure, Range<usize>),
    /// The input has ended with a mode pushed, and with this text of `more` rules, if any.
    UnclosedMode(Option<Range<usize>>),
    /// That depends on input which is not at hand.
    Starved,
    /// Nothing.
    End,
}

/// Why a span is an error.
#[derive(Clone, Copy)]
pub enum Failure {
    /// No rule matches anywhere in it.
    NoMatch(Obstacle),
    /// The input ended before this rule's closer.
    Unclosed(RuleNumber),
    /// It is an opener of this rule, whose closer would be too long.
    CloserTooLong(RuleNumber),
    /// It is the text of `more` rules, and the input has ended.
    Unfinished,
}

/// What stopped the first attempt in a run of bad input.
#[derive(Clone, Copy)]
pub struct Obstacle {
    /// The symbol that no rule could take.
    pub found: Found,
    /// Its position.
    pub offset: usize,
    /// Which list names the rules that were under way.
    pub under_way: usize,
}

/// How far a lexer has come with the end of its input.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Phase {
    /// It has not met it.
    #[default]
    Reading,
    /// The `eof` rule has had its turn.
    Closing,
    /// So has the error for an unclosed mode.
    Done,
}

/// The search for one item. It outlives a call only when that call starves.
#[derive(Default)]
pub struct Search<L> {
    task: Option<Task>,
    attempt: Option<Attempt>,
    scratch: Scratch<L>,
}

impl<L> Search<L> {
    /// Whether none is under way.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }
}

#[derive(Clone, Copy)]
enum Task {
    /// Find the longest match at `start`.
    Match { start: usize },
    /// Nothing matches in `start..next`: find where something does.
    Recover { start: usize, next: usize, obstacle: Obstacle },
    /// Find the closer for the opener at `start`.
    Balance { start: usize, rule: RuleNumber, balance: Balance },
    /// The same for a `closed by` rule. `searched` counts from `start`.
    Close { start: usize, rule: RuleNumber, closer: Closer, searched: usize },
}

/// What the walker knows from one item to the next. `L` stores its memo.
#[derive(Clone, Default)]
pub struct Walker<L> {
    memo: Memo<L>,
    /// A lexer that goes back sets this back too.
    pub phase: Phase,
    /// And this.
    pub front: Front,
    /// Whether an error ends where its attempt got stuck, and not where something matches again.
    pub fails_singly: bool,
    /// The length of the last opener of a `closed by` rule, where its captures are.
    pub opener_length: usize,
}

impl<L: List<Remembered>> Walker<L> {
    /// The loops in which a long scan is remembered. A generated scanner would repeat it.
    #[inline(always)]
    pub fn known_loops(&self) -> Loops {
        self.memo.loops
    }

    /// Whether a match that was cut short goes on past `position`. A generated scanner would repeat it.
    #[inline(always)]
    pub fn knows_match_at(&self, position: usize) -> bool {
        position < self.memo.match_end
    }

    /// Learns that the longest match at `stand` is `rule` up to `end`, and that lexing goes on from `cut`.
    #[cold]
    pub fn learn_match(
        &mut self,
        tables: &TablesRef<'_>,
        text: &Text<'_>,
        stand: Stand,
        rule: RuleNumber,
        cut: Range<usize>,
    ) {
        // Their ends are not the automaton's doing.
        if tables.nested(rule).is_some() || tables.is_closed(rule) {
            return;
        }
        let mut spot = Some(start_spot(tables, text, stand.mode, stand.position));
        while let Some(from) = spot.filter(|spot| spot.position < cut.start) {
            spot = text
                .symbol(from.position)
                .ok()
                .flatten()
                .and_then(|it| scan::next(tables, from, it));
        }
        let Some(spot) = spot else { return };
        self.memo.catch_up(tables, text, spot.position);
        self.memo.insert(spot, Fate::Matches { rule, end: cut.end }, Loops::NONE);
    }

    /// Prepares for the text before `position` to go. No `search` may start before that.
    pub fn release(&mut self, tables: &TablesRef<'_>, text: &Text<'_>, position: usize) {
        self.memo.catch_up(tables, text, position);
    }

    /// The item at `stand`, if that takes no attempt: the end of input, or a run of symbols
    /// that no rule starts with. No search may be under way.
    #[inline(always)]
    pub fn glance(
        &mut self,
        tables: &TablesRef<'_>,
        text: &Text<'_>,
        stand: Stand,
    ) -> Option<Walked> {
        let Stand { position: start, mode, .. } = stand;
        let rest = &text.bytes[start - text.base..];
        if rest.is_empty() && text.ending == Ending::Input {
            text.saw(start);
            return Some(self.finish(tables, stand, start));
        }
        if let Some(rule) = tables.else_rule(mode, stand.depth) {
            text.saw(start);
            let is_stuck = tables.opens(mode, *rest.first()?, Opening::Never)
                && !text.has_mark_at(tables, start);
            return is_stuck.then_some(Walked::Match(rule, start..start));
        }
        if self.fails_singly {
            let symbol =
                text.encoding.first(rest).filter(|_| tables.opens(mode, rest[0], Opening::Never));
            let end = start + symbol.filter(|_| !text.has_mark_at(tables, start))?.width;
            let obstacle = Obstacle { found: text.found(start), offset: start, under_way: 0 };
            return Some(Walked::Failure(Failure::NoMatch(obstacle), self.front.join(start)..end));
        }
        let length =
            rest.iter().take_while(|&&byte| tables.opens(mode, byte, Opening::Never)).count();
        let is_over = match rest.get(length) {
            Some(&byte) => tables.opens(mode, byte, Opening::Surely),
            None => text.ending == Ending::Input,
        };
        crate::meter::count(length);
        text.saw(start + length);
        (length > 0 && is_over && !text.has_mark_at(tables, start)).then(|| {
            let obstacle = Obstacle { found: text.found(start), offset: start, under_way: 0 };
            Walked::Failure(Failure::NoMatch(obstacle), self.front.join(start)..start + length)
        })
    }

    /// Finds the item at `stand`, or goes on with the `search` for it.
    pub fn walk(
        &mut self,
        tables: &TablesRef<'_>,
        text: &Text<'_>,
        stand: Stand,
        search: &mut Search<L>,
    ) -> Walked {
        let Search { task, attempt, scratch } = search;
        let current = task.get_or_insert(Task::Match { start: stand.position });
        let on = Ground { tables, text, kept: &mut self.memo, scratch };
        let mut walk = Walk {
            on,
            stand,
            attempt,
            fails_singly: self.fails_singly,
            opener_length: &mut self.opener_length,
        };
        let walked = loop {
            match walk.pursue(current) {
                Ok(None) => {}
                Ok(Some(walked)) => break walked,
                Err(Starved) => {
                    // Between two items nothing is under way, and so the mode may yet change.
                    task.take_if(|_| stand.position == text.end());
                    return Walked::Starved;
                }
            }
        };
        *task = None;
        match walked {
            Walked::End => self.finish(tables, stand, text.end()),
            Walked::Failure(failure, span) => {
                Walked::Failure(failure, self.front.join(span.start)..span.end)
            }
            other => other,
        }
    }

    /// Ends lexing at `stand`, the end of input, if no rule and no error is due there.
    #[inline(always)]
    pub fn ends_plainly(&mut self, tables: &TablesRef<'_>, stand: Stand) -> bool {
        let is_plain = stand.depth == 0
            && tables.eof_rule(stand.mode).or(tables.else_rule(stand.mode, 0)).is_none()
            && !self.front.waits_at(stand.position);
        if is_plain {
            self.phase = Phase::Done;
        }
        is_plain
    }

    /// At the `end` of input: `else` rules, the `eof` rule, then one error for what is unfinished.
    #[inline]
    fn finish(&mut self, tables: &TablesRef<'_>, stand: Stand, end: usize) -> Walked {
        if self.phase == Phase::Reading {
            let eof = tables.eof_rule(stand.mode);
            if let Some(rule) = tables.else_rule(stand.mode, stand.depth).filter(|_| eof.is_none())
            {
                return Walked::Match(rule, end..end);
            }
            self.phase = Phase::Closing;
            if let Some(rule) = eof {
                return Walked::Match(rule, end..end);
            }
        }
        let is_closing = core::mem::replace(&mut self.phase, Phase::Done) == Phase::Closing;
        let waiting = self.front.waits_at(end).then(|| self.front.join(end)..end);
        match waiting {
            _ if is_closing && stand.depth > 0 => Walked::UnclosedMode(waiting),
            Some(span) => Walked::Failure(Failure::Unfinished, span),
            None => Walked::End,
        }
    }
}

fn start_spot(tables: &TablesRef<'_>, text: &Text<'_>, mode: usize, position: usize) -> Spot {
    Spot {
        state: tables.start(mode, tables.context(text.before(position), text.encoding)),
        position,
    }
}

/// One call of [`Walker::walk`].
struct Walk<'a, L> {
    on: Ground<'a, L>,
    stand: Stand,
    fails_singly: bool,
    opener_length: &'a mut usize,
    attempt: &'a mut Option<Attempt>,
}

impl<L: List<Remembered>> Walk<'_, L> {
    /// Finishes `task`, or replaces it with the next one and returns `None`.
    fn pursue(&mut self, task: &mut Task) -> Result<Option<Walked>, Starved> {
        let Ground { tables, text, .. } = self.on;
        match task {
            &mut Task::Match { start } => {
                let Some(symbol) = text.symbol(start)? else { return Ok(Some(Walked::End)) };
                let next = start + symbol.width;
                *task = match self.try_at(start, Goal::Longest)? {
                    Tried::Match { rule, end } if tables.nested(rule).is_some() => {
                        Task::Balance { start, rule, balance: Balance::new(end) }
                    }
                    Tried::Match { rule, end } if tables.is_closed(rule) => {
                        let opener = start - text.base..end - text.base;
                        let Some(closer) =
                            Closer::new(tables, rule, text.bytes, opener, text.encoding)
                        else {
                            return Ok(Some(Walked::Failure(
                                Failure::CloserTooLong(rule),
                                start..end,
                            )));
                        };
                        *self.opener_length = end - start;
                        Task::Close { start, rule, closer, searched: end - start }
                    }
                    Tried::Match { rule, end } => return Ok(Some(Walked::Match(rule, start..end))),
                    Tried::Failed(_) if text.has_mark_at(tables, start) => {
                        Task::Match { start: next }
                    }
                    Tried::Failed(stop) => {
                        match tables.else_rule(self.stand.mode, self.stand.depth) {
                            Some(rule) => return Ok(Some(Walked::Match(rule, start..start))),
                            None if self.fails_singly => {
                                let failure = Failure::NoMatch(self.explain(start, stop));
                                return Ok(Some(Walked::Failure(
                                    failure,
                                    start..stop.position.max(next),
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
            Task::Balance { start, rule, balance } => {
                self.balance(*start, *rule, balance).map(Some)
            }
            Task::Close { start, rule, closer, searched } => {
                let length =
                    closer.find(tables, &text.bytes[*start - text.base..], searched, find_any);
                self.close(*start, *rule, length.map(|length| *start + length)).map(Some)
            }
        }
    }

    fn try_at(&mut self, position: usize, goal: Goal) -> Result<Tried, Starved> {
        let Ground { tables, text, .. } = self.on;
        let attempt = self.attempt.get_or_insert_with(|| {
            Attempt::new(start_spot(tables, text, self.stand.mode, position), goal)
        });
        let tried = attempt.run(&mut self.on)?;
        *self.attempt = None;
        Ok(tried)
    }

    fn balance(
        &self,
        start: usize,
        rule: RuleNumber,
        balance: &mut Balance,
    ) -> Result<Walked, Starved> {
        let Ground { tables, text, .. } = self.on;
        let nested = tables.nested(rule).expect("the task is for such a rule");
        balance.position -= text.base;
        let end = nested.close(text.bytes, balance, text.ending == Ending::Input, find_any);
        balance.position += text.base;
        text.saw(balance.position.saturating_add(nested.overhang()));
        self.close(start, rule, end.map(|end| text.base + end))
    }

    /// The result of a search for a closer, which has found one that has this `end`, or none yet.
    fn close(&self, start: usize, rule: RuleNumber, end: Option<usize>) -> Result<Walked, Starved> {
        let text = self.on.text;
        text.saw(end.unwrap_or(text.end()));
        match end {
            Some(end) => Ok(Walked::Match(rule, start..end)),
            None if text.ending == Ending::Input => {
                Ok(Walked::Failure(Failure::Unclosed(rule), start..text.end()))
            }
            None => Err(Starved),
        }
    }

    fn explain(&self, start: usize, stop: Spot) -> Obstacle {
        let Ground { tables, text, .. } = self.on;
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
