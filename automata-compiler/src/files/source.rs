//! A text with a name, and reports that point into it.

use super::flex::{self, Origin};
use super::{Error, Excerpt, decode};
use crate::flex::Remark;
use automata_codegen::configure::CfgSwitch;
use automata_codegen::diagnostic::Diagnostic;
use automata_codegen::parse::MAX_NESTING;
use proc_macro2::{TokenStream, TokenTree};
use std::{ops::Range, path::Path, sync::Arc};

#[derive(Clone)]
pub struct SourceFile {
    pub name: String,
    /// Without a byte-order mark, and with LF for every line end, as rustc reads a file.
    pub text: String,
    /// Which enum to take, from a Rust file that defines several.
    pub wanted: Wanted,
    /// The options of `#[cfg]` that are set where it is run at once: `unix`, or `feature="std"`.
    pub cfg: Vec<String>,
    /// Whether its scanner is plain, whatever it says itself.
    pub is_plain: bool,
    /// The flex file of which the text is a translation.
    pub origin: Option<Arc<Origin>>,
}

#[derive(Clone)]
pub enum Wanted {
    Only,
    Named(String),
    /// Counted in the order of the file, since two may have one name.
    Numbered(usize),
}

impl SourceFile {
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        SourceFile {
            name: name.into(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
            wanted: Wanted::Only,
            cfg: Vec::new(),
            is_plain: false,
            origin: None,
        }
    }

    /// Reads a grammar, or a flex file.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|cause| Error::unreadable(&name, cause))?;
        SourceFile::grammar_of(&name, &bytes, || {
            decode(&bytes).map_err(|cause| Error::unreadable(&name, cause))
        })
    }

    /// The same from the `text` of the file `name`.
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        SourceFile::grammar_of(name, text.as_bytes(), || Ok(text.into()))
    }

    fn grammar_of(
        name: &str,
        bytes: &[u8],
        text: impl FnOnce() -> Result<String, Error>,
    ) -> Result<Self, Error> {
        if flex::is_flex(name, bytes) {
            flex::translated(name, bytes)
        } else {
            Ok(SourceFile::new(name, &text()?))
        }
    }

    /// The tokens of each grammar: the whole text, or in a Rust file the inside of each `lexer!`.
    pub fn grammars(&self) -> Result<Vec<TokenStream>, Error> {
        let tokens = self.tokens()?;
        let mut grammars = Vec::new();
        match Path::new(&self.name).extension().is_some_and(|extension| extension == "rs") {
            true => find_invocations(tokens, &mut grammars),
            false => grammars.push(tokens),
        }
        Ok(grammars)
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
        Err(Error::new(format_args!("{} {problem}", self.name)))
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

    pub fn tokens(&self) -> Result<TokenStream, Error> {
        let tokens: TokenStream = self.text.parse().map_err(|cause: proc_macro2::LexError| {
            let mistake = Diagnostic::new(cause.span(), "this is not made of Rust tokens");
            self.error([mistake.help(r#"look for an unclosed bracket, quote or comment, or a `\` that needs a raw string: `r"\d"`"#)])
        })?;
        self.check_nesting(&tokens)?;
        Ok(tokens)
    }

    /// Later stages recurse into the groups of actions and attributes.
    fn check_nesting(&self, tokens: &TokenStream) -> Result<(), Error> {
        // A little more than patterns allow, so that theirs is the error that names the limit.
        const SLACK: usize = 8;
        let mut path = vec![tokens.clone().into_iter()];
        while let Some(trees) = path.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) if path.len() > MAX_NESTING as usize + SLACK => {
                    let mistake = Diagnostic::new(group.span_open(), "this is nested too deeply");
                    return Err(self
                        .error([mistake.note(format_args!("the limit is {MAX_NESTING} levels"))]));
                }
                Some(TokenTree::Group(group)) => path.push(group.stream().into_iter()),
                Some(_) => {}
                None => drop(path.pop()),
            }
        }
        Ok(())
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
        let lines = Vec::from_iter(self.text.lines());
        Error::from_reports(mistakes.iter().map(|Diagnostic { region, message }| {
            let start = region.first.start();
            let (line, end) =
                (lines.get(start.line.saturating_sub(1)).unwrap_or(&""), region.last.end());
            let index =
                |column| line.char_indices().nth(column).map_or(line.len(), |(index, _)| index);
            let end = if end.line == start.line {
                index(end.column.max(start.column))
            } else {
                line.len()
            };
            self.report(message, start.line.max(1), line, index(start.column)..end)
        }))
    }

    /// One mistake at the bytes `span` of `line`, which has the `number`.
    pub fn error_at(&self, message: &str, number: usize, line: &str, span: Range<usize>) -> Error {
        Error::from_reports([self.report(message, number, line, span)])
    }

    fn report(&self, message: &str, number: usize, line: &str, span: Range<usize>) -> String {
        let ((before, after), width) = (line.split_at(span.start), line[span].chars().count());
        Excerpt {
            name: &self.name,
            line: number,
            column: before.chars().count() + 1,
            before,
            after,
            width,
        }
        .report(message)
    }
}

/// Collects the inside of each `lexer! { … }`, except the templates of `macro_rules!`.
fn find_invocations(tokens: TokenStream, found: &mut Vec<TokenStream>) {
    let trees = Vec::from_iter(tokens);
    for (index, tree) in trees.iter().enumerate() {
        let TokenTree::Group(group) = tree else { continue };
        match &trees[..index] {
            [.., TokenTree::Ident(name), TokenTree::Punct(bang)]
                if name == "lexer" && bang.as_char() == '!' =>
            {
                found.push(group.stream())
            }
            [.., TokenTree::Ident(name), TokenTree::Punct(_), TokenTree::Ident(_)]
                if name == "macro_rules" => {}
            _ => find_invocations(group.stream(), found),
        }
    }
}

fn enum_name(grammar: &TokenStream) -> Option<String> {
    let mut rest = grammar
        .clone()
        .into_iter()
        .skip_while(|tree| !matches!(tree, TokenTree::Ident(word) if word == "enum"));
    rest.nth(1).map(|name| name.to_string())
}
