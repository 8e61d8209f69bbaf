//! Lists the tokens of a C file.
//!
//! `cargo run --example c [FILE]`

mod token;

use token::Token;

const SAMPLE: &str = r#"#define HALF 0x1p-1f /* a hexadecimal float */
int main(void) {
    return puts(u8"caf\u00e9\n") >= 0UL ? 0 : '?';
}
"#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, Token::lexer(&source))
}

#[test]
fn the_awkward_tokens() {
    for (source, kinds) in [
        ("x+++++y", "Identifier PlusPlus PlusPlus Plus Identifier"),
        ("a..b...", "Identifier Dot Dot Identifier Ellipsis"),
        ("%:%: %:% <:", "HashHash Hash Percent OpenBracket"),
        (
            "1e 1e5 1. 0x.8p1 07lu",
            "IntegerConstant Identifier FloatingConstant FloatingConstant FloatingConstant IntegerConstant",
        ),
        (r#"L'\'' L u8"\x41" u8"#, "CharacterConstant Identifier StringLiteral Identifier"),
        ("_Static_assert _Static_asserts /***/ // a \\\n b\nif", "StaticAssert Identifier If"),
    ] {
        assert_eq!(automata_examples::kinds(Token::lexer(source)), kinds, "{source}");
    }
}
