//! Actions. Their code is passed on unparsed: rustc explains mistakes in it
//! best, and macro users need not compile a parser for all of Rust.

use super::ast::Action;
use super::tokens::Tokens;
use crate::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What follows `=>`.
pub fn action(tokens: &mut Tokens) -> Result<Action, Diagnostic> {
    const FORMS: &str =
        "an action is a closure, as in `=> |lex| lex.text().len()`, or the path of a function";
    if (tokens.peek_at(1).is_none() || tokens.is_at(1, ","))
        && let Some(forwarded) = tokens.group(Delimiter::None)
    {
        return action(&mut Tokens::inside(&forwarded));
    }
    let start = tokens.mark();
    if !closure_head(tokens) {
        expression(tokens);
        let path = tokens.since(start);
        return match syn::parse2::<syn::TypePath>(path.clone()) {
            Ok(_) if !matches!(path.clone().into_iter().last(), Some(TokenTree::Group(_))) => {
                Ok(Action::Function(path))
            }
            _ if path.is_empty() => Err(tokens.expected("an action").help(FORMS)),
            _ => Err(Diagnostic::new(Region::of(&path), "this is not an action").help(FORMS)),
        };
    }
    let head = tokens.since(start);
    if head
        .clone()
        .into_iter()
        .filter(|tree| !matches!(tree, TokenTree::Ident(word) if word == "move"))
        .count()
        == 2
    {
        return Err(Diagnostic::new(Region::of(&head), "an action takes one argument")
            .help("write `|lex|`, or `|_|`"));
    }
    if tokens.eat("->") {
        // With its type written out, a closure means what a function would.
        tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace));
        tokens.next().ok_or_else(|| tokens.expected("the closure's body"))?;
        return Ok(Action::Function(tokens.since(start)));
    }
    let start = tokens.mark();
    expression(tokens);
    let body = tokens.since(start);
    if body.is_empty() {
        return Err(tokens.expected("the closure's body"));
    }
    Ok(Action::Closure { head, body })
}

impl Action {
    /// Whether it is a closure that visibly calls `lex.remainder` or `lex.bump`.
    pub fn reads_remainder(&self) -> bool {
        fn calls(tokens: TokenStream, lex: &str) -> bool {
            let trees = Vec::from_iter(tokens);
            let is_call = |words: &[TokenTree]| match words {
                [TokenTree::Ident(receiver), TokenTree::Punct(dot), TokenTree::Ident(method)] => {
                    receiver == lex
                        && dot.as_char() == '.'
                        && (method == "remainder" || method == "bump")
                }
                _ => false,
            };
            trees.windows(3).any(is_call)
                || trees.iter().any(
                    |tree| matches!(tree, TokenTree::Group(group) if calls(group.stream(), lex)),
                )
        }
        let Action::Closure { head, body } = self else { return false };
        let mut parameter = head
            .clone()
            .into_iter()
            .skip_while(|tree| !matches!(tree, TokenTree::Punct(_)))
            .skip(1);
        parameter.next().is_some_and(|lex| calls(body.clone(), &lex.to_string()))
    }
}

/// Moves past an action without looking at it.
pub fn skip(tokens: &mut Tokens) {
    closure_head(tokens);
    expression(tokens);
}

/// Moves past `move |parameters|`, if it is there.
fn closure_head(tokens: &mut Tokens) -> bool {
    if tokens.is_at(1, "|") {
        tokens.eat_word("move");
    }
    if !tokens.eat("|") {
        return false;
    }
    tokens.take_until(|tokens| tokens.is("|"));
    tokens.eat("|")
}

/// Moves to the end of an expression: the first comma that is not in a group,
/// between the angle brackets of a type, or among a closure's parameters.
fn expression(tokens: &mut Tokens) {
    let (mut angles, mut after_operand, mut in_cast) = (0_usize, false, false);
    while let Some(tree) = tokens.peek().cloned() {
        let starts_rule = after_operand && super::rule::starts_item(tokens);
        if angles == 0 && (tokens.is(",") || tokens.is(";") || tokens.is("->") || starts_rule) {
            return;
        }
        if tokens.eat("->")
            || (after_operand && angles == 0 && (tokens.eat("<<") || tokens.eat("||")))
        {
            after_operand = false;
            continue;
        }
        if !after_operand && closure_head(tokens) {
            if tokens.eat("->") {
                tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace));
            }
            continue;
        }
        tokens.next();
        after_operand = match &tree {
            TokenTree::Punct(punct) => match punct.as_char() {
                // After an operand, `<` compares. Elsewhere it opens type arguments.
                '<' if angles > 0 || !after_operand || in_cast => {
                    angles += 1;
                    false
                }
                '>' if angles > 0 => {
                    angles -= 1;
                    true
                }
                other => other == '?',
            },
            TokenTree::Ident(word) => ![
                "as", "break", "else", "for", "if", "in", "let", "match", "move", "mut", "ref",
                "return", "while",
            ]
            .iter()
            .any(|keyword| word == keyword),
            TokenTree::Group(_) | TokenTree::Literal(_) => true,
        };
        in_cast = match &tree {
            TokenTree::Ident(word) => (in_cast || word == "as") && !tokens.is("<="),
            TokenTree::Punct(punct) => in_cast && punct.as_char() == ':',
            _ => false,
        };
    }
}
