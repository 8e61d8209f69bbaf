automata_runtime::lexer! {
    let digit = r"[0-9]";

    enum Token<'src> {
        Repeated(u8) = "a" <digit>+,
        Complement(&'src str) = "b" !<digit>,
        Both(&'src str) = "c" (<digit> & "1"),
        Minus(&'src str) = "d" (digit - <"1">),
        Until(&'src str) = "e" until <digit>,
        Ahead(&'src str) = "f" before <digit>,
        Group { n: u8 } = r"g(?<n>[0-9])+",
        Optional(u8) = "h" <digit>?,
        Choice { value: u8 } = "i" (<value: digit> | "-"),
        TooMany(u8) = "j" <digit> <digit>,
        TooFew(u8, char) = "k" <digit>,
        Unit = "l" <digit>,
        Misspelt { year: u8 } = "m" <yaer: digit>,
        Missing { year: u8, month: u8 } = "n" <year: digit>,
        Twice { a: u8 } = "o" <a: digit> <a: digit>,
        Parameter(u8) = "p" <value: digit> => |_, valeu| valeu.len() as u8,
        Unclosed(u8) = "q" <digit,
        Named(value: u8) = "r",
        Wide(&'src str, &'src str) = "s" <r"a*"> r"a{0,3000}" <r"a*"> "!",
    }
}

fn main() {
    let _ = Token::TooFew(1, 'a');
}
