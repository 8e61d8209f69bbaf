//! A file that holds a grammar, or several, and which of them is wanted.

use super::flex::{self, Origin};
use automata_flex::Remark;
use automata_source::{Error, IncludedFiles, SourceFile, decode, isolated};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_syntax::{configure::CfgSwitch, parse};
use proc_macro2::{Group, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct GrammarFile {
    pub source: SourceFile,
    /// Which enum to take, from a Rust file that defines several.
    pub wanted: Wanted,
    /// The options of `#[cfg]` that are set where it is run at once: `unix`, or `feature="std"`.
    pub cfg: Vec<String>,
    /// Whether its scanner is plain, whatever it says itself.
    pub is_plain: bool,
    /// The flex file of which the text is a translation.
    pub origin: Option<Arc<Origin>>,
    /// Where it is on disk. Without that it can include nothing.
    pub path: Option<PathBuf>,
    /// If there are any, the only paths that it may include.
    pub allowed: Option<Vec<PathBuf>>,
}

#[derive(Clone)]
pub enum Wanted {
    Only,
    Named(String),
    /// Counted in the order of the file, since two may have one name.
    Numbered(usize),
}

impl GrammarFile {
    pub fn new(name: &str, text: &str) -> Self {
        GrammarFile {
            source: SourceFile::new(name, text),
            wanted: Wanted::Only,
            cfg: Vec::new(),
            is_plain: false,
            origin: None,
            path: None,
            allowed: None,
        }
    }

    /// Reads a grammar, or a flex file.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|cause| Error::unreadable(&name, cause))?;
        let file = GrammarFile::grammar_of(&name, &bytes, || {
            decode(&bytes).map_err(|cause| Error::unreadable(&name, cause))
        })?;
        Ok(GrammarFile { path: Some(path.into()), ..file })
    }

    /// The same from the `text` of the file `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        GrammarFile::grammar_of(name, text.as_bytes(), || Ok(text.into()))
    }

    fn grammar_of(
        name: &str,
        bytes: &[u8],
        text: impl FnOnce() -> Result<String, Error>,
    ) -> Result<Self, Error> {
        if flex::is_flex(name, bytes) {
            flex::translated(name, bytes)
        } else {
            Ok(GrammarFile::new(name, &text()?))
        }
    }

    pub fn is_rust(&self) -> bool {
        Path::new(&self.source.name).extension().is_some_and(|extension| extension == "rs")
    }

    /// The tokens of each grammar: the whole text, or in a Rust file the inside of each `lexer!`.
    pub fn grammars(&self) -> Result<Vec<TokenStream>, Error> {
        let tokens = self.source.tokens().map_err(|mistake| self.error([mistake]))?;
        Ok(match self.is_rust() {
            true => invocations(tokens).iter().map(Group::stream).collect(),
            false => vec![tokens],
        })
    }

    /// The tokens of the one that is wanted.
    pub fn grammar(&self) -> Result<TokenStream, Error> {
        let mut grammars = self.grammars()?;
        let names = Vec::from_iter(grammars.iter().map(enum_name));
        let listed =
            Vec::from_iter(names.iter().flatten().map(|name| format!("`{name}`"))).join(", ");
        let problem = match (&self.wanted, grammars.len()) {
            (_, 0) => "holds no `lexer!`".to_owned(),
            (Wanted::Only, 1) => return Ok(grammars.remove(0)),
            (&Wanted::Numbered(index), _) => return Ok(grammars.remove(index)),
            (Wanted::Only, _) => format!(
                "holds several lexers: {listed}\nhelp: choose one with `--name` (in the library, with `Grammar::read_named`)"
            ),
            (Wanted::Named(wanted), _) => {
                match names.iter().position(|name| name.as_ref() == Some(wanted)) {
                    Some(index) if names[index + 1..].contains(&names[index]) => {
                        format!(
                            "has several lexers called `{wanted}`\nhelp: rename one, or copy it to a `.lex` file"
                        )
                    }
                    Some(index) => return Ok(grammars.remove(index)),
                    None => format!("has no lexer called `{wanted}`, only {listed}"),
                }
            }
        };
        Err(Error::new(format_args!("{} {problem}", self.source.name)))
    }

    /// What reads the files that it includes.
    pub fn files(&self) -> IncludedFiles {
        let files = self.path.as_deref().map_or_else(IncludedFiles::default, IncludedFiles::beside);
        match &self.allowed {
            Some(allowed) => files.only(allowed.clone()),
            None => files,
        }
    }

    /// The paths that its grammars include, directly or not, whatever mistakes they have.
    pub fn included(&self) -> Vec<PathBuf> {
        isolated(|| {
            let mut files = self.files();
            for grammar in self.grammars().unwrap_or_default() {
                parse::grammar_with(grammar, &mut files, &mut Diagnostics::default());
            }
            files.tried().to_vec()
        })
    }

    /// Reports `mistakes`, of which some may be in the `files` that it includes.
    pub fn error_in(
        &self,
        files: &IncludedFiles,
        mistakes: impl IntoIterator<Item = Diagnostic>,
    ) -> Error {
        let (own, mut others): (Vec<_>, Vec<_>) =
            mistakes.into_iter().partition(|it| files.source_of(it.region.first).is_none());
        others.sort_by_key(|it| {
            (files.source_of(it.region.first).map(|file| &file.name), it.region.first.start())
        });
        // A file that is included twice would have each mistake twice.
        others.dedup_by_key(|it| (files.place(it.region.first), it.message.clone()));
        let others =
            others.into_iter().filter_map(|it| Some(files.source_of(it.region.first)?.error([it])));
        let own = (!own.is_empty()).then(|| self.error(own));
        others.chain(own).reduce(Error::and).unwrap_or_else(|| self.error([]))
    }

    /// A warning, on one line after its place.
    pub fn warning(
        &self,
        files: &IncludedFiles,
        Diagnostic { region, message }: &Diagnostic,
    ) -> String {
        let place = files.place(region.first).unwrap_or_else(|| self.source.place(region.first));
        format!("{place}: {}", message.replace("\nnote: ", ": ").replace("\nhelp: ", "; "))
    }

    pub fn sets(&self, switch: &CfgSwitch) -> bool {
        self.cfg.iter().any(|option| {
            let (name, value) = option
                .split_once('=')
                .map_or((&option[..], None), |(name, value)| (name, Some(value)));
            name.trim() == switch.name
                && value.map(|it| it.trim().trim_matches('"')) == switch.value.as_deref()
        })
    }

    /// Reports `mistakes` in the order of their places.
    pub fn error(&self, mistakes: impl IntoIterator<Item = Diagnostic>) -> Error {
        let mut mistakes = Vec::from_iter(mistakes);
        mistakes.sort_by_key(|mistake| mistake.region.first.start());
        if let Some(origin) = &self.origin {
            return Error::from_reports(mistakes.into_iter().map(
                |Diagnostic { region, message }| {
                    let place =
                        origin.translation.place(region.first.start().line).unwrap_or_default();
                    origin.report(&Remark { place, message })
                },
            ));
        }
        self.source.error(mistakes)
    }
}

/// The body of each `lexer! { … }`, except the templates of `macro_rules!`.
pub fn invocations(tokens: TokenStream) -> Vec<Group> {
    let (trees, mut found) = (Vec::from_iter(tokens), Vec::new());
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..index] {
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                if name == "lexer" && bang.as_char() == '!' =>
            {
                found.push(group.clone())
            }
            [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)]
                if name == "macro_rules" => {}
            _ => found.extend(invocations(group.stream())),
        }
    }
    found
}

fn enum_name(grammar: &TokenStream) -> Option<String> {
    let mut rest = grammar
        .clone()
        .into_iter()
        .skip_while(|tree| !matches!(tree, TokenTree::Ident(word) if word == "enum"));
    rest.nth(1).map(|name| name.to_string())
}
