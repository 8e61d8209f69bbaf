//! A random grammar's generated scanners.

use automata_model::{Grammar, MAX_INPUT};

/// Gives the summary of the items, and each with its message.
type Scanner = fn(&[u8], usize) -> (String, Vec<crate::forms::Described>);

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
            scanners: [$(|input, mode| {
                let mut lexer = $module::T::lexer($crate::FromBytes::from_bytes(input));
                lexer.goto($module::MODES[mode]).unwrap();
                $crate::forms::summarize_and_describe(lexer)
            }),*],
            check_buffer: |input, mode| $crate::forms::check_buffer(|| {
                let mut lexer = $tuned::T::lexer($crate::FromBytes::from_bytes(input));
                lexer.goto($tuned::MODES[mode]).unwrap();
                lexer
            }),
        }
    };
}

impl Subject {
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
