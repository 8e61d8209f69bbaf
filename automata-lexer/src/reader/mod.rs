//! The innards of a lexer, less the user's state and what has the user's error type.
//!
//! The [`Place`] is what every token touches. The rest of a [`Reader`] is for a few, and takes
//! room only as far as the grammar can use it. Actions reach it through a [`Lexeme`](crate::Lexeme).

mod candidates;
mod dependencies;
mod going_back;
mod handover;
mod pending;
mod place;
mod queue;
mod reports;
pub(crate) mod storage;
pub(crate) mod unwind;

pub(crate) use {
    candidates::Pretokenizing, dependencies::Dependency, handover::Handover, pending::Pending,
    reports::Complaint,
};

use crate::generated::Label;
use crate::types::source::Sealed;
use crate::{ErrorKind, Grammar, Mode, StepError};
use automata_engine::buffer::Ending;
use automata_engine::interpret::{ErrorExtent, LONG_CUT, Prefix, Scope, Situation, Text, Trace};
use automata_engine::modes::{ModeStack, Step};
use automata_engine::tables::{Automaton, Preceding, RuleNumber, TablesRef};
use automata_engine::{closers::Ends, flaw::Flaw};
use core::marker::PhantomData;
use core::ops::{Deref, Range};
use {
    dependencies::Dependencies, going_back::Trail, place::Place, queue::Queue, storage::IfNeeded,
};

pub(crate) type Interpreter<L> = automata_engine::interpret::Interpreter<L, storage::Seldom<Trace>>;

#[repr(C)]
pub(crate) struct Reader<'src, T: Grammar> {
    pub place: Place<'src, T::Source, T::Pretokenizing>,
    pub conduct: Conduct,
    /// The first fault of the running rule.
    pub fault: Option<Fault>,
    pub owner: Owner,
    pub scope: Scope,
    /// Whether the switch has fallen back from a long scan, on this source.
    pub has_failed_far: bool,
    pub dependencies: Dependencies,
    /// The mode of the current match, before any step.
    pub matched_in: T::Mode,
    /// The offset of the source in the input. It is 0 unless the input comes in chunks.
    pub base: usize,
    pub joined: IfNeeded<Joined, T::Joining>,
    /// What lies around the body of the match, if it has one.
    pub ends: IfNeeded<Ends, T::Closing>,
    pub preceding: IfNeeded<Preceding, T::Following>,
    modes: ModeStack<T::Mode, T::Stack>,
    trail: IfNeeded<Trail<T::Mode, T::TriedModes>, T::Stepping>,
    pub emitted: Queue<(T, Range<usize>), T::Queue>,
    reports: reports::Reports<T>,
    pub interpreter: Interpreter<T::Memo>,
    carried: handover::Scans,
}

/// The tables of `T`, as a type. The interpreter is compiled for just those.
pub(crate) struct Own<T>(PhantomData<fn(T)>);

impl<T: Grammar> Own<T> {
    #[cfg(not(debug_assertions))]
    pub const TABLES: Self = Own(PhantomData);
    /// Without optimization that gains nothing, and grammars may as well share an interpreter.
    #[cfg(debug_assertions)]
    pub const TABLES: &'static TablesRef<'static> = T::TABLES;
}

impl<T> Clone for Own<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Own<T> {}

impl<T: Grammar> Automaton<'static> for Own<T> {
    const HAS_BODIES: bool = T::TABLES.has_bodies();
    const HAS_CONTESTS: bool = T::TABLES.has_contests();
    const LOOKS_AHEAD: bool = T::TABLES.looks_ahead();
}

impl<T: Grammar> Deref for Own<T> {
    type Target = TablesRef<'static>;

    #[inline(always)]
    fn deref(&self) -> &TablesRef<'static> {
        T::TABLES
    }
}

/// Who holds the source.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub(crate) enum Owner {
    /// The user, and it stays as it is.
    User,
    /// An editor, which must know what the tokens depend on.
    Editor,
    /// A stream or a rope, of which the lexer has only a part of the input.
    Stream,
}

/// What rules have done since the last `peek` began.
#[derive(Clone, Copy, PartialEq)]
pub enum Conduct {
    /// No step and no action has run.
    Idle,
    /// One has.
    Acted,
    /// One has, and the last item was a token that it emitted.
    Emitted,
    /// An action is running.
    Acting,
    /// The action of an `else` rule is running. A step there could make a circle that consumes nothing.
    ActingWithoutSteps,
}

/// Why a rule gives an error, other than by an error of the user's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fault {
    Step(StepError),
    TooManyTokens,
    InvalidSpan,
    InvalidField(Option<Flaw>),
    NoProgress,
    /// None yet: the end of the action will tell whether its `keep(0)` is allowed.
    KeptNothing,
}

impl Fault {
    #[inline]
    pub fn into_kind<E>(self, label: &'static Label) -> ErrorKind<E> {
        match self {
            Fault::Step(error) => ErrorKind::Step(error),
            Fault::TooManyTokens => ErrorKind::TooManyTokens,
            Fault::InvalidSpan | Fault::KeptNothing => ErrorKind::InvalidSpan,
            Fault::NoProgress => ErrorKind::NoProgress,
            Fault::InvalidField(flaw) => {
                ErrorKind::InvalidField { variant: label.name, label, flaw }
            }
        }
    }
}

/// The text of `#[lexer(more)]` rules.
#[derive(Clone, Copy, Default)]
pub(crate) struct Joined {
    /// What waits for the next match.
    pub prefix: Prefix,
    /// How much of the current match is such text.
    pub length: usize,
}

impl<'src, T: Grammar> Reader<'src, T> {
    /// Stands after a match at `span`.
    #[inline(always)]
    pub fn new(source: &'src T::Source, span: Range<usize>, handover: Handover) -> Self {
        Reader {
            place: Place::new(source, span, handover.pending),
            conduct: Conduct::Idle,
            fault: None,
            owner: Owner::User,
            scope: handover.scope,
            has_failed_far: handover.has_failed_far,
            dependencies: Dependencies::default(),
            matched_in: T::Mode::MAIN,
            base: 0,
            joined: IfNeeded::default(),
            ends: IfNeeded::default(),
            preceding: IfNeeded::default(),
            modes: ModeStack::new(T::Mode::MAIN),
            trail: IfNeeded::default(),
            emitted: Queue::default(),
            reports: IfNeeded::default(),
            interpreter: Interpreter::default(),
            carried: handover.scans,
        }
    }

    /// Where in the input the match lies.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        self.base + self.place.start()..self.base + self.place.end()
    }

    /// Where in the source the rule's own text starts.
    #[inline]
    pub fn own_start(&self) -> usize {
        self.place.start() + self.joined.get().length
    }

    /// Where in the input the next item starts at the earliest.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn next_start(&self) -> usize {
        self.joined.get().prefix.start_for(self.span().end)
    }

    /// Completes a new match: notes its mode, and extends it over the text that waits for it.
    #[inline(always)]
    pub fn open_match(&mut self) {
        self.matched_in = self.modes.current;
        if let Some(joined) = self.joined.as_mut() {
            let start = joined.prefix.join(self.base + self.place.start()) - self.base;
            joined.length = self.place.start() - start;
            self.place.start_at(start);
        }
    }

    #[inline]
    pub fn set_prefix(&mut self, prefix: Prefix) {
        self.joined.set(Joined { prefix, ..self.joined.get() });
    }

    /// Moves the end of the match, which may have pushed a mode.
    #[inline(always)]
    pub fn resize(&mut self, end: usize) {
        self.modes.resize_opener(self.span(), self.base + end);
        self.place.end_at(end);
    }

    /// Cuts the match short at `end`, so that lexing the rest again does not take quadratic time.
    #[inline]
    pub fn cut_short(&mut self, end: usize) {
        if self.place.end() - end > LONG_CUT {
            self.remember_match(end);
        }
        self.resize(end);
    }

    #[cold]
    fn remember_match(&mut self, end: usize) {
        // A stream has settled the match, so what follows its buffer makes no difference.
        let (text, kept) =
            (self.text_until(self.ending()), self.base + self.own_start()..self.base + end);
        let situation =
            Situation { mode: self.matched_in.index(), ..self.situation(ErrorExtent::Run) };
        self.interpreter.learn_match(Own::<T>::TABLES, &text, situation, kept);
        self.place.set(Pending::CutMatch);
    }

    /// Forgets what has been lexed, and stands at `offset`, which must be a boundary.
    pub fn restart(&mut self, offset: usize) {
        self.place.move_to(offset..offset);
        self.joined = IfNeeded::default();
        self.preceding.set(Preceding { token: 0, ..self.preceding.get() });
        self.forget_tried_modes();
        self.interpreter.restart(self.base + offset);
    }

    /// Notes that a token of `kind` is the last that has been given.
    #[inline(always)]
    pub fn note_token(&mut self, kind: impl FnOnce() -> T::Kind) {
        if const { T::TABLES.tests_tokens() }
            && let Some(preceding) = self.preceding.as_mut()
        {
            let number: u16 = kind().into();
            preceding.token = T::TABLES.token_groups.get(number.into());
        }
    }

    /// Notes that an action has looked at more than its text.
    #[inline(always)]
    pub fn note(&self, dependency: Dependency) {
        // An atomic store would keep the optimizer from holding anything in a register across it.
        if self.owner != Owner::User {
            crate::rarely();
            self.dependencies.note(dependency);
            if self.owner == Owner::Stream {
                match dependency {
                    Dependency::Remainder => unwind::stop(),
                    // Offsets into what is left of the input would mean nothing.
                    Dependency::History => panic!("an action has called `source` on a stream"),
                    Dependency::Offsets => {}
                }
            }
        }
    }

    /// Whether an action has asked a stream for input that it may not have.
    #[inline]
    pub fn needs_remainder(&mut self) -> bool {
        self.owner == Owner::Stream && self.dependencies.has(Dependency::Remainder)
    }

    /// Notes a misuse by the running action, unless there has been one.
    #[inline]
    pub fn fail(&mut self, fault: Fault) {
        crate::rarely();
        if let None | Some(Fault::KeptNothing) = self.fault {
            self.fault = Some(fault);
        }
    }

    #[inline]
    pub fn emit(&mut self, token: T, span: Range<usize>) {
        self.place.set(Pending::Items);
        if self.emitted.push((token, span)).is_err() {
            self.fail(Fault::TooManyTokens);
        }
    }

    #[inline(always)]
    pub fn modes(&self) -> &ModeStack<T::Mode, T::Stack> {
        &self.modes
    }

    /// The modes, to change. The candidates that are queued were cut for the current one.
    #[inline(always)]
    pub fn modes_mut(&mut self) -> &mut ModeStack<T::Mode, T::Stack> {
        self.place.dequeue_all();
        &mut self.modes
    }

    #[inline(always)]
    pub fn mode(&self) -> T::Mode {
        self.modes.current
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.modes.frames().len()
    }

    /// Takes `step` for the current match.
    #[inline]
    pub fn step(&mut self, step: Step<T::Mode>) -> Result<(), StepError> {
        self.before_step(step);
        self.step_for(step, self.span())
    }

    /// Takes `step` for the token at `span`.
    #[inline]
    pub fn step_for(&mut self, step: Step<T::Mode>, span: Range<usize>) -> Result<(), StepError> {
        let before = self.modes.current;
        let stepped = self.modes.step(step, span);
        if self.modes.current != before {
            self.place.dequeue_all();
        }
        stepped.map_err(StepError::new)
    }

    /// What follows the source, unless a stream or a thread knows better.
    #[inline]
    pub fn ending(&self) -> Ending {
        if self.place.pending().contains(Pending::Partial) { Ending::Chunk } else { Ending::Input }
    }

    /// The rule of the text at `span` in the source, which the tables have taken for `rule` in `mode`.
    #[inline(always)]
    pub fn keyword_or(&self, rule: RuleNumber, mode: usize, span: Range<usize>) -> RuleNumber {
        let keywords = T::KEYWORDS.get(mode).copied().flatten();
        let keywords = keywords.filter(|_| T::TABLES.is_whole(rule) && !span.is_empty());
        keywords
            .and_then(|it| it.find_by_call(self.place.bytes(), span.start, span.end))
            .unwrap_or(rule)
    }

    /// Where the lexer stands, for the interpreter.
    #[inline(always)]
    pub fn situation(&self, errors: ErrorExtent) -> Situation {
        let (position, mode, depth) = (self.span().end, self.mode().index(), self.depth());
        Situation {
            position,
            mode,
            preceding: self.preceding.get(),
            depth,
            prefix: self.joined.get().prefix,
            errors,
            scope: self.scope,
        }
    }

    /// The source, as the interpreter reads it.
    #[inline]
    pub fn text_until(&self, ending: Ending) -> Text<'src> {
        Text::new(self.place.bytes(), self.base, T::Source::ENCODING, ending)
    }
}

impl<T: Grammar + Clone> Clone for Reader<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        Reader {
            place: self.place.clone(),
            dependencies: Dependencies::default(),
            joined: self.joined.clone(),
            ends: self.ends.clone(),
            preceding: self.preceding.clone(),
            modes: self.modes.clone(),
            trail: self.trail.clone(),
            emitted: self.emitted.copy_by(Clone::clone),
            reports: self.copy_reports(),
            interpreter: self.interpreter.clone(),
            carried: self.carried.clone(),
            ..*self
        }
    }
}
