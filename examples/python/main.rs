//! Lists the tokens of a Python file.
//!
//! `cargo run --example python [FILE]`

mod token;

use token::Token;

const SAMPLE: &str = r#"def greet(name,
          times=2):
    """Says
    hello."""
    for _ in range(times):

        print(f"hello {name}")  # twice
greet('you')
"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Token::lexer(&source))
}

#[test]
fn blocks_open_and_close() {
    let kinds = |source| automata_examples::kinds(Token::lexer(source));
    assert_eq!(
        kinds("a:\n\tb(\n)\n\nc"),
        "Name Op Newline Indent Name Op Nl Op Newline Nl Dedent Name Newline EndMarker"
    );
    assert_eq!(
        kinds("a\n  b\n c\n"),
        "Name Newline Indent Name Newline Dedent ! Name Newline EndMarker"
    );
}
