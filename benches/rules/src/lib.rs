//! One list of rules for each language, written out for each lexer generator.
//!
//! A line of a `.rules` file is a name, a form and a pattern. The name `_` skips,
//! and a name that ends in `(text)` carries its text where the generator has
//! fields. The forms are `is` (that text), `any-case` and `matches` (a regex).
//! On a tie the earlier line wins.

mod notation;
mod packages;
mod peers;
mod ways;

use std::ops::Range;

pub use packages::packages;
pub use peers::{automata, flex, lexgen, logos, re2c};
pub use ways::{Way, branch, variant};

#[derive(Clone, Copy)]
pub struct Language {
    pub name: &'static str,
    pub rules: &'static str,
    pub twist: Twist,
}

/// What makes a grammar less tidy, as those of real projects are.
#[derive(Clone, Copy, PartialEq)]
pub enum Twist {
    None,
    /// A last rule for any one character, as lossless parsers have.
    Anything,
    /// That, and names carry a `String`.
    Strings,
    /// That, and names have an action that may `bump`.
    Actions,
    /// No rule for `;` and `#`, so that errors are common.
    Errors,
}

const C: &str = include_str!("../languages/c.rules");
const JSON: &str = include_str!("../languages/json.rules");

/// Every generator has these.
pub const LANGUAGES: &[Language] = &[
    Language::tidy("c", C),
    Language::tidy("rust", include_str!("../languages/rust.rules")),
    Language::tidy("json", JSON),
    Language::tidy("sql", include_str!("../languages/sql.rules")),
    Language::tidy("prose", include_str!("../languages/prose.rules")),
];

/// automata and logos have these too.
pub const TWISTED: &[Language] = &[
    Language::tidy("javascript", include_str!("../languages/javascript.rules")),
    Language { name: "json_anything", rules: JSON, twist: Twist::Anything },
    Language { name: "c_anything", rules: C, twist: Twist::Anything },
    Language { name: "c_strings", rules: C, twist: Twist::Strings },
    Language { name: "c_actions", rules: C, twist: Twist::Actions },
    Language { name: "c_errors", rules: C, twist: Twist::Errors },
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
    /// Whether it is the rule for names, to which a twist applies.
    is_name: bool,
    has_text: bool,
    form: Form,
    pattern: &'static str,
}

impl Language {
    pub const fn tidy(name: &'static str, rules: &'static str) -> Language {
        Language { name, rules, twist: Twist::None }
    }

    fn parse(&self) -> Vec<Rule> {
        let mut numbers = 0..;
        let lines = self.rules.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let has_anything = !matches!(self.twist, Twist::None | Twist::Errors);
        let lines = lines
            .filter(|line| self.twist != Twist::Errors || !line.ends_with([';', '#']))
            .filter(|line| self.twist == Twist::None || !line.starts_with("Other "))
            .chain(has_anything.then_some("Anything matches (?s:.)"));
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
            Rule {
                token,
                is_name: name.starts_with("Identifier"),
                has_text: name.ends_with("(text)"),
                form,
                pattern: pattern.trim_start(),
            }
        });
        rules.collect()
    }
}

/// A text, and a copy that ends in the two NULs that re2c and flex need.
pub struct Input {
    pub text: String,
    pub padded: Vec<u8>,
    /// Each gets a lexer of its own.
    pub parts: Vec<Range<usize>>,
    pub collected: Vec<[u32; 3]>,
}

impl Input {
    pub fn new(text: String) -> Self {
        let (padded, parts) =
            ([text.as_bytes(), b"\0\0"].concat(), Vec::from_iter(Some(0..text.len())));
        Input { padded, parts, text, collected: Vec::new() }
    }

    /// With a lexer for each of `texts`.
    pub fn of_parts(texts: impl IntoIterator<Item: AsRef<str>>) -> Self {
        let mut text = String::new();
        let parts = texts.into_iter().map(|part| {
            text += part.as_ref();
            text.len() - part.as_ref().len()..text.len()
        });
        Input { parts: parts.collect(), ..Input::new(text) }
    }
}

/// A token's kind, start and end. An error has the kind [`ERROR`].
pub type Token = (usize, usize, usize);

pub const ERROR: usize = 0xFFFF;

/// One generator's lexer for one language.
#[derive(Clone, Copy)]
pub struct Lexer {
    pub tokens: fn(&mut Input) -> Vec<Token>,
    /// What is timed, by [`Way`]. Some generators have only the first.
    pub ways: &'static [fn(&mut Input) -> u64],
}

#[inline(always)]
pub fn fold(sum: u64, (kind, start, end): Token) -> u64 {
    sum.rotate_left(7) ^ (kind + (start << 8) + (end << 32)) as u64
}

/// A module with a submodule for each language, and `LEXERS` to list them. What `generate`
/// gives must define `LEXER`.
pub fn peer_module<'a>(
    peer: &str,
    languages: impl IntoIterator<Item = &'a Language>,
    generate: impl Fn(&Language) -> Option<String>,
) -> String {
    let (mut modules, mut list) = (String::new(), String::new());
    for language @ Language { name, .. } in languages {
        let Some(code) = generate(language) else { continue };
        modules += &format!("pub mod {name} {{\n{code} }}\n");
        list += &format!("({name:?}, {name}::LEXER),");
    }
    format!(
        "pub mod {peer} {{ {modules} pub const LEXERS: &[(&str, bench_rules::Lexer)] = &[{list}]; }}\n"
    )
}

/// Adds `LEXER` to `code`, which defines `fn lex(input, sink)`.
pub fn in_a_loop(code: String) -> String {
    code + "use bench_rules::{ERROR, Input};
    pub const LEXER: bench_rules::Lexer = bench_rules::Lexer {
        tokens: |input| { let mut all = Vec::new(); lex(input, |token| all.push(token)); all },
        ways: &[|input| { let mut sum = 0; lex(input, |token| sum = bench_rules::fold(sum, token)); sum }],
    };"
}
