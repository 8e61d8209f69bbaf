//! The engine's tables, and the names that go with them.

use super::number;
use crate::pipeline::numbers::Numbers;
use crate::pipeline::resolve::Lexicon;
use crate::pipeline::tabulate::Tabulated;
use automata_engine::column::Column;
use automata_engine::hash::{Mixer, PerfectHash};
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
    let lists = tabulated.under_way.iter().map(|names| quote!(&[#(#names),*]));
    let closed = lexicon.rule_ids().filter(|&id| lexicon.rule(id).closing.is_some()).map(|id| {
        let (rule, name) = (number(numbers.of(id).0 as usize), &lexicon.rule(id).name);
        quote!((#rule, #name))
    });
    let modes = lexicon.modes.iter().map(|mode| &mode.name);
    quote!(__rt::Names { under_way: &[#(#lists),*], closed: &[#(#closed),*], modes: &[#(#modes),*] })
}

pub fn perfect_hash(hash: &PerfectHash<Vec<u8>>) -> TokenStream {
    let Mixer { multipliers, bucket_bits, home_bits } = hash.mixer;
    let (multipliers, buckets) = (multipliers.map(Literal::u64_unsuffixed), column(&hash.buckets));
    quote! {
        __rt::PerfectHash {
            mixer: __rt::Mixer { multipliers: [#(#multipliers),*], bucket_bits: #bucket_bits, home_bits: #home_bits },
            buckets: #buckets,
        }
    }
}

fn column(column: &Column<Vec<u8>>) -> TokenStream {
    let bytes = Literal::byte_string(column.borrowed().bytes());
    match column {
        Column::U8(_) => quote!(__rt::Column::U8(#bytes)),
        Column::U16(_) => quote!(__rt::Column::U16(#bytes)),
        Column::U32(_) => quote!(__rt::Column::U32(#bytes)),
    }
}
