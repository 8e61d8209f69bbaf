//! The expansion of `lexer!`.
//!
//! A macro cannot evaluate `#[cfg]`. So for each option that a grammar mentions, it expands to two
//! calls of itself, under `#[cfg(option)]` and its negation. rustc keeps one, which has the answer.

use automata_source::{IncludedFiles, with_own_tokens};
use automata_syntax::configure;
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_syntax::parse::{self, TokenReader};
use automata_theory::vec_of;
use proc_macro2::{Delimiter, Span, TokenStream};
use quote::quote;
use std::sync::{Mutex, PoisonError};

/// `tokens` are `[runtime] [answers] grammar`, where both brackets may be missing.
pub fn expand<T: Into<TokenStream> + From<TokenStream>>(tokens: T) -> T {
    // An editor expands on many threads, and `with_own_tokens` changes how all of them make tokens.
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
    expansion(tokens.into()).into()
}

fn expansion(tokens: TokenStream) -> TokenStream {
    let mut tokens = TokenReader::new(tokens, Span::call_site());
    let [runtime, answers] =
        [(); 2].map(|()| tokens.group(Delimiter::Bracket).map(|it| it.stream()));
    let (grammar, answers) = (tokens.take_until(|_| false), vec_of(answers.into_iter().flatten()));

    let (mut errors, mut files) = (Diagnostics::default(), IncludedFiles::for_macro());
    let (mut code, is_set) = (None, vec_of(answers.iter().map(|it| it.to_string() == "true")));
    if let Some(mut ast) = parse::grammar_with(grammar.clone(), &mut files, &mut errors) {
        let switches = configure::switches(&ast);
        if let Some(configure::CfgSwitch { tokens: option, .. }) = switches.get(answers.len()) {
            let runtime = runtime.unwrap_or_else(|| quote!(::automata_runtime));
            let again = |answer: bool| quote!(#runtime::__private::lexer! { [#runtime] [#(#answers)* #answer] #grammar });
            let (set, unset) = (again(true), again(false));
            return quote!(#[cfg(#option)] #set #[cfg(not(#option))] #unset);
        }
        ast.runtime = runtime;
        code = Some(crate::compile(ast, &enabled(switches, &is_set), &mut errors));
    }

    let (mut warnings, mut errors) = (std::mem::take(&mut errors.warnings), vec_of(errors));
    if files.paths().next().is_some() && warnings.len() + errors.len() > 0 {
        let text = grammar.to_string();
        let mut places = with_own_tokens(|| places(&text, &files, &is_set));
        for Diagnostic { message, .. } in errors.iter_mut().chain(&mut warnings) {
            let own =
                places.iter().position(|it| it.0 == *message).map(|index| places.remove(index));
            message.extend(own.and_then(|it| it.1).map(|place| format!("\n--> {place}")));
        }
    }
    // This makes Cargo watch them.
    let paths = files.paths().map(|path| path.to_string_lossy());
    let watched = quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)*);
    let errors = errors.iter().map(Diagnostic::to_compile_error);
    errors.chain(warnings.iter().map(Diagnostic::to_warning)).chain(code).chain([watched]).collect()
}

fn enabled(switches: Vec<configure::CfgSwitch>, is_set: &[bool]) -> Vec<configure::CfgSwitch> {
    vec_of(switches.into_iter().zip(is_set).filter(|it| *it.1).map(|it| it.0))
}

/// Each message about `grammar`, with its place if that is in an included file.
///
/// rustc gives no span to text that a macro has read. So the grammar is checked once more, with tokens of our own.
fn places(grammar: &str, files: &IncludedFiles, is_set: &[bool]) -> Vec<(String, Option<String>)> {
    let (mut files, mut errors) = (files.for_places(), Diagnostics::default());
    if let Some(ast) =
        grammar.parse().ok().and_then(|it| parse::grammar_with(it, &mut files, &mut errors))
    {
        let enabled = enabled(configure::switches(&ast), is_set);
        automata_analysis::analyze(ast, &enabled, &mut errors);
    }
    let warnings = std::mem::take(&mut errors.warnings);
    vec_of(errors.into_iter().chain(warnings).map(|it| (it.message, files.place(it.region.first))))
}
