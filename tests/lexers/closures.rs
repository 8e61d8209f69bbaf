//! An action is ordinary Rust: a closure means what the same body means in a function.

#![allow(clippy::question_mark, reason = "people write it both ways")]

use automata_runtime::compat::{Filter, FilterResult, Skip};
use automata_runtime::{ErrorKind, Lexeme, lexer};
use automata_tests::summary;
use std::{error::Error, fmt::Debug, num::ParseIntError};

#[derive(Debug, PartialEq)]
enum Bad {
    Number,
    Said(&'static str),
    Other,
}

impl From<ParseIntError> for Bad {
    fn from(_: ParseIntError) -> Bad {
        Bad::Number
    }
}

impl From<&'static str> for Bad {
    fn from(text: &'static str) -> Bad {
        Bad::Said(text)
    }
}

macro_rules! leave_if {
    ($condition:expr, $value:expr) => {
        if $condition {
            return $value;
        }
    };
}

const INPUT: &str = "x abc a 0 7 42 200 999 xx";

/// Each body is the action of one lexer as a closure, and of another as a function.
macro_rules! spellings {
    ($($name:ident: $(($field:ty))? -> $output:ty = |$lex:ident| $body:expr;)*) => {$(
        #[test]
        #[allow(dead_code, unused_braces, clippy::let_and_return, clippy::needless_return, clippy::unused_unit)]
        fn $name() {
            macro_rules! lexed {
                ($action:expr) => {{
                    lexer! {
                        #[derive(Debug)]
                        #[lexer(state = usize, error = Bad)]
                        enum Token<'src> { _ = " ", Word $(($field))? = r"\w+" => $action, Long, Short, Other(&'src str) }
                    }
                    fn function<'src>($lex: &mut Lexeme<'src, Token<'src>, usize>) -> $output {
                        $body
                    }
                    let mut lexer = Token::lexer(INPUT);
                    (Vec::from_iter(lexer.by_ref().map(|item| format!("{item:?}"))), *lexer.state())
                }};
            }
            let by_closure = lexed!(|$lex| $body);
            assert_eq!(by_closure, lexed!(function));
            assert_ne!(by_closure, (Vec::new(), 0));
        }
    )*};
}

spellings! {
    early_field: (usize) -> usize = |lex| { if lex.text() == "x" { return 0; } lex.text().len() };
    early_integer: (usize) -> usize = |lex| { if lex.text() == "x" { return 0 } 7 };
    early_token: -> Token<'src> = |lex| { if lex.text().len() > 2 { return Token::Long; } Token::Short };
    bare_return: -> () = |lex| { if lex.text() == "x" { return; } lex.state += 1; };
    early_bool: -> bool = |lex| { for letter in lex.text().chars() { if letter.is_ascii_digit() { return false; } } true };
    early_none: (u8) -> Option<u8> = |lex| { if lex.text() == "x" { return None; } lex.text().parse().ok() };
    question_on_option: (u8) -> Option<u8> = |lex| { let value = lex.text().parse::<u8>().ok()?; value.checked_mul(3) };
    let_else_none: (char) -> Option<char> = |lex| { let Some(first) = lex.text().chars().nth(1) else { return None }; Some(first) };
    let_else_field: (char) -> char = |lex| { let Some(second) = lex.text().chars().nth(1) else { return '?' }; second };
    let_else_error: (u8) -> Result<u8, Bad> = |lex| { let Ok(value) = lex.text().parse() else { return Err(Bad::Other) }; Ok(value) };
    question_and_return: (u8) -> Result<u8, Bad> = |lex| { let value: u8 = lex.text().parse()?; if value == 0 { return Err(Bad::Other); } Ok(value) };
    foreign_error: (u8) -> Result<u8, ParseIntError> = |lex| { if lex.text() == "x" { return Ok(0); } lex.text().parse() };
    open_error: (u8) -> Result<u8, Bad> = |lex| lex.text().parse().map_err(Into::into);
    error_to_convert: (u8) -> Result<u8, &'static str> = |lex| { if lex.text() == "x" { return Err("no"); } lex.text().parse().map_err(|_| "worse") };
    match_that_returns: (u8) -> Result<u8, Bad> = |lex| match lex.text() { "x" => Ok(1), "abc" => return Err("no".into()), other => Ok(other.parse()?) };
    open_return: (String) -> String = |lex| { if lex.text() == "x" { return "none".into(); } lex.text().into() };
    default_return: (String) -> String = |lex| { if lex.text() == "x" { return Default::default(); } lex.text().chars().rev().collect() };
    question_in_a_loop: (Vec<u32>) -> Option<Vec<u32>> = |lex| { let mut digits = Vec::new(); for it in lex.text().chars() { digits.push(it.to_digit(10)?); } Some(digits) };
    break_with_a_value: (usize) -> usize = |lex| { let mut count = 0; loop { if count >= lex.text().len() { break count; } count += 2; } };
    loop_that_only_returns: (usize) -> usize = |lex| { let mut count = 0; loop { count += 1; if count > lex.text().len() { return count; } } };
    labelled_block: (usize) -> Option<usize> = |lex| 'search: { for (at, it) in lex.text().char_indices() { if it == 'b' { break 'search Some(at); } } None };
    inner_closure: (u32) -> u32 = |lex| { let digit = |it: char| { if it == 'x' { return Some(10); } Some(it.to_digit(10)? + 1) }; lex.text().chars().filter_map(digit).sum() };
    inner_function: (u8) -> Result<u8, Bad> = |lex| { fn half(text: &str) -> Option<u8> { Some(text.parse::<u8>().ok()? / 2) } let whole: u8 = lex.text().parse()?; Ok(half(lex.text()).unwrap_or(whole)) };
    inner_closure_with_an_error: (u8) -> Option<u8> = |lex| { let read = |text: &str| -> Result<u8, Bad> { Ok(text.parse()?) }; Some(read(lex.text()).ok()? / 2) };
    macro_returns_the_field: (usize) -> usize = |lex| { leave_if!(lex.text() == "x", 0); lex.text().len() };
    macro_returns_none: (usize) -> Option<usize> = |lex| { leave_if!(lex.text() == "x", None); Some(lex.text().len()) };
    macro_returns_an_error: (usize) -> Result<usize, Bad> = |lex| { leave_if!(lex.text() == "x", Err(Bad::Other)); Ok(lex.text().len()) };
    question_in_a_macro: (String) -> Result<String, Bad> = |lex| Ok(format!("{}!", lex.text().parse::<u8>()?));
    early_text: (&'src str) -> &'src str = |lex| { if lex.text() == "x" { return "none"; } &lex.text()[1..] };
    optional_text: (&'src str) -> Option<&'src str> = |lex| { let rest = lex.text().strip_prefix('a')?; match rest.len() { 0 => None, _ => rest.split('c').next() } };
    text_in_a_variable: (&'src str) -> Result<&'src str, Bad> = |lex| { let checked = if lex.text() == "x" { Err(Bad::Other) } else { Ok(lex.text()) }; checked };
    early_bytes: (&'src [u8]) -> &'src [u8] = |lex| { if lex.text() == "x" { return b"no"; } lex.text().as_bytes() };
    early_box: (Box<dyn Debug>) -> Box<dyn Debug> = |lex| { if lex.text() == "x" { return Box::new(1); } Box::new(lex.text().to_owned()) };
    box_in_an_ok: (Box<dyn Debug>) -> Result<Box<dyn Debug>, Bad> = |lex| { if lex.text() == "x" { return Ok(Box::new(())); } Err(Bad::Other) };
    optional_field: (Option<u8>) -> Option<u8> = |lex| { if lex.text() == "x" { return None; } Some(lex.text().parse::<u8>().ok()? / 2) };
    bool_field: (bool) -> bool = |lex| { if lex.text() == "x" { return false; } lex.text().len() > 1 || lex.state > 0 };
    early_filter: (u8) -> Filter<u8> = |lex| { let Ok(value) = lex.text().parse() else { return Filter::Skip }; Filter::Emit(value) };
    early_skip: -> Skip = |lex| { if lex.text() == "x" { return Skip; } lex.state += 1; Skip };
    token_in_a_result: -> Result<Token<'src>, Bad> = |lex| { if lex.text().parse::<u8>()? > 9 { return Ok(Token::Long); } Ok(Token::Short) };
    unit_result: -> Result<(), Bad> = |lex| { lex.state += usize::from(lex.text().parse::<u8>()?); Ok(()) };
    optional_token: -> Option<Token<'src>> = |lex| { lex.text().find('b')?; Some(Token::Long) };
    early_filter_result: (u8) -> FilterResult<u8, Bad> = |lex| { if lex.text() == "x" { return FilterResult::Error(Bad::Other); } lex.text().parse().map_or(FilterResult::Skip, FilterResult::Emit) };
    last_arm_returns: (f64) -> f64 = |lex| match lex.text().parse() { Ok(value) => value, Err(_) => return f64::INFINITY };
    tuple_field: ((u8, usize)) -> Option<(u8, usize)> = |lex| { let first = *lex.text().as_bytes().get(1)?; Some((first, lex.text().len())) };
}

#[test]
fn a_closure_may_leave_with_an_error_whatever_its_value() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = Bad)]
        enum Token {
            _ = " ",
            Byte(u8) = r"a[0-9]+" => |lex| lex.text()[1..].parse::<u8>()?.checked_sub(1),
            Byte(u8) = r"b[0-9]+" => |lex| { leave_if!(lex.text() == "b0", Err(Bad::Other)); 1 },
            Text(String) = r"c[0-9]+" => |lex| format!("{}", lex.text()[1..].parse::<u8>()?),
            Even = r"d[0-9]+" => |lex| lex.text()[1..].parse::<u8>()? % 2 == 0,
        }
    }
    let kinds = Token::lexer("a2 a999 b0 b1 c07 c999 d2")
        .map(|item| item.map(|it| it.0).map_err(|it| it.into_kind()));
    let failed = |error| Err(ErrorKind::Action(error));
    assert_eq!(
        Vec::from_iter(kinds),
        [
            Ok(Token::Byte(1)),
            failed(Bad::Number),
            failed(Bad::Other),
            Ok(Token::Byte(1)),
            Ok(Token::Text("7".into())),
            failed(Bad::Number),
            Ok(Token::Even)
        ]
    );
    assert_eq!(summary(Token::lexer("a0 d1")), "!@0..2 !@3..5");
}

#[test]
fn a_boxed_error_and_no_error_type() {
    lexer! {
        #[lexer(error = Box<dyn Error>)]
        #[allow(dead_code)]
        enum Boxed {
            _ = " ",
            Byte(u8) = r"\w+" => |lex| { if lex.text() == "x" { return Err(Box::new(std::fmt::Error)); } lex.text().parse()? },
        }
    }
    assert_eq!(summary(Boxed::lexer("x y 1")), "!@0..1 !@2..3 Byte@4..5");
    lexer! {
        #[allow(dead_code)]
        enum Plain {
            _ = " ",
            Size(usize) = r"[a-z]+" => |lex| { if lex.text() == "x" { return 0 } lex.text().len() },
            Half(u8) = r"[0-9]+" => |lex| { let whole: u8 = lex.text().parse().ok()?; whole.checked_div(2) },
        }
    }
    assert_eq!(summary(Plain::lexer("x 999 4")), "Size@0..1 !@2..5 Half@6..7");
}
