//! From tokens to a syntax tree.
//!
//! A grammar is parsed a rule at a time, so that one bad rule hides no other.

mod action;
pub mod ast;
pub mod body;
mod definition;
mod fields;
pub mod generics;
mod include;
mod pattern;
mod rule;
pub mod rust;
mod scope;
mod tokens;
mod trigger;
mod usage;

use crate::diagnostic::{Diagnostic, Diagnostics};
use ast::{Ast, Definition, ModeBlock, RuleLine};
use generics::Generics;
use include::Wanted;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use rust::Attribute;

pub use action::skip as skip_action;
pub use fields::discriminant;
pub use include::{FileId, Files, NoFiles};
pub use pattern::MAX_NESTING;
pub use pattern::is_reserved;
pub use tokens::TokenReader;

/// Parses a grammar that includes no files. `None` if it has no enum to go on with.
pub fn grammar(input: TokenStream, errors: &mut Diagnostics) -> Option<Ast> {
    grammar_with(input, &mut NoFiles, errors)
}

/// The same for one that may include `files`.
pub fn grammar_with(
    input: TokenStream,
    files: &mut dyn Files,
    errors: &mut Diagnostics,
) -> Option<Ast> {
    let parser = Parser {
        definitions: Vec::new(),
        rules: Vec::new(),
        modes: Vec::new(),
        errors,
        files,
        including: Vec::new(),
        defined: Vec::new(),
        inclusions: 0,
        fills_gaps: false,
        is_whole: true,
    };
    parser.grammar(TokenReader::new(input, Span::call_site()))
}

struct Parser<'a> {
    definitions: Vec<Definition>,
    rules: Vec<RuleLine>,
    modes: Vec<ModeBlock>,
    errors: &'a mut Diagnostics,
    files: &'a mut dyn Files,
    /// The files that are being read, outermost first.
    including: Vec<FileId>,
    /// Those whose definitions have been taken.
    defined: Vec<FileId>,
    inclusions: usize,
    /// Whether a definition is dropped if its name is taken.
    fills_gaps: bool,
    /// Whether every included file has been read.
    is_whole: bool,
}

impl Parser<'_> {
    fn grammar(mut self, mut tokens: TokenReader) -> Option<Ast> {
        let attributes = loop {
            let attributes = tokens.attributes(self.errors);
            if tokens.starts_include() {
                self.include(&mut tokens, &attributes, Wanted::Definitions);
            } else if tokens.eat_word("let") {
                self.definition(&mut tokens, attributes);
            } else {
                break attributes;
            }
        };
        let (visibility, name, generics, body) = self.errors.check(header(&mut tokens)).ok()?;
        let generics = Generics::parse(generics, body.span_open(), self.errors);
        let generics = self.errors.check(generics).unwrap_or_default();
        self.block(TokenReader::inside(&body), None, false);
        self.refuse_rest(tokens);
        let Parser { definitions, rules, modes, is_whole, .. } = self;
        Some(Ast {
            runtime: None,
            is_plain: false,
            is_whole,
            definitions,
            attributes,
            visibility,
            name,
            generics,
            modes,
            rules,
            left_out: Vec::new(),
        })
    }

    fn refuse_rest(&mut self, mut tokens: TokenReader) {
        let Some(extra) = tokens.peek() else { return };
        let help = match tokens.is_word("let") {
            true => "move the definition above the enum",
            false => "a grammar is `let` definitions, then one enum",
        };
        self.errors.report(Diagnostic::new(extra.span(), "nothing may follow the enum").help(help));
        while !tokens.is_empty() {
            match tokens.eat_word("let") {
                true => self.definition(&mut tokens, Vec::new()),
                false => drop(tokens.next()),
            }
        }
    }

    fn definition(&mut self, tokens: &mut TokenReader, attributes: Vec<Attribute>) {
        let definition = definition::definition(tokens, attributes, &self.definitions, self.errors);
        // Two of one name in the same file differ in their `#[cfg]`.
        let is_taken = |new: &Definition| {
            let is_rival = |old: &Definition| !old.is_included || old.attributes.is_empty();
            self.fills_gaps
                && self.definitions.iter().any(|old| old.name == new.name && is_rival(old))
        };
        if let Some(definition) = definition.filter(|it| !is_taken(it)) {
            self.definitions
                .push(Definition { is_included: !self.including.is_empty(), ..definition });
        }
    }
}

/// `pub enum Name<'src> { … }`
fn header(
    tokens: &mut TokenReader,
) -> Result<(TokenStream, Ident, TokenStream, Group), Diagnostic> {
    let visibility = tokens.visibility();
    if !tokens.eat_word("enum") {
        return Err(tokens.expected("`let` or `enum`").help(
            r#"a grammar is `let` definitions, then one enum of rules, as in `enum Token { _ = " ", Number = r"[0-9]+" }`"#,
        ));
    }
    let name = tokens.expect_name("a name for the enum")?;
    // The default of a const parameter may be in braces too.
    let is_default = |tokens: &TokenReader| tokens.is_at(1, ">") || tokens.is_at(1, ",");
    let generics = tokens.take_until(|tokens| {
        tokens.is_group(Delimiter::Brace) && !(is_default(tokens) && tokens.peek_at(2).is_some())
    });
    let body = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
    Ok((visibility, name, generics, body))
}
