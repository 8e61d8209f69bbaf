//! Turning the `#[derive(Logos)]` enums of a Rust file into `lexer!`s.
//!
//! The file is changed by small edits at the places of its tokens, so all else stays as it is.
//!
//! | Module | Job |
//! |---|---|
//! | [`derived`] | Reads what logos's attributes say |
//! | [`patterns`] | Writes each regex so that it means here what it meant there |
//! | [`ranking`] | Finds the fewest priorities that pick the same winners |
//! | [`grammar`] | Rewrites the enum |
//! | [`callbacks`], [`uses`] | Rewrite the code around it |

mod callbacks;
mod derived;
mod draft;
mod grammar;
mod patterns;
mod ranking;
mod uses;

use crate::Error;
use crate::files::{SourceFile, decode, isolated};
use crate::pipeline::{diagnostic::Diagnostic, parse::rust::mentions};
use derived::Derived;
use draft::Draft;
use proc_macro2::TokenStream;
use std::path::Path;

/// The result of [`import`].
pub struct Imported {
    /// The new text of the file.
    pub text: String,
    /// Reports on what has not been carried over, each with its line and a remedy.
    pub problems: Vec<String>,
    /// Where the new lexers behave differently.
    pub notes: Vec<String>,
}

/// Ports the Rust file at `path`.
pub fn import(path: &Path) -> Result<Imported, Error> {
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|cause| cause.to_string());
    let text =
        bytes.and_then(|bytes| decode(&bytes)).map_err(|cause| Error::unreadable(&name, cause))?;
    // A byte-order mark and a shebang are no tokens. Blanks in their place keep the offsets.
    let mark = text.len() - text.trim_start_matches('\u{FEFF}').len();
    let has_shebang =
        text[mark..].strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    let skipped = if has_shebang { text.find('\n').unwrap_or(text.len()) } else { mark };
    let source =
        SourceFile { text: " ".repeat(skipped) + &text[skipped..], ..SourceFile::new(&name, "") };
    isolated(|| port(&source, &text))
}

fn port(source: &SourceFile, text: &str) -> Result<Imported, Error> {
    let not_rust =
        |cause: Error| Error::new(format_args!("{} is not a Rust file", source.name)).and(cause);
    let tokens: TokenStream = source.tokens().map_err(not_rust)?;
    syn::parse2::<syn::File>(tokens.clone())
        .map_err(|cause| not_rust(source.error([Diagnostic::new(cause.span(), cause)])))?;

    let mut draft = Draft::new(text);
    let enums = Derived::all(&tokens, &mut draft);
    if enums.is_empty() && draft.problems.is_empty() {
        let lack = format!("{} has no enum with `#[derive(Logos)]`", source.name);
        if !mentions(&tokens, &["logos"]) {
            return Err(Error::new(format_args!(
                "{lack}\nhelp: name the file that defines the tokens, or one that uses logos"
            )));
        }
        draft.note(format_args!("{lack}, so only its uses of logos are adapted"));
    }
    let names = uses::Aliases::new(&tokens);
    let functions = callbacks::Functions::new(&tokens, &names);
    let lexemes = functions.adapt(&enums, &mut draft);
    uses::adapt(&tokens, &names, &enums, &lexemes, &mut draft);
    for derived in &enums {
        grammar::rewrite(derived, &functions, &mut draft);
    }
    let (text, problems, notes) = draft.finish();
    Ok(Imported {
        text,
        notes,
        problems: problems.into_iter().map(|it| source.error([it]).to_string()).collect(),
    })
}
