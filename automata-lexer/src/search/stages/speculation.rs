//! Running the switch on a guess: it gives a rule, and runs no code.

use crate::generated::{Cursor, Form, TokenSink};
use crate::types::source::Sealed;
use crate::{Actions, Mode};
use automata_engine::pretokenizer::Entry;
use automata_engine::{meter, symbol::Encoding, tables::Loops, tables::RuleNumber};
use core::{marker::PhantomData, ops::Range};

/// The first token from `position` on.
///
/// If the switch gives up, all that it has read becomes one unresolved candidate. So no
/// failed scan is repeated, and no memo is needed.
#[inline(always)]
pub(super) fn scan<'src, T: Actions<'src, S, E>, S, E>(
    bytes: &[u8],
    position: usize,
    mode: T::Mode,
) -> (Range<usize>, Entry) {
    if let Some(&rule) = T::SINGLES.get(mode.index() * 256 + usize::from(bytes[position]))
        && T::fieldless(rule.into()).map(core::mem::forget).is_some()
    {
        return (position..position + 1, Entry::new(RuleNumber(rule.into()), 0));
    }
    let mut cursor = Cursor::new(bytes, position, Loops::NONE);
    let entry = T::scan(&mut cursor, mode, &mut Guess::<S, E>(PhantomData));
    meter::count(cursor.reach() - position);
    match entry {
        Some(entry) => (cursor.start..cursor.position, entry),
        None => {
            let end = end_of_failure(bytes, cursor.start..cursor.reach(), T::Source::ENCODING);
            (cursor.start..end, Entry::UNRESOLVED)
        }
    }
}

#[cold]
#[inline(never)]
fn end_of_failure(bytes: &[u8], read: Range<usize>, encoding: Encoding) -> usize {
    encoding.boundary_before(bytes, read.end).max(read.start + encoding.width(bytes[read.start]))
}

/// The form of a guess, and its sink.
struct Guess<S, E>(PhantomData<fn(S, E)>);

impl<S, E> Form for Guess<S, E> {
    const IS_CHUNK: bool = true;
}

impl<'src, T: Actions<'src, S, E>, S, E> TokenSink<T> for Guess<S, E> {
    type Form = Self;
    type Output = Entry;

    #[inline(always)]
    fn token(&mut self, input: &mut Cursor<'_, T, Self>, token: T) -> Option<Entry> {
        // A `Drop` of the user's must not see a token that may never be lexed.
        let kind: u16 = core::mem::ManuallyDrop::new(token).kind().into();
        input.is_settled().then_some(Entry::new(RuleNumber(kind.into()), 0))
    }

    #[inline(always)]
    fn any(&mut self, input: &mut Cursor<'_, T, Self>, rule: u32) -> Option<Entry> {
        let guard = match T::simple(rule, T::Source::EMPTY).map(core::mem::forget) {
            Some(()) => 0,
            // Its code needs to know where the body lies, which a block does not keep.
            None if T::TABLES.is_measured(RuleNumber(rule)) => Entry::ANY_BYTE,
            None => Entry::CODE,
        };
        input.is_settled().then_some(Entry::new(RuleNumber(rule), guard))
    }
}
