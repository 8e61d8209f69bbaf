//! How much room a lexer has for each thing that only some grammars use.
//!
//! Making and moving a lexer costs by its size. With a heap, it has room for what its grammar
//! is likely to need. Without one, it has room for the most that it can need.

use super::{Signature, number};
use crate::plan::Plan;
use automata_analysis::construct::Machine;
use automata_analysis::resolve::{Lexicon, Rule};
use proc_macro2::TokenStream;
use quote::quote;

/// How many matches that actions have cut short a lexer without a heap can remember.
const CUT_MATCHES: usize = 8;

/// The associated types of `Grammar` that say so.
pub fn types(signature: &Signature<'_>, machine: &Machine, plan: &Plan) -> TokenStream {
    let Signature { lexicon, mode, .. } = signature;
    let stack = match lexicon.has_modes() {
        true => quote!(__rt::List<__rt::Frame<#mode>, { __rt::INLINE_MODES }>),
        false => quote!(__rt::Seldom<__rt::Frame<#mode>>),
    };
    let [likely, most] = [lexicon.is_likely_to_emit(), lexicon.has_actions()]
        .map(|emits| if emits { quote!(__rt::INLINE_TOKENS) } else { quote!(0) });
    let cuts_matches =
        lexicon.has_actions() || lexicon.has_guards() || !machine.trailing_taggers.is_empty();
    let traces = number(machine.memo_size() + if cuts_matches { CUT_MATCHES } else { 0 });
    let memo = match machine.likely_memo_size() {
        0 => quote!(__rt::Sparse<__rt::Trace, #traces>),
        likely => quote!(__rt::List<__rt::Trace, { __rt::inline_size(#likely, #traces) }>),
    };
    let tried = number(if lexicon.has_modes() && lexicon.has_actions() {
        lexicon.modes.len().div_ceil(64)
    } else {
        0
    });
    let [stepping, pretokenizing, joining, closing, following, reporting] = [
        lexicon.has_modes(),
        plan.modes.iter().any(|mode| mode.for_iterator().is_some()),
        lexicon.joins(),
        lexicon.rules.iter().any(Rule::is_measured),
        !lexicon.spec.afters.is_empty(),
        lexicon.declares_errors() || lexicon.may_report(),
    ]
    .map(|is_needed| number(is_needed.into()));
    let reports = reports(lexicon);
    quote! {
        type Stack = #stack;
        type Queue = __rt::Inline<{ __rt::inline_size(#likely, #most) }>;
        type Memo = #memo;
        type Stepping = __rt::Inline<#stepping>;
        type TriedModes = __rt::Inline<#tried>;
        type Pretokenizing = __rt::Inline<#pretokenizing>;
        type Joining = __rt::Inline<#joining>;
        type Closing = __rt::Inline<#closing>;
        type Following = __rt::Inline<#following>;
        type Reporting = __rt::Inline<#reporting>;
        type Reports = __rt::Inline<{ #reports }>;
    }
}

/// How many errors can follow a rule's own item.
fn reports(lexicon: &Lexicon) -> TokenStream {
    let declared = lexicon.rules.iter().map(|rule| rule.error.iter().chain(&rule.unclosed).count());
    let is_likely =
        lexicon.rules.iter().flat_map(|rule| &rule.action).any(|it| it.names(&["report"]));
    let [likely, most] =
        [is_likely && lexicon.may_report(), lexicon.may_report()].map(|it| number(it.into()));
    let declared = number(declared.max().unwrap_or(0));
    quote!(#declared + __rt::inline_size(#likely, #most) * __rt::INLINE_TOKENS)
}
