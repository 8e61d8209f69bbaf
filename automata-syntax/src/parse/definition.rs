//! `let` definitions.

use super::ast::Definition;
use super::pattern;
use super::rust::Attribute;
use super::tokens::TokenReader;
use crate::diagnostic::{Diagnostic, Diagnostics};

/// Adds `name = pattern;`, after `let`.
pub fn definition(
    tokens: &mut TokenReader,
    attributes: Vec<Attribute>,
    definitions: &mut Vec<Definition>,
    errors: &mut Diagnostics,
) {
    let name = errors.check(tokens.expect_name("a name for the definition")).ok();
    let pattern = name.as_ref().map(|name| {
        pattern::check_not_reserved(name)?;
        tokens.expect("=")?;
        let pattern = pattern::pattern(tokens, definitions)?;
        pattern::refuse_rule_form(tokens, definitions)?;
        Ok::<_, Diagnostic>(pattern)
    });
    let pattern = pattern.map(|pattern| errors.check(pattern));
    if !matches!(pattern, Some(Ok(_))) || errors.check(tokens.expect(";")).is_err() {
        let starts_item = |tokens: &TokenReader| {
            tokens.is("#") || ["let", "pub", "enum"].iter().any(|word| tokens.is_word(word))
        };
        tokens.take_until(|tokens| starts_item(tokens) || tokens.is(";") || tokens.is(","));
        let _ = tokens.eat(";") || tokens.eat(",");
    }
    definitions.extend(name.zip(pattern).map(|(name, pattern)| Definition {
        attributes,
        name,
        pattern,
    }));
}
