automata_runtime::lexer! {
    #[lexer(state = Vec<&'src str>)]
    enum Token<'src> {
        Name(&'src str) = r"\w+",
    }
}

fn main() {
    Token::stream(std::io::stdin());
    Token::lexer("a").parallel();
}
