//! A grammar as written.

use super::rust::{Attribute, Lifetime, Type};
use crate::pipeline::diagnostic::{Region, Reported};
use automata_engine::modes::Step;
use proc_macro2::{Ident, TokenStream};

pub struct Ast {
    /// The path of the runtime crate, if the macro knows it.
    pub runtime: Option<TokenStream>,
    pub definitions: Vec<Definition>,
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub lifetime: Option<Lifetime>,
    pub modes: Vec<ModeBlock>,
    pub rules: Vec<RuleLine>,
}

pub struct Definition {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub pattern: Result<Expr, Reported>,
}

pub struct ModeBlock {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
}

pub struct RuleLine {
    pub attributes: Vec<Attribute>,
    /// The variant, or `_`.
    pub name: Ident,
    pub field: Option<Type>,
    /// The block that it stands in.
    pub mode: Option<Ident>,
    /// `None` for a variant that is only declared.
    pub body: Option<Result<Body, Reported>>,
}

pub struct Body {
    pub trigger: Trigger,
    /// The trigger's tokens.
    pub source: TokenStream,
    pub step: Option<Step<Ident>>,
    pub action: Option<Action>,
}

pub enum Trigger {
    Pattern { pattern: Expr, lookahead: Option<Ahead> },
    Nested { opener: Expr, closer: Expr },
    Eof,
}

pub struct Ahead {
    pub pattern: Expr,
    pub is_negated: bool,
}

pub enum Action {
    /// A closure whose value is the field. `head` is `move |lex|`.
    Closure { head: TokenStream, body: TokenStream },
    /// Anything that can be called, and returns the field or a `Result` of it.
    Function(TokenStream),
}

pub struct Expr {
    pub kind: ExprKind,
    pub region: Region,
    /// Whether it stands in parentheses.
    pub is_grouped: bool,
}

pub enum ExprKind {
    Literal(Literal),
    Name(Ident),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    Not(Box<Expr>),
    Until(Box<Expr>),
    Sequence(Vec<Expr>),
    /// `p & q - r …`
    Filtered(Box<Expr>, Vec<Filter>),
    Choice(Vec<Expr>),
}

pub struct Filter {
    pub operator: FilterOperator,
    pub pattern: Expr,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FilterOperator {
    And,
    Minus,
}

#[derive(Clone)]
pub struct Literal {
    pub value: Value,
    pub ignores_case: bool,
}

#[derive(Clone)]
pub enum Value {
    Text(String),
    Bytes(Vec<u8>),
    Regex(String),
}
