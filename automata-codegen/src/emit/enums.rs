//! The token enum, and the enums of its kinds and modes.

use super::{Signature, allow_clippy, number};
use automata_analysis::construct::Encoding;
use automata_analysis::resolve::{Field, FieldStyle, Lexicon, Variant};
use automata_syntax::parse::rust::{Attribute, unraw, visible};
use automata_theory::{CollectVec, Set, vec_of};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn definitions(signature: &Signature<'_>) -> TokenStream {
    let Signature { lexicon, name, kind, mode, .. } = signature;
    let Lexicon { attributes, visibility, generics, options, .. } = lexicon;
    // A skipped variant is there for its kind, and is never constructed.
    let skipped: Set<usize> = lexicon
        .rules
        .iter()
        .filter(|rule| rule.is_skip)
        .filter_map(|rule| Some(rule.variant?.index()))
        .collect();
    let variants = lexicon.variants.iter().enumerate().map(|(index, variant)| {
        let allow = skipped.contains(&index).then(|| quote!(#[allow(dead_code)]));
        let Variant { attributes, name, style, fields, discriminant, .. } = variant;
        let fields = fields.iter().map(|Field { attributes, name, declared, .. }| {
            let name = name.iter();
            quote!(#(#attributes)* #(#name:)* #declared)
        });
        let fields = match style {
            FieldStyle::Unit => None,
            FieldStyle::Tuple => Some(quote!((#(#fields),*))),
            FieldStyle::Struct => Some(quote!({ #(#fields),* })),
        };
        let discriminant = discriminant.iter();
        quote!(#(#attributes)* #allow #name #fields #(= #discriminant)*,)
    });
    let kinds = lexicon.variants.iter().map(|variant| {
        let (docs, name) = (docs(&variant.attributes), &variant.name);
        quote!(#docs #name,)
    });
    let modes = lexicon.modes.iter().map(|mode| {
        let (docs, name) = (docs(&mode.attributes), &mode.variant);
        quote!(#docs #name,)
    });

    let (conditions, allow) = (signature.conditions(), allow_clippy());
    let preamble = |what: &str, derives: &[&TokenStream]| {
        let doc = format!(" The {what} of `{name}`.");
        quote! {
            #[doc = #doc]
            #conditions
            #allow
            #[allow(dead_code, missing_docs, non_camel_case_types, unreachable_pub)]
            #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash #(, #derives)*)]
            #visibility enum
        }
    };
    let is_new = |derive: &&TokenStream| {
        let name =
            visible((*derive).clone()).pop().map(|name| name.to_string()).unwrap_or_default();
        !"Clone Copy PartialEq Eq PartialOrd Ord Hash Debug".split(' ').any(|given| given == name)
    };
    let (derives, generics) =
        (vec_of(options.kind_derives.iter().filter(is_new)), &generics.written);
    let (kind_preamble, mode_preamble) = (preamble("kinds", &derives), preamble("modes", &[]));
    let modes =
        lexicon.has_modes().then(|| quote!(#[derive(Debug)] #mode_preamble #mode { #(#modes)* }));
    quote! {
        #(#attributes)*
        #visibility enum #name #generics { #(#variants)* }

        #kind_preamble #kind { #(#kinds)* }

        #modes
    }
}

fn docs(attributes: &[Attribute]) -> TokenStream {
    let docs = attributes.iter().filter(|attribute| attribute.is_doc());
    quote!(#(#docs)*)
}

pub fn implementations(signature: &Signature<'_>) -> TokenStream {
    let Signature { lexicon, kind, mode, source, .. } = signature;
    let variants = lexicon.variants.iter().map(|variant| &variant.name);
    let names = lexicon.variants.iter().map(|variant| unraw(&variant.name));
    let (count, literals) = (number(lexicon.variants.len()), literals(lexicon));
    let displayed = lexicon.variants.iter().filter_map(|Variant { name, display, .. }| {
        display.as_ref().map(|display| quote!(#kind::#name => #display,))
    });
    let numbered = lexicon.variants.first().filter(|_| lexicon.variants.len() <= 256).map(|first| {
        let (first, numbers, variants) = (&first.name, (0..).map(number), variants.clone());
        quote! {
            #[cfg(not(debug_assertions))]
            #[inline(always)]
            fn numbered(__number: __rt::u32) -> Self {
                match __number as __rt::u8 { #(#numbers => #kind::#variants,)* _ => #kind::#first }
            }
        }
    });
    let modes = lexicon.has_modes().then(|| {
        quote! {
            impl __rt::Mode for #mode {
                const MAIN: Self = #mode::Main;

                #[inline]
                fn index(self) -> __rt::usize {
                    self as __rt::usize
                }
            }
        }
    });
    quote! {
        #modes

        #[allow(unreachable_code, unreachable_patterns, unconditional_panic)]
        const _: () = {
            impl #kind {
                /// The name of the variant.
                pub const fn name(self) -> &'static __rt::str {
                    static __NAMES: [&__rt::str; #count] = [#(#names),*];
                    __NAMES[self as __rt::usize]
                }

                /// The text of a token whose rules all match one literal.
                pub const fn literal(self) -> __rt::Option<&'static #source> {
                    static __LITERALS: [&#source; #count] = [#(#literals),*];
                    let literal = __LITERALS[self as __rt::usize];
                    if literal.is_empty() { __rt::None } else { __rt::Some(literal) }
                }
            }

            impl __rt::Kind for #kind {
                const ALL: &'static [Self] = &[#(#kind::#variants),*];
                #numbered
            }

            impl ::core::fmt::Display for #kind {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.pad(match *self { #(#displayed)* _ => #kind::name(*self) })
                }
            }

            // A derive would be one more `match`, which is slow to compile for thousands of variants.
            impl ::core::fmt::Debug for #kind {
                fn fmt(&self, __f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __f.pad(#kind::name(*self))
                }
            }

            impl ::core::convert::From<#kind> for __rt::u16 {
                #[inline]
                fn from(__kind: #kind) -> Self {
                    __kind as Self
                }
            }

            impl ::core::convert::TryFrom<__rt::u16> for #kind {
                type Error = __rt::UnknownKind;

                #[inline]
                fn try_from(__number: __rt::u16) -> __rt::Result<Self, __rt::UnknownKind> {
                    __rt::kind_of(__number)
                }
            }
        };
    }
}

/// By variant: the literal that all its rules match, or an empty one.
fn literals(lexicon: &Lexicon) -> Vec<Literal> {
    let mut texts: Vec<Option<&[u8]>> = vec![None; lexicon.variants.len()];
    for rule in &lexicon.rules {
        if let Some(variant) = rule.variant {
            let (own, text) =
                (rule.literal.as_deref().unwrap_or_default(), &mut texts[variant.index()]);
            *text = Some(if text.is_none_or(|text| text == own) { own } else { &[] });
        }
    }
    let literal = |text: &[u8]| match lexicon.options.encoding {
        Encoding::Text => Literal::string(&String::from_utf8_lossy(text)),
        Encoding::Bytes => Literal::byte_string(text),
    };
    texts.into_iter().map(|text| literal(text.unwrap_or_default())).collect_vec()
}
