//! The meaning of a grammar, item by item, and of what a parser does in between.

use crate::reference::{BYTE_ORDER_MARK, Input, Matches, members};
use crate::{Behind, Contest, Contestant, Grammar, Keeps, Rule, Step, Trigger};
use std::{cmp::Reverse, collections::VecDeque, ops::Range, rc::Rc};

/// A lexer's progress. Inside, positions count symbols, and outside bytes.
#[derive(Clone)]
pub struct Session<'a> {
    grammar: &'a Grammar,
    input: Input<'a>,
    /// By rule.
    matches: Rc<[Matches]>,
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
    /// Where rules have kept nothing, and in which modes.
    tried: Vec<(usize, usize)>,
    is_piece: bool,
    /// The rule of the last token, and the symbol before the input.
    last: (Option<usize>, Option<u32>),
    /// The bytes of each `<..>` so far.
    pub bodies: Vec<Range<usize>>,
}

/// What a piece of a text leaves to the next.
#[derive(Default)]
pub struct Carried {
    pub modes: (usize, Vec<(usize, usize, usize)>),
    last: (Option<usize>, Option<u32>),
}

impl Session<'_> {
    fn symbol_before(&self, position: usize) -> Option<u32> {
        match self.input.symbols[..position] {
            [] | [BYTE_ORDER_MARK] => self.last.1,
            [.., last] => Some(last),
        }
    }

    /// Whether the mode and the `after` of `rule` let it start at `position`.
    fn applies(&self, rule: &Rule, position: usize) -> bool {
        let holds = |behind: &Behind| match behind {
            Behind::Symbol(class) => {
                self.symbol_before(position).is_some_and(|it| self.input.is_member(it, class))
            }
            Behind::Rules(rules) => self.last.0.is_some_and(|it| rules.contains(&it)),
        };
        rule.modes.contains(&self.mode)
            && rule.after.as_ref().is_none_or(|(behind, is_wanted)| holds(behind) == *is_wanted)
    }

    /// Like `take`, and adds the errors that the rule declares.
    fn fire(
        &mut self,
        index: usize,
        start: usize,
        body: Range<usize>,
        end: usize,
        is_unclosed: bool,
    ) -> usize {
        let (first, kept) = (self.front.unwrap_or(start), self.take(index, start, body, end));
        let count = usize::from(is_unclosed) + usize::from(self.grammar.rules[index].is_error);
        self.items.extend(std::iter::repeat_n((None, first, kept), count));
        kept
    }

    fn fail(&mut self, start: usize, end: usize) {
        self.items.push_back((None, self.front.take().unwrap_or(start), end));
    }

    /// Returns where lexing goes on.
    fn take(&mut self, index: usize, start: usize, body: Range<usize>, end: usize) -> usize {
        let (rule, start, is_empty) =
            (&self.grammar.rules[index], self.front.take().unwrap_or(start), start == end);
        let (before, mut kept) =
            (self.mode, if rule.keeps == Keeps::One { start + 1 } else { end });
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
        if rule.keeps == Keeps::Nothing {
            let is_new =
                [before, self.mode].iter().all(|&mode| !self.tried.contains(&(start, mode)));
            let has_changed = !is_empty && self.mode != before;
            self.tried.extend(has_changed.then_some((start, before)));
            if !(has_changed && is_new) {
                self.fail(start, end);
                return end;
            }
            kept = start;
            if let (Some(Step::Push(_)), Some(frame)) = (rule.step, self.stack.last_mut()) {
                frame.2 = kept;
            }
        }
        if rule.has_body {
            self.bodies.push(self.offsets[body.start]..self.offsets[body.end]);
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
            .filter(|(_, rule)| self.applies(rule, self.position) && is_wanted(rule));
        rules.max_by_key(|(index, rule)| (rule.priority, Reverse(*index))).map(|(index, _)| index)
    }

    fn else_rule(&self) -> Option<usize> {
        self.empty_rule(|rule| {
            matches!(rule.trigger, Trigger::Else)
                && !(self.stack.is_empty() && matches!(rule.step, Some(Step::Pop)))
        })
    }

    /// Takes an `else` rule at the `end` of input, or makes all the last items.
    fn finish(&mut self, end: usize) {
        let eof = self.empty_rule(|rule| matches!(rule.trigger, Trigger::Eof));
        let rule = eof.or(self.else_rule()).filter(|_| !self.is_piece);
        rule.into_iter().for_each(|index| _ = self.fire(index, end, end..end, end, false));
        self.has_ended = rule.is_none() || eof.is_some();
        match (self.front, self.stack.last().filter(|_| !self.is_piece)) {
            _ if !self.has_ended => {}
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
        let matches =
            rules.filter(|(_, rule)| self.applies(rule, start)).filter_map(|(index, rule)| {
                let end = members(self.matches[index][start]).last()?;
                let last_byte = || {
                    let kept = if let Trigger::Trailing(token, context) = &rule.trigger {
                        self.input.split(token, context, start, end)
                    } else {
                        end
                    };
                    self.grammar.encode(&self.input.symbols[start..kept]).pop()
                };
                let is_admitted = rule
                    .guard
                    .is_none_or(|is_odd| last_byte().is_some_and(|it| (it % 2 == 1) == is_odd));
                is_admitted.then_some((rule.commits, (end, rule.priority, Reverse(index))))
            });
        matches.max().map(|(_, best)| best)
    }

    /// Each place where it goes on to look for a match.
    pub fn contests(mut self) -> Vec<Contest> {
        let rules = &self.grammar.rules;
        let (bare, mut all) =
            (Vec::from_iter(rules.iter().map(|it| self.input.bare(it))), Vec::new());
        while !self.has_ended {
            let start = self.position;
            let ends =
                |matches: &Matches| members(matches[start]).map(|it| self.offsets[it]).collect();
            let contestant = |(index, rule): (usize, &Rule)| Contestant {
                is_in_mode: rule.modes.contains(&self.mode),
                applies: self.applies(rule, start),
                priority: rule.priority,
                commits: rule.commits,
                has_lookahead: rule.has_lookahead(),
                ends: ends(&self.matches[index]),
                bare_ends: ends(&bare[index]),
            };
            all.push(Contest {
                start: self.offsets[start],
                mode: self.mode,
                winner: self.best(start).map(|(end, _, Reverse(index))| (index, self.offsets[end])),
                contestants: rules.iter().enumerate().map(contestant).collect(),
            });
            self.advance();
            self.last.0 = self.items.drain(..).fold(self.last.0, |last, (rule, ..)| rule.or(last));
        }
        all
    }

    /// Takes one match or one error.
    fn advance(&mut self) {
        let (start, length) = (self.position, self.input.symbols.len());
        let mut body = start..start;
        if start == length {
            return self.finish(length);
        }
        let (rule, end) = match self.best(start) {
            None if start == 0 && self.input.symbols[0] == BYTE_ORDER_MARK => {
                self.position = 1;
                return;
            }
            None if self.else_rule().is_some() => (self.else_rule(), Some(start)),
            None => (None, (start..length).find(|&next| self.best(next).is_some())),
            Some((end, _, Reverse(index))) => match &self.grammar.rules[index].trigger {
                Trigger::Nested(opener, closer) => {
                    let last = self.input.balance(opener, closer, end);
                    body = end..last.map_or(end, |last| last - closer.len());
                    (Some(index), last)
                }
                Trigger::Closed(opener, closer, conditions) => {
                    let closer = self.input.close(opener, closer, conditions, start, end);
                    body = end..closer.as_ref().map_or(end, |it| it.start);
                    (Some(index), closer.map(|it| it.end))
                }
                Trigger::Counted(head, tail) => {
                    let digits = &self.input.symbols[start + head.len()..end - tail.len()];
                    let count =
                        digits.iter().fold(0, |count, digit| 10 * count + *digit as usize - 0x30);
                    let last = self.offsets.binary_search(&(self.offsets[end] + count));
                    body = end..last.unwrap_or_else(|next| next.min(length));
                    (last.ok().map(|_| index), Some(body.end))
                }
                Trigger::Trailing(token, context) => {
                    (Some(index), Some(self.input.split(token, context, start, end)))
                }
                _ => (Some(index), Some(end)),
            },
        };
        self.position = match (rule.zip(end), end.unwrap_or(length)) {
            (Some((index, end)), _) => self.fire(index, start, body, end, false),
            (None, end) if rule.is_some_and(|it| self.grammar.rules[it].may_stay_unclosed) => {
                self.fire(rule.unwrap(), start, body.start..end, end, true)
            }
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

    /// Whether errors that a rule has declared are still to come.
    pub fn has_waiting_items(&self) -> bool {
        !self.items.is_empty()
    }

    pub fn forget_token(&mut self) {
        self.last.0 = None;
    }

    /// Goes on from `offset`, after the same token.
    pub fn seek(&mut self, offset: usize) {
        (self.position, self.has_ended, self.front) = (self.position_of(offset), false, None);
        self.items.clear();
        self.tried.clear();
    }

    /// Goes to the start of the next item, as a `peek` and an `unpeek` do.
    pub fn approach(&mut self) {
        let mut start = self.clone();
        while self.items.is_empty() && !self.has_ended {
            if self.front.is_none() {
                start = self.clone();
            }
            self.advance();
        }
        // That error is no match, and nor is the end.
        let is_unclosed = self.has_ended
            && !self.stack.is_empty()
            && matches!(self.items.make_contiguous(), [(None, ..)]);
        if !self.items.is_empty() && !is_unclosed {
            *self = start;
        }
    }

    /// Takes the input for a piece of a text, after another.
    pub fn resume(&mut self, carried: Carried) {
        (self.is_piece, self.last.1) = (true, carried.last.1);
        self.come_back(carried);
    }

    /// Takes the modes and the last token back.
    pub fn come_back(&mut self, Carried { modes, last }: Carried) {
        self.set_modes(modes);
        self.last.0 = last.0;
    }

    pub fn carried(&self) -> Carried {
        Carried { modes: self.modes(), last: (self.last.0, self.symbol_before(self.position)) }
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

    /// The remaining items, each as `R1@0..2` or `!@2..3`.
    pub fn summary(&mut self) -> String {
        let name = |rule: Option<usize>| rule.map_or("!".into(), |index| format!("R{index}"));
        Vec::from_iter(self.map(|(rule, span)| format!("{}@{span:?}", name(rule)))).join(" ")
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
            self.advance();
        }
        let (rule, start, end) = self.items.pop_front()?;
        self.last.0 = rule.or(self.last.0);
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
            matches: self.rules.iter().map(|rule| input.rule(rule)).collect(),
            input,
            offsets: [0].into_iter().chain(ends).collect(),
            position: 0,
            has_ended: false,
            mode,
            stack: Vec::new(),
            items: VecDeque::new(),
            front: None,
            tried: Vec::new(),
            is_piece: false,
            last: (None, None),
            bodies: Vec::new(),
        }
    }

    /// The summary of the items of `symbols` from `mode` on.
    pub fn lex(&self, symbols: &[u32], mode: usize) -> String {
        self.session(symbols, mode).summary()
    }
}
