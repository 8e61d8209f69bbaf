//! A winnow parser reads a slice of the pairs of `spanned_or`.
//!
//! `cargo run -p automata-parsers --example with_winnow ['2 * (3 + 4)']`

use automata_parsers::Token;
use std::ops::Range;
use winnow::combinator::{alt, cut_err, delimited, separated_foldl1};
use winnow::error::{ContextError, ErrMode};
use winnow::stream::TokenSlice;
use winnow::token::any;
use winnow::{ModalResult, Parser};

type Pair = (Token, Range<usize>);
type Input<'a> = TokenSlice<'a, Pair>;

fn just<'a>(expected: Token) -> impl Parser<Input<'a>, (), ErrMode<ContextError>> {
    any.verify(move |(token, _): &Pair| *token == expected).void()
}

fn sum(input: &mut Input<'_>) -> ModalResult<f64> {
    separated_foldl1(product, just(Token::Plus), |left, (), right| left + right).parse_next(input)
}

fn product(input: &mut Input<'_>) -> ModalResult<f64> {
    separated_foldl1(cut_err(factor), just(Token::Times), |left, (), right| left * right)
        .parse_next(input)
}

fn factor(input: &mut Input<'_>) -> ModalResult<f64> {
    let number = any.verify_map(
        |pair: &Pair| if let Token::Number(value) = pair.0 { Some(value) } else { None },
    );
    alt((number, delimited(just(Token::Open), sum, just(Token::Close)))).parse_next(input)
}

/// The value, or the span of the token that does not fit.
fn evaluate(source: &str) -> Result<f64, Range<usize>> {
    let pairs = Vec::from_iter(Token::lexer(source).spanned_or(|_| Token::Invalid));
    let span = |index: usize| {
        pairs.get(index).map_or(source.len()..source.len(), |(_, span)| span.clone())
    };
    sum.parse(TokenSlice::new(&pairs)).map_err(|error| span(error.offset()))
}

fn main() {
    println!("{:?}", evaluate(&automata_parsers::input("2 * (3 + 4)")));
}

#[test]
fn values_and_errors_reach_the_caller() {
    assert_eq!(evaluate("1 + 2 * (3 /* three */ + 4)"), Ok(15.0));
    assert_eq!(evaluate("1 + $"), Err(4..5));
}
