//! Grammars that are stored in files.

mod flex;
mod grammar_file;
mod settings;

pub use flex::is_flex;
pub(crate) use grammar_file::{GrammarFile, Wanted, invocations};

use automata_analysis::construct::Machine;
use automata_analysis::resolve::Lexicon;
use automata_source::{Error, isolated, printable};
use automata_syntax::configure;
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region};
use quote::ToTokens;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, process};

/// Compiles the grammar at `path` from a build script.
///
/// The file holds exactly what goes between the braces of `lexer!`. For
/// `src/calc.lex` this writes `calc.rs` into `OUT_DIR`, and tells Cargo to run the
/// script again when the grammar or a file that it includes changes. On a bad grammar it prints the
/// mistakes and exits, which fails the build.
///
/// ```no_run
/// // build.rs
/// automata_compiler::build("src/calc.lex");
/// ```
///
/// The crate then says `include!(concat!(env!("OUT_DIR"), "/calc.rs"));`.
pub fn build(path: impl AsRef<Path>) {
    if let Err(error) = try_build(path) {
        eprintln!("{error}");
        process::exit(1);
    }
}

/// Like [`build`], but returns the path that it wrote, or the mistakes.
pub fn try_build(path: impl AsRef<Path>) -> Result<PathBuf, Error> {
    let path = path.as_ref();
    println!("cargo:rerun-if-changed={}", path.display());
    let source = GrammarFile::read(path)?;
    source.included().iter().for_each(|path| println!("cargo:rerun-if-changed={}", path.display()));
    let (code, warnings) = isolated(|| formatted(&source, &settings::from_cargo))?;
    warnings.iter().for_each(|warning| println!("cargo:warning={}", printable(warning)));
    let directory = env::var_os("OUT_DIR")
        .ok_or_else(|| Error::new("OUT_DIR is not set: call `build` from a build script"))?;
    let output =
        Path::new(&directory).join(path.with_extension("rs").file_name().unwrap_or_default());
    claim_output(&output, path)?;
    // An untouched file spares rustc a rebuild.
    if fs::read(&output).ok().as_deref() != Some(code.as_bytes()) {
        fs::write(&output, code).map_err(|cause| {
            Error::new(format_args!("cannot write {}: {cause}", output.display()))
        })?;
    }
    Ok(output)
}

/// Refuses to let `a/x.lex` and `b/x.lex` overwrite each other's `x.rs`.
fn claim_output(output: &Path, grammar: &Path) -> Result<(), Error> {
    static CLAIMS: Mutex<Vec<(PathBuf, PathBuf)>> = Mutex::new(Vec::new());
    let is_same = |other: &Path| fs::canonicalize(other).ok() == fs::canonicalize(grammar).ok();
    let mut claims = CLAIMS.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    if let Some((_, other)) =
        claims.iter().find(|(claimed, other)| claimed == output && !is_same(other))
    {
        let (grammar, other) = (grammar.display(), other.display());
        return Err(Error::new(format_args!(
            "{grammar} and {other} would be written to the same file: rename one"
        )));
    }
    claims.push((output.to_owned(), grammar.to_owned()));
    Ok(())
}

/// Compiles the text of a grammar to formatted Rust. Messages call it `name`. A text cannot include files.
///
/// ```
/// let code = automata_compiler::generate("bits.lex", r#"enum Token { Bits = r"[01]+" }"#)?;
/// assert!(code.contains("enum TokenKind"));
/// # Ok::<(), automata_compiler::Error>(())
/// ```
pub fn generate(name: &str, grammar: &str) -> Result<String, Error> {
    rust(&GrammarFile::parse(name, grammar)?)
}

/// Checks a grammar without emitting it, and gives its warnings too. No rustc will see its types and actions, so their syntax is checked too.
pub(crate) fn analyze(source: &GrammarFile) -> Result<(Lexicon, Machine, Vec<String>), Error> {
    let (mut errors, files) = (Diagnostics::default(), &mut source.files());
    let ast = settings::parse(source, files, &mut errors)?;
    let enabled =
        Vec::from_iter(configure::switches(&ast).into_iter().filter(|it| source.sets(it)));
    let (lexicon, machine) = automata_analysis::analyze(ast, &enabled, &mut errors);
    let parts =
        lexicon.rules.iter().flat_map(|rule| [("guard", &rule.guard), ("action", &rule.action)]);
    for (what, code) in parts.filter_map(|(what, code)| Some((what, code.as_ref()?.written()))) {
        if let Err(cause) = syn::parse2::<syn::Expr>(code.clone()) {
            errors.report(Diagnostic::new(
                Region::of(code),
                format_args!("this {what} is not valid Rust: {cause}"),
            ));
        }
    }
    for ty in lexicon.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty) {
        if let Err(cause) = syn::parse2::<syn::Type>(ty.to_token_stream()) {
            errors.report(Diagnostic::new(
                Region::of(ty),
                format_args!("this is not a Rust type: {cause}"),
            ));
        }
    }
    let unused =
        lexicon.unused.iter().filter(|name| !name.to_string().starts_with('_')).map(|name| {
            Diagnostic::new(name.span(), format_args!("nothing uses the definition `{name}`"))
        });
    let warnings = std::mem::take(&mut errors.warnings).into_iter().chain(unused);
    let warnings = warnings.map(|it| source.warning(files, &it)).collect();
    if errors.is_empty() {
        Ok((lexicon, machine, warnings))
    } else {
        Err(source.error_in(files, errors))
    }
}

pub(crate) fn rust(source: &GrammarFile) -> Result<String, Error> {
    isolated(|| formatted(source, &|_| None)).map(|(code, _)| code)
}

/// The code, and the warnings.
fn formatted(
    source: &GrammarFile,
    oracle: settings::Oracle<'_>,
) -> Result<(String, Vec<String>), Error> {
    let mut warnings = Vec::new();
    let code = settings::compile(source, oracle, &mut warnings)?;
    let mut file: syn::File = syn::parse2(code).map_err(|cause| {
        // Only a type or an action can fail to parse, and on its own it shows the place best.
        analyze(source)
            .err()
            .unwrap_or_else(|| source.error([Diagnostic::new(cause.span(), cause)]))
    })?;
    for item in &mut file.items {
        if let syn::Item::Enum(syn::ItemEnum { attrs, .. })
        | syn::Item::Const(syn::ItemConst { attrs, .. }) = item
        {
            // So that `cargo fmt` leaves a committed copy as `automata generate --check` expects it.
            attrs.push(syn::parse_quote!(#[rustfmt::skip]));
        }
    }
    let version = env!("CARGO_PKG_VERSION");
    let code = format!(
        "// @generated by automata-compiler {version}. Edit the grammar, not this file.\n\n{}",
        prettyplease::unparse(&file)
    );
    Ok((code, warnings))
}
