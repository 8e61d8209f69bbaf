automata_runtime::lexer! {
    let number = digit+;
    let digit = r"[0-9]";
    let digit = r"\d";

    #[lexer(plain, plain)]
    #[repr(u8)]
    enum Token {
        Number(u32) = number,
        Number(f64) = r"[0-9]+\.[0-9]+",
        Number = "zero",
        #[priority(1)]
        #[priority(2)]
        Plus = "+",
        Root = 10,
        Root = 20,
        #[lexer(name = "a dot")] Dot = ".",
        #[lexer(name = "a period")] Dot = "。",
    }
}

fn main() {
    let _ = Token::Number(1);
}
