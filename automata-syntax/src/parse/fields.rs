//! The fields of a variant, and its discriminant.

use super::ast::{FieldLine, FieldList, FieldStyle};
use super::rust::{Type, is_word};
use super::tokens::TokenReader;
use crate::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// `(A, B)` or `{ a: A }`. After a mistake, the fields before it.
pub fn list(group: &Group, errors: &mut Diagnostics) -> (FieldList, Result<(), Diagnostic>) {
    let style =
        if group.delimiter() == Delimiter::Brace { FieldStyle::Struct } else { FieldStyle::Tuple };
    let (mut tokens, mut list) =
        (TokenReader::inside(group), FieldList { style, fields: Vec::new() });
    while !tokens.is_empty() {
        match field(&mut tokens, style, errors) {
            Ok(field) => list.fields.push(field),
            Err(mistake) => return (list, Err(mistake)),
        }
        tokens.eat(",");
    }
    (list, Ok(()))
}

fn field(
    tokens: &mut TokenReader,
    style: FieldStyle,
    errors: &mut Diagnostics,
) -> Result<FieldLine, Diagnostic> {
    const FORMS: &str = "fields are written as in Rust: `Pair(u8, u8)` or `Date { year: u16 }`";
    let attributes = tokens.attributes(errors);
    let name = (style == FieldStyle::Struct).then(|| {
        let name = tokens.expect_name("a name for the field")?;
        tokens.expect(":").map(|()| name)
    });
    let name = name.transpose().map_err(|mistake| mistake.help(FORMS))?;
    if tokens.is_at(1, ":") && !tokens.is_at(1, "::") && !tokens.is("::") {
        return Err(
            Diagnostic::new(tokens.span(), "a field with a name belongs in braces").help(FORMS)
        );
    }
    match tokens.take_to_comma() {
        ty if ty.is_empty() => Err(tokens.expected("a type").help(FORMS)),
        ty => Ok(FieldLine { attributes, name, ty: Type(ty) }),
    }
}

/// `= 100`, `= b'+' as u8` or `= { LAST + 1 }`, if what follows the `=` can be no pattern.
pub fn discriminant(tokens: &mut TokenReader) -> Option<TokenStream> {
    let start = tokens.mark();
    let value = tokens.eat("=").then(|| {
        tokens.take_until(|tokens| {
            tokens.is(",") || tokens.is("=>") || tokens.is("->") || tokens.starts_item()
        })
    });
    let trees = super::rust::visible(value.clone().unwrap_or_default());
    let is_number = |tree: &TokenTree| {
        tree.to_string().trim_start_matches('-').starts_with(|it: char| it.is_ascii_digit())
    };
    let is_expression = match &trees[..] {
        [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => true,
        [TokenTree::Punct(_), second, ..] if is_number(second) => true,
        [first, rest @ ..] => is_number(first) || rest.iter().any(|tree| is_word(tree, "as")),
        [] => false,
    };
    if is_expression && (tokens.is_empty() || tokens.is(",")) {
        return value;
    }
    tokens.reset(start);
    None
}
