//! The parameters of the enum, and its `where` clause.

use super::rust::Lifetime;
use super::tokens::Tokens;
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone, Default)]
pub struct Generics {
    /// All of it, as written.
    pub written: TokenStream,
    pub parameters: Vec<GenericParameter>,
    /// Each with a comma after it.
    pub predicates: TokenStream,
}

#[derive(Clone)]
pub struct GenericParameter {
    pub name: GenericName,
    /// With its bounds, and without a default.
    pub declaration: TokenStream,
}

#[derive(Clone, PartialEq)]
pub enum GenericName {
    Lifetime(Lifetime),
    Type(Ident),
    Const(Ident),
}

impl GenericName {
    pub fn ident(&self) -> &Ident {
        let (GenericName::Lifetime(Lifetime(name))
        | GenericName::Type(name)
        | GenericName::Const(name)) = self;
        name
    }
}

impl ToTokens for GenericName {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            GenericName::Lifetime(lifetime) => lifetime.to_tokens(tokens),
            other => other.ident().to_tokens(tokens),
        }
    }
}

impl Generics {
    /// What stands between the enum's name and its body.
    pub fn parse(
        written: TokenStream,
        end: Span,
        errors: &mut Diagnostics,
    ) -> Result<Generics, Diagnostic> {
        let visible = super::rust::visible(written.clone()).into_iter().collect();
        let (mut tokens, mut generics) =
            (Tokens::new(visible, end), Generics { written, ..Generics::default() });
        if tokens.eat("<") {
            while !tokens.eat(">") {
                tokens.attributes(errors);
                generics.parameters.push(parameter(&mut tokens)?);
                if !tokens.eat(",") && !tokens.is(">") {
                    return Err(tokens.expected("`,` or `>`"));
                }
            }
        }
        if !tokens.is_empty() && !tokens.eat_word("where") {
            return Err(tokens.expected("`{`"));
        }
        while !tokens.is_empty() {
            let predicate = tokens.take_to_comma();
            generics.predicates.extend(quote!(#predicate,));
            tokens.eat(",");
        }
        Ok(generics)
    }

    /// The first lifetime, which is the input's.
    pub fn input(&self) -> Option<&Lifetime> {
        self.lifetimes().next()
    }

    pub fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.parameters.iter().filter_map(|parameter| match &parameter.name {
            GenericName::Lifetime(lifetime) => Some(lifetime),
            _ => None,
        })
    }
}

fn parameter(tokens: &mut Tokens) -> Result<GenericParameter, Diagnostic> {
    let start = tokens.mark();
    let name: fn(Ident) -> GenericName = match () {
        () if tokens.eat("'") => |name| GenericName::Lifetime(Lifetime(name)),
        () if tokens.eat_word("const") => GenericName::Const,
        () => GenericName::Type,
    };
    let name = name(tokens.expect_name("a lifetime, or the name of a parameter")?);
    tokens.take_outside_angles(&[",", ">", "="]);
    let declaration = tokens.since(start);
    tokens.take_outside_angles(&[",", ">"]);
    Ok(GenericParameter { name, declaration })
}
