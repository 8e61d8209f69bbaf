automata_runtime::lexer! {
    enum Token {
        Name = r"[a-z]+",
        If = "if",
        #[priority(2)]
        Number = r"[0-9]+",
        Symbol = r"[a-z0-9]",
        #[priority(1)]
        Zero = "0",
        Arrow = "->",
        Minus = "-" before ">",
        Arrow = "->",
        End = eof,
        Last = eof,
    }
}

fn main() {
    let _ = (Token::If.kind(), TokenKind::Zero, Token::lexer("if").next());
}
