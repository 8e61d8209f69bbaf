//! The tokens of JSON (RFC 8259).
//!
//! `cargo run --example json [FILE]`

automata_runtime::lexer! {
    let escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;

    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        _ = r"[ \t\r\n]+",
        OpenBrace = "{",
        CloseBrace = "}",
        OpenBracket = "[",
        CloseBracket = "]",
        Colon = ":",
        Comma = ",",
        Null = "null",
        Bool(bool) = "true" | "false",
        Number(f64) = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
        /// With its quotes and escapes.
        String(&'src str) = '"' (r#"[^"\\\x00-\x1F]"# | escape)* '"',
    }
}

const SAMPLE: &str = r#"{
  "city": "Torino \u00e8 qui",
  "position": [45.07, 7.69e0],
  "capital": false
}"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Token::lexer(&source))
}

#[test]
fn values_carry_their_fields() {
    let tokens = Vec::from_iter(Token::lexer(r#"-1.5e2 true "a\"é""#).map(|item| item.unwrap().0));
    assert_eq!(tokens, [Token::Number(-150.0), Token::Bool(true), Token::String(r#""a\"é""#)]);
}

#[test]
fn an_unclosed_string_reads_as_one() {
    let error = Token::lexer("\"abc\n").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), r"unfinished String: unexpected character '\n' at offset 4");
}
