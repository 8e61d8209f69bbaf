//! A field of a variant.

use super::attributes::{Attributes, Site};
use crate::construct::Encoding;
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region};
use automata_syntax::parse::ast::FieldLine;
use automata_syntax::parse::generics::Generics;
use automata_syntax::parse::rust::{Attribute, Lifetime, Type, is_punct, spelling};
use proc_macro2::{Ident, TokenTree};
use quote::quote;

pub struct Field {
    pub attributes: Vec<Attribute>,
    pub name: Option<Ident>,
    /// As the enum declares it, and as the lexer's tokens have it.
    pub declared: Type,
    pub ty: Type,
    pub filling: Filling,
}

/// How a rule without an action fills the field.
#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    /// With the text as it is.
    Borrowed,
    /// As the runtime's `Fill` says.
    Converted,
    /// A reference to something other than the input.
    Impossible,
    /// The type itself is a mistake.
    Reported,
}

impl Field {
    pub fn new(
        line: FieldLine,
        encoding: Encoding,
        generics: &Generics,
        errors: &mut Diagnostics,
    ) -> Field {
        let attributes = Attributes::read(line.attributes, Site::Field, errors).others;
        let (ty, filling) =
            filling(Type(generics.specialized(line.ty.0.clone())), encoding, generics, errors);
        let declared = if filling == Filling::Reported { ty.clone() } else { line.ty };
        Field { attributes, name: line.name, declared, ty, filling }
    }

    /// The type that a text is converted to: its own, or the one inside its `Option`.
    pub fn target(&self) -> Type {
        self.ty.inside_option().unwrap_or_else(|| self.ty.clone())
    }

    pub fn check_fills_itself(&self) -> Result<(), Diagnostic> {
        if self.filling != Filling::Impossible {
            return Ok(());
        }
        Err(Diagnostic::new(Region::of(&self.ty), "this field cannot borrow the matched text")
            .note("that is a `&'src str` or a `&'src [u8]`, with the input's lifetime")
            .help("change the type, or add an action: `=> |lex| …`"))
    }
}

fn filling(
    ty: Type,
    encoding: Encoding,
    generics: &Generics,
    errors: &mut Diagnostics,
) -> (Type, Filling) {
    let trees = ty.trees();
    let Some((and, rest)) = trees.split_first().filter(|(first, _)| is_punct(first, '&')) else {
        return (ty, Filling::Converted);
    };
    let named = Lifetime::starting(rest);
    let target = &rest[if named.is_some() { 2 } else { 0 }..];
    if !named
        .as_ref()
        .is_some_and(|named| named.0 == "static" || generics.lifetimes().any(|it| it == named))
    {
        let mistake =
            Diagnostic::new(Region::of(&ty), "a borrowed field needs the enum's lifetime");
        errors.report(mistake.help("write `enum Token<'src>` and `&'src str`"));
        let lifetime = generics.input.as_ref().cloned().unwrap_or_else(|| Lifetime::new("static"));
        return (Type(quote!(#and #lifetime #(#target)*)), Filling::Reported);
    }
    let filling = match encoding_of(target).filter(|_| named.as_ref() == generics.input.as_ref()) {
        Some(own) if own == encoding => Filling::Borrowed,
        Some(_) => Filling::Converted,
        None => Filling::Impossible,
    };
    (ty, filling)
}

/// The lexers whose input has the type `target`.
fn encoding_of(target: &[TokenTree]) -> Option<Encoding> {
    let target = spelling(target);
    let is_text = !target.starts_with("mut ") && target.rsplit("::").next() == Some("str");
    is_text.then_some(Encoding::Text).or((target == "[u8]").then_some(Encoding::Bytes))
}
