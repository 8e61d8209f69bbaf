//! `automata import` on published code, against logos itself.

use automata_compiler::__private::import;
use automata_tests::tools::{self, cargo, output, write_files};
use std::path::{Path, PathBuf};
use std::{collections::BTreeSet, fs, process::Command};

const LOGOS: &str = "0.16.2";

fn runtime() -> String {
    format!("automata-runtime = {{ path = {:?} }}", tools::workspace().join("automata-runtime"))
}

fn build(root: &Path, arguments: &[&str]) -> Command {
    let mut command = cargo(root);
    command.args(arguments);
    command
}

/// A copy of a published package.
fn unpack(name: &str, version: &str) -> tempfile::TempDir {
    let (probe, copy) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let manifest = format!(
        "[package]\nname = \"probe\"\n[dependencies]\n{name} = {{ version = \"={version}\", default-features = false }}"
    );
    write_files(probe.path(), &[("Cargo.toml", &manifest), ("src/lib.rs", "")]);
    let root = tools::package_roots(probe.path(), name).remove(0);
    for file in tools::files_under(&root) {
        let target = copy.path().join(file.strip_prefix(&root).unwrap());
        fs::create_dir_all(target.parent().unwrap()).unwrap();
        fs::copy(file, target).unwrap();
    }
    copy
}

fn port(path: &Path) {
    for imported in import(&[path.into()]).unwrap() {
        assert_eq!(imported.problems, [""; 0]);
        fs::write(imported.path, imported.text).unwrap();
    }
}

fn change(path: PathBuf, old: &str, new: &str) {
    let text = fs::read_to_string(&path).unwrap();
    assert!(text.contains(old), "{} has no {old:?}", path.display());
    fs::write(path, text.replacen(old, new, 1)).unwrap();
}

/// Each test with its result.
fn results(root: &Path, features: &str) -> BTreeSet<String> {
    let run = automata_tests::tools::run(&mut build(
        root,
        &["test", "--tests", "--no-fail-fast", "--features", features],
    ));
    let lines = String::from_utf8_lossy(&run.stdout);
    let results = BTreeSet::from_iter(
        lines
            .lines()
            .filter(|line| line.starts_with("test ") && line.contains(" ... "))
            .map(String::from),
    );
    assert!(
        results.iter().any(|line| line.ends_with("ok")),
        "{}",
        String::from_utf8_lossy(&run.stderr)
    );
    results
}

/// With one lock file the crates share their dependencies. Only their benchmarks need criterion.
fn spare_builds(root: &Path) {
    fs::copy(tools::workspace().join("Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let needed = manifest.split("\n\n").filter(|it| !it.contains("dev-dependencies.criterion"));
    fs::write(root.join("Cargo.toml"), Vec::from_iter(needed).join("\n\n")).unwrap();
}

/// Imports the crate, swaps the dependency, makes our own `changes` of one line each, and compares the crate's tests.
fn check(name: &str, version: &str, features: &str, changes: &[[&str; 3]]) {
    let root = unpack(name, version);
    spare_builds(root.path());
    let before = results(root.path(), features);
    port(&root.path().join("src"));

    let manifest = fs::read_to_string(root.path().join("Cargo.toml")).unwrap();
    let logos =
        manifest.split("\n\n").find(|table| table.starts_with("[dependencies.logos]")).unwrap();
    change(root.path().join("Cargo.toml"), logos, &format!("[dependencies]\n{}", runtime()));
    changes.iter().for_each(|[file, old, new]| change(root.path().join(file), old, new));
    assert_eq!(results(root.path(), features), before);
    println!(
        "{name}: {} tests, {} failed",
        before.len(),
        before.iter().filter(|line| line.ends_with("FAILED")).count()
    );
}

#[test]
#[ignore = "fetches and builds the crate"]
fn wasm_wave() {
    check("wasm-wave", "0.264.0", "", &[]);
}

#[test]
#[ignore = "fetches and builds the crate"]
fn lelwel() {
    check("lelwel", "0.10.4", "", &[]);
}

#[test]
#[ignore = "fetches and builds the crate"]
fn bluejay_parser() {
    check("bluejay-parser", "0.5.0", "", &[]);
}

#[test]
#[ignore = "fetches and builds the crate"]
fn wgsl_parse() {
    check("wgsl-parse", "0.4.0", "wesl,naga-ext", &[]);
}

#[test]
#[ignore = "fetches and builds the crate"]
fn graphql_query_on_logos_0_12() {
    check("graphql-query", "1.0.1", "", &[]);
}

#[test]
#[ignore = "fetches and builds the crate"]
fn full_moon_with_rules_under_features() {
    let root = unpack("full_moon", "0.19.0");
    let files = import(&[root.path().join("src")]).unwrap();
    let notes = Vec::from_iter(files.iter().flat_map(|it| &it.notes));
    let is_false = |note: &&&String| {
        ["never win", "one priority", "could not"].iter().any(|it| note.contains(it))
    };
    assert_eq!(notes.iter().find(is_false), None);
    check("full_moon", "0.19.0", "lua54,roblox", &[]);
}

#[test]
#[ignore = "fetches and builds logos"]
fn every_example_of_logos() {
    let (logos, root) = (unpack("logos", LOGOS), tempfile::tempdir().unwrap());
    let manifest = fs::read_to_string(logos.path().join("Cargo.toml")).unwrap();
    let helpers = manifest.split("\n\n").filter(|table| {
        ["ariadne]", "chumsky]"]
            .iter()
            .any(|it| table.starts_with(&format!("[dev-dependencies.{it}")))
    });
    let manifest = format!(
        "[package]\nname = \"examples\"\nedition = \"2021\"\n[dependencies]\n{}\n{}",
        runtime(),
        Vec::from_iter(helpers).join("\n")
    );
    write_files(root.path(), &[("Cargo.toml", &manifest), ("src/lib.rs", "")]);
    fs::rename(logos.path().join("examples"), root.path().join("examples")).unwrap();
    let examples = tools::files_under(&root.path().join("examples"))
        .into_iter()
        .filter(|it| it.extension().unwrap() == "rs");
    assert_eq!(examples.inspect(|path| port(path)).count(), 9);

    let run = |arguments: &[&str]| {
        output(build(root.path(), &["run", "-q", "--example"]).args(arguments))
    };
    output(&mut build(root.path(), &["build", "--examples"]));
    // These two assert their own tokens.
    assert_eq!(run(&["custom_error"]) + &run(&["string-interpolation"]), "");
    assert_eq!(run(&["brainfuck", "examples/hello_world.bf"]).trim(), "Hello World!");
    assert!(run(&["calculator", "1 + 7 * (3 - 4) / 2"]).contains("-2"));
    assert_eq!(
        run(&["json", "examples/example.json"]).len(),
        run(&["json_borrowed", "examples/example.json"]).len()
    );
}

#[test]
#[ignore = "fetches and builds logos"]
fn random_enums_give_the_same_items() {
    let (root, random) = (tempfile::tempdir().unwrap(), &mut fastrand::Rng::with_seed(1));
    let inputs = Vec::from_iter((0..2000).map(|_| automata_model::logos_input(random)));
    let (mut modules, mut checks, mut priorities) = (String::new(), Vec::new(), 0);
    for seed in 0..400 {
        let (source, path) = (automata_model::logos_enum(seed), root.path().join("enum.rs"));
        fs::write(&path, &source).unwrap();
        let imported = import(&[path]).unwrap().remove(0);
        assert_eq!(imported.problems, [""; 0], "{source}");
        if imported.notes.iter().all(|note| !note.contains("which logos refuses")) {
            priorities += imported.text.matches("#[priority").count();
            modules += &format!("mod a{seed} {{ {source} }} mod b{seed} {{ {} }}\n", imported.text);
            checks.push(format!(
                "check!(a{seed}, b{seed}, {});",
                if seed % 4 == 0 { "as_bytes" } else { "as_ref" }
            ));
        }
    }
    assert!(
        checks.len() > 60 && priorities > 40,
        "{} enums, {priorities} priorities",
        checks.len()
    );
    let main = format!(
        "#![allow(dead_code)] {modules} const INPUTS: &[&str] = &{inputs:?};
        macro_rules! check {{ ($theirs:ident, $ours:ident, $convert:ident) => {{
            for input in INPUTS.iter().map(|it| str::$convert(it)) {{
                let theirs = || <$theirs::T as logos::Logos>::lexer(input).spanned().map(|(token, span)| (token.map(|it| it as u8), span));
                let ours = $ours::T::lexer(input).map_while(Result::ok).map(|(token, span)| (Ok(token as u8), span));
                assert_eq!(Vec::from_iter(ours), Vec::from_iter(theirs().take_while(|it| it.0.is_ok())), \"{{}} on {{input:?}}\", stringify!($ours));
                let bare = $ours::T::lexer(input).bare().spanned().map(|(token, span)| (token.map(|it| it as u8), span));
                assert_eq!(Vec::from_iter(bare), Vec::from_iter(theirs()), \"bare {{}} on {{input:?}}\", stringify!($ours));
            }}
        }} }}
        fn main() {{ {} }}",
        checks.concat()
    );
    let manifest = format!(
        "[package]\nname = \"both\"\nedition = \"2024\"\n[dependencies]\nlogos = \"={LOGOS}\"\n{}",
        runtime()
    );
    write_files(root.path(), &[("Cargo.toml", &manifest), ("src/main.rs", &main)]);
    output(&mut build(root.path(), &["run"]));
}
