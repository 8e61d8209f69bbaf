//! The `redis` example on a socket that cannot be trusted.

#[path = "../../../examples/redis/token.rs"]
mod token;

use automata_runtime::{Feeder, StreamErrorKind};
use automata_tests::cost::Meter;
use automata_tests::{forms, summary};
use token::Token;

#[test]
fn every_split_gives_the_same_tokens() {
    let _meter = Meter::lock();
    let long = b"*2\r\n$4\r\n\r\n\xFF$\r\n$0\r\n\r\n-ERR no\r\n:12\r\n$-1\r\n$2\r\nabc\r\n+OK\r\n$9\r\ncut";
    forms::check_streams::<Token, _>(long, || Token::lexer(long));

    let input = b"$3\r\n$\r\n\r\n:1\r\n";
    for cuts in 0..1 << (input.len() - 1) {
        let (mut feeder, mut tokens) = (Feeder::<Token>::new(), Vec::new());
        for (index, byte) in input.iter().enumerate() {
            feeder.feed([*byte]);
            while (cuts >> index & 1 == 1 || index + 1 == input.len())
                && let Some(item) = feeder.next_token()
            {
                tokens.push(format!("{:?}", item.unwrap()));
            }
        }
        assert_eq!(tokens, ["(Bulk([36, 13, 10]), 0..7)", "(Integer(1), 9..13)"]);
    }
}

#[test]
fn a_length_that_is_only_claimed_takes_no_memory() {
    let meter = Meter::lock();
    let cost = meter.cost(|| {
        let mut feeder = Feeder::<Token>::new();
        feeder.feed("$1000000000000000000\r\n");
        let error = feeder.next_token().unwrap().unwrap_err();
        assert!(matches!(error.kind(), StreamErrorKind::TokenTooLong { .. }), "{error}");
        assert!(error.span() == (0..22) && feeder.is_done());

        let mut feeder = Feeder::<Token>::new();
        feeder.feed("$60000000\r\nabc");
        assert!(feeder.next_token().is_none());

        assert_eq!(summary(Token::lexer(b"$1000000000000000000\r\n:1\r\n")), "!@0..26");
        assert_eq!(
            summary(Token::lexer(b"$99999999999999999999\r\n:1\r\n")),
            "!@0..23 Integer@23..27"
        );
    });
    assert!(cost.peak < 64 << 10, "{cost:?}");
}
