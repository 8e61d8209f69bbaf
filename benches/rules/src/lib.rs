//! One list of rules for each language, written out for each lexer generator.
//!
//! A line of a `.rules` file is a name, a form and a pattern. The name `_` skips,
//! and a name that ends in `(text)` carries its text where the generator has
//! fields. The forms are `is` (that text), `any-case` and `matches` (a regex).
//! On a tie the earlier line wins.

mod notation;
mod peers;

pub use peers::{automata, flex, lexgen, logos, re2c};

pub struct Language {
    pub name: &'static str,
    pub rules: &'static str,
}

pub const LANGUAGES: &[Language] = &[
    Language { name: "c", rules: include_str!("../languages/c.rules") },
    Language { name: "rust", rules: include_str!("../languages/rust.rules") },
    Language { name: "json", rules: include_str!("../languages/json.rules") },
    Language { name: "sql", rules: include_str!("../languages/sql.rules") },
    Language { name: "prose", rules: include_str!("../languages/prose.rules") },
];

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Exact,
    AnyCase,
    Regex,
}

struct Rule {
    /// The name, and its number among the rules that do not skip.
    token: Option<(&'static str, usize)>,
    has_text: bool,
    form: Form,
    pattern: &'static str,
}

impl Language {
    fn parse(&self) -> Vec<Rule> {
        let mut numbers = 0..;
        let lines = self.rules.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let rules = lines.map(|line| {
            let (name, rest) = line.split_once(' ').unwrap();
            let (form, pattern) = rest.trim_start().split_once(' ').unwrap();
            let form = match form {
                "is" => Form::Exact,
                "any-case" => Form::AnyCase,
                "matches" => Form::Regex,
                _ => panic!("unknown form in `{line}`"),
            };
            let token =
                (name != "_").then(|| (name.trim_end_matches("(text)"), numbers.next().unwrap()));
            Rule { token, has_text: name.ends_with("(text)"), form, pattern: pattern.trim_start() }
        });
        rules.collect()
    }
}

/// A text, and a copy that ends in the two NULs that re2c and flex need.
pub struct Input {
    pub text: String,
    pub padded: Vec<u8>,
}

impl Input {
    pub fn new(text: String) -> Self {
        Input { padded: [text.as_bytes(), b"\0\0"].concat(), text }
    }
}

/// A token's kind, start and end. An error has the kind [`ERROR`].
pub type Token = (usize, usize, usize);

pub const ERROR: usize = 0xFFFF;

/// One generator's lexer for one language.
#[derive(Clone, Copy)]
pub struct Lexer {
    pub tokens: fn(&mut Input) -> Vec<Token>,
    /// What is timed: folds every token's kind and span into one number.
    pub checksum: fn(&mut Input) -> u64,
}

#[inline(always)]
pub fn fold(sum: u64, (kind, start, end): Token) -> u64 {
    sum.rotate_left(7) ^ (kind + (start << 8) + (end << 32)) as u64
}

/// A module with a submodule for each language, and `LEXERS` to list them.
/// Each of `lexers` defines `fn lex(input, sink)`.
pub fn peer_module(peer: &str, lexers: impl Iterator<Item = Option<String>>) -> String {
    let (mut modules, mut list) = (String::new(), String::new());
    for (Language { name, .. }, code) in LANGUAGES.iter().zip(lexers) {
        let Some(code) = code else { continue };
        modules += &format!("pub mod {name} {{ use bench_rules::{{ERROR, Input}};\n{code} }}\n");
        list += &format!(
            "({name:?}, bench_rules::Lexer {{
                tokens: |input| {{ let mut all = Vec::new(); {name}::lex(input, |token| all.push(token)); all }},
                checksum: |input| {{ let mut sum = 0; {name}::lex(input, |token| sum = bench_rules::fold(sum, token)); sum }},
            }}),"
        );
    }
    format!(
        "pub mod {peer} {{ {modules} pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[{list}]; }}\n"
    )
}
