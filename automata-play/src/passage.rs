//! The interpreter's record of an item, in words and in the states of a drawing.

use crate::{spelled, symbols};
use automata_compiler::__private::{Contest, Entry, Event, Leader, Loser, MAX_FALLBACK, Record};
use automata_compiler::toolkit::{Automaton, State, printable};
use automata_compiler::{Error, Grammar};
use serde_json::{Value, json};
use std::collections::hash_map::Entry::{Occupied, Vacant};
use std::{collections::HashMap, fmt, ops::Range, sync::Arc};

/// The minimal DFAs of one grammar, for each start that has been met.
#[derive(Default)]
pub struct Tracer(HashMap<Entry, Arc<Automaton>>);

impl Tracer {
    /// The way to the item of `record`, which `grammar` has found in `input`.
    pub fn passage<'a>(
        &mut self,
        grammar: &'a Grammar,
        record: &Record<'a>,
        input: &'a [u8],
    ) -> Result<Passage<'a>, Error> {
        let dfa = match self.0.entry(record.entry) {
            Occupied(known) => known.get().clone(),
            Vacant(new) => {
                new.insert(Arc::new(grammar.automaton_at(record.entry).minimize()?)).clone()
            }
        };
        let Range { start, end } = record.span;
        let reach = input.len().min(end + MAX_FALLBACK);
        let text = symbols(&input[start..reach], &dfa).0;
        let states = Vec::from_iter(dfa.trace(&text).steps.into_iter().flatten());
        Ok(Passage {
            is_cut_short: reach < input.len() && states.len() > text.chars().count(),
            contest: grammar.contest(record, input),
            record: record.clone(),
            dfa,
            input,
            states,
            text,
        })
    }
}

/// The way of the scanner to one item.
pub struct Passage<'a> {
    /// That of the rules which apply at its start.
    pub(crate) dfa: Arc<Automaton>,
    input: &'a [u8],
    record: Record<'a>,
    contest: Contest<'a>,
    pub(crate) states: Vec<State>,
    /// The symbols from the item's start on, as far as they are followed.
    pub(crate) text: String,
    pub(crate) is_cut_short: bool,
}

/// A match that has counted.
pub(crate) struct LastMatch<'a> {
    pub rule: &'a str,
    pub state: State,
    pub text: String,
}

impl Passage<'_> {
    fn symbols(&self, span: Range<usize>) -> String {
        symbols(self.input.get(span).unwrap_or_default(), &self.dfa).0
    }

    fn spelled(&self, span: Range<usize>) -> String {
        spelled(&self.symbols(span), &self.dfa)
    }

    /// Where the automaton is after `steps` moves.
    fn offset(&self, steps: usize) -> usize {
        let width = |symbol: char| if self.dfa.reads_bytes() { 1 } else { symbol.len_utf8() };
        self.record.span.start + self.text.chars().take(steps).map(width).sum::<usize>()
    }

    /// The best match within the first `steps` moves.
    pub(crate) fn last_match(&self, steps: usize) -> Option<LastMatch<'_>> {
        let offset = self.offset(steps);
        let &Leader { rule, end, .. } = self.contest.leaders.iter().rfind(|it| it.end <= offset)?;
        let text = self.symbols(self.record.span.start..end);
        Some(LastMatch { rule, state: self.states[text.chars().count()], text })
    }

    fn match_end(&self) -> Option<usize> {
        self.contest.leaders.last().map(|it| it.end)
    }

    /// What a search for a closer, or a count, has added to the match. That needs no states.
    pub(crate) fn searched(&self) -> String {
        self.match_end().map_or(String::new(), |end| self.symbols(end..self.record.span.end))
    }

    /// What was read after all that, and given back.
    pub(crate) fn fallback(&self) -> String {
        let Range { start, end } = self.record.span;
        let kept = self.match_end().map_or(start, |matched| matched.max(end));
        self.symbols(kept..self.offset(self.states.len() - 1))
    }

    /// Why each other rule has lost, in sentences.
    pub(crate) fn losses(&self) -> Vec<String> {
        let sentence = |Loser { rule, end, reason, .. }: &Loser<'_>| {
            format!("{rule} matches {}: {reason}", self.spelled(self.record.span.start..*end))
        };
        self.contest.losers.iter().map(sentence).collect()
    }

    /// What the rule has done after the scan, likewise.
    pub(crate) fn events(&self) -> Vec<String> {
        let (Range { start, end }, rule) = (self.record.span.clone(), self.rule());
        let sentence = |event: &Event<'_>| match *event {
            Event::Else => format!("no rule matches, so the `else` rule {rule} applies"),
            Event::Eof => format!("the input has ended, so the `eof` rule {rule} applies"),
            Event::GuardAssumed => "its guard is not run here, and is taken as true".into(),
            Event::Trailed => match self.match_end().filter(|&matched| matched > end) {
                Some(matched) => format!(
                    "its trailing context {} counts for the length, and is given back",
                    self.spelled(end..matched)
                ),
                None => "its trailing context counts for the length".into(),
            },
            Event::Unclosed => format!("the input ends before the closer of {rule}"),
            Event::Pushed(mode) => format!("it pushes mode {mode}"),
            Event::Popped(mode) => format!("it pops, back to mode {mode}"),
            Event::Went(mode) => format!("it goes to mode {mode}"),
            Event::StepRefused => format!("{rule} wins, but its step cannot be taken"),
            Event::Kept(kept) => format!(
                "`keep` keeps {}, and gives back {}",
                self.spelled(start..kept),
                self.spelled(kept.max(start)..end)
            ),
            Event::KeepRefused => format!("{rule} wins, but its `keep` is refused"),
            Event::ActionNotRun => "its action is not run here".into(),
            Event::Joined => "`more` joins the text to the next item".into(),
            Event::Skipped => "the text is skipped".into(),
            Event::FieldFailed => format!("{rule} wins, but its field cannot be filled"),
            Event::ErrorDeclared => format!("{rule} declares an error"),
        };
        self.record.events.iter().map(sentence).collect()
    }

    fn rule(&self) -> &str {
        self.contest.leaders.last().map_or(self.record.rule, |it| it.rule)
    }

    fn names(&self) -> Vec<&str> {
        self.states.iter().map(|&state| self.dfa.name(state)).collect()
    }

    /// The `trace` of `lex --format jsonl`.
    pub fn to_json(&self) -> Value {
        let last_match = self.last_match(self.states.len()).map(|it| self.dfa.name(it.state));
        let mut trace = json!({ "states": self.names(), "last_match": last_match, "fallback": self.fallback() });
        for (field, sentences) in [("lost", self.losses()), ("then", self.events())] {
            if !sentences.is_empty() {
                trace[field] = sentences.into();
            }
        }
        trace
    }
}

impl fmt::Display for Passage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (more, spelled) =
            (if self.is_cut_short { " …" } else { "" }, |text: &str| spelled(text, &self.dfa));
        writeln!(f, "  states:     {}{more}", printable(&self.names().join(" ")))?;
        match self.last_match(self.states.len()) {
            Some(LastMatch { state, text, .. }) => {
                writeln!(f, "  last match: {}, after {}", self.dfa.name(state), spelled(&text))?
            }
            None => writeln!(f, "  last match: none")?,
        }
        match self.searched().as_str() {
            "" => {}
            text => writeln!(f, "  searched:   {}", spelled(text))?,
        }
        match self.fallback().as_str() {
            "" => writeln!(f, "  fallback:   none")?,
            text => writeln!(f, "  fallback:   gives back {}{more}", spelled(text))?,
        }
        self.losses().iter().try_for_each(|it| writeln!(f, "  lost:       {}", printable(it)))?;
        self.events().iter().try_for_each(|it| writeln!(f, "  then:       {}", printable(it)))
    }
}
