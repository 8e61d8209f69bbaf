//! A random grammar's generated scanners.

use crate::FromBytes;
use crate::forms::{Described, show, summarize_and_describe};
use automata_model::{Grammar, MAX_INPUT};
use automata_runtime::{__private::start, Actions, Lexer};
use std::fmt::Display;

/// Gives the summary of the items, and each with its message.
type Scanner = fn(&[u8], usize) -> (String, Vec<Described>);

pub struct Subject {
    pub seed: u64,
    /// Plain and tuned, as functions of the input and the first mode.
    pub scanners: [Scanner; 2],
    /// Checks that the tuned one's buffer has the items of its iterator.
    pub check_buffer: fn(&[u8], usize),
}

#[macro_export]
macro_rules! subject {
    ($seed:literal, $plain:ident, $tuned:ident) => {
        $crate::subject!(@ $seed, $tuned, $plain, $tuned)
    };
    (@ $seed:literal, $tuned:ident, $($module:ident),*) => {
        $crate::Subject {
            seed: $seed,
            scanners: [$(|input, mode| $crate::Subject::items::<$module::T>(input, $module::MODES[mode])),*],
            check_buffer: |input, mode| {
                $crate::forms::check_buffer(|| $crate::Subject::lexer::<$tuned::T>(input, $tuned::MODES[mode]))
            },
        }
    };
}

impl Subject {
    #[inline(never)]
    pub fn lexer<'a, T: Actions<'a, Source: FromBytes>>(
        input: &'a [u8],
        mode: T::Mode,
    ) -> Lexer<'a, T> {
        let mut lexer = start(FromBytes::from_bytes(input), ());
        lexer.goto(mode).unwrap();
        lexer
    }

    pub fn items<'a, T>(input: &'a [u8], mode: T::Mode) -> (String, Vec<Described>)
    where
        T: Actions<'a, Source: FromBytes, Error: Display>,
    {
        summarize_and_describe(&|look| show(Subject::lexer::<T>(input, mode), look))
    }

    /// Compares both scanners with the reference.
    pub fn check(&self, grammar: &Grammar, symbols: &[u32], mode: usize) {
        let symbols = &symbols[..symbols.len().min(MAX_INPUT)];
        // A box has no spare capacity, so a sanitizer sees any read past the end.
        let (input, expected) =
            (Box::<[u8]>::from(grammar.encode(symbols)), grammar.lex(symbols, mode));
        for (scanner, shape) in self.scanners.iter().zip(["plain", "tuned"]) {
            let context = || {
                format!("{shape}, seed {}, mode {mode}, on \"{}\"", self.seed, input.escape_ascii())
            };
            assert_eq!(scanner(&input, mode).0, expected, "{}\n{}", context(), grammar.source(""));
        }
    }
}
