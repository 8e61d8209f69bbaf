//! Writes our lexers, in both shapes, for each language.

use bench_rules::{LANGUAGES, automata};

fn main() {
    let mut code = String::new();
    for (module, options) in [("tuned", ""), ("plain", "#[lexer(plain)]")] {
        let lexers = LANGUAGES.iter().map(|language| automata(language, options));
        code += &bench_rules::peer_module(module, lexers.map(Some));
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/lexers.rs", code).unwrap();
}
