//! Fields, kinds and errors.

use automata_runtime::{Error, ErrorKind, Kind, lexer};
use automata_tests::{case, summary};

lexer! {
    #[derive(Debug, Clone, PartialEq)]
    pub enum Token<'src> {
        _ = " ",
        _ = "/*" until "*/",
        Select = "select"i,
        Name(&'src str) = r"[a-z]+",
        Byte(u8) = r"[0-9]+",
        Owned(String) = r"#\w+",
        Str = r#""[^"\n]*""#,
        Arrow = "->",
        Arrow = "→",
        Decrement = "--",
        #[lexer(skip)]
        Comment = "(*" nested "*)",
        Unruled,
    }
}

fn error(input: &str) -> Error {
    Token::lexer(input).find_map(Result::err).unwrap()
}

#[test]
fn fields_are_borrowed_or_parsed() {
    let tokens = Vec::from_iter(Token::lexer("SeLeCt ab 255 (* *) #é").map(|item| item.unwrap().0));
    assert_eq!(
        tokens,
        [Token::Select, Token::Name("ab"), Token::Byte(255), Token::Owned("#é".into())]
    );
}

#[test]
fn a_failed_parse_is_an_error_and_lexing_goes_on() {
    assert_eq!(summary(Token::lexer("256 1")), "!@0..3 Byte@4..5");
    assert!(matches!(error("256").kind(), ErrorKind::InvalidField { variant: "Byte", .. }));
}

#[test]
fn kinds_count_variants_as_first_written() {
    let names = Vec::from_iter(TokenKind::ALL.iter().map(ToString::to_string)).join(" ");
    assert_eq!(names, "Select Name Byte Owned Str Arrow Decrement Comment Unruled");
    assert_eq!(
        (u16::from(TokenKind::Decrement), TokenKind::try_from(8)),
        (6, Ok(Token::Unruled.kind()))
    );
    assert_eq!(TokenKind::try_from(9).unwrap_err().to_string(), "no token kind has the number 9");
    let literals = [TokenKind::Select, TokenKind::Decrement, TokenKind::Arrow, TokenKind::Name]
        .map(TokenKind::literal);
    assert_eq!(literals, [Some("select"), Some("--"), None, None]);
}

#[test]
fn an_error_says_what_stopped_the_first_attempt() {
    for (input, span, message) in [
        ("a $€ b", 2..6, "unexpected character '$'"),
        ("\"ab", 0..1, "unfinished Str: the input ended"),
        ("\"ab\ncd\"", 0..1, r"unfinished Str: unexpected character '\n' at offset 3"),
        ("-$", 0..2, "unfinished Arrow or Decrement: unexpected character '$' at offset 1"),
        ("/* a", 0..2, "unfinished `/*…`: the input ended"),
        ("a (* (* *)", 2..10, "unclosed Comment: the input ended"),
    ] {
        assert_eq!(
            (error(input).span(), error(input).to_string()),
            (span, message.into()),
            "{input}"
        );
    }
    let ErrorKind::NoMatch(mismatch) = error("\"ab\n").into_kind() else { panic!() };
    assert_eq!(
        (mismatch.offset(), mismatch.found(), mismatch.rules()),
        (3, Some('\n'), &["Str"][..])
    );
}

#[test]
fn a_remembered_failure_is_explained_like_a_fresh_one() {
    let input = "/* a ".repeat(40) + "\"" + &"a ".repeat(40) + "\n";
    let errors = Vec::from_iter(Token::lexer(&input).filter_map(Result::err));
    assert_eq!(errors.len(), 42);
    for error in &errors[..40] {
        let ErrorKind::NoMatch(mismatch) = error.kind() else { panic!() };
        assert_eq!(
            (mismatch.offset(), mismatch.found(), mismatch.rules().len()),
            (input.len(), None, 1)
        );
    }
    assert_eq!(errors[40].to_string(), r"unfinished Str: unexpected character '\n' at offset 281");
}

#[test]
fn errors_are_ordinary_values() {
    let boxed: Box<dyn std::error::Error + Send + Sync> = error("$").into();
    assert_eq!(boxed.to_string(), "unexpected character '$'");
}

#[test]
fn a_byte_lexer_takes_any_bytes() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(bytes)]
        enum Packet<'a> {
            Magic = b"\xFF\x00",
            Accent = "é"i,
            Length(u16) = r"[0-9]+",
            High(&'a [u8]) = r"[\xF0-\xFE]+",
            Greek(String) = r"(?u:\p{Greek})+",
        }
    }
    let items = Vec::from_iter(
        Packet::lexer(b"\xFF\x0012\xF0\xF1\xC3\x89\xCE\xBB\x80")
            .map(|item| item.map(|(token, _)| token)),
    );
    let expected = [
        Packet::Magic,
        Packet::Length(12),
        Packet::High(b"\xF0\xF1"),
        Packet::Accent,
        Packet::Greek("λ".into()),
    ];
    assert_eq!(items[..5], expected.map(Ok));
    assert_eq!(items[5].as_ref().unwrap_err().to_string(), r"unexpected byte b'\x80'");
    assert_eq!(PacketKind::Magic.literal(), Some(&b"\xFF\x00"[..]));
}

case! {
    ignoring_case_keeps_ascii_letters_ascii
    { Ks = "ks"i, Street = "straße"i, }
    "kS\u{212A}s" => "Ks@0..2 !@2..6",
    "STRAẞE" => "Street@0..8",
}

case! {
    keywords_of_any_length_and_case
    {
        _ = " ", A = "a", Fifteen = "fifteen_letters", Sixteen = "fifteen_letters_", Longer = "fifteen_letters_and_more"i,
        Upper = "FROM", From = "from"i, Kiss = r"(?i)kiss", Bool = r"[Tt]rue|false", Name = r"\w+",
    }
    "a aa fifteen_letters fifteen_letters_ fifteen_lettersx" => "A@0..1 Name@2..4 Fifteen@5..20 Sixteen@21..37 Name@38..54",
    "FIFTEEN_letters_and_more fifteen_letters_and_mor FIFTEEN_letters_" => "Longer@0..24 Name@25..48 Name@49..65",
    "FROM From \u{212A}iſS True TRUE false" => "Upper@0..4 From@5..9 Kiss@10..17 Bool@18..22 Name@23..27 Bool@28..33",
}

case! {
    anchors_follow_every_line_end
    { Head = r"^#", Hash = "#", Last = r"a$", A = "a", _ = r"[\r\n]", }
    "\u{FEFF}##\r#a\r\n#aa" => "Head@3..4 Hash@4..5 Head@6..7 Last@7..8 Head@10..11 A@11..12 Last@12..13",
}

case! {
    assertions_work_in_alternatives_and_lookahead
    { Comment = r"#.*(\n|$)", Do = r"\bdo" before r"\s|$", Letter = r"\w", _ = " ", }
    "do édo do#\n#" => "Do@0..2 Letter@3..5 Letter@5..6 Letter@6..7 Letter@8..9 Letter@9..10 Comment@10..12 Comment@12..13",
    "do" => "Do@0..2",
}

case! {
    complement_intersection_and_difference
    [let word = r"[a-z]+"; let any = r"(?s).*";]
    { Comment = "<" !(any ">" any) ">", Even = word & r"(..)+", Odd = word - "x" - r"(..)+", }
    "<é<>ab" => "Comment@0..5 Even@5..7",
    "abc x" => "Odd@0..3 !@3..5",
}

#[test]
fn states_without_code_run_from_the_tables() {
    lexer! { enum Bits { _ = " ", Eleventh = r"[01]*1[01]{10}", Bit = r"[01]" } }
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..200 {
        let text: String =
            (0..random.usize(11..60)).map(|_| if random.bool() { '1' } else { '0' }).collect();
        let end = text[..text.len() - 10].rfind('1').map_or(1, |one| one + 11);
        assert_eq!(Bits::lexer(&text).next().unwrap().unwrap().1, 0..end, "{text}");
    }
}

#[test]
fn a_punctuation_mark_is_its_own_character() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> { Name(&'src str) = r"[a-z]+", Arrow = "->", Sign { mark: char } = r"[+\-€]", Mark(char) = r"[^a-z]" }
    }
    let marks = String::from_iter((b' '..b'a').map(char::from)) + "€{|}~";
    let expected = marks.chars().flat_map(|mark| {
        [
            if "+-€".contains(mark) { Token::Sign { mark } } else { Token::Mark(mark) },
            Token::Name("x"),
        ]
    });
    let text = String::from_iter(marks.chars().flat_map(|mark| [mark, 'x']));
    assert_eq!(automata_tests::tokens(Token::lexer(&text)), Vec::from_iter(expected));
}
