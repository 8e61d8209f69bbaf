//! What the generated switch leaves: items that wait, and all that needs the walker.

use super::form::{Driver, Pause};
use super::pass::Report;
use super::scanner::{Scanner, Spanless};
use super::words::Slot;
use crate::generated::Outcome;
use crate::reader::{Conduct, Hold, Own};
use crate::{Actions, ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::tables::RuleNumber;
use automata_engine::walk::{Failure, Front, Match, Obstacle, Search, Stand, Text, Walked};
use core::ops::Range;

/// How lexing goes on after a detour.
enum Route<T, E> {
    /// Nothing holds the lexer any longer, and the switch has its turn.
    Scan,
    /// The current match is a new one, of this rule.
    Run(RuleNumber),
    Give(Spanless<T, E>),
    /// The input has ended, or the form has learned of a pause.
    Stop,
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    #[inline(never)]
    pub(super) fn detour<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        match self.route(form) {
            Route::Scan => return Outcome::Next,
            Route::Run(rule) => return self.run(rule, form, slot),
            Route::Give(item) => slot.put(item.map_err(X::report)),
            Route::Stop => {}
        }
        Outcome::Over
    }
}

impl<T: Grammar, S, E> Scanner<'_, T, S, E> {
    #[inline(always)]
    fn route<F: Driver<T>>(&mut self, form: &mut F) -> Route<T, E> {
        if !self.reader().place.holds().is_empty() {
            if let Some(item) = self.next_waiting() {
                return Route::Give(item);
            }
            if self.lift_holds() {
                return Route::Scan;
            }
        } else if form.chunk().is_some_and(|chunk| chunk.will_rescan()) {
            form.pause(Pause::Starved);
            return Route::Stop;
        }
        let walked = self.walk(form);
        self.arrive(walked, form)
    }

    #[inline]
    fn next_waiting(&mut self) -> Option<Spanless<T, E>> {
        let (token, span) = self.reader_mut().emitted.pop().unzip();
        let item = token.map(Ok).or_else(|| self.held.take());
        if self.held.is_none() && self.reader().emitted.is_empty() {
            self.reader_mut().place.lift(Hold::Waiting);
        }
        if span.is_some() {
            self.reader_mut().conduct = Conduct::Emitted;
        }
        self.show(span);
        item
    }

    /// Lifts the holds that have passed, and gives whether none is left.
    #[inline]
    fn lift_holds(&mut self) -> bool {
        let reader = self.reader_mut();
        if reader.place.holds().contains(Hold::Luggage) {
            reader.unpack();
        }
        if !reader.walker.knows_match_at(reader.span().end) {
            reader.place.lift(Hold::CutMatch);
        }
        reader.place.holds().is_empty()
    }

    /// Gives the last item `span`, or else that of the match.
    #[inline]
    pub(super) fn show(&mut self, span: Option<Range<usize>>) {
        match span.filter(|span| *span != self.reader().span()) {
            Some(span) => {
                self.own_span = span;
                self.reader_mut().place.hold(Hold::OwnSpan);
            }
            None => self.reader_mut().place.lift(Hold::OwnSpan),
        }
    }

    #[inline(always)]
    fn walk<F: Driver<T>>(&mut self, form: &mut F) -> Walked {
        let reader = self.reader_mut();
        let stand = Stand {
            position: if F::IS_CHUNK { reader.span().end } else { reader.place.end() },
            mode: reader.mode().index(),
            depth: reader.depth(),
            front: reader.joined.get().front,
            errors: F::ERRORS,
            scope: reader.scope,
        };
        let chunk = form.chunk();
        let text = reader.text_until(chunk.as_ref().map_or(reader.ending(), |chunk| chunk.ending));
        let is_idle = chunk.as_ref().is_none_or(|chunk| chunk.search.is_idle());
        let glanced =
            if is_idle { reader.walker.glance(Own::<T>::TABLES, &text, stand) } else { None };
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
        kept: Option<&mut Search<T::Memo>>,
    ) -> Walked {
        let (reader, mut fresh) = (self.reader_mut(), Search::default());
        let is_kept = kept.is_some();
        let search = kept.unwrap_or(&mut fresh);
        let walked = reader.walker.walk(Own::<T>::TABLES, text, stand, search);
        if is_kept && !search.is_idle() {
            reader.place.hold(Hold::Search);
        } else {
            reader.place.lift(Hold::Search);
        }
        walked
    }

    /// Moves to what the walker has found.
    #[inline(always)]
    fn arrive<F: Driver<T>>(&mut self, walked: Walked, form: &mut F) -> Route<T, E> {
        let reader = self.reader_mut();
        let (base, length) =
            (if F::IS_CHUNK { reader.base } else { 0 }, reader.place.bytes().len());
        let local = |span: &Range<usize>| span.start - base..span.end - base;
        let (span, route) = match walked {
            Walked::Starved => {
                form.pause(Pause::Starved);
                return Route::Stop;
            }
            Walked::Match(Match { rule, span, pattern_length }) => {
                reader.place.move_to(local(&span));
                reader.opener_length.set(pattern_length);
                reader.open_match();
                if T::TABLES.has_trailing_rules() && reader.walker.knows_match_at(span.end) {
                    reader.place.hold(Hold::CutMatch);
                }
                return Route::Run(rule);
            }
            Walked::Failure(failure, span) => {
                (local(&span), Route::Give(Err(kind::<T, E>(failure))))
            }
            Walked::UnclosedMode(joined) => {
                return self.report_unclosed(joined.map(|it| local(&it)));
            }
            Walked::End => (length..length, Route::Stop),
        };
        reader.place.move_to(span);
        reader.set_front(Front::default());
        route
    }

    /// The error has the `joined` text, or else the span of the token that pushed.
    #[cold]
    fn report_unclosed(&mut self, joined: Option<Range<usize>>) -> Route<T, E> {
        let reader = self.reader_mut();
        let (mode, length) = (T::NAMES.modes[reader.mode().index()], reader.place.bytes().len());
        let opener =
            reader.modes().frames().last().filter(|_| joined.is_none()).map(|it| it.opener());
        reader.place.move_to(joined.unwrap_or(length..length));
        reader.set_front(Front::default());
        self.show(opener);
        Route::Give(Err(ErrorKind::UnclosedMode { mode }))
    }
}

#[inline]
fn kind<T: Grammar, E>(failure: Failure) -> ErrorKind<E> {
    match failure {
        Failure::NoMatch(Obstacle { found, offset, under_way }) => {
            ErrorKind::NoMatch(Mismatch { found, offset, rules: T::NAMES.under_way[under_way] })
        }
        Failure::Unclosed(rule) => ErrorKind::UnclosedNested { rule: T::NAMES.of(rule) },
        Failure::CloserTooLong(rule) => ErrorKind::CloserTooLong { rule: T::NAMES.of(rule) },
        Failure::InvalidCount(rule) => ErrorKind::InvalidCount { rule: T::NAMES.of(rule) },
        Failure::Unfinished => ErrorKind::Unfinished,
    }
}
