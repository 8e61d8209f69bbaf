//! Which tokens of a grammar share a line, and what stands between them. The grammar is known to parse.

use automata_syntax::parse::{TokenReader, discriminant, skip_action};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use std::ops::Range;

/// The words that start a further part of a rule.
const PARTS: [&str; 8] =
    ["after", "before", "not", "closed", "counted", "nested", "escaped", "nesting"];

/// What stands before a piece. A long line is broken at the first kind that it has.
#[derive(Clone, Copy, PartialEq)]
pub enum Joint {
    /// Before a condition, a closer, a guard, a step or an action.
    Part,
    /// Before a `|` outside all brackets.
    Alternative,
    /// Between other operands there.
    Operand,
    /// Before a `|` in brackets.
    Inner,
    Space,
    Tight,
}

/// Text that is copied as it is: a token, or all of something in Rust.
pub struct Piece {
    pub joint: Joint,
    pub bytes: Range<usize>,
}

/// An attribute, a definition, a rule, or one end of a block.
pub struct Line {
    pub depth: usize,
    pub pieces: Vec<Piece>,
    /// A `,` or a `;` is written right after the last piece, wherever the text has had it.
    pub end: &'static str,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Item,
    Opens,
    Closes,
}

pub fn lines(grammar: TokenStream) -> Vec<Line> {
    let mut outline = Outline::default();
    outline.items(TokenReader::new(grammar, Span::call_site()));
    outline.lines
}

#[derive(Default)]
struct Outline {
    lines: Vec<Line>,
    pieces: Vec<Piece>,
    depth: usize,
}

impl Outline {
    fn items(&mut self, mut tokens: TokenReader) {
        let tokens = &mut tokens;
        while !tokens.is_empty() {
            if tokens.is("#") {
                self.copy(Joint::Space, tokens, |it| drop([it.next(), it.next()]));
                self.end_line("", Role::Item);
            } else if tokens.starts_include() {
                (0..2).for_each(|_| self.token(Joint::Tight, tokens));
                self.arguments(tokens);
                let end = [";", ","].into_iter().find(|end| tokens.eat(end));
                self.end_line(end.unwrap_or_default(), Role::Item);
            } else if tokens.is_word("let") {
                self.definition(tokens);
            } else if tokens.is_word("pub") || tokens.is_word("enum") {
                self.copy(Joint::Space, tokens, |it| drop(it.visibility()));
                (0..2).for_each(|_| self.token(Joint::Space, tokens));
                let joint = if tokens.is("<") { Joint::Tight } else { Joint::Space };
                self.copy(joint, tokens, |it| drop(it.take_until(|it| it.peek_at(1).is_none())));
                self.block(tokens);
            } else if tokens.is_word("mode") {
                while !tokens.is_empty() && !tokens.is_group(Delimiter::Brace) {
                    self.token(if tokens.is(",") { Joint::Tight } else { Joint::Space }, tokens);
                }
                self.block(tokens);
            } else {
                self.rule(tokens);
            }
        }
    }

    fn block(&mut self, tokens: &mut TokenReader) {
        let Some(body) = tokens.group(Delimiter::Brace) else { return };
        self.push(Joint::Space, body.span_open());
        self.end_line("", Role::Opens);
        self.depth += 1;
        self.items(TokenReader::inside(&body));
        self.depth -= 1;
        self.push(Joint::Space, body.span_close());
        self.end_line(if tokens.eat(",") { "," } else { "" }, Role::Closes);
    }

    fn definition(&mut self, tokens: &mut TokenReader) {
        (0..2).for_each(|_| self.token(Joint::Space, tokens));
        self.arguments(tokens);
        self.token(Joint::Space, tokens);
        self.pattern(tokens, Joint::Space, 0, |it| it.is(";"));
        tokens.eat(";");
        self.end_line(";", Role::Item);
    }

    fn rule(&mut self, tokens: &mut TokenReader) {
        self.token(Joint::Space, tokens);
        if tokens.has_fields_at(0) {
            let joint = if tokens.is_group(Delimiter::Brace) { Joint::Space } else { Joint::Tight };
            self.token(joint, tokens);
        }
        let start = tokens.mark();
        let has_value = discriminant(tokens).is_some();
        tokens.reset(start);
        if tokens.is("=") {
            self.token(Joint::Space, tokens);
        }
        if has_value {
            self.copy(Joint::Space, tokens, |it| drop(it.take_until(|it| it.is(","))));
        }
        self.pattern(tokens, Joint::Space, 0, |it| {
            it.is_word("if") || [",", "->", "=>"].iter().any(|end| it.is(end))
        });
        if tokens.is_word("if") {
            self.token(Joint::Part, tokens);
            self.copy(Joint::Space, tokens, skip_action);
        }
        if self.copy(Joint::Part, tokens, |it| _ = it.eat("->")) {
            self.token(Joint::Space, tokens);
            self.arguments(tokens);
        }
        if self.copy(Joint::Part, tokens, |it| _ = it.eat("=>")) {
            self.copy(Joint::Space, tokens, skip_action);
        }
        self.end_line(if tokens.eat(",") { "," } else { "" }, Role::Item);
    }

    /// Adds patterns and the words between them, inside `brackets` pairs of those.
    fn pattern(
        &mut self,
        tokens: &mut TokenReader,
        first: Joint,
        mut brackets: usize,
        is_end: impl Fn(&TokenReader) -> bool,
    ) {
        // What the last token asks for, unless it has ended an operand.
        let (mut wanted, mut last) = (Some(first), None::<TokenTree>);
        while let Some(tree) = (!is_end(tokens)).then(|| tokens.next()).flatten() {
            let text =
                if let TokenTree::Group(_) = tree { String::new() } else { tree.to_string() };
            let is_part = PARTS.contains(&&*text);
            // Whether this is a call depends on definitions that may be in other files.
            let is_call = matches!(&last, Some(TokenTree::Ident(name))
                if name.span().byte_range().end == tree.span().byte_range().start);
            let joint = match (&tree, &*text) {
                (TokenTree::Group(group), _) if group.delimiter() == Delimiter::Brace => {
                    Joint::Tight
                }
                (_, "*" | "+" | "?" | "," | ":" | ">") => Joint::Tight,
                _ if wanted.is_some() => wanted.unwrap_or(Joint::Space),
                (TokenTree::Group(_), _) if is_call => Joint::Tight,
                (_, "|") if brackets > 0 => Joint::Inner,
                _ if brackets > 0 => Joint::Space,
                (_, "|") => Joint::Alternative,
                _ if is_part => Joint::Part,
                _ => Joint::Operand,
            };
            match &tree {
                TokenTree::Group(group) => self.group(joint, group),
                _ => self.push(joint, tree.span()),
            }
            brackets = brackets + usize::from(text == "<") - usize::from(text == ">");
            wanted = match &*text {
                "<" | "!" | "." => Some(Joint::Tight),
                "|" | "&" | "-" | "," | ":" | "by" | "until" | "upto" => Some(Joint::Space),
                _ => is_part.then_some(Joint::Space),
            };
            last = Some(tree);
        }
    }

    fn arguments(&mut self, tokens: &mut TokenReader) {
        tokens.group(Delimiter::Parenthesis).inspect(|group| self.group(Joint::Tight, group));
    }

    /// Parentheses, or the bounds of a repetition.
    fn group(&mut self, joint: Joint, group: &Group) {
        self.push(joint, group.span_open());
        match group.delimiter() {
            Delimiter::Brace => {
                group.stream().into_iter().for_each(|it| self.push(Joint::Tight, it.span()))
            }
            _ => self.pattern(
                &mut TokenReader::inside(group),
                Joint::Tight,
                1,
                TokenReader::is_empty,
            ),
        }
        self.push(Joint::Tight, group.span_close());
    }

    /// Makes one piece of what `skip` moves past, and says whether that is anything.
    fn copy(
        &mut self,
        joint: Joint,
        tokens: &mut TokenReader,
        skip: impl Fn(&mut TokenReader),
    ) -> bool {
        let start = tokens.mark();
        skip(tokens);
        let (is_any, region) = (!tokens.since(start).is_empty(), tokens.region_since(start));
        let bytes = || region.first.byte_range().start..region.last.byte_range().end;
        self.pieces.extend(is_any.then(|| Piece { joint, bytes: bytes() }));
        is_any
    }

    fn token(&mut self, joint: Joint, tokens: &mut TokenReader) {
        tokens.next().inspect(|tree| self.push(joint, tree.span()));
    }

    fn push(&mut self, joint: Joint, span: Span) {
        self.pieces.push(Piece { joint, bytes: span.byte_range() });
    }

    fn end_line(&mut self, end: &'static str, role: Role) {
        let pieces = std::mem::take(&mut self.pieces);
        self.lines.push(Line { depth: self.depth, pieces, end, role });
    }
}
