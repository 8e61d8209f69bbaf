//! The guards and closers that must stay linear.

use automata_runtime::lexer;
use automata_tests::cost::Meter;

lexer! {
    enum Token {
        Never = r"a+" if |_| false,
        A = "a",
        Nobody = r"b+" if |_| false,
        #[lexer(commit)]
        Long = "--[" closed by "]",
        Line = r"--.*",
        Heredoc = "<" <tag: "t"> closed by r" *" tag r"t*" "!" before r" *;",
    }
}

#[test]
fn a_declined_match_is_not_read_for_each_token_inside_it() {
    let meter = Meter::lock();
    for (head, piece) in
        [("", "a"), ("", "b"), ("", "--[]"), ("<t", " "), ("<t", "t"), ("<t", "t!    ")]
    {
        let text = |size| head.to_owned() + &piece.repeat(size);
        meter.assert_linear(piece, 1000, |size| _ = Token::lexer(&text(size)).count());
    }
}
