//! The way of a token from its first byte to the finished item. Every form runs this.
//!
//! There are three tiers, and each is called only for what the one before leaves:
//!
//! 1. `quick_token` makes a token that a table decides. Only this is inlined into a parser.
//! 2. `scan` is the generated switch, with the code of each rule at its accepting states.
//! 3. `persist` goes on after a match that gave no item, and takes the detour.

use super::form::Driver;
use super::pass::{Pass, Report};
use super::words::Slot;
use crate::generated::Outcome;
use crate::reader::{Handover, Pending, Pretokenizing, Reader};
use crate::types::source::Sealed;
use crate::{Actions, ErrorKind, Grammar, Lexeme, Mode};
use automata_engine::interpret::Phase;
use automata_engine::{meter, tables::RuleNumber};
use core::ops::Range;

/// An item without its span, which the lexer has.
pub(crate) type Spanless<T, E> = Result<T, ErrorKind<E>>;

/// Where the work on an item starts.
#[derive(Clone, Copy)]
pub(crate) enum Begin {
    /// At its first byte.
    Switch,
    /// At the code of this rule. A table has found the match, which is the current one.
    Code(RuleNumber),
}

/// A lexer that cannot peek.
#[repr(C)]
pub(crate) struct Scanner<'src, T: Grammar, S, E> {
    pub lexeme: Lexeme<'src, T, S>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    pub(super) held: Option<Spanless<T, E>>,
    /// The span of the last item, under [`Pending::OwnSpan`].
    pub(super) own_span: Range<usize>,
}

impl<'src, T: Actions<'src, S, E>, S, E> Scanner<'src, T, S, E> {
    /// The next item. If there is none before the end of input, `form` learns why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull<F: Driver<T>, X: Report<E>>(&mut self, form: &mut F) -> Option<Result<T, X>> {
        self.pull_and(form, |_| {})
    }

    /// The same, after `mend` has seen each item that may be an error, while that is still in memory.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn pull_and<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        mend: impl FnOnce(&mut Slot<T, X>),
    ) -> Option<Result<T, X>> {
        let mut entry = Begin::Switch;
        if let Some(token) = self.quick_token(form, &mut entry) {
            return Some(Ok(token));
        }
        let mut slot = Slot::empty();
        match self.work(entry, form, &mut slot) {
            Outcome::Over => {}
            outcome => self.persist(outcome, form, &mut slot),
        }
        mend(&mut slot);
        slot.into_item()
    }

    /// The next token, if tables alone make it. Otherwise `entry` says where the work starts.
    // In a `Result`, the optimizer would cut the token's words at the fields of the entry.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn quick_token<F: Driver<T>>(&mut self, form: &mut F, entry: &mut Begin) -> Option<T> {
        if T::CUTTERS.is_empty() {
            return self.take_single(form);
        }
        let rule = self.take_candidate(form)?;
        *entry = Begin::Code(rule);
        let place = &self.reader().place;
        let text = if T::BORROWS {
            place.source().inside(place.start(), place.end())?
        } else {
            T::Source::EMPTY
        };
        T::simple(rule.0, text)
    }

    /// Does what `quick_token` has left.
    #[inline(always)]
    pub fn work<F: Driver<T>, X: Report<E>>(
        &mut self,
        entry: Begin,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        match entry {
            Begin::Code(rule) => self.run(rule, form, slot),
            Begin::Switch if T::CUTTERS.is_empty() => self.scan(form, slot),
            Begin::Switch => self.cut_or_scan(form, slot),
        }
    }

    /// Goes on from `outcome` until there is an item, or a pause.
    #[cold]
    #[inline(never)]
    pub fn persist<F: Driver<T>, X: Report<E>>(
        &mut self,
        mut outcome: Outcome,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) {
        loop {
            outcome = match outcome {
                Outcome::Over => return self.enqueue::<F>(),
                Outcome::Stuck => self.detour(form, slot),
                Outcome::Next => self.work(Begin::Switch, form, slot),
            };
        }
    }

    /// The next token, if it has no code and is always this one byte.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_single<F: Driver<T>>(&mut self, form: &mut F) -> Option<T> {
        let reader = &mut self.lexeme.reader;
        let start = reader.place.end();
        if T::SINGLES.is_empty() || !reader.place.pending().is_empty() {
            return None;
        }
        let byte = *reader.place.bytes().get(start)?;
        let token = T::fieldless(T::SINGLES[reader.mode().index() * 256 + byte as usize].into())?;
        reader.place.move_to(start..start + 1);
        self.open_match(form);
        Some(token)
    }

    /// Makes the next candidate the current match, if it is a resolved one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take_candidate<F: Driver<T>>(&mut self, form: &mut F) -> Option<RuleNumber> {
        let pretokenizer = match T::CUTTERS {
            // In the other modes no candidates are queued.
            [only] => only,
            _ => self.pretokenizing::<F>()?.pretokenizer,
        };
        let rule = self.reader_mut().place.take_candidate(pretokenizer)?;
        self.open_match(form);
        Some(rule)
    }

    #[inline(always)]
    fn open_match<F: Driver<T>>(&mut self, form: &mut F) {
        form.saw(self.reader().place.end());
        meter::count(1);
        self.reader_mut().open_match();
    }

    /// Cuts the next window if the last is spent, and leaves an unresolved candidate to the switch.
    /// Marked as cold, the call lets the path of a resolved candidate be a straight line.
    #[cold]
    #[inline(never)]
    fn cut_or_scan<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        match self.pretokenizing::<F>() {
            Some(_) if self.reader().place.has_candidates() => self.scan_unresolved(form, slot),
            _ if !self.reader().place.pending().is_empty() => Outcome::Stuck,
            Some(_) if !self.reader_mut().place.rests() => self.cut(form, slot),
            _ => self.scan(form, slot),
        }
    }

    #[inline(never)]
    fn cut<F: Driver<T>, X: Report<E>>(&mut self, form: &mut F, slot: &mut Slot<T, X>) -> Outcome {
        if let Some(how) = self.pretokenizing::<F>() {
            self.reader_mut().place.refill(how);
        }
        let mut entry = Begin::Switch;
        if let Some(token) = self.quick_token(form, &mut entry) {
            slot.put(Ok(token));
            return Outcome::Over;
        }
        match entry {
            Begin::Code(rule) => self.run(rule, form, slot),
            Begin::Switch if self.reader().place.has_candidates() => {
                self.scan_unresolved(form, slot)
            }
            Begin::Switch => self.scan(form, slot),
        }
    }

    #[inline(never)]
    fn scan_unresolved<F: Driver<T>, X: Report<E>>(
        &mut self,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        if let Some(how) = self.pretokenizing::<F>() {
            self.reader_mut().place.give_up(how.pretokenizer);
        }
        let outcome = self.scan(form, slot);
        if outcome == Outcome::Over {
            self.enqueue::<F>();
        }
        outcome
    }

    /// Queues the candidates that follow the current match, if its mode is cut.
    #[inline(always)]
    pub fn enqueue<F: Driver<T>>(&mut self) {
        if let Some(how) = self.pretokenizing::<F>() {
            self.lexeme.reader.place.enqueue(how);
        }
    }

    /// How the current mode is cut, if it is.
    #[inline(always)]
    fn pretokenizing<F: Driver<T>>(&self) -> Option<Pretokenizing> {
        let index = (*T::PRETOKENIZER_INDICES.get(self.lexeme.mode().index())?)?;
        let pretokenizer = &T::CUTTERS[index];
        Some(Pretokenizing {
            pretokenizer,
            index,
            drops_blanks: pretokenizer.skips_blanks && !F::KEEPS_SKIPS,
        })
    }

    /// Takes a token from its first byte to the finished item.
    #[inline(never)]
    fn scan<F: Driver<T>, X: Report<E>>(&mut self, form: &mut F, slot: &mut Slot<T, X>) -> Outcome {
        if !self.reader().place.pending().is_empty() {
            return Outcome::Stuck;
        }
        match (Pass { scanner: self, form, slot }).switch() {
            Some(outcome) => outcome,
            None if self.has_ended::<F>() => Outcome::Over,
            None => Outcome::Stuck,
        }
    }

    /// Runs the code of `rule`, which a table or the interpreter has found, on the current match.
    #[inline(never)]
    pub(super) fn run<F: Driver<T>, X: Report<E>>(
        &mut self,
        rule: RuleNumber,
        form: &mut F,
        slot: &mut Slot<T, X>,
    ) -> Outcome {
        Pass { scanner: self, form, slot }.code(rule)
    }

    /// Ends lexing, if the input has ended and the grammar has nothing to do there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn has_ended<F: Driver<T>>(&mut self) -> bool {
        let reader = &mut self.lexeme.reader;
        let end = reader.place.end();
        let has_ended = !F::IS_CHUNK
            && end == reader.place.bytes().len()
            && (T::TABLES.ends_plainly(reader.mode().index()) && reader.depth() == 0)
            && !reader.joined.get().prefix.waits_at(end);
        if has_ended {
            reader.place.start_at(end);
            reader.interpreter.phase = Phase::Done;
        }
        has_ended
    }
}

impl<'src, T: Grammar, S, E> Scanner<'src, T, S, E> {
    /// Stands after a match at `span`.
    #[inline(always)]
    pub fn new(source: &'src T::Source, span: Range<usize>, state: S) -> Self {
        Scanner::with_handover(source, span, Handover::default(), state)
    }

    #[inline(always)]
    pub fn with_handover(
        source: &'src T::Source,
        span: Range<usize>,
        handover: Handover,
        state: S,
    ) -> Self {
        Scanner::of(Reader::new(source, span, handover), state)
    }

    #[inline(always)]
    pub fn of(reader: Reader<'src, T>, state: S) -> Self {
        Scanner { lexeme: Lexeme { reader, state }, held: None, own_span: 0..0 }
    }

    #[inline(always)]
    pub fn reader(&self) -> &Reader<'src, T> {
        &self.lexeme.reader
    }

    #[inline(always)]
    pub fn reader_mut(&mut self) -> &mut Reader<'src, T> {
        &mut self.lexeme.reader
    }

    /// Where in the source the last item lies.
    #[inline(always)]
    pub fn span(&self) -> Range<usize> {
        let place = &self.reader().place;
        self.own_span().unwrap_or(place.start()..place.end())
    }

    #[inline(always)]
    pub(super) fn own_span(&self) -> Option<Range<usize>> {
        self.reader().place.pending().contains(Pending::OwnSpan).then(|| {
            crate::rarely();
            self.own_span.clone()
        })
    }

    #[cold]
    pub(super) fn hold(&mut self, item: Spanless<T, E>) {
        self.held = Some(item);
        self.reader_mut().place.set(Pending::Items);
    }

    /// Whether items have been lexed and not yet handed out.
    #[inline]
    pub fn has_waiting_items(&self) -> bool {
        self.reader().place.pending().contains(Pending::Items)
    }

    /// Whether the offset, the modes and the state are all there is to know.
    #[cfg(feature = "alloc")]
    pub fn is_between_matches(&self) -> bool {
        let reader = self.reader();
        reader.interpreter.phase == Phase::Reading
            && !self.has_waiting_items()
            && !reader.has_kept_nothing()
            && reader.next_start() == reader.span().end
    }

    /// Drops the items that have been lexed and not yet handed out.
    pub fn drop_waiting_items(&mut self) {
        self.held = None;
        let reader = self.reader_mut();
        while reader.emitted.pop().is_some() {}
        reader.place.clear(Pending::Items);
        reader.place.clear(Pending::OwnSpan);
        reader.place.clear(Pending::Peek);
    }

    /// Forgets what has been lexed, and stands at `offset`, which must be a boundary.
    pub fn restart(&mut self, offset: usize) {
        self.drop_waiting_items();
        self.reader_mut().restart(offset);
    }

    /// Extends the last item by `bytes` bytes.
    #[inline]
    pub fn bump(&mut self, bytes: usize) -> Result<(), crate::StepError> {
        let (span, source) = (self.span(), self.reader().place.source());
        let end = span.end.checked_add(bytes).filter(|&end| source.is_boundary(end));
        let end = end.ok_or(crate::StepError::InvalidOffset)?;
        if self.has_waiting_items() {
            return Err(crate::StepError::AfterPeek);
        }
        let reader = self.reader_mut();
        reader.place.clear(Pending::OwnSpan);
        reader.place.move_to(span);
        reader.resize(end);
        Ok(())
    }
}

impl<T: Grammar + Clone, S: Clone, E: Clone> Clone for Scanner<'_, T, S, E> {
    #[inline]
    fn clone(&self) -> Self {
        Scanner {
            lexeme: self.lexeme.clone(),
            held: self.held.clone(),
            own_span: self.own_span.clone(),
        }
    }
}
