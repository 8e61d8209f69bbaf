//! The meaning of a grammar, by brute force.

use crate::{Assertion, Grammar, Pattern, Rule, Step, Trigger};
use std::cmp::Reverse;

/// The most symbols in an input, so that a set of positions fits in a `u128`.
pub const MAX_INPUT: usize = 126;

const BYTE_ORDER_MARK: u32 = 0xFEFF;

/// By start position: the set of positions at which a match can end.
type Matches = Vec<u128>;

fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

fn compose(first: &Matches, second: &Matches) -> Matches {
    first
        .iter()
        .map(|&middles| members(middles).fold(0, |ends, middle| ends | second[middle]))
        .collect()
}

fn combine(a: &Matches, b: &Matches, operator: fn(u128, u128) -> u128) -> Matches {
    a.iter().zip(b).map(|(&a, &b)| operator(a, b)).collect()
}

struct Input<'a> {
    symbols: &'a [u32],
    is_text: bool,
}

impl Input<'_> {
    /// The matches of `length` symbols that start where `test` holds.
    fn fixed(&self, length: usize, test: impl Fn(usize) -> bool) -> Matches {
        let end = |start| {
            if start + length <= self.symbols.len() && test(start) {
                1 << (start + length)
            } else {
                0
            }
        };
        (0..=self.symbols.len()).map(end).collect()
    }

    fn anything(&self) -> Matches {
        let all = (1_u128 << (self.symbols.len() + 1)) - 1;
        (0..=self.symbols.len()).map(|start| all >> start << start).collect()
    }

    fn matches(&self, pattern: &Pattern) -> Matches {
        let empty = || self.fixed(0, |_| true);
        let within = |ranges: &[(u32, u32)], start: usize| {
            ranges.iter().any(|&(first, last)| (first..=last).contains(&self.symbols[start]))
        };
        match pattern {
            Pattern::Word(word) => {
                self.fixed(word.len(), |start| self.symbols[start..].starts_with(word))
            }
            Pattern::AnyCase(word) => self.fixed(word.len(), |start| {
                word.iter()
                    .zip(&self.symbols[start..])
                    .all(|(&a, &b)| self.lower(a) == self.lower(b))
            }),
            Pattern::Class(ranges) => self.fixed(1, |start| within(ranges, start)),
            Pattern::NotClass(ranges) => self.fixed(1, |start| !within(ranges, start)),
            Pattern::Assert(assertion) => {
                self.fixed(0, |position| self.holds(*assertion, position))
            }
            Pattern::Sequence(parts) => {
                parts.iter().fold(empty(), |all, part| compose(&all, &self.matches(part)))
            }
            Pattern::Choice(parts) => parts.iter().fold(self.fixed(0, |_| false), |any, part| {
                combine(&any, &self.matches(part), |a, b| a | b)
            }),
            Pattern::Repeat(body, min, max) => {
                let body = self.matches(body);
                let mut optional = combine(&body, &empty(), |a, b| a | b);
                if max.is_none() {
                    for start in (0..optional.len()).rev() {
                        optional[start] = members(optional[start])
                            .fold(0, |ends, middle| ends | optional[middle]);
                    }
                }
                (0..max.unwrap_or(min + 1)).fold(empty(), |all, count| {
                    compose(&all, if count < *min { &body } else { &optional })
                })
            }
            Pattern::Not(body) => {
                combine(&self.anything(), &self.matches(body), |all, body| all & !body)
            }
            Pattern::Until(body) => compose(&self.anything(), &self.matches(body))
                .iter()
                .map(|ends| ends & ends.wrapping_neg())
                .collect(),
            Pattern::And(parts) => {
                combine(&self.matches(&parts[0]), &self.matches(&parts[1]), |a, b| a & b)
            }
            Pattern::Minus(parts) => {
                combine(&self.matches(&parts[0]), &self.matches(&parts[1]), |a, b| a & !b)
            }
        }
    }

    fn lower(&self, symbol: u32) -> u32 {
        if (0x41..=0x5A).contains(&symbol) || (self.is_text && symbol == 'É'.into()) {
            symbol + 0x20
        } else {
            symbol
        }
    }

    fn holds(&self, assertion: Assertion, position: usize) -> bool {
        let is_start = position == 0 || (position == 1 && self.symbols[0] == BYTE_ORDER_MARK);
        let before = if is_start { None } else { char::from_u32(self.symbols[position - 1]) };
        let after = self.symbols.get(position).and_then(|&symbol| char::from_u32(symbol));
        let is_word = |side: Option<char>| {
            side.is_some_and(|it| {
                regex_syntax::is_word_character(it) && (self.is_text || it.is_ascii())
            })
        };
        let is_line_edge = |side| {
            matches!(side, None | Some('\n' | '\r')) && (before, after) != (Some('\r'), Some('\n'))
        };
        match assertion {
            Assertion::Start => is_start,
            Assertion::End => after.is_none(),
            Assertion::LineStart => is_line_edge(before),
            Assertion::LineEnd => is_line_edge(after),
            Assertion::WordEdge => is_word(before) != is_word(after),
        }
    }

    fn triggers(&self, trigger: &Trigger) -> Matches {
        let followed = |pattern, ahead, wanted: bool| {
            let ahead = self.matches(ahead);
            compose(
                &self.matches(pattern),
                &self.fixed(0, |position| (ahead[position] != 0) == wanted),
            )
        };
        match trigger {
            Trigger::Plain(pattern) => self.matches(pattern),
            Trigger::Before(pattern, ahead) => followed(pattern, ahead, true),
            Trigger::NotBefore(pattern, ahead) => followed(pattern, ahead, false),
            Trigger::Nested(opener, _) => self.matches(&Pattern::Word(opener.clone())),
            Trigger::Closed(opener, _) => self.matches(&Pattern::Sequence(opener.to_vec())),
            Trigger::Upto(stops) => {
                let (stops, length) =
                    (self.matches(&Pattern::Choice(stops.clone())), self.symbols.len());
                let end = |start| {
                    (start..length).find(|&position| stops[position] != 0).unwrap_or(length)
                };
                (0..=length)
                    .map(|start| if end(start) > start { 1 << end(start) } else { 0 })
                    .collect()
            }
            Trigger::Eof | Trigger::Else => self.fixed(0, |_| false),
        }
    }

    /// The end of the closer for the opener from `start` to `end`.
    fn close(
        &self,
        opener: &[Pattern; 3],
        closer: &[Option<Vec<u32>>],
        start: usize,
        end: usize,
    ) -> Option<usize> {
        let [head, quoted, tail] = opener.each_ref().map(|part| self.matches(part));
        let first = members(head[start]).next()?;
        let last = members(quoted[first]).filter(|&last| tail[last] >> end & 1 == 1).last()?;
        let closer =
            closer.iter().flat_map(|part| part.as_deref().unwrap_or(&self.symbols[first..last]));
        let closer = Vec::from_iter(closer.copied());
        (end..=self.symbols.len())
            .find(|&at| self.symbols[at..].starts_with(&closer))
            .map(|at| at + closer.len())
    }

    fn balance(&self, opener: &[u32], closer: &[u32], mut position: usize) -> Option<usize> {
        let mut depth = 1;
        while depth > 0 {
            (depth, position) = match self.symbols.get(position..)? {
                rest if rest.starts_with(closer) => (depth - 1, position + closer.len()),
                rest if rest.starts_with(opener) => (depth + 1, position + opener.len()),
                _ => (depth, position + 1),
            };
        }
        Some(position)
    }
}

/// A lexer's progress. Positions count symbols.
struct Run<'a> {
    grammar: &'a Grammar,
    mode: usize,
    /// For each push: the mode to return to, and the token that pushed.
    stack: Vec<(usize, usize, usize)>,
    items: Vec<(Option<usize>, usize, usize)>,
    /// Where the text of `more` rules starts, if any waits.
    front: Option<usize>,
}

impl Run<'_> {
    fn fail(&mut self, start: usize, end: usize) {
        self.items.push((None, self.front.take().unwrap_or(start), end));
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
            self.items.push((Some(index), start, kept));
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

impl Grammar {
    /// The items of `symbols` from `mode` on, each as `R1@0..2` or `!@2..3`, in bytes.
    pub fn lex(&self, symbols: &[u32], mode: usize) -> String {
        let input = Input { symbols, is_text: self.is_text };
        let matches = Vec::from_iter(self.rules.iter().map(|rule| input.triggers(&rule.trigger)));
        let best = |mode, start: usize| {
            let rules =
                self.rules.iter().enumerate().filter(|(_, rule)| rule.modes.contains(&mode));
            rules
                .filter_map(|(index, rule)| {
                    Some((members(matches[index][start]).last()?, rule.priority, Reverse(index)))
                })
                .max()
        };

        let (mut run, mut start) =
            (Run { grammar: self, mode, stack: Vec::new(), items: Vec::new(), front: None }, 0);
        while start < symbols.len() {
            let (rule, end) = match best(run.mode, start) {
                None if start == 0 && symbols[0] == BYTE_ORDER_MARK => {
                    start = 1;
                    continue;
                }
                None if run.else_rule().is_some() => (run.else_rule(), Some(start)),
                None => (None, (start..symbols.len()).find(|&next| best(run.mode, next).is_some())),
                Some((end, _, Reverse(index))) => match &self.rules[index].trigger {
                    Trigger::Nested(opener, closer) => {
                        (Some(index), input.balance(opener, closer, end))
                    }
                    Trigger::Closed(opener, closer) => {
                        (Some(index), input.close(opener, closer, start, end))
                    }
                    _ => (Some(index), Some(end)),
                },
            };
            start = match (rule.zip(end), end.unwrap_or(symbols.len())) {
                (Some((index, end)), _) => run.fire(index, start, end),
                (None, end) => {
                    run.fail(start, end);
                    end
                }
            };
        }
        run.finish(start);

        let offset = |position| self.encode(&symbols[..position]).len();
        let name = |rule: Option<usize>| rule.map_or("!".into(), |index| format!("R{index}"));
        Vec::from_iter(run.items.iter().map(|&(rule, start, end)| {
            format!("{}@{}..{}", name(rule), offset(start), offset(end))
        }))
        .join(" ")
    }
}
