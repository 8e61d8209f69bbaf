//! `#[cfg]` in a grammar file: the options that are known, and one lexer for each setting of the others.

use super::{Error, GrammarFile};
use automata_source::IncludedFiles;
use automata_syntax::configure::{self, CfgSwitch};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region};
use automata_syntax::parse::{self, TokenReader, ast::Ast};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::env;

/// The most options that are left to rustc. Each doubles the code.
const MAX_OPEN: usize = 6;

/// The options that rustc itself sets for a target. A script may invent others, such as `target_board`.
const TARGET: &[&str] = &[
    "target_abi",
    "target_arch",
    "target_endian",
    "target_env",
    "target_family",
    "target_feature",
    "target_has_atomic",
    "target_os",
    "target_pointer_width",
    "target_vendor",
];

/// Whether an option is set, if that is known.
pub type Oracle<'a> = &'a (dyn Fn(&CfgSwitch) -> Option<bool> + Sync);

/// What Cargo tells a build script. It says nothing of `test`, or of what the script itself sets.
pub fn from_cargo(CfgSwitch { name, value, .. }: &CfgSwitch) -> Option<bool> {
    env::var_os("CARGO_CFG_TARGET_OS")?;
    let lists = |name: &str, wanted: &str| {
        let all = env::var(format!("CARGO_CFG_{}", name.to_uppercase())).ok()?;
        Some(all.split(',').any(|it| it == wanted))
    };
    match (name.as_str(), value) {
        // `CARGO_FEATURE_A_B` would be set for `a-b` and for `a_b` alike.
        ("feature", Some(feature)) => lists(name, feature),
        ("unix" | "windows", None) => Some(lists(name, "").is_some()),
        (_, Some(value)) if TARGET.contains(&name.as_str()) => {
            Some(lists(name, value) == Some(true))
        }
        _ => None,
    }
}

pub fn parse(
    source: &GrammarFile,
    files: &mut IncludedFiles,
    errors: &mut Diagnostics,
) -> Result<Ast, Error> {
    let ast = parse::grammar_with(source.grammar()?, files, errors)
        .ok_or_else(|| source.error_in(files, std::mem::take(errors)))?;
    Ok(Ast { is_plain: source.is_plain, ..ast })
}

/// The code of the grammar for every setting that `oracle` leaves open. It adds to `warnings`.
pub fn compile(
    source: &GrammarFile,
    oracle: Oracle<'_>,
    warnings: &mut Vec<String>,
) -> Result<TokenStream, Error> {
    let files = &mut source.files();
    let switches = configure::switches(&parse(source, files, &mut Diagnostics::default())?);
    let (open, mut set): (Vec<_>, Vec<_>) =
        switches.into_iter().partition(|it| oracle(it).is_none());
    let unset = Vec::from_iter(set.extract_if(.., |switch| oracle(switch) == Some(false)));
    if let Some(surplus) = open.get(MAX_OPEN) {
        let mistake = Diagnostic::new(Region::of(&surplus.tokens), "this grammar depends on too many options")
            .note(format_args!("one lexer is written for each setting of the options that are not known here, and the limit is {MAX_OPEN}"));
        return Err(source.error_in(
            files,
            [mistake
                .help("use `lexer!`, or a build script, which knows the features and the target")],
        ));
    }
    let (mut code, mut failures) = (unset.iter().map(guard).collect::<TokenStream>(), Vec::new());
    for setting in 0..1_usize << open.len() {
        let is_set = |index: usize| setting >> index & 1 == 1;
        let options = open.iter().enumerate().map(|(index, CfgSwitch { tokens, .. })| {
            if is_set(index) { quote!(#tokens) } else { quote!(not(#tokens)) }
        });
        let condition = (!open.is_empty()).then(|| quote!(#[cfg(all(#(#options),*))]));
        let enabled =
            open.iter().enumerate().filter(|&(index, _)| is_set(index)).map(|(_, switch)| switch);
        match under(
            source,
            &Vec::from_iter(enabled.chain(&set).cloned()),
            quote!(#condition),
            warnings,
        ) {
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

/// Refuses an option that was taken as not set, if the build script has then set it by itself.
fn guard(CfgSwitch { tokens, .. }: &CfgSwitch) -> TokenStream {
    let message = format!(
        "the lexer was built without `{tokens}`, which Cargo does not set: give the build script's own option another name"
    );
    quote! {
        #[allow(unexpected_cfgs)]
        const _: () = {
            #[cfg(#tokens)]
            ::core::compile_error!(#message);
        };
    }
}

fn under(
    source: &GrammarFile,
    enabled: &[CfgSwitch],
    condition: TokenStream,
    warnings: &mut Vec<String>,
) -> Result<TokenStream, Error> {
    let (mut errors, files) = (Diagnostics::default(), &mut source.files());
    let mut ast = parse(source, files, &mut errors)?;
    ast.attributes
        .splice(..0, TokenReader::new(condition, Span::call_site()).attributes(&mut errors));
    let code = automata_codegen::compile(ast, enabled, &mut errors);
    for warning in errors.warnings.iter().map(|it| source.warning(files, it)) {
        warnings.extend((!warnings.contains(&warning)).then_some(warning));
    }
    if errors.is_empty() { Ok(code) } else { Err(source.error_in(files, errors)) }
}
