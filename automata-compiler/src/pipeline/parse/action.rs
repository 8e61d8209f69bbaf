//! Actions. Their code is passed on unparsed: rustc explains mistakes in it
//! best, and macro users need not compile a parser for all of Rust.

use super::ast::Action;
use super::rust::{self, is_name, is_punct};
use super::tokens::Tokens;
use crate::pipeline::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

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
    let is_step = (tokens.is_word("push") || tokens.is_word("goto"))
        && tokens.is_group_at(1, Delimiter::Parenthesis);
    if is_step {
        return Err(Diagnostic::new(tokens.span(), "a step follows `->`, not `=>`")
            .help("write `-> push(mode)` or `-> goto(mode)`"));
    }
    if !closure_head(tokens) {
        expression(tokens);
        let path = tokens.since(start);
        return match () {
            () if is_path(path.clone()) => Ok(Action::Function(path)),
            () if path.is_empty() => Err(tokens.expected("an action").help(FORMS)),
            () => Err(Diagnostic::new(Region::of(&path), "this is not an action").help(FORMS)),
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
    if return_type(tokens) {
        // With its type written out, a closure means what a function would.
        let mistake = Diagnostic::new(
            Region::of(&head),
            "a closure with a return type needs braces around its body",
        );
        tokens.group(Delimiter::Brace).ok_or(mistake)?;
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

/// Whether `tokens` are names and type arguments with `::` between them.
fn is_path(tokens: TokenStream) -> bool {
    let (mut outside, mut angles, mut is_arrow) = (String::new(), 0_usize, false);
    for tree in rust::visible(tokens) {
        let closes = is_punct(&tree, '>') && !is_arrow && angles > 0;
        is_arrow = is_punct(&tree, '-');
        angles = angles + usize::from(is_punct(&tree, '<')) - usize::from(closes);
        outside.push_str(match &tree {
            _ if angles > 0 => "",
            _ if closes => "<>",
            TokenTree::Ident(word) if is_name(&word.to_string()) => "n",
            TokenTree::Ident(word)
                if ["self", "Self", "super", "crate"].iter().any(|it| word == it) =>
            {
                "n"
            }
            _ if is_punct(&tree, ':') => ":",
            _ => return false,
        });
    }
    let mut segments = outside.strip_prefix("::").unwrap_or(&outside).split("::");
    angles == 0 && outside.contains('n') && segments.all(|it| ["n", "<>", "n<>"].contains(&it))
}

impl Action {
    /// A `?` that can only return from this closure, and so needs an error type.
    pub fn question_mark(&self) -> Option<Span> {
        let Action::Closure { body, .. } = self else { return None };
        let flat = rust::flattened(body.clone());
        // After any of these it may belong to an inner function, or to a macro's own syntax.
        let mut own = flat.iter().take_while(|tree| {
            !["|", "!", "fn", "async", "try"].contains(&tree.to_string().as_str())
        });
        own.find(|tree| tree.to_string() == "?").map(TokenTree::span)
    }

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

/// Keywords after which an operand or a type starts.
const KEYWORDS: &[&str] = &[
    "as", "break", "const", "dyn", "else", "fn", "for", "if", "in", "let", "match", "move", "mut",
    "ref", "return", "while",
];

/// Moves to the end of an expression: the first comma that is not in a group,
/// between the angle brackets of a type, or among a closure's parameters.
fn expression(tokens: &mut Tokens) {
    let (mut angles, mut after_operand, mut in_cast) = (0_usize, false, false);
    while let Some(tree) = tokens.peek().cloned() {
        let ends_here = tokens.is(",") || tokens.is(";") || (after_operand && tokens.starts_item());
        // Only a function type can have an arrow. Any other is a step that comes too late.
        let is_step = tokens.is("->") && !in_cast;
        if (angles == 0 && (ends_here || is_step)) || precedes_rule(tokens) {
            return;
        }
        if tokens.eat("->")
            || (after_operand && angles == 0 && (tokens.eat("<<") || tokens.eat("||")))
        {
            after_operand = false;
            continue;
        }
        if !after_operand && closure_head(tokens) {
            return_type(tokens);
            continue;
        }
        tokens.next();
        in_cast = match &tree {
            TokenTree::Ident(word) => (in_cast || word == "as") && !tokens.is("<="),
            TokenTree::Punct(punct) if after_operand => {
                in_cast && matches!(punct.as_char(), ':' | '<')
            }
            TokenTree::Punct(punct) => in_cast && matches!(punct.as_char(), ':' | '&' | '*' | '\''),
            _ => in_cast && tokens.is("->"),
        };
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
            TokenTree::Ident(word) => !KEYWORDS.iter().any(|keyword| word == keyword),
            TokenTree::Group(_) | TokenTree::Literal(_) => true,
        };
    }
}

/// Moves past a closure's `-> Type`, if it is there.
fn return_type(tokens: &mut Tokens) -> bool {
    let is_there = tokens.eat("->");
    if is_there {
        tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace) || precedes_rule(tokens));
    }
    is_there
}

/// Whether this is a comma before something that can only be a rule. So an unclosed `<` swallows none.
fn precedes_rule(tokens: &Tokens) -> bool {
    let has_field = tokens.is_group_at(2, Delimiter::Parenthesis) && tokens.is_at(3, "=");
    let has_literal =
        tokens.is_at(2, "=") && matches!(tokens.peek_at(3), Some(TokenTree::Literal(_)));
    tokens.is(",")
        && (tokens.is_at(1, "#") || (tokens.ident_at(1).is_some() && (has_field || has_literal)))
}
