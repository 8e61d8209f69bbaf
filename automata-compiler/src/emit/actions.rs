//! What happens after a match: the step, the action and the token.

use super::{Signature, allow_clippy, number};
use crate::diagnostic::Region;
use crate::grammar::{Action, Field, Filling, Rule, Step, Variant};
use crate::plan::Numbers;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

pub fn implementation(signature: &Signature<'_>, numbers: &Numbers) -> TokenStream {
    let Signature { grammar, name, token, state, src, token_lifetime, other_lifetimes, .. } =
        signature;
    let (mut fieldless, mut others) = (Vec::new(), Vec::new());
    for (id, rule) in numbers.iter().map(|(id, rule)| (number(id.index()), grammar.rule(rule))) {
        let variant = rule.variant.map(|variant| &grammar.variants[variant.index()]);
        let is_idle = rule.step.is_none() && rule.action.is_none();
        match variant {
            _ if is_idle && rule.is_skip => {}
            Some(Variant { name: variant, field: None, .. }) if is_idle => {
                fieldless.push(quote!(#id => #name::#variant,))
            }
            _ => {
                let (step, outcome) =
                    (rule.step.map(|it| step(signature, it)), outcome(signature, rule, variant));
                others.push(quote!(#id => { #step #outcome }));
            }
        }
    }
    let (lifetimes, allow) =
        (token_lifetime.iter().copied().chain(other_lifetimes), allow_clippy());
    quote! {
        #allow
        #[allow(unreachable_code, unused_braces, unused_parens)]
        impl<#(#lifetimes),*> __rt::Actions<#src, #state> for #token {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn accept(__rule: __rt::u32, __lex: &mut __rt::Lexeme<#src, Self, #state>) -> __rt::Outcome<Self> {
                match __rule {
                    #(#others)*
                    _ => __rt::Ok(__fieldless(__rule)),
                }
            }
        }

        #allow
        #[allow(unreachable_code)]
        #[inline]
        fn __fieldless<#token_lifetime>(__rule: __rt::u32) -> __rt::Option<#token> {
            __rt::Some(match __rule {
                #(#fieldless)*
                _ => return __rt::None,
            })
        }
    }
}

fn step(signature: &Signature<'_>, step: Step<crate::machine::ModeId>) -> TokenStream {
    match step {
        Step::Push(mode) => {
            let mode = signature.mode_value(mode);
            quote!(__rt::push(__lex, #mode)?;)
        }
        Step::Pop => quote!(__rt::pop(__lex)?;),
        Step::Goto(mode) => {
            let mode = signature.mode_value(mode);
            quote!(__lex.goto(#mode);)
        }
    }
}

fn outcome(signature: &Signature<'_>, rule: &Rule, variant: Option<&Variant>) -> TokenStream {
    let field = variant.and_then(|variant| variant.field.as_ref());
    let action = rule.action.as_ref().map(|it| action(it, field));
    let (name, effect) = (signature.name, action.as_ref().map(|action| quote!(let _ = #action;)));
    let Some(Variant { name: variant, .. }) = variant.filter(|_| !rule.is_skip) else {
        return quote!(#effect __rt::Ok(__rt::None));
    };
    let Some(field) = field else {
        return quote!(#effect __rt::Ok(__rt::Some(#name::#variant)));
    };
    match action.or_else(|| filling(field, &rule.name)) {
        Some(value) => quote!(__rt::Ok(__rt::Some(#name::#variant(#value)))),
        None => quote!(__rt::Ok(__rt::None)),
    }
}

/// The value of a field that has no action.
fn filling(Field { ty, filling }: &Field, variant: &str) -> Option<TokenStream> {
    match filling {
        Filling::Borrowed => Some(quote!(__lex.text())),
        Filling::Parsed => Some(quote!(__rt::parse::<#ty, _>(__lex.text(), #variant)?)),
        Filling::Impossible | Filling::Reported => None,
    }
}

fn action(action: &Action, field: Option<&Field>) -> TokenStream {
    let ty = field.map_or(quote!(()), |field| field.ty.to_token_stream());
    match action {
        Action::Closure { head, body } => quote! {
            __rt::act(__lex, #head {
                let __field: #ty = #body;
                __rt::Ok(__field)
            })?
        },
        Action::Function(function) => {
            // A wrong return type is blamed on the call, so the call stands where the function does.
            let (span, lex) = (
                Span::call_site().located_at(Region::of(function).first),
                Ident::new("__lex", Span::call_site()),
            );
            quote_spanned!(span=> __rt::call::<#ty, _, _, _>(#lex, #function)?)
        }
    }
}

/// The method that names the kinds of `#[lexer(skip)]` rules, if there are any.
pub fn skipped_kind(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { grammar, kind, .. } = signature;
    let arms = numbers.iter().filter_map(|(id, rule)| {
        let rule = grammar.rule(rule);
        let (id, variant) = (
            number(id.index()),
            &grammar.variants[rule.variant.filter(|_| rule.is_skip)?.index()].name,
        );
        Some(quote!(#id => __rt::Some(#kind::#variant),))
    });
    let arms: Vec<TokenStream> = arms.collect();
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn skipped_kind(__rule: __rt::u32) -> __rt::Option<#kind> {
                match __rule {
                    #(#arms)*
                    _ => __rt::None,
                }
            }
        }
    })
}
