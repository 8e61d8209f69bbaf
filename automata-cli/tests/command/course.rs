//! The commands of a course, as a student types them.

use crate::common::Folder;

const GRAMMAR: &str =
    r#"enum T { _ = " ", If = "if", Name = r"[a-z]+", Number = r"[0-9]+(\.[0-9]+)?", Dot = "." }"#;

fn folder() -> Folder {
    Folder::new(&[("g.lex", GRAMMAR.as_bytes()), ("t.txt", b"0 1\n-> p {p,q} p\nq - r\n* r - -")])
}

/// Runs a command whose arguments have no spaces.
fn run(command: &str, input: &str) -> crate::common::Run {
    folder().run(&Vec::from_iter(command.split(' ')), input)
}

#[test]
fn a_books_regex_gets_a_note_unless_it_is_read_as_one() {
    for regex in ["(0+1)*01", "(0|1)* 01", "(0|1)∗01", "(0∪1)*01", "(0|1)*01λ"] {
        folder().run(&["equiv", "t.txt", "-e", regex], "").fails(1, "--textbook");
        let run = folder().run(&["equiv", "t.txt", "--textbook", "-e", regex], "");
        assert_eq!((run.status, run.errors.as_str()), (0, ""), "{regex}");
    }
    for regex in ["(0|1)*01", "[01]+0", "0+", "a{2}"] {
        assert_eq!(run(&format!("info -e {regex}"), "").errors, "", "{regex}");
    }
    assert_eq!(run("show t.txt --textbook --format regex", "").succeeds(), "(0+1)*01\n");
}

#[test]
fn operations_pipe_into_each_other() {
    for (command, regex) in [
        ("reverse t.txt", "10[01]*"),
        ("complement -e a* --alphabet a,b", "a*b[ab]*"),
        ("complement -e a --alphabet [a-c] --format csv", "|[bc]|[a-c]{2,}"),
        ("union t.txt -e x --format markdown", "[01]*01|x"),
        ("intersect t.txt -e 1[01]* --format jff", "1[01]*01"),
        ("difference t.txt -e 0*1", "[01]*1[01]*01"),
        ("difference -e 0*1 t.txt", "1"),
        ("show g.lex --rule Number", r"[0-9]+(\.[0-9]+)?"),
    ] {
        assert_eq!(
            run(&format!("equiv - -e {regex}"), &run(command, "").succeeds()).output,
            "equivalent\n",
            "{command}"
        );
    }
    run("equiv - g.lex", GRAMMAR).succeeds();
    run("union - -", "").fails(2, "only one automaton");
    run("match -", "").fails(2, "but not both");
    run("show t.txt --rule A", "").fails(2, "needs a grammar");
    run("show g.lex --rule Numbr", "").fails(2, "did you mean `Number`?");
    run("show t.txt --format java --class int", "").fails(2, "cannot name");
}

#[test]
fn every_examples_table_is_equivalent_to_its_grammar() {
    let grammars = "access_log/line.rs c/token.rs calc/calc.lex json/main.rs pascal/main.rs python/token.rs rust/token.rs template/main.rs tre_zeri/main.rs";
    for grammar in
        grammars.split(' ').map(|path| format!("{}/../examples/{path}", env!("CARGO_MANIFEST_DIR")))
    {
        let table = folder().run(&["show", &grammar], "").succeeds();
        assert!(table.lines().all(|line| line.chars().count() < 450), "{grammar}");
        folder().run(&["equiv", "-", &grammar], &table).succeeds();
    }
}

#[test]
fn traces_say_why() {
    let lines = run("match g.lex --trace --stage min", "if\n1.x\n1$").output;
    let causes = Vec::from_iter(lines.lines().skip(2).step_by(3).map(str::trim));
    assert_eq!(causes[0], "accepted as If");
    assert!(
        causes[1].starts_with("at position 3, ") && causes[1].ends_with(r#"has no move on "x""#),
        "{lines}"
    );
    assert_eq!(causes[2], r#"at position 2, "$" is outside the alphabet"#);

    let items = run("lex g.lex --trace --format jsonl", "12.x").succeeds();
    let first: serde_json::Value = serde_json::from_str(items.lines().next().unwrap()).unwrap();
    let trace = &first["trace"];
    assert_eq!((trace["states"].as_array().unwrap().len(), &trace["fallback"]), (4, &".".into()));
    assert_eq!(trace["last_match"], trace["states"][2]);
}

#[test]
fn input_may_be_utf16_and_a_bad_line_ends_nothing() {
    let (folder, text) = (folder(), "01\r\nif 1\r\n");
    folder.write(
        "wide.txt",
        &Vec::from_iter(format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes)),
    );
    for command in [["lex", "g.lex"], ["match", "t.txt"]] {
        let (wide, plain) =
            (folder.run(&[command[0], command[1], "wide.txt"], ""), folder.run(&command, text));
        assert!(wide.output == plain.output && wide.output.lines().count() > 1, "{}", wide.output);
    }
    folder.write("bad.txt", b"0\xE9\n01\n");
    let run = folder.run(&["match", "t.txt", "bad.txt"], "");
    assert_eq!(String::from_iter(run.output.lines().map(|line| &line[..1])), "20");
    run.fails(1, "line 1 is not UTF-8");
}

#[test]
fn large_output_stays_short_or_gets_a_note() {
    assert_eq!(run("show -e [01]*1[01]{5} --format regex", "").succeeds(), "[01]*1[01]{5}\n");
    let table = run("show -e [01]*1[01]{5}", "").succeeds();
    assert!(run("show - --format regex", &table).succeeds().len() < 30);
    run("show -e [01]*1[01]{8} --format mermaid", "").fails(0, "at most 500 edges");
    assert!(run(r"show -e \p{XID_Start}", "").succeeds().contains(r"\p{XID_Start}"));
}

#[test]
fn the_powerset_has_every_subset_by_size() {
    let folder = Folder::new(&[(
        "a.txt",
        "      a      b  ε\n-> p  {p,q}  -  -\n   q  -      q  r\n*  r  -      -  -\n".as_bytes(),
    )]);
    let table = folder.run(&["explain", "a.txt", "--method", "powerset"], "").succeeds();
    let rows = Vec::from_iter(
        table.lines().skip(3).map(|row| Vec::from_iter(row.split_whitespace()).join(" ")),
    );
    assert_eq!(
        rows,
        [
            "∅ ∅ ∅",
            "-> {p} {p,q,r} ∅",
            "{q} unreachable ∅ {q,r}",
            "* {r} unreachable ∅ ∅",
            "{p,q} unreachable {p,q,r} {q,r}",
            "* {p,r} unreachable {p,q,r} ∅",
            "* {q,r} ∅ {q,r}",
            "* {p,q,r} {p,q,r} {q,r}",
        ]
    );
    folder
        .run(&["explain", "-e", "(a|b)*abb", "--method", "powerset"], "")
        .fails(2, "--method subsets");
}
