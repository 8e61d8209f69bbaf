//! Cuts each lexer out of its package, and with the feature `import` imports it.

use std::path::Path;

struct Project {
    language: &'static str,
    package: &'static str,
    token: &'static str,
    /// What the lexer uses of its crate. `{0}`, `{1}` and so on stand for the excerpts.
    frame: &'static str,
    /// A file, the text that starts the excerpt, and the text that follows it, if any.
    excerpts: &'static [[&'static str; 3]],
}

const PROJECTS: [Project; 4] = [
    Project {
        language: "wave",
        package: "wasm-wave@",
        token: "Token",
        frame: "{0}",
        excerpts: &[["lex.rs", "use core", "/// A WAVE keyword"]],
    },
    Project {
        language: "lelwel",
        package: "lelwel@",
        token: "Token",
        frame: "{0} {1}",
        excerpts: &[
            ["frontend/lexer.rs", "Label;", "impl LexerError"],
            ["frontend/lexer.rs", "fn parse_string", "fn check_string"],
        ],
    },
    Project {
        language: "bluejay",
        package: "bluejay-parser@",
        token: "Token<'src>",
        frame: "mod span { {0} } use span::Span; mod lexer { use crate::Span; {1} } use lexer::LexError;
            mod string_lexer { {2} } mod block_string_lexer { {3} } use std::borrow::Cow; {4}",
        excerpts: &[
            ["span.rs", "use std", ""],
            ["lexer/lex_error.rs", "#[derive", "impl From<(LexError"],
            ["lexer/logos_lexer/string_lexer.rs", "use super", ""],
            ["lexer/logos_lexer/block_string_lexer.rs", "use super", ""],
            ["lexer/logos_lexer.rs", "mod string_lexer;", "pub struct LogosLexer"],
        ],
    },
    Project {
        language: "wgsl",
        package: "wgsl-parse@",
        token: "Token",
        frame: "{0} {1}",
        excerpts: &[
            ["error.rs", "#[derive(Default", "type LalrpopError"],
            ["lexer.rs", "error::ParseError;", "impl Token {"],
        ],
    },
];

fn main() {
    println!("cargo:rerun-if-changed=../build.rs");
    let packages = bench_rules::packages().unwrap();
    let modules = PROJECTS.iter().map(|project| {
        let (_, root) = packages.iter().find(|(id, _)| id.starts_with(project.package)).unwrap();
        project.module(&root.join("src"))
    });
    let list = PROJECTS.iter().map(|it| format!("({0:?}, {0}::ways::LEXER),", it.language));
    let code = format!(
        "{} pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[{}];",
        String::from_iter(modules),
        String::from_iter(list)
    );
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/lexers.rs", code).unwrap();
}

fn read(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    #[cfg(feature = "import")]
    if text.contains("logos") {
        return automata_compiler::__private::import(&[path.into()]).unwrap().remove(0).text;
    }
    text
}

impl Project {
    fn module(&self, source: &Path) -> String {
        let Project { language, token, .. } = self;
        let mut code = self.frame.to_owned();
        for (index, [file, start, end]) in self.excerpts.iter().enumerate().rev() {
            let text = read(&source.join(file));
            // A marker that ends a statement stands before the excerpt.
            let text = &text
                [text.find(start).unwrap() + if start.ends_with(';') { start.len() } else { 0 }..];
            let text = if end.is_empty() { text } else { &text[..text.find(end).unwrap()] };
            code = code.replacen(&format!("{{{index}}}"), text, 1);
        }
        let code = code.replace("crate::", &format!("crate::{language}::"));
        let (uses, lexer, start) = if cfg!(feature = "import") {
            ("", "automata_runtime::compat::Bare", "Token::lexer(text).bare()")
        } else {
            ("use logos::*;", "logos::Lexer", "<Token as logos::Logos>::lexer(text)")
        };
        format!(
            "pub mod {language} {{ {uses} {code}
                pub mod ways {{
                    use super::*;
                    bench_rules::ways!(<'src> {lexer}<'src, {token}>, {token}, |text| {start},
                        |lexer| lexer.next().map(|token| (token.ok(), lexer.span())), bench_rules::variant);
                }}
            }}\n"
        )
    }
}
