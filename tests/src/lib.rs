//! What the end-to-end tests share.

pub mod case;
#[cfg(feature = "meter")]
pub mod cost;
pub mod forms;
pub mod parser;
mod subject;
#[cfg(feature = "tools")]
pub mod tools;

pub use subject::Subject;

use automata_runtime::{Grammar, Item};
use std::fmt::{Debug, Display};
use std::ops::Range;

/// Items as `Name@0..2 !@2..3`.
pub fn summary<T: Grammar>(items: impl Iterator<Item = Item<T>>) -> String {
    let mut summary = String::new();
    items.for_each(|item| match item {
        Ok((token, span)) => append(&mut summary, Some(&token.kind()), span),
        Err(error) => append(&mut summary, None, error.span()),
    });
    summary
}

/// The tokens of items that have no error among them.
pub fn tokens<T, E: Debug>(items: impl Iterator<Item = Result<(T, Range<usize>), E>>) -> Vec<T> {
    items.map(|item| item.unwrap().0).collect()
}

#[inline(never)]
fn append(summary: &mut String, kind: Option<&dyn Display>, span: Range<usize>) {
    let space = if summary.is_empty() { "" } else { " " };
    *summary += &format!("{space}{}@{span:?}", kind.unwrap_or(&"!"));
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
