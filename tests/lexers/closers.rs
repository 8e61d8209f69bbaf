//! Closers that are patterns, with escapes and levels.

use automata_runtime::lexer;
use automata_tests::{case, tokens};

case! { a_pattern_before_the_run {
    Heredoc = "<<~" <tag: r"\w+"> closed by r"\n[ \t]*" tag before r"$", _ = r"\s",
}
    "<<~A\n  AB\n \tA\n" => "Heredoc@0..13",
    "<<~A\r\nA\r\n" => "Heredoc@0..7",
    "<<~A\n A " => "!@0..8",
}

case! { a_pattern_after_the_run_extends {
    Fence = <run: "~"{3,}> closed by "\n" run "~"*, Rest = r"[a-z]",
}
    "~~~~a\n~~~\n~~~~~~b" => "Fence@0..16 Rest@16..17",
}

case! { the_closer_that_ends_first_counts {
    First = "<" closed by "abc" | "b" "c"? "d"?, Line = "#" closed by r"^end$", Tail = "@" closed by "!" | r"\z", Any = r"(?s).",
}
    "<abcde" => "First@0..5 Any@5..6",
    "#end\nend.\nend\n" => "Line@0..13 Any@13..14",
    "@a!@b" => "Tail@0..3 Tail@3..5",
}

case! { escapes_and_levels {
    Quoted = "%q" <mark: r"[!|/]"> closed by mark escaped by "\\",
    Braced = "%q{" closed by "}" escaped by "\\" nesting "{",
    Doc = "/**" not before "/" closed by "*/" nesting "/*",
    Comment = "/*" nested "*/",
}
    r"%q!a\!|!%q|\\|" => "Quoted@0..8 Quoted@8..14",
    r"%q{a{b\}}\{c}%q{\é}" => "Braced@0..13 Braced@13..20",
    "/**//** /* */ */" => "Comment@0..4 Doc@4..16",
    r"%q{{}\" => "!@0..6",
}

case! { a_capture_of_literals_closes_in_either_case [#[lexer(ignore_case)]] {
    Raw = "<" <t: "title" | "style"> ">" closed by "</" t ">",
    Dollar = "$" <t: r"[a-z]*"> "$" closed by "$" t "$",
    _ = " ", Name = "x",
}
    "<title>a</TITLE> x" => "Raw@0..16 Name@17..18",
    "$a$ $A$ $a$" => "Dollar@0..11",
}

case! { a_capture_may_have_a_new_words_name {
    Odd = "<" <nesting: "="*> "<" closed by ">" nesting ">",
}
    "<=<>>>=>" => "Odd@0..8",
}

case! { until_can_stop_at_the_end_of_input {
    Comment = "/*" until ("*/" | r"\z"), Line = "#" until r"$", Any = r"(?s).",
}
    "/* a */b/* c" => "Comment@0..7 Any@7..8 Comment@8..12",
    "/*" => "Comment@0..2",
    "#a\r\n#" => "Line@0..2 Any@2..3 Any@3..4 Line@4..5",
}

#[test]
fn the_body_ends_at_the_closers_earliest_start() {
    lexer! {
        #[derive(Debug, PartialEq)]
        enum Token<'src> {
            Trimmed(&'src str) = "(" <..> closed by r" *\)",
            #[lexer(unclosed = "no end")]
            Text(&'src str) = <tag: r"[A-Z]"> <..> closed by r"\s*" tag r"!*",
        }
    }
    assert_eq!(tokens(Token::lexer("(a  )Ab \nA!!")), [Token::Trimmed("a"), Token::Text("b")]);
    assert_eq!(Token::lexer("Ab ").next(), Some(Ok((Token::Text("b "), 0..3))));
}
