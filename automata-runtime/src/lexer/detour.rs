//! What the generated scanner leaves: items that wait, and all that needs the walker.

use super::{Driver, Lexer, Pause, RETRY, Spanless};
use crate::types::source::Sealed;
use crate::{ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::buffer::Ending;
use automata_engine::tables::RuleNumber;
use automata_engine::walk::{Failure, Obstacle, Search, Stand, Text, Walked};
use core::ops::{ControlFlow, Range};

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    /// The rule of a new match, or else what the lexer yields.
    #[inline(never)]
    pub(super) fn detour<F: Driver<T>>(
        &mut self,
        form: &mut F,
    ) -> ControlFlow<Option<Spanless<T>>, RuleNumber> {
        if self.lexeme.is_held_up {
            let (token, span) = self.lexeme.emitted.pop().unzip();
            let item = token.map(Ok).or_else(|| self.held.take());
            self.show(span);
            if item.is_some() {
                return ControlFlow::Break(item);
            }
            // Nothing waited, so the scanner has not had its turn.
            if form.chunk().is_none_or(|chunk| chunk.search.is_idle()) {
                return ControlFlow::Continue(RETRY);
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
        if !T::CUTTERS.is_empty() {
            lexeme.pieces.skip_to(lexeme.end);
        }
        ControlFlow::Break(match walked {
            Walked::Match(rule, _) => return ControlFlow::Continue(rule),
            Walked::Failure(failure, _) => Some(Err(kind::<T>(failure))),
            Walked::UnclosedMode => {
                let mode = T::NAMES.modes[lexeme.mode().index()];
                let span = lexeme.modes.frames().last().map(|frame| frame.opener());
                self.show(span);
                Some(Err(ErrorKind::UnclosedMode { mode }))
            }
            Walked::Starved => {
                form.pause(Pause::Starved);
                None
            }
            Walked::End => None,
        })
    }

    /// Notes that an item is being taken, with `span` or else that of the match. Holds the lexer up
    /// only if that or other items need it.
    #[inline]
    pub(super) fn show(&mut self, span: Option<Range<usize>>) {
        self.shown = span.filter(|span| *span != self.lexeme.range());
        self.lexeme.is_held_up = false;
        if self.shown.is_some() || self.held.is_some() || !self.lexeme.emitted.is_empty() {
            self.lexeme.hold_up();
        }
    }

    #[inline(always)]
    fn walk<F: Driver<T>>(&mut self, form: &mut F) -> Walked {
        let lexeme = &self.lexeme;
        let position = if F::IS_CHUNK { lexeme.range().end } else { lexeme.end };
        let stand = Stand { position, mode: lexeme.mode().index(), depth: lexeme.depth() };
        let chunk = form.chunk();
        let text = self.text_until(chunk.as_ref().map_or(Ending::Input, |chunk| chunk.ending));
        let is_idle = chunk.as_ref().is_none_or(|chunk| chunk.search.is_idle());
        let glanced = if is_idle { self.walker.glance(T::TABLES, &text, stand) } else { None };
        let walked =
            glanced.unwrap_or_else(|| self.search(&text, stand, chunk.map(|it| &mut it.search)));
        form.saw(text.reach());
        walked
    }

    #[cold]
    #[inline(never)]
    fn search(
        &mut self,
        text: &Text<'_>,
        stand: Stand,
        search: Option<&mut Search<T::Memo>>,
    ) -> Walked {
        let Some(search) = search else {
            return self.walker.walk(T::TABLES, text, stand, &mut Search::default());
        };
        let walked = self.walker.walk(T::TABLES, text, stand, search);
        // The scanner would read again what the search has.
        if !search.is_idle() {
            self.lexeme.hold_up();
        }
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
