//! What the generated scanner leaves: items that wait, and all that needs the walker.

use super::{Driver, Lexer, Pause, RETRY, Spanless};
use crate::types::source::Sealed;
use crate::{ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::buffer::Ending;
use automata_engine::tables::RuleNumber;
use automata_engine::walk::{Failure, Obstacle, Search, Stand, Text, Walked};
use core::ops::{ControlFlow, Range};

impl<'src, T: Grammar, S, E> Lexer<'src, T, S, E> {
    /// The rule of a new match, or else what the lexer yields.
    #[inline(never)]
    pub(super) fn detour<F: Driver<T>>(
        &mut self,
        form: &mut F,
    ) -> ControlFlow<Option<Spanless<T, E>>, RuleNumber> {
        if self.lexeme.is_held_up {
            let (token, span) = self.lexeme.emitted.pop().unzip();
            let item = token.map(Ok).or_else(|| self.held.take());
            self.show(span);
            if item.is_some() {
                return ControlFlow::Break(item);
            }
            // Nothing waited, so the scanner has not had its turn.
            if !self.lexeme.is_held_up && form.chunk().is_none_or(|chunk| chunk.search.is_idle()) {
                return ControlFlow::Continue(RETRY);
            }
        }
        let walked = self.walk(form);
        let lexeme = &mut self.lexeme;
        if let Walked::Match(_, span)
        | Walked::Failure(_, span)
        | Walked::UnclosedMode(Some(span)) = &walked
        {
            (lexeme.start, lexeme.end) = (span.start - lexeme.base, span.end - lexeme.base);
        } else if !matches!(walked, Walked::Starved) {
            let length = lexeme.source.as_ref().len();
            (lexeme.start, lexeme.end) = (length, length);
        }
        if !T::CUTTERS.is_empty() {
            lexeme.pieces.skip_to(lexeme.end);
        }
        if T::CLOSES {
            lexeme.opener_length = self.walker.opener_length;
        }
        ControlFlow::Break(match walked {
            Walked::Match(rule, _) => return ControlFlow::Continue(rule),
            Walked::Failure(failure, _) => Some(Err(kind::<T, E>(failure))),
            Walked::UnclosedMode(joined) => {
                let mode = T::NAMES.modes[lexeme.mode().index()];
                let opener = lexeme.modes.frames().last().map(|frame| frame.opener());
                self.show(joined.or(opener));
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
        if self.shown.is_some()
            || self.lexeme.is_partial
            || self.held.is_some()
            || !self.lexeme.emitted.is_empty()
            || self.walker.knows_match_at(self.lexeme.range().end)
        {
            self.lexeme.hold_up();
        }
    }

    #[inline(always)]
    fn walk<F: Driver<T>>(&mut self, form: &mut F) -> Walked {
        let lexeme = &self.lexeme;
        let position = if F::IS_CHUNK { lexeme.range().end } else { lexeme.end };
        let stand = Stand { position, mode: lexeme.mode().index(), depth: lexeme.depth() };
        let chunk = form.chunk();
        let text = self.text_until(
            chunk
                .as_ref()
                .map_or(if lexeme.is_partial { Ending::Chunk } else { Ending::Input }, |chunk| {
                    chunk.ending
                }),
        );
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

    /// Tells the walker that an action has cut much off the source's bytes `matched`, which `rule` matched in `mode`.
    #[cold]
    pub(super) fn learn_match(&mut self, rule: RuleNumber, matched: Range<usize>, mode: T::Mode) {
        let (base, text) = (self.lexeme.base, self.text_until(Ending::Chunk));
        let stand = Stand { position: base + matched.start, mode: mode.index(), depth: 0 };
        self.walker.learn_match(
            T::TABLES,
            &text,
            stand,
            rule,
            base + self.lexeme.end..base + matched.end,
        );
    }

    /// The source, as the walker reads it.
    #[inline]
    pub(crate) fn text_until(&self, ending: Ending) -> Text<'src> {
        Text::new(self.lexeme.source.as_ref(), self.lexeme.base, T::Source::ENCODING, ending)
    }
}

#[inline]
fn kind<T: Grammar, E>(failure: Failure) -> ErrorKind<E> {
    let name =
        |rule: RuleNumber| T::NAMES.closed.iter().find(|it| it.0 == rule.0).map_or("", |it| it.1);
    match failure {
        Failure::NoMatch(Obstacle { found, offset, under_way }) => {
            ErrorKind::NoMatch(Mismatch { found, offset, rules: T::NAMES.under_way[under_way] })
        }
        Failure::Unclosed(rule) => ErrorKind::UnclosedNested { rule: name(rule) },
        Failure::CloserTooLong(rule) => ErrorKind::CloserTooLong { rule: name(rule) },
        Failure::Unfinished => ErrorKind::Unfinished,
    }
}
