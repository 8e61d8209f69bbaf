//! The last strategy: the engine's interpreter, which never declines.

use super::{Driver, Outcome, Pause, Report, Scanner, Slot};
use crate::reader::{Complaint, Own, Pending, unwind};
use crate::{Actions, ErrorKind, Grammar, Mismatch, Mode};
use automata_engine::interpret::{Failure, Match, Next, Obstacle, Prefix, Search};
use core::ops::Range;

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    #[inline(never)]
    pub(super) fn by_interpreter<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        let (next, reader) = (self.interpret(form), self.reader_mut());
        let (base, length) =
            (if F::IS_CHUNK { reader.base } else { 0 }, reader.place.bytes().len());
        let local = |span: Range<usize>| span.start - base..span.end - base;
        let (mut opener, end) = (None, length..length);
        let (span, error) = match next {
            Next::Starved => {
                form.pause(Pause::Starved);
                return Outcome::Done;
            }
            Next::Question(_) => {
                form.pause(Pause::NeedsRemainder);
                return Outcome::Done;
            }
            Next::Match(Match { rule, span, ends, is_unclosed }) => {
                let rule = reader.keyword_or(rule, reader.mode().index(), local(span.clone()));
                reader.place.move_to(local(span.clone()));
                reader.ends.set(ends);
                reader.open_match();
                let cuts_matches = T::TABLES.has_trailing_rules() || T::TABLES.has_guards();
                if cuts_matches && reader.interpreter.knows_match_at(span.end) {
                    reader.place.set(Pending::CutMatch);
                }
                if is_unclosed {
                    reader.complain(Complaint::Declared(T::unclosed(rule.0)));
                }
                return self.run(rule, form, slot);
            }
            Next::Failure(failure, span) => (local(span), Some(kind::<T, E>(failure))),
            // The error has the joined text, or else the span of the token that pushed.
            Next::UnclosedMode(joined) => {
                opener = reader
                    .modes()
                    .frames()
                    .last()
                    .filter(|_| joined.is_none())
                    .map(|it| it.opener());
                let mode = T::NAMES.modes[reader.mode().index()];
                (joined.map_or(end, local), Some(ErrorKind::UnclosedMode { mode }))
            }
            Next::End => (end, None),
        };
        reader.place.move_to(span);
        reader.set_prefix(Prefix::default());
        self.show(opener);
        error.into_iter().for_each(|kind| slot.put(Err(X::report(kind))));
        Outcome::Done
    }

    /// It gives a question only if its guard has read past the match, in a stream.
    #[inline(always)]
    fn interpret<F: Driver<T>>(&mut self, form: &mut F) -> Next {
        if form.starts_again(self.reader().place.bytes().len()) {
            return Next::Starved;
        }
        let mut fresh = Search::default();
        let (ending, search) = match form.chunk() {
            Some(chunk) => (chunk.ending, &mut chunk.search),
            None => (self.reader().ending(), &mut fresh),
        };
        let (text, situation) =
            (self.reader().text_until(ending), self.reader().situation(F::ERRORS));
        let next = loop {
            let next =
                self.reader_mut().interpreter.next(Own::<T>::TABLES, &text, situation, search);
            let asked = match &next {
                Next::Question(asked) if const { T::TABLES.has_guards() } => asked,
                _ => break next,
            };
            let Some(agrees) = self.ask::<F>(asked) else {
                *search = Search::default();
                break next;
            };
            search.answer(agrees);
        };
        if F::IS_CHUNK && !search.is_idle() {
            self.reader_mut().place.set(Pending::Search);
        } else if F::IS_CHUNK {
            self.reader_mut().place.clear(Pending::Search);
        }
        form.saw(text.reach());
        next
    }

    /// Shows a match to its guard. If that needs the remainder, the lexer stays after the match.
    fn ask<F: Driver<T>>(&mut self, Match { rule, span, .. }: &Match) -> Option<bool> {
        let reader = self.reader_mut();
        let (last, joined) = (reader.place.start()..reader.place.end(), reader.joined.get());
        reader.place.move_to(span.start - reader.base..span.end - reader.base);
        reader.open_match();
        let admits = || T::admits(rule.0, &self.lexeme);
        let agrees = if F::IS_CHUNK { unwind::catch(admits).unwrap_or(false) } else { admits() };
        let reader = self.reader_mut();
        if F::IS_CHUNK && reader.needs_remainder() {
            reader.place.start_at(joined.prefix.start_for(reader.base + last.end) - reader.base);
            return None;
        }
        reader.place.move_to(last);
        reader.joined.set(joined);
        Some(agrees)
    }
}

#[inline]
fn kind<T: Grammar, E>(failure: Failure) -> ErrorKind<E> {
    let named = |rule| (T::NAMES.of(rule).name, T::NAMES.of(rule));
    match failure {
        Failure::NoMatch(Obstacle { found, offset, under_way }) => {
            ErrorKind::NoMatch(Mismatch { found, offset, rules: &T::NAMES.under_way[under_way] })
        }
        Failure::Unclosed(rule, quote) => {
            let (rule, label) = named(rule);
            ErrorKind::UnclosedNested { rule, label, quote }
        }
        Failure::CloserTooLong(rule) => {
            let (rule, label) = named(rule);
            ErrorKind::CloserTooLong { rule, label }
        }
        Failure::InvalidCount(rule) => {
            let (rule, label) = named(rule);
            ErrorKind::InvalidCount { rule, label }
        }
        Failure::Unfinished => ErrorKind::Unfinished,
    }
}
