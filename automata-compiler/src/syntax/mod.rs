//! From tokens to a syntax tree.
//!
//! `syn` parses the Rust inside a grammar: types, attributes and literals. The
//! rest is parsed here, a rule at a time, so that one bad rule hides no other.

mod action;
pub mod ast;
mod pattern;
mod rule;
mod tokens;

use crate::diagnostic::{Diagnostic, Diagnostics, Region};
use ast::{Ast, Definition};
use proc_macro2::{Delimiter, Span, TokenStream};
use syn::{Attribute, GenericParam, Generics, Lifetime, Visibility};
use tokens::Tokens;

pub use pattern::MAX_NESTING;

/// Parses a grammar. `None` if it has no enum to go on with.
pub fn parse(input: TokenStream, errors: &mut Diagnostics) -> Option<Ast> {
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

/// `name = pattern;`, after `let`.
fn definition(
    tokens: &mut Tokens,
    attributes: Vec<Attribute>,
    errors: &mut Diagnostics,
) -> Option<Definition> {
    let name = errors.check(tokens.expect_name("a name for the definition")).ok();
    let pattern = name.as_ref().map(|name| {
        pattern::check_not_reserved(name)?;
        tokens.expect("=")?;
        let pattern = pattern::pattern(tokens)?;
        pattern::refuse_rule_form(tokens)?;
        Ok::<_, Diagnostic>(pattern)
    });
    let pattern = pattern.map(|pattern| errors.check(pattern));
    if !matches!(pattern, Some(Ok(_))) || errors.check(tokens.expect(";")).is_err() {
        let starts_item = |tokens: &Tokens| {
            tokens.is("#") || ["let", "pub", "enum"].iter().any(|word| tokens.is_word(word))
        };
        tokens.take_until(|tokens| starts_item(tokens) || tokens.is(";") || tokens.is(","));
        let _ = tokens.eat(";") || tokens.eat(",");
    }
    Some(Definition { attributes, name: name?, pattern: pattern? })
}

/// `pub enum Name<'src> { … }`
fn header(
    tokens: &mut Tokens,
) -> Result<(Visibility, syn::Ident, Generics, proc_macro2::Group), Diagnostic> {
    let visibility = tokens.visibility()?;
    if !tokens.eat_word("enum") {
        return Err(tokens
            .expected("`let` or `enum`")
            .help("a grammar is `let` definitions, then one enum of rules"));
    }
    let name = tokens.expect_name("a name for the enum")?;
    let generics = syn::parse2(tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace)))?;
    let body = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
    Ok((visibility, name, generics, body))
}

fn lifetime(generics: Generics) -> Result<Option<Lifetime>, Diagnostic> {
    match Vec::from_iter(&generics.params)[..] {
        [] => Ok(None),
        [GenericParam::Lifetime(only)] if only.bounds.is_empty() => Ok(Some(only.lifetime.clone())),
        _ => Err(Diagnostic::new(
            Region::of(&generics),
            "a token enum takes one lifetime at most, and no other parameter",
        )
        .help("write `<'src>` to borrow from the input")),
    }
}
