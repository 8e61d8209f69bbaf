let escape = r#"\\(["\\/bfnrt]|u[0-9a-fA-F]{4})"#;

#[derive(Debug, PartialEq)]
enum Token<'src> {
    _ = r"[ \t\r\n]+",
    OpenBrace = "{",
    CloseBrace = "}",
    OpenBracket = "[",
    CloseBracket = "]",
    Colon = ":",
    Comma = ",",
    Null = "null",
    Bool(bool) = "true" | "false",
    Number(f64) = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    /// With its quotes and escapes.
    String(&'src str) = '"' (r#"[^"\\\x00-\x1F]"# | escape)* '"',
}
