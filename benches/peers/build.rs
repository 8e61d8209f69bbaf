//! Writes each peer's lexer for each language. re2c and flex take part if they are installed.

use bench_rules::{LANGUAGES, Language, peer_module};
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    println!("cargo:rerun-if-env-changed=PATH");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let modules = [
        peer_module("logos", LANGUAGES.iter().map(bench_rules::logos).map(Some)),
        peer_module("lexgen", LANGUAGES.iter().map(bench_rules::lexgen).map(Some)),
        peer_module("re2c", LANGUAGES.iter().map(|language| re2c(language, &out))),
        peer_module("flex", LANGUAGES.iter().map(|language| flex(language, &out))),
    ];
    std::fs::write(out.join("lexers.rs"), modules.concat()).unwrap();
}

/// What `program` prints for a file that holds `source`, or `None` if it is not installed.
fn translate(program: &str, options: &[&str], file: &Path, source: &str) -> Option<String> {
    std::fs::write(file, source).unwrap();
    let output = Command::new(program).args(options).arg(file).output().ok()?;
    assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).ok()
}

fn re2c(language: &Language, out: &Path) -> Option<String> {
    translate(
        "re2c",
        &["--lang", "rust"],
        &out.join(format!("{}.re", language.name)),
        &bench_rules::re2c(language),
    )
}

fn flex(language: &Language, out: &Path) -> Option<String> {
    let (rules, binding) = bench_rules::flex(language);
    let file = out.join(format!("{}.c", language.name));
    std::fs::write(
        &file,
        translate("flex", &["-Cfa", "-8", "-t"], &file.with_extension("l"), &rules)?,
    )
    .unwrap();
    cc::Build::new().file(&file).warnings(false).compile(&format!("flex_{}", language.name));
    Some(binding)
}
