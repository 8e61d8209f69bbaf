//! Items, stored by columns.

use crate::search::stages::Output;
use crate::types::chain::Chained;
use crate::types::source::Sealed;
use crate::{Actions, Error, ErrorKind, Grammar, Item, Lexer};
use alloc::vec::Vec;
use core::{marker::PhantomData, ops::Range};

/// So many tokens are copied whether or not a run has them, which spares a branch on its length.
const SHORT_RUN: usize = 16;

/// So many tokens show how dense the input is.
const SAMPLE: usize = 4096;

/// The most tokens to make room for on a guess.
const MAX_GUESS: usize = 1 << 22;

/// The type of a stored offset.
pub(crate) trait Width: Copy + From<u16> + core::ops::Add<Output = Self> {
    const MAX: usize;

    fn new(offset: usize) -> Self;
}

impl Width for u32 {
    const MAX: usize = u32::MAX as usize;

    #[inline(always)]
    fn new(offset: usize) -> u32 {
        offset as u32
    }
}

impl Width for usize {
    const MAX: usize = usize::MAX;

    #[inline(always)]
    fn new(offset: usize) -> usize {
        offset
    }
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Columns<K, T, E, W> {
    pub kinds: Vec<K>,
    /// By token: its start and its end. As pairs, the optimizer would copy them slowly.
    pub offsets: Vec<W>,
    /// The tokens that their kind and their text do not give, each with its index.
    pub values: Vec<(usize, T)>,
    pub errors: Vec<Error<E>>,
    /// By error: how many tokens come before it.
    pub error_places: Vec<usize>,
}

impl<K, T, E, W> Columns<K, T, E, W> {
    #[inline(always)]
    pub fn spans(&self) -> &[[W; 2]] {
        self.offsets.as_chunks().0
    }
}

/// Fills the columns.
pub(crate) struct Writer<'src, T: Grammar, S, E, W> {
    columns: Columns<T::Kind, T, E, W>,
    source: &'src T::Source,
    /// Where lexing has started.
    first: usize,
    /// Where the first item starts whose end does not fit.
    cut: usize,
    state: PhantomData<fn(S)>,
}

impl<'src, T: Actions<'src, S, E>, S, E> Lexer<'src, T, S, E> {
    /// All items that are left, as `lex` writes them. It gets the bytes whose offsets fit.
    #[inline]
    pub(crate) fn columns<W: Width>(
        &mut self,
        lex: impl FnOnce(&mut Self, &'src [u8], &mut Writer<'src, T, S, E, W>) -> Option<()>,
    ) -> Columns<T::Kind, T, E, W> {
        let (source, first) = (self.source(), self.offset());
        let columns = Columns {
            kinds: Vec::new(),
            offsets: Vec::new(),
            values: Vec::new(),
            errors: Vec::new(),
            error_places: Vec::new(),
        };
        let (bytes, cut) =
            (source.as_ref(), T::Source::ENCODING.boundary_before(source.as_ref(), W::MAX));
        let mut writer = Writer { columns, source, first, cut, state: PhantomData };
        if self.take_peeked().is_none_or(|item| writer.push(item).is_some()) {
            lex(self, &bytes[..cut], &mut writer);
        }
        if bytes.len() > W::MAX {
            let kind = Chained { kind: ErrorKind::InputTooLong, source_of: T::SOURCE_OF };
            writer.push_error(Error { kind, span: writer.cut..bytes.len() });
        }
        let Columns { kinds, offsets, .. } = &mut writer.columns;
        if kinds.capacity() > 4 * kinds.len() + 4 * SHORT_RUN {
            kinds.shrink_to_fit();
            offsets.shrink_to_fit();
        }
        writer.columns
    }
}

impl<'src, T: Actions<'src, S, E>, S, E, W: Width> Writer<'src, T, S, E, W> {
    /// Makes room for `count` more tokens, and for those that seem to follow `position`.
    #[inline(always)]
    fn reserve(&mut self, count: usize, position: usize) {
        if self.columns.kinds.capacity() - self.columns.kinds.len() < count {
            self.grow(count, position);
        }
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, count: usize, position: usize) {
        let Columns { kinds, offsets, .. } = &mut self.columns;
        // Growing copies all, so the guess is generous: untouched pages cost nothing.
        let (tokens, bytes) = (kinds.len() + 64, position.saturating_sub(self.first) + 256);
        let left = self.source.as_ref().len().saturating_sub(position);
        let likely = (1.5 * tokens as f64 / bytes as f64).clamp(0.25, 0.75) * left as f64;
        let more = count + (likely as usize).min(if kinds.is_empty() { SAMPLE } else { MAX_GUESS });
        kinds.reserve(more);
        offsets.reserve(2 * more);
    }

    #[cold]
    fn push_error(&mut self, error: Error<E>) {
        self.columns.error_places.push(self.columns.kinds.len());
        self.columns.errors.push(error);
    }
}

impl<'src, T: Actions<'src, S, E>, S, E, W: Width> Output<T, E> for Writer<'src, T, S, E, W> {
    #[inline(always)]
    fn push(&mut self, item: Item<T, E>) -> Option<()> {
        let span = item.as_ref().map_or_else(Error::span, |(_, span)| span.clone());
        if span.end > W::MAX {
            self.cut = span.start;
            return None;
        }
        match item {
            Ok((token, _)) => {
                let kind = token.kind();
                self.reserve(1, span.start);
                self.keep(0, token, span.clone());
                self.columns.kinds.push(kind);
                self.columns.offsets.extend_from_slice(&[span.start, span.end].map(W::new));
            }
            Err(error) => self.push_error(error),
        }
        Some(())
    }

    #[inline]
    fn extend(&mut self, count: usize, kinds: &[T::Kind], origin: usize, spans: &[[u16; 2]]) {
        self.reserve(count + SHORT_RUN, origin + usize::from(spans[0][0]));
        let Columns { kinds: all, offsets, .. } = &mut self.columns;
        let (length, widen) = (all.len() + count, |it: &u16| W::new(origin) + W::from(*it));
        all.extend_from_slice(&kinds[..SHORT_RUN]);
        offsets.extend(spans[..SHORT_RUN].as_flattened().iter().map(widen));
        if count > SHORT_RUN {
            all.extend_from_slice(&kinds[SHORT_RUN..count]);
            offsets.extend(spans[SHORT_RUN..count].as_flattened().iter().map(widen));
        }
        all.truncate(length);
        offsets.truncate(2 * length);
    }

    #[inline(always)]
    fn keep(&mut self, ahead: usize, token: T, span: Range<usize>) {
        let kind: u16 = token.kind().into();
        let is_simple = match token.borrowed() {
            Some(field) => {
                let text = self.source.as_ref().get(span);
                text.is_some_and(|text| core::ptr::eq(field.as_ref(), text))
            }
            None => T::fieldless(kind.into()).map(core::mem::forget).is_some(),
        };
        if !is_simple {
            let Columns { kinds, values, .. } = &mut self.columns;
            if values.capacity() == 0 {
                crate::rarely();
                values.reserve(SAMPLE.min(self.source.as_ref().len() / 8));
            }
            values.push((kinds.len() + ahead, token));
        }
    }
}
