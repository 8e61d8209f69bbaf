automata_runtime::lexer! {
    let stop = upto "x";

    enum Token {
        Class = upto r"[ab]",
        Empty = upto "a" | "",
        Inside = "c" upto "d",
        Ahead = upto "e" before "f",
        Unknown = "g" <hashes: "#"*> closed by hashs,
        Regex = "h" closed by r"[0-9]",
        Long = "i" closed by "1" "2" "3" "4" "5" "6" "7" "8" "9",
        Folded = "j" closed by "é"i,
        Grouped = ("k" closed by "l"),
        _ = else,
        _ = "m" | else,
        #[lexer(more)]
        More = "n",
        #[lexer(name = "blank")]
        _ = " ",

        mode a { _ = else -> push(b) }
        mode b { _ = else -> goto(c) }
        mode c { _ = else -> goto(b), Late = else -> goto(a) }
        mode a, b { First = "o" }
        mode a, b { Second = "o" }
        mode a, c { Fine = "o" }
    }
}

automata_runtime::lexer! {
    #[lexer(kind(rename = Syntax))]
    enum Options {
        #[lexer(name = 1)]
        A = "a",
        #[lexer(ignore_case)]
        B = r"(?&digit)",
    }
}

automata_runtime::lexer! {
    enum Keywords {
        Name = r"[a-z]+",
        As = "as",
        If = "if",
        In = "in",
        Let = "let",
        Use = "use",
    }
}

fn main() {
    let _ = (Token::More, Options::A, Keywords::As);
}
