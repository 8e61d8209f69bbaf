//! Making tokens, and for most of them without a jump that depends on their kind.

use super::{Signature, number};
use automata_analysis::construct::Encoding;
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::{FieldStyle, Lexicon, Variant};
use automata_engine::tables::RuleNumber;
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

/// The methods for the tokens whose field is just their text, if there are any.
pub fn borrowing(signature: &Signature<'_>, numbers: &Numbers) -> Option<TokenStream> {
    let Signature { lexicon, src, source, .. } = signature;
    let chosen = vec_of(variants(lexicon, |number| numbers.borrows(number)));
    let with = |field: TokenStream| {
        vec_of(
            chosen.iter().map(|&(index, it)| (index, construct(it, std::slice::from_ref(&field)))),
        )
    };
    let empty =
        with(if lexicon.options.encoding == Encoding::Text { quote!("") } else { quote!(&[]) });
    let (sample, patterns) =
        (&empty.first()?.1, vec_of(with(quote!(__field)).into_iter().map(|it| it.1)));
    let by_table = table(&[units(lexicon, numbers), empty.clone()].concat()).map(|table| {
        quote! {
            __rt::Some(__rt::with_text(#table?, #sample, __text, |__origin, __token| match __token {
                #(#patterns => __origin.locate(__field),)*
                _ => __rt::None,
            }))
        }
    });
    let simple = method(
        quote!(fn simple(__rule: __rt::u32, __text: &#src #source) -> __rt::Option<Self>),
        by_match(&with(quote!(__text)), quote!(<Self as __rt::Grammar>::fieldless(__rule))),
        by_table,
    );
    Some(quote! {
        const BORROWS: __rt::bool = true;
        #simple

        #[inline(always)]
        fn borrowed(&self) -> __rt::Option<&#source> {
            match self {
                #(#patterns => __rt::Some(*__field),)*
                _ => __rt::None,
            }
        }
    })
}

/// The method that makes the tokens that need nothing but their number.
pub fn fieldless(lexicon: &Lexicon, numbers: &Numbers) -> TokenStream {
    let tokens = units(lexicon, numbers);
    let signature = quote!(fn fieldless(__rule: __rt::u32) -> __rt::Option<Self>);
    method(signature, by_match(&tokens, quote!(__rt::None)), table(&tokens))
}

fn variants(
    lexicon: &Lexicon,
    is_wanted: impl Fn(RuleNumber) -> bool,
) -> impl Iterator<Item = (usize, &Variant)> {
    lexicon
        .variants
        .iter()
        .enumerate()
        .filter(move |&(index, _)| is_wanted(RuleNumber(index as u32)))
}

fn units(lexicon: &Lexicon, numbers: &Numbers) -> Vec<(usize, TokenStream)> {
    let units = variants(lexicon, |number| numbers.fieldless(number).is_some());
    let constants = numbers.constants().map(|(own, variant, mark)| {
        let mark = char::from(mark);
        (own.0 as usize, construct(&lexicon.variants[variant.0 as usize], &[quote!(#mark)]))
    });
    units.map(|(index, variant)| (index, construct(variant, &[]))).chain(constants).collect_vec()
}

/// The one of `tokens` that has the number `__rule`, by one load.
fn table(tokens: &[(usize, TokenStream)]) -> Option<TokenStream> {
    let last = tokens.iter().map(|(index, _)| *index).max().filter(|&last| last < MAX_TABLE)?;
    let mut table = vec![quote!(__rt::None); last + 1];
    tokens.iter().for_each(|(index, token)| table[*index] = quote!(__rt::Some(#token)));
    Some(quote!(__rt::pick(const { [#(#table),*] }, __rule)))
}

fn by_match(tokens: &[(usize, TokenStream)], otherwise: TokenStream) -> TokenStream {
    let (indices, tokens) = (tokens.iter().map(|it| number(it.0)), tokens.iter().map(|it| &it.1));
    quote!(__rt::Some(match __rule { #(#indices => #tokens,)* _ => return #otherwise }))
}

/// Without optimization, a whole table would be copied to the stack.
fn method(
    signature: TokenStream,
    by_match: TokenStream,
    by_table: Option<TokenStream>,
) -> TokenStream {
    let by_match = quote!(#[allow(unreachable_code)] #signature { #by_match });
    let Some(by_table) = by_table else { return by_match };
    quote! {
        #[cfg(debug_assertions)]
        #by_match

        #[cfg(not(debug_assertions))]
        #[inline(always)]
        #signature { #by_table }
    }
}
