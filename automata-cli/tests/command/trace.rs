//! What `automata lex --trace` says of each thing that a rule can do. `tests/plans` checks the reasons at random.

use crate::common::Folder;
use serde_json::{Value, json};

fn traces(name: &str, grammar: &str, input: &str) -> Vec<Value> {
    let folder = Folder::new(&[(name, grammar.as_bytes())]);
    let run = folder.run(&["lex", name, "--trace", "--format", "jsonl"], input);
    run.output
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap()["trace"].take())
        .collect()
}

/// The lists `lost` and `then` of the last item, as one.
#[track_caller]
fn says(rules: &str, input: &str, expected: &[&str]) {
    let trace = traces("a.lex", &format!("enum T {{ {rules} }}"), input).pop().unwrap();
    let sentences = ["lost", "then"].iter().filter_map(|it| trace[it].as_array()).flatten();
    assert_eq!(Vec::from_iter(sentences.map(|it| it.as_str().unwrap())), expected);
}

#[test]
fn an_error_has_its_real_cause() {
    let later = r#"W matches "300": its match is as long, but it is written later"#;
    says(
        r#"N(u8) = r"[0-9]+", W = r"\w+""#,
        "300",
        &[later, "N wins, but its field cannot be filled"],
    );
    let shorter = r#"P matches "(": its match is shorter"#;
    says(
        r#"C = "(*" nested "*)", P = "(""#,
        "(* a",
        &[shorter, "the input ends before the closer of C"],
    );
    says(
        r#"O = "{" -> push(main), C = "}" -> pop"#,
        "}",
        &["C wins, but its step cannot be taken"],
    );
    says(
        r#"#[lexer(error = "no")] _ = "a""#,
        "a",
        &[r#"_ = "a" declares an error"#, "the text is skipped"],
    );
}

#[test]
fn an_unclosed_mode_reads_nothing() {
    let grammar = r#"enum T { Q = "'" -> push(s), mode s { Q = "'" -> pop, X = "x" } }"#;
    let all = traces("a.lex", grammar, "'x");
    assert_eq!(all[0]["then"], json!(["it pushes mode s"]));
    assert_eq!(all[2], json!({ "states": ["A"], "last_match": null, "fallback": "" }));
}

#[test]
fn trailing_context_counts_and_is_no_fallback() {
    let flex = "%%\n[0-9]+/\"..\" return A;\n[0-9]+\".\"[0-9]* return B;\n[0-9]+ return C;\n";
    let trace = &traces("a.l", flex, "1..2")[0];
    assert_eq!(trace["last_match"], *trace["states"].as_array().unwrap().last().unwrap());
    assert_eq!(trace["fallback"], "");
    assert_eq!(
        trace["then"][0],
        r#"its trailing context ".." counts for the length, and is given back"#
    );
}

#[test]
fn keep_anchors_and_guards_are_named() {
    let trace = &traces("a.lex", r#"enum T { K = "abc" => |lex| lex.keep(2), C = "c" }"#, "abc")[0];
    assert_eq!(
        (&trace["fallback"], &trace["then"][0]),
        (&json!(""), &json!(r#"`keep` keeps "ab", and gives back "c""#))
    );
    let rules = r#"_ = " ", E = r"end$", S = r"^end", W = r"[a-z]+""#;
    let expected = ["E", "end", "S", "start"];
    let expected = [0, 2].map(|it| {
        format!(
            r#"{} matches "end": the anchor at its {} fails here"#,
            expected[it],
            expected[it + 1]
        )
    });
    says(rules, " end ", &[&expected[0], &expected[1]]);
    says(
        r#"A = "a" if |lex| lex.state == ()"#,
        "a",
        &["its guard is not run here, and is taken as true"],
    );
    says(r#"A = "a", End = eof"#, "a", &["the input has ended, so the `eof` rule End applies"]);
}
