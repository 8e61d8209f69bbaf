//! A grammar as written.

use super::generics::Generics;
use super::rust::{Attribute, Type};
use crate::diagnostic::{Region, Reported};
use automata_engine::modes::Step;
use proc_macro2::{Ident, TokenStream};

pub struct Ast {
    /// The path of the runtime crate, if the macro knows it.
    pub runtime: Option<TokenStream>,
    /// Whether its reader asks for the plain scanner.
    pub is_plain: bool,
    /// Whether every included file has been read. If not, an unknown name is no further mistake.
    pub is_whole: bool,
    pub definitions: Vec<Definition>,
    pub attributes: Vec<Attribute>,
    pub visibility: TokenStream,
    pub name: Ident,
    pub generics: Generics,
    pub modes: Vec<ModeBlock>,
    pub rules: Vec<RuleLine>,
    /// The names of the rules that `#[cfg]` has left out.
    pub left_out: Vec<String>,
}

pub struct Definition {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub parameters: Vec<Ident>,
    pub pattern: Result<Expr, Reported>,
    /// Whether it is from another file, which others may share.
    pub is_included: bool,
}

pub struct ModeBlock {
    pub attributes: Vec<Attribute>,
    /// `None` for `*`.
    pub names: Option<Vec<Ident>>,
    /// Whether `#[cfg]` has left it in.
    pub is_on: bool,
}

pub struct RuleLine {
    pub attributes: Vec<Attribute>,
    /// The variant, or `_`.
    pub name: Ident,
    pub fields: FieldList,
    /// The index of the block that it stands in.
    pub block: Option<usize>,
    /// `None` for a variant that is only declared.
    pub body: Option<Result<Body, Reported>>,
    pub discriminant: Option<TokenStream>,
}

#[derive(Default)]
pub struct FieldList {
    pub style: FieldStyle,
    pub fields: Vec<FieldLine>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum FieldStyle {
    #[default]
    Unit,
    Tuple,
    Struct,
}

pub struct FieldLine {
    pub attributes: Vec<Attribute>,
    pub name: Option<Ident>,
    pub ty: Type,
}

pub struct Body {
    pub trigger: Trigger,
    pub after: Option<Condition>,
    /// The tokens of those two.
    pub source: TokenStream,
    pub guard: Option<Action>,
    pub step: Option<Step<Ident>>,
    pub action: Option<Action>,
}

pub enum Trigger {
    Pattern { pattern: Expr, lookahead: Option<Condition> },
    Opened { opener: Expr, lookahead: Option<Condition>, body: Option<BodyCapture>, ending: Ending },
    Upto(Expr),
    Eof,
    Else,
}

/// `<..>` or `<name: ..>`
pub struct BodyCapture {
    pub name: Option<Ident>,
    pub region: Region,
}

/// How the match of an opener goes on.
pub enum Ending {
    Nested(Expr),
    Closed(Box<Closer>),
    /// The name of the capture that has the count.
    Counted(Ident),
}

/// `closed by pattern after … before … escaped by … nesting …`
pub struct Closer {
    pub pattern: Expr,
    pub after: Option<Condition>,
    pub lookahead: Option<Condition>,
    pub escape: Option<Expr>,
    pub nesting: Option<Expr>,
}

/// What follows `after` or `before`, and whether `not` precedes that.
pub struct Condition {
    pub pattern: Expr,
    pub is_negated: bool,
}

pub enum Action {
    Closure(Box<ClosureAction>),
    /// The path of anything that can be called.
    Function(TokenStream),
}

pub struct ClosureAction {
    /// All of it, as written.
    pub written: TokenStream,
    /// The first parameter, with its type if it has one.
    pub lex: TokenStream,
    /// The others, which take captures.
    pub parameters: Vec<Parameter>,
    /// The return type. With one, a closure means what a function would.
    pub output: Option<TokenStream>,
    pub body: TokenStream,
}

pub struct Parameter {
    pub pattern: TokenStream,
    /// The variable, if the pattern is one.
    pub name: Option<Ident>,
    pub ty: Option<Type>,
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
    /// A definition with parameters, and its arguments.
    Call(Ident, Vec<Expr>),
    Repeat {
        body: Box<Expr>,
        min: u32,
        max: Option<u32>,
    },
    /// `<p>` or `<name: p>`
    Capture(Option<Ident>, Box<Expr>),
    Not(Box<Expr>),
    Until(Box<Expr>),
    Sequence(Vec<Expr>),
    /// `p & q - r …`
    Filtered(Box<Expr>, Vec<FilterClause>),
    Choice(Vec<Expr>),
}

pub struct FilterClause {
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

impl Expr {
    /// Its operands.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Name(_) => Vec::new(),
            ExprKind::Repeat { body, .. }
            | ExprKind::Capture(_, body)
            | ExprKind::Not(body)
            | ExprKind::Until(body) => vec![body],
            ExprKind::Call(_, parts) | ExprKind::Sequence(parts) | ExprKind::Choice(parts) => {
                parts.iter().collect()
            }
            ExprKind::Filtered(first, filters) => {
                [&**first].into_iter().chain(filters.iter().map(|it| &it.pattern)).collect()
            }
        }
    }
}

impl Literal {
    /// The text, unless it is a regex.
    pub fn bytes(&self) -> Option<&[u8]> {
        match &self.value {
            Value::Text(text) => Some(text.as_bytes()),
            Value::Bytes(bytes) => Some(bytes),
            Value::Regex(_) => None,
        }
    }
}
