//! What ends a token whose pattern has matched only its opener.
//!
//! ```text
//! "<<~" <tag: r"\w+"> closed by r"\n[ \t]*"  tag  before r"$"  escaped by "\\"  nesting "{"
//!                               head         run  tail
//! ```
//!
//! The *run* is literals and captures, so its text is known once the opener is. No finite automaton could
//! find it. The *head* and the *tail* are automata, and have the conditions. Any of the three may be missing.

use crate::message::Quote;
use crate::needles::{Needles, Ranges};
use crate::symbol::Encoding;
use crate::tables::{RuleNumber, StateNumber, TablesRef};
use core::ops::Range;

/// The most bytes in the run of a closer. It bounds the work at each position.
pub const MAX_CLOSER: usize = 1024;

/// The most literals and captures in one.
pub const MAX_PARTS: usize = 8;

/// The most places from which the head and the tail of one closer may be under way at once.
pub const MAX_THREADS: usize = 16;

/// A literal to look for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Delimiter<B> {
    /// Its bytes.
    pub text: B,
    /// Whether its ASCII letters may have either case.
    pub folds: bool,
}

/// How a text starts, compared with a delimiter.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Likeness {
    Same,
    /// It ends before it differs.
    CutShort,
    Different,
}

impl Delimiter<&[u8]> {
    #[inline(always)]
    pub(crate) fn compare(&self, rest: &[u8]) -> Likeness {
        let is_same = |a: &[u8], b| if self.folds { a.eq_ignore_ascii_case(b) } else { a == b };
        match rest.get(..self.text.len()) {
            Some(head) if is_same(head, self.text) => Likeness::Same,
            None if is_same(rest, &self.text[..rest.len()]) => Likeness::CutShort,
            _ => Likeness::Different,
        }
    }

    /// The bytes that it can start with.
    #[inline(always)]
    pub fn leads(&self) -> Option<[u8; 2]> {
        let lead = *self.text.first()?;
        Some(if self.folds {
            [lead.to_ascii_lowercase(), lead.to_ascii_uppercase()]
        } else {
            [lead; 2]
        })
    }

    /// Whether a text can start with both.
    pub fn overlaps(&self, other: &Self) -> bool {
        Delimiter { folds: self.folds || other.folds, ..*self }.compare(other.text)
            != Likeness::Different
    }
}

/// A part of a run.
#[derive(Clone, Copy, Debug)]
pub enum CloserPart<B> {
    /// This text.
    Literal(Delimiter<B>),
    /// The text of one of the opener's captures.
    Capture {
        /// Which.
        index: usize,
        /// Whether its ASCII letters may have either case.
        folds: bool,
    },
}

/// How long the two ends of a token are. Without a body, all of it counts as the opener.
#[derive(Clone, Copy, Default)]
pub struct Ends {
    /// What the rule's pattern has matched.
    pub opener: usize,
    /// What follows the body.
    pub closer: usize,
}

/// The automata of a closer. Each starts on the symbol before its text, for the sake of its assertions.
#[derive(Clone, Copy, Default)]
pub(crate) struct Patterns {
    pub head: Option<StateNumber>,
    pub tail: Option<StateNumber>,
    /// Whether the head takes text, so that the closer need not start with its run.
    pub head_takes_text: bool,
}

/// Where the captures of a run lie in one opener, by part, counted from its start.
#[derive(Clone, Copy)]
pub(crate) struct Quoted([(usize, usize); MAX_PARTS]);

/// All that one opener asks for.
pub(crate) struct Closer<'a> {
    run: [Delimiter<&'a [u8]>; MAX_PARTS],
    parts: usize,
    /// The bytes of the run.
    pub length: usize,
    /// These two are empty if the rule has none.
    pub escape: Delimiter<&'a [u8]>,
    pub nesting: Delimiter<&'a [u8]>,
    pub patterns: Patterns,
}

impl Quoted {
    /// For the match of `rule` at `opener` in `bytes`, unless the run would be too long.
    #[inline(always)]
    pub fn new(
        tables: &TablesRef<'_>,
        rule: RuleNumber,
        bytes: &[u8],
        opener: Range<usize>,
        encoding: Encoding,
    ) -> Option<Quoted> {
        let mut quoted = Quoted([(0, 0); MAX_PARTS]);
        let Some(tagger) = tables.tagger(rule) else { return Some(quoted) };
        let (captures, mut length) = (tagger.few(bytes, opener.clone(), encoding), 0);
        for (part, bounds) in tables.closer_parts(rule).skip(2).zip(&mut quoted.0) {
            length += match part {
                CloserPart::Literal(literal) => literal.text.len(),
                CloserPart::Capture { index, .. } => {
                    let Some(span) = captures(index) else { continue };
                    *bounds = (span.start - opener.start, span.end - opener.start);
                    span.len()
                }
            };
        }
        (length <= MAX_CLOSER).then_some(quoted)
    }

    /// The first capture, for a message. `bytes` start with the opener.
    #[inline(always)]
    pub fn quote(&self, tables: &TablesRef<'_>, rule: RuleNumber, bytes: &[u8]) -> Quote {
        let mut parts = tables.closer_parts(rule).skip(2).zip(self.0);
        let first = parts.find(|(part, _)| matches!(part, CloserPart::Capture { .. }));
        first.map_or_else(Quote::default, |(_, (start, end))| Quote::new(&bytes[start..end]))
    }
}

impl<'a> Closer<'a> {
    /// `bytes` start with the opener.
    #[inline(always)]
    pub fn new(tables: &TablesRef<'a>, rule: RuleNumber, quoted: &Quoted, bytes: &'a [u8]) -> Self {
        let (mut all, none) = (tables.closer_parts(rule), Delimiter::default());
        let mut literal = || if let Some(CloserPart::Literal(it)) = all.next() { it } else { none };
        let (escape, nesting, patterns) = (literal(), literal(), tables.patterns(rule));
        let mut closer =
            Closer { run: [none; MAX_PARTS], parts: 0, length: 0, escape, nesting, patterns };
        for (part, &(start, end)) in all.zip(&quoted.0) {
            let part = match part {
                CloserPart::Literal(literal) => literal,
                CloserPart::Capture { folds, .. } => Delimiter { text: &bytes[start..end], folds },
            };
            closer.run[closer.parts] = part;
            closer.parts += usize::from(!part.text.is_empty());
            closer.length += part.text.len();
        }
        closer
    }

    /// How `rest` starts, compared with the run.
    #[inline(always)]
    pub fn compare(&self, mut rest: &[u8]) -> Likeness {
        for part in &self.run[..self.parts] {
            match part.compare(rest) {
                Likeness::Same => rest = &rest[part.text.len()..],
                other => return other,
            }
        }
        Likeness::Same
    }

    /// The bytes at which anything can happen, if the closer starts with its run and they are few.
    #[inline(always)]
    pub fn needles(&self) -> Option<Needles<Ranges>> {
        let [a, b] = self.run[0].leads().filter(|_| !self.patterns.head_takes_text)?;
        let [c, d] = match (self.escape.leads(), self.nesting.leads()) {
            (Some([c, also_c]), Some([d, also_d])) => {
                Some([c, d]).filter(|&it| it == [also_c, also_d])?
            }
            (escape, nesting) => escape.or(nesting).unwrap_or([a, b]),
        };
        Some(Needles::of([a, b, c, d]))
    }
}

impl<'a> TablesRef<'a> {
    /// Whether the pattern of `rule` matches only an opener.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_body(&self, rule: RuleNumber) -> bool {
        self.is_closed(rule) || self.is_counted(rule)
    }

    /// Whether that holds for any rule.
    pub const fn has_bodies(&self) -> bool {
        !self.closed_rules.is_empty() || !self.counted_rules.is_empty()
    }

    /// Whether a match of the pattern of `rule` is its token, with no more to find out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_whole(&self, rule: RuleNumber) -> bool {
        !self.has_body(rule) && !self.is_trailing(rule) && self.guard(rule).is_none()
    }

    /// Whether the code of `rule` needs the [`Ends`] of its token.
    #[inline(always)]
    pub fn is_measured(&self, rule: RuleNumber) -> bool {
        self.measured_rules.position(rule.0).is_some()
    }

    #[inline(always)]
    pub(crate) fn is_closed(&self, rule: RuleNumber) -> bool {
        self.closed_rules.position(rule.0).is_some()
    }

    /// Whether `rule` gives its token even without a closer.
    #[inline(always)]
    pub(crate) fn may_stay_unclosed(&self, rule: RuleNumber) -> bool {
        self.unclosed_rules.position(rule.0).is_some()
    }

    #[inline(always)]
    pub(crate) fn is_counted(&self, rule: RuleNumber) -> bool {
        self.counted_rules.position(rule.0).is_some()
    }

    /// The count in the match of such a `rule` at `opener` in `bytes`, unless it overflows.
    pub(crate) fn count(
        &self,
        rule: RuleNumber,
        bytes: &[u8],
        opener: Range<usize>,
        encoding: Encoding,
    ) -> Option<usize> {
        let capture = self.count_captures.get(self.counted_rules.position(rule.0)?) as usize;
        let digits = &bytes[self.tagger(rule)?.few(bytes, opener, encoding)(capture)?];
        digits.iter().try_fold(0_usize, |count, digit| {
            count.checked_mul(10)?.checked_add(usize::from(digit - b'0'))
        })
    }

    #[inline(always)]
    pub(crate) fn patterns(&self, rule: RuleNumber) -> Patterns {
        let index = self.closed_rules.position(rule.0).filter(|_| !self.closer_patterns.is_empty());
        index.map_or_else(Patterns::default, |index| {
            let [head, tail, takes_text] =
                [0, 1, 2].map(|it| self.closer_patterns.get(3 * index + it));
            let (head, tail) = (StateNumber::new(head), StateNumber::new(tail));
            Patterns { head, tail, head_takes_text: takes_text == 1 }
        })
    }

    /// The escape, what nests, and then the run.
    #[inline(always)]
    fn closer_parts(&self, rule: RuleNumber) -> impl Iterator<Item = CloserPart<&'a [u8]>> {
        let parts =
            self.closed_rules.position(rule.0).map_or(0..0, |it| self.closer_starts.bounds(it));
        parts.map(|part| {
            let kind = self.part_kinds.get(part) as usize;
            let (text, folds) =
                (&self.delimiters.bytes()[self.delimiter_starts.bounds(part)], kind % 2 == 1);
            match (kind / 2).checked_sub(1) {
                Some(index) => CloserPart::Capture { index, folds },
                None => CloserPart::Literal(Delimiter { text, folds }),
            }
        })
    }
}
