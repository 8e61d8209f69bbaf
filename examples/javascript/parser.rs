//! As much of a parser as it takes to know what may come next.

use crate::token::{Shared, Token};
use automata_runtime::{Item, Lexer};

#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Statement,
    Operand,
    /// A `/` divides only here.
    Operator,
}

/// Gives each item, with whether a line break comes before it.
pub struct Parser<'src> {
    lexer: Lexer<'src, Token<'src>, Shared>,
    expect: Expect,
    /// The last token, if it is a dot or a keyword.
    last: Option<Token<'src>>,
    /// For each open bracket, what may follow its closing one.
    after: Vec<Expect>,
}

impl<'src> Parser<'src> {
    pub fn new(source: &'src str) -> Self {
        Parser {
            lexer: Token::lexer(source),
            expect: Expect::Statement,
            last: None,
            after: Vec::new(),
        }
    }

    fn open(&mut self, inside: Expect, after: Expect) -> Expect {
        self.after.push(after);
        inside
    }

    fn take(&mut self, token: Token<'src>, starts_line: bool) {
        use {Expect::*, Token as T};
        let last = self.last.replace(token);
        // A semicolon is inserted where these may not be parted from what follows.
        if starts_line && (token == T::Step || last == Some(T::Name("return"))) {
            self.expect = Statement;
        }
        self.expect = match token {
            T::Name(_) if last == Some(T::Dot) => {
                self.last = None;
                Operator
            }
            T::Name("do" | "else") | T::Semicolon | T::Arrow => Statement,
            T::Name(
                "await" | "case" | "delete" | "in" | "instanceof" | "new" | "return" | "throw"
                | "typeof" | "void" | "yield",
            ) => Operand,
            T::Name("of") if self.expect == Operator => Operand,
            T::Operator | T::Slash | T::Dot => Operand,
            T::Step => self.expect,
            T::Open('(') if matches!(last, Some(T::Name("if" | "for" | "while" | "with"))) => {
                self.open(Operand, Statement)
            }
            T::Open('{') if self.expect != Operand => self.open(Statement, Statement),
            T::Open(_) | T::Substitution => self.open(Operand, Operator),
            T::Close => self.after.pop().unwrap_or(Statement),
            T::Name(_) | T::Number | T::String | T::Regex | T::Text | T::Backtick => Operator,
        };
    }
}

impl<'src> Iterator for Parser<'src> {
    type Item = (Item<Token<'src>>, bool);

    fn next(&mut self) -> Option<Self::Item> {
        self.lexer.state_mut().expects_operator = self.expect == Expect::Operator;
        let item = self.lexer.next()?;
        let starts_line = std::mem::take(&mut self.lexer.state_mut().has_break);
        item.iter().for_each(|(token, _)| self.take(*token, starts_line));
        Some((item, starts_line))
    }
}
