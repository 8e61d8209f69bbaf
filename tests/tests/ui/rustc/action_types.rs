use automata_runtime::Lexeme;

struct Point;

fn name(lex: &mut Lexeme<'_, Token>) -> String {
    lex.text().to_owned()
}

automata_runtime::lexer! {
    #[lexer(error = std::fmt::Error)]
    enum Token {
        Length(u8) = "a" => |lex| lex.text().len(),
        Function(u8) = "b" => name,
        Unit = "c" => |lex| lex.span(),
        Fallible(u8) = "d" => |lex| lex.text().parse()?,
        Typo(usize) = "e" => |lex| lex.txt().len(),
        Early(usize) = "g" => |lex| { if lex.depth() > 0 { return "deep"; } 1_usize },
        Unparsed(Point) = "f",
    }
}

fn main() {
    Token::lexer("").count();
}
