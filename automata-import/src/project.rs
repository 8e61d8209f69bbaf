//! The files to import, and what each must know of the others.

use super::aliases::generics;
use super::cargo::{Dependency, Packages};
use super::derived::Derived;
use super::draft::{Draft, ends_with, extent, for_each_list, starts_with};
use super::version::Version;
use automata_source::Error;
use automata_source::{SourceFile, decode};
use automata_syntax::diagnostic::Diagnostic;
use automata_syntax::parse::rust::{flattened, is_punct, mentions};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A Rust file.
pub struct Module {
    pub path: PathBuf,
    pub text: String,
    pub source: SourceFile,
    pub tokens: TokenStream,
    /// Whether it was found in a folder, and not named itself.
    pub is_found: bool,
    pub version: Option<Version>,
    /// Why Cargo could not tell that.
    pub doubt: Option<String>,
}

pub struct Project {
    pub modules: Vec<Module>,
    /// The enums that derive `Logos`, each with its variant for errors, if it has one.
    pub enums: Vec<(String, Option<String>)>,
    /// For a file of which Cargo says nothing.
    pub likely_version: Version,
    /// Whether a struct has a field `extras`, which then need not be the lexer's.
    pub has_own_extras: bool,
}

impl Project {
    /// Each of `paths` is a Rust file, or a folder of them.
    pub fn read(paths: &[PathBuf], version: Option<Version>) -> Result<Project, Error> {
        let (mut modules, packages) = (Vec::new(), &mut Packages::default());
        for path in paths {
            if !path.is_dir() {
                modules.push(Module::read(path, packages)?);
                continue;
            }
            let unreadable =
                |cause: io::Error| Error::unreadable(&path.display().to_string(), cause);
            for file in rust_files(path).map_err(unreadable)? {
                match Module::read(&file, packages) {
                    Ok(module) => modules.push(Module { is_found: true, ..module }),
                    // A folder may hold templates and broken samples.
                    Err(_) if fs::read(&file).is_ok_and(|bytes| !names_logos(&bytes)) => {}
                    Err(error) => return Err(error),
                }
            }
        }
        for module in modules.iter_mut().filter(|_| version.is_some()) {
            (module.version, module.doubt) = (version, None);
        }
        let enums = modules
            .iter()
            .flat_map(|it| Derived::all(&it.tokens, Version::V12, &mut Draft::new(&it.text)));
        let enums = Vec::from_iter(
            enums.map(|it| (it.item.ident.to_string(), it.error_variant.map(|it| it.to_string()))),
        );
        // Code that is generic over `Logos` may serve the enums of other crates, and is not changed on a guess.
        let is_old = enums.iter().any(|it| it.1.is_some())
            && modules.iter().all(|it| generics(&it.tokens).is_empty());
        Ok(Project {
            likely_version: if is_old { Version::V12 } else { Version::default() },
            enums,
            has_own_extras: modules.iter().any(|module| has_field_extras(&module.tokens)),
            modules,
        })
    }
}

impl Module {
    fn read(path: &Path, packages: &mut Packages) -> Result<Module, Error> {
        let name = path.display().to_string();
        let bytes = fs::read(path).map_err(|cause| cause.to_string());
        let text = bytes
            .and_then(|bytes| decode(&bytes))
            .map_err(|cause| Error::unreadable(&name, cause))?;
        // A byte-order mark and a shebang are no tokens. Blanks in their place keep the offsets.
        let mark = text.len() - text.trim_start_matches('\u{FEFF}').len();
        let has_shebang =
            text[mark..].strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
        let skipped = if has_shebang { text.find('\n').unwrap_or(text.len()) } else { mark };
        let source =
            SourceFile { name: name.clone(), text: " ".repeat(skipped) + &text[skipped..] };

        let not_rust = |mistake| {
            Error::new(format_args!("{name} is not a Rust file")).and(source.error([mistake]))
        };
        let tokens: TokenStream = source.tokens().map_err(not_rust)?;
        syn::parse2::<syn::File>(tokens.clone())
            .map_err(|cause| not_rust(Diagnostic::new(cause.span(), cause)))?;
        let used = packages.dependencies(path).iter().max_by_key(|it| use_of(&tokens, &it.name));
        let (version, doubt) = used.map_or((None, None), |it| (it.version, it.doubt.clone()));
        let tokens = match used {
            Some(Dependency { name, .. }) if name != "logos" => with_usual_name(tokens, name),
            _ => tokens,
        };
        Ok(Module { path: path.into(), text, source, tokens, is_found: false, version, doubt })
    }
}

/// How surely `tokens` take the derive from the crate `name`, in a package that has several.
fn use_of(tokens: &TokenStream, name: &str) -> impl Ord + use<> {
    let (mut takes_derive, mut is_named) = (false, false);
    for_each_list(tokens, &mut |trees| {
        for path in trees.windows(4).filter(|it| starts_with(it, &format!("{name} : :"))) {
            takes_derive |= mentions(&path[3], &["Logos"]) || is_punct(&path[3], '*');
            is_named = true;
        }
    });
    (takes_derive, is_named, name == "logos")
}

/// `tokens` with `logos` for each use of `name` as a crate. The places stay those of the file.
fn with_usual_name(tokens: TokenStream, name: &str) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let renamed = trees.iter().enumerate().map(|(index, tree)| match tree {
        TokenTree::Ident(word)
            if word == name
                && (starts_with(&trees[index + 1..], ": :")
                    || ends_with(&trees[..index], "crate")) =>
        {
            Ident::new("logos", word.span()).into()
        }
        TokenTree::Group(old) if mentions(old, &[name]) => {
            let mut group = Group::new(old.delimiter(), with_usual_name(old.stream(), name));
            group.set_span(old.span());
            group.into()
        }
        other => other.clone(),
    });
    renamed.collect()
}

fn names_logos(bytes: &[u8]) -> bool {
    bytes.windows(5).any(|word| word.eq_ignore_ascii_case(b"logos"))
}

/// In a fixed order. Links, hidden folders and Cargo's `target` are passed over.
fn rust_files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        let is_foreign = entry.file_name().to_string_lossy().starts_with('.')
            || path.join("CACHEDIR.TAG").exists();
        if kind.is_dir() && !is_foreign {
            files.extend(rust_files(&path)?);
        } else if kind.is_file() && path.extension().is_some_and(|ending| ending == "rs") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// Whether `tokens` declare or fill a field `extras`.
fn has_field_extras(tokens: &TokenStream) -> bool {
    flattened(tokens.clone()).windows(3).any(|it| {
        starts_with(it, "extras :") && !is_punct(&it[2], ':') && !is_typed_parameter(tokens, &it[0])
    })
}

/// Whether `name` is in parentheses, where it is a parameter and no field.
fn is_typed_parameter(tokens: &TokenStream, name: &TokenTree) -> bool {
    let mut is_parameter = false;
    for_each_list(tokens, &mut |trees| {
        is_parameter |= trees.iter().any(|tree| match tree {
            TokenTree::Group(it) if it.delimiter() == Delimiter::Parenthesis => {
                it.stream().into_iter().any(|it| extent(&it) == extent(name))
            }
            _ => false,
        });
    });
    is_parameter
}
