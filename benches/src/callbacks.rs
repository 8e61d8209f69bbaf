//! What it costs to scan a string by hand in an action, where a pattern would do.

use crate::corpora::Corpus;
use crate::{Outcome, timing};
use automata_runtime::{Lexeme, lexer};

macro_rules! toml {
    ($name:ident, $($string:tt)*) => {
        lexer! {
            #[lexer(bare)]
            enum $name {
                Blank = r"[ \t\r\n]+",
                Comment = r"#[^\n]*",
                Key = r"[A-Za-z0-9_-]+",
                Text = $($string)*,
                Sign = r"(?s).",
            }
        }
    };
}

toml!(ByPattern, r#""([^"\\\n]|\\[^\n])*""#);
toml!(ByHand, '"' => rest_of_string);

fn rest_of_string(lex: &mut Lexeme<'_, ByHand>) -> ByHand {
    let mut is_escaped = false;
    for (offset, character) in lex.remainder().char_indices() {
        match character {
            '\n' => break,
            '"' if !is_escaped => {
                lex.bump(offset + 1);
                return ByHand::Text;
            }
            _ => is_escaped = character == '\\' && !is_escaped,
        }
    }
    ByHand::Sign
}

pub fn run(corpora: &[Corpus]) -> Outcome {
    let toml = corpora.iter().find(|it| it.language == "taplo").ok_or("no TOML files")?;
    let files = Vec::from_iter(toml.input.parts.iter().map(|part| &toml.input.text[part.clone()]));
    macro_rules! sum {
        ($name:ident) => {
            files.iter().flat_map(|file| $name::lexer(file).flatten()).fold(
                0,
                |sum, (token, span)| {
                    bench_rules::fold(sum, (token.kind() as usize, span.start, span.end))
                },
            )
        };
    }
    let lex = |job| if job == 0 { sum!(ByHand) } else { sum!(ByPattern) };
    if lex(0) != lex(1) {
        return Err("the action and the pattern give different tokens".into());
    }
    let (ratio, time) = timing::ratio(44, lex);
    let speed = toml.input.text.len() as f64 / 1e6 / time;
    println!("\n| Strings by an action, MB/s | By a pattern, over that |\n|--:|--:|");
    println!("| {speed:.0} | {ratio:.2} |");
    Ok(())
}
