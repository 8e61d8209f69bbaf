//! The `javascript` example against acorn's tokenizer.

#[path = "../../../examples/javascript/parser.rs"]
mod parser;

use automata_tests::tools;
use std::{fs, process::Command};

/// Old code and new, as written and minified.
const PACKAGES: &[&str] = &[
    "acorn@8.14.0",
    "jquery@3.7.1",
    "marked@12.0.2",
    "preact@10.22.0",
    "prismjs@1.29.0",
    "underscore@1.13.7",
];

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

    let mut bytes = 0;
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
    }
    println!("{} files, {bytes} bytes", paths.len());
    assert!(bytes > 1 << 20);
}
