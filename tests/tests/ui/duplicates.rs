automata_runtime::lexer! {
    let number = digit+;
    let digit = r"[0-9]";
    let digit = r"\d";

    #[lexer(plain, plain)]
    enum Token {
        Number(u32) = number,
        Number(f64) = r"[0-9]+\.[0-9]+",
        Number = "zero",
        #[priority(1)]
        #[priority(2)]
        Plus = "+",

        mode text { Text = "t" }
        mode text { More = "m" }
    }
}

fn main() {
    let _ = Token::Number(1);
}
