//! Strings that hold expressions that hold strings, to any depth.
//!
//! `cargo run --example template [FILE]`

automata_runtime::lexer! {
    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        _ = r"\s+",
        Name(&'src str) = r"[\p{XID_Start}_]\p{XID_Continue}*",
        Number(u64) = r"[0-9]+",
        Operator(char) = r"[-+*/=(),.:;]",
        Quote = '"' -> push(string),
        // Every brace is pushed, so the one that ends an interpolation returns to its string.
        Open = "{" -> push(main),
        Close = "}" -> pop,

        mode string {
            Text(&'src str) = upto '"' | "\\" | "${",
            Escape(char) = "\\" <r"(?s)."> => |_, letter: char| match letter {
                'n' => '\n',
                't' => '\t',
                other => other,
            },
            Interpolation = "${" -> push(main),
            Quote = '"' -> pop,
        }
    }
}

const SAMPLE: &str = r#"greeting = "Dear ${title("Dr ${names.last}", { short: 1 })},\nyou owe $5."
"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Token::lexer(&source))
}

#[test]
fn braces_balance_inside_an_interpolation() {
    let kinds = automata_examples::kinds(Token::lexer(r#""a${{x}"$"}\n" y"#));
    assert_eq!(
        kinds,
        "Quote Text Interpolation Open Name Close Quote Text Quote Close Escape Quote Name"
    );
}

#[test]
fn strings_nest_far_past_the_inline_stack() {
    let source = "\"${".repeat(10_000) + &"}\"".repeat(10_000);
    assert_eq!(Token::lexer(&source).map(Result::unwrap).count(), 40_000);
}
