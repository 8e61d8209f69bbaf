//! The last strategy: the engine's interpreter, which never declines.

use super::{Driver, Outcome, Pause, Report, Scanner, Slot};
use crate::reader::{Own, Pending};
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
            Next::Match(Match { rule, span, pattern_length }) => {
                let rule = reader.keyword_or(rule, reader.mode().index(), local(span.clone()));
                reader.place.move_to(local(span.clone()));
                reader.opener_length.set(pattern_length);
                reader.open_match();
                if T::TABLES.has_trailing_rules() && reader.interpreter.knows_match_at(span.end) {
                    reader.place.set(Pending::CutMatch);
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

    #[inline(always)]
    fn interpret<F: Driver<T>>(&mut self, form: &mut F) -> Next {
        if form.starts_again(self.reader().place.bytes().len()) {
            return Next::Starved;
        }
        let (reader, mut fresh) = (self.reader_mut(), Search::default());
        let (ending, search) = match form.chunk() {
            Some(chunk) => (chunk.ending, &mut chunk.search),
            None => (reader.ending(), &mut fresh),
        };
        let (text, situation) = (reader.text_until(ending), reader.situation(F::ERRORS));
        let next = reader.interpreter.next(Own::<T>::TABLES, &text, situation, search);
        if F::IS_CHUNK && !search.is_idle() {
            reader.place.set(Pending::Search);
        } else if F::IS_CHUNK {
            reader.place.clear(Pending::Search);
        }
        form.saw(text.reach());
        next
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
