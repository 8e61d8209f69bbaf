//! Where each published lexer lies in its package, and how its parser calls it.

pub struct Project {
    pub language: &'static str,
    pub package: &'static str,
    /// The version of logos that it uses.
    pub logos: &'static str,
    pub token: &'static str,
    /// What the lexer uses of its crate. `{0}`, `{1}` and so on stand for the excerpts.
    pub frame: &'static str,
    /// A file, the text that starts the excerpt, and the text that follows it, if any.
    pub excerpts: &'static [[&'static str; 3]],
    pub call: Call,
}

pub enum Call {
    /// `Token::lexer(text)`.
    Plain,
    /// With these extras.
    With(&'static str),
    /// Through the project's own wrapper. These are the arguments of `ways!`.
    Wrapped(&'static str),
}

const USUAL: Project = Project {
    language: "",
    package: "",
    logos: "0.16",
    token: "Token",
    frame: "{0}",
    excerpts: &[],
    call: Call::Plain,
};

pub const PROJECTS: &[Project] = &[
    Project {
        language: "wave",
        package: "wasm-wave@",
        excerpts: &[["lex.rs", "use core", "/// A WAVE keyword"]],
        ..USUAL
    },
    Project {
        language: "lelwel",
        package: "lelwel@",
        frame: "{0} {1}",
        excerpts: &[
            ["frontend/lexer.rs", "Label;", "impl LexerError"],
            ["frontend/lexer.rs", "fn parse_string", "fn check_string"],
        ],
        ..USUAL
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
        ..USUAL
    },
    Project {
        language: "wgsl",
        package: "wgsl-parse@",
        frame: "{0} {1}",
        excerpts: &[
            ["error.rs", "#[derive(Default", "type LalrpopError"],
            ["lexer.rs", "error::ParseError;", "impl Token {"],
        ],
        ..USUAL
    },
    Project {
        language: "graphql_query",
        package: "graphql-query@",
        logos: "0.12",
        token: "Token<'src>",
        excerpts: &[["ast/lexer.rs", "", "#[cfg(test)]"]],
        call: Call::With(
            "{ thread_local!(static ARENA: &'static bumpalo::Bump = Box::leak(Box::default())); Extras { arena: ARENA.with(|it| *it) } }",
        ),
        ..USUAL
    },
    Project {
        language: "cynic",
        package: "cynic-parser@",
        logos: "0.14",
        token: "Token<'src>",
        excerpts: &[["lexer/tokens.rs", "use std::fmt", "impl fmt::Display"]],
        ..USUAL
    },
    Project {
        language: "nickel",
        package: "nickel-lang-parser@",
        frame: "mod ast { pub type Number = malachite::Rational; }
            mod error { use std::ops::Range; #[derive(Clone, PartialEq, Eq, Debug)] {0} }
            mod utils { use crate::ast::Number; {1} } {2}",
        excerpts: &[
            ["error.rs", "pub enum LexicalError", "/// Error indicating that a construct"],
            ["utils.rs", "use malachite", "/// Distinguish between"],
            ["lexer.rs", "use crate", ""],
        ],
        call: Call::Wrapped(
            "<'src> super::Lexer<'src>, Token<'src>, |text| super::Lexer::new(text),
            |lexer| lexer.next().map(|item| match item {
                Ok((start, token, end)) => (Some(token), start..end),
                Err(_) => (None, 0..0),
            }),
            |token| match token {
                Token::Normal(token) => bench_rules::variant(token),
                Token::Str(token) => 1000 + bench_rules::variant(token),
                Token::MultiStr(token) => 2000 + bench_rules::variant(token),
            }",
        ),
        ..USUAL
    },
    Project {
        language: "cedar",
        package: "cedar-policy-formatter@",
        frame: "use smol_str::SmolStr; {0}",
        excerpts: &[["pprint/token.rs", "// Cedar tokens", "impl fmt::Display for Token"]],
        ..USUAL
    },
    Project {
        language: "taplo",
        package: "taplo@",
        logos: "0.12",
        token: "SyntaxKind",
        frame: "{0} {1}",
        excerpts: &[
            ["syntax.rs", "use ", "impl From<SyntaxKind>"],
            ["syntax.rs", "fn lex_string(", ""],
        ],
        ..USUAL
    },
    Project {
        language: "databend",
        package: "databend-common-ast@",
        logos: "0.12",
        token: "TokenKind",
        frame: "use memchr::memchr_iter; use strum_macros::EnumIter; {0} {1}",
        excerpts: &[
            ["parser/token.rs", "limitations under the License.\n", "use memchr"],
            ["parser/token.rs", "pub fn is_ident_start", "// Reference: https://www.postgresql.org"],
        ],
        ..USUAL
    },
];
