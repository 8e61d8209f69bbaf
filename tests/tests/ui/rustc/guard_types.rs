automata_runtime::lexer! {
    #[lexer(state = u8)]
    enum Token {
        Number = "a" if |lex| lex.state,
        Writes = "b" if |lex| { lex.keep(1); true },
    }
}

fn main() {}
