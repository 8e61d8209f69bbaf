//! `include!("base.lex");`
//!
//! An included file has definitions, and then an enum or just rules. Where the `include!` stands
//! says which of the two are wanted.

use super::rust::Attribute;
use super::tokens::TokenReader;
use super::{Parser, header};
use crate::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, Span, TokenStream};

/// The most inclusions in one grammar. Each file could double them.
const MAX_INCLUSIONS: usize = 1000;

/// How deep they may nest.
const MAX_DEPTH: usize = 32;

automata_theory::index_type! {
    /// An included file. One that is reached by two paths has one.
    FileId
}

/// Where included files come from.
pub trait Files {
    /// The tokens of the file at `path`, which is written at `span` in the file `within`, or else in the grammar itself.
    fn open(
        &mut self,
        path: &str,
        span: Span,
        within: Option<FileId>,
    ) -> Result<(FileId, TokenStream), Diagnostic>;
}

/// For a grammar that is no file.
pub struct NoFiles;

impl Files for NoFiles {
    fn open(
        &mut self,
        _: &str,
        span: Span,
        _: Option<FileId>,
    ) -> Result<(FileId, TokenStream), Diagnostic> {
        Err(Diagnostic::new(span, "this grammar is not read from a file, so it cannot include one")
            .help("save it as a file, or paste the included text in"))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    Definitions,
    /// Rules and modes. Rules outside a mode join the block that has this index.
    Rules(Option<usize>),
}

impl Parser<'_> {
    /// Follows the `include!` that comes next.
    pub(super) fn include(
        &mut self,
        tokens: &mut TokenReader,
        attributes: &[Attribute],
        wanted: Wanted,
    ) {
        let opened = self.open(tokens, attributes);
        let Ok((file, text)) = self.errors.check(opened) else {
            return self.is_whole = false;
        };
        let (definitions, rules, modes) =
            (self.definitions.len(), self.rules.len(), self.modes.len());
        self.including.push(file);
        self.file(file, TokenReader::new(text, Span::call_site()), attributes.is_empty(), wanted);
        self.including.pop();

        let lists = (self.definitions[definitions..].iter_mut().map(|it| &mut it.attributes))
            .chain(self.rules[rules..].iter_mut().map(|it| &mut it.attributes))
            .chain(self.modes[modes..].iter_mut().map(|it| &mut it.attributes));
        let conditions = attributes.iter().filter(|it| it.name == "cfg");
        lists.for_each(|list| list.extend(conditions.clone().cloned()));
    }

    fn open(
        &mut self,
        tokens: &mut TokenReader,
        attributes: &[Attribute],
    ) -> Result<(FileId, TokenStream), Diagnostic> {
        tokens.eat_word("include");
        tokens.eat("!");
        let group = tokens.group(Delimiter::Parenthesis).expect("the caller has seen it");
        let _ = tokens.eat(";") || tokens.eat(",");
        let mut inside = TokenReader::inside(&group);
        let span = inside.span();
        let path = inside.string().filter(|_| inside.is_empty()).ok_or_else(|| {
            Diagnostic::new(span, "expected the path of a file, in quotes")
                .help(r#"write `include!("common.lex");`"#)
        })?;
        if let Some(other) = attributes.iter().find(|it| it.name != "cfg" && !it.is_doc()) {
            let mistake =
                Diagnostic::new(Region::of(other), "this attribute has no effect on `include!`");
            self.errors.report(mistake.help("remove it"));
        }
        self.inclusions += 1;
        if self.inclusions > MAX_INCLUSIONS || self.including.len() == MAX_DEPTH {
            return Err(Diagnostic::new(span, "this grammar includes too many files").note(
                format_args!("the limit is {MAX_INCLUSIONS}, and {MAX_DEPTH} inside one another"),
            ));
        }
        let (file, text) = self.files.open(&path, span, self.including.last().copied())?;
        if self.including.contains(&file) {
            return Err(Diagnostic::new(
                span,
                format_args!("`{path}` includes itself, in a circle"),
            )
            .help("move what the files share to one of its own"));
        }
        Ok((file, text))
    }

    fn file(&mut self, file: FileId, mut tokens: TokenReader, is_always: bool, wanted: Wanted) {
        let start = tokens.mark();
        tokens.take_until(|tokens| tokens.is_word("enum"));
        let has_enum = !tokens.is_empty();
        tokens.reset(start);

        // Rules bring the definitions that the grammar lacks. Two files may include the same third.
        let is_new = !self.defined.contains(&file);
        self.defined.extend((is_new && is_always).then_some(file));
        let fills_gaps = self.fills_gaps;
        self.fills_gaps |= wanted != Wanted::Definitions;
        loop {
            let (start, attributes) = (tokens.mark(), tokens.attributes(self.errors));
            if tokens.starts_include() {
                self.include(
                    &mut tokens,
                    &attributes,
                    if has_enum { Wanted::Definitions } else { wanted },
                );
            } else if !tokens.eat_word("let") {
                tokens.reset(start);
                break;
            } else if is_new {
                self.definition(&mut tokens, attributes);
            } else {
                tokens.take_until(|tokens| tokens.is(";"));
                tokens.next();
            }
        }
        self.fills_gaps = fills_gaps;

        let Wanted::Rules(block) = wanted else { return };
        if !has_enum {
            return self.block(tokens, block, false);
        }
        tokens.attributes(self.errors);
        if let Ok((.., body)) = self.errors.check(header(&mut tokens)) {
            self.block(TokenReader::inside(&body), block, false);
        }
    }
}
