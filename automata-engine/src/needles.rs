//! Searching for the next of a few bytes, in code that the optimizer turns into vector instructions.
//!
//! Inside `"[^"\\]*"` only a quote and a backslash change the state. So the interpreter *accelerates*
//! that state: it searches for those two, and takes no step in between.

/// How many bytes are tested at once.
const BLOCK: usize = 16;

/// Four ranges of bytes, each as its first byte and how many follow. A range may wrap around.
#[derive(Clone, Copy)]
pub struct Needles(pub [[u8; 2]; 4]);

impl Needles {
    /// Just these bytes.
    #[inline(always)]
    pub fn of(bytes: [u8; 4]) -> Needles {
        Needles(bytes.map(|byte| [byte, 0]))
    }

    /// Whether `byte` is one of them.
    #[inline(always)]
    pub fn contains(self, byte: u8) -> bool {
        let [a, b, c, d] = self.0;
        let has = |[first, more]: [u8; 2]| byte.wrapping_sub(first) <= more;
        has(a) | has(b) | has(c) | has(d)
    }

    /// The position of the first needle from `position` on, or else the end.
    pub fn find(self, bytes: &[u8], position: usize) -> usize {
        let (blocks, rest) = bytes[position..].as_chunks::<BLOCK>();
        for (index, block) in blocks.iter().enumerate() {
            let mut found = [0; BLOCK];
            for lane in 0..BLOCK {
                found[lane] = if self.contains(block[lane]) { u8::MAX } else { 0 };
            }
            if found != [0; BLOCK] {
                let lane = u128::from_le_bytes(found).trailing_zeros() / u8::BITS;
                return position + index * BLOCK + lane as usize;
            }
        }
        bytes.len() - rest.len() + rest.iter().take_while(|&&byte| !self.contains(byte)).count()
    }
}
