//! A winnow parser reads the kinds of a buffer.
//!
//! `cargo run -p automata-parsers --example with_winnow ['2 * (3 + 4)']`

use automata_parsers::{Token, TokenKind};
use automata_runtime::TokenBuffer;
use std::ops::Range;
use winnow::combinator::{alt, cut_err, delimited, separated_foldl1};
use winnow::error::{ContextError, ErrMode};
use winnow::stream::{Stateful, Stream};
use winnow::token::any;
use winnow::{ModalResult, Parser};

/// The kinds that are left, and the buffer for the fields.
type Input<'a> = Stateful<&'a [TokenKind], &'a TokenBuffer<'a, Token>>;

fn just<'a>(expected: TokenKind) -> impl Parser<Input<'a>, TokenKind, ErrMode<ContextError>> {
    any.verify(move |kind| *kind == expected)
}

fn sum(input: &mut Input<'_>) -> ModalResult<f64> {
    separated_foldl1(product, just(TokenKind::Plus), |left, _, right| left + right)
        .parse_next(input)
}

fn product(input: &mut Input<'_>) -> ModalResult<f64> {
    separated_foldl1(cut_err(factor), just(TokenKind::Times), |left, _, right| left * right)
        .parse_next(input)
}

fn factor(input: &mut Input<'_>) -> ModalResult<f64> {
    let (tokens, index) = (input.state, input.state.len() - input.eof_offset());
    let number = any.verify_map(|_| match tokens.token(index) {
        Token::Number(value) => Some(value),
        _ => None,
    });
    alt((number, delimited(just(TokenKind::Open), sum, just(TokenKind::Close)))).parse_next(input)
}

/// The value, or the span of what does not fit.
fn evaluate(source: &str) -> Result<f64, Range<usize>> {
    let tokens = Token::lexer(source).buffer();
    if let Some(error) = tokens.errors().first() {
        return Err(error.span());
    }
    sum.parse(Input { input: tokens.kinds(), state: &tokens }).map_err(|error| {
        tokens.iter().nth(error.offset()).map_or(source.len()..source.len(), |(_, span)| span)
    })
}

fn main() {
    println!("{:?}", evaluate(&automata_parsers::input("2 * (3 + 4)")));
}

#[test]
fn values_and_errors_reach_the_caller() {
    assert_eq!(evaluate("1 + 2 * (3 /* three */ + 4)"), Ok(15.0));
    assert_eq!(
        [evaluate("1 + $"), evaluate("1 + )"), evaluate("1 +")],
        [Err(4..5), Err(4..5), Err(3..3)]
    );
}
