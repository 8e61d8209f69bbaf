//! The search for the end of a token whose pattern has matched only its opener.
//!
//! The interpreter keeps a search from one chunk to the next. A generated switch runs one to its end, or gives up.

use super::text::{Starved, Text};
use super::{Configuration, Failure, Match, Next};
use crate::buffer::Ending;
use crate::closers::{Balance, Closer, Judgement};
use crate::symbol::{Encoding, is_continuation};
use crate::tables::{Automaton, RuleNumber};
use core::ops::Range;

/// A search, and how far it has come.
#[derive(Clone, Copy)]
pub struct Body {
    rule: RuleNumber,
    start: usize,
    opener_end: usize,
    progress: Progress,
}

#[derive(Clone, Copy)]
enum Progress {
    Nested(Balance),
    /// `searched` counts from the start of the opener.
    Closed {
        closer: Closer,
        searched: usize,
    },
    /// The opener has claimed the bytes up to `end`.
    Counted {
        end: usize,
    },
}

impl Body {
    /// The search after the `opener` of `rule`, which must have a body.
    #[inline(always)]
    pub fn open<'t>(
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        rule: RuleNumber,
        opener: Range<usize>,
    ) -> Result<Body, Failure> {
        let Text { bytes, base, encoding, .. } = *text;
        let local = opener.start - base..opener.end - base;
        let progress = if tables.is_closed(rule) {
            let closer = Closer::new(&tables, rule, bytes, local, encoding);
            let closer = closer.ok_or(Failure::CloserTooLong(rule))?;
            Progress::Closed { closer, searched: opener.len() }
        } else if tables.is_counted(rule) {
            let count = tables.count(rule, bytes, local, encoding);
            let end = count.and_then(|count| opener.end.checked_add(count));
            Progress::Counted { end: end.ok_or(Failure::InvalidCount(rule))? }
        } else {
            Progress::Nested(Balance::new(opener.len()))
        };
        Ok(Body { rule, start: opener.start, opener_end: opener.end, progress })
    }

    /// The bytes that a count has claimed.
    pub(super) fn claim(&self) -> Option<Range<usize>> {
        let Progress::Counted { end } = self.progress else { return None };
        Some(self.opener_end..end)
    }

    /// Goes on with the search. `holds` runs the lookahead of a closer.
    #[inline(always)]
    pub fn close<'t>(
        &mut self,
        tables: impl Automaton<'t>,
        text: &Text<'_>,
        mut holds: impl FnMut(Configuration) -> Result<bool, Starved>,
    ) -> Result<Next, Starved> {
        let Body { rule, start, opener_end, .. } = *self;
        let (bytes, is_last) = (&text.bytes[start - text.base..], text.ending == Ending::Input);
        // The guards keep each search out of the binaries that have no such rule.
        let length = match &mut self.progress {
            Progress::Nested(balance) => tables.nested(rule).and_then(|nested| {
                let length = nested.close(bytes, balance, is_last);
                text.saw(start + balance.position + nested.overhang());
                length
            }),
            Progress::Closed { closer, searched } if tables.is_closed(rule) => loop {
                let Some(end) = closer.find(&tables, bytes, searched) else { break None };
                let conditions = tables.conditions(rule);
                match conditions.map(|it| it.judge(&tables, bytes, *searched..end, text.encoding)) {
                    None | Some(Judgement::Counts) => break Some(end),
                    Some(Judgement::Depends(state, offset))
                        if holds(Configuration { state, position: start + offset })? =>
                    {
                        break Some(end);
                    }
                    _ => {}
                }
                let Some(symbol) = text.symbol(start + *searched)? else { break None };
                *searched += symbol.width;
            },
            &mut Progress::Counted { end } if tables.is_counted(rule) => {
                let rest = bytes.get(end - start..);
                let cut = rest.filter(|_| text.encoding == Encoding::Text).unwrap_or_default();
                let missing = cut.iter().take_while(|&&byte| is_continuation(byte)).count();
                if missing > 0 {
                    text.saw(end + missing);
                    return Ok(Next::Failure(Failure::InvalidCount(rule), start..end + missing));
                }
                rest.map(|_| end - start)
            }
            _ => None,
        };
        let span = start..length.map_or(text.end(), |length| start + length);
        text.saw(span.end);
        match length {
            Some(_) => Ok(Next::Match(Match { rule, span, pattern_length: opener_end - start })),
            None if is_last => Ok(Next::Failure(Failure::Unclosed(rule), span)),
            None => Err(Starved),
        }
    }
}
