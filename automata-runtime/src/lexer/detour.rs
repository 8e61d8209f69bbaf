//! What the generated scanner leaves: items that wait, and all that needs the walker.

use super::{Driver, Item, Lexer, Pause};
use crate::types::source::Sealed;
use crate::{Error, ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::buffer::Ending;
use automata_engine::tables::RuleNumber;
use automata_engine::walk::{Failure, Obstacle, Search, Stand, Text, Walked};
use core::ops::ControlFlow;

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    /// The rule of a new match, or else what the lexer yields.
    #[inline(never)]
    pub(super) fn detour<F: Driver<T>>(
        &mut self,
        form: &mut F,
    ) -> ControlFlow<Option<Item<T>>, RuleNumber> {
        if self.lexeme.is_held_up {
            let item = self.take_peeked();
            let item = item.or_else(|| self.lexeme.emitted.pop().map(Ok));
            let item = item.or_else(|| self.held.take());
            self.lexeme.is_held_up = self.has_pending_items();
            if item.is_some() {
                return ControlFlow::Break(item);
            }
        }
        let walked = self.walk(form);
        let lexeme = &mut self.lexeme;
        if let Walked::Match(_, span) | Walked::Failure(_, span) = &walked {
            (lexeme.start, lexeme.end) = (span.start - lexeme.base, span.end - lexeme.base);
        } else if !matches!(walked, Walked::Starved) {
            let length = lexeme.source.as_ref().len();
            (lexeme.start, lexeme.end) = (length, length);
        }
        ControlFlow::Break(match walked {
            Walked::Match(rule, _) => return ControlFlow::Continue(rule),
            Walked::Failure(failure, span) => Some(Err(Error { kind: kind::<T>(failure), span })),
            Walked::UnclosedMode => {
                let mode = T::NAMES.modes[lexeme.mode().index()];
                let span = lexeme.modes.frames().last().map(|frame| frame.opener());
                span.map(|span| Err(Error { kind: ErrorKind::UnclosedMode { mode }, span }))
            }
            Walked::Starved => {
                form.pause(Pause::Starved);
                None
            }
            Walked::End => None,
        })
    }

    fn walk<F: Driver<T>>(&mut self, form: &mut F) -> Walked {
        let lexeme = &mut self.lexeme;
        let (position, mode) = (lexeme.range().end, lexeme.mode().index());
        let stand = Stand { position, mode, depth: lexeme.depth() };
        let (text, walked);
        if let Some(chunk) = form.chunk() {
            text = self.text_until(chunk.ending);
            walked = self.walker.walk(T::TABLES, &text, stand, &mut chunk.search);
            // The scanner would read again what the search has.
            if !chunk.search.is_idle() {
                self.lexeme.hold_up();
            }
        } else {
            text = self.text_until(Ending::Input);
            walked = self.walker.walk(T::TABLES, &text, stand, &mut Search::default());
        }
        form.saw(text.reach());
        walked
    }

    /// The source, as the walker reads it.
    #[inline]
    pub(crate) fn text_until(&self, ending: Ending) -> Text<'src> {
        Text::new(self.lexeme.source.as_ref(), self.lexeme.base, T::Source::ENCODING, ending)
    }
}

#[inline]
fn kind<T: Grammar>(failure: Failure) -> ErrorKind<T::Error> {
    match failure {
        Failure::NoMatch(Obstacle { found, offset, under_way }) => {
            ErrorKind::NoMatch(Mismatch { found, offset, rules: T::NAMES.under_way[under_way] })
        }
        Failure::Unclosed(rule) => {
            let name = T::NAMES.closed.iter().find(|(number, _)| *number == rule.0);
            ErrorKind::UnclosedNested { rule: name.map_or("", |(_, name)| name) }
        }
    }
}
