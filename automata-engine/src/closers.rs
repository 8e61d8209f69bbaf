//! The rules that end at a closer, which no finite automaton could find: `nested` counts
//! delimiters, `closed by` repeats a part of its opener, and `counted by` reads a length there.

use crate::needles::Needles;
use crate::symbol::Encoding;
use crate::tables::{RuleNumber, StateNumber, TablesRef};
use core::ops::Range;

/// The most bytes in the closer of a `closed by` rule. It bounds the work at each position.
pub const MAX_CLOSER: usize = 1024;

/// The most literals and captures in one.
pub const MAX_PARTS: usize = 8;

/// A literal to look for.
#[derive(Clone, Copy, Default)]
pub struct Delimiter<B> {
    /// Its bytes.
    pub text: B,
    /// Whether its ASCII letters may have either case.
    pub folds: bool,
}

/// How a text starts, compared with a delimiter.
#[derive(Clone, Copy, PartialEq)]
enum Likeness {
    Same,
    /// It ends before it differs.
    CutShort,
    Different,
}

impl Delimiter<&[u8]> {
    #[inline(always)]
    fn compare(&self, rest: &[u8]) -> Likeness {
        let is_same = |a: &[u8], b| if self.folds { a.eq_ignore_ascii_case(b) } else { a == b };
        match rest.get(..self.text.len()) {
            Some(head) if is_same(head, self.text) => Likeness::Same,
            None if is_same(rest, &self.text[..rest.len()]) => Likeness::CutShort,
            _ => Likeness::Different,
        }
    }

    /// The bytes that it can start with. It must not be empty.
    #[inline(always)]
    fn leads(&self) -> [u8; 2] {
        let lead = self.text[0];
        if self.folds { [lead.to_ascii_lowercase(), lead.to_ascii_uppercase()] } else { [lead; 2] }
    }

    /// Whether a text can start with both.
    pub fn overlaps(&self, other: &Self) -> bool {
        Delimiter { folds: self.folds || other.folds, ..*self }.compare(other.text)
            != Likeness::Different
    }
}

/// The delimiters of a rule `opener nested closer`. They do not overlap.
#[derive(Clone, Copy)]
pub struct Nested<B> {
    /// The text that opens a level.
    pub opener: Delimiter<B>,
    /// The text that closes one.
    pub closer: Delimiter<B>,
}

/// How far the search for a closer has come.
#[derive(Clone, Copy)]
pub struct Balance {
    pub(crate) position: usize,
    depth: usize,
}

impl Balance {
    /// The balance just after an opener that ends at `position`.
    #[inline]
    pub fn new(position: usize) -> Self {
        Balance { position, depth: 1 }
    }
}

impl Nested<&[u8]> {
    /// How far past the closer the search may have compared bytes.
    #[inline]
    pub fn overhang(&self) -> usize {
        self.opener.text.len()
    }

    /// The end of the balancing closer, if `bytes` holds it.
    ///
    /// Unless the input `ends_here`, the search stops before a delimiter that is
    /// cut short, so that it can go on from `balance` with more bytes.
    #[inline]
    pub fn close(&self, bytes: &[u8], balance: &mut Balance, ends_here: bool) -> Option<usize> {
        let ([a, b], [c, d]) = (self.opener.leads(), self.closer.leads());
        while balance.depth > 0 {
            balance.position = Needles::of([a, b, c, d]).find(bytes, balance.position);
            let rest = &bytes[balance.position..];
            let (depth, length) = match (self.closer.compare(rest), self.opener.compare(rest)) {
                (Likeness::Same, _) => (balance.depth - 1, self.closer.text.len()),
                (_, Likeness::Same) => (balance.depth + 1, self.opener.text.len()),
                (Likeness::Different, Likeness::Different) => (balance.depth, 1),
                _ if rest.is_empty() || !ends_here => return None,
                _ => (balance.depth, 1),
            };
            *balance = Balance { position: balance.position + length, depth };
        }
        Some(balance.position)
    }
}

/// A part of the closer of a `closed by` rule.
#[derive(Clone, Copy)]
pub enum CloserPart<B> {
    /// This text.
    Literal(Delimiter<B>),
    /// The text of the opener's capture that has this index.
    Capture(usize),
}

/// The closer that one opener asks for. Its offsets count from the opener's start.
#[derive(Clone, Copy)]
pub struct Closer {
    rule: RuleNumber,
    /// By part: the bounds of its capture.
    quoted: [(usize, usize); MAX_PARTS],
    /// How many bytes it has.
    pub length: usize,
}

/// What must hold around a closer. Each is the start of a lookahead automaton.
#[derive(Clone, Copy)]
pub struct Conditions {
    /// It has a move on just those symbols that must not come before the closer.
    not_after: Option<StateNumber>,
    /// It reads from the closer's last symbol on, which an assertion may need.
    ahead: Option<StateNumber>,
}

/// What the symbol before a closer leaves of its [`Conditions`].
pub enum Judgement {
    /// The closer counts.
    Counts,
    /// It does not.
    Fails,
    /// It does if the lookahead that starts in this state holds at this position.
    Depends(StateNumber, usize),
}

impl Conditions {
    /// Judges the closer at `span` in `bytes`.
    #[inline]
    pub fn judge(
        self,
        tables: &TablesRef<'_>,
        bytes: &[u8],
        span: Range<usize>,
        encoding: Encoding,
    ) -> Judgement {
        let [before, last] = [span.start, span.end].map(|end| encoding.last(&bytes[..end]));
        match (self.not_after.zip(before), self.ahead.zip(last)) {
            (Some((state, symbol)), _)
                if tables.next(state, tables.class(symbol.value)).is_some() =>
            {
                Judgement::Fails
            }
            (_, Some((state, symbol))) => Judgement::Depends(state, span.end - symbol.width),
            _ => Judgement::Counts,
        }
    }
}

impl Closer {
    /// The closer for the match of `rule` at `opener` in `bytes`, unless that would be too long.
    pub fn new(
        tables: &TablesRef<'_>,
        rule: RuleNumber,
        bytes: &[u8],
        opener: Range<usize>,
        encoding: Encoding,
    ) -> Option<Closer> {
        let captures = tables.tagger(rule).map(|it| it.few(bytes, opener.clone(), encoding));
        let (mut quoted, mut length) = ([(0, 0); MAX_PARTS], 0);
        for (part, bounds) in tables.closer_parts(rule).zip(&mut quoted) {
            length += match part {
                CloserPart::Literal(literal) => literal.text.len(),
                CloserPart::Capture(index) => {
                    let Some(span) = captures.as_ref()?(index) else { continue };
                    *bounds = (span.start - opener.start, span.end - opener.start);
                    span.len()
                }
            };
        }
        (length <= MAX_CLOSER).then_some(Closer { rule, quoted, length })
    }

    /// The end of the first closer from `position` on, if `bytes`, which start with the opener, hold it.
    /// `position` is left at its start, or else where the search can go on with more bytes.
    #[inline]
    pub fn find(
        &self,
        tables: &TablesRef<'_>,
        bytes: &[u8],
        position: &mut usize,
    ) -> Option<usize> {
        let (mut parts, mut count) = ([Delimiter::default(); MAX_PARTS], 0);
        for (part, (start, end)) in tables.closer_parts(self.rule).zip(self.quoted) {
            parts[count] = match part {
                CloserPart::Literal(literal) => literal,
                CloserPart::Capture(_) => Delimiter { text: &bytes[start..end], folds: false },
            };
            count += usize::from(!parts[count].text.is_empty());
        }
        let Some([a, b]) = parts[..count].first().map(Delimiter::leads) else {
            return Some(*position);
        };
        loop {
            *position = Needles::of([a, b, a, b]).find(bytes, *position);
            let compared = parts[..count].iter().try_fold(*position, |start, part| {
                match part.compare(&bytes[start..]) {
                    Likeness::Same => Ok(start + part.text.len()),
                    other => Err(other),
                }
            });
            match compared {
                Err(Likeness::Different) => *position += 1,
                // A later closer would be cut short too.
                other => return other.ok(),
            }
        }
    }
}

impl<'a> TablesRef<'a> {
    #[inline(always)]
    fn delimiter(&self, part: usize) -> Delimiter<&'a [u8]> {
        let text = &self.delimiters.bytes()[self.delimiter_starts.bounds(part)];
        Delimiter { text, folds: self.part_kinds.get(part) == 1 }
    }

    /// The delimiters of `rule`, if it is a `nested` rule.
    #[inline(always)]
    pub fn nested(&self, rule: RuleNumber) -> Option<Nested<&'a [u8]>> {
        let index = self.nested_rules.position(rule.0)?;
        Some(Nested { opener: self.delimiter(2 * index), closer: self.delimiter(2 * index + 1) })
    }

    /// Whether the pattern of `rule` matches only an opener.
    #[inline(always)]
    pub fn has_body(&self, rule: RuleNumber) -> bool {
        self.nested_rules.position(rule.0).is_some() || self.has_opener(rule)
    }

    /// Whether the token of `rule` is just what its pattern matches.
    #[inline(always)]
    pub fn is_whole(&self, rule: RuleNumber) -> bool {
        !self.has_body(rule) && !self.is_trailing(rule)
    }

    /// Whether `rule` has an opener that is not a literal, so that its length must be kept.
    #[inline(always)]
    pub fn has_opener(&self, rule: RuleNumber) -> bool {
        self.is_closed(rule) || self.is_counted(rule)
    }

    /// Whether `rule` is a `closed by` rule.
    #[inline(always)]
    pub fn is_closed(&self, rule: RuleNumber) -> bool {
        self.closed_rules.position(rule.0).is_some()
    }

    /// The conditions on the closer of a `closed by` rule, if any rule has some.
    #[inline(always)]
    pub fn conditions(&self, rule: RuleNumber) -> Option<Conditions> {
        let index =
            self.closed_rules.position(rule.0).filter(|_| !self.closer_conditions.is_empty())?;
        let state = |side: usize| StateNumber::new(self.closer_conditions.get(2 * index + side));
        Some(Conditions { not_after: state(0), ahead: state(1) })
    }

    /// Whether `rule` is a `counted by` rule.
    #[inline(always)]
    pub fn is_counted(&self, rule: RuleNumber) -> bool {
        self.counted_rules.position(rule.0).is_some()
    }

    /// The count in the match of such a `rule` at `opener` in `bytes`, unless it overflows.
    pub fn count(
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

    /// What lies between the opener and the closer of a match of `rule`. Its pattern has
    /// matched `opener` in `bytes`, and all of it ends at `end`.
    #[inline]
    pub fn body(
        &self,
        rule: RuleNumber,
        bytes: &[u8],
        opener: Range<usize>,
        end: usize,
        encoding: Encoding,
    ) -> Range<usize> {
        if let Some(Nested { opener: first, closer }) = self.nested(rule) {
            return opener.start + first.text.len()..end - closer.text.len();
        }
        let closer =
            self.is_closed(rule).then(|| Closer::new(self, rule, bytes, opener.clone(), encoding));
        opener.end..end - closer.flatten().map_or(0, |closer| closer.length)
    }

    fn closer_parts(&self, rule: RuleNumber) -> impl Iterator<Item = CloserPart<&'a [u8]>> {
        let parts =
            self.closed_rules.position(rule.0).map_or(0..0, |it| self.closer_starts.bounds(it));
        parts.map(|part| match self.part_kinds.get(part).checked_sub(2) {
            Some(capture) => CloserPart::Capture(capture as usize),
            None => CloserPart::Literal(self.delimiter(part)),
        })
    }
}
