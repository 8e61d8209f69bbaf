//! A short input never meets the vector paths, which need a whole window or block before its end.

use crate::{FromBytes, forms::check_buffer, forms::describe};
use automata_runtime::{__private::start, Lend};
use std::fmt::Display;

/// More than a window of the pretokenizer.
const FAR: usize = 80;

/// Checks that `Tuned` agrees with `Plain` on `input` at every offset of a window, and its buffer with it.
///
/// Each U+0001 is a token that the pretokenizer takes at once, so it does not move the window. Blanks and a
/// name do the same in most grammars, and are what runs go on into.
pub fn check<Tuned, Plain>(input: &[u8])
where
    Tuned: Lend<Source: FromBytes, Error: Display>,
    Plain: Lend<Source: FromBytes, Error: Display>,
{
    for (before, after) in [(1, 1), (b' ', b' '), (b'a', b'\n'), (1, b'a')] {
        for offset in 0..FAR {
            let padded = [&vec![before; offset], input, &[after; FAR]].concat();
            let context = padded.escape_ascii();
            assert_eq!(items::<Tuned>(&padded), items::<Plain>(&padded), "on \"{context}\"");
            let longer = [&padded[..], &[after; FAR]].concat();
            check_buffer(|| start::<Tuned::Token<'_>, _, _>(FromBytes::from_bytes(&longer), ()));
        }
    }
}

fn items<T: Lend<Source: FromBytes, Error: Display>>(input: &[u8]) -> Vec<crate::forms::Described> {
    start::<T::Token<'_>, _, _>(FromBytes::from_bytes(input), ()).map(describe).collect()
}
