//! Making tokens, and for most of them without a jump that depends on their kind.

use super::{Signature, number};
use automata_analysis::construct::Encoding;
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::{FieldStyle, Variant};
use automata_theory::{CollectVec, vec_of};
use proc_macro2::TokenStream;
use quote::quote;

/// The most tokens in a constant table.
const MAX_TABLE: usize = 1024;

/// The expression or the pattern of `variant` with `values` in its fields.
pub fn construct(
    Variant { name, style, fields, .. }: &Variant,
    values: &[TokenStream],
) -> TokenStream {
    let names = fields.iter().map(|field| &field.name);
    match style {
        FieldStyle::Unit => quote!(Self::#name),
        FieldStyle::Tuple => quote!(Self::#name(#(#values),*)),
        FieldStyle::Struct => quote!(Self::#name { #(#names: #values),* }),
    }
}

/// The method that also makes the tokens whose field is just their text, if there are any.
pub fn borrowing(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { lexicon, src, source, .. } = signature;
    let borrowing =
        numbers.iter().filter(|&(id, _)| numbers.borrows(id) && (id.0 as usize) < MAX_TABLE);
    let chosen = vec_of(borrowing.map(|(id, _)| (id.0 as usize, &lexicon.variants[id.0 as usize])));
    let empty = [if lexicon.options.encoding == Encoding::Text { quote!("") } else { quote!(&[]) }];
    let (mut tokens, sample) = (units(numbers), construct(chosen.first()?.1, &empty));
    tokens.extend(chosen.iter().map(|(id, variant)| (*id, construct(variant, &empty))));
    let (table, patterns) =
        (table(&tokens)?, chosen.iter().map(|(_, it)| construct(it, &[quote!(__field)])));
    Some(quote! {
        #[cfg(not(debug_assertions))]
        const BORROWS: __rt::bool = true;

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        fn simple(__rule: __rt::u32, __text: &#src #source) -> __rt::Option<Self> {
            __rt::Some(__rt::with_text(#table?, #sample, __text, |__origin, __token| match __token {
                #(#patterns => __origin.locate(__field),)*
                #[allow(unreachable_patterns)]
                _ => __rt::None,
            }))
        }
    })
}

/// The tokens that need nothing but their number, with that.
fn units(numbers: &Numbers) -> Vec<(usize, TokenStream)> {
    let variants =
        numbers.iter().filter_map(|(id, _)| Some((id.0 as usize, numbers.fieldless(id)?)));
    variants.map(|(index, variant)| (index, quote!(Self::#variant))).collect_vec()
}

/// The one of `tokens` that has the number `__rule`, by one load. Without optimization, the
/// whole table would be copied to the stack.
fn table(tokens: &[(usize, TokenStream)]) -> Option<TokenStream> {
    let last = tokens.iter().map(|(index, _)| *index).max().filter(|&last| last < MAX_TABLE)?;
    let mut table = vec![quote!(__rt::None); last + 1];
    tokens.iter().for_each(|(index, token)| table[*index] = quote!(__rt::Some(#token)));
    Some(quote!(__rt::pick(const { [#(#table),*] }, __rule)))
}

/// The method that makes the tokens that need nothing but their number.
pub fn fieldless(numbers: &Numbers) -> TokenStream {
    let tokens = units(numbers);
    let arms = tokens.iter().map(|(index, token)| {
        let index = number(*index);
        quote!(#index => #token,)
    });
    let signature = quote!(fn fieldless(__rule: __rt::u32) -> __rt::Option<Self>);
    let by_match = quote! {
        #[allow(unreachable_code)]
        #signature { __rt::Some(match __rule { #(#arms)* _ => return __rt::None }) }
    };
    let Some(table) = table(&tokens) else { return by_match };
    quote! {
        #[cfg(debug_assertions)]
        #by_match

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        #signature { #table }
    }
}
