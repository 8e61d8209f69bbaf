//! Keyword tables.

use super::{
    number,
    tables::{bytes, perfect_hash, stored},
};
use crate::plan::{KeywordTable, Word};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn table(table: &KeywordTable) -> TokenStream {
    let (folds, hash) = (table.folds, perfect_hash(&table.words.hash));
    let lengths = bytes(&table.lengths);
    let slots =
        table.words.slots.iter().map(|slot| slot.as_ref().map_or(quote!(Keyword::NONE), keyword));
    let count = number(table.words.slots.len());
    let slots = stored(quote!([Keyword; #count]), quote!([#(#slots),*]));
    let long = table.long.iter().map(|word| {
        let (text, any_case, rule) =
            (Literal::byte_string(&word.text), word.any_case, number(word.number.0 as usize));
        quote!((#text, #any_case, #rule))
    });
    quote! {
        use __rt::Keyword;
        const KEYWORDS: &__rt::Keywords = &__rt::Keywords {
            folds: #folds,
            lengths: #lengths,
            hash: #hash,
            slots: #slots,
            long: &[#(#long),*],
        };
    }
}

fn keyword(word: &Word) -> TokenStream {
    let (text, rule) = (Literal::byte_string(&word.text), number(word.number.0 as usize));
    let rule = if word.is_long() { quote!(Keyword::LONG) } else { quote!(#rule) };
    if word.any_case {
        quote!(Keyword::any_case(#text, #rule))
    } else {
        quote!(Keyword::exact(#text, #rule))
    }
}
