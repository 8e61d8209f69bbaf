//! The expansion of `lexer!`.
//!
//! A macro cannot evaluate `#[cfg]`. So for each option that a grammar mentions, it expands to two
//! calls of itself, under `#[cfg(option)]` and its negation. rustc keeps one, which has the answer.

use automata_syntax::configure;
use automata_syntax::diagnostic::Diagnostics;
use automata_syntax::parse::{self, TokenReader};
use automata_theory::vec_of;
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote;

/// `tokens` are `[runtime] [answers] grammar`, where both brackets may be missing.
pub fn expand(tokens: TokenStream) -> TokenStream {
    let mut tokens = TokenReader::new(tokens, Span::call_site());
    let [runtime, answers] =
        [(); 2].map(|()| tokens.group(Delimiter::Bracket).map(|it| it.stream()));
    let (grammar, answers) = (tokens.take_until(|_| false), vec_of(answers.into_iter().flatten()));

    let mut errors = Diagnostics::default();
    let mut code = None;
    if let Some(mut ast) = parse::grammar(grammar.clone(), &mut errors) {
        let switches = configure::switches(&ast);
        if let Some(configure::CfgSwitch { tokens: option, .. }) = switches.get(answers.len()) {
            let runtime = runtime.unwrap_or_else(|| quote!(::automata_runtime));
            let again = |answer: bool| quote!(#runtime::__private::lexer! { [#runtime] [#(#answers)* #answer] #grammar });
            let (set, unset) = (again(true), again(false));
            return quote!(#[cfg(#option)] #set #[cfg(not(#option))] #unset);
        }
        let enabled =
            switches.into_iter().zip(&answers).filter(|(_, answer)| answer.to_string() == "true");
        ast.runtime = runtime;
        code = Some(crate::compile(ast, &vec_of(enabled.map(|(switch, _)| switch)), &mut errors));
    }
    errors.into_iter().map(|error| error.to_compile_error()).chain(code).collect()
}
