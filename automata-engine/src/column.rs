//! Lists of numbers, stored as bytes. A byte string costs rustc one token, however long it is.

use core::ops::Range;

/// Little-endian numbers of one width. `B` holds the bytes.
#[derive(Clone, Copy, PartialEq)]
pub enum Column<B> {
    /// One byte each.
    U8(B),
    /// Two bytes each.
    U16(B),
    /// Four bytes each.
    U32(B),
}

impl<B: FromIterator<u8> + AsRef<[u8]>> Column<B> {
    /// The narrowest column that holds `numbers`.
    pub fn encode(numbers: &[usize]) -> Self {
        let bytes = |width: usize| {
            numbers.iter().flat_map(|number| number.to_le_bytes().into_iter().take(width)).collect()
        };
        match numbers.iter().fold(0, |bits, number| bits | number) {
            0..=0xFF => Column::U8(numbers.iter().map(|&number| number as u8).collect()),
            0x100..=0xFFFF => Column::U16(bytes(2)),
            _ => Column::U32(bytes(4)),
        }
    }

    /// The same column, to read.
    pub fn borrowed(&self) -> Column<&[u8]> {
        match self {
            Column::U8(bytes) => Column::U8(bytes.as_ref()),
            Column::U16(bytes) => Column::U16(bytes.as_ref()),
            Column::U32(bytes) => Column::U32(bytes.as_ref()),
        }
    }
}

impl<'a> Column<&'a [u8]> {
    /// The number at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        match *self {
            Column::U8(bytes) => bytes[index] as u32,
            Column::U16(bytes) => u16::from_le_bytes(bytes.as_chunks().0[index]) as u32,
            Column::U32(bytes) => u32::from_le_bytes(bytes.as_chunks().0[index]),
        }
    }

    /// How many numbers there are.
    #[inline(always)]
    pub const fn len(&self) -> usize {
        match self {
            Column::U8(bytes) => bytes.len(),
            Column::U16(bytes) => bytes.len() / 2,
            Column::U32(bytes) => bytes.len() / 4,
        }
    }

    /// Whether there are none.
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes that hold the numbers.
    #[inline(always)]
    pub fn bytes(&self) -> &'a [u8] {
        let (Column::U8(bytes) | Column::U16(bytes) | Column::U32(bytes)) = *self;
        bytes
    }

    /// The numbers at `index` and after it: the bounds of a run in another column.
    #[inline(always)]
    pub(crate) fn bounds(&self, index: usize) -> Range<usize> {
        self.get(index) as usize..self.get(index + 1) as usize
    }

    /// The index of `number`, in a short column.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn position(&self, number: u32) -> Option<usize> {
        // `find` may stay a call. Testing first keeps all that depends on it out of a lexer with no such rules.
        if self.is_empty() {
            return None;
        }
        (0..self.len()).find(|&index| self.get(index) == number)
    }

    /// The last index in a sorted `run` whose number is at most `limit`, as the first one's is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn last_up_to(&self, limit: u32, run: Range<usize>) -> usize {
        let Range { start: mut low, end: mut high } = run;
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.get(middle) <= limit {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}
