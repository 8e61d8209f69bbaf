//! What a search keeps from one item to the next.

use crate::generated::Form;
use crate::reader::{Handover, Owner, Pending, Reader};
use crate::types::source::Sealed;
use crate::{ErrorKind, Grammar, Lexeme};
use core::ops::Range;

/// An item without its span, which the lexer has.
type Spanless<T, E> = Result<T, ErrorKind<E>>;

/// A lexer that cannot peek.
#[repr(C)]
pub(crate) struct Scanner<'src, T: Grammar, S, E> {
    pub lexeme: Lexeme<'src, T, S>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    pub(super) held: Option<Spanless<T, E>>,
    /// The span of the last item, under [`Pending::OwnSpan`].
    own_span: Range<usize>,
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

    /// Only a chunk can start anywhere but at 0.
    #[inline(always)]
    pub fn match_span<F: Form>(&self) -> Range<usize> {
        let reader = self.reader();
        if F::IS_CHUNK { reader.span() } else { reader.place.start()..reader.place.end() }
    }

    /// Gives the last item `span`, or else that of the match.
    #[inline]
    pub fn show(&mut self, span: Option<Range<usize>>) {
        match span.filter(|span| *span != self.reader().span()) {
            Some(span) => {
                self.own_span = span;
                self.reader_mut().place.set(Pending::OwnSpan);
            }
            None => self.reader_mut().place.clear(Pending::OwnSpan),
        }
    }

    /// What holds between the fields whenever a search starts.
    #[inline(always)]
    pub(super) fn check_invariants(&self) {
        let Reader { place, base, owner, .. } = self.reader();
        debug_assert!(place.start() <= place.end() && place.source().is_boundary(place.end()));
        debug_assert!(!place.has_candidates() || place.pending().is_empty());
        debug_assert!(self.has_waiting_items() || self.holds_nothing());
        debug_assert!(*base == 0 || *owner == Owner::Stream, "only a chunk starts past 0");
    }

    /// Whether emitted tokens wait, or a rule's own item.
    #[inline(always)]
    pub fn holds_tokens(&self) -> bool {
        self.held.is_some() || !self.reader().emitted.is_empty()
    }

    #[inline(always)]
    pub(super) fn holds_nothing(&self) -> bool {
        !self.holds_tokens() && self.reader().next_complaint().is_none()
    }

    #[cold]
    pub fn hold(&mut self, item: Spanless<T, E>) {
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
        reader.interpreter.phase == automata_engine::interpret::Phase::Reading
            && !self.has_waiting_items()
            && !reader.has_kept_nothing()
            && reader.next_start() == reader.span().end
    }

    /// Drops the items that have been lexed and not yet handed out.
    pub fn drop_waiting_items(&mut self) {
        self.held = None;
        let reader = self.reader_mut();
        while reader.emitted.pop().is_some() {}
        while reader.take_complaint().is_some() {}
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
