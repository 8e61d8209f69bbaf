//! Keyword tables.

use super::number;
use super::tables::{fillers, hash_table, stored};
use crate::plan::{KeywordTable, Word};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

pub fn table(KeywordTable { folds, table, doubtful }: &KeywordTable) -> TokenStream {
    let keywords = doubtful.iter().map(|(Word { text, any_case, number: rule }, count)| {
        let (text, rule, count) =
            (Literal::byte_string(text), number(rule.0 as usize), number(*count));
        quote!(__rt::Keyword { text: #text, any_case: #any_case, rule: #rule, count: #count })
    });
    let (fillers, table, count) = (fillers(*folds), hash_table(table), number(doubtful.len()));
    let doubtful = stored(quote!([__rt::Keyword; #count]), quote!([#(#keywords),*]));
    quote!(&__rt::Keywords { fillers: #fillers, table: #table, doubtful: #doubtful })
}
