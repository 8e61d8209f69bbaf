//! Generated code in anyone's crate: `hygiene/lexers.rs`, in every edition.

use automata_tests::tools::{cargo, output, workspace, write_files};
use std::path::Path;

fn in_every_edition(arguments: &[&str], features: &str, check: impl Fn(String)) {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene");
    let [runtime, compiler] =
        ["automata-runtime", "automata-compiler"].map(|name| workspace().join(name));
    for edition in [2018, 2021, 2024] {
        let manifest = format!(
            "[package]\nname = 'user{edition}'\nedition = '{edition}'\n[workspace]\nresolver = '2'\n[lib]\ndoctest = false\n\
             [dependencies]\nrenamed = {{ package = 'automata-runtime', path = {runtime:?}, default-features = false, features = [{features}] }}\n\
             [build-dependencies]\nautomata-compiler.path = {compiler:?}\n"
        );
        let directory = root.join(format!("{}{edition}", arguments[0]));
        write_files(
            &directory,
            &[
                ("Cargo.toml", &manifest),
                ("Cargo.lock", include_str!("../../../Cargo.lock")),
                (
                    "build.rs",
                    "//! Builds.\nfn main() { automata_compiler::build(\"stored.lex\"); }",
                ),
                ("stored.lex", include_str!("hygiene/stored.lex")),
                ("src/lib.rs", include_str!("hygiene/lexers.rs")),
            ],
        );
        check(output(cargo(&directory).args(arguments)));
    }
}

#[test]
#[ignore = "builds other crates"]
fn it_compiles_and_lexes_without_std_or_a_heap() {
    in_every_edition(&["test", "--offline"], "'macros'", |report| {
        assert!(report.contains("2 passed"), "{report}")
    });
}

#[test]
#[ignore = "needs clippy"]
fn it_satisfies_pedantic_clippy() {
    // The crate denies its lints, so a finding fails the command.
    let check = |report: String| assert_eq!(report, "");
    in_every_edition(&["clippy"], "'macros'", check);
    in_every_edition(&["clippy", "--release"], "'macros', 'std'", check);
}

#[test]
#[ignore = "builds another crate"]
fn code_from_another_version_says_so() {
    let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene/version");
    let code = automata_compiler::generate("old.lex", "enum T { A = 'a' }").unwrap();
    let runtime = workspace().join("automata-runtime");
    let manifest = format!(
        "[package]\nname = 'old'\nedition = '2024'\n[workspace]\n\
         [dependencies]\nautomata-runtime = {{ path = {runtime:?}, default-features = false }}\n"
    );
    write_files(
        &directory,
        &[
            ("Cargo.toml", &manifest),
            ("Cargo.lock", include_str!("../../../Cargo.lock")),
            ("src/lib.rs", &code.replace(env!("CARGO_PKG_VERSION"), "0.0.1")),
        ],
    );
    let output = automata_tests::tools::run(cargo(&directory).args(["check", "--offline"]));
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("generated for automata-runtime 0.0.1")
    );
}

#[test]
#[ignore = "builds another crate"]
fn a_build_script_takes_options_as_the_macro_does() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hygiene");
    let [runtime, compiler] =
        ["automata-runtime", "automata-compiler"].map(|name| workspace().join(name));
    let manifest = format!(
        "[package]\nname = 'options'\nedition = '2024'\n[workspace]\nresolver = '2'\n[features]\na-b = []\na_b = []\n\
         [dependencies]\nautomata-runtime = {{ path = {runtime:?}, default-features = false, features = ['macros'] }}\n\
         [build-dependencies]\nautomata-compiler.path = {compiler:?}\n"
    );
    let script = r#"fn main() {
        println!("cargo:rustc-cfg=target_board=\"x\"");
        automata_compiler::build("options.lex");
    }"#;
    let grammar = r#"#[derive(Debug)] enum T {
        #[cfg(feature = "a_b")] Low = "a",
        #[cfg(feature = "a-b")] Dash = r"[ab]",
        #[cfg(target_board = "x")] Board = "x",
    }"#;
    let main = r#"include!(concat!(env!("OUT_DIR"), "/options.rs"));
        fn main() { T::lexer("ax").for_each(|item| print!("{:?} ", item.unwrap().0)) }"#;
    let directory = root.join("options");
    write_files(
        &directory,
        &[
            ("Cargo.toml", &manifest),
            ("Cargo.lock", include_str!("../../../Cargo.lock")),
            ("build.rs", script),
            ("options.lex", grammar),
            ("src/main.rs", main),
        ],
    );
    let mut run = cargo(&directory);
    run.args(["run", "--offline", "--features=a-b"]);
    assert_eq!(output(&mut run), "Dash Board ");
}
