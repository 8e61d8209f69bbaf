//! The iterator over tokens: the loop that joins scanner, walker and actions.
//!
//! It has three tiers, each called only for what the one before leaves:
//!
//! 1. `pull` takes a piece that is already cut, and makes a token that needs no code. Only this
//!    is inlined into a parser.
//! 2. `scan` cuts the next window or runs the generated switch, and `complete` runs actions.
//! 3. Errors, long fallbacks, the end of input and items that wait take a `detour`.

mod detour;
mod form;
mod parsing;

#[cfg(feature = "std")]
pub(crate) use form::Chunk;
pub(crate) use form::{Driver, Pause};

use crate::generated::{Cursor, pieces::Cut};
use crate::types::chain::Chained;
use crate::types::source::Sealed;
use crate::{Actions, Error, ErrorKind, Grammar, Lexeme, Mode};
use automata_engine::walk::{Front, LONG_CUT, Stand, Walker};
use automata_engine::{meter, pieces::NO_SINGLE, tables::RuleNumber};
use core::{fmt, iter::FusedIterator, ops::ControlFlow, ops::Range};
use form::Whole;
use parsing::Peeked;

/// What a [`Lexer`] yields: a token and its byte range, or an error.
pub type Item<T, E = <T as Grammar>::Error> = Result<(T, Range<usize>), Error<E>>;

/// An item without its span, which the lexer has.
type Spanless<T, E> = Result<T, ErrorKind<E>>;

/// An iterator over the tokens of an input, made by `Token::lexer(input)`.
///
/// `S` is the type of `#[lexer(state = S)]`. A clone is a checkpoint: it copies the
/// state and the pushed modes, and nothing of the input.
///
/// `E` needs naming only where the error type borrows the input and the enum does not.
#[repr(C)]
pub struct Lexer<'src, T: Grammar, S = (), E = <T as Grammar>::Error> {
    pub(crate) lexeme: Lexeme<'src, T, S>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    held: Option<Spanless<T, E>>,
    peeked: Option<Peeked<T, E>>,
    /// The span of the last item taken, if that is not the current match. Then the lexer is held up.
    shown: Option<Range<usize>>,
    pub(crate) walker: Walker<T::Memo>,
}

/// In place of a rule: the scanner leaves the next item to the detour.
const UNDECIDED: RuleNumber = RuleNumber(u32::MAX);

/// In place of a rule: the scanner has run out of a chunk, and will try again.
const RUN_OUT: RuleNumber = RuleNumber(u32::MAX - 1);

/// In place of a rule: the detour was not needed after all.
const RETRY: RuleNumber = RuleNumber(u32::MAX - 2);

/// In place of a rule: the input has ended, and nothing is left to do.
const END: RuleNumber = RuleNumber(u32::MAX - 3);

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    #[inline]
    pub(crate) fn new(source: &'src T::Source, state: S) -> Self {
        let lexeme = Lexeme::new(source, state);
        Lexer { lexeme, held: None, peeked: None, shown: None, walker: Walker::default() }
    }

    /// The next item. If there is none before the end of input, `form` learns why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pull<F: Driver<T>>(&mut self, form: &mut F) -> Option<Item<T, E>> {
        let rule = match self.cut(form) {
            Some(rule) => rule,
            None => self.scan(form),
        };
        let text = if T::BORROWS { self.lexeme.text() } else { T::Source::EMPTY };
        if let Some(token) = T::simple(rule.0, text) {
            return Some(Ok((token, self.span_in::<F>())));
        }
        if rule == END {
            return None;
        }
        // If `complete` gave the item itself, the simple token would go through memory too.
        let result = self.complete(rule, form)?;
        let span = self.shown.clone().unwrap_or(self.span_in::<F>());
        Some(match result {
            Ok(token) => Ok((token, span)),
            Err(kind) => Err(Error { kind: Chained::new(kind, T::SOURCE_OF), span }),
        })
    }

    /// The span of the last match. Only a chunk can start anywhere but at 0.
    #[inline(always)]
    fn span_in<F: Driver<T>>(&self) -> Range<usize> {
        if F::IS_CHUNK { self.lexeme.range() } else { self.lexeme.start..self.lexeme.end }
    }

    /// Makes the next piece the current match, if it is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cut<F: Driver<T>>(&mut self, form: &mut F) -> Option<RuleNumber> {
        let lexeme = &mut self.lexeme;
        let (bytes, mode) = (lexeme.source.as_ref(), lexeme.modes.current.index());
        let Cut { rule, start, end } = match T::CUTTERS {
            [] if T::SINGLES.is_empty() || lexeme.is_held_up => return None,
            [] => {
                let rule = T::SINGLES[mode * 256 + *bytes.get(lexeme.end)? as usize];
                let rule = (rule != NO_SINGLE).then_some(RuleNumber(rule.into()))?;
                Cut { rule, start: lexeme.end, end: lexeme.end + 1 }
            }
            // In the other modes there are no pieces.
            [only] => lexeme.pieces.take(only)?,
            cutters => lexeme.pieces.take(&cutters[T::CUTTER_INDICES[mode]?])?,
        };
        (lexeme.start, lexeme.end) = (start, end);
        form.saw(end);
        meter::count(1);
        Some(rule)
    }

    /// Finds the match that `cut` has not, and makes it the current one.
    #[inline(always)]
    fn scan<F: Driver<T>>(&mut self, form: &mut F) -> RuleNumber {
        if T::CUTTERS.is_empty() { self.scan_often(form) } else { self.scan_seldom(form) }
    }

    #[inline(never)]
    fn scan_often<F: Driver<T>>(&mut self, form: &mut F) -> RuleNumber {
        self.refill_or_switch(form)
    }

    /// A call that is marked so lets the path of an easy piece be a straight line.
    #[cold]
    #[inline(never)]
    fn scan_seldom<F: Driver<T>>(&mut self, form: &mut F) -> RuleNumber {
        self.refill_or_switch(form)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn refill_or_switch<F: Driver<T>>(&mut self, form: &mut F) -> RuleNumber {
        if self.lexeme.is_held_up {
            return UNDECIDED;
        }
        let (bytes, mut start) = (self.lexeme.source.as_ref(), self.lexeme.end);
        let index = T::CUTTER_INDICES.get(self.lexeme.mode().index()).copied().flatten();
        let cutter = index.filter(|_| !self.lexeme.pieces.rests()).map(|index| &T::CUTTERS[index]);
        if let Some(cutter) = cutter {
            if self.lexeme.pieces.are_spent() {
                self.lexeme.pieces.refill(cutter, bytes, start, F::KEEPS_SKIPS);
                if let Some(rule) = self.cut(form) {
                    return rule;
                }
            }
            start = self.lexeme.pieces.give_up(cutter, bytes, start);
        }
        let rule = self.switch(start, form);
        if let Some(cutter) = cutter {
            self.lexeme.pieces.weigh(start);
            self.lexeme.pieces.skip_to(self.lexeme.end);
            if rule.0 < END.0 && self.lexeme.pieces.are_spent() {
                self.lexeme.pieces.refill(cutter, bytes, self.lexeme.end, F::KEEPS_SKIPS);
            }
        }
        rule
    }

    /// Runs the generated scanner from `start`.
    #[inline(always)]
    fn switch<F: Driver<T>>(&mut self, start: usize, form: &mut F) -> RuleNumber {
        let lexeme = &mut self.lexeme;
        let mut cursor =
            Cursor::<T, F>::new(lexeme.source.as_ref(), start, self.walker.known_loops());
        let rule = T::scan(&mut cursor, lexeme.modes.current);
        form.saw(cursor.reach());
        meter::count(cursor.reach() - start);
        if let Some(rule) = rule.filter(|_| cursor.is_settled()) {
            (lexeme.start, lexeme.end) = (cursor.start, cursor.position);
            if T::CLOSES {
                lexeme.opener_length = cursor.opener_length;
            }
            return RuleNumber(rule);
        }
        lexeme.end = cursor.start;
        if !F::IS_CHUNK && cursor.start == lexeme.source.as_ref().len() {
            let (mode, depth) = (lexeme.mode().index(), lexeme.depth());
            if self.walker.ends_plainly(T::TABLES, Stand { position: cursor.start, mode, depth }) {
                lexeme.start = cursor.start;
                return END;
            }
        }
        let will_rescan = rule.is_none()
            && cursor.has_run_out()
            && form.chunk().is_some_and(|chunk| chunk.will_rescan(cursor.position - cursor.start));
        if will_rescan { RUN_OUT } else { UNDECIDED }
    }

    /// Runs `rule` on the current match, and lexes on until there is an item.
    #[inline(never)]
    fn complete<F: Driver<T>>(&mut self, rule: RuleNumber, form: &mut F) -> Option<Spanless<T, E>> {
        let item = self.run_rules(rule, form);
        self.guard_front();
        item
    }

    #[inline(always)]
    fn run_rules<F: Driver<T>>(
        &mut self,
        mut rule: RuleNumber,
        form: &mut F,
    ) -> Option<Spanless<T, E>> {
        loop {
            if rule == END {
                return None;
            }
            if F::IS_CHUNK && rule == RUN_OUT {
                form.pause(Pause::Starved);
                return None;
            }
            if rule == UNDECIDED {
                if F::CAN_PEEK && self.peeked.is_some() {
                    return self.take_peeked();
                }
                match self.detour(form) {
                    ControlFlow::Continue(RETRY) => {
                        rule = self.scan(form);
                        continue;
                    }
                    ControlFlow::Continue(walked) => rule = walked,
                    ControlFlow::Break(item) => return item,
                }
            }
            if !form.admits(rule) {
                return None;
            }
            let (matched, mode) = (self.lexeme.start..self.lexeme.end, self.lexeme.mode());
            if T::JOINS {
                self.join_front();
            }
            let accepted = T::accept(rule.0, &mut self.lexeme);
            if !T::CUTTERS.is_empty() && self.lexeme.end != matched.end {
                self.lexeme.pieces.skip_to(self.lexeme.end);
            }
            if self.lexeme.is_held_up && self.lexeme.end + LONG_CUT < matched.end {
                self.learn_match(rule, matched, mode);
            }
            if F::IS_CHUNK && self.lexeme.has_overreached() {
                form.pause(Pause::Overreached);
                return None;
            }
            let item = match accepted {
                Ok(Some(token)) => Some(Ok(token)),
                Err(kind) => Some(Err(kind)),
                Ok(None) if T::joins(rule.0) => {
                    self.walker.front = Front::new(self.lexeme.range());
                    None
                }
                Ok(None) if F::KEEPS_SKIPS => {
                    form.pause(Pause::Skipped(rule, self.span_in::<F>()));
                    return None;
                }
                Ok(None) => None,
            };
            match item {
                Some(item) if !self.lexeme.is_held_up || self.lexeme.emitted.is_empty() => {
                    return Some(item);
                }
                Some(item) => self.held = Some(item),
                None => {}
            }
            rule = self.cut(form).unwrap_or_else(|| self.scan(form));
        }
    }
}

impl<'src, T: Grammar, S, E> Lexer<'src, T, S, E> {
    /// Whether items have been lexed and not yet handed out.
    #[inline]
    pub(crate) fn has_pending_items(&self) -> bool {
        self.lexeme.is_held_up
            && (!self.lexeme.emitted.is_empty()
                || self.held.is_some()
                || self.peeked.as_ref().is_some_and(Peeked::has_item))
    }

    /// Where the next item starts at the earliest.
    #[inline]
    pub(crate) fn next_start(&self) -> usize {
        if T::JOINS { self.walker.front.start_for(self.offset()) } else { self.offset() }
    }

    /// Extends the current match over the text that waits for it.
    #[inline]
    fn join_front(&mut self) {
        let lexeme = &mut self.lexeme;
        let start = self.walker.front.join(lexeme.range().start) - lexeme.base;
        (lexeme.start, lexeme.joined_length) = (start, lexeme.start - start);
    }

    /// Keeps the next token from being made in `pull`, if text waits for it.
    #[inline]
    pub(crate) fn guard_front(&mut self) {
        if T::JOINS && self.walker.front.waits_at(self.lexeme.range().end) {
            self.lexeme.hold_up();
        }
    }

    /// Whether the offset, the modes and the state are all there is to know.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_between_matches(&self) -> bool {
        self.walker.phase == automata_engine::walk::Phase::Reading
            && !self.has_pending_items()
            && self.next_start() == self.offset()
    }

    /// Drops the items that have been lexed and not yet handed out.
    pub(crate) fn drop_pending_items(&mut self) {
        self.lexeme.emitted = crate::types::queue::Queue::new();
        (self.held, self.peeked, self.shown) = (None, None, None);
    }

    /// Forgets what has been lexed, and stands at `offset`, which must be a boundary.
    pub(crate) fn restart(&mut self, offset: usize) {
        self.drop_pending_items();
        (self.lexeme.start, self.lexeme.end) = (offset, offset);
        self.lexeme.pieces.clear();
        (self.walker.phase, self.walker.front) = Default::default();
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> Iterator for Lexer<'src, T, S, E> {
    type Item = Item<T, E>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<T, E>> {
        self.pull(&mut Whole)
    }
}

impl<'src, T: Actions<'src, S, E>, S, E> FusedIterator for Lexer<'src, T, S, E> {}

impl<T: Grammar + Clone, S: Clone, E: Clone> Clone for Lexer<'_, T, S, E> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer {
            lexeme: self.lexeme.clone(),
            held: self.held.clone(),
            peeked: self.peeked.clone(),
            shown: self.shown.clone(),
            walker: self.walker.clone(),
        }
    }
}

impl<T: Grammar, S, E> fmt::Debug for Lexer<'_, T, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
