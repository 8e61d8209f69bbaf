//! Lists the tokens of a Rust file.
//!
//! `cargo run --example rust [FILE]`

mod token;

use token::Token;

const SAMPLE: &str = r####"/* a /* nested */ comment */
fn größe<'a>(text: &'a str) -> f32 {
    let quote = ('a', r##"a "# inside"##);
    for _ in 1..2 {}
    1. + 2.max(3) as f32
}
"####;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Token::lexer(&source))
}

#[test]
fn an_unclosed_raw_string_is_one_error() {
    assert_eq!(automata_examples::kinds(Token::lexer(r##"x r#"a" b"##)), "Name !");
}
