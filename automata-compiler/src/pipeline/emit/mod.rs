//! Printing a lexer as Rust.
//!
//! The output must compile in anyone's crate. So it names outside items only
//! through `__rt` and `::core`, and the helpers that actions can see start with `__`.

mod actions;
mod cutter;
mod enums;
mod keywords;
mod scanner;
mod signature;
mod tables;

use crate::pipeline::construct::Machine;
use crate::pipeline::plan::Plan;
use crate::pipeline::resolve::Lexicon;
use crate::pipeline::tabulate::Tabulated;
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
    let conditions = signature.conditions();
    let runtime = lexicon.options.runtime.clone().unwrap_or_else(|| quote!(::automata_runtime));
    let version = env!("CARGO_PKG_VERSION");
    let complaint = format!(
        "this lexer was generated for automata-runtime {version}: use that version, or generate it again"
    );

    let definitions = enums::definitions(&signature);
    let helpers = enums::implementations(&signature);
    let methods = methods(&signature);
    let lend = lend_impl(&signature);
    let automaton = grammar_impl(&signature, machine, tabulated, plan);
    let actions = actions::implementation(&signature, &plan.numbers);
    quote! {
        #definitions

        #conditions
        #[allow(dead_code, deprecated, single_use_lifetimes, unreachable_pub, unused_lifetimes, unused_qualifications)]
        const _: () = {
            use #runtime::__private as __rt;
            ::core::assert!(__rt::is_version(#version), #complaint);

            #methods
            #actions
            #automaton
            #lend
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

fn methods(signature: &Signature<'_>) -> TokenStream {
    let Signature {
        name, kind, source, state, src, token, token_lifetime, other_lifetimes, ..
    } = signature;
    let lexer = quote!(__rt::Lexer<#src, Self, #state>);
    let stream = quote!(__rt::Stream<Self, __Reader, #state>);
    // Nothing meets this bound. It turns a call into an error that explains itself.
    let can_stream = (!signature.can_lend).then(|| quote!(for<'__any> Self: __rt::Lend<#state>,));
    let arms = signature.lexicon.variants.iter().map(|variant| {
        let (field, variant) = (variant.field.as_ref().map(|_| quote!((_))), &variant.name);
        quote!(#name::#variant #field => #kind::#variant,)
    });
    let allow = allow_clippy();
    quote! {
        #allow
        #[allow(private_bounds, private_interfaces)]
        impl<#token_lifetime> #token {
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
                #can_stream
            {
                __rt::stream(reader, ::core::default::Default::default())
            }

            /// The tokens of `reader`, read in chunks, with actions that start with `state`.
            pub fn stream_with<#(#other_lifetimes,)* __Reader: __rt::Read>(reader: __Reader, state: #state) -> #stream
            where
                #can_stream
            {
                __rt::stream(reader, state)
            }

            /// Which variant this is.
            #[inline]
            pub const fn kind(&self) -> #kind {
                match *self { #(#arms)* }
            }
        }
    }
}

fn lend_impl(signature: &Signature<'_>) -> Option<TokenStream> {
    let Signature { name, token, state, token_lifetime, other_lifetimes, .. } = signature;
    let lifetimes = token_lifetime.iter().copied().chain(other_lifetimes);
    let borrowing = |lifetime| token_lifetime.map_or(quote!(#name), |_| quote!(#name<#lifetime>));
    let (any, long, short) =
        (borrowing(quote!('__a)), borrowing(quote!('__long)), borrowing(quote!('__short)));
    let allow = allow_clippy();
    signature.can_lend.then(|| {
        quote! {
            #allow
            impl<#(#lifetimes),*> __rt::Lend<#state> for #token {
                type Token<'__a> = #any;

                #[inline]
                fn shorten<'__long: '__short, '__short>(__token: #long) -> #short {
                    __token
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
    let Signature { lexicon, name, kind, mode, source, error, token, token_lifetime, .. } =
        signature;
    let size = |is_used, size| if is_used { size } else { quote!(0) };
    let stack = size(lexicon.has_modes(), quote!({ __rt::INLINE_MODES }));
    let queue = size(lexicon.has_actions(), quote!({ __rt::INLINE_TOKENS }));
    let memo = number(machine.memo_size());
    let scan = scanner::scan(signature, machine, plan);
    let cutters = cutter::items(plan);
    let fieldless = actions::fieldless(&plan.numbers);
    let skipped_kind = actions::skipped_kind(signature, &plan.numbers);
    let step_before_code = actions::step_before_code(signature, &plan.numbers);
    let (tables, names) =
        (tables::tables(tabulated), tables::names(lexicon, tabulated, &plan.numbers));
    let allow = allow_clippy();
    quote! {
        #allow
        impl<#token_lifetime> __rt::Grammar for #token {
            type Source = #source;
            type Kind = #kind;
            type Mode = #mode;
            type Error = #error;
            type Stack = __rt::Frames<#mode, #stack>;
            type Queue = __rt::Inline<#queue>;
            type Memo = __rt::Traces<{ __rt::memo_capacity(#memo) }>;

            #scan
            #fieldless
            #skipped_kind
            #step_before_code

            #[inline]
            fn kind(&self) -> #kind {
                #name::kind(self)
            }

            #cutters
            const TABLES: &'static __rt::TablesRef<'static> = &#tables;
            const NAMES: &'static __rt::Names = &#names;
        }
    }
}
