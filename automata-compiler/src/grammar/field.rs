//! The field of a variant.

use crate::diagnostic::{Diagnostic, Diagnostics, Region};
use crate::machine::Input;
use proc_macro2::Span;
use quote::ToTokens;
use syn::{Lifetime, Type, TypeReference};

pub struct Field {
    pub ty: Type,
    pub filling: Filling,
}

/// How a rule without an action fills the field.
#[derive(Clone, Copy, PartialEq)]
pub enum Filling {
    Borrowed,
    Parsed,
    /// A reference to something other than the input.
    Impossible,
    /// The type itself is a mistake.
    Reported,
}

impl Field {
    pub fn new(
        mut ty: Type,
        input: Input,
        lifetime: Option<&Lifetime>,
        errors: &mut Diagnostics,
    ) -> Field {
        while let Type::Group(syn::TypeGroup { elem, .. })
        | Type::Paren(syn::TypeParen { elem, .. }) = ty
        {
            ty = *elem;
        }
        let Type::Reference(reference) = &mut ty else {
            return Field { ty, filling: Filling::Parsed };
        };
        let is_declared = |named: &Lifetime| Some(named) == lifetime || named.ident == "static";
        if !reference.lifetime.as_ref().is_some_and(is_declared) {
            let mistake = Diagnostic::new(
                Region::of(reference),
                "a borrowed field needs the enum's lifetime",
            );
            errors.report(mistake.help("write `enum Token<'src>` and `&'src str`"));
            reference.lifetime = Some(
                lifetime.cloned().unwrap_or_else(|| Lifetime::new("'static", Span::call_site())),
            );
            return Field { ty, filling: Filling::Reported };
        }
        let is_input = reference.lifetime.as_ref() == lifetime && borrows(reference, input);
        Field { ty, filling: if is_input { Filling::Borrowed } else { Filling::Impossible } }
    }

    pub fn spelling(&self) -> String {
        spelling(&self.ty)
    }

    pub fn check_fills_itself(&self, region: Region, input: Input) -> Result<(), Diagnostic> {
        if self.filling != Filling::Impossible {
            return Ok(());
        }
        let source = match input {
            Input::Text => "a text lexer gives `&'src str`",
            Input::Bytes => "a byte lexer gives `&'src [u8]`",
        };
        Err(Diagnostic::new(region, "this field cannot borrow the matched text")
            .note(source)
            .help("change the type, or add an action: `=> |lex| …`"))
    }
}

/// A type as text, to compare and to show.
fn spelling(ty: &Type) -> String {
    let mut spelling = ty.to_token_stream().to_string();
    for (spaced, tight) in [
        ("& ", "&"),
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ::", "::"),
        (":: ", "::"),
        (" ,", ","),
    ] {
        spelling = spelling.replace(spaced, tight);
    }
    spelling
}

fn borrows(reference: &TypeReference, input: Input) -> bool {
    let target = spelling(&reference.elem);
    let name = target.rsplit("::").next().unwrap_or_default();
    reference.mutability.is_none()
        && if input == Input::Text { name == "str" } else { target == "[u8]" }
}
