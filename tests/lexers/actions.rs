//! Actions, user state and modes.

use automata_runtime::{ErrorKind, Lexeme, MAX_MODE_DEPTH, StepError, lexer};
use automata_tests::{case, summary};
use std::collections::HashMap;
use std::num::ParseIntError;

#[derive(Debug, PartialEq)]
enum Problem {
    Number(ParseIntError),
    Refused,
}

impl From<ParseIntError> for Problem {
    fn from(error: ParseIntError) -> Self {
        Problem::Number(error)
    }
}

fn length(lex: &mut Lexeme<'_, Token<'_>>) -> usize {
    lex.text().len()
}

fn binary<'src>(lex: &mut Lexeme<'src, Token<'src>>) -> Result<u8, ParseIntError> {
    u8::from_str_radix(&lex.text()[1..], 2)
}

lexer! {
    #[derive(Debug, PartialEq)]
    #[lexer(error = Problem)]
    enum Token<'src> {
        _ = " ",
        Tag(&'src str) = r"#[a-z]+" => |lex| &lex.text()[1..],
        Byte(u8) = r"\$[0-9a-f]+" => |lex| u8::from_str_radix(&lex.text()[1..], 16)?,
        Byte(u8) = r"%[01]+" => binary,
        Byte(u8) = r"~+" => |lex| -> Result<u8, Problem> { lex.text().len().try_into().map_err(|_| Problem::Refused) },
        Length(usize) = r"=+" => self::length,
        Length(usize) = r"<+" => |lex| HashMap::<u8, Vec<u8>>::new().len() + usize::from(lex.span().len() < 2) as usize,
        Even = r"\|+" => |lex| if lex.text().len() % 2 == 1 { return Err(Problem::Refused) },
        Counted(&'src str) = r"[0-9]:" => |lex| {
            lex.bump(lex.text()[..1].parse()?);
            &lex.text()[2..]
        },
        Mark,
        _ = r"\*+" => |lex| for start in lex.span().skip(1) { lex.emit_at(Token::Mark, start..start + 1) },
        Even = "!" -> push(main) => |lex| {
            lex.emit(Token::Mark);
            Err(Problem::Refused)?
        },
        _ = "?" => |lex| lex.emit_at(Token::Mark, 0..2),
        _ = ")" => |lex| lex.pop(),
    }
}

fn tokens(input: &str) -> Vec<Result<Token<'_>, ErrorKind<Problem>>> {
    Token::lexer(input)
        .map(|item| item.map(|(token, _)| token).map_err(|error| error.into_kind()))
        .collect()
}

#[test]
fn closures_and_functions_give_the_field() {
    let expected = [
        Token::Tag("a"),
        Token::Byte(255),
        Token::Byte(5),
        Token::Byte(2),
        Token::Length(3),
        Token::Length(1),
        Token::Even,
    ];
    assert_eq!(tokens("#a $ff %101 ~~ === < ||"), expected.map(Ok));
}

#[test]
fn an_action_can_fail() {
    let overflow = || Err(ErrorKind::Action(Problem::Number("256".parse::<u8>().unwrap_err())));
    assert_eq!(
        tokens("$100 %100000000 | #a"),
        [overflow(), overflow(), Err(ErrorKind::Action(Problem::Refused)), Ok(Token::Tag("a"))]
    );
}

#[test]
fn bump_extends_the_token_or_is_an_error() {
    assert_eq!(tokens("3:é #a"), [Ok(Token::Counted("é ")), Ok(Token::Tag("a"))]);
    assert_eq!(summary(Token::lexer("2:ab0:")), "Counted@0..4 Counted@4..6");
    assert_eq!(summary(Token::lexer("1:é9:=")), "!@0..2 !@2..4 !@4..6 Length@6..7");
    assert_eq!(tokens("1:"), [Err(ErrorKind::InvalidSpan)]);
}

#[test]
fn an_action_emits_none_one_or_many_tokens() {
    assert_eq!(summary(Token::lexer("* ** ***=")), "Mark@3..4 Mark@6..7 Mark@7..8 Length@8..9");
    assert_eq!(Token::lexer(&"*".repeat(1001)).map(Result::unwrap).count(), 1000);
    assert_eq!([tokens("?"), tokens("? ")], [[Err(ErrorKind::InvalidSpan)], [Ok(Token::Mark)]]);
}

#[test]
fn the_step_stands_and_emitted_tokens_come_before_the_error() {
    assert_eq!(summary(Token::lexer("!)")), "Mark@0..1 !@0..1");
    assert_eq!(tokens(")"), [Err(ErrorKind::Step(StepError::StrayPop))]);
}

#[test]
#[allow(clippy::precedence, reason = "parentheses would hide what is tested")]
fn commas_in_types_do_not_end_an_action() {
    type Pair<A, B> = (A, B);
    fn fine() -> Result<u8, u8> {
        Ok(3)
    }
    lexer! {
        #[derive(Debug, PartialEq)]
        #[allow(unpredictable_function_pointer_comparisons)]
        enum Cast {
            Byte(u8) = "a" => |_| &(1_u8, 2_u8) as &Pair<u8, u8> as *const Pair<u8, u8> as usize as u8 % 2 / 2,
            Call(fn() -> Result<u8, u8>) = "b" => |_| fine as fn() -> Result<u8, u8>,
            Byte(u8) = "c" => |_| <Pair<u8, u8> as Default>::default().0 + 1 << 1,
            Less(bool) = "d" => |lex| lex.text().len() * 2 < 3,
        }
    }
    let tokens = Vec::from_iter(Cast::lexer("acdb").map(|item| item.unwrap().0));
    assert_eq!(tokens[..3], [Cast::Byte(0), Cast::Byte(2), Cast::Less(true)]);
    assert!(matches!(tokens[3], Cast::Call(function) if function() == Ok(3)));
}

#[test]
fn an_error_may_borrow_the_input_if_the_tokens_do() {
    lexer! {
        #[derive(Debug, PartialEq)]
        #[lexer(error = &'src str)]
        enum Strict<'src> { Word(&'src str) = r"\w+" => |lex| lex.text().strip_prefix('a').ok_or(lex.text())? }
    }
    assert_eq!(
        Strict::lexer("bc").next().unwrap().unwrap_err().into_kind(),
        ErrorKind::Action("bc")
    );
}

#[test]
fn state_may_borrow_the_input_or_anything_else() {
    lexer! {
        #[lexer(state = (Vec<&'src str>, &mut usize))]
        enum Word<'src> {
            _ = " " => |lex| *lex.state.1 += 1,
            Word(&'src str) = r"\w+" => |lex| { lex.state.0.push(lex.text()); lex.text() },
        }
    }
    let mut spaces = 0;
    let mut lexer = Word::lexer_with("a b c", (Vec::new(), &mut spaces));
    let words = Vec::from_iter(lexer.by_ref().flatten().map(|(Word::Word(word), _)| word));
    let (seen, _) = lexer.into_state();
    assert_eq!((spaces, &words, &seen[..]), (2, &seen, &["a", "b", "c"][..]));
}

lexer! {
    #[derive(Debug, PartialEq)]
    enum Modal {
        Open = "(" -> push(main),
        Close = ")" -> pop,
        Slash = "/",
        Name = r"[a-z]+",
        Quote = "'" => |lex| { lex.push(ModalMode::RegexBody); lex.bump(1) },

        mode regex_body {
            Body = r"[^/]+",
            Slash = "/" -> pop,
        }
    }
}

#[test]
fn the_parser_can_take_a_step() {
    let mut lexer = Modal::lexer("/a(/b");
    lexer.next();
    lexer.push(ModalMode::RegexBody).unwrap();
    assert_eq!((lexer.mode(), lexer.depth()), (ModalMode::RegexBody, 1));
    assert_eq!(summary(&mut lexer), "Body@1..3 Slash@3..4 Name@4..5");
    assert_eq!(lexer.pop(), Err(StepError::StrayPop));
}

#[test]
fn an_unclosed_mode_blames_the_innermost_opener() {
    assert_eq!(summary(Modal::lexer("(()")), "Open@0..1 Open@1..2 Close@2..3 !@0..1");
    let error = Modal::lexer("('xy").last().unwrap().unwrap_err();
    assert_eq!(
        (error.span(), error.to_string()),
        (1..3, "unclosed mode `regex_body`: the input ended".into())
    );
}

#[test]
fn pushing_past_the_limit_is_an_error() {
    let error = Modal::lexer(&"(".repeat(MAX_MODE_DEPTH + 1)).find_map(Result::err).unwrap();
    assert_eq!(
        (error.span().start, error.to_string()),
        (MAX_MODE_DEPTH, "modes are nested more than 1000000 deep".into())
    );
}

case! {
    eof_fires_once_in_its_own_mode
    { End = eof, Line = "#" -> push(line), Raw = "!" -> goto(raw), mode line { Text = r"\w+", LineEnd = eof -> pop, } mode raw { Text = r"\w+" } }
    "" => "End@0..0",
    "#a" => "Line@0..1 Text@1..2 LineEnd@2..2",
    "!a" => "Raw@0..1 Text@1..2",
}
