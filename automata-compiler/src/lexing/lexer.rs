//! The items of an input: modes, errors and positions around the scanner.

use super::Grammar;
use super::input::{BYTE_ORDER_MARK, Input};
use super::scan::{Scanner, Stop};
use crate::files::Excerpt;
use crate::grammar::Step;
use crate::machine::{self, ModeId, RuleId};
use std::io::{self, Read};
use std::{fmt, ops::Range};

/// The same limit as generated lexers have.
const MAX_MODE_DEPTH: usize = 1_000_000;

/// How much of an error's line is kept on each side of its start, in bytes.
const MARGIN: usize = 400;

/// Modes that are pushed deeper than this do not keep their opener's line.
const MAX_EXCERPTS: usize = 1000;

/// A token or an error, from [`Grammar::lex`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Item<'a> {
    /// The variant's name, or `None` for an error.
    pub kind: Option<&'a str>,
    /// The message of an error, as a generated lexer words it.
    pub error: Option<String>,
    /// The byte range.
    pub span: Range<usize>,
    /// The line where it starts, from 1.
    pub line: usize,
    /// The column where it starts, in characters from 1.
    pub column: usize,
    /// The bytes of the span.
    pub text: Vec<u8>,
    /// The rest of an error's line, before and after its start.
    surroundings: (String, String),
}

impl Item<'_> {
    /// An error drawn under its line, in the file called `name`.
    pub fn report(&self, name: &str) -> Option<String> {
        let (before, after) = &self.surroundings;
        let width = String::from_utf8_lossy(&self.text).chars().count();
        Some(
            Excerpt { name, line: self.line, column: self.column, before, after, width }
                .report(self.error.as_ref()?),
        )
    }
}

/// The iterator of [`Grammar::lex`]. It ends after an I/O error, which includes bytes
/// that are not UTF-8 in the input of a text lexer.
pub struct Items<'a, R> {
    grammar: &'a Grammar,
    scanner: Scanner<'a, R>,
    position: usize,
    line: usize,
    column: usize,
    /// A CR has been passed, and ends its line unless LF follows.
    is_after_cr: bool,
    mode: ModeId,
    /// For each push: the mode to return to, and the token that pushed.
    stack: Vec<(ModeId, Item<'a>)>,
    phase: Phase,
}

#[derive(PartialEq)]
enum Phase {
    Reading,
    /// The `eof` rule has had its turn.
    Closing,
    Done,
}

impl<'a, R: Read> Items<'a, R> {
    pub(super) fn new(grammar: &'a Grammar, reader: R) -> Self {
        let scanner = Scanner::new(
            &grammar.machine,
            Input::new(reader, grammar.machine.input == machine::Input::Text),
        );
        let (mode, stack, phase) = (ModeId(0), Vec::new(), Phase::Reading);
        Items {
            grammar,
            scanner,
            position: 0,
            line: 1,
            column: 1,
            is_after_cr: false,
            mode,
            stack,
            phase,
        }
    }

    /// Lexes one match or error. `None` for one that yields no item.
    fn step(&mut self) -> io::Result<Option<Item<'a>>> {
        let (start, mode) = (self.position, &self.grammar.modes[self.mode.index()]);
        if self.phase == Phase::Closing {
            self.phase = Phase::Done;
            let error = Some(format!("unclosed mode `{}`: the input ended", mode.name));
            return Ok(self.stack.pop().map(|(_, opener)| Item { kind: None, error, ..opener }));
        }
        self.scanner.input.release(start.saturating_sub(MARGIN));
        let Some(first) = self.scanner.input.symbol(start)? else {
            self.phase = Phase::Closing;
            return Ok(mode.eof_rule.and_then(|rule| self.fire(rule, start)));
        };

        match self.scanner.longest(self.mode, start)? {
            Ok((id, end)) => {
                let rule = &self.grammar.rules[id.index()];
                let end = rule
                    .nested
                    .as_ref()
                    .map_or(Ok(Ok(end)), |it| self.scanner.balance(&it.opener, &it.closer, end))?;
                Ok(match end {
                    Ok(end) => self.fire(id, end),
                    Err(end) => {
                        Some(self.fail(end, format!("unclosed {}: the input ended", rule.name)))
                    }
                })
            }
            Err(_) if start == 0 && first.value == 0xFEFF => {
                self.take(first.width);
                Ok(None)
            }
            Err(stop) => {
                let (message, mut end) = (self.explain(stop)?, start + first.width);
                while let Some(symbol) = self.scanner.input.symbol_or_end(end)?
                    && self.scanner.longest(self.mode, end)?.is_err()
                {
                    end += symbol.width;
                }
                Ok(Some(self.fail(end, message)))
            }
        }
    }

    fn fire(&mut self, id: RuleId, end: usize) -> Option<Item<'a>> {
        let rule = &self.grammar.rules[id.index()];
        let item = Item { kind: Some(&rule.name), ..self.take(end) };
        let refusal = match rule.step {
            Some(Step::Push(_)) if self.stack.len() == MAX_MODE_DEPTH => {
                Some(format!("modes are nested more than {MAX_MODE_DEPTH} deep"))
            }
            Some(Step::Push(mode)) => {
                let opener = if self.stack.len() < MAX_EXCERPTS {
                    self.surrounded(item.clone())
                } else {
                    item.clone()
                };
                self.stack.push((std::mem::replace(&mut self.mode, mode), opener));
                None
            }
            Some(Step::Pop) => match self.stack.pop() {
                Some((outer, _)) => {
                    self.mode = outer;
                    None
                }
                None => Some("nothing is open for this to close".into()),
            },
            Some(Step::Goto(mode)) => {
                self.mode = mode;
                None
            }
            None => None,
        };
        let is_invalid = || !rule.is_skip && !(rule.fits)(&String::from_utf8_lossy(&item.text));
        match refusal.or_else(|| is_invalid().then(|| format!("invalid value for {}", rule.name))) {
            Some(error) => Some(self.surrounded(Item { kind: None, error: Some(error), ..item })),
            None => (!rule.is_skip).then_some(item),
        }
    }

    fn fail(&mut self, end: usize, message: String) -> Item<'a> {
        let item = Item { error: Some(message), ..self.take(end) };
        self.surrounded(item)
    }

    /// Moves to `end`, and gives what has been passed.
    fn take(&mut self, end: usize) -> Item<'a> {
        let span = std::mem::replace(&mut self.position, end)..end;
        let text = self.scanner.input.at_hand(span.start, span.end).to_vec();
        self.settle_cr(text.first().copied());
        let (line, column) = (self.line, self.column);
        for &byte in text.strip_prefix(BYTE_ORDER_MARK).filter(|_| span.start == 0).unwrap_or(&text)
        {
            self.settle_cr(Some(byte));
            match byte {
                b'\n' => (self.line, self.column) = (self.line + 1, 1),
                0x80..0xC0 => {}
                _ => (self.column, self.is_after_cr) = (self.column + 1, byte == b'\r'),
            }
        }
        Item { kind: None, error: None, span, line, column, text, surroundings: Default::default() }
    }

    fn settle_cr(&mut self, next: Option<u8>) {
        if std::mem::take(&mut self.is_after_cr) && next != Some(b'\n') {
            (self.line, self.column) = (self.line + 1, 1);
        }
    }

    /// Adds as much of the item's line as has been read.
    fn surrounded(&self, item: Item<'a>) -> Item<'a> {
        let text = |start, end| {
            String::from_utf8_lossy(self.scanner.input.at_hand(start, end)).into_owned()
        };
        let (before, after) = (
            text(item.span.start.saturating_sub(MARGIN), item.span.start),
            text(item.span.start, item.span.start + MARGIN),
        );
        let before =
            before.rsplit(['\n', '\r']).next().unwrap_or_default().trim_start_matches('\u{FEFF}');
        Item {
            surroundings: (
                before.into(),
                after.split(['\n', '\r']).next().unwrap_or_default().into(),
            ),
            ..item
        }
    }

    fn explain(&mut self, stop: Stop) -> io::Result<String> {
        let rules = if stop.position == self.position {
            &[][..]
        } else {
            &self.grammar.under_way[stop.state.index()]
        };
        let (lead, place) = match rules {
            [] => (String::new(), String::new()),
            [only] => (format!("unfinished {only}: "), format!(" at offset {}", stop.position)),
            [others @ .., last] => (
                format!("unfinished {} or {last}: ", others.join(", ")),
                format!(" at offset {}", stop.position),
            ),
        };
        Ok(
            match self
                .scanner
                .input
                .symbol(stop.position)?
                .and_then(|symbol| char::from_u32(symbol.value))
            {
                None => format!("{lead}the input ended"),
                Some(found) if self.scanner.input.is_text => {
                    format!("{lead}unexpected character {found:?}{place}")
                }
                Some(found) => {
                    format!("{lead}unexpected byte b'{}'{place}", (found as u8).escape_ascii())
                }
            },
        )
    }
}

impl<'a, R: Read> Iterator for Items<'a, R> {
    type Item = io::Result<Item<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.phase != Phase::Done {
            let step = self.step().inspect_err(|_| self.phase = Phase::Done);
            if let Some(item) = step.transpose() {
                return Some(item);
            }
        }
        None
    }
}

impl<R> fmt::Debug for Items<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("position", &self.position).finish_non_exhaustive()
    }
}
