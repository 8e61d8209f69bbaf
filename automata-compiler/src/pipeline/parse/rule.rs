//! The body of the enum: rules and mode blocks.

use super::ast::{Ahead, Body, Definition, ExprKind, ModeBlock, RuleLine, Trigger};
use super::definition::definition;
use super::rust::{Attribute, Type};
use super::tokens::Tokens;
use super::{action, pattern};
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics, Reported};
use automata_engine::modes::Step;
use proc_macro2::{Delimiter, Group, Ident};
use quote::ToTokens;

pub fn body(
    tokens: Tokens,
    definitions: &mut Vec<Definition>,
    errors: &mut Diagnostics,
) -> (Vec<RuleLine>, Vec<ModeBlock>) {
    let mut parser = BodyParser { rules: Vec::new(), modes: Vec::new(), definitions, errors };
    parser.block(tokens, None);
    (parser.rules, parser.modes)
}

struct BodyParser<'a> {
    rules: Vec<RuleLine>,
    modes: Vec<ModeBlock>,
    definitions: &'a mut Vec<Definition>,
    errors: &'a mut Diagnostics,
}

impl BodyParser<'_> {
    fn block(&mut self, mut tokens: Tokens, mode: Option<&Ident>) {
        while !tokens.is_empty() {
            let attributes = tokens.attributes(self.errors);
            let result = match tokens.is_word("mode") {
                true => self.mode_block(&mut tokens, attributes, mode),
                false => self.rule(&mut tokens, attributes, mode),
            };
            if self.errors.check(result).is_err() {
                skip_item(&mut tokens);
            }
        }
    }

    fn mode_block(
        &mut self,
        tokens: &mut Tokens,
        attributes: Vec<Attribute>,
        outer: Option<&Ident>,
    ) -> Result<(), Diagnostic> {
        tokens.next();
        let name = tokens.ident().ok_or_else(|| tokens.expected("a name for the mode"))?;
        let block = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
        tokens.eat(",");
        if let Some(outer) = outer {
            let mistake = Diagnostic::new(
                name.span(),
                format_args!("mode `{name}` is inside mode `{outer}`"),
            );
            self.errors.report(
                mistake.help("write the blocks side by side; `-> push(…)` nests them while lexing"),
            );
        }
        self.modes.push(ModeBlock { attributes, name: name.clone() });
        self.block(Tokens::inside(&block), Some(&name));
        Ok(())
    }

    fn rule(
        &mut self,
        tokens: &mut Tokens,
        attributes: Vec<Attribute>,
        mode: Option<&Ident>,
    ) -> Result<(), Diagnostic> {
        if tokens.is_word("let") {
            let mistake =
                Diagnostic::new(tokens.span(), "a definition cannot stand inside the enum");
            self.errors.report(mistake.help("move it above the enum"));
            tokens.next();
            self.definitions.extend(definition(tokens, attributes, self.errors));
            return Ok(());
        }
        let name = match tokens.is_word("_") {
            true => tokens.ident().expect("just seen"),
            false => tokens.expect_name("a variant or `_`")?,
        };
        let field = tokens.group(Delimiter::Parenthesis).map(|group| self.field(&name, &group));
        let is_declaration = name != "_" && (tokens.is_empty() || tokens.is(","));
        let body = (!is_declaration).then(|| self.errors.check(rule_body(tokens)));
        let is_whole = !matches!(body, Some(Err(_)));
        let (field, body) = match field.transpose() {
            Ok(field) => (field, body),
            Err((stand_in, reported)) => (stand_in, Some(Err(reported))),
        };
        self.rules.push(RuleLine { attributes, name, field, mode: mode.cloned(), body });

        if !is_whole {
            skip_item(tokens);
        } else if tokens.starts_item() {
            self.errors.report(
                Diagnostic::new(tokens.span(), "a comma is missing before this")
                    .help("end each rule with `,`"),
            );
        } else if !tokens.is_empty() && !tokens.eat(",") {
            return Err(tokens.expected("`,`").help("a rule is `Variant = pattern -> step => action,` and the step and the action are optional"));
        }
        Ok(())
    }

    /// After a mistake, a tuple may stand in for the field, to keep uses of the variant valid.
    fn field(&mut self, name: &Ident, group: &Group) -> Result<Type, (Option<Type>, Reported)> {
        if name == "_" {
            let mistake =
                Diagnostic::new(group.span(), "a `_` rule yields no token, so it has no field");
            return Err((None, self.errors.report(mistake)));
        }
        let mut inside = Tokens::inside(group);
        let ty = inside.take_to_comma();
        if !ty.is_empty() && inside.is_empty() {
            return Ok(Type(ty));
        }
        let mistake =
            Diagnostic::new(group.span(), "a variant has one field at most, given as a type")
                .help("for several values use a tuple, as in `Pair((u8, u8))`");
        Err((Some(Type(group.to_token_stream())), self.errors.report(mistake)))
    }
}

/// Skips to the next rule after a mistake.
fn skip_item(tokens: &mut Tokens) {
    while !tokens.is_empty() && !tokens.eat(",") && !tokens.eat(";") && !tokens.starts_mode() {
        if tokens.eat("=>") {
            action::skip(tokens);
        } else {
            tokens.next();
        }
    }
}

/// `= pattern -> step => action`
fn rule_body(tokens: &mut Tokens) -> Result<Body, Diagnostic> {
    if !tokens.eat("=") {
        return Err(tokens
            .expected("`=`")
            .help("a rule is `Variant = pattern,` or `Variant(Type) = pattern,`"));
    }
    let start = tokens.mark();
    let trigger = trigger(tokens)?;
    let source = tokens.since(start);
    pattern::refuse_rule_form(tokens)?;
    let step = tokens.eat("->").then(|| step(tokens)).transpose()?;
    if tokens.is("->") {
        let mistake = Diagnostic::new(tokens.span(), "a rule has one step at most");
        return Err(mistake.help("take the others in an action, as in `=> |lex| lex.pop()`"));
    }
    let action = tokens.eat("=>").then(|| action::action(tokens)).transpose()?;
    if tokens.is("->") {
        return Err(Diagnostic::new(tokens.span(), "the step comes before the action")
            .help("write `-> step => action`"));
    }
    Ok(Body { trigger, source, step, action })
}

fn trigger(tokens: &mut Tokens) -> Result<Trigger, Diagnostic> {
    let ends_after = |tokens: &Tokens| {
        tokens.peek_at(1).is_none() || [",", "->", "=>"].iter().any(|end| tokens.is_at(1, end))
    };
    if ends_after(tokens) && tokens.eat_word("eof") {
        return Ok(Trigger::Eof);
    }
    let pattern = pattern::pattern(tokens)?;
    if matches!(pattern.kind, ExprKind::Choice(_))
        && !pattern.is_grouped
        && tokens.is_word("nested")
    {
        pattern::refuse_rule_form(tokens)?;
    }
    if tokens.eat_word("nested") {
        return Ok(Trigger::Nested { opener: pattern, closer: pattern::pattern(tokens)? });
    }
    let is_negated = tokens.eat_word("not");
    if tokens.eat_word("before") {
        let lookahead = Some(Ahead { pattern: pattern::pattern(tokens)?, is_negated });
        return Ok(Trigger::Pattern { pattern, lookahead });
    }
    if is_negated {
        return Err(tokens
            .expected("`before` after `not`")
            .help("write `p not before q` for lookahead, or `p - q` to leave texts out"));
    }
    Ok(Trigger::Pattern { pattern, lookahead: None })
}

fn step(tokens: &mut Tokens) -> Result<Step<Ident>, Diagnostic> {
    const FORMS: &str = "the steps are `push(mode)`, `pop` and `goto(mode)`";
    let word = tokens.ident().ok_or_else(|| tokens.expected("a step").help(FORMS))?;
    let make = match word.to_string().as_str() {
        "pop" if !tokens.is_group(Delimiter::Parenthesis) => return Ok(Step::Pop),
        "pop" => {
            return Err(Diagnostic::new(tokens.span(), "`pop` takes no parentheses").help(FORMS));
        }
        "push" => Step::Push,
        "goto" => Step::Goto,
        unknown => {
            let mistake = Diagnostic::new(word.span(), format_args!("unknown step `{unknown}`"));
            return Err(mistake.suggest(unknown, ["push", "pop", "goto"], FORMS));
        }
    };
    let group = tokens
        .group(Delimiter::Parenthesis)
        .ok_or_else(|| tokens.expected("a mode in parentheses").help(FORMS))?;
    let mut inside = Tokens::inside(&group);
    match (inside.ident(), inside.is_empty()) {
        (Some(mode), true) => Ok(make(mode)),
        _ => Err(Diagnostic::new(group.span(), "expected the name of a mode").help(FORMS)),
    }
}
