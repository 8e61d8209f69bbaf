let letter = r"[A-Za-z]";
let digit = r"[0-9]";
let id = letter (letter | digit)*;
let num = digit+ ("." digit+)? ("E"i r"[+-]"? digit+)?;

#[derive(Debug, PartialEq)]
#[lexer(state = SymbolTable<'src>)]
enum Token<'src> {
    _ = r"\s+",
    _ = "{" until "}",
    _ = "(*" until "*)",

    Program = "program"i,
    Const = "const"i,
    Var = "var"i,
    Begin = "begin"i,
    End = "end"i,
    If = "if"i,
    Then = "then"i,
    Else = "else"i,
    While = "while"i,
    Do = "do"i,

    Id(Entry) = id => |lex| lex.state.enter(lex.text()),
    Num(f64) = num,
    Literal(&'src str) = "'" (r"[^'\r\n]" | "''")* "'",

    Relation(Relation) = "<" => |_| Relation::Lt,
    Relation(Relation) = "<=" => |_| Relation::Le,
    Relation(Relation) = "=" => |_| Relation::Eq,
    Relation(Relation) = "<>" => |_| Relation::Ne,
    Relation(Relation) = ">" => |_| Relation::Gt,
    Relation(Relation) = ">=" => |_| Relation::Ge,

    Assign = ":=",
    Operator(&'src str) = "+" | "-" | "*" | "/" | "**",
    Punctuation(char) = r"[()\[\],.:;]",
}
