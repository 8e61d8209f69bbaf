//! The field of a variant.

use crate::pipeline::construct::Encoding;
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics, Region};
use crate::pipeline::parse::rust::{Lifetime, Type, is_punct, spelling};
use proc_macro2::TokenTree;
use quote::quote;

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
        ty: Type,
        encoding: Encoding,
        lifetime: Option<&Lifetime>,
        errors: &mut Diagnostics,
    ) -> Field {
        let trees = ty.trees();
        let Some((and, rest)) = trees.split_first().filter(|(first, _)| is_punct(first, '&'))
        else {
            return Field { ty, filling: Filling::Parsed };
        };
        let named = Lifetime::starting(rest);
        let target = &rest[if named.is_some() { 2 } else { 0 }..];
        if !named.as_ref().is_some_and(|named| Some(named) == lifetime || named.0 == "static") {
            let mistake =
                Diagnostic::new(Region::of(&ty), "a borrowed field needs the enum's lifetime");
            errors.report(mistake.help("write `enum Token<'src>` and `&'src str`"));
            let lifetime = lifetime.cloned().unwrap_or_else(|| Lifetime::new("static"));
            return Field {
                ty: Type(quote!(#and #lifetime #(#target)*)),
                filling: Filling::Reported,
            };
        }
        let is_input = named.as_ref() == lifetime && is_source(target, encoding);
        Field { ty, filling: if is_input { Filling::Borrowed } else { Filling::Impossible } }
    }

    /// Whether filling it may call a `FromStr` that is not the standard library's.
    pub fn runs_code(&self) -> bool {
        const STANDARD: &str =
            "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String";
        self.filling == Filling::Parsed && !STANDARD.split(' ').any(|it| it == self.ty.spelling())
    }

    pub fn check_fills_itself(&self, region: Region, encoding: Encoding) -> Result<(), Diagnostic> {
        if self.filling != Filling::Impossible {
            return Ok(());
        }
        let source = match encoding {
            Encoding::Text => "a text lexer gives `&'src str`",
            Encoding::Bytes => "a byte lexer gives `&'src [u8]`",
        };
        Err(Diagnostic::new(region, "this field cannot borrow the matched text")
            .note(source)
            .help("change the type, or add an action: `=> |lex| …`"))
    }
}

fn is_source(target: &[TokenTree], encoding: Encoding) -> bool {
    let target = spelling(target);
    match encoding {
        Encoding::Text => !target.starts_with("mut ") && target.rsplit("::").next() == Some("str"),
        Encoding::Bytes => target == "[u8]",
    }
}
