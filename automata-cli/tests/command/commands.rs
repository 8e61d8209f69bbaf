//! The program, as its users run it.

use crate::common::{Folder, PROGRAM};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

const GRAMMAR: &str = r#"enum Token {
    _ = r"\s+",
    If = "if",
    Name = r"\p{L}+",
    Str = "'" until "'",
    mode spare { Any = r"." }
}"#;

const TABLE: &str = "a b\n-> p q -\n* q - p\nr r r\n";

fn folder() -> Folder {
    Folder::new(&[("g.lex", GRAMMAR.as_bytes()), ("t.txt", TABLE.as_bytes())])
}

#[test]
fn lex_lists_tokens_and_draws_errors() {
    let run = folder().run(&["lex", "g.lex"], "if\r\n\t変 \u{1B}$ x");
    let rows = Vec::from_iter(
        run.output.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")),
    );
    assert_eq!(rows, [r#"1:1 0..2 If "if""#, r#"2:2 5..8 Name "変""#, r#"2:7 12..13 Name "x""#]);
    let drawing = "error: unexpected character '\\u{1b}'\n --> <stdin>:2:4\n  |\n2 |     変 \\u{1b}$ x\n  |        ^^^^^^^\n";
    assert_eq!((run.status, run.errors.as_str()), (1, drawing));
}

#[test]
fn lex_prints_json_lines() {
    let run = folder().run(&["lex", "g.lex", "--format", "jsonl"], "é\n\u{9B}");
    let expected = concat!(
        r#"{"kind":"Name","start":0,"end":2,"line":1,"column":1,"text":"é","error":null}"#,
        "\n",
        r#"{"kind":null,"start":3,"end":5,"line":2,"column":1,"text":"\u009b","error":"unexpected character '\\u{9b}'"}"#,
        "\n",
    );
    assert_eq!((run.status, run.output.as_str(), run.errors.as_str()), (1, expected, ""));
}

#[test]
fn lex_answers_before_its_input_ends_and_is_quiet_on_a_closed_pipe() {
    let (folder, pipe) = (folder(), Stdio::piped);
    let mut command = Command::new(PROGRAM);
    let mut child = command
        .current_dir(folder.path())
        .args(["lex", "g.lex"])
        .stdin(pipe())
        .stdout(pipe())
        .stderr(pipe())
        .spawn()
        .unwrap();
    let (mut input, answers) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    // Another test's child may hold the closed pipe for a moment, so this writes until the program has gone.
    let user = std::thread::spawn(move || {
        let mut line = String::new();
        input.write_all(b"'a'").unwrap();
        BufReader::new(answers).read_line(&mut line).unwrap();
        while input.write_all(b" more 'unclosed or not'").is_ok() {}
        line
    });
    let output = crate::common::finish(child);
    assert!(user.join().unwrap().contains("Str"));
    assert_eq!(
        (output.status.code(), String::from_utf8_lossy(&output.stderr)),
        (Some(0), "".into())
    );
}

#[test]
fn a_rust_file_can_hold_the_grammar() {
    let source = r#"fn f() { automata_runtime::lexer! { enum A { X = "x" => |_| () } } lexer!(enum B { Y = "y" }); }"#;
    let folder = Folder::new(&[("two.rs", source.as_bytes())]);
    folder.run(&["lex", "two.rs"], "").fails(2, "holds several lexers: `A`, `B`");
    folder.run(&["lex", "two.rs", "--name", "A"], "x").fails(0, "actions, which are not run");
    assert!(folder.run(&["lex", "two.rs", "--name", "B"], "y").succeeds().contains('Y'));
}

#[test]
fn check_reports_on_a_good_grammar_and_refuses_a_bad_one() {
    let expected = "\
rules that overlap:
  `If` and `Name` both match \"if\": `If` wins
modes that no rule enters:
  spare
unbounded fallback:
  `Str` after \"'\"
";
    let report = folder().run(&["check", "g.lex"], "").succeeds();
    assert!(report.ends_with(&format!("9 in the minimal DFA\n{expected}")), "{report}");
    Folder::new(&[("bad.lex", br#"enum T { A = r"\w", B = "b" }"#)])
        .run(&["check", "bad.lex"], "")
        .fails(2, "--> bad.lex:1:21");
}

#[test]
fn generate_checks_a_committed_file() {
    let folder = folder();
    folder.run(&["generate", "g.lex", "--check"], "").fails(1, "g.rs does not exist");
    let code = folder.run(&["generate", "g.lex"], "").succeeds();
    assert!(code.contains("generated for automata-runtime 0."));
    folder.write("g.rs", code.replace('\n', "\r\n").as_bytes());
    folder.run(&["generate", "g.lex", "--check"], "").succeeds();
    folder.write("g.lex", GRAMMAR.replace("if", "fi").as_bytes());
    folder.run(&["generate", "g.lex", "--check"], "").fails(1, "g.rs is out of date");
    folder.run(&["generate", "g.lex", "-o", "g.lex"], "").fails(2, "is the grammar itself");
}

#[test]
fn match_gives_the_four_outcomes() {
    let run = folder().run(&["match", "t.txt"], "\u{FEFF}aba\r\n\nax\raa");
    assert_eq!(
        (run.status, String::from_iter(run.output.lines().map(|line| &line[..1]))),
        (1, "0123".into())
    );
    assert_eq!(
        folder().run(&["match", "t.txt", "--trace"], "aba").succeeds(),
        "0 \"aba\" accepted\n  p q p q\n"
    );
    assert_eq!(
        folder().run(&["match", "-e", "-?[a-z* >-]+", "t.txt"], "").succeeds().lines().count(),
        4
    );
}

#[test]
fn info_leaves_the_sink_out_of_the_minimal_states() {
    let info = |arguments: &[&str]| {
        serde_json::from_str::<serde_json::Value>(&folder().run(arguments, "").succeeds()).unwrap()
    };
    let expected = serde_json::json!({
        "kind": "DFA", "states": 3, "minimal_states": 2, "alphabet": "[ab]", "deterministic": true, "complete": false, "empty": false,
        "start": "p", "final": ["q"], "reachable": ["p", "q"], "unreachable": ["r"], "sinks": ["r"],
        "samples": [{ "state": "q", "rule": null, "text": "a" }],
    });
    assert_eq!(info(&["info", "t.txt", "--json"]), expected);
    assert_eq!(info(&["info", "-e", r"[^\s\S]", "--json"])["minimal_states"], 0);
    assert!(folder().run(&["info", "t.txt"], "").succeeds().contains("unreachable:    r\n"));
}

#[test]
fn equiv_gives_a_shortest_counterexample() {
    assert_eq!(folder().run(&["equiv", "-e", "^a(ba)*$", "t.txt"], "").succeeds(), "equivalent\n");
    let run = folder().run(&["equiv", "t.txt", "-e", "a|aba"], "");
    assert_eq!(
        (run.status, run.output.as_str()),
        (1, "not equivalent: they differ on \"ababa\"\n  t.txt accepts it\n  a|aba rejects it\n")
    );
}

#[test]
fn equiv_compares_what_two_grammars_yield_in_every_mode() {
    let differs = |left: &str, right: &str| {
        let source = format!("lexer!(enum A {{ {left} }}); lexer!(enum B {{ {right} }});");
        let run = Folder::new(&[("two.rs", source.as_bytes())])
            .run(&["equiv", "two.rs", "two.rs", "--name", "A", "--name", "B"], "");
        (run.status, run.output.lines().next().unwrap().to_owned())
    };
    assert_eq!(differs("X = 'a' | 'b'", r#"X = r"[ab]""#), (0, "equivalent".into()));
    assert_eq!(differs("X = 'a'", "#[lexer(skip)] X = 'a'").0, 1);
    assert_eq!(differs("X = 'a'", "X = 'a' -> pop").0, 1);
    assert!(
        differs("X = 'a', mode m { Y = 'b' }", "X = 'a', mode m { Y = 'c' }")
            .1
            .ends_with(r#""b" in mode `m`"#)
    );
    assert!(differs("X = 'a' before 'b'", "X = 'a' before 'c'").1.contains("were not compared"));
}

#[test]
fn explain_and_show_print_tables() {
    assert!(
        folder()
            .run(&["explain", "t.txt"], "")
            .succeeds()
            .contains("round 0: (p∅)(q)\nround 1: (p)(q)(∅)\n")
    );
    assert_eq!(
        folder().run(&["show", "t.txt", "--stage", "min"], "").succeeds(),
        "       a  b\n->  p  q  -\n*   q  -  p\n"
    );
    assert_eq!(folder().run(&["show", "t.txt", "--format", "regex"], "").succeeds(), "a(ba)*\n");
}

#[test]
fn any_character_in_a_label_stays_text() {
    let folder = Folder::new(&[(
        "odd.txt",
        "\" \\\\ <\n->* &\u{1B}\" &\u{1B}\" - &\u{1B}\" => `*/\\".as_bytes(),
    )]);
    let show = |format| folder.run(&["show", "odd.txt", "--format", format], "").succeeds();
    assert!(show("dot").contains(r#"0 [label="&amp;\\u{1b}\"\n`*/\\", shape=doublecircle];"#));
    assert!(show("mermaid").contains(r##"s0 -->|"#34;,#60;"| s0"##));
    assert!(
        ["table", "dot", "mermaid", "c", "java", "rust"]
            .iter()
            .all(|format| !show(format).contains('\u{1B}'))
    );
}

#[test]
fn bad_usage_names_its_cause() {
    let folder = folder();
    folder.write("utf16.txt", b"\xFF\xFEa\0\n");
    folder.run(&["lex", "g.lex", "utf16.txt"], "").fails(1, "UTF-16");
    folder.run(&["match", "t.txt", "utf16.txt"], "").fails(1, "UTF-16");
    folder.write("action.lex", b"enum T {\n A = 'a' => |_| 1 + ,\n}");
    for (arguments, cause) in [
        (&["check", "action.lex"][..], "action.lex:2:13"),
        (&["info", "a*"], "put `-e` before it"),
        (&["lex", "g.lex", "missing"], "cannot read missing"),
        (&["info"], "expected one automaton, found 0"),
        (&["equiv", "t.txt"], "expected two automata"),
        (&["info", "-e", "a("], "unclosed group"),
        (&["info", "-e", r"\ba"], "a word boundary needs a lexer"),
        (&["info", "g.lex", "--mode", "spar"], "did you mean `spare`?"),
        (&["info", "-e", "[ab]*a[ab]{9}", "--max-states", "100"], "more than 100 states"),
    ] {
        folder.run(arguments, "").fails(2, cause);
    }
    let output = crate::common::run(
        Command::new(PROGRAM)
            .args(["show", "-e", "a", "--format", "svg"])
            .env("PATH", folder.path()),
    );
    assert!(output.status.success() && output.stdout.ends_with(b"</svg>\n"));
}

#[test]
fn import_prints_or_writes_and_lists_what_is_left() {
    let source = "#[derive(logos::Logos)]\nenum T {\n    #[token(\"a\")]\n    A,\n}\n";
    let folder = Folder::new(&[
        ("t.rs", source.as_bytes()),
        ("none.rs", b"fn main() {}"),
        ("text.rs", b"Dear sir,"),
    ]);
    let printed = folder.run(&["import", "t.rs"], "").succeeds();
    assert!(printed.contains("lexer! {") && printed.contains(r#"A = "a","#), "{printed}");
    folder.run(&["import", "none.rs"], "").fails(2, "none.rs has no enum");
    folder.run(&["import", "--write", "t.rs", "text.rs"], "").fails(2, "is not a Rust file");
    folder.run(&["import", "."], "").fails(2, "add `--write`");
    folder.run(&["import", "--write", "."], "").succeeds();
    assert_eq!(std::fs::read_to_string(folder.path().join("t.rs")).unwrap(), printed);
    folder.write("t.rs", source.replace("token(\"a\")", r#"regex(r"a\bb")"#).as_bytes());
    folder.run(&["import", "t.rs"], "").fails(1, "t.rs:3:");
}

#[test]
fn check_warns_of_rules_that_are_of_no_use() {
    let check = |rules: &str| {
        let grammar = format!("enum T {{ {rules} }}");
        Folder::new(&[("g.lex", grammar.as_bytes())]).run(&["check", "g.lex"], "").succeeds()
    };
    let date = check(r#"#[priority(2)] Key = r"[0-9a-z-]+", Date = r"\d{4}-\d\d""#);
    assert!(date.contains("`Date` wins only on text that is not ASCII"), "{date}");
    let pixels = check(r#"Px(u32) = r"(?<n>[0-9]+)px""#);
    assert!(pixels.contains("can never parse") && pixels.contains("<"), "{pixels}");
    let fine = check(r#"Px(u32) = <r"[0-9]+"> "px", Name = r"[a-z]+", Greek = r"[α-ω]+""#);
    assert!(!fine.contains("can never parse") && !fine.contains("not ASCII"), "{fine}");
}

#[test]
fn lex_gives_captures_and_takes_cfg_options() {
    let grammar = br#"enum T { Size(u8, Option<String>) = <r"[0-9]+"> <"px">?, #[cfg(feature = "x")] X = "x" }"#;
    let folder = Folder::new(&[("g.lex", grammar)]);
    let item = folder.run(&["lex", "g.lex", "--format", "jsonl"], "12").succeeds();
    let captures = r#""captures":[{"name":null,"start":0,"end":2,"text":"12"},{"name":null,"start":null,"end":null,"text":null}]"#;
    assert!(item.contains(captures), "{item}");
    folder.run(&["lex", "g.lex"], "x").fails(1, "unexpected character");
    folder.run(&["lex", "g.lex", "--cfg", "feature=x"], "x").succeeds();
}

#[test]
fn check_takes_every_lexer_of_a_file() {
    let source = r#"mod a { lexer!(enum T { X = "x" }); } lexer!(enum Bad { Y = r"y*" }); mod b { lexer!(enum T { Z = "z" }); }"#;
    let run = Folder::new(&[("three.rs", source.as_bytes())]).run(&["check", "three.rs"], "");
    assert_eq!(run.output.matches("lexer `T`:\nmode `main`").count(), 2, "{}", run.output);
    run.fails(2, "`Y` matches the empty string");
}

#[test]
fn check_groups_the_overlaps_of_one_loser() {
    let keywords = String::from_iter((0..600).map(|index| format!("K{index} = \"k{index}\",")));
    let grammar = format!(r#"enum T {{ {keywords} Name = r"[a-z0-9]+" }}"#);
    let folder = Folder::new(&[("k.lex", grammar.as_bytes())]);
    let short = folder.run(&["check", "k.lex"], "").succeeds();
    assert!(
        short.contains(
            r#"`Name` loses to `K0`, `K1`, `K2`, `K3`, `K4`, `K5` and 594 more, as on "k0""#
        ),
        "{short}"
    );
    assert!(short.lines().count() < 10, "{short}");
    let long = folder.run(&["check", "k.lex", "--all"], "").succeeds();
    assert_eq!(long.matches("and `Name` both match").count(), 600);
}

#[test]
fn a_bracket_is_written_so_that_jflap_can_run_it() {
    let folder = Folder::new(&[]);
    let file = folder.run(&["show", "-e", r"\[a\]", "--format", "jff"], "").succeeds();
    assert!(file.contains("<read>[[-[]</read>") && !file.contains("<read>[</read>"), "{file}");
    folder.write("a.jff", file.as_bytes());
    let run = folder.run(&["equiv", "a.jff", "-e", r"\[a\]"], "");
    assert_eq!((run.output.as_str(), run.errors.as_str()), ("equivalent\n", ""));
}
