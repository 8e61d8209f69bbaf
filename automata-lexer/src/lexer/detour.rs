//! What the generated switch leaves: items that wait, and all that needs the interpreter.

use super::form::{Driver, Pause};
use super::pass::Report;
use super::scanner::{Scanner, Spanless};
use super::words::Slot;
use crate::generated::Outcome;
use crate::reader::{Conduct, Own, Pending};
use crate::{Actions, ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::interpret::{Failure, Match, Next, Obstacle, Prefix, Search, Situation, Text};
use automata_engine::tables::RuleNumber;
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
        if !self.reader().place.pending().is_empty() {
            if let Some(item) = self.next_waiting() {
                return Route::Give(item);
            }
            if self.clear_pending() {
                return Route::Scan;
            }
        } else if form.chunk().is_some_and(|chunk| chunk.will_rescan()) {
            form.pause(Pause::Starved);
            return Route::Stop;
        }
        let next = self.walk(form);
        self.arrive(next, form)
    }

    #[inline]
    fn next_waiting(&mut self) -> Option<Spanless<T, E>> {
        let (token, span) = self.reader_mut().emitted.pop().unzip();
        let item = token.map(Ok).or_else(|| self.held.take());
        if self.held.is_none() && self.reader().emitted.is_empty() {
            self.reader_mut().place.clear(Pending::Items);
        }
        if span.is_some() {
            self.reader_mut().conduct = Conduct::Emitted;
        }
        self.show(span);
        item
    }

    /// Lifts the holds that have passed, and gives whether none is left.
    #[inline]
    fn clear_pending(&mut self) -> bool {
        let reader = self.reader_mut();
        if reader.place.pending().contains(Pending::Memo) {
            reader.unpack();
        }
        if !reader.interpreter.knows_match_at(reader.span().end) {
            reader.place.clear(Pending::CutMatch);
        }
        reader.place.pending().is_empty()
    }

    /// Gives the last item `span`, or else that of the match.
    #[inline]
    pub(super) fn show(&mut self, span: Option<Range<usize>>) {
        match span.filter(|span| *span != self.reader().span()) {
            Some(span) => {
                self.own_span = span;
                self.reader_mut().place.set(Pending::OwnSpan);
            }
            None => self.reader_mut().place.clear(Pending::OwnSpan),
        }
    }

    #[inline(always)]
    fn walk<F: Driver<T>>(&mut self, form: &mut F) -> Next {
        let reader = self.reader_mut();
        let situation = Situation {
            position: if F::IS_CHUNK { reader.span().end } else { reader.place.end() },
            mode: reader.mode().index(),
            depth: reader.depth(),
            prefix: reader.joined.get().prefix,
            errors: F::ERRORS,
            scope: reader.scope,
        };
        let chunk = form.chunk();
        let text = reader.text_until(chunk.as_ref().map_or(reader.ending(), |chunk| chunk.ending));
        let is_idle = chunk.as_ref().is_none_or(|chunk| chunk.search.is_idle());
        let glanced = if is_idle {
            reader.interpreter.glance(Own::<T>::TABLES, &text, situation)
        } else {
            None
        };
        let next = glanced
            .unwrap_or_else(|| self.search(&text, situation, chunk.map(|it| &mut it.search)));
        form.saw(text.reach());
        next
    }

    #[cold]
    #[inline(never)]
    fn search(
        &mut self,
        text: &Text<'_>,
        situation: Situation,
        kept: Option<&mut Search<T::Memo>>,
    ) -> Next {
        let (reader, mut fresh) = (self.reader_mut(), Search::default());
        let is_kept = kept.is_some();
        let search = kept.unwrap_or(&mut fresh);
        let next = reader.interpreter.walk(Own::<T>::TABLES, text, situation, search);
        if is_kept && !search.is_idle() {
            reader.place.set(Pending::Search);
        } else {
            reader.place.clear(Pending::Search);
        }
        next
    }

    /// Moves to what the interpreter has found.
    #[inline(always)]
    fn arrive<F: Driver<T>>(&mut self, next: Next, form: &mut F) -> Route<T, E> {
        let reader = self.reader_mut();
        let (base, length) =
            (if F::IS_CHUNK { reader.base } else { 0 }, reader.place.bytes().len());
        let local = |span: &Range<usize>| span.start - base..span.end - base;
        let (span, route) = match next {
            Next::Starved => {
                form.pause(Pause::Starved);
                return Route::Stop;
            }
            Next::Match(Match { rule, span, pattern_length }) => {
                reader.place.move_to(local(&span));
                reader.opener_length.set(pattern_length);
                reader.open_match();
                if T::TABLES.has_trailing_rules() && reader.interpreter.knows_match_at(span.end) {
                    reader.place.set(Pending::CutMatch);
                }
                return Route::Run(rule);
            }
            Next::Failure(failure, span) => (local(&span), Route::Give(Err(kind::<T, E>(failure)))),
            Next::UnclosedMode(joined) => {
                return self.report_unclosed(joined.map(|it| local(&it)));
            }
            Next::End => (length..length, Route::Stop),
        };
        reader.place.move_to(span);
        reader.set_prefix(Prefix::default());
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
        reader.set_prefix(Prefix::default());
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
