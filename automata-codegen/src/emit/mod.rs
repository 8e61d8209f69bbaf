//! Printing a lexer as Rust.
//!
//! The output must compile in anyone's crate. So it names outside items only
//! through `__rt` and `::core`, and the helpers that actions can see start with `__`.

mod actions;
mod captures;
mod enums;
mod keywords;
mod pretokenizer;
mod scanner;
mod signature;
mod storage;
mod tables;
mod tokens;

use crate::plan::Plan;
use automata_analysis::construct::Machine;
use automata_analysis::resolve::{FieldStyle, Lexicon};
use automata_analysis::tabulate::Tabulated;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use signature::Signature;

pub fn lexer(
    lexicon: &Lexicon,
    machine: &Machine,
    tabulated: &Tabulated,
    plan: &Plan,
) -> TokenStream {
    let signature = Signature::new(lexicon);
    let (conditions, allow) = (signature.conditions(), allow_clippy());
    let runtime = lexicon.options.runtime.clone().unwrap_or_else(|| quote!(::automata_runtime));
    let version = env!("CARGO_PKG_VERSION");
    let complaint = format!(
        "this lexer was generated for automata-runtime {version}: use that version, or generate it again"
    );

    let definitions = enums::definitions(&signature);
    let helpers = enums::implementations(&signature);
    let methods = methods(&signature);
    let (lend, bare) = (lend_impl(&signature), tokens_impl(&signature));
    let automaton = grammar_impl(&signature, machine, tabulated, plan);
    let actions = actions::implementation(&signature, machine, &plan.numbers);
    quote! {
        #definitions

        #conditions
        #allow
        #[allow(dead_code, deprecated, single_use_lifetimes, unreachable_pub, unused_lifetimes, unused_qualifications)]
        const _: () = {
            use #runtime::__private as __rt;
            ::core::assert!(__rt::is_version(#version), #complaint);

            #methods
            #actions
            #automaton
            #lend
            #bare
            #helpers
        };
    }
}

/// Generated code follows the automaton, not a style guide.
fn allow_clippy() -> TokenStream {
    quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)])
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(__rt::None), |value| quote!(__rt::Some(#value)))
}

/// Tables that several modes have are printed once.
struct Distinct<'a, X>(Vec<&'a X>);

impl<X> Default for Distinct<'_, X> {
    fn default() -> Self {
        Distinct(Vec::new())
    }
}

impl<'a, X: PartialEq> Distinct<'a, X> {
    fn index(&mut self, table: &'a X) -> usize {
        self.0.iter().position(|&known| known == table).unwrap_or_else(|| {
            self.0.push(table);
            self.0.len() - 1
        })
    }
}

fn methods(signature: &Signature<'_>) -> TokenStream {
    let Signature { name, kind, source, state, error, src, token, other_lifetimes, .. } = signature;
    let lexer = quote!(__rt::Lexer<#src, Self, #state, #error>);
    let stream = quote!(__rt::Stream<Self, __Reader, #state>);
    // Nothing meets this bound. It turns a call into an error that explains itself.
    let can_stream = (!signature.can_lend).then(|| quote!(for<'__any> Self: __rt::Lend<#state>,));
    let arms = signature.lexicon.variants.iter().map(|variant| {
        let (fields, variant) =
            ((variant.style != FieldStyle::Unit).then(|| quote!({ .. })), &variant.name);
        quote!(#name::#variant #fields => #kind::#variant,)
    });
    let parameters = signature.parameters();
    let (bounds, all_bounds) = (signature.bounds(), signature.all_bounds());
    let lending = signature.can_lend.then(|| signature.lending_bounds());
    quote! {
        #[allow(private_bounds, private_interfaces)]
        impl<#parameters> #token #all_bounds {
            /// An iterator over the tokens of `input`.
            #[inline]
            pub fn lexer<#(#other_lifetimes),*>(input: &#src #source) -> #lexer
            where
                // The binder lets the method exist where the state has no default.
                for<'__any> #state: ::core::default::Default,
            {
                __rt::start(input, ::core::default::Default::default())
            }

            /// An iterator over the tokens of `input`, whose actions start with `state`.
            #[inline]
            pub fn lexer_with<#(#other_lifetimes),*>(input: &#src #source, state: #state) -> #lexer {
                __rt::start(input, state)
            }

            /// The tokens of `reader`, read in chunks.
            pub fn stream<#(#other_lifetimes,)* __Reader: __rt::Read>(reader: __Reader) -> #stream
            where
                for<'__any> #state: ::core::default::Default,
                #can_stream #lending
            {
                __rt::stream(reader, ::core::default::Default::default())
            }

            /// The tokens of `reader`, read in chunks, with actions that start with `state`.
            pub fn stream_with<#(#other_lifetimes,)* __Reader: __rt::Read>(reader: __Reader, state: #state) -> #stream
            where
                #can_stream #lending
            {
                __rt::stream(reader, state)
            }
        }

        impl<#parameters> #token #bounds {
            /// Which variant this is.
            #[inline]
            pub const fn kind(&self) -> #kind {
                match *self { #(#arms)* }
            }
        }
    }
}

fn lend_impl(signature: &Signature<'_>) -> Option<TokenStream> {
    let Signature { token, state, .. } = signature;
    let [any, long, short] = ["__a", "__long", "__short"].map(|input| signature.token_for(input));
    let (parameters, bounds, lending) =
        (signature.all_parameters(), signature.all_bounds(), signature.lending_bounds());
    signature.can_lend.then(|| {
        quote! {
            impl<#parameters> __rt::Lend<#state> for #token #bounds #lending {
                type Token<'__a> = #any;

                #[inline]
                fn shorten<'__long: '__short, '__short>(__token: #long) -> #short {
                    __token
                }
            }
        }
    })
}

/// An associated type cannot hide a private state, nor have lifetimes of its own.
fn tokens_impl(signature: &Signature<'_>) -> Option<TokenStream> {
    let Signature {
        lexicon: Lexicon { options, visibility, .. }, token, state, error, src, ..
    } = signature;
    let is_visible = options.is_bare || options.state.is_none() || visibility.is_empty();
    let (bare_error, conversion) = match options.error {
        Some(_) => (error.clone(), quote!(__failure)),
        None => (quote!(()), quote!(match __failure {})),
    };
    let (parameters, bounds) = (signature.all_parameters(), signature.all_bounds());
    (is_visible && signature.other_lifetimes.iter().all(|lifetime| lifetime == src)).then(|| {
        quote! {
            impl<#parameters> __rt::Tokens<#src> for #token #bounds {
                type State = #state;
                type Failure = #error;
                type BareError = #bare_error;

                #[inline]
                fn bare_error(__failure: #error) -> #bare_error {
                    #conversion
                }
            }
        }
    })
}

fn grammar_impl(
    signature: &Signature<'_>,
    machine: &Machine,
    tabulated: &Tabulated,
    plan: &Plan,
) -> TokenStream {
    let Signature { lexicon, name, kind, mode, source, token, .. } = signature;
    let (error, parameters, bounds) =
        (signature.lasting_error(), signature.parameters(), signature.bounds());
    let storage = storage::types(signature, machine, plan);
    let (keywords, names) = keywords::constants(plan);
    let (scan, by_mode) = (scanner::scan(signature, machine, plan, &names), keywords::item(&names));
    let (constants, pretokenizers) = pretokenizer::items(plan);
    let fieldless = tokens::fieldless(lexicon, &plan.numbers);
    let facts = actions::facts(signature, &plan.numbers);
    let (tables, names) =
        (tables::tables(tabulated), tables::names(lexicon, tabulated, &plan.numbers));
    quote! {
        #keywords
        #constants

        impl<#parameters> __rt::Grammar for #token #bounds {
            type Source = #source;
            type Kind = #kind;
            type Mode = #mode;
            type Error = #error;
            #storage

            #scan
            #fieldless
            #facts

            #[inline]
            fn kind(&self) -> #kind {
                #name::kind(self)
            }

            #by_mode
            #pretokenizers
            const TABLES: &'static __rt::TablesRef<'static> = &#tables;
            const NAMES: &'static __rt::Names = &#names;
        }
    }
}
