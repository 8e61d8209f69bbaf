//! The tables that decide tokens before the switch is entered.

use super::number;
use super::tables::{bytes, perfect_hash, stored};
use crate::plan::{CutterPlan, Plan};
use automata_theory::vec_of;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of `Grammar` that hold them, if there are any.
pub fn items(plan: &Plan) -> Option<TokenStream> {
    let cutters = vec_of(plan.modes.iter().flat_map(|mode| &mode.cutter).map(cutter));
    if cutters.is_empty() {
        let singles = Literal::byte_string(plan.singles.as_ref()?);
        return Some(quote!(const SINGLES: &'static [__rt::u8] = #singles;));
    }
    let mut numbers = (0..).map(number);
    let indices =
        plan.modes.iter().map(|mode| match mode.cutter.as_ref().and_then(|_| numbers.next()) {
            Some(index) => quote!(__rt::Some(#index)),
            None => quote!(__rt::None),
        });
    Some(quote! {
        const CUTTERS: &'static [__rt::Cutter] = &[#(#cutters),*];
        const CUTTER_INDICES: &'static [__rt::Option<__rt::usize>] = &[#(#indices),*];
    })
}

fn cutter(plan: &CutterPlan) -> TokenStream {
    let CutterPlan { skips_blanks, slots, defaults, followers, .. } = plan;
    let [roles, defaults, followers] =
        [&plan.roles.map(|role| role as u8)[..], defaults, followers].map(Literal::byte_string);
    let (hash, fillers) =
        (perfect_hash(&plan.hash), if plan.folds { quote!(FOLDED) } else { quote!(EXACT) });
    let roles = stored(quote!(__rt::Roles), quote!(__rt::Roles::new(#roles)));
    let lookups = quote!(__rt::Lookups { fillers: *__rt::#fillers, defaults: *#defaults, followers: *#followers });
    let (slots, lookups) = (bytes(slots), stored(quote!(__rt::Lookups), lookups));
    quote!(__rt::Cutter { roles: #roles, skips_blanks: #skips_blanks, hash: #hash, slots: #slots, lookups: #lookups })
}
