//! From tokens to a syntax tree.
//!
//! A grammar is parsed a rule at a time, so that one bad rule hides no other.

mod action;
pub mod ast;
mod definition;
mod pattern;
mod rule;
pub mod rust;
mod tokens;

use crate::pipeline::diagnostic::{Diagnostic, Diagnostics, Region};
use ast::Ast;
use definition::definition;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use rust::Lifetime;

pub use pattern::MAX_NESTING;
pub use tokens::Tokens;

/// Parses a grammar. `None` if it has no enum to go on with.
pub fn grammar(input: TokenStream, errors: &mut Diagnostics) -> Option<Ast> {
    let mut tokens = Tokens::new(input, Span::call_site());
    // The runtime's wrapper passes its own path first.
    let runtime = tokens.group(Delimiter::Bracket).map(|group| group.stream());
    let mut definitions = Vec::new();
    let attributes = loop {
        let attributes = tokens.attributes(errors);
        if !tokens.eat_word("let") {
            break attributes;
        }
        definitions.extend(definition(&mut tokens, attributes, errors));
    };
    let header = header(&mut tokens);
    let (visibility, name, generics, body) = errors.check(header).ok()?;
    let lifetime = errors.check(lifetime(generics)).unwrap_or_default();
    let (rules, modes) = rule::body(Tokens::inside(&body), &mut definitions, errors);
    if let Some(extra) = tokens.peek() {
        let help = match tokens.is_word("let") {
            true => "move the definition above the enum",
            false => "a grammar is `let` definitions, then one enum",
        };
        errors.report(Diagnostic::new(extra.span(), "nothing may follow the enum").help(help));
        while !tokens.is_empty() {
            match tokens.eat_word("let") {
                true => definitions.extend(definition(&mut tokens, Vec::new(), errors)),
                false => drop(tokens.next()),
            }
        }
    }
    Some(Ast { runtime, definitions, attributes, visibility, name, lifetime, modes, rules })
}

/// `pub enum Name<'src> { … }`
fn header(tokens: &mut Tokens) -> Result<(TokenStream, Ident, TokenStream, Group), Diagnostic> {
    let visibility = tokens.visibility();
    if !tokens.eat_word("enum") {
        return Err(tokens
            .expected("`let` or `enum`")
            .help("a grammar is `let` definitions, then one enum of rules"));
    }
    let name = tokens.expect_name("a name for the enum")?;
    let generics = tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace));
    let body = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
    Ok((visibility, name, generics, body))
}

fn lifetime(generics: TokenStream) -> Result<Option<Lifetime>, Diagnostic> {
    let trees = rust::visible(generics.clone());
    match (
        rust::spelling(&trees).replace(", ", "").as_str(),
        trees.get(1..).and_then(Lifetime::starting),
    ) {
        ("" | "<>", _) => Ok(None),
        (spelling, Some(only)) if spelling == format!("<'{}>", only.0) => Ok(Some(only)),
        _ => Err(Diagnostic::new(
            Region::of(&generics),
            "a token enum takes one lifetime at most, and no other parameter",
        )
        .help("write `<'src>` to borrow from the input")),
    }
}
