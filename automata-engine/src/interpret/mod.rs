//! The table interpreter: the slow, complete way to find the next item.
//!
//! It is all that a grammar read at run time has. For a generated lexer it takes over
//! when the scanner gives up, and does what would slow that down: it explains an
//! error, remembers a long failure, and stops at the end of a chunk to go on later.

mod attempt;
mod memo;
mod prefix;
mod scan;
mod task;
mod text;

pub use memo::Trace;
pub use prefix::Prefix;
pub use scan::LONG;
pub use text::Text;

use crate::buffer::Ending;
use crate::list::List;
use crate::message::Found;
use crate::tables::{Automaton, Loops, Opening, RuleNumber};
use attempt::{Attempt, Attempted, Goal, Scratch, Workspace};
use core::ops::Range;
use memo::{Conclusion, Environment, Memo};
use task::{Task, Walk, start_at};
use text::Starved;

/// How many bytes an action may cut off its match before that must be remembered.
pub const LONG_CUT: usize = 128;

/// Where a lexer stands.
#[derive(Clone, Copy)]
pub struct Situation {
    /// The end of the last match.
    pub position: usize,
    /// The index of the current mode.
    pub mode: usize,
    /// How many modes are pushed.
    pub depth: usize,
    /// The text that waits for the next item. An error takes it, and so does the end of input.
    pub prefix: Prefix,
    /// How far an error reaches.
    pub errors: ErrorExtent,
    /// What the end of the input means.
    pub scope: Scope,
}

/// How much of a document an input is.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Scope {
    /// All of it.
    #[default]
    Document,
    /// A piece, such as a line, at whose end no rule applies and modes may stay pushed.
    Piece,
}

/// Where an error ends, if no rule matches at its start.
#[derive(Clone, Copy, PartialEq)]
pub enum ErrorExtent {
    /// Where something matches again.
    Run,
    /// Where its attempt got stuck, as in logos.
    Attempt,
}

/// A match of a rule. The [`Prefix`] has yet to be joined to it.
pub struct Match {
    /// The rule.
    pub rule: RuleNumber,
    /// The text.
    pub span: Range<usize>,
    /// How much of that its pattern has matched: before a closer, only the opener.
    pub pattern_length: usize,
}

/// What comes next.
pub enum Next {
    /// A rule matches.
    Match(Match),
    /// This span is an error.
    Failure(Failure, Range<usize>),
    /// The input has ended with a mode pushed, and with this text of `more` rules, if any.
    UnclosedMode(Option<Range<usize>>),
    /// That depends on input which is not at hand.
    Starved,
    /// Nothing.
    End,
}

impl Next {
    #[inline]
    fn of(rule: RuleNumber, span: Range<usize>) -> Next {
        Next::Match(Match { rule, pattern_length: span.len(), span })
    }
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
    /// The count in its opener overflows, or ends inside a character.
    InvalidCount(RuleNumber),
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
#[derive(Clone, Default)]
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

    /// If it waits for the bytes that a count has claimed: where the opener ends, and where they would.
    pub fn claim(&self) -> Option<Range<usize>> {
        let Task::Count { opener: (_, start), end, .. } = self.task? else { return None };
        Some(start..end)
    }
}

/// What the interpreter knows from one item to the next. `L` stores its memo, and `P` the parked traces.
#[derive(Default)]
pub struct Interpreter<L, P> {
    memo: Memo<L>,
    parked: P,
    /// A lexer that goes back sets this back too.
    pub phase: Phase,
}

/// A checkpoint must be cheap, so it does without the parked traces.
impl<L: Clone, P: Default> Clone for Interpreter<L, P> {
    #[inline]
    fn clone(&self) -> Self {
        Interpreter { memo: self.memo.clone(), parked: P::default(), phase: self.phase }
    }
}

impl<L: List<Trace>, P: List<Trace>> Interpreter<L, P> {
    /// Learns that the lexer starts afresh at `position`.
    #[inline]
    pub fn restart(&mut self, position: usize) {
        self.phase = Phase::Reading;
        if self.remembers() {
            self.memo.park(position, &mut self.parked);
        }
    }

    /// The loops in which a long scan is remembered. A generated scanner would repeat it.
    #[inline(always)]
    pub fn known_loops(&self) -> Loops {
        self.memo.loops
    }

    /// Whether a match that was cut short goes on past `position`. A generated scanner would repeat it.
    #[inline(always)]
    pub fn knows_match_at(&self, position: usize) -> bool {
        self.memo.knows_match_at(position)
    }

    /// The scans that it remembers. They hold for any interpreter with these tables and this input.
    #[inline(always)]
    pub fn traces(&self) -> &[Trace] {
        self.memo.traces()
    }

    /// Takes over a scan that another has remembered.
    pub fn adopt(&mut self, scan: Trace) {
        self.memo.add(scan);
    }

    /// Whether there are any that a scan could meet.
    #[inline(always)]
    pub fn remembers(&self) -> bool {
        self.memo.concerns(self.memo.loops)
    }

    /// Learns that only `kept` stays of a match in `mode`, so that the rest will be lexed again.
    #[cold]
    pub fn learn_match<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        mode: usize,
        kept: Range<usize>,
    ) {
        let start = start_at(tables, text, mode, kept.start);
        let environment = Environment { tables, text, parked: &self.parked };
        let on =
            &mut Workspace { environment, kept: &mut self.memo, scratch: &mut Scratch::default() };
        let Ok(Attempted::Match { rule, end }) = Attempt::new(start, Goal::Longest).run(on) else {
            return;
        };
        // What a closer or `bump` has added to the match is not the automaton's doing.
        let mut at = Some(start).filter(|_| end > kept.end);
        while let Some(from) = at.filter(|at| at.position < kept.end) {
            let symbol = text.symbol(from.position).ok().flatten();
            at = symbol.and_then(|symbol| scan::next(tables, from, symbol));
        }
        let Some(at) = at else { return };
        self.memo.catch_up(environment, at.position);
        self.memo.insert(at, Conclusion::Matches { rule, end }, Loops::NONE);
    }

    /// Prepares for the text before `position` to go. No `search` may start before that.
    pub fn release<'t>(&mut self, tables: impl Automaton<'t>, text: &Text<'_>, position: usize) {
        self.memo.catch_up(Environment { tables, text, parked: &self.parked }, position);
    }

    /// The item at `situation`, if that takes no attempt: the end of input, or a run of symbols
    /// that no rule starts with. No search may be under way.
    #[inline(always)]
    pub fn glance<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        situation: Situation,
    ) -> Option<Next> {
        let Situation { position: start, mode, prefix, .. } = situation;
        let rest = &text.bytes[start - text.base..];
        if rest.is_empty() && text.ending == Ending::Input {
            text.saw(start);
            return Some(self.finish(tables, situation, start));
        }
        if let Some(rule) = tables.else_rule(mode, situation.depth) {
            text.saw(start);
            let is_stuck = tables.opens(mode, *rest.first()?, Opening::Never)
                && !text.has_mark_at(tables, start);
            return is_stuck.then_some(Next::of(rule, start..start));
        }
        if situation.errors == ErrorExtent::Attempt {
            let symbol =
                text.encoding.first(rest).filter(|_| tables.opens(mode, rest[0], Opening::Never));
            let end = start + symbol.filter(|_| !text.has_mark_at(tables, start))?.width;
            let obstacle = Obstacle { found: text.found(start), offset: start, under_way: 0 };
            return Some(Next::Failure(Failure::NoMatch(obstacle), prefix.start_for(start)..end));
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
            Next::Failure(Failure::NoMatch(obstacle), prefix.start_for(start)..start + length)
        })
    }

    /// Finds the item at `situation`, or goes on with the `search` for it.
    pub fn walk<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        situation: Situation,
        search: &mut Search<L>,
    ) -> Next {
        let Search { task, attempt, scratch } = search;
        let current = task.get_or_insert(Task::Match { start: situation.position });
        let environment = Environment { tables, text, parked: &self.parked };
        let on = Workspace { environment, kept: &mut self.memo, scratch };
        let mut walk = Walk { on, situation, attempt };
        let next = loop {
            match walk.pursue(current) {
                Ok(None) => {}
                Ok(Some(next)) => break next,
                Err(Starved) => {
                    // Between two items nothing is under way, and so the mode may yet change.
                    task.take_if(|_| situation.position == text.end());
                    return Next::Starved;
                }
            }
        };
        *task = None;
        match next {
            Next::End => self.finish(tables, situation, text.end()),
            Next::Failure(failure, span) => {
                Next::Failure(failure, situation.prefix.start_for(span.start)..span.end)
            }
            Next::Match(Match { rule, span, .. }) if tables.is_trailing(rule) => {
                let local = span.start - text.base..span.end - text.base;
                let own = span.start
                    ..text.base + tables.token_end(rule, text.bytes, local, text.encoding);
                if span.end - own.end > LONG_CUT {
                    self.learn_match(tables, text, situation.mode, own.clone());
                }
                Next::of(rule, own)
            }
            other => other,
        }
    }

    /// At the `end` of input: `else` rules, the `eof` rule, then one error for what is unfinished.
    #[inline(always)]
    fn finish<'t>(&mut self, tables: impl Automaton<'t>, situation: Situation, end: usize) -> Next {
        if self.phase == Phase::Reading && situation.scope == Scope::Document {
            let eof = tables.eof_rule(situation.mode);
            if let Some(rule) =
                tables.else_rule(situation.mode, situation.depth).filter(|_| eof.is_none())
            {
                return Next::of(rule, end..end);
            }
            self.phase = Phase::Closing;
            if let Some(rule) = eof {
                return Next::of(rule, end..end);
            }
        }
        let is_closing = core::mem::replace(&mut self.phase, Phase::Done) == Phase::Closing;
        let waiting = situation.prefix.waits_at(end).then(|| situation.prefix.start_for(end)..end);
        match waiting {
            _ if is_closing && situation.depth > 0 => Next::UnclosedMode(waiting),
            Some(span) => Next::Failure(Failure::Unfinished, span),
            None => Next::End,
        }
    }
}
