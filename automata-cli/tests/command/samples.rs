//! The playground's samples are copies of the examples. `SAMPLES=overwrite` makes them anew.

use std::{fs, path::Path};

const COPIES: &[[&str; 2]] = &[
    ["calc.lex", "calc/calc.lex"],
    ["pascal.lex", "pascal/main.rs"],
    ["json.lex", "json/main.rs"],
    ["c.lex", "c/token.rs"],
    ["rust.lex", "rust/token.rs"],
    ["python.lex", "python/token.rs"],
    ["javascript.lex", "javascript/token.rs"],
    ["template.lex", "template/main.rs"],
    ["access_log.lex", "access_log/line.rs"],
    ["calc.l", "flex/calc.l"],
    ["ends_in_01.txt", "tables/ends_in_01.txt"],
    ["tre_zeri.txt", "tables/tre_zeri.txt"],
    ["decimal.txt", "tables/decimal.txt"],
    ["scientific.txt", "tables/scientific.txt"],
];

/// Of a Rust file, the inside of its `lexer!`.
fn grammar(file: String) -> String {
    let Some((_, rest)) = file.split_once("lexer! {\n") else { return file };
    let lines = rest.lines().take_while(|line| *line != "}");
    lines.flat_map(|line| [line.strip_prefix("    ").unwrap_or(line), "\n"]).collect()
}

#[test]
fn each_is_its_example() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let samples = root.join("automata-play/samples");
    assert_eq!(samples.read_dir().unwrap().count(), COPIES.len());
    for [sample, example] in COPIES {
        let expected = grammar(fs::read_to_string(root.join("examples").join(example)).unwrap());
        if std::env::var_os("SAMPLES").is_some_and(|it| it == "overwrite") {
            fs::write(samples.join(sample), &expected).unwrap();
        }
        assert_eq!(fs::read_to_string(samples.join(sample)).unwrap(), expected, "{sample}");
    }
}
