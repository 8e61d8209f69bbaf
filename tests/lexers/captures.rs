//! Captures: as fields, as parameters, and in closers.

use automata_runtime::{ErrorKind, MAX_CLOSER, lexer};
use automata_tests::{case, tokens};
use std::{borrow::Cow, net::Ipv4Addr, num::ParseIntError, ops::Range};

#[test]
fn fields_take_captures_in_order_or_by_name() {
    lexer! {
        let number = r"[0-9]+(\.[0-9]+)?";
        let unit = "px" | "em";

        #[derive(Debug, PartialEq)]
        #[lexer(error = ParseIntError)]
        enum Token<'src> {
            _ = " ",
            Str(&'src str) = '"' <r#"[^"]*"#> '"',
            Length(f32, Option<&'src str>) = <number> <unit>?,
            Date { year: u16, month: u8 } = r"(?<year>[0-9]{4})-(?<month>[0-9]{2})",
            Date { year: u16, month: u8 } = <month: r"[0-9]+"> "/" <year: r"[0-9]+">,
            Hex(u32) = "0x" <r"[0-9a-f]+"> => |_, digits| u32::from_str_radix(digits, 16)?,
            Quoted { text: &'src str } = "'" <text: r"[^']*"> "'" | "`" <text: r"[^`]*"> "`",
        }
    }
    use Token::*;
    assert_eq!(
        tokens(Token::lexer(r#""é" "" 1.5em 7 2026-12 3/99 0xff 'a' `b`"#)),
        [
            Str("é"),
            Str(""),
            Length(1.5, Some("em")),
            Length(7.0, None),
            Date { year: 2026, month: 12 },
            Date { year: 99, month: 3 },
            Hex(255),
            Quoted { text: "a" },
            Quoted { text: "b" },
        ]
    );
    let error = Token::lexer("300/1").next().unwrap().unwrap_err();
    assert_eq!(
        (error.span(), error.to_string().as_str()),
        (0..5, "invalid value for Date: the number is too large")
    );
}

#[test]
fn a_field_takes_a_text_in_any_of_its_types() {
    type Place = Range<usize>;
    macro_rules! check {
        ($input:expr, $($option:tt)*) => {{
            lexer! {
                let part = r"[^,;]*";
                #[derive(Debug, PartialEq)]
                $($option)*
                enum Token<'src> {
                    All(&'src str, Cow<'src, str>, &'src [u8], Vec<u8>, Place, String, Ipv4Addr, Option<char>)
                        = "#" <part> "," <part> "," <part> "," <part> "," <part> "," <part> "," <part> "," <part> ";",
                    Whole(Option<Range<usize>>) = "w",
                    Named { text: Cow<'src, str> } = "n",
                }
            }
            let all = Token::All("a", "b".into(), b"c", vec![b'd'], 10..12, "f".into(), Ipv4Addr::LOCALHOST, Some('h'));
            let expected = [Token::Whole(Some(0..1)), all, Token::Named { text: "n".into() }];
            assert_eq!(tokens(Token::lexer($input)), expected);
        }};
    }
    check!("w#a,b,c,d,é,f,127.0.0.1,h;n",);
    check!("w#a,b,c,d,é,f,127.0.0.1,h;n".as_bytes(), #[lexer(bytes)]);

    lexer! { #[derive(Debug, PartialEq)] #[lexer(bytes)] enum Bytes<'src> { Text(&'src str) = "<" <r"[^>]*"> ">" } }
    let error = Bytes::lexer(b"<\xFF>").next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "invalid value for Text: the bytes are not UTF-8");
}

#[test]
fn a_closure_takes_captures_and_gives_the_fields() {
    lexer! {
        let word = r"[a-z]+";
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            _ = " ",
            Pair(&'src str, usize) = <word> "=" <word> => |_, key, value| (key, value.len()),
            Swapped { first: &'src str, second: &'src str } = <a: word> "~" <b: word> => |_, b, a| (b, a),
            Signed(i32) = <minus: "-">? <r"[0-9]+"> => |_, minus, value: i32| if minus.is_some() { -value } else { value },
            Place(Range<usize>) = r"@(?<at>[a-z]+)" => |_, at: Range<usize>| -> Range<usize> { at },
        }
    }
    use Token::*;
    assert_eq!(
        tokens(Token::lexer("k=val x~y -3 4 @ab")),
        [Pair("k", 3), Swapped { first: "y", second: "x" }, Signed(-3), Signed(4), Place(16..18)]
    );
}

#[test]
fn the_earlier_alternative_and_the_longer_repetition_win() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            _ = " ",
            Two(&'src str, &'src str) = "1" <r".*"> "=" <r"[^ ]*">,
            Two(&'src str, &'src str) = "2" <"a" | "ab"> <"bc" | "c" | "">,
            Two(&'src str, &'src str) = "3" <until "b"> <r"[ab]*">,
            Edge(Option<&'src str>, Option<&'src str>) = <"4"> r"\b" | <"4">,
            X = "x",
        }
    }
    use Token::*;
    assert_eq!(
        tokens(Token::lexer("2abc 2ab 3aabab 4 4x 1a=b=c")),
        [
            Two("a", "bc"),
            Two("ab", ""),
            Two("aab", "ab"),
            Edge(Some("4"), None),
            Edge(None, Some("4")),
            X,
            Two("a=b", "c")
        ]
    );
}

#[test]
fn a_named_group_that_nothing_asks_for_is_only_a_group() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            Whole(&'src str) = r"(?<n>[0-9]+)px",
            Unit = r"(?<x>a)+" r"(?<x>b)" - r"(?<y>ab)" before r"(?<z>c)",
            Length(usize) = r"(?<lex>c)" => |lex| lex.text().len(),
        }
    }
    assert_eq!(
        tokens(Token::lexer("12pxaabc")),
        [Token::Whole("12px"), Token::Unit, Token::Length(1)]
    );
}

case! {
    a_closer_repeats_a_part_of_its_opener
    {
        _ = " ",
        Raw = "r" <hashes: "#"*> '"' closed by '"' hashes,
        Long = "[" <level: "="*> "[" closed by "]" level "]",
        Quote = <mark: "'" | "`"> closed by mark,
        Tag = r"<(?<tag>[a-z]+)>" closed by "</"i tag ">",
        Script = "{s}"i closed by "{/s}"i,
        Name = r"[a-z]+",
        Bracket = "[" | "]",
    }
    r###"r"a" r#"b"c"# r##""#"## r"### => "Raw@0..4 Raw@5..13 Raw@14..23 Name@24..25",
    "[[a]=]]] [=[]]]=] [" => "Long@0..7 Bracket@7..8 Long@9..17 Bracket@18..19",
    "'a`b'`'`" => "Quote@0..5 Quote@5..8",
    "<a></ab></a>{S}{/t}{/S}" => "Tag@0..12 Script@12..23",
    r##"a r#"b" c"## => "Name@0..1 !@2..9",
    "[==[]==" => "!@0..7",
}

#[test]
fn an_opener_has_its_captures_and_a_closer_its_limit() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            Raw(&'src str) = "r" <hashes: "#"*> '"' closed by '"' hashes
                => |lex, hashes| &lex.text()[hashes.len() + 2..lex.text().len() - hashes.len() - 1],
            Fence { ticks: &'src str, language: Option<&'src str> }
                = <ticks: "`"+> <language: r"[a-z]+">? "\n" closed by "\n" ticks,
        }
    }
    let fence = Token::Fence { ticks: "``", language: Some("rs") };
    assert_eq!(tokens(Token::lexer("r#\"a\"b\"#``rs\nx\n`\n``")), [Token::Raw("a\"b"), fence]);

    let raw = |count| format!("r{0}\"x\"{0}", "#".repeat(count));
    assert_eq!(tokens(Token::lexer(&raw(MAX_CLOSER - 1))), [Token::Raw("x")]);
    let error = Token::lexer(&raw(MAX_CLOSER)).next().unwrap().unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::CloserTooLong { rule: "Raw", .. }));
    assert_eq!(error.span(), 0..MAX_CLOSER + 2);
}
