//! The classic lexer of a compiler course, for a small Pascal.
//!
//! `cargo run --example pascal [FILE]`

use automata_runtime::lexer;
use std::collections::HashMap;
use std::process::ExitCode;

lexer! {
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
}

#[derive(Debug, PartialEq)]
enum Relation {
    Lt,
    Le,
    Eq,
    Ne,
    Gt,
    Ge,
}

/// An identifier's place in the symbol table.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Entry(usize);

#[derive(Default)]
struct SymbolTable<'src> {
    /// Each name as first spelled.
    names: Vec<&'src str>,
    /// By name in lower case, since Pascal ignores case.
    entries: HashMap<String, Entry>,
}

impl<'src> SymbolTable<'src> {
    fn enter(&mut self, name: &'src str) -> Entry {
        *self.entries.entry(name.to_ascii_lowercase()).or_insert_with(|| {
            self.names.push(name);
            Entry(self.names.len() - 1)
        })
    }
}

const SAMPLE: &str = "\
program Circle; { the area of a circle }
const pi = 3.1416;
var r, area: real;
begin
  r := 6.343E4;
  if r >= 0 then area := pi * r ** 2
  else writeln('it''s negative')
end.
";

fn main() -> ExitCode {
    let source = automata_examples::input(SAMPLE);
    let mut lexer = Token::lexer(&source);
    let status = automata_examples::list(&source, &mut lexer);
    eprintln!("symbol table: {}", lexer.state().names.join(", "));
    status
}

#[cfg(test)]
mod tests {
    use super::{Entry, Relation, Token};

    fn tokens(source: &str) -> Vec<Token<'_>> {
        Token::lexer(source).map(|item| item.unwrap().0).collect()
    }

    #[test]
    fn a_constant_declaration() {
        let expected = [
            Token::Const,
            Token::Id(Entry(0)),
            Token::Relation(Relation::Eq),
            Token::Num(31416.0 / 1e4),
            Token::Punctuation(';'),
        ];
        assert_eq!(tokens("const pi = 3.1416;"), expected);
    }

    #[test]
    fn numbers_are_one_token_each() {
        assert_eq!(
            tokens("343 45.56 6.343E4 1.4322E-20"),
            [343.0, 45.56, 6.343e4, 1.4322e-20].map(Token::Num)
        );
    }

    #[test]
    fn the_longest_operator_wins() {
        let tokens = tokens("E = M * C ** 2");
        assert_eq!(
            (tokens.len(), &tokens[3], &tokens[5]),
            (7, &Token::Operator("*"), &Token::Operator("**"))
        );
    }

    #[test]
    fn a_name_is_entered_once() {
        assert_eq!(tokens("a b { c } A"), [0, 1, 0].map(|entry| Token::Id(Entry(entry))));
    }

    #[test]
    fn lexing_goes_on_after_an_error() {
        assert_eq!(automata_examples::kinds(Token::lexer("a ?? b")), "Id ! Id");
    }
}
