//! A text with the edits and the remarks so far, and ways to find the places for them.

use automata_syntax::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::{fmt::Display, ops::Range};

pub struct Draft<'a> {
    pub text: &'a str,
    /// No two overlap. A line feed in a new text stands for the file's line end.
    edits: Vec<(Range<usize>, String)>,
    pub problems: Vec<Diagnostic>,
    /// Each with its line, if it has one.
    notes: Vec<(Option<usize>, String)>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str) -> Self {
        Draft { text, edits: Vec::new(), problems: Vec::new(), notes: Vec::new() }
    }

    /// Edits inside `range` are dropped, and so is this one if an earlier one covers it.
    pub fn replace(&mut self, range: Range<usize>, text: impl Display) {
        let lies_in = |inner: &Range<usize>, outer: &Range<usize>| {
            outer.start <= inner.start
                && inner.end <= outer.end
                && outer.start < inner.end
                && inner.start < outer.end
        };
        self.edits.retain(|(old, _)| !lies_in(old, &range));
        if !self.edits.iter().any(|(old, _)| lies_in(&range, old)) {
            self.edits.push((range, text.to_string()));
        }
    }

    pub fn insert(&mut self, offset: usize, text: impl Display) {
        self.replace(offset..offset, text);
    }

    /// Removes `range` and the blanks after it, or its lines if nothing else is on them.
    pub fn remove(&mut self, range: Range<usize>) {
        let (line, rest) =
            (self.line_start(range.start), self.text[range.end..].trim_start_matches([' ', '\t']));
        let next_line = rest
            .strip_prefix('\n')
            .or(rest.strip_prefix("\r\n"))
            .filter(|_| self.text[line..range.start].trim().is_empty());
        let (start, rest) = next_line.map_or((range.start, rest), |rest| (line, rest));
        self.replace(start..self.text.len() - rest.len(), "");
    }

    fn line_start(&self, offset: usize) -> usize {
        let first = self.text.len() - self.text.trim_start_matches('\u{FEFF}').len();
        self.text[..offset].rfind('\n').map_or(first, |end| end + 1)
    }

    /// The blanks that start the line of `offset`.
    pub fn indentation(&self, offset: usize) -> &'a str {
        let line = &self.text[self.line_start(offset)..];
        &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
    }

    /// `range` with the edits inside it, and with line feeds for line ends.
    pub fn render(&self, range: Range<usize>) -> String {
        self.edited(range, "\n").replace("\r\n", "\n")
    }

    fn edited(&self, range: Range<usize>, line_end: &str) -> String {
        let mut edits = Vec::from_iter(
            self.edits.iter().filter(|(own, _)| range.start <= own.start && own.end <= range.end),
        );
        edits.sort_by_key(|(own, _)| (own.start, own.end));
        let (mut text, mut copied) = (String::new(), range.start);
        for (own, new) in edits {
            text += &self.text[copied..own.start.max(copied)];
            text += &new.replace('\n', line_end);
            copied = own.end.max(copied);
        }
        text + &self.text[copied..range.end]
    }

    pub fn problem(
        &mut self,
        region: impl Into<Region>,
        message: impl Display,
        remedy: impl Display,
    ) {
        self.problems.push(Diagnostic::new(region, message).help(remedy));
    }

    pub fn note(&mut self, note: impl Display) {
        self.notes.push((None, note.to_string()));
    }

    pub fn note_at(&mut self, span: Span, note: impl Display) {
        self.notes.push((Some(span.start().line), note.to_string()));
    }

    /// The new text, the problems and the notes, for the file `name`.
    pub fn finish(mut self, name: &str) -> (String, Vec<Diagnostic>, Vec<String>) {
        let is_crlf = self.text.split('\n').next().is_some_and(|line| line.ends_with('\r'));
        self.problems.sort_by_key(|problem| problem.region.first.start());
        let notes = self.notes.iter().map(|(line, note)| match line {
            Some(line) => format!("{name}:{line}: {note}"),
            None => note.clone(),
        });
        (
            self.edited(0..self.text.len(), if is_crlf { "\r\n" } else { "\n" }),
            self.problems,
            notes.collect(),
        )
    }
}

/// The bytes that `tokens` were read from.
pub fn extent(tokens: &impl ToTokens) -> Range<usize> {
    let Region { first, last } = Region::of(tokens);
    first.byte_range().start..last.byte_range().end
}

pub fn extent_of(trees: &[TokenTree]) -> Range<usize> {
    extent(&TokenStream::from_iter(trees.iter().cloned()))
}

/// Of `candidates` with one name, that whose scope is the innermost around `offset`, or else the first.
pub fn in_scope<T>(
    candidates: impl Iterator<Item = (Range<usize>, T)>,
    offset: usize,
) -> Option<T> {
    candidates
        .min_by_key(|(scope, _)| if scope.contains(&offset) { scope.len() } else { usize::MAX })
        .map(|it| it.1)
}

/// Whether `tree` is in braces, as the body of an item is.
pub fn is_body(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
}

/// Calls `visit` with each list of sibling tokens in `tokens`.
pub fn for_each_list(tokens: &TokenStream, visit: &mut impl FnMut(&[TokenTree])) {
    let trees = Vec::from_iter(tokens.clone());
    visit(&trees);
    for tree in &trees {
        if let TokenTree::Group(group) = tree {
            for_each_list(&group.stream(), visit);
        }
    }
}

/// Whether `trees` start with these words and signs, which spaces separate. `_` is any word, and `()` any group.
pub fn starts_with(trees: &[TokenTree], pattern: &str) -> bool {
    pattern.split(' ').enumerate().all(|(index, wanted)| match trees.get(index) {
        Some(TokenTree::Group(_)) => wanted == "()",
        Some(TokenTree::Ident(word)) => wanted == "_" || word == wanted,
        Some(TokenTree::Punct(sign)) => wanted.chars().eq([sign.as_char()]),
        _ => false,
    })
}

/// Whether `trees` end with them.
pub fn ends_with(trees: &[TokenTree], pattern: &str) -> bool {
    trees
        .len()
        .checked_sub(pattern.split(' ').count())
        .is_some_and(|start| starts_with(&trees[start..], pattern))
}

/// The comments between the tokens of `text`.
pub fn comments(text: &str) -> Vec<String> {
    let mut bare = text.to_owned();
    for_each_list(&text.parse().unwrap_or_default(), &mut |trees| {
        for tree in trees {
            let spans = if let TokenTree::Group(it) = tree {
                [it.span_open(), it.span_close()]
            } else {
                [tree.span(); 2]
            };
            spans
                .map(|it| it.byte_range())
                .into_iter()
                .for_each(|it| bare.replace_range(it.clone(), &" ".repeat(it.len())));
        }
    });
    bare.lines().map(str::trim).filter(|line| !line.is_empty()).map(String::from).collect()
}
