//! Tokens that end elsewhere than their patterns: bodies, conditions, counts, trailing text and `keep(0)`.

use automata_runtime::{ErrorKind, lexer};
use automata_tests::{case, summary, tokens};

#[test]
fn a_body_is_the_text_between_the_opener_and_the_closer() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            _ = " ",
            Raw(&'src str) = "r" <hashes: "#"*> '"' <..> closed by '"' hashes,
            Heredoc { tag: &'src str, text: String } = "<<" <tag: r"\w+"> "\n" <text: ..> closed by "\n" tag before r"$",
            Comment(usize) = "/*" <..> nested "*/" => |_, body| body.len(),
            Number(u8) = <n: r"[0-9]"> ":" <..> counted by n,
        }
    }
    assert_eq!(
        tokens(Token::lexer("r#\"a\"b\"# r\"\" /*a/**/*/ 2:42 <<E\nx\nEx\nE")),
        [
            Token::Raw("a\"b"),
            Token::Raw(""),
            Token::Comment(5),
            Token::Number(42),
            Token::Heredoc { tag: "E", text: "x\nEx".into() }
        ]
    );
}

case! { a_code_span_ends_at_a_run_of_the_same_length {
    Code = <run: "`"+> closed by run not after "`" not before "`",
    Text = r"[^`]+",
}
    "`a``b`c" => "Code@0..6 Text@6..7",
    "``a`b```c``" => "Code@0..11",
    "``a```" => "!@0..6",
}

case! { a_count_is_in_bytes { Counted = <n: r"[0-9]+"> ":" counted by n, Letter = r"\pL" }
    "2:éa0:" => "Counted@0..4 Letter@4..5 Counted@5..7",
    "1:éa" => "!@0..4 Letter@4..5",
    "3:ab" => "!@0..4",
    "99999999999999999999:a" => "!@0..21 Letter@21..22",
}

case! { trailing_text_competes_and_is_not_consumed {
    Name = r"[a-z]+",
    #[lexer(trailing)] Call = "f" before r"[a-z]*\(",
    Open = "(",
}
    "fun(fun" => "Call@0..1 Name@1..3 Open@3..4 Name@4..7",
}

case! { keeping_nothing_hands_the_text_to_another_mode {
    Start = r"[0-9]" -> goto(number) => |lex| lex.keep(0),
    _ = "x" => |lex| lex.keep(0),
    _ = "o" -> goto(number) => |lex| lex.keep(0),
    mode number {
        Number = r"[0-9]+" -> goto(main),
        _ = "o" -> goto(main) => |lex| lex.keep(0),
    }
}
    "12x3" => "Start@0..0 Number@0..2 !@2..3 Start@3..3 Number@3..4",
    "oo1" => "!@0..1 !@1..2 Start@2..2 Number@2..3",
}

#[test]
fn an_action_may_change_the_mode_before_or_after_it_keeps_nothing() {
    lexer! {
        #[derive(Debug)]
        enum Token {
            Early = "a" => |lex| { lex.goto(TokenMode::Other); lex.keep(0) },
            Late = "b" => |lex| { lex.keep(0); lex.goto(TokenMode::Other) },
            Undone = "c" -> push(other) => |lex| { lex.keep(0); lex.pop() },
            Circle = "d" -> goto(other) => |lex| lex.keep(0),
            mode other { Letter = r"[a-c]" -> goto(main), _ = else -> goto(main) }
        }
    }
    assert_eq!(summary(Token::lexer("ab")), "Early@0..0 Letter@0..1 Late@1..1 Letter@1..2");
    let error =
        |input| Token::lexer(input).find_map(Result::err).map(|it| (it.span(), it.into_kind()));
    assert_eq!(error("c"), Some((0..1, ErrorKind::InvalidSpan)));
    assert_eq!(error("d"), Some((0..1, ErrorKind::NoProgress)));
}
