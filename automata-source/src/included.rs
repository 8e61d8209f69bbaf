//! The files that a grammar includes.

use crate::{SourceFile, decode};
use automata_syntax::diagnostic::Diagnostic;
use automata_syntax::parse::{FileId, Files, NoFiles};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use std::path::{Component, Path, PathBuf};
use std::{env, fs};

/// Reads them, and tells which of them a span is in.
#[derive(Default)]
pub struct IncludedFiles {
    base: Base,
    /// If there are any, no others are read.
    allowed: Option<Vec<PathBuf>>,
    /// By [`FileId`].
    files: Vec<File>,
    /// Each path that has been tried.
    tried: Vec<PathBuf>,
    /// For each time that a file was read, a span in it.
    readings: Vec<(FileId, Span)>,
}

/// The folder of the grammar itself.
#[derive(Default)]
enum Base {
    #[default]
    None,
    Folder(PathBuf),
    /// That of the Rust file which has the `include!`, once it is known.
    Macro(Option<PathBuf>),
}

struct File {
    path: PathBuf,
    canonical: PathBuf,
    source: SourceFile,
}

impl IncludedFiles {
    /// For the grammar in the file at `path`.
    pub fn beside(path: &Path) -> Self {
        IncludedFiles { base: Base::Folder(path.with_file_name("")), ..Self::default() }
    }

    /// For a grammar in `lexer!`. Included tokens get the span of the path that brings them in.
    pub fn for_macro() -> Self {
        IncludedFiles { base: Base::Macro(None), ..Self::default() }
    }

    /// For reading the grammar of a macro again, with tokens that keep their own spans.
    pub fn for_places(&self) -> Self {
        let folder = if let Base::Macro(folder) = &self.base { folder.clone() } else { None };
        IncludedFiles { base: folder.map_or(Base::None, Base::Folder), ..Self::default() }
    }

    /// Reads nothing but what has been [`tried`](Self::tried) for another grammar.
    pub fn only(self, allowed: Vec<PathBuf>) -> Self {
        IncludedFiles { allowed: Some(allowed), ..self }
    }

    /// The path of each file that has been asked for, be it there or not.
    pub fn tried(&self) -> &[PathBuf] {
        &self.tried
    }

    /// The full path of each file that has been read.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|file| file.canonical.as_path())
    }

    /// The file that has `span`.
    pub fn source_of(&self, span: Span) -> Option<&SourceFile> {
        let (file, _) = self.readings.iter().find(|(_, own)| own.join(span).is_some())?;
        Some(&self.files[file.index()].source)
    }

    /// `name:line:column`, if `span` is in one of the files.
    pub fn place(&self, span: Span) -> Option<String> {
        Some(self.source_of(span)?.place(span))
    }

    fn read(&mut self, path: PathBuf) -> Result<FileId, String> {
        if self.allowed.as_ref().is_some_and(|allowed| !allowed.contains(&path)) {
            return Err(
                "only what the file on disk includes is read here; save the `include!` there first"
                    .into(),
            );
        }
        self.tried.extend((!self.tried.contains(&path)).then(|| path.clone()));
        let canonical = fs::canonicalize(&path).map_err(|cause| cause.to_string())?;
        if let Some(index) = self.files.iter().position(|file| file.canonical == canonical) {
            return Ok(FileId::new(index));
        }
        // A device or a pipe might never end.
        let bytes = if canonical.is_file() {
            fs::read(&path).map_err(|cause| cause.to_string())?
        } else {
            Err("it is not a file")?
        };
        let source = SourceFile::new(&path.display().to_string(), &decode(&bytes)?);
        self.files.push(File { path, canonical, source });
        Ok(FileId::new(self.files.len() - 1))
    }
}

impl Files for IncludedFiles {
    fn open(
        &mut self,
        path: &str,
        span: Span,
        within: Option<FileId>,
    ) -> Result<(FileId, TokenStream), Diagnostic> {
        let folder = match (within, &mut self.base) {
            (Some(file), _) => self.files[file.index()].path.with_file_name(""),
            (None, Base::None) => return NoFiles.open(path, span, within),
            (None, Base::Folder(folder)) => folder.clone(),
            (None, Base::Macro(folder)) => folder.insert(folder_of(span)).clone(),
        };
        let full = PathBuf::from_iter(
            folder.join(path).components().filter(|it| *it != Component::CurDir),
        );
        let id = self.read(full.clone()).map_err(|cause| {
            Diagnostic::new(span, format_args!("cannot read {}: {cause}", full.display()))
                .note("a path is relative to the file that holds it")
        })?;
        let source = &self.files[id.index()].source;
        if let Base::Macro(_) = self.base {
            // rustc would report a bad token by itself, and without its place.
            return match with_own_tokens(|| {
                source.tokens().err().map(|it| (it.message, source.place(it.region.first)))
            }) {
                Some((message, place)) => {
                    Err(Diagnostic::new(span, format_args!("{message}\n--> {place}")))
                }
                None => Ok((id, placed(source.text.parse().unwrap_or_default(), span))),
            };
        }
        let tokens = source.tokens();
        let own = tokens.as_ref().map_or_else(
            |it| Some(it.region.first),
            |it| Some(it.clone().into_iter().next()?.span()),
        );
        self.readings.extend(own.map(|span| (id, span)));
        Ok((id, tokens?))
    }
}

/// Runs `job` inside a macro with the tokens that proc-macro2 makes outside one, which know their
/// lines and columns. No token may pass in or out, and no other thread may make any.
pub fn with_own_tokens<T>(job: impl FnOnce() -> T) -> T {
    struct Switch;
    impl Drop for Switch {
        fn drop(&mut self) {
            proc_macro2::fallback::unforce();
        }
    }
    proc_macro2::fallback::force();
    let _switch = Switch;
    job()
}

/// An editor may not say which file a span is in.
fn folder_of(span: Span) -> PathBuf {
    let guess = || Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("src");
    span.local_file().map_or_else(guess, |file| file.with_file_name(""))
}

fn placed(tokens: TokenStream, span: Span) -> TokenStream {
    let place = |mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), placed(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(place).collect()
}
