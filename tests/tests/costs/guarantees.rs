//! What holds in every form: memory safety, linear cost, and types that programs can hold.

use automata_runtime::__private as rt;
use automata_runtime::{
    Actions, ErrorKind, Feeder, Grammar, Lend, Lexeme, LineIndex, Position, StreamErrorKind,
    TokenList, Unit, lexer,
};
use automata_tests::cost::Meter;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

#[test]
fn hand_written_actions_cannot_keep_a_streams_text() {
    lexer! { #[derive(Debug, PartialEq)] enum Word<'src> { Word(&'src str) = r"[a-z]+|'z*'", _ = " " } }

    // The enum has no actions, and so no inline queue. With another state it can get some.
    struct Rogue;
    impl<'src> Actions<'src, Rogue> for Word<'src> {
        fn accept(_: u32, lex: &mut Lexeme<'src, Self, Rogue>) -> rt::Accepted<Self> {
            (0..2).for_each(|_| lex.emit(Word::Word(lex.text())));
            Ok(None)
        }
    }
    impl Lend<Rogue> for Word<'_> {
        type Token<'a> = Word<'a>;
        fn shorten<'long: 'short, 'short>(token: Word<'long>) -> Word<'short> {
            token
        }
    }

    let _meter = Meter::lock();
    let (mut feeder, mut words) = (Feeder::<Word, Rogue>::with_state(Rogue), Vec::new());
    // The buffer grows in the middle of a token, which has no match yet.
    for chunk in ["first 'z".to_owned(), "z".repeat(1 << 20), "''".into()] {
        feeder.feed(chunk);
        while let Some(Ok((Word::Word(word), _))) = feeder.next_token() {
            words.push(String::from_iter(word.chars().take(5)));
        }
    }
    assert_eq!(words, ["first", "first", "'zzzz", "'zzzz"]);
}

/// Checks that no rule of `$added`, alone or with the others, makes an input take three times the steps.
macro_rules! unrelated {
    ($meter:ident, $input:expr, { $($rules:tt)* }) => {
        unrelated!($meter, $input, [] $($rules)*);
        unrelated!($meter, $input, [#[lexer(plain)]] $($rules)*);
    };
    ($meter:ident, $input:expr, [$($shape:tt)*] $($rules:tt)*) => {{
        lexer! { $($shape)* enum Alone { $($rules)* } }
        lexer! { $($shape)* enum Joined { $($rules)* Str = r"'[^']*'", Hash = "#" before r"[^#]*#" } }
        // A quote that never closes stays in the interpreter's memory for the whole input.
        for input in ["", "'", "#"].map(|head| head.to_owned() + &$input) {
            let alone = $meter.cost(|| Alone::lexer(&input).count()).steps;
            let joined = $meter.cost(|| Joined::lexer(&input).count()).steps;
            let own = if input.starts_with(['\'', '#']) { 3 * input.len() } else { 0 };
            assert!(joined <= 2 * alone + own, "{alone}, then {joined}: {}", stringify!($($rules)*));
        }
    }};
}

#[test]
fn an_unrelated_rule_slows_nothing() {
    let (meter, letters) = (Meter::lock(), "a".repeat(1500));
    unrelated!(meter, letters, { Key = r"[a-z]{1,255}=", });
    unrelated!(meter, letters, { Key = r"[a-z]{1,255}=", Letter = r"[a-z]", });
    unrelated!(meter, letters, { Key = "a" before r"[a-z]{1,255}=", Letter = r"[a-z]", });
    unrelated!(meter, letters, { Run = r"a+y", A = "a", });
    unrelated!(meter, letters, { A = "a" before r"a*b", Other = r"[ab]", });
    unrelated!(meter, "/* ".repeat(500), { _ = "/*" until "*/", Op = r"[/* ]", });
}

#[test]
fn a_count_beside_a_loop_costs_its_length_and_not_its_square() {
    lexer! { enum Beside { Key = r"[a-z]{1,255}=", Word = r"[a-z]+;", Letter = r"[a-z]" } }
    lexer! { enum Within { Period = ("a"{100})+ "b", Letter = "a" } }
    let (meter, letters) = (Meter::lock(), "a".repeat(2000));
    assert!(meter.cost(|| Beside::lexer(&letters).count()).steps < 4 * 255 * letters.len());
    assert!(meter.cost(|| Within::lexer(&letters).count()).steps < 10 * 100 * letters.len());
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    enum Angle {
        Str = r"<[^>]*>",
        _ = "a" => |lex| lex.emit_at(Angle::Str, lex.span().start / 2..lex.span().end),
        Open = "(" -> push(main),
        _ = " ",
        Word = "b",

        mode other { Lt = "<", Word = "b" }
    }
}

#[test]
fn giving_back_most_of_each_match_stays_linear() {
    lexer! {
        enum Token {
            A = "a"+ => |lex| lex.keep(1),
            B = "bb"+ | "b" => |lex| { lex.emit(Token::A); lex.keep(1) },
        }
    }
    let meter = Meter::lock();
    for letter in ["a", "b"] {
        meter.assert_linear("keep", 2000, |size| {
            assert!(Token::lexer(&letter.repeat(size)).count() >= size)
        });
        meter.assert_linear("keep on a stream", 2000, |size| {
            let text = letter.repeat(size);
            let mut stream = Token::stream(text.as_bytes());
            while stream.next_token().is_some() {}
        });
    }
}

#[test]
fn undoing_a_peek_keeps_what_the_interpreter_has_learned() {
    lexer! { enum Tag { Str = r"<[^>]*>", Lt = "<", mode other { Lt = "<" } } }
    Meter::lock().assert_linear("peek, push, next, pop", 1000, |size| {
        let text = "<".repeat(size);
        let mut lexer = Tag::lexer(&text);
        while lexer.peek().is_some() {
            lexer.push(TagMode::Other).unwrap();
            lexer.next();
            lexer.pop().unwrap();
        }
    });
}

#[test]
fn positions_in_a_stream_take_constant_time_in_any_order() {
    let meter = Meter::lock();
    meter.assert_linear("where each attempt stopped", 1000, |size| {
        let text = "<b".repeat(size);
        let mut stream = Angle::stream(text.as_bytes());
        while let Some(item) = stream.next_token() {
            let Err(error) = item else { continue };
            let StreamErrorKind::Lex(ErrorKind::NoMatch(mismatch)) = error.kind() else { panic!() };
            for offset in [error.span().start, mismatch.offset(), error.span().start / 2] {
                let position = stream.position(offset, Unit::Chars);
                assert_eq!(position, Some(Position { line: 1, column: offset + 1 }));
            }
        }
    });
    meter.assert_linear("old spans", 1000, |size| {
        let text = "<".to_owned() + &"(a".repeat(size);
        let mut stream = Angle::stream(text.as_bytes());
        while stream.next_located(Unit::Chars).is_some() {}
    });
}

#[test]
fn edits_leave_a_list_about_as_large_as_a_fresh_one() {
    let meter = Meter::lock();
    for (depth, count) in [(0, 3000), (300, 1500)] {
        let mut text = "(".repeat(depth) + &"b ".repeat(100);
        text.reserve(2 * count);
        let edited = meter.cost(|| {
            let mut list = TokenList::<Angle>::new(&text);
            for _ in 0..count {
                text.insert_str(depth + 100, "b ");
                list.edit(&text, depth + 100..depth + 100).unwrap();
            }
            list
        });
        let fresh = meter.cost(|| TokenList::<Angle>::new(&text));
        assert!(edited.kept < 3 * fresh.kept / 2, "{edited:?} against {fresh:?}");
    }
}

#[test]
fn threads_run_a_users_code_only_on_real_tokens() {
    static RUNS: AtomicUsize = AtomicUsize::new(0);

    #[derive(Debug, PartialEq)]
    struct Small;
    impl std::str::FromStr for Small {
        type Err = ();
        fn from_str(_: &str) -> Result<Small, ()> {
            RUNS.fetch_add(1, Relaxed);
            Ok(Small)
        }
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token {
            _ = r"\s+" | "/*" until "*/",
            Byte(u8) = r"[0-9]+" => |lex| {
                RUNS.fetch_add(1, Relaxed);
                lex.text().parse().unwrap()
            },
            Mark(Small) = "!",
            Word = r"[a-z]+",
        }
    }

    let _meter = Meter::lock();
    let text = format!("a 1 b ! /*{}*/ c 2 d\n", "\n2024 !".repeat(50)).repeat(20);
    let items = Vec::from_iter(Token::lexer(&text).parallel_in_chunks(64));
    assert_eq!(RUNS.load(Relaxed), 3 * 20);
    assert_eq!(items, Vec::from_iter(Token::lexer(&text)));
}

#[test]
fn no_position_lies_inside_a_line_end() {
    let _meter = Meter::lock();
    let lines = LineIndex::new("ab\r\ncd\r\n");
    for unit in [Unit::Chars, Unit::Bytes, Unit::Utf16] {
        let offset = |(line, column)| lines.offset(Position { line, column }, unit);
        assert_eq!([(1, 3), (1, 4), (1, 5), (2, 1), (2, 4)].map(offset), [2, 2, 2, 4, 6]);
    }
}

#[test]
fn a_field_may_be_any_rust_type() {
    let _meter = Meter::lock();
    lexer! { enum Token { X([u8; [1, 2].len()]) = "x" => |_| [1, 2] } }
    assert!(matches!(Token::lexer("x").next(), Some(Ok((Token::X([1, 2]), _)))));
}

#[test]
fn an_editor_can_own_a_text_with_its_tokens_and_lines() {
    #[derive(Clone)]
    struct Document<T: Lend + Grammar<Error: Clone>> {
        text: String,
        tokens: TokenList<T>,
        lines: LineIndex<'static>,
    }

    let (_meter, text) = (Meter::lock(), String::from("b\r b"));
    let tokens: TokenList<Angle> = TokenList::new(&text);
    let mut document = Document { tokens, lines: LineIndex::new(&text), text };
    let before = document.clone();
    document.text.push('b');
    document.tokens.edit(&document.text, 4..4).unwrap();
    assert_eq!((before.tokens.len(), document.tokens.len()), (3, 4));
    assert_eq!(document.lines.position(3, Unit::Chars).to_string(), "2:2");
}
