//! Finding the captures of a match.

use super::number;
use super::scanner::{pattern, run};
use crate::plan::{TaggingCase, TaggingState, coded_tagger};
use automata_analysis::construct::{Assignment, CaptureId, Machine, ProgramId, Tagger};
use automata_engine::{captures::TagSource, tables::RuleNumber};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// The statements that [`part`] relies on.
pub fn tagging(tagger: &Tagger, rule: RuleNumber, machine: &Machine) -> TokenStream {
    let (rule, registers) = (number(rule.0 as usize), number(tagger.registers));
    let matched = quote!(let __matched = __rt::matched(__lex, #rule););
    if tagger.states.is_empty() {
        return matched;
    }
    let pass = match coded_tagger(tagger, machine) {
        None => quote!(__rt::tag(__lex, #rule, &__matched, &mut __tags);),
        // Most moves lead on to the next test, which the optimizer then drops.
        Some(states) => {
            let states = states.iter().enumerate().map(|(index, it)| state(tagger, index, it));
            quote! {
                let (mut __input, mut __state) = (__rt::tagging(__lex, &__matched), 0_u32);
                loop { #(#states)* }
            }
        }
    };
    quote!(#matched let mut __tags = [__rt::UNSET; #registers]; #pass)
}

/// The text of a capture, as a `Part` or an `Option` of one.
pub fn part(tagger: &Tagger, capture: CaptureId, is_optional: bool) -> TokenStream {
    let bounds = tagger.sources[2 * capture.index()..][..2].iter().map(|source| match *source {
        TagSource::FromStart(distance) => quote!(__matched.start + #distance),
        TagSource::FromEnd(distance) => quote!(__matched.end - #distance),
        TagSource::Register(register) => quote!(__tags[#register]),
    });
    let function = if is_optional { quote!(optional_part) } else { quote!(part) };
    quote!(__rt::#function(__lex, #(#bounds),*))
}

fn state(tagger: &Tagger, index: usize, state: &TaggingState) -> TokenStream {
    let (index, run) =
        (number(index), state.run.as_ref().map(|it| run(it, &quote!(__input), &quote!(__rt::))));
    let ending = state.ending.map(|ending| program(tagger, ending));
    let Some((last, others)) = state.cases.split_last() else {
        return quote!(if __state == #index { #run #ending break; });
    };
    let mut step = case(tagger, last);
    if !others.is_empty() {
        let classes = others.iter().map(|it| pattern(&it.classes, Literal::u32_unsuffixed));
        let others = others.iter().map(|it| case(tagger, it));
        step = quote!(match __input.class() { #(#classes => { #others })* _ => { #step } });
    }
    let ending = ending.map(|ending| quote!(if __input.peek().is_none() { #ending break; }));
    quote!(if __state == #index { #run #ending #step })
}

fn case(tagger: &Tagger, TaggingCase { is_wide, step, .. }: &TaggingCase) -> TokenStream {
    let (stores, to) = (program(tagger, step.program), number(step.to.index()));
    let advance = if *is_wide { quote!(advance) } else { quote!(bump) };
    quote!(#stores __input.#advance(); __state = #to;)
}

fn program(tagger: &Tagger, id: ProgramId) -> TokenStream {
    let stores =
        tagger.programs[id.index()].iter().map(|Assignment { target, source }| match source {
            Some(source) => quote!(__tags[#target] = __tags[#source];),
            None => quote!(__tags[#target] = __input.position();),
        });
    stores.collect()
}
