//! The protocol of Redis, from bytes that come in packets of any size.
//!
//! `cargo run --example redis [FILE]`

mod token;

use automata_runtime::Feeder;
use std::process::ExitCode;
use token::Token;

const SAMPLE: &[u8] =
    b"*3\r\n$3\r\nSET\r\n$4\r\nnote\r\n$10\r\ntwo\r\nlines\r\n+OK\r\n:-7\r\n$-1\r\n";

/// No value may be longer, whatever length its sender claims.
const LIMIT: usize = 1 << 20;

fn main() -> std::io::Result<ExitCode> {
    let input = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    let (mut feeder, mut packets) =
        (Feeder::<Token>::new().with_token_limit(LIMIT), input.chunks(5));
    while !feeder.is_done() {
        match packets.next() {
            Some(packet) => feeder.feed(packet),
            None => feeder.finish(),
        }
        while let Some(item) = feeder.next_token() {
            match item {
                Ok((Token::Bulk(bytes), _)) => println!("\"{}\"", bytes.escape_ascii()),
                Ok((Token::Simple(line), _)) => println!("{}", line.escape_ascii()),
                Ok((Token::Error(line), _)) => println!("(error) {}", line.escape_ascii()),
                Ok((token, _)) => println!("{token:?}"),
                Err(error) => {
                    eprintln!("at byte {}: {error}", error.span().start);
                    return Ok(ExitCode::FAILURE);
                }
            }
        }
    }
    Ok(ExitCode::SUCCESS)
}

#[test]
fn a_bulk_string_may_hold_anything() {
    let tokens = Vec::from_iter(Token::lexer(SAMPLE).map(|item| item.unwrap().0));
    assert_eq!(
        tokens[3..],
        [Token::Bulk(b"two\r\nlines"), Token::Simple(b"OK"), Token::Integer(-7), Token::Null]
    );
}
