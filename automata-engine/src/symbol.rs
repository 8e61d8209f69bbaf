//! Characters and bytes.

/// U+FEFF in UTF-8.
pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What a lexer's symbols are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    /// Characters, in UTF-8.
    #[default]
    Text,
    /// Bytes.
    Bytes,
}

/// A character or a byte of the input.
#[derive(Clone, Copy)]
pub struct Symbol {
    /// The code point, or the byte.
    pub value: u32,
    /// The length in bytes.
    pub width: usize,
}

impl Encoding {
    /// The length of the symbol whose first byte is `lead`.
    #[inline(always)]
    pub fn width(self, lead: u8) -> usize {
        match (self, lead) {
            (Encoding::Text, 0x80..) => 2 + (lead >= 0xE0) as usize + (lead >= 0xF0) as usize,
            _ => 1,
        }
    }

    /// The symbol that starts `bytes`.
    #[inline(always)]
    pub fn first(self, bytes: &[u8]) -> Option<Symbol> {
        #[inline(always)]
        fn append(value: u32, continuation: u8) -> u32 {
            value << 6 | (continuation & 0x3F) as u32
        }
        let (value, width) = match *bytes {
            [a, ..] if a < 0x80 || matches!(self, Encoding::Bytes) => (a as u32, 1),
            [a, b, ..] if a < 0xE0 => (append(a as u32 & 0x1F, b), 2),
            [a, b, c, ..] if a < 0xF0 => (append(append(a as u32 & 0x0F, b), c), 3),
            [a, b, c, d, ..] => (append(append(append(a as u32 & 0x07, b), c), d), 4),
            _ => return None,
        };
        Some(Symbol { value, width })
    }

    /// The symbol that ends `before`.
    #[inline]
    pub fn last(self, before: &[u8]) -> Option<Symbol> {
        self.first(&before[self.boundary_before(before, before.len().checked_sub(1)?)..])
    }

    /// The last offset up to `offset` that is in `bytes` and between two symbols.
    #[inline]
    pub fn boundary_before(self, bytes: &[u8], offset: usize) -> usize {
        let mut offset = offset.min(bytes.len());
        while self == Encoding::Text
            && offset > 0
            && bytes.get(offset).is_some_and(|&byte| is_continuation(byte))
        {
            offset -= 1;
        }
        offset
    }
}

/// Whether `byte` is inside a UTF-8 character.
#[inline(always)]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
