//! A written grammar with its expected tokens.

use crate::FromBytes;
use crate::forms::{View, check_buffer, check_streams, describe_all, show, summarize_and_describe};
use automata_runtime::{__private::start, Lend, Lexer};
use std::fmt::Display;

/// More than a window of the pretokenizer.
const FAR: usize = 80;

/// A test that a grammar gives the listed tokens, in both shapes of scanner and as a stream,
/// and that the shapes agree on its inputs inside padding.
#[macro_export]
macro_rules! case {
    ($name:ident $([$($before:tt)*])? { $($rules:tt)* } $($input:literal => $tokens:literal,)+) => {
        #[test]
        fn $name() {
            automata_runtime::lexer! { $($($before)*)? #[allow(dead_code)] enum Tuned { Padding = "\u{1}", $($rules)* } }
            automata_runtime::lexer! { $($($before)*)? #[allow(dead_code)] #[lexer(plain)] enum Plain { Padding = "\u{1}", $($rules)* } }
            $crate::case::Case::new::<Tuned, Plain>().check(&[$(($input, $tokens)),+]);
        }
    };
}

type Scanner = fn(&[u8], &mut dyn FnMut(View<'_>));

pub struct Case {
    tuned: Scanner,
    plain: Scanner,
    check_streams: fn(&[u8]),
    check_buffer: fn(&[u8]),
}

#[inline(never)]
fn lexer<T: Lend<Source: FromBytes>>(input: &[u8]) -> Lexer<'_, T::Token<'_>> {
    start(FromBytes::from_bytes(input), ())
}

impl Case {
    pub fn new<Tuned, Plain>() -> Case
    where
        Tuned: Lend<Source: FromBytes, Error: Display>,
        Plain: Lend<Source: FromBytes, Error: Display>,
    {
        Case {
            tuned: |input, look| show(lexer::<Tuned>(input), look),
            plain: |input, look| show(lexer::<Plain>(input), look),
            check_streams: |input| check_streams::<Tuned, _>(input, || lexer::<Tuned>(input)),
            check_buffer: |input| check_buffer(|| lexer::<Tuned>(input)),
        }
    }

    /// Takes inputs, each with the summary of its items.
    pub fn check(&self, rows: &[(&str, &str)]) {
        for &(input, tokens) in rows {
            for (scanner, shape) in [(self.tuned, "tuned"), (self.plain, "plain")] {
                let (summary, _) = summarize_and_describe(&|look| scanner(input.as_bytes(), look));
                assert_eq!(summary, tokens, "{shape}, on {input:?}");
            }
            (self.check_streams)(input.as_bytes());
            self.check_padded(input.as_bytes());
        }
    }

    /// A short input never meets the vector paths, so this puts it at every offset of a window.
    ///
    /// Each U+0001 is a token that the pretokenizer takes at once, so it does not move the window. Blanks and a
    /// name do the same in most grammars, and are what runs go on into.
    fn check_padded(&self, input: &[u8]) {
        for (before, after) in [(1, 1), (b' ', b' '), (b'a', b'\n'), (1, b'a')] {
            for offset in 0..FAR {
                let padded = [&vec![before; offset], input, &[after; FAR]].concat();
                let items = |scanner: Scanner| describe_all(&|look| scanner(&padded, look));
                assert_eq!(
                    items(self.tuned),
                    items(self.plain),
                    "on \"{}\"",
                    padded.escape_ascii()
                );
                (self.check_buffer)(&[&padded[..], &[after; FAR]].concat());
            }
        }
    }
}
