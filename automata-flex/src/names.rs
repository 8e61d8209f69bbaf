//! The names of C and flex, where Rust or the rule language cannot take them as they are.

use automata_syntax::parse::{is_reserved, rust::is_name};
use automata_theory::Set;

/// The names that have been given out.
#[derive(Default)]
pub struct Names(Set<String>);

impl Names {
    pub fn definition(&mut self, name: &str) -> String {
        let mut name = name.replace('-', "_");
        while !is_free(&name) || !self.0.insert(name.clone()) {
            name.push('_');
        }
        name
    }

    /// Two modes must also differ in camel case, which has to start with a letter.
    pub fn mode(&mut self, name: &str) -> String {
        let camel = |name: &str| {
            String::from_iter(
                name.split('_')
                    .filter(|it| !it.is_empty())
                    .map(|it| it[..1].to_uppercase() + &it[1..]),
            )
        };
        let mut name = name.replace('-', "_");
        if !camel(&name).starts_with(char::is_alphabetic) || camel(&name) == "Self" {
            name.insert_str(0, "mode_");
        }
        if !is_free(&name) {
            name.push('_');
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        [name.clone()]
            .into_iter()
            .chain(numbered)
            .find(|it| self.0.insert(camel(it)))
            .expect("there is no end of numbers")
    }
}

fn is_free(name: &str) -> bool {
    name != "_" && is_name(name) && !is_reserved(name)
}

/// The variant for `return NAME;`.
pub fn variant(name: &str) -> String {
    if is_free(name) { name.into() } else { format!("{name}_") }
}

/// The variant for `return '+';`.
pub fn character(byte: u8) -> String {
    const SIGNS: &[u8] = b"\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "Tab Newline Return Space Bang Quote Hash Dollar Percent Ampersand Apostrophe OpenParen CloseParen Star Plus \
        Comma Minus Dot Slash Colon Semicolon Less Equals Greater Question At OpenBracket Backslash CloseBracket Caret Underscore \
        Backtick OpenBrace Bar CloseBrace Tilde";
    match SIGNS.iter().zip(NAMES.split(' ')).find(|(sign, _)| **sign == byte) {
        Some((_, name)) => name.into(),
        None if byte.is_ascii_alphanumeric() => format!("Char{}", char::from(byte)),
        None => format!("Byte{byte}"),
    }
}
