//! The iterator over tokens: the loop that joins scanner, walker and actions.
//!
//! The generated scanner decides nearly every match, and most matches are a token at once.
//! Whatever it leaves (errors, long fallbacks, the end of input, items that wait) takes a
//! *detour*, mostly through the table walker.

mod detour;
mod form;
mod parsing;

#[cfg(feature = "std")]
pub(crate) use form::Chunk;
pub(crate) use form::{Driver, Pause};

use crate::generated::Cursor;
use crate::{Actions, Error, Grammar, Lexeme};
use automata_engine::walk::Walker;
use automata_engine::{meter, tables::RuleNumber};
use core::{fmt, iter::FusedIterator, ops::ControlFlow, ops::Range};
use form::Whole;
use parsing::Peeked;

/// What a [`Lexer`] yields: a token and its byte range, or an error.
pub type Item<T> = Result<(T, Range<usize>), Error<<T as Grammar>::Error>>;

/// An iterator over the tokens of an input, made by `Token::lexer(input)`.
///
/// `S` is the type of `#[lexer(state = S)]`. A clone is a checkpoint: it copies the
/// state and the pushed modes, and nothing of the input.
pub struct Lexer<'src, T: Grammar, S = ()> {
    pub(crate) lexeme: Lexeme<'src, T, S>,
    /// A rule's own item, which waits for the tokens that its action emitted.
    held: Option<Item<T>>,
    peeked: Option<Peeked<T>>,
    pub(crate) walker: Walker<T::Memo>,
}

/// In place of a rule: the scanner leaves the next item to the detour.
const UNDECIDED: RuleNumber = RuleNumber(u32::MAX);

/// In place of a rule: the scanner has run out of a chunk, and will try again.
const RUN_OUT: RuleNumber = RuleNumber(u32::MAX - 1);

impl<'src, T: Actions<'src, S>, S> Lexer<'src, T, S> {
    #[inline]
    pub(crate) fn new(source: &'src T::Source, state: S) -> Self {
        let lexeme = Lexeme::new(source, state);
        Lexer { lexeme, held: None, peeked: None, walker: Walker::default() }
    }

    /// The next item. If there is none before the end of input, `form` learns why.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pull<F: Driver<T>>(&mut self, form: &mut F) -> Option<Item<T>> {
        let rule = self.scan(form);
        match T::fieldless(rule.0) {
            Some(token) => Some(Ok((token, self.span_in::<F>()))),
            None => self.complete(rule, form),
        }
    }

    /// The span of the last match. Only a chunk can start anywhere but at 0.
    #[inline(always)]
    fn span_in<F: Driver<T>>(&self) -> Range<usize> {
        if F::IS_CHUNK { self.lexeme.range() } else { self.lexeme.start..self.lexeme.end }
    }

    /// Runs the generated scanner, and makes what it finds the current match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan<F: Driver<T>>(&mut self, form: &mut F) -> RuleNumber {
        let lexeme = &mut self.lexeme;
        if lexeme.is_held_up {
            return UNDECIDED;
        }
        let (bytes, known_loops) = (lexeme.source.as_ref(), self.walker.known_loops());
        let mut cursor = Cursor::<T, F>::new(bytes, lexeme.end, known_loops);
        let rule = T::scan(&mut cursor, lexeme.modes.current);
        form.saw(cursor.reach());
        meter::count(cursor.reach() - lexeme.end);
        if let Some(rule) = rule.filter(|_| cursor.is_settled()) {
            (lexeme.start, lexeme.end) = (cursor.start, cursor.position);
            return RuleNumber(rule);
        }
        lexeme.end = cursor.start;
        let will_rescan = rule.is_none()
            && cursor.has_run_out()
            && form.chunk().is_some_and(|chunk| chunk.will_rescan(cursor.position - cursor.start));
        if will_rescan { RUN_OUT } else { UNDECIDED }
    }

    /// Runs `rule` on the current match, and lexes on until there is an item.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn complete<F: Driver<T>>(&mut self, mut rule: RuleNumber, form: &mut F) -> Option<Item<T>> {
        loop {
            if F::IS_CHUNK && rule == RUN_OUT {
                form.pause(Pause::Starved);
                return None;
            }
            if rule == UNDECIDED {
                match self.detour(form) {
                    ControlFlow::Continue(walked) => rule = walked,
                    ControlFlow::Break(item) => return item,
                }
            }
            if !form.admits(rule) {
                return None;
            }
            let accepted = T::accept(rule.0, &mut self.lexeme);
            if F::IS_CHUNK && self.lexeme.has_overreached() {
                form.pause(Pause::Overreached);
                return None;
            }
            let span = self.span_in::<F>();
            let item = match accepted {
                Ok(Some(token)) => Some(Ok((token, span))),
                Err(kind) => Some(Err(Error { kind, span })),
                Ok(None) if F::KEEPS_SKIPS => {
                    form.pause(Pause::Skipped(rule, span));
                    return None;
                }
                Ok(None) => None,
            };
            match item {
                Some(item) if self.lexeme.emitted.is_empty() => return Some(item),
                Some(item) => self.held = Some(item),
                None => {}
            }
            rule = self.scan(form);
        }
    }
}

impl<'src, T: Grammar, S> Lexer<'src, T, S> {
    /// Whether items have been lexed and not yet handed out.
    #[inline]
    pub(crate) fn has_pending_items(&self) -> bool {
        self.lexeme.is_held_up
            && (!self.lexeme.emitted.is_empty()
                || self.held.is_some()
                || self.peeked.as_ref().is_some_and(Peeked::has_item))
    }

    /// Whether the offset, the modes and the state are all there is to know.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_between_matches(&self) -> bool {
        self.walker.phase == automata_engine::walk::Phase::Reading && !self.has_pending_items()
    }

    /// Drops the items that have been lexed and not yet handed out.
    pub(crate) fn drop_pending_items(&mut self) {
        self.lexeme.emitted = crate::types::queue::Queue::new();
        (self.held, self.peeked) = (None, None);
    }

    /// Forgets what has been lexed, and stands at `offset`, which must be a boundary.
    pub(crate) fn restart(&mut self, offset: usize) {
        self.drop_pending_items();
        (self.lexeme.start, self.lexeme.end) = (offset, offset);
        self.walker.phase = Default::default();
    }
}

impl<'src, T: Actions<'src, S>, S> Iterator for Lexer<'src, T, S> {
    type Item = Item<T>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<Item<T>> {
        self.pull(&mut Whole)
    }
}

impl<'src, T: Actions<'src, S>, S> FusedIterator for Lexer<'src, T, S> {}

impl<T: Grammar<Error: Clone> + Clone, S: Clone> Clone for Lexer<'_, T, S> {
    #[inline]
    fn clone(&self) -> Self {
        Lexer {
            lexeme: self.lexeme.clone(),
            held: self.held.clone(),
            peeked: self.peeked.clone(),
            walker: self.walker.clone(),
        }
    }
}

impl<T: Grammar, S> fmt::Debug for Lexer<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("offset", &self.offset())
            .field("mode", &self.mode())
            .finish_non_exhaustive()
    }
}
