//! A calculator whose lexer is made by a build script: see `calc.lex` and `../build.rs`.
//!
//! `cargo run --example calc ['2 * (3 + 4)']`

use automata_runtime::Lexer;
use std::process::ExitCode;

include!(concat!(env!("OUT_DIR"), "/calc.rs"));

struct Parser<'src> {
    lexer: Lexer<'src, Token>,
}

impl Parser<'_> {
    fn next(&mut self) -> Result<Option<Token>, String> {
        let item = self.lexer.next().transpose().map_err(|error| error.to_string())?;
        Ok(item.map(|(token, _)| token))
    }

    fn eat(&mut self, expected: Token) -> bool {
        self.lexer.next_if(|token| *token == expected).is_some()
    }

    fn sum(&mut self) -> Result<f64, String> {
        let mut value = self.product()?;
        loop {
            if self.eat(Token::Plus) {
                value += self.product()?;
            } else if self.eat(Token::Minus) {
                value -= self.product()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut value = self.factor()?;
        loop {
            if self.eat(Token::Times) {
                value *= self.factor()?;
            } else if self.eat(Token::Divide) {
                value /= self.factor()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn factor(&mut self) -> Result<f64, String> {
        match self.next()? {
            Some(Token::Number(value)) => Ok(value),
            Some(Token::Minus) => Ok(-self.factor()?),
            Some(Token::Open) => {
                let value = self.sum()?;
                if self.eat(Token::Close) { Ok(value) } else { Err("expected `)`".into()) }
            }
            _ => Err("expected a number or `(`".into()),
        }
    }
}

fn evaluate(expression: &str) -> Result<f64, String> {
    let mut parser = Parser { lexer: Token::lexer(expression) };
    let value = parser.sum()?;
    parser.next()?.map_or(Ok(value), |token| Err(format!("unexpected {}", token.kind())))
}

fn main() -> ExitCode {
    let expression = std::env::args().nth(1).unwrap_or("2 * (3 + 4)".into());
    match evaluate(&expression) {
        Ok(value) => println!("{expression} = {value}"),
        Err(message) => {
            eprintln!("error: {message}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[test]
fn it_calculates() {
    assert_eq!(evaluate("1 + 2 * (3 - -1.5e1) / 4"), Ok(10.0));
    assert_eq!(evaluate("1 + $"), Err("unexpected character '$'".into()));
}
