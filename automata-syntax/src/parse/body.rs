//! What the tokens of a closure's body show, without a parser for Rust.
//!
//! What its values mean is left to rustc. But Rust coerces a value only to a type that it has been
//! told beforehand, and a `?` says nothing of what its closure returns.

use super::action::{KEYWORDS, expression, skip};
use super::ast::ClosureAction;
use super::rust::{self, Type, is_punct, is_word};
use super::tokens::TokenReader;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// What a closure returns, as far as a coercion needs that said.
#[derive(Clone, Copy, PartialEq)]
pub enum Returned {
    /// `return b"ab"`
    Field,
    /// `return Ok(Box::new(1))`
    OkField,
    /// `return Err(Box::new(error))`
    Error,
    /// Anything else.
    Inferred,
}

/// A way out of a closure before its end.
pub enum Exit {
    /// With its value.
    Return(TokenStream),
    Question(Span),
}

impl ClosureAction {
    /// The body, with what `rewrite` gives in place of the value of each `return`, and before each `?`.
    pub fn rewritten(&self, mut rewrite: impl FnMut(Exit) -> Option<TokenStream>) -> TokenStream {
        rewrite_exits(self.body.clone(), &mut rewrite).unwrap_or_else(|| self.body.clone())
    }

    /// Whether the value is the field, of the types `fields`, and may need coercing to be so.
    pub fn coerces_value(&self, fields: &[&Type]) -> bool {
        let is_field = |ty: &&Type| match () {
            () if !has_pointer(ty) => false,
            () if rust::mentions(ty, &["Option"]) => self.ends_in("Some None"),
            () if rust::mentions(ty, &["Result"]) => self.ends_in("Ok Err"),
            // For text, the runtime knows the coercions of one value.
            () => !is_text(ty) && !self.ends_wrapped(),
        };
        fields.iter().any(is_field) || (!fields.is_empty() && is_coercible(&self.last_expression()))
    }

    /// The `?` of a body that ends in one, and so gives what is no `Option`.
    pub fn final_question_mark(&self) -> Option<Span> {
        let mut value = Some(self.last_expression()).filter(|it| !is_coercible(it))?;
        let last = value.pop().filter(|it| is_punct(it, '?'))?;
        (!rust::mentions(&self.body, &["return"])).then(|| last.span())
    }

    /// The last expression, or the last of its last branch.
    fn last_expression(&self) -> Vec<TokenTree> {
        let mut trees = rust::visible(self.body.clone());
        loop {
            trees.pop_if(|it| is_punct(it, ','));
            let is_arrow =
                |at: usize| at > 0 && is_punct(&trees[at - 1], '=') && is_punct(&trees[at], '>');
            let block = match trees.last() {
                Some(TokenTree::Group(block)) if is_block(trees.last()) => block.stream(),
                _ => {
                    let is_end = |&at: &usize| {
                        is_punct(&trees[at], ';') || is_block(trees.get(at)) || is_arrow(at)
                    };
                    let start = (0..trees.len()).rfind(is_end).map_or(0, |end| end + 1);
                    return trees.split_off(start);
                }
            };
            // The block of a closure is not this one's.
            if trees.first().is_some_and(|it| is_punct(it, '|') || is_word(it, "move")) {
                return trees;
            }
            trees = rust::visible(block);
        }
    }

    /// Whether the value looks like an `Option` or a `Result`.
    fn ends_wrapped(&self) -> bool {
        self.ends_in(
            "Some None Ok Err Emit Skip ok ok_or ok_or_else then then_some get filter map map_err and_then \
             copied strip_prefix strip_suffix from_utf8 from_str_radix next next_back nth last",
        )
    }

    /// Whether the last expression is one of `names`, or a call of one.
    fn ends_in(&self, names: &str) -> bool {
        let mut trees = self.last_expression();
        trees.pop_if(|it| matches!(it, TokenTree::Group(_)));
        // In `None => return Err(…)`, the value is that of another arm.
        !trees.first().is_some_and(|first| is_word(first, "return"))
            && trees.last().is_some_and(|last| names.split(' ').any(|name| is_word(last, name)))
    }
}

impl Returned {
    /// What `return value` says, for a field of the types `fields`.
    pub fn of(value: &TokenStream, fields: &[&Type]) -> Returned {
        let value = &rust::visible(value.clone())[..];
        let inside = |name| match value {
            [word, TokenTree::Group(call)] if is_word(word, name) => {
                Some(rust::visible(call.stream()))
            }
            _ => None,
        };
        let is_pointer = fields.iter().any(|ty| has_pointer(ty));
        match (inside("Ok"), inside("Err")) {
            _ if fields.iter().any(|ty| rust::mentions(ty, &["Result"])) => Returned::Inferred,
            (Some(field), _) if is_pointer || is_allocation(&field) => Returned::OkField,
            (_, Some(error)) if is_allocation(&error) => Returned::Error,
            _ if is_pointer && is_coercible(value) => Returned::Field,
            _ => Returned::Inferred,
        }
    }
}

/// Whether a value of another type might coerce to `ty`, or to a part of it.
fn has_pointer(ty: &Type) -> bool {
    let spelling = ty.spelling();
    rust::mentions(ty, &["dyn", "fn"]) || spelling.contains(['&', '*']) || spelling.contains("<[")
}

fn is_text(ty: &Type) -> bool {
    let spelling = ty.spelling();
    spelling.starts_with('&') && ["str", "[u8]"].iter().any(|it| spelling.ends_with(it))
}

/// Whether `value` is a reference, a closure, a tuple or the like, which is no `Option` and no `Result`.
fn is_coercible(value: &[TokenTree]) -> bool {
    match value {
        [TokenTree::Literal(_)] => true,
        [TokenTree::Group(tuple)] => tuple.stream().into_iter().any(|it| is_punct(&it, ',')),
        [first, ..] if is_punct(first, '&') || is_punct(first, '|') || is_word(first, "move") => {
            true
        }
        _ => is_allocation(value),
    }
}

/// Whether `value` is `Box::new(…)` or the like.
fn is_allocation(value: &[TokenTree]) -> bool {
    matches!(value, [.., pointer, _, _, new, TokenTree::Group(_)]
        if is_word(new, "new") && ["Box", "Rc", "Arc"].iter().any(|it| is_word(pointer, it)))
}

fn is_block(tree: Option<&TokenTree>) -> bool {
    matches!(tree, Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace)
}

/// `code` with its exits rewritten, or `None` if none is. Exits from inner
/// closures and functions do not count, nor do those in a macro's input, which need not be Rust.
fn rewrite_exits(
    code: TokenStream,
    rewrite: &mut dyn FnMut(Exit) -> Option<TokenStream>,
) -> Option<TokenStream> {
    let (mut tokens, mut output) = (TokenReader::new(code, Span::call_site()), TokenStream::new());
    let (mut after_operand, mut has_changed) = (false, false);
    while let Some(tree) = tokens.peek().cloned() {
        let start = tokens.mark();
        if skip_foreign(&mut tokens, after_operand) {
            output.extend(tokens.since(start));
            after_operand = false;
            continue;
        }
        tokens.next();
        let changed = match &tree {
            TokenTree::Group(group) => rewrite_exits(group.stream(), rewrite).map(|inside| {
                let mut changed = Group::new(group.delimiter(), inside);
                changed.set_span(group.span());
                changed.into_token_stream()
            }),
            _ if is_word(&tree, "return") => {
                let start = tokens.mark();
                expression(&mut tokens);
                let value =
                    rewrite_exits(tokens.since(start), rewrite).unwrap_or(tokens.since(start));
                let value = rewrite(Exit::Return(value.clone())).unwrap_or(value);
                Some(quote::quote!(#tree #value))
            }
            _ if is_punct(&tree, '?') && !tokens.is_word("Sized") => {
                rewrite(Exit::Question(tree.span())).map(|probe| quote::quote!(#probe #tree))
            }
            _ => None,
        };
        has_changed |= changed.is_some();
        output.extend(changed.unwrap_or_else(|| tree.to_token_stream()));
        after_operand = match &tree {
            TokenTree::Ident(word) => !KEYWORDS.iter().any(|keyword| word == keyword),
            TokenTree::Punct(punct) => punct.as_char() == '?',
            other => !is_block(Some(other)),
        };
    }
    has_changed.then_some(output)
}

/// Moves past tokens that hold no exit of the code around them, if such come next.
fn skip_foreign(tokens: &mut TokenReader, after_operand: bool) -> bool {
    if after_operand && tokens.eat("||") {
        return true;
    }
    if tokens.is("|") && !after_operand {
        let start = tokens.mark();
        skip(tokens);
        return !tokens.since(start).is_empty();
    }
    let is_macro = tokens.ident_at(0).is_some_and(|word| !KEYWORDS.iter().any(|it| word == it))
        && tokens.is_at(1, "!")
        && !tokens.is_at(1, "!=");
    let is_function = tokens.is_word("fn") && tokens.ident_at(1).is_some();
    if is_macro || (tokens.is("#") && tokens.is_group_at(1, Delimiter::Bracket)) {
        tokens.take_until(|tokens| matches!(tokens.peek(), Some(TokenTree::Group(_))));
    } else if is_function || tokens.is_word("async") {
        tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace) || tokens.is(";"));
    } else {
        return false;
    }
    tokens.next();
    true
}
