//! The tables that decide tokens before the switch is entered.

use super::tables::{fillers, hash_table, stored};
use super::{Distinct, number, option};
use crate::plan::{Plan, PretokenizerPlan};
use automata_engine::pretokenizer::{ByteClass, ORDINARY};
use automata_theory::vec_of;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The constants that hold them, and the items of `Grammar` that say which mode has which.
pub fn items(plan: &Plan) -> (TokenStream, TokenStream) {
    let (mut all, mut used) = (Distinct::default(), Distinct::default());
    let mut name = |plan| format_ident!("__PRETOKENIZER{}", all.index(plan));
    let staged =
        vec_of(plan.modes.iter().map(|mode| option(mode.pretokenizer.as_ref().map(&mut name))));
    let indices = vec_of(
        plan.modes
            .iter()
            .map(|mode| option(mode.for_iterator().map(|plan| number(used.index(plan))))),
    );
    let names = vec_of(used.0.iter().map(|plan| name(plan)));
    let for_iterator = match &plan.singles {
        Some(singles) => {
            let singles = Literal::byte_string(singles);
            quote!(const SINGLES: &'static [__rt::u8] = #singles;)
        }
        None if names.is_empty() => TokenStream::new(),
        None => quote! {
            const CUTTERS: &'static [__rt::Pretokenizer] = &[#(#names),*];
            const PRETOKENIZER_INDICES: &'static [__rt::Option<__rt::usize>] = &[#(#indices),*];
        },
    };
    let constants = all.0.iter().enumerate().map(|(index, plan)| {
        let (name, value) = (format_ident!("__PRETOKENIZER{index}"), pretokenizer(plan));
        quote!(const #name: __rt::Pretokenizer = #value;)
    });
    let staged =
        quote!(const STAGED: &'static [__rt::Option<__rt::Pretokenizer>] = &[#(#staged),*];);
    (quote!(#(#constants)*), quote!(#for_iterator #staged))
}

fn pretokenizer(plan: &PretokenizerPlan) -> TokenStream {
    let PretokenizerPlan {
        skips_blanks,
        has_joining_bytes,
        folds,
        listed,
        defaults,
        followers,
        ..
    } = plan;
    let class = |(&class, &is_opener): (&ByteClass, &bool)| {
        class as u8 | if is_opener { 0 } else { ORDINARY }
    };
    let classes = vec_of(plan.classes.iter().zip(&plan.is_opener).map(class));
    let [classes, defaults, followers] =
        [&classes, defaults, followers].map(|it| Literal::byte_string(it));
    let (listed, fillers) = (hash_table(listed), fillers(*folds));
    let classes = stored(quote!(__rt::ByteClasses), quote!(__rt::ByteClasses::new(#classes)));
    let lookups =
        quote!(__rt::Lookups { fillers: *#fillers, defaults: *#defaults, followers: *#followers });
    let lookups = stored(quote!(__rt::Lookups), lookups);
    quote!(__rt::Pretokenizer { classes: #classes, skips_blanks: #skips_blanks, has_joining_bytes: #has_joining_bytes, listed: #listed, lookups: #lookups })
}
