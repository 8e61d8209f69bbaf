//! What holds where two features meet.

use automata_runtime::compat::{Bare, drive};
use automata_runtime::{Feeder, Lexeme, LineIndex, Piece, StreamErrorKind, Unit, lexer};
use automata_tests::{summary, tokens};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn a_parsers_helper_may_move_the_lexeme() {
    lexer! { #[derive(Debug, PartialEq)] enum Token { _ = r"[ \n]+", Hash = "#", Name = r"[a-z]+", Mark = "!" => |_| () } }
    fn to_line_end(lex: &mut Lexeme<'_, Token>) {
        lex.bump(usize::MAX);
        lex.bump(lex.remainder().find('\n').unwrap());
    }
    // Blanks at the end let the pretokenizer work.
    for padding in [0, 100] {
        let text = "a # skip me\nb c\n!".to_owned() + &" ".repeat(padding);
        let (mut lexer, mut spans) = (Token::lexer(&text).bare(), Vec::new());
        while let Some(token) = lexer.next() {
            if token.unwrap() == Token::Hash {
                to_line_end(&mut lexer);
            }
            spans.push(lexer.span());
        }
        assert_eq!(spans, [0..1, 2..11, 12..13, 14..15, 16..17]);
    }
}

#[test]
fn a_lent_state_is_dropped_once_whatever_the_action_does() {
    type Shared = std::rc::Rc<u8>;
    lexer! {
        #[lexer(state = Shared)]
        enum Token {
            Panic = "!" => |lex| drive(lex, |inner| assert!(inner.next().is_none())),
            Swap = "=" => |lex| drive(lex, |inner| *inner = Bare::with_state(inner.source(), Shared::new(2))),
        }
    }
    let state = Shared::new(1);
    let mut lexer = Token::lexer_with("!?", state.clone());
    assert!(catch_unwind(AssertUnwindSafe(|| lexer.next().is_some())).is_err());
    assert_eq!(Shared::strong_count(&state), 2);
    drop(lexer);
    let mut lexer = Token::lexer_with("=", state.clone());
    lexer.next();
    assert_eq!((*lexer.into_state(), Shared::strong_count(&state)), (2, 1));
}

#[test]
fn an_assertion_in_a_capture_waits_for_the_next_chunk() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'s> { Semi { last: Option<&'s str> } = r";(?<last>$)?", Name = r"[a-z]+" }
    }
    let mut feeder = Feeder::<Token>::new();
    feeder.feed(";");
    assert!(feeder.next_token().is_none());
    feeder.feed("a");
    assert_eq!(feeder.next_token().unwrap().unwrap().0, Token::Semi { last: None });
    let text = ";a".repeat(20);
    assert_eq!(tokens(Token::lexer(&text).parallel_in_chunks(1)), tokens(Token::lexer(&text)));
}

#[test]
fn the_lossless_view_has_the_skips_before_a_peeked_token() {
    lexer! { enum Token { #[lexer(skip)] Note = r"%[a-z]*", _ = " ", Name = r"[a-z]+", Acted = "!" => |_| (), Open = "(" -> push(inner), mode inner {} } }
    for (text, kind) in
        [("%c a", TokenKind::Name), ("%c !", TokenKind::Acted), ("%c (", TokenKind::Open)]
    {
        let mut lexer = Token::lexer(text);
        lexer.peek();
        let pieces = [
            (Piece::Token(TokenKind::Note), "%c"),
            (Piece::Skip, " "),
            (Piece::Token(kind), &text[3..]),
        ];
        assert_eq!(Vec::from_iter(lexer.lossless().take(3)), pieces);
    }
}

#[test]
fn only_tokens_that_were_lexed_are_dropped() {
    static DROPS: AtomicUsize = AtomicUsize::new(0);
    lexer! { #[allow(dead_code)] enum Token<'s> { _ = " ", Plus = "+", Name(&'s str) = r"[a-z]+" } }
    impl Drop for Token<'_> {
        fn drop(&mut self) {
            DROPS.fetch_add(1, Relaxed);
        }
    }
    for count in [1, 100] {
        Token::lexer(&"a + b ".repeat(count)).for_each(drop);
        assert_eq!(DROPS.swap(0, Relaxed), 3 * count);
    }
}

#[test]
fn a_stray_byte_takes_one_column() {
    lexer! { #[lexer(bytes)] enum Token { _ = " ", Word = r"[a-z]+" | "déf", Other = r"[\x80-\xFF]" } }
    let bytes = b"abc\x96d\xC3\xA9f ghi";
    let lines = LineIndex::from_bytes(bytes);
    assert_eq!([3, 4, 9].map(|offset| lines.position(offset, Unit::Chars).column), [4, 5, 9]);
    let mut stream = Token::stream(&bytes[..]);
    let columns = std::iter::from_fn(|| Some(stream.next_located(Unit::Chars)?.0.column));
    assert_eq!(Vec::from_iter(columns), [1, 4, 5, 9]);
}

#[test]
fn a_stream_ends_at_the_call_that_reads_outside_the_match() {
    fn before(lex: &mut Lexeme<'_, Token>) -> usize {
        lex.source()[..lex.span().start].len()
    }
    lexer! {
        #[allow(dead_code)]
        enum Token { _ = " ", Word = r"[a-z]+" => |lex| { if lex.text() == "raw" { lex.bump(1) } }, Mark(usize) = "!" => before }
    }
    for (words, last) in [(2, "raw x"), (2, "! x"), (100_000, "! x")] {
        let text = "ab ".repeat(words) + last;
        let mut stream = Token::stream(text.as_bytes());
        assert!((0..words).all(|_| stream.next_token().unwrap().is_ok()));
        let error = stream.next_token().unwrap().err().unwrap();
        assert!(
            matches!(error.kind(), StreamErrorKind::NeedsRemainder)
                && stream.next_token().is_none()
        );
    }
    assert_eq!(summary(Token::lexer("raw !")), "Word@0..4 Mark@4..5");
}

#[test]
fn a_stream_names_utf_16() {
    lexer! { enum Token { Word = r"\w+" } }
    for bytes in [b"\xFF\xFEa\0", b"\xFE\xFF\0a"] {
        let error = Token::stream(&bytes[..]).next_token().unwrap().err().unwrap();
        assert!(error.to_string().contains("UTF-16"), "{error}");
    }
}

#[test]
fn a_panic_leaves_no_token_with_text_that_is_gone() {
    static DROPPED: Mutex<Vec<String>> = Mutex::new(Vec::new());
    lexer! {
        enum Token<'s> {
            _ = " ",
            Word(&'s str) = r"[a-z]+",
            _ = r"[A-Z]+" => |lex| { lex.emit(Token::Word(lex.text())); if lex.text() == "BOOM" { panic!("in an action") } },
        }
    }
    impl Drop for Token<'_> {
        fn drop(&mut self) {
            let Token::Word(word) = self;
            DROPPED.lock().unwrap().push(word.chars().take(4).collect());
        }
    }
    let mut feeder = Feeder::<Token>::new();
    for rest in ["z".repeat(1 << 20) + " ", String::new()] {
        feeder.feed("BOOM ");
        assert!(catch_unwind(AssertUnwindSafe(|| drop(feeder.next_token()))).is_err());
        // The buffer has to grow and move for this.
        feeder.feed(&rest);
        while !rest.is_empty() && feeder.next_token().is_some() {}
    }
    drop(feeder);
    assert_eq!(*DROPPED.lock().unwrap(), ["BOOM", "zzzz", "BOOM"]);
}

#[test]
fn the_lossless_view_keeps_the_kind_of_blanks_that_a_pretokenizer_drops() {
    lexer! { enum Token { #[lexer(skip)] Blank = " "+, Name = r"[a-z]+" } }
    let text = "a bc  ".repeat(30);
    let kinds = [TokenKind::Name, TokenKind::Blank].map(Piece::Token).repeat(60);
    assert_eq!(Vec::from_iter(Token::lexer(&text).lossless().map(|(piece, _)| piece)), kinds);
}

#[test]
fn an_edit_reaches_back_to_a_lookahead_that_has_read_it() {
    lexer! { enum Token { Sure = "a" before "xxxx!", Other = r"[ax!?]" } }
    // The lookahead crosses the end of one of the list's blocks for some length.
    for length in 0..300 {
        let text = |last| format!("{}axxxx{last}x", "x".repeat(length));
        let mut list = automata_runtime::TokenList::<Token>::new(&text('?'));
        list.edit(&text('!'), length + 5..length + 6).unwrap();
        assert_eq!(list.iter().nth(length), Some(Ok((TokenKind::Sure, length..length + 1))));
    }
}
