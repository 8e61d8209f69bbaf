//! `#[cfg]` in a grammar file: the options that are known, and one lexer for each setting of the others.

use super::{Error, SourceFile};
use crate::pipeline::configure::{self, CfgSwitch};
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics, Region};
use crate::pipeline::parse::{self, TokenReader, ast::Ast};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::env;

/// The most options that are left to rustc. Each doubles the code.
const MAX_OPEN: usize = 6;

/// Whether an option is set, if that is known.
pub type Oracle<'a> = &'a (dyn Fn(&CfgSwitch) -> Option<bool> + Sync);

/// What Cargo tells a build script. It says nothing of `test`, or of what the script itself sets.
pub fn from_cargo(CfgSwitch { name, value, .. }: &CfgSwitch) -> Option<bool> {
    env::var_os("CARGO_CFG_TARGET_OS")?;
    let variable = |prefix: &str, name: &str| {
        env::var(prefix.to_owned() + &name.to_uppercase().replace('-', "_")).ok()
    };
    let is_told = name.starts_with("target_") || ["unix", "windows"].contains(&name.as_str());
    match (name.as_str(), value) {
        ("feature", Some(feature)) => Some(variable("CARGO_FEATURE_", feature).is_some()),
        (_, value) => is_told.then(|| {
            variable("CARGO_CFG_", name).is_some_and(|all| {
                all.split(',').any(|it| it == value.as_deref().unwrap_or_default())
            })
        }),
    }
}

pub fn parse(source: &SourceFile, errors: &mut Diagnostics) -> Result<Ast, Error> {
    parse::grammar(source.grammar()?, errors).ok_or_else(|| source.error(std::mem::take(errors)))
}

/// The code of the grammar for every setting that `oracle` leaves open.
pub fn compile(source: &SourceFile, oracle: Oracle<'_>) -> Result<TokenStream, Error> {
    let switches = configure::switches(&parse(source, &mut Diagnostics::default())?);
    let (open, mut set): (Vec<_>, Vec<_>) =
        switches.into_iter().partition(|it| oracle(it).is_none());
    set.retain(|switch| oracle(switch) == Some(true));
    if let Some(surplus) = open.get(MAX_OPEN) {
        let mistake = Diagnostic::new(Region::of(&surplus.tokens), "this grammar depends on too many options")
            .note(format_args!("one lexer is written for each setting of the options that are not known here, and the limit is {MAX_OPEN}"));
        return Err(source.error([mistake
            .help("use `lexer!`, or a build script, which knows the features and the target")]));
    }
    let (mut code, mut failures) = (TokenStream::new(), Vec::new());
    for setting in 0..1_usize << open.len() {
        let is_set = |index: usize| setting >> index & 1 == 1;
        let options = open.iter().enumerate().map(|(index, CfgSwitch { tokens, .. })| {
            if is_set(index) { quote!(#tokens) } else { quote!(not(#tokens)) }
        });
        let condition = (!open.is_empty()).then(|| quote!(#[cfg(all(#(#options),*))]));
        let enabled =
            open.iter().enumerate().filter(|&(index, _)| is_set(index)).map(|(_, switch)| switch);
        match under(source, &Vec::from_iter(enabled.chain(&set).cloned()), quote!(#condition)) {
            Ok(own) => code.extend(own),
            // The setting may be one that nobody builds.
            Err(error) => {
                let report = error.to_string();
                code.extend(quote!(#condition ::core::compile_error!(#report);));
                failures.push(error);
            }
        }
    }
    if failures.len() == 1 << open.len() { Err(failures.swap_remove(0)) } else { Ok(code) }
}

fn under(
    source: &SourceFile,
    enabled: &[CfgSwitch],
    condition: TokenStream,
) -> Result<TokenStream, Error> {
    let mut errors = Diagnostics::default();
    let mut ast = parse(source, &mut errors)?;
    ast.attributes
        .splice(..0, TokenReader::new(condition, Span::call_site()).attributes(&mut errors));
    let code = crate::pipeline::compile(ast, enabled, &mut errors);
    if errors.is_empty() { Ok(code) } else { Err(source.error(errors)) }
}
