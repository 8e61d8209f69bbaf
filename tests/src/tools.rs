//! Outside programs and files.

use process_control::{ChildExt, Control};
use std::fmt::Debug;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::time::Duration;

/// The longest that a test waits for a program. The slowest builds a whole project.
const PATIENCE: Duration = Duration::from_secs(20 * 60);

/// Waits for `child`, and stops it if it does not end by itself.
fn finish(child: Child) -> Output {
    let waiting = child.controlled_with_output().time_limit(PATIENCE).terminate_for_timeout();
    waiting.wait().unwrap().expect("the program does not end").into_std_lossy()
}

/// Like `Command::output`, with a bound on the wait.
pub fn run(command: &mut Command) -> Output {
    let child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    finish(child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}")))
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// A folder that outlasts the tests.
pub fn scratch() -> PathBuf {
    // A test runs from `target/PROFILE/deps`.
    std::env::current_exe().unwrap().ancestors().nth(3).unwrap().join("tmp")
}

/// Cargo in `directory`, set for builds that run once. They share one `target`, and so the macro.
pub fn cargo(directory: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory);
    command.env("CARGO_INCREMENTAL", "0").env("CARGO_PROFILE_DEV_DEBUG", "false");
    command.env("CARGO_TARGET_DIR", scratch().join("target"));
    command
}

/// The standard output of a command that must succeed.
pub fn output(command: &mut Command) -> String {
    let output = run(command.stdin(Stdio::null()));
    assert!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat())
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Writes each file, and the folders that lead to it.
pub fn write_files(root: &Path, files: &[(&str, &str)]) {
    for (path, text) in files {
        let path = root.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
}

/// The files with `extension` in each version of a package that the workspace depends on.
pub fn package_files(name: &str, extension: &str) -> Vec<PathBuf> {
    let files = package_roots(workspace(), name).into_iter().flat_map(|root| files_under(&root));
    files.filter(|path| path.extension().is_some_and(|it| it == extension)).collect()
}

/// The folder of each version of a package that `project` depends on.
pub fn package_roots(project: &Path, name: &str) -> Vec<PathBuf> {
    let metadata = output(cargo(project).args(["metadata", "--format-version=1"]));
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    let packages =
        metadata["packages"].as_array().unwrap().iter().filter(|package| package["name"] == name);
    packages
        .map(|package| Path::new(package["manifest_path"].as_str().unwrap()).with_file_name(""))
        .collect()
}

pub fn files_under(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_under(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Fails at the first difference, and shows the text there.
pub fn assert_same_tokens<K: PartialEq + Debug>(
    name: &str,
    source: &str,
    ours: &[(K, Range<usize>)],
    theirs: &[(K, Range<usize>)],
) {
    for index in 0..ours.len().max(theirs.len()) {
        let [ours, theirs] = [ours, theirs].map(|tokens| {
            tokens.get(index).map(|(kind, span)| (kind, span, &source[span.clone()]))
        });
        assert_eq!(ours, theirs, "in {name}");
    }
}
