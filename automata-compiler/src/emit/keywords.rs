//! Keyword tables.

use super::{number, tables::column};
use crate::plan::{Table, Word};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn table(table: &Table) -> TokenStream {
    let folds = table.folds;
    let multipliers = table.multipliers.map(Literal::u64_unsuffixed);
    let (buckets, home_bits) = (column(table.buckets.iter().copied()), table.home_bits);
    let slots = table.slots.iter().map(|slot| slot.as_ref().map_or(quote!(Keyword::NONE), keyword));
    let long = table.long.iter().map(|word| {
        let (text, any_case, rule) =
            (Literal::byte_string(&word.text), word.any_case, number(word.number.index()));
        quote!((#text, #any_case, #rule))
    });
    quote! {
        use __rt::Keyword;
        const KEYWORDS: &__rt::Keywords = &__rt::Keywords {
            folds: #folds,
            multipliers: [#(#multipliers),*],
            buckets: #buckets,
            home_bits: #home_bits,
            slots: &[#(#slots),*],
            long: &[#(#long),*],
        };
    }
}

fn keyword(word: &Word) -> TokenStream {
    let (text, rule) = (Literal::byte_string(&word.text), number(word.number.index()));
    let rule = if word.is_long() { quote!(Keyword::LONG) } else { quote!(#rule) };
    if word.any_case {
        quote!(Keyword::any_case(#text, #rule))
    } else {
        quote!(Keyword::exact(#text, #rule))
    }
}
