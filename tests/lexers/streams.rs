//! Readers: when they are asked, and what happens when they fail.

use automata_runtime::{Feeder, Lexeme, Position, StepError, StreamErrorKind, Unit, lexer};
use automata_tests::forms::{self, describe_streamed};
use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

fn peek_past<'src>(lex: &mut Lexeme<'src, Token<'src>>) {
    lex.emit(Token::Word(lex.remainder()));
}

lexer! {
    #[derive(Debug, PartialEq)]
    enum Token<'src> {
        _ = r"\s+",
        Word(&'src str) = r"\w+",
        Semicolon = ";",
        Str = r#""[^"]*""#,
        _ = r"\[\w+\]" => |lex| lex.text().split("").filter(|part| !part.is_empty()).for_each(|part| lex.emit(Token::Word(part))),
        Closure = "!" => |lex| lex.bump(lex.remainder().find('!').unwrap() + 1),
        Function = "?" => peek_past,
        Open = "(" -> push(main),

        mode raw { Word(&'src str) = r"[^;]+" }
    }
}

/// Gives each of its answers once, and panics if it is asked again.
struct Script(VecDeque<Result<&'static [u8], ErrorKind>>);

impl Read for Script {
    fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("one read too many")?.read(space)
    }
}

fn script<const N: usize>(answers: [Result<&'static [u8], ErrorKind>; N]) -> Script {
    Script(answers.into())
}

fn items(mut stream: automata_runtime::Stream<Token<'_>, impl Read>) -> String {
    let items = std::iter::from_fn(|| stream.next_token().map(describe_streamed::<Token, _>));
    Vec::from_iter(items.map(|(name, span)| format!("{name}@{span:?}"))).join(", ")
}

#[test]
fn a_token_that_cannot_grow_needs_no_further_read() {
    let mut stream = Token::stream(script([Ok(b"a"), Ok(b"b;"), Ok(b"\"c\"")]));
    assert_eq!(stream.next_token().unwrap().unwrap(), (Token::Word("ab"), 0..2));
    assert_eq!(stream.next_token().unwrap().unwrap(), (Token::Semicolon, 2..3));
    assert_eq!(stream.next_token().unwrap().unwrap(), (Token::Str, 3..6));

    lexer! { #[lexer(plain)] enum Plain { Pair = "ab" } }
    let mut stream = Plain::stream(script([Ok(b"ab"), Ok(b"ab"), Ok(b"a"), Ok(b"b")]));
    assert!((0..3).all(|_| stream.next_token().unwrap().is_ok()));
}

#[test]
fn read_errors_come_after_the_settled_tokens() {
    let broken =
        script([Ok(b"a b"), Err(ErrorKind::Interrupted), Ok(b"c d"), Err(ErrorKind::BrokenPipe)]);
    assert_eq!(
        items(Token::stream(broken)),
        "Word@0..1, Word@2..4, cannot read the input: broken pipe@5..6"
    );
    let slow = script([Ok(b"a"), Err(ErrorKind::TimedOut), Ok(b"b"), Ok(b"")]);
    assert_eq!(items(Token::stream(slow)), "cannot read the input: timed out@0..1, Word@0..2");
}

#[test]
fn invalid_utf8_comes_after_the_tokens_before_it() {
    let items = |input: &[u8]| items(Token::stream(input));
    assert_eq!(
        items(b"a bc\xFFd"),
        "Word@0..1, Word@2..4, the input is not valid UTF-8 at offset 4@4..5"
    );
    assert_eq!(items(b"a \"b c\xFF\""), "Word@0..1, the input is not valid UTF-8 at offset 6@6..7");
    assert_eq!(items(b"a\xE2\x82"), "Word@0..1, the input is not valid UTF-8 at offset 1@1..3");
}

#[test]
fn the_limit_on_a_token_does_not_depend_on_the_chunks() {
    let too_long = |input: &str, size: usize| {
        let mut feeder = Feeder::<Token>::new().with_token_limit(8);
        input.as_bytes().chunks(size).any(|chunk| {
            feeder.feed(chunk);
            std::iter::from_fn(|| feeder.next_token().map(Result::err))
                .flatten()
                .any(|error| matches!(error.kind(), StreamErrorKind::TokenTooLong { limit: 8, .. }))
        })
    };
    for size in [1, 3, 100] {
        assert!(!too_long("a 12345678€ \"123456\" a b c d e f;", size));
        assert!(
            ["a 123456789 b", "a \"1234567\" b", "a          b"]
                .iter()
                .all(|input| too_long(input, size))
        );
    }
}

#[test]
fn an_action_that_reads_past_its_match_is_refused() {
    let refusal = "an action reads past its match (`remainder`, `bump` or `source`), which a stream cannot allow";
    assert_eq!(items(Token::stream(&b"a !b"[..])), format!("Word@0..1, {refusal}@2..3"));
    assert_eq!(items(Token::stream(&b"a ?b"[..])), format!("Word@0..1, {refusal}@2..3"));
}

#[test]
fn emitted_tokens_keep_their_text_while_more_is_fed() {
    let (mut feeder, mut words) = (Feeder::<Token>::new(), String::new());
    feeder.feed("[abc]");
    for _ in 0..5 {
        let Some(Ok((Token::Word(word), _))) = feeder.next_token() else { panic!() };
        words += word;
        feeder.feed(" ".repeat(10_000));
    }
    assert_eq!(words, "[abc]");
    let input = "(a\r\n😀 [é1]\r( \"\n";
    forms::check_streams::<Token, _>(input.as_bytes(), || Token::lexer(input));
}

#[test]
fn positions_survive_the_buffer() {
    let input = "é\r\n (".to_owned() + &"word\n".repeat(50_000);
    let mut stream = Token::stream(input.as_bytes());
    let last = std::iter::from_fn(|| {
        stream.next_located(Unit::Chars).map(|(position, item)| (position, item.is_ok()))
    })
    .skip(50_001);
    assert_eq!(
        Vec::from_iter(last),
        [(Position { line: 50_001, column: 1 }, true), (Position { line: 2, column: 2 }, false)]
    );
    assert_eq!(stream.position(100, Unit::Chars), None);
}

#[test]
fn a_parser_can_step_between_tokens() {
    let mut feeder = Feeder::<Token>::new();
    feeder.feed("a b c;");
    feeder.next_token();
    feeder.goto(TokenMode::Raw).unwrap();
    assert_eq!(feeder.next_token().unwrap().unwrap(), (Token::Word(" b c"), 1..5));
    assert!(feeder.next_token().is_none());
    assert_eq!(feeder.goto(TokenMode::Main), Err(StepError::AfterPeek));
}
