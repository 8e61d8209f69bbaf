//! What an action may give, what becomes of its errors, and the view with bare tokens.

use automata_runtime::compat::{Bare, Filter, FilterResult, Skip, skip};
use automata_runtime::{ErrorKind, Lexeme, StreamErrorKind, lexer};
use automata_tests::{forms, summary, tokens};
use std::{error::Error, fmt, num::ParseIntError};

#[test]
fn false_and_none_are_errors_that_need_no_type() {
    fn small(lex: &mut Lexeme<'_, Token<'_>>) -> Option<u8> {
        lex.text()[1..].parse().ok()
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            _ = " ",
            Short = r"[a-z]+" => |lex| lex.text().len() < 3,
            Byte(u8) = r"[0-9]+" => |lex| lex.text().parse().ok(),
            Byte(u8) = r"#[0-9]+" => small,
            Byte(u8) = r"%[0-9]+" => |lex| Some(lex.text().get(1..)?.parse::<u8>().ok()? + 1),
            Byte(u8) = r"&[0-9]" => |lex| { if lex.text() == "&0" { return None; } Some(1) },
            Tail(&'src str) = r"\$+[a-z]" => |lex| lex.text().strip_prefix("$$"),
            Flag(bool) = "!" => |_| false,
            Maybe(Option<u8>) = "?" => |_| None,
        }
    }
    use Token::*;
    assert_eq!(
        tokens(Token::lexer("ab 7 #8 %9 &1 $$a ! ?")),
        [Short, Byte(7), Byte(8), Byte(10), Byte(1), Tail("a"), Flag(false), Maybe(None)]
    );
    assert_eq!(
        summary(Token::lexer("abc 256 #256 %256 &0 $a")),
        "!@0..3 !@4..7 !@8..12 !@13..17 !@18..20 !@21..23"
    );
    assert_eq!(
        Token::lexer("abc").next().unwrap().unwrap_err().to_string(),
        "invalid value for Short"
    );
}

#[test]
fn a_closures_value_still_takes_its_type_from_the_field() {
    fn tail(text: &str, start: usize) -> Result<&str, ParseIntError> {
        Ok(&text[start..])
    }
    fn five() -> &'static [u8; 4] {
        b"five"
    }
    fn parsed<N: std::str::FromStr + Default>(text: &str) -> N {
        text.parse().unwrap_or_default()
    }
    lexer! {
        #[lexer(error = ParseIntError)]
        #[allow(dead_code)]
        enum Token<'src> {
            A(u16) = "1" => |lex| lex.text().parse().unwrap(),
            B(u64) = "2" => |lex| lex.text().parse()?,
            C(String) = "3" => |lex| lex.text().into(),
            D(Vec<char>) = "4" => |lex| lex.text().chars().collect(),
            E(&'src [u8]) = "5" => |_| b"five",
            E(&'src [u8]) = "e" => |_| five(),
            Text(&'src str) = "t" => |lex| tail(lex.text(), 1),
            F(Box<dyn fmt::Debug>) = "6" => |_| Box::new(6),
            G(f32) = "7" => |lex| parsed(lex.text()),
            H(u8) = "8" => |lex| { if lex.text().is_empty() { return Ok(0); } 8 },
            I(u8) = "9" => |lex| lex.text().parse(),
            I(u8) = "i" => |lex| Ok(lex.text().len().to_string().parse()?),
            I(u8) = "j" => |lex| { if let Err(error) = "1".parse::<u8>() { return Err(error); } Ok(lex.depth() as u8) },
            I(u8) = "n" => |_| match "1".parse() { Ok(value) => value, Err(error) => return Err(error) },
            J(u32) = "0" => |lex| lex.text().len() as _,
            K(fn() -> u8) = "k" => |_| || 1,
            L(u8) = "l" => |_| unreachable!(),
            M(Result<u8, ParseIntError>) = "m" => |lex| lex.text().parse(),
        }
    }
    assert_eq!(Token::lexer("1234567890eijkmnt").filter(Result::is_ok).count(), 17);
}

#[test]
fn an_action_can_skip_or_choose_its_token() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = String)]
        enum Token {
            Blank = " " => skip,
            Tab = "\t" => |_| Skip,
            Even(u8) = r"[0-9]" => |lex| match lex.text().parse::<u8>().unwrap() {
                even if even % 2 == 0 => Filter::Emit(even),
                _ => Filter::Skip,
            },
            Word = r"[a-z]+" => |lex| if lex.text() == "if" { Token::If } else { Token::Word },
            If,
            Bang = r"!+" => |lex| if lex.text() == "!" { FilterResult::Emit(()) } else { FilterResult::Error("loud") },
        }
    }
    assert_eq!(summary(Token::lexer("1 2\tif a!")), "Even@2..3 If@4..6 Word@7..8 Bang@8..9");
    assert_eq!(
        Token::lexer("!!").next().unwrap().unwrap_err().into_kind(),
        ErrorKind::Action("loud".into())
    );
}

#[test]
fn an_action_sees_the_source_in_every_form_that_has_it() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token { A = "a", B = "b", Echo = "!" => |lex| lex.source().starts_with('a') && lex.source().ends_with('b') }
    }
    assert_eq!(summary(Token::lexer("a!b")), "A@0..1 Echo@1..2 B@2..3");
    let error = Token::stream(&b"!"[..]).next_token().unwrap().unwrap_err();
    assert!(matches!(error.kind(), StreamErrorKind::NeedsRemainder));
    forms::check_edits::<Token, ()>(
        "ab!".repeat(60).as_bytes(),
        300,
        &mut fastrand::Rng::with_seed(1),
    );
}

#[derive(Debug)]
struct Outer(ParseIntError);

impl fmt::Display for Outer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("outer")
    }
}

impl Error for Outer {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

#[test]
fn the_question_mark_takes_an_item_whatever_the_error_type() {
    macro_rules! check {
        ($error:ty, $convert:expr, $source:expr) => {{
            lexer! { #[allow(dead_code)] #[lexer(error = $error)] enum Token { N(u8) = r"[0-9]+" => |lex| lex.text().parse::<u8>().map_err($convert) } }
            let whole = || -> Result<usize, Box<dyn Error>> { Ok(Token::lexer("256").next().unwrap()?.1.end) };
            let streamed = || -> Result<usize, Box<dyn Error>> { Ok(Token::stream(&b"256"[..]).next_token().unwrap()?.1.end) };
            for error in [whole(), streamed()].map(Result::unwrap_err) {
                assert_eq!((error.to_string().as_str(), error.source().is_some()), ("outer", $source));
            }
        }};
    }
    check!(Outer, Outer, true);
    check!(Box<dyn Error>, Outer, true);
    check!(Box<dyn Error + Send + Sync>, Outer, true);
    check!(anyhow::Error, Outer, true);
    check!(String, |_| "outer", false);

    lexer! { #[lexer(error = anyhow::Error)] enum Token { N = "n" } }
    let in_anyhow = || -> anyhow::Result<usize> { Ok(Token::lexer("?").next().unwrap()?.1.end) };
    assert_eq!(in_anyhow().unwrap_err().to_string(), "unexpected character '?'");
}

#[test]
fn a_field_that_does_not_parse_says_why() {
    lexer! {
        #[derive(Debug)]
        #[allow(dead_code)]
        enum Token { Small(i8) = r"-?[0-9_]+", Real(f32) = r"\.+", Letter(char) = r"[a-z]+", Port(std::num::NonZeroU16) = ":" <r"[0-9]*"> }
    }
    let cause = |text| {
        Token::lexer(text)
            .next()
            .unwrap()
            .unwrap_err()
            .to_string()
            .split_once(": ")
            .unwrap()
            .1
            .to_owned()
    };
    assert_eq!(
        ["999", "-999", "1_0", "..", "ab", ":0", ":"].map(cause),
        [
            "the number is too large",
            "the number is too small",
            "the text has a character that is not a decimal digit",
            "the text is not a number",
            "the text is not one character",
            "the number must not be zero",
            "the text is empty",
        ]
    );
}

#[test]
fn an_error_may_borrow_the_input_though_the_enum_does_not() {
    #[derive(Clone, Debug, Default, PartialEq)]
    struct Bad<'src>(&'src str);

    fn refuse<'src>(lex: &mut Lexeme<'src, Token>) -> Result<(), Bad<'src>> {
        Err(Bad(lex.text()))
    }
    lexer! {
        #[derive(Clone, Debug, PartialEq)]
        #[lexer(error = Bad<'src>)]
        enum Token { A = "a", B = "b" => refuse, C = "c" => |lex| Err(Bad(lex.text())) }
    }
    let text = String::from("bca");
    let mut lexer = Token::lexer(&text);
    assert_eq!(
        lexer.peek().cloned().unwrap().unwrap_err().into_kind(),
        ErrorKind::Action(Bad("b"))
    );
    assert_eq!(Vec::from_iter(lexer.bare()), [Err(Bad("b")), Err(Bad("c")), Ok(Token::A)]);
}

#[test]
fn bare_tokens_and_a_second_lexer_in_the_middle() {
    lexer! { #[derive(Clone, Debug, PartialEq)] #[lexer(state = u8)] enum Code { Quote = '"' => |lex| lex.state += 1, Name = r"[a-z]+" } }
    lexer! { #[derive(Debug, PartialEq)] #[lexer(state = u8)] enum Text { Quote = '"', Text = r#"[^"]+"# } }

    let mut code = Bare::<Code>::new("a\"b c\"d?!");
    assert_eq!(Vec::from_iter(code.by_ref().take(2)), [Ok(Code::Name), Ok(Code::Quote)]);
    let mut text = code.morph::<Text>();
    assert_eq!((text.slice(), text.next(), text.slice()), ("\"", Some(Ok(Text::Text)), "b c"));
    text.bump(1);
    let rest = text.morph::<Code>().spanned();
    assert_eq!((rest.state, rest.remainder()), (1, "d?!"));
    assert_eq!(
        Vec::from_iter(rest.clone()),
        [(Ok(Code::Name), 6..7), (Err(()), 7..8), (Err(()), 8..9)]
    );
}

#[test]
fn a_function_may_only_borrow_the_match() {
    fn length(lex: &automata_runtime::Lexeme<'_, Token>) -> usize {
        lex.text().len()
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token { Word(usize) = r"[a-z]+" => length }
    }
    assert_eq!(Token::lexer("abc").next(), Some(Ok((Token::Word(3), 0..3))));
}
