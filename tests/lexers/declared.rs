//! Errors that a language's users read.

use automata_runtime::{ErrorKind, Grammar, Item, Lexeme, LineIndex, Position, Unit, lexer};
use automata_tests::forms::{self, describe};
use std::fmt::Display;

fn listed<T: Grammar<Error: Display>>(items: impl Iterator<Item = Item<T>>) -> String {
    Vec::from_iter(items.map(describe).map(|(text, span)| format!("{text}@{span:?}"))).join(", ")
}

fn check_digits(lex: &mut Lexeme<'_, Token>) {
    let start = lex.span().start;
    for (offset, _) in lex.text().match_indices(['8', '9']) {
        lex.report(start + offset..start + offset + 1, "not octal".into());
    }
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(error = String, total)]
    enum Token {
        _ = r"\s+",
        Str = r#""[^"\n]*""#,
        #[lexer(error = "this string never ends")]
        Str = r#""[^"\n]*"#,
        #[lexer(unclosed = "this comment never ends")]
        _ = "/*" nested "*/",
        Octal = r"[0-9]+" => check_digits,
        #[lexer(error = "declared")]
        All = "all" => |lex| {
            lex.report(0..0, "first".into());
            lex.emit(Token::Str);
            lex.report(lex.span(), "second".into());
        },
        Wild = "w" => |lex| lex.report(0..usize::MAX, "never".into()),
        #[lexer(error = "stray")]
        _ = r"(?s).",
    }
}

#[test]
fn the_token_stays_and_its_errors_follow() {
    assert_eq!(
        listed(Token::lexer("\"a\n1892")),
        "Str@0..2, this string never ends@0..2, Octal@3..7, not octal@4..5, not octal@5..6"
    );
    assert_eq!(listed(Token::lexer("?/* /* */")), "stray@0..1, this comment never ends@1..9");
    assert_eq!(
        listed(Token::lexer("all")),
        "Str@0..3, All@0..3, declared@0..3, first@0..0, second@0..3"
    );
    let kinds =
        |text| Vec::from_iter(Token::lexer(text).filter_map(Result::err).map(|it| it.into_kind()));
    assert_eq!(
        kinds("?8w"),
        [
            ErrorKind::Declared("stray"),
            ErrorKind::Action("not octal".into()),
            ErrorKind::InvalidSpan
        ]
    );
}

#[test]
fn every_form_gives_them() {
    let (text, random) = ("1 \"a\n98 ? 7 /* */ 18 \"\" ", &mut fastrand::Rng::with_seed(1));
    let long = text.repeat(30) + "/* ";
    forms::check_streams::<Token, _>(text.as_bytes(), || Token::lexer(text));
    forms::check_views(|| Token::lexer(&long), random);
    forms::check_threads(|| Token::lexer(&long), random);
    forms::check_edits::<Token, ()>(long.as_bytes(), 50, random);
}

#[test]
fn unpeek_loses_none_and_doubles_none() {
    let (text, mut items) = ("89 ? all \"a", Vec::new());
    let mut lexer = Token::lexer(text);
    while lexer.peek().is_some() {
        lexer.unpeek();
        lexer = lexer.clone();
        items.extend(lexer.next());
    }
    assert_eq!(items, Vec::from_iter(Token::lexer(text)));
}

#[test]
fn an_error_that_borrows_or_has_no_clone_can_be_reported() {
    #[derive(Debug)]
    struct Odd<'src>(&'src str);
    lexer! {
        #[derive(Debug)]
        #[lexer(error = Odd<'src>)]
        enum Word<'src> { Text(&'src str) = r"\w+" => |lex| { lex.report(lex.span(), Odd(lex.text())); lex.text() } }
    }
    let items = Vec::from_iter(Word::lexer("ab"));
    assert!(matches!(items[0], Ok((Word::Text("ab"), _))));
    assert!(matches!(items[1].as_ref().unwrap_err().kind(), ErrorKind::Action(Odd("ab"))));
}

#[test]
fn a_message_never_shows_the_grammar() {
    lexer! {
        #[allow(dead_code)]
        enum Named {
            #[lexer(name = "string")] Str = r#""[^"]*""#,
            #[lexer(name = "byte")] Byte(u8) = r"[0-9]+",
            #[lexer(name = "comment")] _ = "(*" nested "*)",
            _ = "--[" <level: "="*> "[" closed by "]" level "]",
            _ = "<<" <tag: r"\w+"> closed by r"\n *" tag,
            _ = r"[#;][a-z]*!",
        }
    }
    for (text, message) in [
        ("\"a", "unfinished string: the input ended"),
        ("256", "invalid value for byte: the number is too large"),
        ("(* a", "unclosed comment: the input ended"),
        ("--[==[ a", "unclosed `--[…`: the input ended before `]==]`"),
        ("--[=========[", "unclosed `--[…`: the input ended before `]=========]`"),
        ("<<END_OF_TEXT", "unclosed `<<…`: the input ended before `…END_OF…`"),
        ("#a", "unfinished token: the input ended"),
    ] {
        assert_eq!(describe(Named::lexer(text).next().unwrap()).0, message);
    }
    let Some(Err(error)) = Named::lexer("\"").next() else { panic!() };
    assert!(matches!(error.kind(), ErrorKind::NoMatch(it) if it.rules() == ["Str"]));
}

#[test]
fn a_byte_lexer_names_the_character_too() {
    lexer! { #[lexer(bytes)] enum Bytes { Word = r"\w+" } }
    let text = b"\xE2\x80\x9Ca\xE2\x80a";
    let expected = r"unexpected byte b'\xe2' (the start of '“')@0..3, Word@3..4, unexpected byte b'\xe2'@4..6, Word@6..7";
    assert_eq!(listed(Bytes::lexer(text)), expected);
    forms::check_streams::<Bytes, _>(text, || Bytes::lexer(text));
}

#[test]
fn a_tab_moves_on_to_the_next_stop() {
    let lines = LineIndex::new("\té\t\tb\r\nabcd\tc").with_tab_width(4);
    let columns =
        [0, 1, 3, 4, 5, 8, 12, 13].map(|offset| lines.position(offset, Unit::Chars).column);
    assert_eq!(columns, [1, 5, 6, 9, 13, 1, 5, 9]);
    assert_eq!(lines.position(5, Unit::Utf16).column, 5);
    let offsets = [1, 4, 5, 8, 9, 12, 13, 99]
        .map(|column| lines.offset(Position { line: 1, column }, Unit::Chars));
    assert_eq!(offsets, [0, 0, 1, 3, 4, 4, 5, 6]);
}

#[test]
fn a_closure_may_have_both_return_and_a_question_mark() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = std::num::ParseIntError)]
        enum Number {
            _ = " ",
            Next(u32) = r"[0-9]+" => |lex| { if lex.text() == "0" { return 7 } let n: u32 = lex.text().parse()?; n + 1 },
            Even(u8) = "e" <r"[0-9]+"> => |_, digits| { let n: u8 = digits.parse()?; if n % 2 == 1 { return None; } Some(n) },
            Name(&'static [u8]) = "n" <r"[0-9]+"> => |_, digits| { if digits.parse::<u8>()? == 0 { return b"zero"; } b"more than that" },
            Fail = "f" => |lex| { if lex.span().start == 0 { return; } "".parse::<u8>()?; },
        }
    }
    let items =
        Vec::from_iter(Number::lexer("f 0 1 99999999999 e1 e2 n0 f").map(|it| Some(it.ok()?.0)));
    use Number::*;
    assert_eq!(
        items,
        [
            Some(Fail),
            Some(Next(7)),
            Some(Next(2)),
            None,
            None,
            Some(Even(2)),
            Some(Name(b"zero")),
            None
        ]
    );
}
