//! From tokens to a syntax tree.
//!
//! A grammar is parsed a rule at a time, so that one bad rule hides no other.

mod action;
pub mod ast;
pub mod body;
mod definition;
mod fields;
pub mod generics;
mod pattern;
mod rule;
pub mod rust;
mod tokens;
mod trigger;

use crate::diagnostic::{Diagnostic, Diagnostics};
use ast::Ast;
use definition::definition;
use generics::Generics;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};

pub use action::skip as skip_action;
pub use pattern::MAX_NESTING;
pub use pattern::is_reserved;
pub use tokens::TokenReader;

/// Parses a grammar. `None` if it has no enum to go on with.
pub fn grammar(input: TokenStream, errors: &mut Diagnostics) -> Option<Ast> {
    let mut tokens = TokenReader::new(input, Span::call_site());
    let mut definitions = Vec::new();
    let attributes = loop {
        let attributes = tokens.attributes(errors);
        if !tokens.eat_word("let") {
            break attributes;
        }
        definition(&mut tokens, attributes, &mut definitions, errors);
    };
    let header = header(&mut tokens);
    let (visibility, name, generics, body) = errors.check(header).ok()?;
    let generics = Generics::parse(generics, body.span_open(), errors);
    let generics = errors.check(generics).unwrap_or_default();
    let (rules, modes) = rule::body(TokenReader::inside(&body), &mut definitions, errors);
    if let Some(extra) = tokens.peek() {
        let help = match tokens.is_word("let") {
            true => "move the definition above the enum",
            false => "a grammar is `let` definitions, then one enum",
        };
        errors.report(Diagnostic::new(extra.span(), "nothing may follow the enum").help(help));
        while !tokens.is_empty() {
            match tokens.eat_word("let") {
                true => definition(&mut tokens, Vec::new(), &mut definitions, errors),
                false => drop(tokens.next()),
            }
        }
    }
    Some(Ast {
        runtime: None,
        is_plain: false,
        definitions,
        attributes,
        visibility,
        name,
        generics,
        modes,
        rules,
    })
}

/// `pub enum Name<'src> { … }`
fn header(
    tokens: &mut TokenReader,
) -> Result<(TokenStream, Ident, TokenStream, Group), Diagnostic> {
    let visibility = tokens.visibility();
    if !tokens.eat_word("enum") {
        return Err(tokens
            .expected("`let` or `enum`")
            .help("a grammar is `let` definitions, then one enum of rules"));
    }
    let name = tokens.expect_name("a name for the enum")?;
    // The default of a const parameter may be in braces too.
    let is_default = |tokens: &TokenReader| tokens.is_at(1, ">") || tokens.is_at(1, ",");
    let generics = tokens.take_until(|tokens| {
        tokens.is_group(Delimiter::Brace) && !(is_default(tokens) && tokens.peek_at(2).is_some())
    });
    let body = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
    Ok((visibility, name, generics, body))
}
