//! Keyword tables.

use super::tables::{fillers, hash_table, stored};
use super::{Distinct, number, option};
use crate::plan::{KeywordTable, Plan, Word};
use automata_theory::vec_of;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// The constants that hold them, and by mode the name of its own.
pub fn constants(plan: &Plan) -> (TokenStream, Vec<Option<Ident>>) {
    let mut all = Distinct::default();
    let name = |index| format_ident!("__KEYWORDS{index}");
    let names =
        vec_of(plan.modes.iter().map(|mode| Some(name(all.index(mode.keywords.as_ref()?)))));
    let constants = all.0.iter().enumerate().map(|(index, keywords)| {
        let (name, table) = (name(index), table(keywords));
        quote!(const #name: &__rt::Keywords = #table;)
    });
    (quote!(#(#constants)*), names)
}

/// The item of `Grammar` that lists those `names`, if there are any.
pub fn item(names: &[Option<Ident>]) -> Option<TokenStream> {
    let all = names.iter().map(|name| option(name.as_ref()));
    let item =
        quote!(const KEYWORDS: &'static [__rt::Option<&'static __rt::Keywords>] = &[#(#all),*];);
    names.iter().any(Option::is_some).then_some(item)
}

fn table(KeywordTable { folds, table, doubtful }: &KeywordTable) -> TokenStream {
    let keywords = doubtful.iter().map(|(Word { text, any_case, number: rule }, count)| {
        let (text, rule, count) =
            (Literal::byte_string(text), number(rule.0 as usize), number(*count));
        quote!(__rt::Keyword { text: #text, any_case: #any_case, rule: #rule, count: #count })
    });
    let (fillers, table, count) = (fillers(*folds), hash_table(table), number(doubtful.len()));
    let doubtful = stored(quote!([__rt::Keyword; #count]), quote!([#(#keywords),*]));
    quote!(&__rt::Keywords { fillers: #fillers, table: #table, doubtful: #doubtful })
}
