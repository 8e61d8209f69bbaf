//! What happens after a match: the step, the action and the token.

use super::{Signature, allow_clippy, number};
use crate::pipeline::construct::{Encoding, ModeId};
use crate::pipeline::diagnostic::Region;
use crate::pipeline::numbers::Numbers;
use crate::pipeline::resolve::{Action, Field, Filling, Rule, Step, Variant};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};

/// The most tokens in a constant table.
const MAX_TABLE: usize = 1024;

pub fn implementation(signature: &Signature<'_>, numbers: &Numbers) -> TokenStream {
    let Signature { lexicon, token, state, src, token_lifetime, other_lifetimes, .. } = signature;
    let arms = numbers.iter().filter(|&(id, _)| numbers.fieldless(id).is_none()).filter_map(
        |(id, rule)| {
            let (id, rule) = (number(id.0 as usize), lexicon.rule(rule));
            let variant = rule.variant.map(|variant| &lexicon.variants[variant.index()]);
            let (step, outcome) = (
                rule.step.map(|it| step(signature, it)).map(|it| quote!(__rt::step(__lex, #it)?;)),
                outcome(signature, rule, variant),
            );
            let guard = rule
                .action
                .as_ref()
                .is_some_and(Action::reads_remainder)
                .then(|| quote!(__rt::need_remainder(__lex)?;));
            (!rule.is_skip || rule.step.is_some() || rule.action.is_some())
                .then(|| quote!(#id => { #guard #step #outcome }))
        },
    );
    let (lifetimes, allow) =
        (token_lifetime.iter().copied().chain(other_lifetimes), allow_clippy());
    let borrowing = borrowing(signature, numbers);
    quote! {
        #allow
        #[allow(unreachable_code, unused_braces, unused_parens)]
        impl<#(#lifetimes),*> __rt::Actions<#src, #state> for #token {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn accept(__rule: __rt::u32, __lex: &mut __rt::Lexeme<#src, Self, #state>) -> __rt::Accepted<Self> {
                match __rule {
                    #(#arms)*
                    _ => __rt::Ok(<Self as __rt::Grammar>::fieldless(__rule)),
                }
            }

            #borrowing
        }
    }
}

/// The method that also makes the tokens whose field is just their text, if there are any.
fn borrowing(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { lexicon, src, source, .. } = signature;
    let is_borrowed = |variant: &Variant| {
        variant.field.as_ref().is_some_and(|it| it.filling == Filling::Borrowed)
    };
    let variants =
        numbers.iter().filter_map(|(id, _)| Some((id, lexicon.variants.get(id.0 as usize)?)));
    let chosen =
        Vec::from_iter(variants.filter(|(id, it)| is_borrowed(it) && (id.0 as usize) < MAX_TABLE));
    let empty = if lexicon.options.encoding == Encoding::Text { quote!("") } else { quote!(&[]) };
    let mut tokens = units(numbers);
    tokens.extend(
        chosen
            .iter()
            .map(|(id, Variant { name, .. })| (id.0 as usize, quote!(Self::#name(#empty)))),
    );
    let table = table(&tokens).filter(|_| !chosen.is_empty())?;
    let names = Vec::from_iter(chosen.iter().map(|(_, variant)| &variant.name));
    let first = names[0];
    Some(quote! {
        #[cfg(not(debug_assertions))]
        const BORROWS: __rt::bool = true;

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn simple(__rule: __rt::u32, __text: &#src #source) -> __rt::Option<Self> {
            __rt::Some(__rt::with_text(#table?, Self::#first(#empty), __text, |__origin, __token| match __token {
                #(Self::#names(__field) => __origin.locate(__field),)*
                #[allow(unreachable_patterns)]
                _ => __rt::None,
            }))
        }
    })
}

/// The tokens that need nothing but their number, with that.
fn units(numbers: &Numbers) -> Vec<(usize, TokenStream)> {
    let variants =
        numbers.iter().filter_map(|(id, _)| Some((id.0 as usize, numbers.fieldless(id)?)));
    variants.map(|(index, variant)| (index, quote!(Self::#variant))).collect()
}

/// The one of `tokens` that has the number `__rule`, by one load. Without optimization, the
/// whole table would be copied to the stack.
fn table(tokens: &[(usize, TokenStream)]) -> Option<TokenStream> {
    let last = tokens.iter().map(|(index, _)| *index).max().filter(|&last| last < MAX_TABLE)?;
    let mut table = vec![quote!(__rt::None); last + 1];
    tokens.iter().for_each(|(index, token)| table[*index] = quote!(__rt::Some(#token)));
    Some(quote!(__rt::pick(const { [#(#table),*] }, __rule)))
}

/// The method that makes the tokens that need nothing but their number.
pub fn fieldless(numbers: &Numbers) -> TokenStream {
    let tokens = units(numbers);
    let arms = tokens.iter().map(|(index, token)| {
        let index = number(*index);
        quote!(#index => #token,)
    });
    let signature = quote!(fn fieldless(__rule: __rt::u32) -> __rt::Option<Self>);
    let by_match = quote! {
        #[allow(unreachable_code)]
        #signature { __rt::Some(match __rule { #(#arms)* _ => return __rt::None }) }
    };
    let Some(table) = table(&tokens) else { return by_match };
    quote! {
        #[cfg(debug_assertions)]
        #by_match

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        #signature { #table }
    }
}

fn step(signature: &Signature<'_>, step: Step<ModeId>) -> TokenStream {
    let (variant, mode) = match step {
        Step::Push(mode) => (quote!(Push), mode),
        Step::Goto(mode) => (quote!(Goto), mode),
        Step::Pop => return quote!(__rt::Step::Pop),
    };
    let mode = signature.mode_value(mode);
    quote!(__rt::Step::#variant(#mode))
}

/// The method that tells threads which rules they must not run on a guess, if there are any.
pub fn step_before_code(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { lexicon, mode, .. } = signature;
    let rules = numbers.iter().map(|(id, rule)| (id, lexicon.rule(rule)));
    let arms =
        Vec::from_iter(rules.filter(|(_, rule)| lexicon.runs_code(rule)).map(|(id, rule)| {
            let (id, step) = (number(id.0 as usize), rule.step.map(|it| step(signature, it)));
            let step = step.map_or(quote!(__rt::None), |step| quote!(__rt::Some(#step)));
            quote!(#id => __rt::Some(#step),)
        }));
    (!arms.is_empty()).then(|| {
        quote! {
            #[inline]
            fn step_before_code(__rule: __rt::u32) -> __rt::Option<__rt::Option<__rt::Step<#mode>>> {
                match __rule {
                    #(#arms)*
                    _ => __rt::None,
                }
            }
        }
    })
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
    let (Action::Closure { head: start, .. } | Action::Function(start)) = action;
    let span = Span::call_site().located_at(Region::of(start).first);
    let ty = field.map_or(quote_spanned!(span=> ()), |field| field.ty.to_token_stream());
    match action {
        Action::Closure { head, body } => quote! {
            __rt::act(__lex, #head {
                let __field: #ty = #body;
                __rt::Ok(__field)
            })?
        },
        Action::Function(function) => {
            // A wrong return type is blamed on the call, so the call stands where the function does.
            let lex = Ident::new("__lex", Span::call_site());
            quote_spanned!(span=> __rt::call::<#ty, _, _, _>(#lex, #function)?)
        }
    }
}

/// The method that names the kinds of `#[lexer(skip)]` rules, if there are any.
pub fn skipped_kind(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { lexicon, kind, .. } = signature;
    let arms = numbers.iter().filter_map(|(id, rule)| {
        let rule = lexicon.rule(rule);
        let (id, variant) = (
            number(id.0 as usize),
            &lexicon.variants[rule.variant.filter(|_| rule.is_skip)?.index()].name,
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
