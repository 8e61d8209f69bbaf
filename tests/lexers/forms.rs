//! Peeking, positions, views, edits and threads, on lexers with actions and state.

#[path = "../../examples/python/token.rs"]
mod python;
#[path = "../../examples/rust/token.rs"]
mod rust;

use automata_runtime::{LineIndex, Piece, Position, StepError, TokenList, Unit, lexer};
use automata_tests::{forms, summary};
use fastrand::Rng;
use std::cell::Cell;

const PYTHON: &str = "def f(a,\r\n  b):\n    '''é\n'''  # c\n\n    if a:\n\treturn 1.5\nf(\\\n2)\n";
const RUST: &str = include_str!("../../examples/rust/token.rs");

thread_local! {
    static ACTIONS: Cell<usize> = const { Cell::new(0) };
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Token<'src> {
        _ = " ",
        _ = "\n",
        #[lexer(skip)]
        Comment = "/*" until "*/",
        Word(&'src str) = r"[a-z]+",
        Slash = "/",
        Counted = r"[0-9]+" => |_| ACTIONS.set(ACTIONS.get() + 1),
        Open = "(" -> push(main),
        Close = ")" -> pop,
        Twice = "!" => |lex| lex.emit(Token::Twice),
        _ = "<a>" => |lex| lex.emit_at(Token::Slash, lex.span().start + 1..lex.span().end - 1),
        Fragile = "#" => |lex| assert!(!lex.remainder().starts_with(" in a comment")),

        mode regex { Word(&'src str) = r"[^/]+", Slash = "/" -> goto(main) }
    }
}

#[test]
fn a_step_lexes_a_peeked_token_again_or_is_refused() {
    let mut lexer = Token::lexer("/ a b/ 1 (");
    assert_eq!(lexer.next_if(|token| *token == Token::Slash), Some((Token::Slash, 0..1)));
    assert_eq!(lexer.peek(), Some(&Ok((Token::Word("a"), 2..3))));
    assert_eq!((lexer.next_if(|token| *token == Token::Slash), lexer.offset()), (None, 1));
    lexer.goto(TokenMode::Regex).unwrap();
    assert_eq!(summary(lexer.by_ref().take(2)), "Word@1..5 Slash@5..6");
    for _ in 0..2 {
        lexer.peek();
        assert_eq!(lexer.push(TokenMode::Regex), Err(StepError::AfterPeek));
        lexer.next();
    }
}

#[test]
fn a_parser_can_bump_and_seek() {
    let mut lexer = Token::lexer("ab é cd efg hij klm nop qrs tuv wxy 1 !");
    lexer.next();
    assert_eq!((lexer.span(), lexer.slice(), &lexer.remainder()[..3]), (0..2, "ab", " é"));
    assert_eq!(
        [2, 99, usize::MAX].map(|bytes| lexer.bump(bytes)),
        [Err(StepError::InvalidOffset); 3]
    );
    assert_eq!([4, 99].map(|offset| lexer.seek(offset)), [Err(StepError::InvalidOffset); 2]);

    // The peeked error is lexed again, or rather not at all.
    assert!(lexer.peek().unwrap().is_err());
    lexer.bump(5).unwrap();
    assert_eq!((lexer.slice(), lexer.next()), ("ab é c", Some(Ok((Token::Word("d"), 7..8)))));
    lexer.seek(10).unwrap();
    assert_eq!((lexer.span(), lexer.next()), (10..10, Some(Ok((Token::Word("fg"), 10..12)))));

    lexer.seek(36).unwrap();
    lexer.peek();
    assert_eq!(
        (lexer.bump(0), lexer.seek(0)),
        (Err(StepError::AfterPeek), Err(StepError::AfterPeek))
    );
    assert_eq!(summary(lexer.by_ref().take(2)), "Counted@37..38 Twice@39..40");
    assert_eq!(lexer.bump(0), Err(StepError::AfterPeek));
    assert_eq!((lexer.by_ref().count(), lexer.span()), (1, 40..40));
    lexer.seek(1).unwrap();
    assert_eq!(lexer.next(), Some(Ok((Token::Word("b"), 1..2))));
}

#[test]
fn lexing_can_start_at_an_offset() {
    let lexer = Token::lexer("é ab").starting_at(4).unwrap();
    assert_eq!((lexer.text(3..5), summary(lexer)), ("ab", "Word@4..5".into()));
    assert!([1, 6].iter().all(|&offset| Token::lexer("é ab").starting_at(offset).is_none()));
}

#[test]
fn the_views_for_parser_libraries() {
    let error = Token::lexer("a$").nth(1).unwrap().unwrap_err();
    assert_eq!(
        Vec::from_iter(Token::lexer("a$").triples()),
        [Ok((0, Token::Word("a"), 1)), Err(error.clone())]
    );
    assert_eq!(
        Vec::from_iter(Token::lexer("a$").spanned()),
        [(Ok(Token::Word("a")), 0..1), (Err(error), 1..2)]
    );
    assert_eq!(Token::lexer("$").spanned_or(|_| Token::Slash).next(), Some((Token::Slash, 0..1)));
}

#[test]
fn the_lossless_view_covers_every_byte_once() {
    use {Piece::*, TokenKind::*};
    let pieces = Vec::from_iter(self::Token::lexer("\u{FEFF}( \n/**/$!<a>").lossless());
    let expected = [
        (Skip, "\u{FEFF}"),
        (Token(Open), "("),
        (Skip, " "),
        (Skip, "\n"),
        (Token(Comment), "/**/"),
        (Error, "$"),
        (Token(Twice), "!"),
        (Token(Twice), ""),
        (Skip, "<"),
        (Token(Slash), "a"),
        (Skip, ">"),
        (Error, ""),
    ];
    assert_eq!(pieces, expected);
    let numbers = Vec::from_iter(
        (0..20).filter_map(|number| Piece::<TokenKind>::try_from(number).ok()).map(u16::from),
    );
    assert_eq!(numbers, Vec::from_iter(0..Piece::<TokenKind>::COUNT));
}

#[test]
fn positions_agree_with_counting() {
    let mut random = Rng::with_seed(5);
    for round in 0..60 {
        let symbols = &['a', 'é', '€', '😀', '\n', '\r'][..if round % 3 == 0 { 4 } else { 6 }];
        let text =
            String::from_iter((0..random.usize(..300)).map(|_| random.choice(symbols).unwrap()));
        let (lines, mut line, mut start) = (LineIndex::new(&text), 1, 0);
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let (before, after) = text.split_at(offset);
            if before.ends_with('\n') || (before.ends_with('\r') && !after.starts_with('\n')) {
                (line, start) = (line + 1, offset);
            }
            let head = &text[start..offset];
            for (unit, width) in [
                (Unit::Bytes, head.len()),
                (Unit::Chars, head.chars().count()),
                (Unit::Utf16, head.encode_utf16().count()),
            ] {
                let position = Position { line, column: width + 1 };
                assert_eq!(
                    (lines.position(offset, unit), lines.offset(position, unit)),
                    (
                        position,
                        offset - usize::from(before.ends_with('\r') && after.starts_with('\n'))
                    ),
                    "{text:?}"
                );
            }
        }
    }
    let lines = LineIndex::new("\u{FEFF}é\r\nb");
    assert_eq!(
        [3, 4, 99].map(|offset| lines.position(offset, Unit::Chars).to_string()),
        ["1:1", "1:1", "2:2"]
    );
    assert_eq!(
        [(1, 1), (1, 9), (9, 1)]
            .map(|(line, column)| lines.offset(Position { line, column }, Unit::Chars)),
        [3, 5, 8]
    );
}

#[test]
fn an_edit_lexes_only_its_surroundings() {
    let mut text = "(1 ".repeat(10) + &"1 2 3\n".repeat(2000);
    let (mut list, actions) = (TokenList::<Token>::new(&text), ACTIONS.get());
    text.insert_str(6032, "a b");
    let change = list.edit(&text, 6032..6032).unwrap();
    assert_eq!((change.removed, change.inserted), (3021..3021, 3021..3023));
    assert!(ACTIONS.get() - actions < 100);
    assert_eq!(
        (list.index_at(6034), list.get(3022)),
        (3022, Some(Ok((TokenKind::Word, 6034..6035))))
    );

    // The same kind and span, but not the same token.
    text.replace_range(6032..6033, "c");
    assert_eq!(list.edit(&text, 6032..6033).unwrap().inserted, 3021..3022);
    assert!([0..99_999, 99_999..99_999].into_iter().all(|range| list.edit(&text, range).is_err()));
    assert!(list.edit("", 5..5).is_err());
}

#[test]
fn every_form_handles_state_offsets_and_emitted_tokens() {
    let random = &mut Rng::with_seed(6);
    forms::check_streams::<python::Token, _>(PYTHON.as_bytes(), || python::Token::lexer(PYTHON));
    for _ in 0..10 {
        forms::check_edits::<python::Token, python::Layout>(
            PYTHON.repeat(8).as_bytes(),
            40,
            random,
        );
        forms::check_views(|| python::Token::lexer(PYTHON), random);
    }
}

#[test]
fn edits_and_threads_handle_actions_that_read_ahead() {
    let (random, text) = (&mut Rng::with_seed(7), "a (b! /* c */ <a> 1) #\n".repeat(20));
    for _ in 0..5 {
        forms::check_edits::<rust::Token, ()>(RUST.as_bytes(), 40, random);
        forms::check_threads(|| rust::Token::lexer(RUST), random);
        forms::check_edits::<Token, ()>(text.as_bytes(), 80, random);
        forms::check_threads(|| Token::lexer(&text), random);
        forms::check_views(|| Token::lexer(&text), random);
    }
}

#[test]
fn an_action_that_panics_on_a_wrong_guess_does_no_harm() {
    let text = "a /*\n# in a comment\n*/ b";
    assert_eq!(summary(Token::lexer(text).parallel_in_chunks(4)), summary(Token::lexer(text)));
    assert_eq!(Token::lexer(&"a\n".repeat(100_000)).parallel().len(), 100_000);
}
