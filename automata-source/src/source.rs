//! A text with a name, and reports that point into it.

use crate::{Error, Excerpt};
use automata_syntax::{diagnostic::Diagnostic, parse::MAX_NESTING};
use proc_macro2::{Span, TokenStream, TokenTree};
use std::{ops::Range, thread};

/// A text that messages can point into.
#[derive(Clone)]
pub struct SourceFile {
    /// What messages call it.
    pub name: String,
    /// Without a byte-order mark, and with LF for every line end, as rustc reads a file.
    pub text: String,
}

impl SourceFile {
    /// Takes `text` with any line ends.
    pub fn new(name: &str, text: &str) -> Self {
        let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
        SourceFile { name: name.into(), text: text.replace("\r\n", "\n").replace('\r', "\n") }
    }

    /// The text as Rust's tokens.
    pub fn tokens(&self) -> Result<TokenStream, Diagnostic> {
        let tokens: TokenStream = self.text.parse().map_err(|cause: proc_macro2::LexError| {
            self.unclosed_bracket(cause.span()).unwrap_or_else(|| Diagnostic::new(cause.span(), "this is not made of Rust tokens")
                .help(r#"look for an unclosed bracket, quote or comment, or a `\` that needs a raw string: `r"\d"`"#))
        })?;
        check_nesting(&tokens).map(|()| tokens)
    }

    /// If tokens end at a bracket, the one that is not closed: that itself, or the last open one before a stranger.
    fn unclosed_bracket(&self, span: Span) -> Option<Diagnostic> {
        let (before, rest) = self.text.split_at_checked(span.byte_range().start)?;
        let bracket = rest.chars().next()?;
        if ")]}".contains(bracket) {
            let open = SourceFile::new("", before).tokens().err();
            return open
                .or(Some(Diagnostic::new(span, format_args!("this `{bracket}` closes nothing"))));
        }
        "([{".contains(bracket).then(|| {
            Diagnostic::new(span, format_args!("this `{bracket}` is not closed"))
                .help(format_args!("close it, or for the character itself, write `\"{bracket}\"`"))
        })
    }

    /// `name:line:column`
    pub fn place(&self, span: Span) -> String {
        format!("{}:{}:{}", self.name, span.start().line, span.start().column + 1)
    }

    /// Reports `mistakes`, in their order.
    pub fn error(&self, mistakes: impl IntoIterator<Item = Diagnostic>) -> Error {
        let (lines, mistakes) = (Vec::from_iter(self.text.lines()), Vec::from_iter(mistakes));
        // Such a string turns the quotes after it inside out, so the mistakes that follow mislead.
        let cut =
            (1..).zip(&lines).find_map(|(number, line)| Some((number, line, cut_string(line)?)));
        if let Some((number, line, span)) = cut
            && (mistakes.first().is_some_and(|it| it.region.first.start().line == number)
                || self.text.parse::<TokenStream>().is_err())
        {
            let message = "this raw string ends at its first `\"`, even after a `\\`\n\
                help: for a regex with quotes in it, write `r#\"…\"#`, as in `r#\"\"[^\"]*\"\"#`";
            return self.error_at(message, number, line, span);
        }
        Error::from_reports(mistakes.into_iter().map(|Diagnostic { region, message }| {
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
            self.report(&message, start.line.max(1), line, index(start.column)..end)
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

/// A string `r"…"` in `line` that seems to be meant to go on after its closing quote.
fn cut_string(line: &str) -> Option<Range<usize>> {
    let mut offset = 0;
    loop {
        let start =
            offset + line[offset..].find('"').filter(|&it| !line[offset..][..it].contains("//"))?;
        let (before, rest) = (&line[..start], &line[start + 1..]);
        // Where any other string ends takes a real lexer.
        let (inside, after) = rest.split_once('"').filter(|_| !before.ends_with(['#', '\'']))?;
        let is_escaped = (inside.len() - inside.trim_end_matches('\\').len()) % 2 == 1;
        offset = line.len() - after.len();
        let goes_on = after.starts_with(['[', ']', '\\', '^', '.'])
            || (inside.is_empty() && !after.starts_with([' ', ',', ';', ')']) && !after.is_empty());
        match before.ends_with('r') {
            true if is_escaped || goes_on => return Some(start - 1..offset),
            false if is_escaped => return None,
            _ => {}
        }
    }
}

/// Later stages recurse into the groups of actions and attributes.
fn check_nesting(tokens: &TokenStream) -> Result<(), Diagnostic> {
    // A little more than patterns allow, so that theirs is the error that names the limit.
    const SLACK: usize = 8;
    let mut path = vec![tokens.clone().into_iter()];
    while let Some(trees) = path.last_mut() {
        match trees.next() {
            Some(TokenTree::Group(group)) if path.len() > MAX_NESTING as usize + SLACK => {
                let mistake = Diagnostic::new(group.span_open(), "this is nested too deeply");
                return Err(mistake.note(format_args!("the limit is {MAX_NESTING} levels")));
            }
            Some(TokenTree::Group(group)) => path.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(path.pop()),
        }
    }
    Ok(())
}

/// Runs `job` on a thread of its own, if there can be one. That gives `syn` room to
/// recurse, and frees the spans, which a thread otherwise keeps for good.
pub fn isolated<T: Send>(job: impl Fn() -> T + Sync) -> T {
    const STACK: usize = 256 << 20;
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK).spawn_scoped(scope, &job) {
            Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => job(),
        }
    })
}
