//! Inputs on which longest match with fallback is quadratic.

use crate::lexers::tuned::c;
use crate::timing;

automata_runtime::lexer! {
    enum Runs { Run = r"x+y", X = "x" }
}

automata_runtime::lexer! {
    enum Ahead { A = "a" before r"a*b", Other = r"[ab]" }
}

/// A name, a piece to repeat, an ending, and a function that lexes it all.
type Trap = (&'static str, &'static str, &'static str, fn(&str) -> usize);

const TRAPS: &[Trap] = &[
    ("`/* /* /* …` in C", "/* ", "", |text| c::Token::lexer(text).count()),
    (r#"`"\"\"\"…` in C"#, "\"\\", "", |text| c::Token::lexer(text).count()),
    ("`xxx…` with `x+y` and `x`", "x", "", |text| Runs::lexer(text).count()),
    (r#"`aaa…b` with `"a" before r"a*b"`"#, "a", "b", |text| Ahead::lexer(text).count()),
    ("`aaa…` with the same", "a", "", |text| Ahead::lexer(text).count()),
];

pub fn run() {
    println!("\n| Input | 300 kB | 3 MB | Ratio |\n|---|--:|--:|--:|");
    for (name, piece, ending, lex) in TRAPS {
        let texts = [300_000, 3_000_000].map(|size| piece.repeat(size / piece.len()) + ending);
        let times = timing::interleaved(5, texts.len(), |index| lex(&texts[index]));
        println!(
            "| {name} | {:.0} ms | {:.0} ms | {:.1} |",
            times[0] * 1e3,
            times[1] * 1e3,
            times[1] / times[0]
        );
    }
}
