//! The meaning of a grammar, item by item, and of what a parser does in between.

use crate::reference::{BYTE_ORDER_MARK, Input, Matches, members};
use crate::{Grammar, Rule, Step, Trigger};
use std::{cmp::Reverse, collections::VecDeque, ops::Range};

/// A lexer's progress. Inside, positions count symbols, and outside bytes.
pub struct Session<'a> {
    grammar: &'a Grammar,
    input: Input<'a>,
    /// By rule.
    matches: Vec<Matches>,
    /// By position.
    offsets: Vec<usize>,
    position: usize,
    has_ended: bool,
    mode: usize,
    /// For each push: the mode to return to, and the token that pushed.
    stack: Vec<(usize, usize, usize)>,
    items: VecDeque<(Option<usize>, usize, usize)>,
    /// Where the text of `more` rules starts, if any waits.
    front: Option<usize>,
}

impl Session<'_> {
    fn fail(&mut self, start: usize, end: usize) {
        self.items.push_back((None, self.front.take().unwrap_or(start), end));
    }

    /// Returns where lexing goes on.
    fn fire(&mut self, index: usize, start: usize, end: usize) -> usize {
        let (rule, start, is_empty) =
            (&self.grammar.rules[index], self.front.take().unwrap_or(start), start == end);
        let kept = if rule.keeps_one { start + 1 } else { end };
        match rule.step {
            Some(Step::Push(mode)) => {
                self.stack.push((std::mem::replace(&mut self.mode, mode), start, kept))
            }
            Some(Step::Goto(mode)) => self.mode = mode,
            Some(Step::Pop) => match self.stack.pop() {
                Some((mode, ..)) => self.mode = mode,
                None => {
                    self.fail(start, end);
                    return end;
                }
            },
            None => {}
        }
        let is_nameless = rule.is_skip && index.is_multiple_of(2);
        if rule.is_more || (is_empty && is_nameless) {
            self.front = (start < kept).then_some(start);
        } else if !rule.is_skip {
            self.items.push_back((Some(index), start, kept));
        }
        kept
    }

    /// The best `eof` or `else` rule that applies.
    fn empty_rule(&self, is_wanted: impl Fn(&Rule) -> bool) -> Option<usize> {
        let rules = self
            .grammar
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| rule.modes.contains(&self.mode) && is_wanted(rule));
        rules.max_by_key(|(index, rule)| (rule.priority, Reverse(*index))).map(|(index, _)| index)
    }

    fn else_rule(&self) -> Option<usize> {
        self.empty_rule(|rule| {
            matches!(rule.trigger, Trigger::Else)
                && !(self.stack.is_empty() && matches!(rule.step, Some(Step::Pop)))
        })
    }

    fn finish(&mut self, end: usize) {
        let eof = |run: &Self| run.empty_rule(|rule| matches!(rule.trigger, Trigger::Eof));
        while let Some(index) = self.else_rule().filter(|_| eof(self).is_none()) {
            self.fire(index, end, end);
        }
        if let Some(index) = eof(self) {
            self.fire(index, end, end);
        }
        match (self.front, self.stack.last()) {
            (Some(_), _) => self.fail(end, end),
            (None, Some(&(_, start, end))) => self.fail(start, end),
            (None, None) => {}
        }
    }
}

impl Session<'_> {
    /// The end, the priority and the index of the rule that wins at `start`.
    fn best(&self, start: usize) -> Option<(usize, i32, Reverse<usize>)> {
        let rules = self.grammar.rules.iter().enumerate();
        let own = rules.filter(|(_, rule)| rule.modes.contains(&self.mode));
        own.filter_map(|(index, rule)| {
            Some((members(self.matches[index][start]).last()?, rule.priority, Reverse(index)))
        })
        .max()
    }

    /// Takes one match or one error.
    fn advance(&mut self) {
        let (start, length) = (self.position, self.input.symbols.len());
        let (rule, end) = match self.best(start) {
            None if start == 0 && self.input.symbols[0] == BYTE_ORDER_MARK => {
                self.position = 1;
                return;
            }
            None if self.else_rule().is_some() => (self.else_rule(), Some(start)),
            None => (None, (start..length).find(|&next| self.best(next).is_some())),
            Some((end, _, Reverse(index))) => match &self.grammar.rules[index].trigger {
                Trigger::Nested(opener, closer) => {
                    (Some(index), self.input.balance(opener, closer, end))
                }
                Trigger::Closed(opener, closer) => {
                    (Some(index), self.input.close(opener, closer, start, end))
                }
                _ => (Some(index), Some(end)),
            },
        };
        self.position = match (rule.zip(end), end.unwrap_or(length)) {
            (Some((index, end)), _) => self.fire(index, start, end),
            (None, end) => {
                self.fail(start, end);
                end
            }
        };
    }

    fn position_of(&self, offset: usize) -> usize {
        self.offsets.binary_search(&offset).expect("an offset lies between symbols")
    }

    /// Whether it has come to the end of input, where it makes all further items at once.
    pub fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Goes on from `offset`.
    pub fn seek(&mut self, offset: usize) {
        (self.position, self.has_ended, self.front) = (self.position_of(offset), false, None);
        self.items.clear();
    }

    /// Lets the last token, at `span`, end at `end`.
    pub fn resize(&mut self, span: Range<usize>, end: usize) {
        let old = (self.position_of(span.start), self.position_of(span.end));
        self.position = self.position_of(end);
        if let Some((_, start, end)) = self.stack.last_mut()
            && (*start, *end) == old
        {
            *end = self.position;
        }
    }

    /// The current mode, and the pushes to return from.
    pub fn modes(&self) -> (usize, Vec<(usize, usize, usize)>) {
        (self.mode, self.stack.clone())
    }

    /// Replaces those.
    pub fn set_modes(&mut self, modes: (usize, Vec<(usize, usize, usize)>)) {
        (self.mode, self.stack) = modes;
    }
}

impl Iterator for Session<'_> {
    /// A rule or an error, with its bytes.
    type Item = (Option<usize>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.items.is_empty() && !self.has_ended {
            if self.position < self.input.symbols.len() {
                self.advance();
            } else {
                self.has_ended = true;
                self.finish(self.position);
            }
        }
        let (rule, start, end) = self.items.pop_front()?;
        Some((rule, self.offsets[start]..self.offsets[end]))
    }
}

impl Grammar {
    /// A lexer on `symbols`, in `mode`.
    pub fn session<'a>(&'a self, symbols: &'a [u32], mode: usize) -> Session<'a> {
        let input = Input { symbols, is_text: self.is_text };
        let width = |&symbol: &u32| {
            char::from_u32(symbol).filter(|_| self.is_text).map_or(1, char::len_utf8)
        };
        let ends = symbols.iter().map(width).scan(0, |end, width| {
            *end += width;
            Some(*end)
        });
        Session {
            grammar: self,
            matches: self.rules.iter().map(|rule| input.triggers(&rule.trigger)).collect(),
            input,
            offsets: [0].into_iter().chain(ends).collect(),
            position: 0,
            has_ended: false,
            mode,
            stack: Vec::new(),
            items: VecDeque::new(),
            front: None,
        }
    }

    /// The items of `symbols` from `mode` on, each as `R1@0..2` or `!@2..3`, in bytes.
    pub fn lex(&self, symbols: &[u32], mode: usize) -> String {
        let name = |rule: Option<usize>| rule.map_or("!".into(), |index| format!("R{index}"));
        let items =
            self.session(symbols, mode).map(|(rule, span)| format!("{}@{span:?}", name(rule)));
        Vec::from_iter(items).join(" ")
    }
}
