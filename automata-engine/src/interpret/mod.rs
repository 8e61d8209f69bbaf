//! The table interpreter: the complete way to find the next item.
//!
//! It is all that a grammar read at run time has. For a generated lexer it takes over
//! when the switch gives up, and does what would slow that down: it explains an
//! error, remembers a long failure, and stops at the end of a chunk to go on later.

mod attempt;
mod body;
mod closing;
mod contest;
mod memo;
mod prefix;
mod scan;
mod task;
mod text;

pub use body::Body;
pub use memo::Trace;
pub use prefix::Prefix;
pub use scan::{Configuration, LONG, Scan};
pub use text::{Starved, Text};

use crate::closers::Ends;
use crate::list::List;
use crate::message::{Found, Quote};
use crate::tables::{Automaton, Entry, Loops, Preceding, RuleNumber};
use attempt::{Attempt, Attempted, Goal, Scratch, Workspace};
use core::ops::Range;
use memo::{Conclusion, Environment, Memo};
use task::{Task, Worker};

/// How many bytes an action may cut off its match before that must be remembered.
pub const LONG_CUT: usize = 128;

/// Where a lexer stands.
#[derive(Clone, Copy)]
pub struct Situation {
    /// The end of the last match.
    pub position: usize,
    /// The index of the current mode.
    pub mode: usize,
    /// What `after` needs to know.
    pub preceding: Preceding,
    /// How many modes are pushed.
    pub depth: usize,
    /// The text that waits for the next item. An error takes it, and so does the end of input.
    pub prefix: Prefix,
    /// How far an error reaches.
    pub errors: ErrorExtent,
    /// What the end of the input means.
    pub scope: Scope,
}

impl Situation {
    /// Which rules apply at `position`.
    #[inline(always)]
    fn entry<'t>(&self, tables: impl Automaton<'t>, text: &Text<'_>, position: usize) -> Entry {
        tables
            .entry(self.mode, tables.context(text.before(position), text.encoding, self.preceding))
    }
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
#[derive(Clone)]
pub struct Match {
    /// The rule.
    pub rule: RuleNumber,
    /// The text.
    pub span: Range<usize>,
    /// How much of that lies around its body.
    pub ends: Ends,
    /// Whether the input has ended before its closer.
    pub is_unclosed: bool,
}

impl Match {
    #[inline]
    fn new(rule: RuleNumber, span: Range<usize>) -> Match {
        Match { rule, ends: Ends { opener: span.len(), closer: 0 }, span, is_unclosed: false }
    }
}

/// What comes next.
pub enum Next {
    /// A rule matches.
    Match(Match),
    /// A rule would match, if its guard agrees. The search goes on after [`Search::answer`].
    Question(Match),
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
        Next::Match(Match::new(rule, span))
    }
}

/// Why a span is an error.
#[derive(Clone, Copy)]
pub enum Failure {
    /// No rule matches anywhere in it.
    NoMatch(Obstacle),
    /// The input ended before this rule's closer, which would repeat this part of its opener.
    Unclosed(RuleNumber, Quote),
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

/// The search for one item. It outlives a call only when that call starves or asks.
#[derive(Clone, Default)]
pub struct Search<L> {
    task: Option<Task>,
    paused: Option<Attempt>,
    scratch: Scratch<L>,
}

impl<L> Search<L> {
    /// Whether none is under way.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.task.is_none()
    }

    /// Says what the guard makes of the last [`Next::Question`].
    #[inline]
    pub fn answer(&mut self, agrees: bool) {
        self.scratch.contest.question.iter_mut().for_each(|question| question.1 = Some(agrees));
    }

    /// If it waits for the bytes that a count has claimed: where the opener ends, and where they would.
    pub fn claim(&self) -> Option<Range<usize>> {
        let Some(Task::Close(body)) = &self.task else { return None };
        body.claim()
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

    /// Learns that only `kept` stays of a match in `situation`, so that the rest will be lexed again.
    #[cold]
    pub fn learn_match<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        situation: Situation,
        kept: Range<usize>,
    ) {
        let state = tables.start(situation.entry(tables, text, kept.start));
        let start = Configuration { state, position: kept.start };
        let environment = Environment { tables, text, parked: &self.parked };
        let on =
            &mut Workspace { environment, kept: &mut self.memo, scratch: &mut Scratch::default() };
        let Ok(Attempted::Match { rule, end }) = on.attempt(start, Goal::Longest, &mut None) else {
            return;
        };
        // What a closer or `bump` has added to the match is not the automaton's doing.
        let mut at = Some(start).filter(|_| end > kept.end);
        while let Some(from) = at.filter(|at| at.position < kept.end) {
            let symbol = text.symbol(from.position).ok().flatten();
            at = symbol.and_then(|symbol| from.next(tables, symbol));
        }
        let Some(at) = at else { return };
        self.memo.insert(environment, at, Conclusion::Matches { rule, end }, Loops::NONE);
    }

    /// Prepares for the text before `position` to go. No `search` may start before that.
    pub fn release<'t>(&mut self, tables: impl Automaton<'t>, text: &Text<'_>, position: usize) {
        self.memo.catch_up(Environment { tables, text, parked: &self.parked }, position);
    }

    /// Finds the item at `situation`, or goes on with the `search` for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        situation: Situation,
        search: &mut Search<L>,
    ) -> Next {
        let Search { task, paused, scratch } = search;
        if tables.has_guards()
            && let Some((Match { span, .. }, Some(false))) = &scratch.contest.question
            && span.len() > LONG_CUT
        {
            self.learn_match(tables, text, situation, span.start..span.start + 1);
        }
        let environment = Environment { tables, text, parked: &self.parked };
        let on = Workspace { environment, kept: &mut self.memo, scratch };
        let current = task.get_or_insert(Task::Match { start: situation.position });
        let Ok(next) = Worker { on, situation, paused }.pursue(current) else {
            if tables.has_guards()
                && let Some((asked, _)) = &scratch.contest.question
            {
                return Next::Question(Match::new(asked.rule, token_of(tables, text, asked)));
            }
            // Between two items nothing is under way, and so the mode may yet change.
            task.take_if(|_| situation.position == text.end());
            return Next::Starved;
        };
        *task = None;
        match next {
            Next::End => self.phase.finish(tables, situation, text),
            Next::Failure(failure, span) => {
                Next::Failure(failure, situation.prefix.start_for(span.start)..span.end)
            }
            Next::Match(found) if tables.is_trailing(found.rule) => {
                let token = token_of(tables, text, &found);
                if found.span.end - token.end > LONG_CUT {
                    self.learn_match(tables, text, situation, token.clone());
                }
                Next::of(found.rule, token)
            }
            other => other,
        }
    }
}

/// The span of a match, less its trailing text.
#[inline(always)]
fn token_of<'t>(
    tables: impl Automaton<'t>,
    text: &Text<'_>,
    Match { rule, span, .. }: &Match,
) -> Range<usize> {
    let local = span.start - text.base..span.end - text.base;
    span.start..text.base + tables.token_end(*rule, text.bytes, local, text.encoding)
}

impl Phase {
    /// At the end of `text`, and of the input: `else` rules, the `eof` rule, then one error for what is unfinished.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        at: Situation,
        text: &Text<'_>,
    ) -> Next {
        let end = text.end();
        if *self == Phase::Reading && at.scope == Scope::Document {
            let eof = tables.eof_rule(at.entry(tables, text, end));
            if let Some(rule) = tables.else_rule(at.mode, at.depth).filter(|_| eof.is_none()) {
                return Next::of(rule, end..end);
            }
            *self = Phase::Closing;
            if let Some(rule) = eof {
                return Next::of(rule, end..end);
            }
        }
        let is_closing = core::mem::replace(self, Phase::Done) == Phase::Closing;
        let waiting = at.prefix.waits_at(end).then(|| at.prefix.start_for(end)..end);
        match waiting {
            _ if is_closing && at.depth > 0 => Next::UnclosedMode(waiting),
            Some(span) => Next::Failure(Failure::Unfinished, span),
            None => Next::End,
        }
    }
}
