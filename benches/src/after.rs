//! What it costs to test the last token.

use crate::corpora::Corpus;
use crate::{Outcome, timing};

macro_rules! script {
    ($name:ident, $($rules:tt)*) => {
        automata_runtime::lexer! {
            enum $name {
                $($rules)*
                _ = r"[ \t\r]+|\n|//.*" | "/*" until "*/",
                If = "if", Else = "else", For = "for", Function = "function", Return = "return", Var = "var",
                Name = r"[\w$]+" - r"[0-9].*",
                Number = r"[0-9][\w.]*",
                Str = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#,
                Close = r"[)\]}]",
                Operator = r"[-+*/%&|^<>=!]=?|&&|\|\||===|!==",
                Sign = r"(?s).",
            }
        }
    };
}

script!(Plain,);
script!(Regexes, Regex = r"/([^/*\\\n]|\\.)([^/\\\n]|\\.)*/" not after Name | Number | Close,);
script!(Lines, Semicolon = "\n",);
script!(Semicolons, Semicolon = "\n" after Name | Number | Str | Close | Return,);

pub fn run(corpora: &[Corpus]) -> Outcome {
    let text = &corpora.iter().find(|it| it.name == "three.js").ok_or("no JavaScript")?.input.text;
    macro_rules! sum {
        ($name:ident) => {
            $name::lexer(text).flatten().fold(0, |sum, (token, span)| {
                bench_rules::fold(sum, (token.kind() as usize, span.start, span.end))
            })
        };
    }
    let (regexes, _) = timing::ratio(44, |job| if job == 0 { sum!(Plain) } else { sum!(Regexes) });
    let (semicolons, _) =
        timing::ratio(44, |job| if job == 0 { sum!(Lines) } else { sum!(Semicolons) });
    println!("\n| Rule with `after` | Without | Share of that speed |\n|---|---|--:|");
    println!("| A regex, where no operand has ended | No such rule | {regexes:.2} |");
    println!(
        "| A line break as a semicolon, after some tokens | Each line break is one | {semicolons:.2} |"
    );
    Ok(())
}
