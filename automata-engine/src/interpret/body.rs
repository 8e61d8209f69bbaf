//! The search for the end of a token whose pattern has matched only its opener.
//!
//! The interpreter keeps a search from one chunk to the next. A generated switch runs one to its end, or gives up.

use super::closing::{self, Closing};
use super::text::{Starved, Text};
use super::{Configuration, Failure, Match, Next};
use crate::buffer::Ending;
use crate::closers::{Closer, Ends, Quoted};
use crate::message::Quote;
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
#[expect(clippy::large_enum_variant, reason = "the engine has no heap")]
enum Progress {
    Closed(Quoted, closing::Progress),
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
        // Each test keeps the other search out of the binaries that have no such rule.
        let progress = if tables.is_counted(rule) || tables.closed_rules.is_empty() {
            let count = tables.count(rule, bytes, local, encoding);
            let end = count.and_then(|count| opener.end.checked_add(count));
            Progress::Counted { end: end.ok_or(Failure::InvalidCount(rule))? }
        } else {
            let quoted = Quoted::new(&tables, rule, bytes, local, encoding);
            Progress::Closed(
                quoted.ok_or(Failure::CloserTooLong(rule))?,
                closing::Progress::new(opener.end),
            )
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
        holds: impl FnMut(Configuration) -> Result<bool, Starved>,
    ) -> Result<Next, Starved> {
        let (rule, start, mut quote) = (self.rule, self.start, Quote::default());
        let closer = match &mut self.progress {
            Progress::Closed(quoted, progress) if tables.is_closed(rule) => {
                let closer = Closer::new(&tables, rule, quoted, text.after(start));
                let closer = Closing { tables, text, closer, holds, progress }.run();
                if let Ok(None) = closer {
                    quote = quoted.quote(&tables, rule, text.after(start));
                }
                closer.inspect_err(|_| text.saw(text.end()))?
            }
            &mut Progress::Counted { end } if tables.is_counted(rule) => {
                let rest = text.bytes.get(end - text.base..);
                let cut = rest.filter(|_| text.encoding == Encoding::Text).unwrap_or_default();
                let missing = cut.iter().take_while(|&&byte| is_continuation(byte)).count();
                if missing > 0 {
                    text.saw(end + missing);
                    return Ok(Next::Failure(Failure::InvalidCount(rule), start..end + missing));
                }
                rest.map(|_| end..end)
            }
            _ => None,
        };
        let (is_unclosed, closer) = (closer.is_none(), closer.unwrap_or(text.end()..text.end()));
        let (span, ends) =
            (start..closer.end, Ends { opener: self.opener_end - start, closer: closer.len() });
        text.saw(span.end);
        match is_unclosed {
            true if text.ending != Ending::Input => Err(Starved),
            true if !tables.may_stay_unclosed(rule) => {
                Ok(Next::Failure(Failure::Unclosed(rule, quote), span))
            }
            _ => Ok(Next::Match(Match { rule, span, ends, is_unclosed })),
        }
    }
}
