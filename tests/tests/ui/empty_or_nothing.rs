automata_runtime::lexer! {
    enum Token {
        _ = r"\s*",
        Start = r"^",
        Both = r"[a-z]+" & r"[0-9]+",
        Inside = r"x$" before "y",
    }
}

fn main() {
    Token::lexer("").count();
}
