//! The engine's tables, and the names that go with them.

use super::number;
use automata_analysis::numbers::{Numbers, is_bare};
use automata_analysis::resolve::Lexicon;
use automata_analysis::tabulate::{Tabulated, UnderWay};
use automata_engine::column::Column;
use automata_engine::hash::{Mixer, Table};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

pub fn tables(tabulated: &Tabulated) -> TokenStream {
    let mut fields = Vec::new();
    tabulated.tables.map(|name, numbers| {
        let (name, numbers) = (Ident::new(name, Span::call_site()), column(numbers));
        fields.push(quote!(#name: #numbers));
    });
    quote!(__rt::Tables { #(#fields),* })
}

pub fn names(lexicon: &Lexicon, tabulated: &Tabulated, numbers: &Numbers) -> TokenStream {
    let lists = tabulated.under_way.iter().map(|UnderWay { names, labels }| {
        quote!(__rt::UnderWay { names: &[#(#names),*], shown: &[#(#labels),*] })
    });
    let fallible =
        numbers.iter().map(|(number, id)| (number, lexicon.rule(id))).filter(|&(number, rule)| {
            !numbers.is_simple(number) && (rule.variant.is_some() || !is_bare(rule))
        });
    let fallible = fallible.flat_map(|(id, rule)| {
        let (name, shown, wanted) = (&rule.name, lexicon.label(rule), rule.wanted());
        // With joined text, a constant token's field is filled like any other.
        let constants = numbers.constants().filter(move |it| it.1 == id && lexicon.joins());
        let ids = constants.map(|it| it.0).chain([id]).map(|id| number(id.0 as usize));
        ids.map(move |id| quote!(__rt::Label { rule: #id, name: #name, shown: #shown, wanted: &[#(#wanted),*] }))
    });
    let modes = lexicon.modes.iter().map(|mode| &mode.name);
    quote!(__rt::Names { under_way: &[#(#lists),*], fallible: &[#(#fallible),*], modes: &[#(#modes),*] })
}

pub fn hash_table(Table { mixer, buckets, slots }: &Table<Vec<u8>>) -> TokenStream {
    let Mixer { multiplier, bucket_bits, home_bits } = mixer;
    let (buckets, slots) = (column(buckets), bytes(slots));
    quote! {
        __rt::Table {
            mixer: __rt::Mixer { multiplier: #multiplier, bucket_bits: #bucket_bits, home_bits: #home_bits },
            buckets: #buckets,
            slots: #slots,
        }
    }
}

pub fn fillers(folds: bool) -> TokenStream {
    if folds { quote!(__rt::FOLDED) } else { quote!(__rt::EXACT) }
}

fn column(column: &Column<Vec<u8>>) -> TokenStream {
    let bytes = bytes(column.borrowed().bytes());
    match column {
        Column::U8(_) => quote!(__rt::Column::U8(#bytes)),
        Column::U16(_) => quote!(__rt::Column::U16(#bytes)),
        Column::U32(_) => quote!(__rt::Column::U32(#bytes)),
    }
}

/// A reference to `value`, which a binary then has once. It would have a constant once for each unit of code that uses it.
pub fn stored(ty: TokenStream, value: TokenStream) -> TokenStream {
    quote!({ static __STORED: #ty = #value; &__STORED })
}

/// The same for `bytes`, unless they are so few that the optimizer should see them.
pub fn bytes(bytes: &[u8]) -> TokenStream {
    const FEW: usize = 128;
    let (literal, length) = (Literal::byte_string(bytes), number(bytes.len()));
    if bytes.len() <= FEW {
        quote!(#literal)
    } else {
        stored(quote!([__rt::u8; #length]), quote!(*#literal))
    }
}
