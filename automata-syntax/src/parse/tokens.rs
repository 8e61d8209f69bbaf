//! A cursor over token trees.

use super::rust::{Attribute, is_name};
use crate::diagnostic::{Diagnostic, Diagnostics, Region};
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

pub struct TokenReader {
    trees: Vec<TokenTree>,
    position: usize,
    /// What to blame when a token is missing at the end.
    end: Span,
}

/// A place to come back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

impl TokenReader {
    pub fn new(stream: TokenStream, end: Span) -> Self {
        TokenReader { trees: stream.into_iter().filter_map(unwrap).collect(), position: 0, end }
    }

    pub fn inside(group: &Group) -> Self {
        TokenReader::new(group.stream(), group.span_close())
    }

    pub fn is_empty(&self) -> bool {
        self.peek().is_none()
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: usize) -> Option<&TokenTree> {
        self.trees.get(self.position + ahead)
    }

    pub fn next(&mut self) -> Option<TokenTree> {
        let tree = self.peek()?.clone();
        self.position += 1;
        Some(tree)
    }

    pub fn span(&self) -> Span {
        self.peek().map_or(self.end, TokenTree::span)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.position)
    }

    pub fn reset(&mut self, mark: Mark) {
        self.position = mark.0;
    }

    pub fn since(&self, mark: Mark) -> TokenStream {
        self.trees[mark.0..self.position].iter().cloned().collect()
    }

    pub fn region_since(&self, mark: Mark) -> Region {
        match &self.trees[mark.0..self.position] {
            [] => self.span().into(),
            trees @ [first, ..] => {
                Region { first: first.span(), last: trees[trees.len() - 1].span() }
            }
        }
    }

    /// Whether `operator` stands `ahead` tokens from here. `=` is not the start of
    /// `=>`, nor `-` of `->`.
    pub fn is_at(&self, ahead: usize, operator: &str) -> bool {
        let punct = |index: usize| match self.peek_at(ahead + index) {
            Some(TokenTree::Punct(punct)) => Some((punct.as_char(), punct.spacing())),
            _ => None,
        };
        let spelled = operator.chars().enumerate().all(|(index, expected)| {
            punct(index).is_some_and(|(found, spacing)| {
                found == expected && (spacing == Spacing::Joint || index + 1 == operator.len())
            })
        });
        let starts_arrow =
            || matches!((punct(0), punct(1)), (Some(('=' | '-', Spacing::Joint)), Some(('>', _))));
        spelled && !(operator.len() == 1 && starts_arrow())
    }

    pub fn is(&self, operator: &str) -> bool {
        self.is_at(0, operator)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        let found = self.is(operator);
        self.position += if found { operator.len() } else { 0 };
        found
    }

    pub fn expect(&mut self, operator: &str) -> Result<(), Diagnostic> {
        if self.eat(operator) { Ok(()) } else { Err(self.expected(&format!("`{operator}`"))) }
    }

    pub fn ident_at(&self, ahead: usize) -> Option<&Ident> {
        match self.peek_at(ahead) {
            Some(TokenTree::Ident(ident)) => Some(ident),
            _ => None,
        }
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.ident_at(0).is_some_and(|ident| ident == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.is_word(word);
        self.position += usize::from(found);
        found
    }

    pub fn ident(&mut self) -> Option<Ident> {
        let ident = self.ident_at(0)?.clone();
        self.position += 1;
        Some(ident)
    }

    /// An identifier that is not a Rust keyword.
    pub fn expect_name(&mut self, what: &str) -> Result<Ident, Diagnostic> {
        match self.ident_at(0) {
            Some(ident) if is_name(&ident.to_string()) => Ok(self.ident().expect("just seen")),
            _ => Err(self.expected(what)),
        }
    }

    pub fn is_group_at(&self, ahead: usize, delimiter: Delimiter) -> bool {
        matches!(self.peek_at(ahead), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        self.is_group_at(0, delimiter)
    }

    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        match self.is_group(delimiter).then(|| self.next())? {
            Some(TokenTree::Group(group)) => Some(group),
            _ => None,
        }
    }

    pub fn take_until(&mut self, is_end: impl Fn(&TokenReader) -> bool) -> TokenStream {
        let mark = self.mark();
        while !self.is_empty() && !is_end(self) {
            self.position += 1;
        }
        self.since(mark)
    }

    /// Moves to the next comma that is not between angle brackets, as after a type.
    pub fn take_to_comma(&mut self) -> TokenStream {
        self.take_outside_angles(&[","])
    }

    /// The same for the next of `ends`.
    pub fn take_outside_angles(&mut self, ends: &[&str]) -> TokenStream {
        let (mark, mut angles) = (self.mark(), 0_usize);
        while !self.is_empty() && (angles > 0 || !ends.iter().any(|end| self.is(end))) {
            if !self.eat("->") {
                angles += usize::from(self.is("<"));
                angles = angles.saturating_sub(usize::from(self.is(">")));
                self.position += 1;
            }
        }
        self.since(mark)
    }

    /// Whether a rule or a mode block starts here, which after a pattern means that a comma is missing.
    pub fn starts_item(&self) -> bool {
        let field = usize::from(self.has_fields_at(1));
        (self.ident_at(0).is_some() && self.is_at(1 + field, "="))
            || self.starts_mode()
            || (self.is("#") && self.is_group_at(1, Delimiter::Bracket))
    }

    pub fn has_fields_at(&self, ahead: usize) -> bool {
        self.is_group_at(ahead, Delimiter::Parenthesis) || self.is_group_at(ahead, Delimiter::Brace)
    }

    pub fn starts_mode(&self) -> bool {
        self.is_word("mode")
            && (self.is_group_at(2, Delimiter::Brace)
                || (self.ident_at(1).is_some() && self.is_at(2, ",")))
    }

    /// Whether `include!(…)` comes next.
    pub fn starts_include(&self) -> bool {
        self.is_word("include") && self.is_at(1, "!") && self.is_group_at(2, Delimiter::Parenthesis)
    }

    /// The value of a string literal.
    pub fn string(&mut self) -> Option<String> {
        Some(litrs::StringLit::parse(self.next()?.to_string()).ok()?.value().to_owned())
    }

    /// A whole number, which may be negative.
    pub fn integer<N: TryFrom<i128>>(&mut self) -> Option<N> {
        let sign = if self.eat("-") { -1 } else { 1 };
        let text = self.next()?.to_string();
        // A macro can hand over the sign as part of the literal.
        let (sign, digits) = text.strip_prefix('-').map_or((sign, &text[..]), |rest| (-sign, rest));
        N::try_from(sign * litrs::IntegerLit::parse(digits).ok()?.value::<i128>()?).ok()
    }

    /// Any number of `#[…]`.
    pub fn attributes(&mut self, errors: &mut Diagnostics) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        while self.is("#") {
            let (mark, is_inner) = (self.mark(), self.is_at(1, "!"));
            if !self.is_group_at(1 + usize::from(is_inner), Delimiter::Bracket) {
                break;
            }
            self.position += 2 + usize::from(is_inner);
            if is_inner {
                let mistake = Diagnostic::new(
                    self.region_since(mark),
                    "a grammar cannot hold an inner attribute or `//!`",
                );
                errors.report(
                    mistake.help("put it on the enum as `#[…]` or `///`, or write a `//` comment"),
                );
            } else if let [hash, TokenTree::Group(brackets)] = &self.trees[mark.0..self.position] {
                attributes.push(Attribute::new(hash.clone(), brackets.clone()));
            }
        }
        attributes
    }

    pub fn visibility(&mut self) -> TokenStream {
        let mark = self.mark();
        if self.eat_word("pub") {
            self.group(Delimiter::Parenthesis);
        } else {
            self.group(Delimiter::None);
        }
        self.since(mark)
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            None => return Diagnostic::new(self.end, format_args!("expected {what}")),
            Some(TokenTree::Group(group)) if group.delimiter() != Delimiter::None => {
                group.to_string()[..1].to_owned()
            }
            Some(_) if self.is("=>") => "=>".to_owned(),
            Some(_) if self.is("->") => "->".to_owned(),
            Some(tree) => tree.to_string(),
        };
        Diagnostic::new(self.span(), format_args!("expected {what}, found `{found}`"))
    }
}

/// Removes the invisible group that `macro_rules!` puts around one token, or around none.
fn unwrap(mut tree: TokenTree) -> Option<TokenTree> {
    while let TokenTree::Group(group) = &tree
        && group.delimiter() == Delimiter::None
    {
        let mut inside = group.stream().into_iter();
        match (inside.next()?, inside.next()) {
            (only, None) => tree = only,
            _ => break,
        }
    }
    Some(tree)
}
