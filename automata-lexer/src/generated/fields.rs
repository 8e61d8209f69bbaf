//! From the match, or a capture, to the value of a field.
//!
//! Which conversion applies is left to rustc, which sees through aliases: an inherent
//! function of [`Fill`] comes before that of the trait [`Parse`].

use super::actions::reject;
use super::{Cursor, Form, Rejection};
use crate::reader::{Dependency, Fault};
use crate::types::source::Sealed;
use crate::{Grammar, Lexeme, Source};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, vec::Vec};
use automata_engine::{captures::UNSET, flaw::Flaw, tables::RuleNumber};
use core::{convert::Infallible, marker::PhantomData, ops::Range, str::FromStr};

/// The text for one field.
pub struct Part<'src, S: ?Sized> {
    /// The text.
    pub text: &'src S,
    /// Its offset in the input.
    offset: usize,
}

/// The part of the source from `start` to `end`.
#[inline]
pub fn part<'src, T: Grammar, S>(
    lex: &Lexeme<'src, T, S>,
    start: usize,
    end: usize,
) -> Part<'src, T::Source> {
    Part { text: lex.reader.place.source().between(start, end), offset: lex.reader.base + start }
}

/// The same for a capture that may have taken no part.
#[inline]
pub fn optional_part<'src, T: Grammar, S>(
    lex: &Lexeme<'src, T, S>,
    start: usize,
    end: usize,
) -> Option<Part<'src, T::Source>> {
    (start != UNSET).then(|| part(lex, start, end))
}

/// The match.
#[inline]
pub fn whole<'src, T: Grammar, S>(lex: &Lexeme<'src, T, S>) -> Part<'src, T::Source> {
    part(lex, lex.reader.place.start(), lex.reader.place.end())
}

/// Where in the source the pattern of `rule` has matched: not the text of `more` rules, nor what follows an opener.
#[inline]
pub fn matched<T: Grammar, S>(lex: &Lexeme<'_, T, S>, rule: u32) -> Range<usize> {
    let (reader, start) = (&lex.reader, lex.reader.own_start());
    let is_opener = T::TABLES.is_measured(RuleNumber(rule));
    start..if is_opener { start + reader.ends.get().opener } else { reader.place.end() }
}

/// The capture `<..>`.
#[inline]
pub fn body<'src, T: Grammar, S>(lex: &Lexeme<'src, T, S>) -> Part<'src, T::Source> {
    let (reader, ends) = (&lex.reader, lex.reader.ends.get());
    part(lex, reader.own_start() + ends.opener, reader.place.end() - ends.closer)
}

/// Comes before an action whose parameters may be spans.
#[inline]
pub fn show_offsets<T: Grammar, S>(lex: &Lexeme<'_, T, S>) {
    lex.reader.note(Dependency::Offsets);
}

/// The form of a generated tagger.
pub struct Tagging;

impl Form for Tagging {}

/// The input of a generated tagger.
#[inline(always)]
pub fn tagging<'src, T: Grammar, S>(
    lex: &Lexeme<'src, T, S>,
    span: &Range<usize>,
) -> Cursor<'src, T, Tagging> {
    Cursor::new(&lex.reader.place.bytes()[..span.end], span.start, Default::default())
}

/// Runs the tagger of `rule` from its tables.
#[inline(never)]
pub fn tag<T: Grammar, S>(
    lex: &Lexeme<'_, T, S>,
    rule: u32,
    span: &Range<usize>,
    registers: &mut [usize],
) {
    if let Some(tagger) = T::TABLES.tagger(RuleNumber(rule)) {
        tagger.run(lex.reader.place.bytes(), span.clone(), T::Source::ENCODING, registers);
    }
}

/// Has the function `from_part`, for a field of type `F`.
pub struct Fill<F>(PhantomData<F>);

/// What `from_part` has met: an error of `FromStr`, or else bytes that are not text.
pub struct Cause<E>(Option<E>);

impl<'a> Fill<&'a str> {
    /// The text.
    #[inline]
    pub fn from_part<S: Source + ?Sized>(part: Part<'a, S>) -> Result<&'a str, Cause<Infallible>> {
        part.text.to_str().ok_or(Cause(None))
    }
}

#[cfg(feature = "alloc")]
impl<'a> Fill<Cow<'a, str>> {
    /// The text.
    #[inline]
    pub fn from_part<S: Source + ?Sized>(
        part: Part<'a, S>,
    ) -> Result<Cow<'a, str>, Cause<Infallible>> {
        Fill::<&str>::from_part(part).map(Cow::Borrowed)
    }
}

macro_rules! from_bytes {
    ($($(#[$attribute:meta])* $field:ty,)*) => {$(
        $(#[$attribute])*
        #[allow(clippy::extra_unused_lifetimes)]
        impl<'a> Fill<$field> {
            /// The bytes.
            #[inline]
            pub fn from_part<S: Source + ?Sized>(part: Part<'a, S>) -> Result<$field, Cause<Infallible>> {
                Ok(part.text.as_ref().into())
            }
        }
    )*};
}

from_bytes! {
    &'a [u8],
    #[cfg(feature = "alloc")] Cow<'a, [u8]>,
    #[cfg(feature = "alloc")] Vec<u8>,
}

impl Fill<Range<usize>> {
    /// The span.
    #[inline]
    pub fn from_part<S: Source + ?Sized>(
        part: Part<'_, S>,
    ) -> Result<Range<usize>, Cause<Infallible>> {
        Ok(part.offset..part.offset + part.text.as_ref().len())
    }
}

/// How any other field is filled.
pub trait Parse<F> {
    /// The parsed text.
    #[inline]
    fn from_part<S: Source + ?Sized>(part: Part<'_, S>) -> Result<F, Cause<F::Err>>
    where
        F: FromStr,
    {
        part.text.to_str().ok_or(Cause(None))?.parse().map_err(|error| Cause(Some(error)))
    }
}

impl<F> Parse<F> for Fill<F> {}

/// The error for a field that cannot be filled.
#[inline]
pub fn invalid_field<T: Grammar, S, E>(
    lex: &mut Lexeme<'_, T, S>,
    flaw: Option<Flaw>,
) -> Rejection<E> {
    reject(lex, Fault::InvalidField(flaw))
}

/// How an error of the standard library's `FromStr` is reported. Taking `self`, it comes before [`Blame`].
pub trait Explain {
    /// What is wrong.
    fn __flaw(self) -> Option<Flaw>;
}

impl<X: Into<Flaw>> Explain for Cause<X> {
    #[inline]
    fn __flaw(self) -> Option<Flaw> {
        Some(self.0.map_or(Flaw::NotUtf8, X::into))
    }
}

/// How any other error of `FromStr` is reported. Keeping its message would need the heap.
pub trait Blame {
    /// What is wrong, if we know.
    fn __flaw(&self) -> Option<Flaw>;
}

impl<X> Blame for Cause<X> {
    #[inline]
    fn __flaw(&self) -> Option<Flaw> {
        self.0.is_none().then_some(Flaw::NotUtf8)
    }
}
