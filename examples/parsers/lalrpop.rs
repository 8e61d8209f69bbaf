//! A LALRPOP parser, in `src/sum.lalrpop`, reads `triples`.
//!
//! `cargo run -p automata-parsers --example with_lalrpop ['2 * (3 + 4)']`

use automata_parsers::Token;
use lalrpop_util::{ParseError, lalrpop_mod};

lalrpop_mod!(
    #[allow(clippy::all)]
    sum
);

fn evaluate(source: &str) -> Result<f64, ParseError<usize, Token, automata_runtime::Error>> {
    sum::SumParser::new().parse(Token::lexer(source).triples())
}

fn main() {
    match evaluate(&automata_parsers::input("2 * (3 + 4)")) {
        Ok(value) => println!("{value}"),
        Err(error) => println!("{}", error.map_token(|token| token.kind())),
    }
}

#[test]
fn values_and_errors_reach_the_caller() {
    assert_eq!(evaluate("1 + 2 * (3 /* three */ + 4)"), Ok(15.0));
    assert!(matches!(evaluate("1 + $"), Err(ParseError::User { error }) if error.span() == (4..5)));
}
