//! What `show` prints, through the programs that it is meant for.

mod common;

use automata_compiler::toolkit::{Automaton, Outcome, Regex};
use common::Folder;

/// Names and symbols that could break out of a comment, a literal or a label.
const AWKWARD: &str = r#"
        '     "     \\  $  😀  [\x01<&]
-> */\u \     -     -   \  \   */\u
*  \    ??/   */\u  \   -  ??/ - => &lt;"\n*/ \
   ??/  ??/   -     \   -  -   \
"#;

fn tables() -> Vec<String> {
    let regexes = [r"[\p{XID_Start}_]\w*", "[01]*1[01]{9}", "", r"[^\s\S]"];
    let minimal = regexes.map(|text| {
        Regex::parse(text).unwrap().to_automaton().unwrap().minimize().unwrap().to_string()
    });
    let files = [
        include_str!("../../examples/tables/scientific.txt"),
        include_str!("../../examples/tables/decimal.txt"),
    ];
    files
        .into_iter()
        .map(String::from)
        .chain([AWKWARD.replace("*/\\u", "x*/\\u")])
        .chain(minimal)
        .collect()
}

/// Random walks that mostly follow the automaton's moves.
fn texts(automaton: &Automaton) -> Vec<String> {
    let dfa = automaton.determinize().unwrap();
    let ends = dfa.columns().flat_map(|column| {
        Vec::from_iter(column.ranges().flat_map(|range| [*range.start(), *range.end()]))
    });
    let symbols =
        Vec::from_iter(ends.chain(['#', 'é', '€']).filter(|symbol| !"\0\n\r".contains(*symbol)));
    let random = &mut fastrand::Rng::with_seed(1);
    let walk = |_| {
        let mut state = Some(dfa.start());
        let step = |_| {
            let from = state?;
            let tries = Vec::from_iter((0..4).map(|_| symbols[random.usize(..symbols.len())]));
            let symbol = tries
                .iter()
                .copied()
                .find(|&symbol| !dfa.next(from, symbol).is_empty())
                .unwrap_or(tries[0]);
            state = dfa.next(from, symbol).pop();
            Some(symbol)
        };
        String::from_iter((0..20).map_while(step))
    };
    let walks = Vec::from_iter((0..60).map(walk));
    walks
        .iter()
        .flat_map(|walk| {
            (0..=walk.chars().count()).map(|length| walk.chars().take(length).collect())
        })
        .collect()
}

/// Builds each table's recognizer with `build`, runs it with `run`, and compares its lines with `verdict`.
fn check(format: &str, file: &str, build: &[&str], run: &[&str], verdict: fn(Outcome) -> String) {
    for table in tables() {
        let (folder, automaton) = (
            Folder::new(&[("table.txt", table.as_bytes())]),
            Automaton::from_table(&table).unwrap(),
        );
        folder.write(
            file,
            folder.run(&["show", "table.txt", "--format", format], "").succeeds().as_bytes(),
        );
        folder.run_other(build[0], &build[1..], "").succeeds();
        let (texts, local) = (texts(&automaton), folder.path().join(run[0]));
        let input = String::from_iter(texts.iter().map(|text| format!("{text}\n")));
        let output = folder
            .run_other(if local.exists() { local } else { run[0].into() }, &run[1..], &input)
            .succeeds();
        assert_eq!(
            Vec::from_iter(output.lines()),
            Vec::from_iter(texts.iter().map(|text| verdict(automaton.run(text))))
        );
    }
}

fn word(outcome: Outcome) -> String {
    if outcome == Outcome::Accepted { "accepted" } else { "rejected" }.into()
}

#[test]
#[ignore = "needs rustc on the PATH"]
fn the_rust_recognizer_agrees() {
    check("rust", "scan.rs", &["rustc", "-Dwarnings", "scan.rs"], &["scan"], word);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_c_recognizer_gives_the_four_outcomes() {
    let build =
        ["cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o", "scan", "scan.c"];
    check("c", "scan.c", &build, &["scan"], |outcome| {
        format!("{} {}", outcome as u8, word(outcome))
    });
}

#[test]
#[ignore = "needs a JDK"]
fn the_java_recognizer_agrees() {
    check("java", "Recognizer.java", &["javac", "Recognizer.java"], &["java", "Recognizer"], word);
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_draws_the_labels_as_text() {
    for (index, table) in
        tables().iter().enumerate().filter(|(_, table)| table.lines().count() < 100)
    {
        let run = Folder::new(&[("table.txt", table.as_bytes())])
            .run(&["show", "table.txt", "--format", "svg"], "");
        assert_eq!((run.status, run.errors.as_str()), (0, ""));
        assert!(
            run.output.contains(if index == 2 {
                r">&amp;lt;&quot;\n*/ \</text>"
            } else {
                "</svg>"
            }),
            "{}",
            run.output
        );
    }
}
