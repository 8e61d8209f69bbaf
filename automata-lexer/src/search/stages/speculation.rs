//! Running the switch on a guess: it gives a rule, and runs no code.

use super::Offset;
use crate::Actions;
use crate::generated::{Cursor, Form, TokenSink};
use crate::types::source::Sealed;
use automata_engine::pretokenizer::Entry;
use automata_engine::{meter, tables::Loops, tables::RuleNumber};
use core::marker::PhantomData;

/// A candidate that the switch has found: its start, its end and its entry, in one register.
#[derive(Clone, Copy, Default)]
pub(super) struct Scanned(u64);

impl Scanned {
    #[inline(always)]
    fn new(start: Offset, end: Offset, entry: Entry) -> Scanned {
        Scanned(u64::from(start) | u64::from(end) << 16 | u64::from(entry.0) << 32)
    }

    #[inline(always)]
    pub fn parts(self) -> (Offset, Offset, Entry) {
        (self.0 as Offset, (self.0 >> 16) as Offset, Entry((self.0 >> 32) as u32))
    }
}

pub(super) struct Speculator<'a, T: crate::Grammar, S, E> {
    pub bytes: &'a [u8],
    origin: usize,
    mode: T::Mode,
    types: PhantomData<fn(S, E)>,
}

impl<T: crate::Grammar, S, E> Clone for Speculator<'_, T, S, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: crate::Grammar, S, E> Copy for Speculator<'_, T, S, E> {}

impl<'a, 'src, T: Actions<'src, S, E>, S, E> Speculator<'a, T, S, E> {
    #[inline(always)]
    pub fn new(bytes: &'a [u8], origin: usize, mode: T::Mode) -> Self {
        Speculator { bytes, origin, mode, types: PhantomData }
    }

    /// The first token from `position` on, and where guessing goes on.
    ///
    /// If the switch gives up, all that it has read becomes one unresolved candidate. So no
    /// failed scan is repeated, and no memo is needed.
    #[inline(always)]
    pub fn scan(&self, position: usize) -> (Scanned, usize) {
        let mut cursor = Cursor::new(self.bytes, position, Loops::NONE);
        let entry = T::scan(&mut cursor, self.mode, &mut Guess::<S, E>(PhantomData));
        meter::count(cursor.reach() - position);
        let start = cursor.start - self.origin;
        match (entry, Offset::try_from(cursor.position - self.origin)) {
            (Some(entry), Ok(end)) => (Scanned::new(start as Offset, end, entry), cursor.position),
            _ => self.give_up(position, cursor.start, cursor.reach()),
        }
    }

    /// The same behind a call.
    #[inline(never)]
    pub fn scan_apart(&self, position: usize) -> (Scanned, usize) {
        self.scan(position)
    }

    #[cold]
    #[inline(never)]
    fn give_up(self, position: usize, start: usize, reach: usize) -> (Scanned, usize) {
        let (encoding, offset) = (T::Source::ENCODING, |it| Offset::try_from(it - self.origin));
        let second = start + self.bytes.get(start).map_or(0, |&lead| encoding.width(lead));
        let reach = encoding.boundary_before(self.bytes, reach).max(second);
        // What does not fit is the block's last, so no candidate depends on its end.
        let start = offset(start).unwrap_or((position - self.origin) as Offset);
        (Scanned::new(start, offset(reach).unwrap_or(Offset::MAX), Entry::UNRESOLVED), reach)
    }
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
    fn run(&mut self, input: &mut Cursor<'_, T, Self>, rule: u32) -> Option<Entry> {
        self.any(input, rule)
    }

    #[inline(always)]
    fn any(&mut self, input: &mut Cursor<'_, T, Self>, rule: u32) -> Option<Entry> {
        let guard = match T::simple(rule, T::Source::EMPTY).map(core::mem::forget) {
            Some(()) => 0,
            // Its code needs to know where the opener ends, which a block does not keep.
            None if T::TABLES.has_opener(RuleNumber(rule)) => Entry::ANY_BYTE,
            None => Entry::CODE,
        };
        input.is_settled().then_some(Entry::new(RuleNumber(rule), guard))
    }
}
