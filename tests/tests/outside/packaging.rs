//! What a user gets from git and from a registry: the macro, a build script, and the command.

use automata_tests::tools::{cargo, output, scratch, workspace, write_files};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::{fs, net::TcpStream, path::Path, sync::mpsc, thread, time::Duration};

const PATIENCE: Duration = Duration::from_secs(60);
const VERSION: &str = env!("CARGO_PKG_VERSION");

const MAIN: &str = r#"
    automata_runtime::lexer! {
        include!("shared/base.lex");
        #[derive(Debug)] enum Inline { include!("shared/base.lex"); include!("own.lex"); }
    }
    include!(concat!(env!("OUT_DIR"), "/stored.rs"));
    fn main() {
        println!("{:?}", Inline::lexer(" é").next());
        println!("{:?}", Stored::lexer(" 42").next());
    }
"#;

/// Cargo tells a build script of the features, but not of `test`.
const STORED: &str = r#"include!("shared/base.lex");
#[derive(Debug)] enum Stored {
    include!("shared/base.lex");
    #[cfg(feature = "absent")] Wrong = "42",
    #[cfg(test)] AlsoWrong = "42",
    #[cfg(not(test))] Number(u8) = r"[0-9]+",
}"#;

/// Runs a crate in `directory` whose dependencies come from `source`.
fn check_user(directory: &Path, source: &str, target: &Path) {
    let manifest = format!(
        "[package]\nname = 'user'\nedition = '2021'\n[dependencies]\nautomata-runtime = {source}\n[build-dependencies]\nautomata-compiler = {source}\n"
    );
    write_files(
        directory,
        &[
            ("Cargo.toml", &manifest),
            ("build.rs", r#"fn main() { automata_compiler::build("src/stored.lex"); }"#),
            ("src/stored.lex", STORED),
            ("src/main.rs", MAIN),
            ("src/shared/base.lex", r#"include!("blank.lex"); enum Base { _ = blank }"#),
            ("src/shared/blank.lex", r#"let blank = " ";"#),
            ("src/own.lex", r#"Word = r"\w+","#),
        ],
    );
    let run = || {
        let mut command = cargo(directory);
        command.arg("run").env("CARGO_TARGET_DIR", target);
        command
    };
    assert_eq!(output(&mut run()), "Some(Ok((Word, 1..3)))\nSome(Ok((Number(42), 1..3)))\n");

    write_files(
        directory,
        &[("src/shared/base.lex", r#"include!("blank.lex"); enum Base { Gap = blank }"#)],
    );
    assert_eq!(output(&mut run()), "Some(Ok((Gap, 0..1)))\n".repeat(2));
    // The build script does not watch this one, so only the macro can make Cargo notice.
    write_files(directory, &[("src/own.lex", "\nWord = letter+,")]);
    let failure = automata_tests::tools::run(&mut run());
    assert!(String::from_utf8_lossy(&failure.stderr).contains("--> src/own.lex:2:8"));

    // Cargo must notice the edit, and the build must fail with its place.
    write_files(directory, &[("src/stored.lex", "enum Stored {\n    Number = digit+\n}")]);
    let failure = automata_tests::tools::run(&mut run());
    assert!(!failure.status.success());
    assert!(String::from_utf8_lossy(&failure.stderr).contains("--> src/stored.lex:2:14"));
}

/// Installs the command from `source` under `directory`, and asks it for an answer, its page and a sample.
fn check_command(directory: &Path, source: &[&str], target: &Path) {
    let mut install = cargo(directory);
    install.args(["install", "--debug", "--root", "."]).args(source);
    output(install.env("CARGO_TARGET_DIR", target));
    let command = || Command::new(directory.join("bin/automata"));
    assert_eq!(output(command().args(["equiv", "-e", "a+", "-e", "aa*"])), "equivalent\n");

    let mut server = command()
        .args(["play", "--port", "0", "--no-open"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (lines, (sender, receiver)) =
        (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
    thread::spawn(move || {
        let address = lines.lines().next().unwrap().unwrap();
        let host = address.trim_start_matches("http://").trim_end_matches('/');
        let samples = fetch(host, "POST /answer", r#"{"ask": "samples"}"#);
        sender.send([fetch(host, "GET /", ""), fetch(host, "GET /main.js", ""), samples])
    });
    let answers = receiver.recv_timeout(PATIENCE);
    server.kill().and_then(|()| server.wait()).unwrap();
    let [page, script, samples] = answers.unwrap();
    let own = |name| fs::read_to_string(workspace().join("automata-play/page").join(name)).unwrap();
    assert!(page.ends_with(&own("index.html")) && script.ends_with(&own("main.js")));
    assert!(samples.contains("pub enum Token"), "{samples}");
}

fn fetch(host: &str, request: &str, body: &str) -> String {
    let (mut stream, mut response) = (TcpStream::connect(host).unwrap(), String::new());
    let head = format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}", body.len());
    write!(stream, "{request} HTTP/1.1\r\n{head}\r\n\r\n{body}").unwrap();
    stream.read_to_string(&mut response).unwrap();
    response
}

/// A fresh repository of the files as they are now, committed or not.
fn repository() -> tempfile::TempDir {
    let repository = tempfile::tempdir().unwrap();
    let git = |arguments: &[&str]| {
        let mut command = Command::new("git");
        command.current_dir(workspace()).env("GIT_WORK_TREE", workspace());
        command.env("GIT_DIR", repository.path().join(".git"));
        output(
            command
                .args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"])
                .args(arguments),
        )
    };
    output(Command::new("git").arg("init").arg(repository.path()));
    git(&["add", "--all"]);
    git(&["commit", "--message=test"]);
    let files = git(&["ls-files", "--stage"]);
    assert_eq!(files.lines().find(|line| line.starts_with("120000")), None, "a symbolic link");
    repository
}

#[test]
#[ignore = "needs git"]
fn from_a_git_url() {
    let (repository, user) = (repository(), tempfile::tempdir().unwrap());
    let (url, target) =
        (format!("file://{}", repository.path().display()), scratch().join("target"));
    check_user(user.path(), &format!("{{ git = '{url}' }}"), &target);
    check_command(user.path(), &["automata-cli", "--git", &url], &target);
}

#[test]
#[ignore = "needs git and tar"]
fn from_the_archives_of_a_clone_without_links() {
    let (repository, root) = (repository(), tempfile::tempdir().unwrap());
    // Cargo takes a version in a registry never to change, so this `target` is used once.
    let [clone, target, crates, user] =
        ["clone", "target", "crates", "user"].map(|it| root.path().join(it));
    output(
        Command::new("git")
            .args(["clone", "-c", "core.symlinks=false"])
            .args([repository.path(), &clone]),
    );
    let names = published(&clone);
    let mut package = cargo(&clone);
    package.arg("package").args(names.iter().flat_map(|name| ["--package", name]));
    output(package.env("CARGO_TARGET_DIR", &target));
    fs::remove_dir_all(clone).and_then(|()| fs::create_dir(&crates)).unwrap();

    let mut patches = String::from("[patch.crates-io]\n");
    for name in &names {
        let (archive, folder) =
            (format!("package/{name}-{VERSION}.crate"), crates.join(format!("{name}-{VERSION}")));
        output(Command::new("tar").current_dir(&crates).arg("xmf").arg(target.join(archive)));
        for file in ["LICENSE-APACHE", "LICENSE-MIT", "README.md"] {
            assert_eq!(
                fs::read(folder.join(file)).unwrap(),
                fs::read(workspace().join(file)).unwrap()
            );
        }
        patches += &format!("{name}.path = {folder:?}\n");
    }
    // In place of a registry, for all that is built below this folder.
    write_files(root.path(), &[(".cargo/config.toml", &patches)]);
    check_user(&user, &format!("'{VERSION}'"), &target);
    check_command(&user, &["--path", &format!("../crates/automata-cli-{VERSION}")], &target);

    let mut doc = cargo(&user);
    output(
        doc.args(["doc", "--no-deps", "-p", "automata-runtime"]).env("CARGO_TARGET_DIR", &target),
    );
    let page =
        fs::read_to_string(target.join("doc/automata_runtime/manual/tutorial/index.html")).unwrap();
    assert!(page.contains("from an empty crate") && page.contains("rules/index.html#captures"));
}

/// The packages without `publish = false`.
fn published(workspace: &Path) -> Vec<String> {
    let metadata = output(cargo(workspace).args(["metadata", "--format-version=1", "--no-deps"]));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    let packages =
        metadata["packages"].as_array().unwrap().iter().filter(|it| it["publish"].is_null());
    packages.map(|package| package["name"].as_str().unwrap().to_owned()).collect()
}
