//! `let` definitions.

use super::ast::Definition;
use super::pattern;
use super::rust::Attribute;
use super::scope::Scope;
use super::tokens::TokenReader;
use crate::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Delimiter, Group, Ident};

/// `name = pattern;` or `name(parameters) = pattern;`, after `let`.
pub fn definition(
    tokens: &mut TokenReader,
    attributes: Vec<Attribute>,
    definitions: &[Definition],
    errors: &mut Diagnostics,
) -> Option<Definition> {
    let name = errors.check(tokens.expect_name("a name for the definition")).ok();
    let mut parameters = Vec::new();
    let pattern = name.as_ref().map(|name| {
        pattern::check_not_reserved(name)?;
        if let Some(group) = tokens.group(Delimiter::Parenthesis) {
            read_parameters(&group, &mut parameters)?;
        }
        tokens.expect("=")?;
        let scope = Scope { defining: Some((name, &parameters)), ..Scope::new(definitions) };
        let pattern = pattern::pattern(tokens, scope)?;
        pattern::refuse_rule_form(tokens, scope)?;
        Ok::<_, Diagnostic>(pattern)
    });
    let pattern = pattern.map(|pattern| errors.check(pattern));
    if !matches!(pattern, Some(Ok(_))) || errors.check(tokens.expect(";")).is_err() {
        let starts_item = |tokens: &TokenReader| {
            tokens.is("#")
                || tokens.starts_include()
                || ["let", "pub", "enum"].iter().any(|word| tokens.is_word(word))
        };
        tokens.take_until(|tokens| starts_item(tokens) || tokens.is(";") || tokens.is(","));
        let _ = tokens.eat(";") || tokens.eat(",");
    }
    Some(Definition { attributes, name: name?, parameters, pattern: pattern?, is_included: false })
}

fn read_parameters(group: &Group, parameters: &mut Vec<Ident>) -> Result<(), Diagnostic> {
    let mut tokens = TokenReader::inside(group);
    while parameters.is_empty() || !tokens.is_empty() {
        let name = tokens.expect_name("a name for the parameter")?;
        pattern::check_not_reserved(&name)?;
        if parameters.contains(&name) {
            let message = format!("the parameter `{name}` is given twice");
            return Err(Diagnostic::new(name.span(), message).help("rename one"));
        }
        parameters.push(name);
        if !tokens.is_empty() {
            tokens.expect(",")?;
        }
    }
    Ok(())
}
