automata_runtime::lexer! {
    let digits = "[0-9]+";

    enum Token {
        Name = "[a-z]+",
        Space = "\\s+",
        #[lexer(literal)]
        Meant = "[A-Z]+",
        Operator = "[]" | "++" | "(*" | ".*" | "||",
    }
}

fn main() {
    Token::lexer("").count();
}
