#[derive(Debug, PartialEq)]
enum Token<'src> {
    _ = r"\s+",
    Name(&'src str) = r"[\p{XID_Start}_]\p{XID_Continue}*",
    Number(u64) = r"[0-9]+",
    Operator(char) = r"[-+*/=(),.:;]",
    Quote = '"' -> push(string),
    // Every brace is pushed, so the one that ends an interpolation returns to its string.
    Open = "{" -> push(main),
    Close = "}" -> pop,

    mode string {
        Text(&'src str) = upto '"' | "\\" | "${",
        Escape(char) = "\\" <r"(?s)."> => |_, letter: char| match letter {
            'n' => '\n',
            't' => '\t',
            other => other,
        },
        Interpolation = "${" -> push(main),
        Quote = '"' -> pop,
    }
}
