//! What makes a rule apply: a pattern, or one of the forms of a whole rule.

use super::ast::{BodyCapture, Closer, Condition, Ending, Expr, ExprKind, Trigger};
use super::pattern::{self, pattern};
use super::scope::Scope;
use super::tokens::TokenReader;
use crate::diagnostic::Diagnostic;

type Parsed<T> = Result<T, Diagnostic>;

/// The trigger, and what it must come `after`.
pub fn trigger(tokens: &mut TokenReader, scope: Scope<'_>) -> Parsed<(Trigger, Option<Condition>)> {
    let ends_after = |tokens: &TokenReader| {
        let is_condition = |word| ["after", "not", "if"].iter().any(|it| word == it);
        tokens.peek_at(1).is_none()
            || [",", "->", "=>"].iter().any(|end| tokens.is_at(1, end))
            || tokens.ident_at(1).is_some_and(is_condition)
    };
    let trigger = match () {
        () if ends_after(tokens) && tokens.eat_word("eof") => Trigger::Eof,
        () if ends_after(tokens) && tokens.eat_word("else") => Trigger::Else,
        () if scope.eat_keyword(tokens, "upto") => Trigger::Upto(pattern(tokens, scope)?),
        () => return text(tokens, scope),
    };
    Ok((trigger, after(tokens, scope)?))
}

fn text(tokens: &mut TokenReader, scope: Scope<'_>) -> Parsed<(Trigger, Option<Condition>)> {
    let pattern = pattern(tokens, scope)?;
    let body = |tokens: &mut _| pattern::is_body_capture(tokens).then(|| body_capture(tokens));
    // The capture may stand on either side of the opener's conditions.
    let (early, (after, lookahead)) = (body(tokens).transpose()?, conditions(tokens, scope)?);
    let body = early.map(Ok).or_else(|| body(tokens)).transpose()?;
    if matches!(pattern.kind, ExprKind::Choice(_))
        && !pattern.is_grouped
        && tokens.is_word("nested")
    {
        pattern::refuse_rule_form(tokens, scope)?;
    }
    let ending = ending(tokens, scope, &pattern)?;
    refuse_misplaced(tokens, scope, ending.as_ref())?;
    let trigger = match (ending, body) {
        (Some(ending), body) => Trigger::Opened { opener: pattern, lookahead, body, ending },
        (None, Some(body)) => return Err(pattern::misplaced_body(body.region)),
        (None, None) => Trigger::Pattern { pattern, lookahead },
    };
    Ok((trigger, after))
}

fn body_capture(tokens: &mut TokenReader) -> Result<BodyCapture, Diagnostic> {
    let start = tokens.mark();
    tokens.next();
    let name =
        (!tokens.is("..")).then(|| tokens.expect_name("a name for the capture")).transpose()?;
    tokens.eat(":");
    tokens.eat("..");
    match tokens.eat(">") {
        true => Ok(BodyCapture { name, region: tokens.region_since(start) }),
        false => {
            Err(tokens.expected("`>`").help("the capture of a body is `<..>` or `<name: ..>`"))
        }
    }
}

fn ending(tokens: &mut TokenReader, scope: Scope<'_>, opener: &Expr) -> Parsed<Option<Ending>> {
    Ok(Some(if scope.eat_keyword(tokens, "closed") {
        Ending::Closed(Box::new(closer(tokens, Scope { opener: Some(opener), ..scope })?))
    } else if scope.eat_keyword(tokens, "counted") {
        let help = r#"capture the count in the opener, as in `<n: r"[0-9]+"> ":" counted by n`"#;
        Ending::Counted(
            tokens.ident().ok_or_else(|| tokens.expected("the name of a capture").help(help))?,
        )
    } else if tokens.eat_word("nested") {
        Ending::Nested(pattern(tokens, scope)?)
    } else {
        return Ok(None);
    }))
}

fn closer(tokens: &mut TokenReader, scope: Scope<'_>) -> Parsed<Closer> {
    let (closer, (after, lookahead)) = (pattern(tokens, scope)?, conditions(tokens, scope)?);
    let mut literal = |word| scope.eat_keyword(tokens, word).then(|| pattern(tokens, scope));
    let (escape, nesting) = (literal("escaped").transpose()?, literal("nesting").transpose()?);
    Ok(Closer { pattern: closer, after, lookahead, escape, nesting })
}

/// `after …`, then `before …`
fn conditions(
    tokens: &mut TokenReader,
    scope: Scope<'_>,
) -> Parsed<(Option<Condition>, Option<Condition>)> {
    let after = after(tokens, scope)?;
    let is_negated = !is_not_after(tokens) && tokens.eat_word("not");
    if tokens.eat_word("before") {
        return Ok((after, Some(Condition { pattern: pattern(tokens, scope)?, is_negated })));
    }
    if is_negated {
        return Err(tokens
            .expected("`before` or `after` after `not`")
            .help("write `p not before q` for lookahead, or `p - q` to leave texts out"));
    }
    Ok((after, None))
}

pub fn is_not_after(tokens: &TokenReader) -> bool {
    tokens.is_word("not") && tokens.ident_at(1).is_some_and(|word| word == "after")
}

fn after(tokens: &mut TokenReader, scope: Scope<'_>) -> Parsed<Option<Condition>> {
    let is_negated = is_not_after(tokens) && tokens.eat_word("not") && tokens.eat_word("after");
    let is_there = is_negated || scope.eat_keyword(tokens, "after");
    is_there.then(|| Ok(Condition { pattern: pattern(tokens, scope)?, is_negated })).transpose()
}

/// Refuses a part that comes twice, too late, or without the closer that it is about.
fn refuse_misplaced(tokens: &TokenReader, scope: Scope<'_>, ending: Option<&Ending>) -> Parsed<()> {
    const OF_CLOSER: &str = "write `p closed by q after c before d escaped by e nesting r`";
    let (form, is_of_closer) = match () {
        () if is_not_after(tokens) || scope.is_keyword(tokens, "after") => ("`after`", false),
        () if tokens.is_word("not") || tokens.is_word("before") => ("`before`", false),
        () if scope.is_keyword(tokens, "escaped") => ("`escaped by`", true),
        () if scope.is_keyword(tokens, "nesting") => ("`nesting`", true),
        () => return Ok(()),
    };
    let (problem, help) = match ending {
        Some(Ending::Closed(_)) => ("comes twice or too late", OF_CLOSER),
        _ if is_of_closer => ("can only follow the closer of `closed by`", OF_CLOSER),
        None => ("comes twice or too late", "write `p after c before q`"),
        Some(_) => (
            "cannot follow `nested` or `counted by`",
            "put a condition on the opener before those; for one on the closer, write `p closed by q before d nesting r`",
        ),
    };
    Err(Diagnostic::new(tokens.span(), format_args!("{form} {problem}")).help(help))
}
