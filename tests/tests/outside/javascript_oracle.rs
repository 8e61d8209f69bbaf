//! The `javascript` example, and regexes by `after` alone, against acorn's tokenizer.

#[path = "../../../examples/javascript/parser.rs"]
mod parser;

use automata_tests::tools;
use std::{fs, ops::Range, process::Command};

/// Old code and new, as written and minified.
const PACKAGES: &[&str] = &[
    "acorn@8.14.0",
    "jquery@3.7.1",
    "marked@12.0.2",
    "preact@10.22.0",
    "prismjs@1.29.0",
    "underscore@1.13.7",
];

automata_runtime::lexer! {
    let in_regex = r"[^/\[\\\n]|\\.|\[([^\]\\\n]|\\.)*\]";

    enum Plain {
        _ = r"\s+|//.*|\A#!.*" | "/*" until "*/",
        Regex = "/" (in_regex - "*") in_regex* r"/\w*" not after Name | Literal | Close | Step,
        Keyword = r"await|case|delete|do|else|in|instanceof|new|return|throw|typeof|void|yield" not after Dot,
        Name = r"#?[\p{ID_Start}$_][\p{ID_Continue}$]*",
        Literal = r"\.?[0-9][\w.]*" | r#"(?s)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#,
        Literal = "`" -> push(template),
        Close = r"[)\]]",
        Close = "}" -> pop,
        Open = "{" -> push(main),
        Step = "++" | "--",
        Dot = ".",
        Sign = r"(?s).",

        mode template {
            Text = r"(?s)[^`\\]|\\.",
            Open = "${" -> push(main),
            Literal = "`" -> pop,
        }
    }
}

fn regexes(source: &str) -> Vec<Range<usize>> {
    Plain::lexer(source)
        .flatten()
        .filter(|it| matches!(it.0, Plain::Regex))
        .map(|it| it.1)
        .collect()
}

/// After `)`, `}` and `++` both can stand, and only a parser knows which. A division is far more common there.
#[test]
fn where_the_last_token_cannot_decide() {
    assert_eq!(regexes("a = /b/g; return /c/; a.return /d/ e; f(g) /h/ i"), [4..8, 17..20]);
    for missed in ["if (a) /b/.test(c)", "function f() {} /b/.test(c)", "a; ++/b/.lastIndex"] {
        assert_eq!(regexes(missed), []);
        assert!(
            parser::Parser::new(missed)
                .any(|it| matches!(it.0, Ok((crate::token::Token::Regex, _))))
        );
    }
}

#[test]
#[ignore = "needs node and npm"]
fn every_script_of_some_packages() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path();
    tools::write_files(
        root,
        &[("package.json", "{}"), ("tokens.cjs", include_str!("acorn_tokens.cjs"))],
    );
    tools::output(
        Command::new("npm")
            .args(["install", "--ignore-scripts", "--no-audit"])
            .args(PACKAGES)
            .current_dir(root),
    );
    let mut paths = tools::files_under(&root.join("node_modules"));
    paths
        .retain(|path| path.extension().is_some_and(|it| it == "js" || it == "mjs" || it == "cjs"));
    let listing =
        tools::output(Command::new("node").arg("tokens.cjs").args(&paths).current_dir(root));
    assert_eq!(listing.lines().count(), paths.len());

    let (mut bytes, mut found, mut undecided) = (0, 0, 0);
    for (path, line) in paths.iter().zip(listing.lines()) {
        let (name, source) = (path.display().to_string(), fs::read_to_string(path).unwrap());
        let offsets =
            Vec::from_iter(line.split_whitespace().map(|it| it.parse::<usize>().unwrap()));
        let theirs = Vec::from_iter(offsets.chunks(2).map(|it| (true, it[0]..it[1])));
        let ours = parser::Parser::new(&source).map(|(item, _)| {
            item.map_or_else(|error| (false, error.span()), |(_, span)| (true, span))
        });
        tools::assert_same_tokens(&name, &source, &Vec::from_iter(ours), &theirs);
        bytes += source.len();

        // Those are now known to be acorn's tokens.
        let mut expected = Vec::from_iter(parser::Parser::new(&source).flat_map(|it| it.0));
        expected.retain(|(token, _)| *token == crate::token::Token::Regex);
        let ours = regexes(&source);
        let same =
            ours.iter().zip(&expected).take_while(|(ours, theirs)| **ours == theirs.1).count();
        match expected.get(same) {
            Some((_, missed)) => {
                assert!(
                    source[..missed.start].trim_end().ends_with([')', '}']),
                    "{missed:?} in {name}"
                );
                undecided += 1;
            }
            None => assert_eq!(ours.len(), same, "in {name}"),
        }
        found += same;
    }
    println!(
        "{} files, {bytes} bytes; {found} regexes by `after`, which fails in {undecided} files",
        paths.len()
    );
    assert!(bytes > 1 << 20 && found > 5000 && 20 * undecided < paths.len());
}
