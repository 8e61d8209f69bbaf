//! A chumsky parser reads `spanned_or`.
//!
//! `cargo run -p automata-parsers --example with_chumsky ['2 * (3 + 4)']`

use automata_parsers::Token;
use chumsky::input::{Stream, ValueInput};
use chumsky::prelude::*;

fn sum<'a, I: ValueInput<'a, Token = Token, Span = SimpleSpan>>()
-> impl Parser<'a, I, f64, extra::Err<Rich<'a, Token>>> {
    recursive(|sum| {
        let factor = select!(Token::Number(value) => value)
            .or(sum.delimited_by(just(Token::Open), just(Token::Close)));
        let product = factor
            .clone()
            .foldl(just(Token::Times).ignore_then(factor).repeated(), |left, right| left * right);
        product
            .clone()
            .foldl(just(Token::Plus).ignore_then(product).repeated(), |left, right| left + right)
    })
}

fn evaluate(source: &str) -> Result<f64, Vec<Rich<'_, Token>>> {
    let tokens = Token::lexer(source)
        .spanned_or(|_| Token::Invalid)
        .map(|(token, span)| (token, SimpleSpan::from(span)));
    let end = SimpleSpan::from(source.len()..source.len());
    sum().parse(Stream::from_iter(tokens).map(end, |pair| pair)).into_result()
}

fn main() {
    println!("{:?}", evaluate(&automata_parsers::input("2 * (3 + 4)")));
}

#[test]
fn values_and_errors_reach_the_caller() {
    assert_eq!(evaluate("1 + 2 * (3 /* three */ + 4)"), Ok(15.0));
    let errors = evaluate("1 + $").unwrap_err();
    assert_eq!((errors[0].found(), errors[0].span().into_range()), (Some(&Token::Invalid), 4..5));
}
