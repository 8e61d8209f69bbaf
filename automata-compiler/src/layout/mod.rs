//! `automata fmt`: the one way to lay a grammar out.
//!
//! [`outline`] cuts the tokens into lines, and [`printer`] copies each from the text, with the comments between
//! them. Neither needs the syntax tree, so no token or comment can get lost on the way through it.

mod outline;
mod printer;

use crate::files::{GrammarFile, invocations, is_flex};
use automata_source::{Error, isolated};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics};
use automata_syntax::parse::{self, FileId, Files, rust::is_word};
use printer::Printer;
use proc_macro2::{Span, TokenStream};
use quote::quote;

/// The `text` of the file `name`, laid out: all of a `.lex` file, or the inside of each `lexer!` in a Rust file.
pub fn formatted(name: &str, text: &str) -> Result<String, Error> {
    if is_flex(name, text.as_bytes()) {
        let problem = "only a grammar can be formatted, and not a flex file";
        return Err(Error::new(format_args!(
            "{problem}\nhelp: `automata import` makes a grammar of it"
        )));
    }
    if let Some(rest) = text.strip_prefix('\u{FEFF}') {
        return Ok(format!("\u{FEFF}{}", formatted(name, rest)?));
    }
    if text.contains('\r') && !text.contains('\n') {
        return Ok(formatted(name, &text.replace('\r', "\n"))?.replace('\n', "\r"));
    }
    let file = GrammarFile::new(name, text);
    isolated(|| {
        check_syntax(&file)?;
        // The file's own text has its line ends changed, and so other offsets.
        let tokens: TokenStream = text.parse().map_err(|_| {
            Error::new(format_args!("{name} has a carriage return that ends no line\nhelp: save it with one kind of line end"))
        })?;
        if !file.is_rust() {
            return Ok(Printer::file(text).print(&outline::lines(tokens)));
        }
        let (mut result, mut copied) = (String::new(), 0);
        for body in invocations(tokens) {
            let inside = body.span_open().byte_range().end..body.span_close().byte_range().start;
            result += &text[copied..inside.start];
            copied = inside.end;
            result += &Printer::invocation(text, inside).print(&outline::lines(body.stream()));
        }
        Ok(result + &text[copied..])
    })
}

fn check_syntax(file: &GrammarFile) -> Result<(), Error> {
    let mut errors = Diagnostics::default();
    for tokens in file.grammars()? {
        // A file that is there to be included need not have an enum.
        let is_whole = file.is_rust() || tokens.clone().into_iter().any(|it| is_word(&it, "enum"));
        let (grammar, fragment) = match is_whole {
            true => (tokens, None),
            false => (quote!(enum Token { include!("fragment"); }), Some(tokens)),
        };
        parse::grammar_with(grammar, &mut Unread(fragment), &mut errors);
    }
    if errors.is_empty() { Ok(()) } else { Err(file.error(errors)) }
}

/// Takes every included file for an empty one, except that the first may have these tokens.
struct Unread(Option<TokenStream>);

impl Files for Unread {
    fn open(
        &mut self,
        _: &str,
        _: Span,
        _: Option<FileId>,
    ) -> Result<(FileId, TokenStream), Diagnostic> {
        Ok((FileId::new(usize::from(self.0.is_some())), self.0.take().unwrap_or_default()))
    }
}
