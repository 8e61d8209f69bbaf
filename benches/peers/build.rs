//! Writes each peer's lexer for each language. re2c and flex take part if they are installed.

use bench_rules::{LANGUAGES, Language, TWISTED, in_a_loop, peer_module};
use std::path::{Path, PathBuf};
use std::process::Command;

fn main() {
    println!("cargo:rerun-if-env-changed=PATH");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let modules = [
        peer_module("logos", LANGUAGES.iter().chain(TWISTED), |it| {
            Some(bench_rules::logos(it).in_every_way())
        }),
        peer_module("lexgen", LANGUAGES, |it| Some(in_a_loop(bench_rules::lexgen(it)))),
        peer_module("re2c", LANGUAGES, |it| re2c(it, &out).map(in_a_loop)),
        peer_module("flex", LANGUAGES, |it| flex(it, &out).map(in_a_loop)),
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
