//! The tables that decide tokens before the switch is entered.

use super::number;
use super::tables::{fillers, hash_table, stored};
use crate::plan::{Plan, PretokenizerPlan};
use automata_theory::vec_of;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of `Grammar` that hold them, if there are any.
pub fn items(plan: &Plan) -> Option<TokenStream> {
    let pretokenizers =
        vec_of(plan.modes.iter().flat_map(|mode| &mode.pretokenizer).map(pretokenizer));
    if pretokenizers.is_empty() {
        let singles = Literal::byte_string(plan.singles.as_ref()?);
        return Some(quote!(const SINGLES: &'static [__rt::u8] = #singles;));
    }
    let mut numbers = (0..).map(number);
    let indices = plan.modes.iter().map(|mode| {
        match mode.pretokenizer.as_ref().and_then(|_| numbers.next()) {
            Some(index) => quote!(__rt::Some(#index)),
            None => quote!(__rt::None),
        }
    });
    Some(quote! {
        const CUTTERS: &'static [__rt::Pretokenizer] = &[#(#pretokenizers),*];
        const PRETOKENIZER_INDICES: &'static [__rt::Option<__rt::usize>] = &[#(#indices),*];
    })
}

fn pretokenizer(plan: &PretokenizerPlan) -> TokenStream {
    let PretokenizerPlan { skips_blanks, folds, listed, defaults, followers, .. } = plan;
    let [classes, defaults, followers] =
        [&plan.classes.map(|class| class as u8)[..], defaults, followers].map(Literal::byte_string);
    let (listed, fillers) = (hash_table(listed), fillers(*folds));
    let classes = stored(quote!(__rt::ByteClasses), quote!(__rt::ByteClasses::new(#classes)));
    let lookups =
        quote!(__rt::Lookups { fillers: *#fillers, defaults: *#defaults, followers: *#followers });
    let lookups = stored(quote!(__rt::Lookups), lookups);
    quote!(__rt::Pretokenizer { classes: #classes, skips_blanks: #skips_blanks, listed: #listed, lookups: #lookups })
}
