//! What the end-to-end tests share.

#[cfg(feature = "meter")]
pub mod cost;
pub mod forms;
pub mod padding;
pub mod parser;
mod subject;
#[cfg(feature = "tools")]
pub mod tools;

pub use subject::Subject;

use automata_runtime::{Grammar, Item};
use std::{fmt::Debug, ops::Range};

/// Items as `Name@0..2 !@2..3`.
pub fn summary<T: Grammar>(items: impl Iterator<Item = Item<T>>) -> String {
    let mut summary = String::new();
    items.for_each(|item| append(&mut summary, &item));
    summary
}

/// The tokens of items that have no error among them.
pub fn tokens<T, E: Debug>(items: impl Iterator<Item = Result<(T, Range<usize>), E>>) -> Vec<T> {
    items.map(|item| item.unwrap().0).collect()
}

fn append<T: Grammar>(summary: &mut String, item: &Item<T>) {
    let space = if summary.is_empty() { "" } else { " " };
    *summary += &match item {
        Ok((token, span)) => format!("{space}{}@{span:?}", token.kind()),
        Err(error) => format!("{space}!@{:?}", error.span()),
    };
}

/// An input type that tests can make from bytes.
pub trait FromBytes {
    fn from_bytes(bytes: &[u8]) -> &Self;

    /// Whether an input can be cut before `rest`.
    fn can_start(rest: &[u8]) -> bool;
}

impl FromBytes for str {
    fn from_bytes(bytes: &[u8]) -> &str {
        str::from_utf8(bytes).unwrap()
    }

    fn can_start(rest: &[u8]) -> bool {
        !matches!(rest, [0x80..0xC0, ..])
    }
}

impl FromBytes for [u8] {
    fn from_bytes(bytes: &[u8]) -> &[u8] {
        bytes
    }

    fn can_start(_: &[u8]) -> bool {
        true
    }
}

/// A test that a grammar gives the listed tokens, in both shapes of scanner and as a stream,
/// and that the shapes agree on its inputs inside padding.
#[macro_export]
macro_rules! case {
    ($name:ident $([$($before:tt)*])? { $($rules:tt)* } $($input:literal => $tokens:literal,)+) => {
        #[test]
        fn $name() {
            automata_runtime::lexer! { $($($before)*)? #[allow(dead_code)] enum Tuned { Padding = "\u{1}", $($rules)* } }
            automata_runtime::lexer! { $($($before)*)? #[allow(dead_code)] #[lexer(plain)] enum Plain { Padding = "\u{1}", $($rules)* } }
            for (input, tokens) in [$((&$input[..], $tokens)),+] {
                assert_eq!($crate::summary(Tuned::lexer(input)), tokens, "tuned, on {input:?}");
                assert_eq!($crate::summary(Plain::lexer(input)), tokens, "plain, on {input:?}");
                $crate::forms::check_streams::<Tuned, _>(input.as_bytes(), || Tuned::lexer(input));
                $crate::padding::check::<Tuned, Plain>(input.as_bytes());
            }
        }
    };
}

/// The manual, so that its examples run as tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident = $path:literal,)*) => { $(#[doc = include_str!(concat!("../../", $path))] mod $name {})* };
    }

    pages! {
        readme = "README.md",
        tutorial = "docs/tutorial.md",
        migrating = "docs/migrating.md",
        flex = "docs/flex.md",
        programs = "docs/programs.md",
        buffer = "docs/buffer.md",
        toolkit = "docs/toolkit.md",
        rules = "docs/rules.md",
        conditions = "docs/conditions.md",
        closers = "docs/closers.md",
        errors = "docs/errors.md",
        actions = "docs/actions.md",
        recipes = "docs/recipes.md",
    }
}
