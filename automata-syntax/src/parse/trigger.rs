//! What makes a rule apply: a pattern, or one of the forms of a whole rule.

use super::ast::{Ahead, BodyCapture, Definition, Ending, ExprKind, Trigger};
use super::pattern;
use super::tokens::TokenReader;
use crate::diagnostic::Diagnostic;

pub fn trigger(
    tokens: &mut TokenReader,
    definitions: &[Definition],
) -> Result<Trigger, Diagnostic> {
    let ends_after = |tokens: &TokenReader| {
        tokens.peek_at(1).is_none() || [",", "->", "=>"].iter().any(|end| tokens.is_at(1, end))
    };
    if ends_after(tokens) && tokens.eat_word("eof") {
        return Ok(Trigger::Eof);
    }
    if ends_after(tokens) && tokens.eat_word("else") {
        return Ok(Trigger::Else);
    }
    if pattern::is_soft_keyword(tokens, "upto", definitions) {
        tokens.next();
        return Ok(Trigger::Upto(pattern::pattern(tokens, definitions)?));
    }
    let pattern = pattern::pattern(tokens, definitions)?;
    let body = pattern::is_body_capture(tokens).then(|| body_capture(tokens)).transpose()?;
    if matches!(pattern.kind, ExprKind::Choice(_))
        && !pattern.is_grouped
        && tokens.is_word("nested")
    {
        pattern::refuse_rule_form(tokens, definitions)?;
    }
    match (ending(tokens, definitions)?, body) {
        (Some(ending), body) => Ok(Trigger::Opened { opener: pattern, body, ending }),
        (None, Some(body)) => Err(pattern::misplaced_body(body.region)),
        (None, None) => {
            Ok(Trigger::Pattern { pattern, lookahead: lookahead(tokens, definitions)? })
        }
    }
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

fn ending(
    tokens: &mut TokenReader,
    definitions: &[Definition],
) -> Result<Option<Ending>, Diagnostic> {
    let mut eat_with_by = |word| {
        pattern::is_soft_keyword(tokens, word, definitions)
            && tokens.eat_word(word)
            && tokens.eat_word("by")
    };
    if eat_with_by("closed") {
        let closer = pattern::pattern(tokens, definitions)?;
        let not_after =
            eat_not_after(tokens).then(|| pattern::pattern(tokens, definitions)).transpose()?;
        let lookahead = lookahead(tokens, definitions)?.map(Box::new);
        refuse_not_after(tokens)?;
        return Ok(Some(Ending::Closed { closer, not_after: not_after.map(Box::new), lookahead }));
    }
    let ending = if eat_with_by("counted") {
        let help = r#"capture the count in the opener, as in `<n: r"[0-9]+"> ":" counted by n`"#;
        Ending::Counted(
            tokens.ident().ok_or_else(|| tokens.expected("the name of a capture").help(help))?,
        )
    } else if tokens.eat_word("nested") {
        Ending::Nested(pattern::pattern(tokens, definitions)?)
    } else {
        return Ok(None);
    };
    refuse_not_after(tokens)?;
    Ok(Some(ending))
}

fn eat_not_after(tokens: &mut TokenReader) -> bool {
    tokens.ident_at(1).is_some_and(|word| word == "after")
        && tokens.eat_word("not")
        && tokens.eat_word("after")
}

fn refuse_not_after(tokens: &mut TokenReader) -> Result<(), Diagnostic> {
    let start = tokens.mark();
    if !eat_not_after(tokens) {
        return Ok(());
    }
    Err(Diagnostic::new(
        tokens.region_since(start),
        "`not after` can only follow the closer of `closed by`, once",
    )
    .help(r"write `p closed by q not after c before r`; at the start of a rule, use `^` or `\b`"))
}

fn lookahead(
    tokens: &mut TokenReader,
    definitions: &[Definition],
) -> Result<Option<Ahead>, Diagnostic> {
    refuse_not_after(tokens)?;
    let is_negated = tokens.eat_word("not");
    if tokens.eat_word("before") {
        return Ok(Some(Ahead { pattern: pattern::pattern(tokens, definitions)?, is_negated }));
    }
    if is_negated {
        return Err(tokens
            .expected("`before` after `not`")
            .help("write `p not before q` for lookahead, or `p - q` to leave texts out"));
    }
    Ok(None)
}
