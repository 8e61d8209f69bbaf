/// Lints see a build script's output as the user's own code.
#[derive(Debug, PartialEq)]
#[lexer(crate = renamed, state = Run)]
pub enum Stored<'src> {
    _ = r"\s+",
    /// Is documented.
    Error = "if" | "else" | "a_keyword_longer_than_a_key"i,
    /// Is documented.
    None(u8) = r"[0-9]+\b" => |lex| { lex.state.0 += 2; lex.state.0 },
    /// Is documented.
    Name(&'src str) = r"\p{L}\w*",
    /// Is documented.
    Number(f32) = r"^\.[0-9]+",
    #[lexer(skip)]
    /// Is documented.
    Comment = "/*" nested "*/",
    _ = '"' -> push(text),

    mode text {
        /// Is documented.
        Text = until '"' -> pop,
    }
}
