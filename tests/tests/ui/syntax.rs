automata_runtime::lexer! {
    let until = "u";
    let pair = "a" before "b";

    enum Token<'src> {
        Plus = "+"
        Minus = "-",
        Star => "*",
        Pair(u8, u8) = "p",
        Name(&str) = r"[a-z]+",
        Raw(&'src [char]) = r"#+",
        Count = "c"{3,1},
        Same = "|" nested "|",
        Loose = r"\(+" nested ")",
        Late = "l" => |_| () -> pop,
        Value(u8) = "v" => 1,
        End = "e" eof,
        let digit = r"[0-9]";
        Digits = digit+,
        _ = " " | "/*" nested "*/",
        Open = "[" => push(main),
        Typed(u8) = "t" => |_| -> u8 1,
        Fallible(u8) = "F" => |lex| lex.text().parse()?,
    }
}

fn main() {
    let _ = (Token::Minus, Token::Star, Token::Pair(1, 2), Token::Name("a"));
}
