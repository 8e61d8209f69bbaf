//! What `equiv` claims of lexers that are more than their automata.

use crate::common::Folder;

/// Checks the exit status and a part of the verdict, in both orders.
fn check(ending: &str, cases: &[(&str, &str, i32, &str)]) {
    for &(first, second, status, part) in cases {
        let [a, b] = ["a", "b"].map(|name| format!("{name}.{ending}"));
        let folder = Folder::new(&[(&a, first.as_bytes()), (&b, second.as_bytes())]);
        for operands in [[&a, &b], [&b, &a]] {
            let run = folder.run(&["equiv", operands[0], operands[1]], "");
            let context = format!("{first}\n{second}\n{}{}", run.output, run.errors);
            assert!(run.status == status && run.output.contains(part), "{context}");
            assert_eq!(run.output.starts_with("equivalent"), status == 0, "{context}");
        }
    }
}

#[test]
fn c_is_compared_as_text_or_not_at_all() {
    let plain = "%x S\n%%\nab { return A; }";
    let with = |code: &str| format!("%x S\n%%\nab {{ {code}; return A; }}");
    for code in ["yyless(yyleng-1)", "unput(98)", "if (x) REJECT", "if (x) BEGIN(S)", "yymore()"] {
        check(
            "l",
            &[
                (plain, &with(code), 3, "on \"ab\" their C actions"),
                (
                    &with(code),
                    &with(&format!("/* c */ {code}")).replace("ab", "a[b]"),
                    0,
                    "as text",
                ),
            ],
        );
    }
    check(
        "l",
        &[
            ("%%\na { int t = A; return t; }", "%%\na { int t = B; return t; }", 3, "C actions"),
            ("%%\na { int t = A; return t; }", "%%\na return A;", 3, "C actions"),
            ("%%\na return make_A(1);", "%%\na return make_A(2);", 3, "C actions"),
            (&with("BEGIN(S)"), &with("if (x) BEGIN(S)"), 3, "C actions"),
            (plain, &with("yyless(1)"), 1, "gives A at 0..1, Echo at 1..2"),
            ("%%\na { f(); return A; }", "%%\na { f(); return B; }", 1, "accepts it as B"),
            ("%%\na REJECT;\na return A;", "%%\na REJECT;\na return B;", 3, "undecided"),
            ("%%\na f();\n%%\nf() { BEGIN(0); }", "%%\na f();\n%%\nf() {}", 3, "outside the rules"),
            ("%%\na ;\n%%\nint main() {}", "%%\na ;", 0, "equivalent\n"),
            ("%x S\n%%\n BEGIN(S);\na ;", "%x S\n%%\na ;", 3, "outside the rules"),
            ("%%\na ;\n<<EOF>> return A;", "%%\na ;\n<<EOF>> return B;", 1, "gives B at 0..0"),
            ("%%\n^a return A;", "%%\na return A;", 3, "anchors"),
        ],
    );
}

#[test]
fn so_is_rust() {
    let cases = [
        ("A = 'a' => f", "A = 'a'", 3, "Rust actions"),
        ("A = 'a' => f", "A = 'a' => g", 3, "Rust actions"),
        (
            "A = 'a' | 'b' => f",
            "A = r\"[ab]\" => f",
            0,
            "Rust actions, which were compared as text",
        ),
        ("A = 'a' if f", "A = 'a'", 3, "guards"),
        ("A = 'a' if f, B = 'a'", "A = 'a' if f, C = 'a'", 3, "undecided"),
        ("A = 'a' before 'b', B = 'b'+", "A = 'a' before 'b', B = 'b' 'b'*", 0, "equivalent\n"),
        ("A = 'a' after B, B = 'b', C = 'c'", "A = 'a' after C, C = 'c', B = 'b'", 3, "`after`"),
        ("A = 'a' closed by 'b'", "A = 'a' closed by 'c'", 3, "closers"),
        ("A(u8) = '1'+", "A(u16) = '1'+", 3, "fields"),
        ("A = 'a', _ = 'b'", "A = 'a', #[lexer(more)] _ = 'b'", 1, "gives nothing"),
        ("A = 'a'", "#[lexer(error = \"no\")] A = 'a'", 1, "an error at 0..1"),
    ];
    for (first, second, status, part) in cases {
        let [first, second] = [first, second].map(|rules| format!("enum T {{ {rules} }}"));
        check("lex", &[(&first, &second, status, part)]);
    }
    let with = |closer: &str| format!("let end = '{closer}'; enum T {{ A = 'a' closed by end }}");
    check(
        "lex",
        &[(&with("b"), &with("c"), 3, "closers"), (&with("b"), &with("b"), 0, "equivalent\n")],
    );
    let with = |body: &str| format!("lexer!(enum T {{ A = 'a' => f }}); fn f(lex: L) {{ {body} }}");
    check("rs", &[(&with(""), &with("lex.bump(1)"), 3, "outside the rules")]);
}

#[test]
fn a_rule_against_a_regex_is_judged_by_its_own_parts() {
    let folder = Folder::new(&[("a.lex", b"enum T { A(u8) = '1', B = 'b' before 'c' }")]);
    assert_eq!(
        folder.run(&["equiv", "a.lex", "--rule", "A", "-e", "1"], "").succeeds(),
        "equivalent\n"
    );
    let run = folder.run(&["equiv", "a.lex", "--rule", "B", "-e", "b"], "");
    assert!(run.status == 3 && run.output.contains("lookahead"), "{}", run.output);
}
