//! Lua 5.4, with decoded strings and numbers: `cargo run --example lua [FILE]`

mod token;

const SAMPLE: &str = r#"--[[ a ]] print("tab\t\q", 0x.8p1, [==[a]]b]==]) -- The \q is an error."#;

fn main() -> std::process::ExitCode {
    let source = automata_examples::input(SAMPLE);
    automata_examples::list(&source, token::Token::lexer(source.as_bytes()))
}
