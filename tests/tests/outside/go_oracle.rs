//! Go's inserted semicolons, by `after` and no action, against `go/scanner`. Here the last token always decides.

use automata_tests::tools;
use std::{fs, path::Path, process::Command};

automata_runtime::lexer! {
    let comment = "/*" until "*/";

    enum Token {
        Semicolon = "\n" | comment & r"(?s).*\n.*" after Name | Literal | Close | Last,
        Semicolon = eof after Name | Literal | Close | Last,
        Semicolon = ";",
        _ = r"[ \t\r]+|\n|//[^\n]*" | comment,
        Last = r"break|continue|fallthrough|return|\+\+|--",
        Keyword = r"case|chan|const|default|defer|else|for|func|go|goto|if|import|interface"
            | r"map|package|range|select|struct|switch|type|var",
        Name = r"[\pL_][\pL\p{Nd}_]*",
        Literal = r"0[xX]([\w.]|[pP][-+])*" | r"\.?[0-9]([\w.]|[eE][-+])*" - r"0[xX].*",
        Literal = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'|`[^`]*`"#,
        Close = r"[)\]}]",
        Operator = r"([-+*/%&|^<>=!:]|<<|>>|&\^)=?|&&|\|\||<-|\.\.\.|[(\[{,.~]",
    }
}

/// As `go_tokens.go` prints them.
fn listing(source: &str) -> String {
    String::from_iter(Token::lexer(source).map(|item| match item.unwrap() {
        (Token::Semicolon, _) => "; ".into(),
        (_, span) => format!("{} ", span.start),
    }))
}

#[test]
fn a_line_ends_a_statement_only_after_some_tokens() {
    assert_eq!(listing("a +\nb // c\n\nreturn /*\n*/ x++"), "0 2 4 ; 12 ; 25 26 ; ");
    assert_eq!(listing("if {\n} /* a */\r\n"), "0 3 5 ; ");
}

#[test]
#[ignore = "needs go"]
fn some_packages_of_the_standard_library() {
    let directory = tempfile::tempdir().unwrap();
    tools::write_files(directory.path(), &[("tokens.go", include_str!("go_tokens.go"))]);
    let go = || {
        let mut command = Command::new("go");
        command.current_dir(directory.path()).env("GOCACHE", tools::scratch().join("go"));
        command
    };
    let root = tools::output(go().args(["env", "GOROOT"]));
    let folders =
        ["fmt", "math", "net/http", "text"].map(|it| Path::new(root.trim()).join("src").join(it));
    let mut paths = Vec::from_iter(folders.iter().flat_map(|folder| tools::files_under(folder)));
    paths.retain(|path| path.extension().is_some_and(|it| it == "go"));
    let theirs = tools::output(go().args(["run", "tokens.go", "--"]).args(&paths));
    assert!(paths.len() > 100 && theirs.lines().count() == paths.len());
    for (path, line) in paths.iter().zip(theirs.lines()) {
        assert!(listing(&fs::read_to_string(path).unwrap()) == line, "in {}", path.display());
    }
    println!("{} files, {} semicolons", paths.len(), theirs.matches(';').count());
}
