//! Inputs that could make a lexer slow: those on which longest match with fallback is quadratic, and long tokens.

use crate::corpora::Corpus;
use crate::lexers::tuned::{c, javascript};
use crate::{Outcome, timing};
use automata_runtime::TokenList;
use bench_rules::Way;

automata_runtime::lexer! {
    enum Runs { Run = r"x+y", X = "x" }
}

automata_runtime::lexer! {
    enum Ahead { A = "a" before r"a*b", Other = r"[ab]" }
}

/// A name, a text to repeat, an ending, and a function that lexes it all.
type Trap = (&'static str, &'static str, &'static str, fn(&str) -> usize);

const TRAPS: &[Trap] = &[
    ("`/* /* /* …` in C", "/* ", "", |text| c::Token::lexer(text).count()),
    (r#"`"\"\"\"…` in C"#, "\"\\", "", |text| c::Token::lexer(text).count()),
    ("`xxx…` with `x+y` and `x`", "x", "", |text| Runs::lexer(text).count()),
    (r#"`aaa…b` with `"a" before r"a*b"`"#, "a", "b", |text| Ahead::lexer(text).count()),
    ("`aaa…` with the same", "a", "", |text| Ahead::lexer(text).count()),
];

pub fn run(corpora: &mut [Corpus]) -> Outcome {
    let lua = &mut corpora[1].input;
    let logos = bench_peers::logos::c::LEXER.ways[Way::Loop as usize];
    println!(
        "\n| Input | MB/s | Over logos on Lua | 3 MB over 300 kB, in time |\n|---|--:|--:|--:|"
    );
    for (name, repeated, ending, lex) in TRAPS {
        let texts =
            [300_000, 3_000_000].map(|size| repeated.repeat(size / repeated.len()) + ending);
        let (growth, time) = timing::ratio(3, |index| lex(&texts[1 - index]));
        let (ratio, _) =
            timing::ratio(7, |job| if job == 0 { logos(lua) } else { lex(&texts[0]) as u64 });
        let ratio = ratio * texts[0].len() as f64 / lua.text.len() as f64;
        println!("| {name} | {:.0} | {ratio:.2} | {growth:.1} |", 3.0 / time);
    }

    println!("\n| Input | Share of the usual speed |\n|---|--:|");
    let share = |name: &str, jobs: [&dyn Fn() -> usize; 2]| {
        println!("| {name} | {:.2} |", timing::ratio(21, |job| jobs[job]()).0);
    };
    let unclosed = |name, text: String, opener, lex: fn(&str) -> usize| {
        let opened = format!("{opener}{text}");
        share(name, [&|| lex(&text), &|| lex(&opened)]);
    };
    // The comments become line comments, so that none closes the first.
    let code = lua.text.replace("\n**", "\n//").replace("/*", "//").replace("*/", "//");
    unclosed("Lua's source after an unclosed `/*`", code, "/* ", |it| c::Token::lexer(it).count());
    let script = corpora.iter().find(|it| it.language == "javascript").ok_or("no JavaScript")?;
    let script = script.input.text.replace('`', "'");
    unclosed("JavaScript after an unclosed backtick", script, "`", |it| {
        javascript::Token::lexer(it).count()
    });

    let line = "A line of some text, and of more, that ends in an escape as such lines do.\\n";
    let string = format!("s = \"{}\";\n", line.repeat(13_000));
    let in_a_loop = || c::Token::lexer(&string).count();
    let streamed = || {
        let mut stream = c::Token::stream(string.as_bytes());
        std::iter::from_fn(|| stream.next_token().map(drop)).count()
    };
    let read = |offset: usize| &string[offset..string.len().min(offset + 1000)];
    share("A string of 1 MB, on a stream", [&in_a_loop, &streamed]);
    share("The same in a rope", [&in_a_loop, &|| TokenList::<c::Token>::from_chunks(read).len()]);
    share("The same on threads", [&in_a_loop, &|| c::Token::lexer(&string).par_buffer().len()]);
    Ok(())
}
