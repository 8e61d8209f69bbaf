//! The two kinds of input.

use automata_engine::symbol::Encoding;
use core::{fmt, ops::Index, ops::Range};

/// What a lexer reads: `str` or `[u8]`.
pub trait Source:
    Sealed + Index<Range<usize>, Output = Self> + AsRef<[u8]> + fmt::Debug + Eq + Sync + 'static
{
}

impl Source for str {}
impl Source for [u8] {}

/// The operations behind [`Source`]. Other crates cannot name this trait.
pub trait Sealed: 'static {
    const ENCODING: Encoding;

    const EMPTY: &'static Self;

    /// `String` or `Vec<u8>`.
    #[cfg(feature = "alloc")]
    type Owned: Default + core::ops::Deref<Target = Self>;

    #[cfg(feature = "alloc")]
    fn append_to(&self, owned: &mut Self::Owned);

    /// # Safety
    ///
    /// For text, `bytes` must be UTF-8. Checking a stream's whole buffer after each
    /// read would take quadratic time.
    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &Self;

    /// `self[start..end]` by the fewest tests, which a range that reaches the end may fail.
    fn inside(&self, start: usize, end: usize) -> Option<&Self>;

    /// `self[start..end]`, for every token that borrows.
    fn between(&self, start: usize, end: usize) -> &Self;

    /// `self[start..]`.
    fn after(&self, start: usize) -> &Self;

    /// Whether `offset` is in bounds and between two symbols.
    fn is_boundary(&self, offset: usize) -> bool;

    fn to_str(&self) -> Option<&str>;
}

impl Sealed for str {
    const ENCODING: Encoding = Encoding::Text;
    const EMPTY: &'static str = "";

    #[cfg(feature = "alloc")]
    type Owned = alloc::string::String;

    #[cfg(feature = "alloc")]
    #[inline]
    fn append_to(&self, owned: &mut Self::Owned) {
        owned.push_str(self);
    }

    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &str {
        // SAFETY: the caller promises UTF-8.
        unsafe { core::str::from_utf8_unchecked(bytes) }
    }

    /// Indexing treats the two ends of the text apart, which makes a jump of each test.
    /// After these tests, the optimizer drops its own.
    #[inline(always)]
    fn inside(&self, start: usize, end: usize) -> Option<&str> {
        let leads = |offset: usize| self.as_bytes()[offset] as i8 >= -0x40;
        if end < self.len() && start <= end && leads(start) && leads(end) {
            return Some(&self[start..end]);
        }
        None
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &str {
        #[cold]
        #[inline(never)]
        fn at_the_end(text: &str, start: usize, end: usize) -> &str {
            &text[start..end]
        }
        self.inside(start, end).unwrap_or_else(|| at_the_end(self, start, end))
    }

    #[inline(always)]
    fn after(&self, start: usize) -> &str {
        &self[start..]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        self.is_char_boundary(offset)
    }

    #[inline]
    fn to_str(&self) -> Option<&str> {
        Some(self)
    }
}

impl Sealed for [u8] {
    const ENCODING: Encoding = Encoding::Bytes;
    const EMPTY: &'static [u8] = &[];

    #[cfg(feature = "alloc")]
    type Owned = alloc::vec::Vec<u8>;

    #[cfg(feature = "alloc")]
    #[inline]
    fn append_to(&self, owned: &mut Self::Owned) {
        owned.extend_from_slice(self);
    }

    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &[u8] {
        bytes
    }

    #[inline(always)]
    fn inside(&self, start: usize, end: usize) -> Option<&[u8]> {
        self.get(start..end)
    }

    #[inline(always)]
    fn between(&self, start: usize, end: usize) -> &[u8] {
        &self[start..end]
    }

    #[inline(always)]
    fn after(&self, start: usize) -> &[u8] {
        &self[start..]
    }

    #[inline]
    fn is_boundary(&self, offset: usize) -> bool {
        offset <= self.len()
    }

    #[inline]
    fn to_str(&self) -> Option<&str> {
        core::str::from_utf8(self).ok()
    }
}
