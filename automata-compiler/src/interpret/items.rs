//! The items of an input: the engine finds each match, and here its rule fires.

use super::record::{Entry, Event, Extent, Record};
use super::{Capture, Grammar, Item, RuleFacts};
use automata_analysis::construct::ModeId;
use automata_analysis::resolve::{Occasion, Step};
use automata_engine::buffer::{Buffer, Ending};
use automata_engine::interpret::{
    ErrorExtent, Failure, Interpreter, LONG_CUT, Match, Next, Obstacle, Prefix, Scope, Search,
    Situation, Text, Trace,
};
use automata_engine::lines::Tally;
use automata_engine::list::Slots;
use automata_engine::message::Message;
use automata_engine::modes::{Frame, MAX_MODE_DEPTH, ModeStack, Refusal, TriedModes};
use automata_engine::tables::{Preceding, RuleNumber, TablesRef};
use automata_engine::{captures::UNSET, closers::Ends};
use std::io::{self, Read};
use std::{collections::VecDeque, fmt, ops::Range};

/// How much of an error's line is kept on each side of its start, in bytes.
const MARGIN: usize = 400;

/// Modes that are pushed deeper than this do not keep their opener's line.
const MAX_EXCERPTS: usize = 1000;

/// One of the engine's lists, all on the heap.
type OnHeap<X> = Slots<X, 0, Vec<X>>;

/// The iterator of [`Grammar::lex`]. It ends after an I/O error, which includes bytes
/// that are not UTF-8 in the input of a text lexer.
pub struct Items<'a, R> {
    grammar: &'a Grammar,
    tables: TablesRef<'a>,
    /// `None` once it has failed.
    reader: Option<R>,
    buffer: Buffer<Vec<u8>, Vec<Tally>>,
    position: usize,
    prefix: Prefix,
    preceding: Preceding,
    /// The errors that the last rule has declared.
    waiting: VecDeque<Item<'a>>,
    modes: ModeStack<ModeId, OnHeap<Frame<ModeId>>>,
    /// For each push, the token that pushed.
    openers: Vec<Item<'a>>,
    tried: TriedModes<Vec<u64>>,
    interpreter: Interpreter<OnHeap<Trace>, OnHeap<Trace>>,
    search: Search<OnHeap<Trace>>,
    record: Record<'a>,
    gives_skips: bool,
}

impl<'a, R: Read> Items<'a, R> {
    pub(super) fn new(grammar: &'a Grammar, mode: ModeId, reader: R) -> Self {
        Items {
            grammar,
            tables: grammar.tabulated.tables.map(|_, column| column.borrowed()),
            reader: Some(reader),
            buffer: Buffer::new(grammar.machine.encoding),
            position: 0,
            prefix: Prefix::default(),
            preceding: Preceding::default(),
            waiting: VecDeque::new(),
            modes: ModeStack::new(mode),
            openers: Vec::new(),
            tried: TriedModes::new(vec![0; grammar.modes.len().div_ceil(64)]),
            interpreter: Interpreter::default(),
            search: Search::default(),
            record: Record::new(mode),
            gives_skips: false,
        }
    }

    /// Also gives the text of skip rules and `more` rules, as items with no kind and no error.
    #[doc(hidden)]
    pub fn with_skips(self) -> Self {
        Items { gives_skips: true, ..self }
    }

    /// How the last item was found.
    #[doc(hidden)]
    pub fn record(&self) -> &Record<'a> {
        &self.record
    }

    fn situation(&self) -> Situation {
        let Items { position, prefix, preceding, .. } = *self;
        let (mode, depth) = (self.modes.current.index(), self.modes.frames().len());
        Situation {
            position,
            mode,
            preceding,
            depth,
            prefix,
            errors: ErrorExtent::Run,
            scope: Scope::Document,
        }
    }

    /// Reads until the interpreter knows what comes next.
    fn search(&mut self, reader: &mut R) -> io::Result<Next> {
        let situation @ Situation { position, prefix, .. } = self.situation();
        loop {
            let Items { tables, buffer, interpreter, search, .. } = self;
            let encoding = self.grammar.machine.encoding;
            let text = Text::new(buffer.valid(), buffer.base(), encoding, buffer.ending());
            let next = interpreter.next(&*tables, &text, situation, search);
            if let Next::Question(_) = next {
                search.answer(true);
                continue;
            }
            if !matches!(next, Next::Starved) {
                self.prefix = if let Next::Match(_) = next { prefix } else { Prefix::default() };
                self.open_record(&next);
                return Ok(next);
            }
            let spent = buffer.spent(prefix.start_for(position).saturating_sub(MARGIN));
            interpreter.release(&*tables, &text, buffer.base() + spent);
            buffer.discard(spent);
            self.read(reader)?;
        }
    }

    /// Notes what the interpreter has found, before any rule fires.
    fn open_record(&mut self, next: &Next) {
        let (position, mut events) = (self.position, std::mem::take(&mut self.record.events));
        events.clear();
        let (span, winner) = match *next {
            Next::Match(Match { rule, ref span, ends, is_unclosed }) => {
                let is_trailing = self.tables.is_trailing(rule);
                let opener = Extent::Until(span.start + ends.opener);
                let facts = self.grammar.numbered(rule);
                let noted = [
                    (facts.occasion == Occasion::Else, Event::Else),
                    (facts.occasion == Occasion::Eof, Event::Eof),
                    (facts.has_guard, Event::GuardAssumed),
                    (is_trailing, Event::Trailed),
                    (is_unclosed, Event::Unclosed),
                ];
                events.extend(noted.into_iter().filter_map(|(is_so, it)| is_so.then_some(it)));
                (span.clone(), Some((rule, if is_trailing { Extent::Longest } else { opener })))
            }
            Next::Failure(failure, ref span) => {
                let rule = match failure {
                    Failure::Unclosed(rule, _) => {
                        events.push(Event::Unclosed);
                        Some(rule)
                    }
                    Failure::CloserTooLong(rule) | Failure::InvalidCount(rule) => Some(rule),
                    Failure::NoMatch(_) | Failure::Unfinished => None,
                };
                (span.start.max(position)..span.end, rule.map(|rule| (rule, Extent::Longest)))
            }
            _ => (position..position, None),
        };
        let before = self.at_hand(&(0..span.start));
        let context = self.tables.context(before, self.grammar.machine.encoding, self.preceding);
        let rule = winner.map(|(rule, _)| self.grammar.numbered(rule));
        self.record = Record {
            entry: Entry { mode: self.modes.current, context },
            rule: rule.map_or("", RuleFacts::called),
            winner: winner.filter(|_| rule.is_some_and(|it| it.occasion == Occasion::Text)),
            span,
            events,
        };
    }

    fn read(&mut self, reader: &mut R) -> io::Result<()> {
        if let Some((cause, _)) = self.buffer.obstacle() {
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause.to_string()));
        }
        let mut result = Ok(0);
        self.buffer.fill(usize::MAX, |space| {
            result = reader.read(space);
            *result.as_ref().unwrap_or(&0)
        });
        match result {
            Ok(0) => self.buffer.finish(),
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ => {}
        }
        Ok(())
    }

    fn next_from(&mut self, reader: &mut R) -> io::Result<Option<Item<'a>>> {
        let grammar = self.grammar;
        while self.waiting.is_empty() {
            return Ok(Some(match self.search(reader)? {
                Next::Match(matched) => match self.fire(matched) {
                    Some(item) => item,
                    None => continue,
                },
                Next::Failure(failure, span) => {
                    let item = self.take(span);
                    self.surrounded(item).into_error(match failure {
                        Failure::NoMatch(Obstacle { found, offset, under_way }) => {
                            let rules = &grammar.tabulated.under_way[under_way].labels;
                            Message::NoMatch { rules, found, offset }
                        }
                        Failure::Unclosed(rule, quote) => {
                            let RuleFacts { label, wanted, .. } = grammar.numbered(rule);
                            Message::Unclosed { rule: label, wanted, quote }
                        }
                        Failure::CloserTooLong(rule) => {
                            Message::CloserTooLong(&grammar.numbered(rule).label)
                        }
                        Failure::InvalidCount(rule) => {
                            Message::InvalidCount(&grammar.numbered(rule).label)
                        }
                        Failure::Unfinished => Message::Unfinished,
                    })
                }
                Next::UnclosedMode(joined) => {
                    let mode = &grammar.modes[self.modes.current.index()];
                    let opener = self.openers.pop().expect("a mode is pushed");
                    let joined =
                        joined.map(|span| self.take(span)).map(|item| self.surrounded(item));
                    joined.unwrap_or(opener).into_error(Message::UnclosedMode(mode))
                }
                Next::Starved | Next::Question(_) | Next::End => return Ok(None),
            }));
        }
        Ok(self.waiting.pop_front())
    }

    /// Takes the step of a rule that has matched, and gives its item unless it skips.
    fn fire(&mut self, matched: Match) -> Option<Item<'a>> {
        let Match { rule: number, span: own, ends, is_unclosed } = matched;
        let (rule, mut span) =
            (self.grammar.numbered(number), self.prefix.join(own.start)..own.end);
        let (before, joined) = (self.modes.current, own.start - span.start);
        let mode = &self.grammar.modes[before.index()];
        let stepped = rule.step.map_or(Ok(()), |step| self.modes.step(step, span.clone()));
        let mut stepped = stepped.map_err(|refusal| match refusal {
            Refusal::StrayPop => Message::StrayPop,
            Refusal::TooDeep => Message::TooDeep(MAX_MODE_DEPTH),
        });
        let now = &self.grammar.modes[self.modes.current.index()];
        self.record.events.extend(rule.step.map(|step| match step {
            _ if stepped.is_err() => Event::StepRefused,
            Step::Push(_) => Event::Pushed(now),
            Step::Pop => Event::Popped(now),
            Step::Goto(_) => Event::Went(now),
        }));
        if let (Some(bytes), Ok(())) = (rule.kept, &stepped) {
            stepped = self.keep(bytes, before, own.start, &mut span);
            let kept = if stepped.is_ok() { Event::Kept(span.end) } else { Event::KeepRefused };
            self.record.events.push(kept);
        }
        self.record.events.extend(rule.has_action.then_some(Event::ActionNotRun));
        self.record.events.extend(rule.error.is_some().then_some(Event::ErrorDeclared));
        let depth = self.modes.frames().len();
        if depth > self.openers.len() {
            // Each of many pushes within one token would otherwise copy all the text before it.
            let opener = Item {
                span: span.clone(),
                ..self.take(
                    span.start..if rule.is_more {
                        span.end.min(span.start + MARGIN)
                    } else {
                        span.end
                    },
                )
            };
            self.openers.push(if depth <= MAX_EXCERPTS { self.surrounded(opener) } else { opener });
        }
        self.openers.truncate(depth);

        for message in rule.unclosed.iter().filter(|_| is_unclosed).chain(&rule.error) {
            let item = Item { mode, ..self.take(span.clone()) };
            self.waiting.push_back(self.surrounded(item).into_error(message));
        }
        self.position = span.end;
        if rule.is_skip && stepped.is_ok() {
            self.prefix = if rule.is_more { Prefix::new(span.clone()) } else { Prefix::default() };
            self.record.events.push(if rule.is_more { Event::Joined } else { Event::Skipped });
            let shown = own.start.min(span.end)..span.end;
            return self.gives_skips.then(|| Item { mode, ..self.take(shown) });
        }
        let item = Item {
            kind: Some(&rule.name),
            mode,
            joined: joined.min(span.len()),
            captures: self.captures(number, own, ends),
            ..self.take(span)
        };
        let message = match (stepped, item.flaw(rule)) {
            (Err(message), _) => message,
            (Ok(()), None) => {
                self.preceding.token = rule.token_group;
                return Some(item);
            }
            (Ok(()), flaw) => {
                self.record.events.push(Event::FieldFailed);
                Message::InvalidField(&rule.label, flaw)
            }
        };
        Some(self.surrounded(item).into_error(message))
    }

    /// Does what `lex.keep(bytes)` would to the `span` of a match in `mode`, whose own text starts at `own_start`.
    fn keep(
        &mut self,
        bytes: usize,
        mode: ModeId,
        own_start: usize,
        span: &mut Range<usize>,
    ) -> Result<(), Message<'a, String>> {
        let (end, now, encoding) =
            (span.start.saturating_add(bytes), self.modes.current, self.grammar.machine.encoding);
        let is_inside =
            end <= span.end && encoding.boundary_before(self.at_hand(span), bytes) == bytes;
        match bytes {
            0 if now == mode || own_start == span.end => return Err(Message::InvalidSpan),
            0 if !self.tried.admits(span.start, mode.index(), now.index()) => {
                return Err(Message::NoProgress);
            }
            1.. if !is_inside || (end <= own_start && end < span.end) => {
                return Err(Message::InvalidSpan);
            }
            _ => {}
        }
        if span.end - end.max(own_start) > LONG_CUT {
            let text = Text::new(self.buffer.valid(), self.buffer.base(), encoding, Ending::Input);
            self.interpreter.learn_match(
                &self.tables,
                &text,
                Situation { mode: mode.index(), ..self.situation() },
                own_start..end.max(own_start),
            );
        }
        span.end = end;
        Ok(())
    }

    fn captures(&self, number: RuleNumber, span: Range<usize>, ends: Ends) -> Vec<Capture<'a>> {
        let (grammar, base, bytes) = (self.grammar, self.buffer.base(), self.buffer.valid());
        let (rule, tagger, encoding) =
            (grammar.numbered(number), self.tables.tagger(number), grammar.machine.encoding);
        let count = grammar.machine.tagger(grammar.numbered[&number]).map_or(0, |it| it.registers);
        let (matched, mut registers) =
            (span.start - base..span.start + ends.opener - base, vec![UNSET; count]);
        tagger
            .iter()
            .for_each(|tagger| tagger.run(bytes, matched.clone(), encoding, &mut registers));
        let capture = |(index, name): (usize, &'a Option<String>)| {
            let span = match rule.has_body && index + 1 == rule.captures.len() {
                true => Some(matched.end..span.end - ends.closer - base),
                false => tagger.and_then(|tagger| tagger.capture(index, &matched, &registers)),
            };
            Capture { name: name.as_deref(), span: span.map(|it| base + it.start..base + it.end) }
        };
        rule.captures.iter().enumerate().map(capture).collect()
    }

    /// Moves past `span`, and gives what is there.
    fn take(&mut self, span: Range<usize>) -> Item<'a> {
        self.position = span.end;
        let tally = self.buffer.tally(span.start).unwrap_or_default();
        let (line, column, text) = (tally.line + 1, tally.chars + 1, self.at_hand(&span).to_vec());
        Item {
            kind: None,
            error: None,
            span,
            line,
            column,
            text,
            mode: &self.grammar.modes[self.modes.current.index()],
            joined: 0,
            captures: Vec::new(),
            surroundings: Default::default(),
        }
    }

    /// The part of `span` that is in the buffer.
    fn at_hand(&self, span: &Range<usize>) -> &[u8] {
        let bytes = self.buffer.arrived();
        let index = |offset: usize| offset.saturating_sub(self.buffer.base()).min(bytes.len());
        &bytes[index(span.start)..index(span.end)]
    }

    /// Adds as much of the item's line as has been read.
    fn surrounded(&self, item: Item<'a>) -> Item<'a> {
        let start = item.span.start;
        let [before, after] = [start.saturating_sub(MARGIN)..start, start..start + MARGIN]
            .map(|span| String::from_utf8_lossy(self.at_hand(&span)));
        let before = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = after.split(['\n', '\r']).next().unwrap_or_default();
        Item { surroundings: (before.trim_start_matches('\u{FEFF}').into(), after.into()), ..item }
    }
}

impl<'a, R: Read> Iterator for Items<'a, R> {
    type Item = io::Result<Item<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut reader = self.reader.take()?;
        let item = self.next_from(&mut reader);
        self.reader = item.is_ok().then_some(reader);
        item.transpose()
    }
}

impl<R> fmt::Debug for Items<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("position", &self.position).finish_non_exhaustive()
    }
}
