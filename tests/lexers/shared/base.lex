include!("numbers.lex");
let name = r"[a-z]+";

enum Base {
    _ = " ",
    Name = name,
    Number(u32) = digits(r"[0-9]") => |lex| lex.text().replace('_', "").parse().ok(),
    Quote = '"' -> push(string),
    mode string { include!("string.lex"); }
}
