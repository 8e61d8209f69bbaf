//! Writes our lexers, in both shapes, for each language.

use bench_rules::{LANGUAGES, TWISTED, automata, in_a_loop, peer_module};

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    let tuned = peer_module("tuned", LANGUAGES.iter().chain(TWISTED), |language| {
        Some(automata(language, "").in_every_way())
    });
    let plain = peer_module("plain", LANGUAGES, |language| {
        Some(in_a_loop(automata(language, "#[lexer(plain)]").in_a_loop()))
    });
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/lexers.rs", tuned + &plain).unwrap();
}
