automata_runtime::lexer! {
    let quote = "'";

    enum Token {
        Range = 'a'-'z',
        RustRange = 'a'..='z',
        Class = [0-9]+,
        Str = quote (!quote)* quote,
        Other = '"' !'"'* '"',
        Lazy = "/*" r"."*? "*/",
        Stacked = "a"{2}+,
        Macro = quote!("x"),
    }
}

fn main() {
    Token::lexer("").count();
}
