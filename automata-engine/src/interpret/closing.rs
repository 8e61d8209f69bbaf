//! The search for a closer, in one pass over the body.
//!
//! A closer with patterns can be under way from several places, so each has a *thread*, as in Pike's
//! machine. Of two in one state the earlier start stays. The threads of the head stand at `position`.
//! Where one of them has matched and the run follows, a thread of the tail starts, so those stand
//! one run's length ahead. The first of them to match has the closer that ends first.

use super::Configuration;
use super::text::{Starved, Text};
use crate::buffer::Ending;
use crate::closers::{Closer, Delimiter, Likeness, MAX_THREADS};
use crate::symbol::Symbol;
use crate::tables::{Automaton, StateNumber};
use core::ops::{ControlFlow, Range};

/// How far a search has come. It changes only after all that can starve, so a step can be taken again.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    position: usize,
    /// The next position that is not inside an escape or inside what nests.
    place: usize,
    depth: usize,
    /// `None` until there is one, which for most closers is never.
    threads: Option<Threads>,
}

/// Where a closer has started, and how many levels were open there.
#[derive(Clone, Copy)]
struct Origin {
    start: usize,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Head,
    Tail,
}

#[derive(Clone, Copy)]
struct Thread {
    part: Part,
    state: StateNumber,
    origin: Origin,
}

#[derive(Clone, Copy, Default)]
struct Threads {
    all: [Option<Thread>; MAX_THREADS],
    /// Where those of the tail stand.
    ahead: usize,
    /// Once a closer is found, and its one thread goes on: its furthest end.
    end: Option<usize>,
}

impl Threads {
    fn of(&self, part: Part) -> impl Iterator<Item = Thread> {
        self.all.iter().map_while(|it| *it).filter(move |it| it.part == part)
    }

    fn add(&mut self, new: Thread) {
        let is_own = |slot: &&mut Option<Thread>| {
            slot.is_none_or(|old| old.state == new.state && old.part == new.part)
        };
        // The compiler has made sure of the room.
        if let Some(slot) = self.all.iter_mut().find(is_own)
            && slot.is_none_or(|old| new.origin.start < old.origin.start)
        {
            *slot = Some(new);
        }
    }

    fn step<'t>(&mut self, tables: impl Automaton<'t>, part: Part, symbol: Option<Symbol>) {
        for thread in core::mem::take(&mut self.all).into_iter().map_while(|it| it) {
            let next = || tables.next(thread.state, tables.class(symbol?.value));
            let state = if thread.part == part { next() } else { Some(thread.state) };
            state.into_iter().for_each(|state| self.add(Thread { state, ..thread }));
        }
    }
}

impl Progress {
    /// Just after an opener that ends at `position`.
    #[inline(always)]
    pub fn new(position: usize) -> Self {
        Progress { position, place: position, depth: 1, threads: None }
    }
}

/// One call of a search. `holds` runs a lookahead.
pub(super) struct Closing<'a, A, H> {
    pub tables: A,
    pub text: &'a Text<'a>,
    pub closer: Closer<'a>,
    pub holds: H,
    pub progress: &'a mut Progress,
}

type Found = Result<Option<(Origin, usize)>, Starved>;

impl<'t, A: Automaton<'t>, H: FnMut(Configuration) -> Result<bool, Starved>> Closing<'_, A, H> {
    /// The span of the last closer, unless the input ends first.
    #[inline(always)]
    pub fn run(&mut self) -> Result<Option<Range<usize>>, Starved> {
        let (Closer { escape, nesting, patterns, .. }, text) = (&self.closer, self.text);
        let (needles, overhang) =
            (self.closer.needles(), escape.text.len().max(nesting.text.len()));
        let first = patterns.head.filter(|_| patterns.head_takes_text).or(patterns.tail);
        let accelerator = first.and_then(|state| self.tables.accelerator(state));
        loop {
            if self.live().is_none() {
                let place = self.progress.place;
                self.progress.place = match (&needles, &accelerator) {
                    (Some(needles), _) => text.base + needles.find(text.bytes, place - text.base),
                    (None, Some(needles)) => text.find(*needles, place..text.end()),
                    (None, None) => place,
                };
                self.progress.position = self.progress.place;
            }
            text.saw(self.progress.position + overhang);
            match self.step()? {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(None) => return Ok(None),
                ControlFlow::Break(Some((Origin { start, depth: 1 }, end))) => {
                    return Ok(Some(start..end));
                }
                ControlFlow::Break(Some((Origin { depth, .. }, end))) => {
                    *self.progress = Progress { depth: depth - 1, ..Progress::new(end) };
                }
            }
        }
    }

    /// The threads, if there are any. The first test keeps them out of a lexer whose closers have no patterns.
    #[inline(always)]
    fn live(&mut self) -> Option<&mut Threads> {
        let has_patterns = !self.tables.closer_patterns.is_empty();
        self.progress.threads.as_mut().filter(|it| has_patterns && it.all[0].is_some())
    }

    /// Tries the escape, the closer and what nests, and moves on by one symbol.
    #[inline(always)]
    fn step(&mut self) -> Result<ControlFlow<Option<(Origin, usize)>>, Starved> {
        let Progress { position, place, depth, .. } = *self.progress;
        if self.live().is_some()
            && let Some(found) = self.catch_up(position + self.closer.length)?
        {
            return Ok(ControlFlow::Break(Some(found)));
        }
        let is_escape = position == place && self.is_at(self.closer.escape, position)?;
        let origin = (position == place && !is_escape).then_some(Origin { start: position, depth });
        let found = match self.closer.patterns {
            patterns if patterns.head.or(patterns.tail).is_some() => self.try_patterns(origin)?,
            _ if origin.is_some() && self.is_run_at(position)? => {
                origin.zip(Some(position + self.closer.length))
            }
            _ => None,
        };
        let (None, Some(symbol)) =
            (found, if found.is_none() { self.text.symbol(position)? } else { None })
        else {
            return Ok(ControlFlow::Break(found));
        };
        if is_escape {
            let escaped = position + self.closer.escape.text.len();
            self.progress.place = escaped + self.text.symbol(escaped)?.map_or(0, |it| it.width);
        } else if position == place {
            let nests = self.is_at(self.closer.nesting, position)?;
            self.progress.place +=
                if nests { self.closer.nesting.text.len() } else { symbol.width };
            self.progress.depth += usize::from(nests);
        }
        let tables = self.tables;
        self.live().into_iter().for_each(|threads| threads.step(tables, Part::Head, Some(symbol)));
        self.progress.position += symbol.width;
        Ok(ControlFlow::Continue(()))
    }

    #[inline(always)]
    fn is_at(&self, delimiter: Delimiter<&[u8]>, position: usize) -> Result<bool, Starved> {
        Ok(!delimiter.text.is_empty()
            && self.is_same(delimiter.compare(self.text.after(position)))?)
    }

    #[inline(always)]
    fn is_run_at(&self, position: usize) -> Result<bool, Starved> {
        self.is_same(self.closer.compare(self.text.after(position)))
    }

    #[inline(always)]
    fn is_same(&self, likeness: Likeness) -> Result<bool, Starved> {
        match likeness {
            Likeness::CutShort if self.text.ending != Ending::Input => Err(Starved),
            _ => Ok(likeness == Likeness::Same),
        }
    }

    /// Starts a closer at `origin`, if one may start here, and lets those that have come to their run go on.
    fn try_patterns(&mut self, mut origin: Option<Origin>) -> Found {
        let (patterns, position) = (self.closer.patterns, self.progress.position);
        let after_run = position + self.closer.length;
        if let Some(head) = patterns.head {
            origin.into_iter().for_each(|origin| self.start(Part::Head, head, origin, position));
            origin = self.first_match(Part::Head, position)?.map(|thread| thread.origin);
        }
        if let Some(origin) = origin
            && self.is_run_at(position)?
        {
            let Some(tail) = patterns.tail else { return Ok(Some((origin, after_run))) };
            self.start(Part::Tail, tail, origin, after_run);
        }
        if self.live().is_some_and(|threads| threads.ahead == after_run) {
            self.conclude()
        } else {
            Ok(None)
        }
    }

    fn start(&mut self, part: Part, start: StateNumber, origin: Origin, position: usize) {
        let before = self.text.encoding.last(self.text.before(position));
        let Some(state) =
            before.and_then(|it| self.tables.next(start, self.tables.class(it.value)))
        else {
            return;
        };
        let threads = self.progress.threads.get_or_insert_default();
        threads.add(Thread { part, state, origin });
        if part == Part::Tail {
            threads.ahead = position;
        }
    }

    /// Moves the threads of the tail up to `goal`, unless a closer ends before that.
    fn catch_up(&mut self, goal: usize) -> Found {
        // Without a head or a run, no closer that has yet to start could be an earlier one.
        let is_all_tail = self.closer.length == 0 && self.closer.patterns.head.is_none();
        while let Some(&mut Threads { ahead, end, .. }) =
            self.live().filter(|it| it.of(Part::Tail).next().is_some())
        {
            if (ahead < goal || is_all_tail || end.is_some())
                && let Some(found) = self.conclude()?
            {
                return Ok(Some(found));
            }
            if ahead >= goal {
                break;
            }
            let (tables, symbol) = (self.tables, self.text.symbol(ahead)?);
            let threads = self.progress.threads.get_or_insert_default();
            threads.step(tables, Part::Tail, symbol);
            threads.ahead += symbol.map_or(0, |it| it.width);
        }
        Ok(None)
    }

    /// If a thread of the tail has matched where it stands: that closer, as far as it extends.
    fn conclude(&mut self) -> Found {
        let Threads { mut ahead, all: [mut thread, ..], end } =
            *self.progress.threads.get_or_insert_default();
        if end.is_none() {
            thread = self.first_match(Part::Tail, ahead)?;
        }
        let (Some(mut thread), mut end) = (thread, end.unwrap_or(ahead)) else { return Ok(None) };
        loop {
            let mut threads = Threads { ahead, end: Some(end), ..Threads::default() };
            threads.add(thread);
            self.progress.threads = Some(threads);
            let symbol =
                if self.tables.has_moves(thread.state) { self.text.symbol(ahead)? } else { None };
            let at = Configuration { state: thread.state, position: ahead };
            let Some(next) = symbol.and_then(|symbol| at.next(self.tables, symbol)) else {
                return Ok(Some((thread.origin, end)));
            };
            (thread.state, ahead) = (next.state, next.position);
            end = if self.has_matched(next)? { ahead } else { end };
        }
    }

    /// Of the threads that have matched up to `position`, the one with the earliest start.
    fn first_match(&mut self, part: Part, position: usize) -> Result<Option<Thread>, Starved> {
        let mut first: Option<Thread> = None;
        for index in 0..MAX_THREADS {
            let Some(thread) = self.progress.threads.as_ref().and_then(|it| it.all[index]) else {
                break;
            };
            if thread.part == part
                && first.is_none_or(|first| thread.origin.start < first.origin.start)
                && self.has_matched(Configuration { state: thread.state, position })?
            {
                first = Some(thread);
            }
        }
        Ok(first)
    }

    fn has_matched(&mut self, at: Configuration) -> Result<bool, Starved> {
        let tables = self.tables;
        for verdict in (0..).map_while(|rank| tables.verdict(at.state, rank)) {
            if verdict
                .condition
                .map_or(Ok(true), |state| (self.holds)(Configuration { state, ..at }))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
