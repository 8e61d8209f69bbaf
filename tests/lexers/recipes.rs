//! The rules of `docs/recipes.md` in one language, so that every pair of them meets.

use automata_runtime::lexer;
use automata_tests::{forms, summary};

lexer! {
    let digits(d) = d ("_"? d)*;
    let exponent = r"[eE][+-]?[0-9]+";
    let in_string = r#"[^"\\\r\n]|\\."#;
    let in_regex = r"[^/\[\\\r\n]|\\.|\[([^\]\\\r\n]|\\.)*\]";

    #[derive(Clone, Debug, PartialEq)]
    #[lexer(state = usize)]
    enum Token {
        _ = r"[ \t]+|\s",
        Indent = r"[\r\n][ \t]+" before r"\S" if |lex| lex.state == 0 => |lex| lex.state = 1,
        Str = '"' in_string* '"',
        #[lexer(error = "this string never ends")]
        Str = '"' in_string*,
        RawString = "r" <hashes: "#"*> '"' closed by '"' hashes,
        LongBracket = "[" <level: "="*> "[" closed by "]" level "]",
        Percent = "%q{" closed by "}" escaped by "\\" nesting "{",
        #[priority(1)]
        Doc = r"///.*",
        Comment = r"//.*" | r"--.*" | r"#.*",
        Comment = "/*" until "*/",
        #[lexer(commit, unclosed = "this comment never ends")]
        Comment = "#=" nested "=#",
        #[lexer(commit)]
        Comment = "--[" <level: "="*> "[" closed by "]" level "]",
        Int = digits(r"[0-9]") | "0x" digits(r"[0-9a-fA-F]"),
        Float = digits(r"[0-9]") ("." digits(r"[0-9]") exponent? | exponent),
        Float = digits(r"[0-9]") "." not before r"[.\w]",
        Heredoc = "<<" <tag: r"\w+"> r"\r\n?|\n" closed by r"^" tag r"$",
        Heredoc = "<<~" <tag: r"\w+"> r"\r\n?|\n" closed by r"^[ \t]*" tag r"$",
        Regex = "/" (in_regex - "*") in_regex* "/" not after Name | Int,
        Async = "async" not after Dot before r"\s+fn\b",
        Fn = "fn" not after Dot,
        Name = r"[a-z]\w*",
        Dot = ".",
        Sign = r"[-/<\[;]" | "..",
    }
}

/// Each holds the openers of the others, where it can.
const SAMPLES: &[(&str, &str)] = &[
    (r##""--[[ #= /* r#\" <<A %q{""##, "Str"),
    ("r#\"\" --[[ #=\n/* <<A\"#", "RawString"),
    ("[=[ ]] \" --[[\n#= /* ]=]", "LongBracket"),
    ("%q{ {\\}} \" --[[\n/* }", "Percent"),
    ("/// /* \" --[[\n", "Doc"),
    ("// /* \" #=\n", "Comment"),
    ("-- [[ \" /*\n", "Comment"),
    ("--[= \" /*\n", "Comment"),
    ("# = \" --[[\n", "Comment"),
    ("/* \" //\n--[[ */", "Comment"),
    ("#= a #= \" =#\n/* =#", "Comment"),
    ("--[[ a ]]", "Comment"),
    ("--[=[ ]] \"\n#= ]=]", "Comment"),
    ("1_0", "Int"),
    ("0xF_F", "Int"),
    ("1.5e3", "Float"),
    ("1..2", "Int Sign Int"),
    ("<<A\n\" --[[\n A\nA\n", "Heredoc"),
    ("<<~A\n/* #=\n  A\n", "Heredoc"),
    ("; /[/]\"--/", "Sign Regex"),
    ("a / b / 1", "Name Sign Name Sign Int"),
    ("; async fn", "Sign Async Fn"),
    ("a.fn", "Name Dot Name"),
];

#[test]
fn each_token_is_the_same_beside_every_other() {
    let kinds = |text: &str| {
        let items = summary(Token::lexer_with(text, 1));
        Vec::from_iter(items.split(' ').map(|it| it.split('@').next().unwrap())).join(" ")
    };
    let mut all = String::new();
    for (first, second) in SAMPLES.iter().flat_map(|a| SAMPLES.iter().map(move |b| (a, b))) {
        for (gap, end) in [(" ", "\n"), ("\n", "\n"), ("\t", "\r\n"), ("\n  ", "\r")] {
            let text = [first.0, gap, second.0].concat().replace('\n', end);
            assert_eq!(kinds(&text), format!("{} {}", first.1, second.1), "on {text:?}");
            all += &(text + "\n");
        }
    }
    forms::check_buffer(|| Token::lexer(&all));
    assert_eq!(
        summary(Token::lexer("--[[\n a ]] \"b\n c")),
        "Comment@0..10 Str@11..13 !@11..13 Indent@13..15 Name@15..16"
    );
}
