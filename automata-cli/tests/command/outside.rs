//! What `show` prints, through the programs that it is meant for.

use crate::common::Folder;
use automata_compiler::toolkit::{Automaton, Outcome, Regex};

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
        include_str!("../../../examples/tables/scientific.txt"),
        include_str!("../../../examples/tables/decimal.txt"),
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
fn an_image_has_the_labels_as_text() {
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

/// Lines of bytes that are likely to matter, with every kind of line end.
fn random_bytes(seed: u64) -> Vec<u8> {
    let pieces: [&[u8]; 16] = [
        b"a",
        b"a",
        b"\0",
        "é".as_bytes(),
        "😀".as_bytes(),
        b"\xFF",
        b"\xD8",
        b"\xFF\xD8",
        b"\xC0\x80",
        b"\xED\xA0\x80",
        b"\xEF\xBB\xBF",
        b"\n",
        b"\n",
        b"\r",
        b"\r\n",
        b"\xF0\x9F",
    ];
    let random = &mut fastrand::Rng::with_seed(seed);
    let piece = |_| {
        if random.u32(..20) == 0 {
            vec![random.u8(..)]
        } else {
            random.choice(pieces).unwrap().to_vec()
        }
    };
    b"\xEF\xBB\xBFa\n".iter().copied().chain((0..3000).flat_map(piece)).collect()
}

#[test]
#[ignore = "needs rustc, a C compiler, a JDK and sh"]
fn the_recognizers_agree_with_match_on_random_bytes() {
    let wide = String::from_iter(
        (0..1500).map(|index| format!("V{index} = '{}',", char::from_u32(0xE9 + index).unwrap())),
    );
    let grammars = [
        r#"#[lexer(bytes)] enum T { Jpeg = b"\xFF\xD8" r"[^a]*", A = r"a+\x00?", E = "é" }"#.into(),
        r#"enum T { A = r"a+\x00?", Wide = r"[é😀\u{FEFF}]+a" | "é" }"#.into(),
        r#"enum T { Any = r"[\s\S]{1,3}" }"#.into(),
        format!("enum T {{ {wide} A = 'a' }}"),
    ];
    for (seed, grammar) in (0..).zip(grammars) {
        let folder = Folder::new(&[("g.lex", grammar.as_bytes()), ("lines", &random_bytes(seed))]);
        let shell = |command: &str| {
            folder.run_other("sh", &["-c", &format!("export LC_ALL=C; {command}")], "").succeeds()
        };
        let verdicts = folder.run(&["match", "g.lex", "lines", "--stage", "min"], "").output;
        let numbers = String::from_iter(verdicts.lines().map(|line| &line[..1]));
        let words = String::from_iter(
            numbers.chars().map(|it| if it == '0' { "accepted\n" } else { "rejected\n" }),
        );
        assert!(
            numbers.matches('0').count() > 10 && numbers.contains(['1', '2', '3']),
            "{numbers}"
        );

        for (file, options) in [
            ("r.rs", &["rust"][..]),
            ("c.c", &["c"]),
            ("Scan1.java", &["java", "--class", "Scan1"]),
        ] {
            folder.write(
                file,
                folder
                    .run(&[&["show", "g.lex", "--format"], options].concat(), "")
                    .succeeds()
                    .as_bytes(),
            );
        }
        shell("rustc r.rs && cc -o c c.c && javac Scan1.java");
        assert_eq!(String::from_iter(shell("./c < lines").lines().map(|line| &line[..1])), numbers);
        assert_eq!([shell("./r < lines"), shell("java Scan1 < lines")], [words.clone(), words]);
        let arguments = r#"é "$(printf '\377')""#;
        for program in ["./r", "java Scan1"] {
            assert_eq!(
                shell(&format!("{program} {arguments}")),
                "accepted\nrejected\n",
                "{program}"
            );
        }
    }
}

#[test]
#[ignore = "needs LaTeX with TikZ"]
fn latex_compiles_the_drawings() {
    let names = "^ % # ~ & _ é\n-> $x_1^ #%&~ - - - - - \\input\n* #%&~ - $x_1^ - - - \\input -\n\\input - - - - - - -";
    let drawings =
        tables().into_iter().filter(|table| table.lines().count() < 100).chain([names.into()]).map(
            |table| {
                Folder::new(&[("table.txt", table.as_bytes())])
                    .run(&["show", "table.txt", "--format", "tikz"], "")
                    .succeeds()
            },
        );
    let preamble =
        r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{automata}\begin{document}";
    let document = format!("{preamble}\n{}\\end{{document}}", String::from_iter(drawings));
    let folder = Folder::new(&[("all.tex", document.as_bytes())]);
    folder
        .run_other("pdflatex", &["-halt-on-error", "-interaction=nonstopmode", "all.tex"], "")
        .succeeds();
}
