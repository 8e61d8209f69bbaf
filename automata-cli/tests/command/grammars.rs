//! What the command says of a grammar's includes, conditions and slips.

use crate::common::Folder;

fn folder(grammar: &str) -> Folder {
    Folder::new(&[("g.lex", grammar.as_bytes())])
}

#[test]
fn an_included_file_is_read_as_people_save_it_and_blamed_for_its_own_mistakes() {
    let folder = folder(r#"enum T { include!("sub/a.lex"); }"#);
    std::fs::create_dir(folder.path().join("sub")).unwrap();
    folder.write("sub/a.lex", b"\xEF\xBB\xBFinclude!(\"b.lex\");\r\nA = \"a\",\r\n");
    folder.write(
        "sub/b.lex",
        &Vec::from_iter("\u{FEFF}B = \"b\",".encode_utf16().flat_map(u16::to_le_bytes)),
    );
    let tokens = folder.run(&["lex", "g.lex"], "ab").succeeds();
    assert!(tokens.contains('A') && tokens.contains('B'), "{tokens}");

    let blames = |text: &str, message| {
        folder.write("sub/b.lex", text.as_bytes());
        let run = folder.run(&["check", "g.lex"], "");
        assert!(
            run.status == 2 && run.errors.replace('\\', "/").contains(message),
            "{}",
            run.errors
        );
    };
    blames("\n  B = \"b\" digit,", "--> sub/b.lex:2:11");
    blames("B = (\"b\",", "this `(` is not closed");
    blames("include!(\"../sub/a.lex\");", "includes itself, in a circle");
    blames("include!(\".\");", "it is not a file");
}

#[test]
fn check_names_the_rule_that_takes_the_text() {
    let rules = r#"Long = "--[" <level: "="*> "[" closed by "]" level "]", Line = r"--.*""#;
    let report = |attribute| {
        folder(&format!("enum T {{ {attribute} {rules} }}")).run(&["check", "g.lex"], "").succeeds()
    };
    let [silent, kept, committed] =
        ["", "#[lexer(commit = false)]", "#[lexer(commit)]"].map(report);
    let taken = r#"both match "--[[": `Line` takes "--[[a""#;
    assert!(
        silent.contains(taken) && silent.contains("warning: g.lex:1:11: `Line` takes"),
        "{silent}"
    );
    assert!(kept.contains(taken) && !kept.contains("warning"), "{kept}");
    assert!(committed.contains("`Long` wins") && !committed.contains("warning"), "{committed}");
}

#[test]
fn lex_shows_declared_errors_and_takes_guards_as_true() {
    let run =
        folder(r#"enum T { A = "a" if |_| false, #[lexer(error = "not here")] B = "b" after A }"#)
            .run(&["lex", "g.lex"], "ab");
    let all = run.output + &run.errors;
    assert!(
        run.status == 1 && all.contains("taken as true") && all.contains("error: not here"),
        "{all}"
    );
}

#[test]
fn slips_get_their_own_remedies() {
    let check = |grammar| folder(grammar).run(&["check", "g.lex"], "");
    check(r#"enum T { Or = r"||" }"#).fails(2, r#"write `"||"`"#);
    check("enum T {\n    A = (\"a\" | \"b\",\n    B = \"c\",\n}").fails(2, "--> g.lex:2:9");
    let report = check(r#"let a = "a"; let b = "b"; enum T { A = a }"#).succeeds();
    assert!(report.ends_with("warning: g.lex:1:18: nothing uses the definition `b`\n"), "{report}");
}

#[test]
fn calls_cannot_make_a_small_grammar_take_forever() {
    let levels =
        String::from_iter((0..60).map(|it| format!("let f{}(x) = f{it}(x) | f{it}(x);", it + 1)));
    let grammar = format!("let f0(x) = x; {levels} enum T {{ A = f60(\"a\") }}");
    folder(&grammar).run(&["check", "g.lex"], "").fails(2, "too many or too deep");
}

#[test]
fn the_manual_names_the_version_of_unicode() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md")).unwrap();
    let major: u32 =
        manual.split("Unicode ").find_map(|it| it.split_once(".0.")?.0.parse().ok()).unwrap();
    let knows = |major| {
        folder(&format!(r#"enum T {{ A = r"\p{{Age={major}.0}}" }}"#))
            .run(&["check", "g.lex"], "")
            .status
            == 0
    };
    assert!(knows(major) && !knows(major + 1));
}

#[test]
fn a_first_if_with_reject_is_pointed_to_a_guard() {
    let advice = |action: &str| {
        let file = format!("%%\na {action}\n");
        Folder::new(&[("s.l", file.as_bytes())])
            .run(&["check", "s.l"], "")
            .succeeds()
            .contains("a guard")
    };
    assert!(advice("{ if (!f(x)) REJECT; return A; }") && advice("if (x) { REJECT; }"));
    assert!(!advice("{ count++; REJECT; }") && !advice("{ if (x) { g(); REJECT; } }"));
}
