//! A crate outside the checkout, which uses the macro and a build script.

use automata_tests::tools::{cargo, output, workspace, write_files};
use std::path::Path;
use std::process::Command;

const CRATES: [&str; 4] =
    ["automata-compiler", "automata-engine", "automata-macros", "automata-runtime"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

const MAIN: &str = r#"
    automata_runtime::lexer! { #[derive(Debug)] enum Inline { _ = " ", Word = r"\w+" } }
    include!(concat!(env!("OUT_DIR"), "/stored.rs"));
    fn main() {
        println!("{:?}", Inline::lexer(" é").next());
        println!("{:?}", Stored::lexer("42").next());
    }
"#;

/// Cargo tells a build script of the features, but not of `test`.
const STORED: &str = r#"#[derive(Debug)] enum Stored {
    #[cfg(feature = "absent")] Wrong = "42",
    #[cfg(test)] AlsoWrong = "42",
    #[cfg(not(test))] Number(u8) = r"[0-9]+",
}"#;

/// Runs a crate in `directory` whose dependencies come from `source`.
fn check_user(directory: &Path, source: &str, patches: &str) {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[dependencies]\nautomata-runtime = {source}\n[build-dependencies]\nautomata-compiler = {source}\n{patches}"
    );
    write_files(
        directory,
        &[
            ("Cargo.toml", &manifest),
            ("build.rs", r#"fn main() { automata_compiler::build("src/stored.lex"); }"#),
            ("src/stored.lex", STORED),
            ("src/main.rs", MAIN),
        ],
    );
    let run = || {
        let mut command = cargo(directory);
        command
            .arg("run")
            .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("user"));
        command
    };
    assert_eq!(output(&mut run()), "Some(Ok((Word, 1..3)))\nSome(Ok((Number(42), 0..2)))\n");

    // Cargo must notice the edit, and the build must fail with its place.
    write_files(directory, &[("src/stored.lex", "enum Stored {\n    Number = digit+\n}")]);
    let failure = automata_tests::tools::run(&mut run());
    assert!(!failure.status.success());
    assert!(String::from_utf8_lossy(&failure.stderr).contains("--> src/stored.lex:2:14"));
}

#[test]
#[ignore = "needs git"]
fn from_a_git_url() {
    // A fresh repository of the files as they are now, committed or not.
    let (repository, user) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command
            .current_dir(workspace())
            .env("GIT_DIR", repository.path().join(".git"))
            .env("GIT_WORK_TREE", workspace());
        output(
            command
                .args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"])
                .args(arguments),
        )
    };
    output(Command::new("git").arg("init").arg(repository.path()));
    git(&["add", "--all"]);
    git(&["commit", "--message=test"]);
    check_user(user.path(), &format!("{{ git = 'file://{}' }}", repository.path().display()), "");

    let mut install = cargo(user.path());
    install.args([
        "install",
        "--debug",
        "--root",
        ".",
        "automata-cli",
        "--git",
        &format!("file://{}", repository.path().display()),
    ]);
    output(install.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("user")));
    assert_eq!(
        output(
            Command::new(user.path().join("bin/automata")).args(["equiv", "-e", "a+", "-e", "aa*"])
        ),
        "equivalent\n"
    );
}

#[test]
#[ignore = "needs tar"]
fn from_the_archives_of_cargo_package() {
    let (archives, user) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut package = cargo(workspace());
    package.args(["package", "--allow-dirty", "--no-verify", "--target-dir"]).arg(archives.path());
    output(package.args(CRATES.iter().flat_map(|name| ["--package", name])));

    let mut patches = String::from("[patch.crates-io]\n");
    for name in CRATES.map(|name| format!("{name}-{VERSION}")) {
        output(
            Command::new("tar")
                .current_dir(archives.path())
                .args(["xmf", &format!("package/{name}.crate")]),
        );
        assert!(archives.path().join(&name).join("LICENSE-MIT").is_file());
        patches += &format!(
            "{}.path = {:?}\n",
            name.rsplit_once('-').unwrap().0,
            archives.path().join(&name)
        );
    }
    check_user(user.path(), &format!("'{VERSION}'"), &patches);

    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("user");
    output(
        cargo(user.path())
            .args(["doc", "--no-deps", "-p", "automata-runtime"])
            .env("CARGO_TARGET_DIR", &target),
    );
    let page =
        std::fs::read_to_string(target.join("doc/automata_runtime/manual/tutorial/index.html"))
            .unwrap();
    assert!(page.contains("from an empty crate") && page.contains("rules/index.html#captures"));
}
