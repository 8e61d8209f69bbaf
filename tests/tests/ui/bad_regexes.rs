automata_runtime::lexer! {
    enum Token {
        Class = r"0x[0-9a-f+",
        Property = r"\p{Leter}+",
        Lazy = r"/\*.*?\*/",
        Ahead = r"[a-z]+(?=\()",
        Behind = r"(?<=\.)[a-z]+",
        Back = r"(['`])[a-z]*\1",
        Anchor = r"a^b",
        Dollar = r"$" r"[a-z]+",
        InLookahead = "a" before r"^b",
        Byte = b"\xFF",
        ByteClass = r"(?-u)[^a]",
    }
}

fn main() {
    Token::lexer("").count();
}
