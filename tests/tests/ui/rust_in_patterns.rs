const KEYWORD: &str = "fn";

automata_runtime::lexer! {
    enum Token {
        Constant = KEYWORD,
        Path = crate::KEYWORD,
        Joined = concat!("a", "b"),
        #[cfg(feature == "async")]
        Async = "async",
        #[cfg_attr(test, priority(1))]
        Await = "await",
        #[token("if")]
        If,
    }
}

fn main() {
    let _ = (KEYWORD, Token::Async, Token::If);
}
