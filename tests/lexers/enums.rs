//! The enum is any Rust enum, and the options on it.

use automata_runtime::{Feeder, Kind, TokenList, lexer};
use automata_tests::{case, summary, tokens};
use std::{marker::PhantomData, str::FromStr};

#[test]
fn parameters_and_where_clauses() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(state = Option<&'env T>)]
        enum Token<'src, 'env, N: FromStr + Default, T = (), const WIDTH: usize = { 1 + 1 }>
        where
            T: std::fmt::Debug,
        {
            _ = " ",
            Name(&'src str) = r"[a-z]+",
            Number(N) = r"[0-9]+",
            Range { from: N, to: Option<N> } = <from: r"[0-9]+"> ".." <to: r"[0-9]+">?,
            Zero(N) = "_" => |_| N::default(),
            Given(&'env T) = "$" => |lex| -> Option<&'env T> { lex.state },
            Blanks([u8; WIDTH]) = "~" => |_| [b' '; WIDTH],
        }
    }
    use Token::*;
    let lexed: Vec<Token<u8, char>> = tokens(Token::lexer_with("a 1 2.. _ $ ~", Some(&'x')));
    assert_eq!(
        lexed,
        [Name("a"), Number(1), Range { from: 2, to: None }, Zero(0), Given(&'x'), Blanks(*b"  ")]
    );
    assert_eq!(TokenList::<Token<f64>, _>::new("1 a").len(), 2);
}

#[test]
fn a_parameter_needs_no_bound_to_be_parsed_or_streamed() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src, N, T> { Number(N) = r"[0-9]+", Name(&'src str) = "a", Unused(PhantomData<&'src T>) }
    }
    let mut feeder = Feeder::<Token<i64, ()>>::new();
    feeder.feed("12a");
    assert_eq!(feeder.next_token().unwrap().unwrap(), (Token::Number(12), 0..2));
    assert_eq!(Token::<u8, ()>::Unused(PhantomData).kind(), TokenKind::Unused);
}

#[test]
fn types_may_have_absolute_paths() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(state = ::std::primitive::u8, error = ::std::num::ParseIntError)]
        enum Token {
            Name(::std::string::String) = r"[a-z]+",
            Signed { sign: ::std::primitive::char } = <sign: "+" | "-"> "1",
            Hex(::std::primitive::u8) = "#" <r"[0-9]">
                => |_, digit: ::std::string::String| ::std::primitive::u8::from_str_radix(&digit, 16),
        }
    }
    let expected = [Token::Name("a".into()), Token::Signed { sign: '-' }, Token::Hex(7)];
    assert_eq!(tokens(Token::lexer("a-1#7")), expected);
}

#[test]
fn discriminants_and_attributes_on_fields() {
    const LAST: u16 = 200;
    lexer! {
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(u16)]
        enum Syntax {
            Plus = b'+' as u16,
            Plus = "+",
            Minus = "-",
            Root = 100,
            Next,
            Last = { LAST + 1 },
        }
    }
    let numbers =
        [Syntax::Root, Syntax::Next, Syntax::Last].into_iter().chain(tokens(Syntax::lexer("+-")));
    assert_eq!(Vec::from_iter(numbers.map(|it| it as u16)), [100, 101, 201, 43, 44]);

    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token {
            Signed = -1,
            Signed = "s",
        }
    }
    assert_eq!(Token::Signed as isize, -1);

    lexer! {
        #[deny(dead_code)]
        enum Fields { A(#[allow(dead_code)] u8) = "1", B { /** Its value. */ #[allow(dead_code)] value: u8 } = "2", C() = "c", D {} = "d" }
    }
    assert_eq!(summary(Fields::lexer("12cd")), "A@0..1 B@1..2 C@2..3 D@3..4");
}

#[test]
fn cfg_switches_rules_variants_modes_and_definitions() {
    lexer! {
        #[cfg(test)] let word = r"[a-z]+";
        #[cfg(not(test))] let word = r"[A-Z]+";

        #[derive(Debug, PartialEq)]
        enum Token {
            #[cfg(any(not(test), target_os = "none"))]
            Async = "async",
            #[cfg(all(test, not(target_os = "none")))]
            Await = "await" -> goto(there),
            #[cfg(any())]
            Gone,
            Gone = "gone",
            Name = word,
            #[cfg(not(test))]
            Name = "!",
            Number(#[cfg(test)] u8, #[cfg(not(test))] u64) = r"[0-9]+",

            #[cfg(test)]
            mode there { Bang = "!" }
            #[cfg(not(test))]
            mode nowhere { Lost = "?" }
        }
    }
    assert_eq!(
        summary(Token::lexer("async!gone300await!")),
        "Name@0..5 !@5..6 Name@6..10 !@10..13 Await@13..18 Bang@18..19"
    );
    assert_eq!(
        TokenKind::ALL,
        [TokenKind::Await, TokenKind::Name, TokenKind::Number, TokenKind::Bang]
    );
    assert!(matches!(TokenMode::Main, TokenMode::Main | TokenMode::There));
}

case! {
    ignore_case_reaches_every_literal
    [let hex = r"[a-f]"; #[lexer(ignore_case)]]
    { _ = " ", Select = "select", Hex = "0x" hex+, Block = "begin" nested "end", Exact = r"(?-i)q", Text = "<" until "stop", }
    "SeLeCt 0XaF Begin BEGIN end End q <aSTOPQ" => "Select@0..6 Hex@7..11 Block@12..31 Exact@32..33 Text@34..40 !@40..41",
}

case! {
    keep_bom_makes_the_mark_a_character
    [#[lexer(keep_bom)]]
    { First = r"\Aa", A = "a", }
    "\u{FEFF}a" => "!@0..3 A@3..4",
    "aa" => "First@0..1 A@1..2",
}

#[test]
fn kinds_can_be_renamed_derived_and_displayed() {
    lexer! {
        #[lexer(kind(name = Syntax, derive(Debug, Clone)))]
        enum Token { #[lexer(name = "a number")] Number = r"[0-9]+", Number = "zero", Plus = "+", #[lexer(name = "the end")] End }
    }
    assert_eq!(
        format!("{0} {0:?} {1:>5} {2}", Syntax::Number, Syntax::Plus, Token::End.kind()),
        "a number Number  Plus the end"
    );
    assert_eq!(Syntax::Number.name(), "Number");
}

#[test]
fn the_inputs_lifetime_and_a_type_can_be_chosen() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(lifetime = 'text, type N = u8)]
        enum Token<'other, 'text, N> { Name(&'text str) = "a", Number(N) = "1" => |_| 7_u8, Fixed(&'other str) = "f" => |_| "fixed" }
    }
    assert_eq!(
        tokens(Token::lexer("a1f")),
        [Token::Name("a"), Token::Number(7), Token::Fixed("fixed")]
    );
}
