//! Actions and guards: a closure's head and its body, or a path. The body stays a list of tokens, so that
//! macro users need not compile a parser for all of Rust.

use super::ast::{Action, ClosureAction, Parameter};
use super::rust::{self, Type, is_name, is_punct};
use super::tokens::TokenReader;
use crate::diagnostic::{Diagnostic, Region};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What follows `=>`.
pub fn action(tokens: &mut TokenReader) -> Result<Action, Diagnostic> {
    let is_step = (tokens.is_word("push") || tokens.is_word("goto"))
        && tokens.is_group_at(1, Delimiter::Parenthesis);
    if is_step {
        return Err(Diagnostic::new(tokens.span(), "a step follows `->`, not `=>`")
            .help("write `-> push(mode)` or `-> goto(mode)`"));
    }
    code(tokens, "an action", "=> |lex| lex.text().len()")
}

/// What follows `if`.
pub fn guard(tokens: &mut TokenReader) -> Result<Action, Diagnostic> {
    let guard = code(tokens, "a guard", "if |lex| lex.state.is_strict")?;
    match guard.closure().and_then(|closure| closure.parameters.first()) {
        Some(Parameter { pattern, .. }) => {
            let mistake = Diagnostic::new(Region::of(pattern), "a guard takes no captures");
            Err(mistake.help("look at `lex.text()`"))
        }
        None => Ok(guard),
    }
}

fn code(tokens: &mut TokenReader, what: &str, example: &str) -> Result<Action, Diagnostic> {
    if (tokens.peek_at(1).is_none() || [",", "->", "=>"].iter().any(|end| tokens.is_at(1, end)))
        && let Some(forwarded) = tokens.group(Delimiter::None)
    {
        return code(&mut TokenReader::inside(&forwarded), what, example);
    }
    let start = tokens.mark();
    let Some(parameters) = closure_head(tokens) else {
        expression(tokens);
        let forms = format!("{what} is a closure, as in `{example}`, or the path of a function");
        let path = tokens.since(start);
        return match () {
            () if is_path(path.clone()) => Ok(Action::Function(path)),
            () if path.is_empty() => Err(tokens.expected(what).help(forms)),
            () => {
                Err(Diagnostic::new(Region::of(&path), format_args!("this is not {what}"))
                    .help(forms))
            }
        };
    };
    let (head, mut parameters) =
        (tokens.region_since(start), TokenReader::new(parameters, tokens.span()));
    let lex = parameters.take_to_comma();
    if lex.is_empty() {
        return Err(Diagnostic::new(head, format_args!("{what} takes one argument"))
            .help("write `|lex|`, or `|_|`"));
    }
    let (output, before_body) = (return_type(tokens), tokens.mark());
    if output.is_none() {
        expression(tokens);
    } else if tokens.group(Delimiter::Brace).is_none() {
        return Err(Diagnostic::new(
            head,
            "a closure with a return type needs braces around its body",
        ));
    }
    let (body, written) = (tokens.since(before_body), tokens.since(start));
    if body.is_empty() {
        return Err(tokens.expected("the closure's body"));
    }
    let parameters = std::iter::from_fn(|| parameter(&mut parameters)).collect();
    Ok(Action::Closure(Box::new(ClosureAction { written, lex, parameters, output, body })))
}

/// `, pattern: Type`
fn parameter(tokens: &mut TokenReader) -> Option<Parameter> {
    tokens.eat(",");
    let pattern = Some(tokens.take_outside_angles(&[",", ":"])).filter(|it| !it.is_empty())?;
    let name = match &rust::visible(pattern.clone())[..] {
        [TokenTree::Ident(name)] | [TokenTree::Ident(_), TokenTree::Ident(name)] => {
            Some(name.clone())
        }
        _ => None,
    };
    Some(Parameter { pattern, name, ty: tokens.eat(":").then(|| Type(tokens.take_to_comma())) })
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

/// Moves past an action without looking at it.
pub fn skip(tokens: &mut TokenReader) {
    if closure_head(tokens).is_some() {
        return_type(tokens);
    }
    expression(tokens);
}

/// Moves past `move |parameters|`, if it is there, and gives the parameters.
fn closure_head(tokens: &mut TokenReader) -> Option<TokenStream> {
    if tokens.is_at(1, "|") {
        tokens.eat_word("move");
    }
    let parameters = tokens.eat("|").then(|| tokens.take_until(|tokens| tokens.is("|")))?;
    tokens.eat("|").then_some(parameters)
}

/// Keywords after which an operand or a type starts.
pub const KEYWORDS: &[&str] = &[
    "as", "break", "const", "dyn", "else", "fn", "for", "if", "in", "let", "match", "move", "mut",
    "ref", "return", "while",
];

/// Moves to the end of an expression: the first comma that is not in a group,
/// between the angle brackets of a type, or among a closure's parameters.
pub fn expression(tokens: &mut TokenReader) {
    let (mut angles, mut after_operand, mut in_cast) = (0_usize, false, false);
    while let Some(tree) = tokens.peek().cloned() {
        let ends_here = [",", ";", "=>"].iter().any(|end| tokens.is(end))
            || (after_operand && tokens.starts_item());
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
        if !after_operand && closure_head(tokens).is_some() {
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

/// Moves past a closure's `-> Type`, if it is there, and gives the type.
fn return_type(tokens: &mut TokenReader) -> Option<TokenStream> {
    tokens.eat("->").then(|| {
        tokens.take_until(|tokens| tokens.is_group(Delimiter::Brace) || precedes_rule(tokens))
    })
}

/// Whether this is a comma before something that can only be a rule. So an unclosed `<` swallows none.
fn precedes_rule(tokens: &TokenReader) -> bool {
    let has_field = tokens.has_fields_at(2) && tokens.is_at(3, "=");
    let has_literal =
        tokens.is_at(2, "=") && matches!(tokens.peek_at(3), Some(TokenTree::Literal(_)));
    tokens.is(",")
        && (tokens.is_at(1, "#") || (tokens.ident_at(1).is_some() && (has_field || has_literal)))
}
