automata_runtime::lexer! {
    let digit = r"[0-9]";

    #[lexer(byte)]
    enum Token {
        Number = digti+,
        Name = letter+,
        Quote = '"' -> push(strnig),
        Open = "(" -> psuh(main),
        #[lexer(plain)]
        Close = ")",

        mode string {
            Text = r"[a-z]+" -> goto(elsewhere),
        }
    }
}

fn main() {
    let _ = (TokenMode::String, Token::Open, Token::lexer("1").next());
}
