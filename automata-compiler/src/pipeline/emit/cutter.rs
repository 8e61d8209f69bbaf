//! The tables that decide tokens before the switch is entered.

use super::number;
use super::tables::perfect_hash;
use crate::pipeline::plan::{CutterPlan, Plan};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The items of `Grammar` that hold them, if there are any.
pub fn items(plan: &Plan) -> Option<TokenStream> {
    let cutters = Vec::from_iter(plan.modes.iter().flat_map(|mode| &mode.cutter).map(cutter));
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
    let [roles, slots, defaults, followers] =
        [&plan.roles.map(|role| role as u8)[..], slots, defaults, followers]
            .map(Literal::byte_string);
    let (hash, fillers) =
        (perfect_hash(&plan.hash), if plan.folds { quote!(FOLDED) } else { quote!(EXACT) });
    quote! {
        __rt::Cutter {
            roles: &__rt::Roles::new(#roles),
            skips_blanks: #skips_blanks,
            fillers: *__rt::#fillers,
            hash: #hash,
            slots: #slots,
            defaults: *#defaults,
            followers: *#followers,
        }
    }
}
