//! The parameters of the enum, and its `where` clause.

use super::rust::{Lifetime, Type, has_lifetime, replaced};
use super::tokens::TokenReader;
use crate::diagnostic::{Diagnostic, Diagnostics};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone, Default)]
pub struct Generics {
    /// All of it, as written.
    pub written: TokenStream,
    /// Those that the lexer is generic over.
    pub parameters: Vec<GenericParameter>,
    /// What the lexer's tokens have for each parameter as written.
    pub arguments: Vec<TokenStream>,
    /// The lifetime of the input, if the enum has it or an option names it.
    pub input: Option<Lifetime>,
    /// The types that options have chosen for parameters.
    chosen: Vec<(Ident, Type)>,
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
            (TokenReader::new(visible, end), Generics { written, ..Generics::default() });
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
        generics.arguments =
            generics.parameters.iter().map(|it| it.name.to_token_stream()).collect();
        let input = generics.lifetimes().next().cloned();
        Ok(Generics { input, ..generics })
    }

    /// Applies `#[lexer(lifetime = …, type T = …)]`.
    pub fn choose(
        &mut self,
        input: Option<Lifetime>,
        types: Vec<(Ident, Type)>,
        errors: &mut Diagnostics,
    ) {
        self.input = input.or(self.input.take());
        for (name, ty) in types {
            let Some(index) =
                self.parameters.iter().position(|it| it.name == GenericName::Type(name.clone()))
            else {
                errors.report(
                    Diagnostic::new(
                        name.span(),
                        format_args!("the enum has no type parameter `{name}`"),
                    )
                    .help("declare it, or remove the option"),
                );
                continue;
            };
            self.parameters.remove(index);
            let input = self.input.clone().unwrap_or_else(|| Lifetime::new("src"));
            if has_lifetime(&ty, &input) && self.lifetimes().all(|it| *it != input) {
                let declaration = input.to_token_stream();
                self.parameters.insert(
                    0,
                    GenericParameter { name: GenericName::Lifetime(input.clone()), declaration },
                );
                self.input = Some(input);
            }
            self.chosen.push((name, ty));
        }
        self.arguments =
            self.arguments.iter().map(|argument| self.specialized(argument.clone())).collect();
        self.predicates = self.specialized(self.predicates.clone());
    }

    /// `tokens` with the chosen types in place of their parameters.
    pub fn specialized(&self, tokens: TokenStream) -> TokenStream {
        let chosen =
            |word: &str| Some(self.chosen.iter().find(|(name, _)| name == word)?.1.0.clone());
        if self.chosen.is_empty() { tokens } else { replaced(tokens, &chosen) }
    }

    pub fn lifetimes(&self) -> impl Iterator<Item = &Lifetime> {
        self.parameters.iter().filter_map(|parameter| match &parameter.name {
            GenericName::Lifetime(lifetime) => Some(lifetime),
            _ => None,
        })
    }
}

fn parameter(tokens: &mut TokenReader) -> Result<GenericParameter, Diagnostic> {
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
