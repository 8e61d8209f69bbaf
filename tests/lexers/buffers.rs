//! The token buffer: its own interface, and the rules that break its runs.

use automata_runtime::{ErrorKind, Lexeme, TokenBuffer, lexer};
use automata_tests::forms;
use fastrand::Rng;

/// Reads a string by hand, as a lexer that has come from logos may.
fn rest_of_tick<'src>(lex: &mut Lexeme<'src, Token<'src>, Vec<usize>>) -> Option<&'src str> {
    lex.bump(lex.remainder().find('`')? + 1);
    Some(lex.text())
}

lexer! {
    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = Vec<usize>)]
    enum Token<'src> {
        _ = r"\s+" | r"//.*",
        _ = "/*" nested "*/",
        _ = ";" => |lex| lex.state.push(lex.span().start),
        If = "if",
        Continued = "continued",
        Name(&'src str) = r"[a-zé]+",
        Upper(&'src str) = r"[A-Z]+" => |lex| lex.text(),
        Tail(&'src str) = r"\$[a-z]*" => |lex| &lex.text()[1..],
        Byte(u8) = r"[0-9]+",
        Float = r"[0-9]+\.[0-9]+",
        Str = r#""[^"\n]*""#,
        Tick(&'src str) = "`" => rest_of_tick,
        Raw(&'src str) = "%" <mark: "="*> "[" <..> closed by "]" mark,
        #[lexer(more)] _ = "@",
        Minus = "-",
        Arrow = "->" => |lex| lex.emit(Token::Minus),
        Dot = "." | ".." => |lex| lex.keep(1),
        Slash = "/",
        Mark(char) = r"[!#€]",
        Unequal = "!=",
        Open = "(" -> push(inner),
        End = eof,

        mode inner { Close = ")" -> pop, Text = r"[^()]+", Open = "(" -> push(inner) }
    }
}

const WORDS: [&str; 16] = [
    "if",
    "x",
    "name",
    "continued",
    "continues",
    "AB",
    "7",
    "-",
    ".",
    "/",
    " ",
    " ",
    " ",
    "\n",
    "  ",
    ";",
];

const RARE: [&str; 21] = [
    "#",
    "!",
    "€",
    "é",
    "$v",
    "300",
    "1.5",
    "\"a // b\"",
    "\"",
    "`a \" b`",
    "%=[ ] ]=",
    "@",
    "->",
    "..",
    "(a (b) \")",
    "// \"\n",
    "/* /* */ \" */",
    "?",
    "\u{A0}",
    "(",
    ")",
];

fn random_text(random: &mut Rng, count: usize) -> String {
    let rarity = random.u32(1..40);
    String::from_iter((0..count).map(|_| match random.u32(..rarity) {
        0 => RARE[random.usize(..RARE.len())],
        _ => WORDS[random.usize(..WORDS.len())],
    }))
}

/// Checks the fields and the state too.
fn check(text: &str, offset: usize) {
    let lexer = || Token::lexer(text).starting_at(offset).unwrap();
    forms::check_buffer(lexer);
    let (mut iterator, mut buffered) = (lexer(), lexer());
    let expected = Vec::from_iter(iterator.by_ref().flatten().map(|(token, _)| token));
    let tokens = buffered.buffer();
    assert_eq!(Vec::from_iter((0..tokens.len()).map(|index| tokens.token(index))), expected);
    assert_eq!((buffered.state(), buffered.modes()), (iterator.state(), iterator.modes()));
    assert_eq!((buffered.span(), buffered.next()), (iterator.span(), None));
}

#[test]
fn every_kind_of_rule_gives_the_iterators_items() {
    let random = &mut Rng::with_seed(1);
    for _ in 0..150 {
        let text = random_text(random, 1500);
        check(&text, (random.usize(..9)..).find(|&it| text.is_char_boundary(it)).unwrap());
    }
}

#[test]
fn tokens_and_gaps_may_be_longer_than_a_block() {
    let code = "if x - 7 ".repeat(40);
    for length in [60, 64, 70, 65_100, 65_170, 65_530, 70_000] {
        for [open, filler, close] in [
            ["", "a", ""],
            ["", " ", ""],
            ["\"", "é", "\""],
            ["\"", "a", "\n"],
            ["//", "a", "\n"],
            ["/*", "a", ""],
        ] {
            check(&format!("{code}{open}{}{close}{code}", filler.repeat(length / filler.len())), 0);
        }
    }
}

#[test]
fn a_peeked_token_comes_first() {
    let text = "-> x ".repeat(100);
    let mut lexer = Token::lexer(&text);
    lexer.peek();
    assert_eq!(lexer.buffer(), Token::lexer(&text).buffer());
    assert!(lexer.buffer().is_empty());
}

#[test]
fn it_displays_a_line_for_each_item() {
    let tokens = Token::lexer("? if (a\nb) 300").buffer();
    let lines = [
        "0..1 error: unexpected character '?'",
        r#"2..4 If "if""#,
        r#"5..6 Open "(""#,
        r#"6..9 Text "a\nb""#,
        r#"9..10 Close ")""#,
        &format!("11..14 error: {}", tokens.errors()[1]),
        r#"14..14 End """#,
    ];
    assert_eq!(tokens.to_string(), lines.join("\n") + "\n");
    assert_eq!(tokens.iter().nth(1), Some((TokenKind::Open, 5..6)));

    lexer! { #[lexer(bytes)] enum Bytes { Any = r"(?s-u:.)" } }
    assert_eq!(Bytes::lexer(b"\xFF").buffer().to_string(), "0..1 Any \"\\xff\"\n");
}

#[test]
#[should_panic = "index out of bounds"]
fn an_index_past_the_end_panics() {
    Token::lexer("if").buffer().token(2);
}

#[test]
fn a_parser_may_borrow_a_buffer_for_any_shorter_time() {
    lexer! { #[derive(Clone)] enum Word { Word = r"\w+" } }
    fn shorten<'a>(tokens: &'a TokenBuffer<'_, Word>) -> &'a TokenBuffer<'a, Word> {
        tokens
    }
    fn first<'a>(tokens: &TokenBuffer<'_, Token<'a>>) -> Token<'a> {
        tokens.token(0)
    }
    fn is_shared(_: &(impl Send + Sync)) {}
    is_shared(shorten(&Word::lexer("a").buffer()));
    assert_eq!(first(&Token::lexer("a").buffer()), Token::Name("a"));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn an_input_past_32_bits_ends_with_an_error() {
    lexer! { #[lexer(bytes)] enum Zeros { Three = b"\0\0\0" } }
    // Only the pages that are read take memory.
    let (input, last) = (vec![0; (1 << 32) + 1000], u32::MAX as usize);
    let tokens = Zeros::lexer(&input).starting_at(last - 601).unwrap().buffer();
    assert_eq!((tokens.len(), tokens.span(199)), (200, last - 4..last - 1));
    let [error] = tokens.errors() else { panic!("{tokens}") };
    assert_eq!((error.kind(), error.span()), (&ErrorKind::InputTooLong, last - 1..input.len()));
}
