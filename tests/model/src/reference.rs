//! The meaning of a pattern, by brute force.

use crate::{Assertion, Conditions, Pattern, Rule, Trigger};
use std::ops::Range;

/// The most symbols in an input, so that a set of positions fits in a `u128`.
pub const MAX_INPUT: usize = 126;

pub(crate) const BYTE_ORDER_MARK: u32 = 0xFEFF;

/// By start position: the set of positions at which a match can end.
pub(crate) type Matches = Vec<u128>;

pub(crate) fn members(mut set: u128) -> impl Iterator<Item = usize> {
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

#[derive(Clone)]
pub(crate) struct Input<'a> {
    pub symbols: &'a [u32],
    pub is_text: bool,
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

    pub fn matches(&self, pattern: &Pattern) -> Matches {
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
            Pattern::Written(_, meaning) => self.matches(meaning),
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

    /// Whether `condition` holds, as a lookahead at each position.
    fn ahead(&self, condition: &Option<(Pattern, bool)>) -> Matches {
        let ahead =
            condition.as_ref().map(|(pattern, is_wanted)| (self.matches(pattern), *is_wanted));
        self.fixed(0, |at| {
            ahead.as_ref().is_none_or(|(ahead, is_wanted)| (ahead[at] != 0) == *is_wanted)
        })
    }

    pub fn is_member(&self, symbol: u32, class: &Pattern) -> bool {
        Input { symbols: &[symbol], ..*self }.matches(class)[0] != 0
    }

    pub fn rule(&self, rule: &Rule) -> Matches {
        compose(&self.triggers(&rule.trigger), &self.ahead(&rule.opener_ahead))
    }

    pub fn triggers(&self, trigger: &Trigger) -> Matches {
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
            Trigger::Closed(opener, ..) => self.matches(&Pattern::Sequence(opener.to_vec())),
            Trigger::Counted(head, tail) => {
                let count =
                    Pattern::Repeat(Box::new(Pattern::Class(vec![(0x30, 0x39)])), 1, Some(2));
                self.matches(&Pattern::Sequence(vec![
                    Pattern::Word(head.clone()),
                    count,
                    Pattern::Word(tail.clone()),
                ]))
            }
            Trigger::Trailing(token, context) => {
                compose(&self.matches(token), &self.matches(context))
            }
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

    /// The end of the longest `token` that lets `context` complete the match from `start` to `end`.
    pub fn split(&self, token: &Pattern, context: &Pattern, start: usize, end: usize) -> usize {
        let context = self.matches(context);
        members(self.matches(token)[start])
            .filter(|&middle| context[middle] >> end & 1 == 1)
            .last()
            .unwrap()
    }

    /// The closer for the opener from `start` to `end`.
    pub fn close(
        &self,
        opener: &[Pattern; 3],
        closer: &[Option<Vec<u32>>],
        Conditions { behind, ahead, head: before_run, tail: after_run, escape, nesting }: &Conditions,
        start: usize,
        end: usize,
    ) -> Option<Range<usize>> {
        let [head, quoted, tail] = opener.each_ref().map(|part| self.matches(part));
        let first = members(head[start]).next()?;
        let last = members(quoted[first]).filter(|&last| tail[last] >> end & 1 == 1).last()?;
        let closer =
            closer.iter().flat_map(|part| part.as_deref().unwrap_or(&self.symbols[first..last]));
        let closer = Vec::from_iter(closer.copied());
        let [before_run, after_run] = [before_run, after_run]
            .map(|it| it.as_ref().map_or(self.fixed(0, |_| true), |it| self.matches(it)));
        let after_run = compose(&after_run, &self.ahead(ahead));
        let is_at = |word: &Option<Vec<u32>>, at: usize| {
            word.as_ref().filter(|it| self.symbols[at..].starts_with(it)).map(Vec::len)
        };
        let (mut place, mut depth) = (end, 1);
        loop {
            // Each closer from here on: its first end, its start, the end of its run, and the depth at its start.
            let mut closers = Vec::new();
            while place <= self.symbols.len() {
                if let Some(length) = is_at(escape, place) {
                    place += length + 1;
                    continue;
                }
                let may_start = behind.as_ref().is_none_or(|(class, is_wanted)| {
                    self.is_member(self.symbols[place - 1], class) == *is_wanted
                });
                let runs = members(before_run[place])
                    .filter(|&at| may_start && self.symbols[at..].starts_with(&closer));
                let ends = runs
                    .map(|at| at + closer.len())
                    .filter_map(|at| Some((members(after_run[at]).next()?, place, at, depth)));
                closers.extend(ends);
                depth += usize::from(is_at(nesting, place).is_some());
                place += is_at(nesting, place).unwrap_or(1);
            }
            let (_, start, run_end, level) = closers.into_iter().min()?;
            (place, depth) = (members(after_run[run_end]).last()?, level - 1);
            if depth == 0 {
                return Some(start..place);
            }
        }
    }

    pub fn balance(&self, opener: &[u32], closer: &[u32], mut position: usize) -> Option<usize> {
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
