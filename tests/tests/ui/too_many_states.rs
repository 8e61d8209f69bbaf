automata_runtime::lexer! {
    enum Token {
        Name = r"[a-z]+",
        Explosive = r"[ab]*a[ab]{26}!",
        Number = r"[0-9]+",
    }
}

fn main() {
    Token::lexer("").count();
}
