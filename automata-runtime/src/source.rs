//! The two kinds of input.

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
    /// Whether the symbols are characters rather than bytes.
    const IS_TEXT: bool;

    const EMPTY: &'static Self;

    /// # Safety
    ///
    /// For text, `bytes` must be UTF-8. Checking a stream's whole buffer after each
    /// read would take quadratic time.
    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &Self;

    /// Whether `offset` is in bounds and between two symbols.
    fn is_boundary(&self, offset: usize) -> bool;

    fn to_str(&self) -> Option<&str>;
}

impl Sealed for str {
    const IS_TEXT: bool = true;
    const EMPTY: &'static str = "";

    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &str {
        // SAFETY: the caller promises UTF-8.
        unsafe { core::str::from_utf8_unchecked(bytes) }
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
    const IS_TEXT: bool = false;
    const EMPTY: &'static [u8] = &[];

    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &[u8] {
        bytes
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

/// U+FEFF in UTF-8.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// A character or a byte of the input.
#[derive(Clone, Copy)]
pub(crate) struct Symbol {
    pub value: u32,
    /// The length in bytes.
    pub width: usize,
}

impl Symbol {
    /// The symbol that starts `bytes`, which is UTF-8 if `is_text`.
    #[inline(always)]
    pub fn first(bytes: &[u8], is_text: bool) -> Option<Symbol> {
        #[inline(always)]
        fn append(value: u32, continuation: u8) -> u32 {
            value << 6 | (continuation & 0x3F) as u32
        }
        let (value, width) = match *bytes {
            [a, ..] if a < 0x80 || !is_text => (a as u32, 1),
            [a, b, ..] if a < 0xE0 => (append(a as u32 & 0x1F, b), 2),
            [a, b, c, ..] if a < 0xF0 => (append(append(a as u32 & 0x0F, b), c), 3),
            [a, b, c, d, ..] => (append(append(append(a as u32 & 0x07, b), c), d), 4),
            _ => return None,
        };
        Some(Symbol { value, width })
    }

    /// The symbol that ends `bytes`.
    #[inline]
    pub fn last(bytes: &[u8], is_text: bool) -> Option<Symbol> {
        let start = bytes.iter().rposition(|&byte| !is_text || !is_continuation(byte))?;
        Symbol::first(&bytes[start..], is_text)
    }
}

/// Whether `byte` is inside a UTF-8 character.
#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
