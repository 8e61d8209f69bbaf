//! The body of the enum: rules and mode blocks.

use super::ast::{Body, FieldList, ModeBlock, RuleLine};
use super::include::Wanted;
use super::rust::Attribute;
use super::scope::Scope;
use super::tokens::TokenReader;
use super::{Parser, action, fields, pattern, trigger::trigger};
use crate::diagnostic::{Diagnostic, Reported};
use automata_engine::modes::Step;
use proc_macro2::{Delimiter, Ident};

impl Parser<'_> {
    /// Adds rules to `block`. `is_inside` is whether they are written between its braces, and not included.
    pub(super) fn block(&mut self, mut tokens: TokenReader, block: Option<usize>, is_inside: bool) {
        while !tokens.is_empty() {
            let attributes = tokens.attributes(self.errors);
            if tokens.starts_include() {
                self.include(&mut tokens, &attributes, Wanted::Rules(block));
                continue;
            }
            let result = match tokens.is_word("mode") {
                true => self.mode_block(&mut tokens, attributes, block.filter(|_| is_inside)),
                false => self.rule(&mut tokens, attributes, block),
            };
            if self.errors.check(result).is_err() {
                skip_item(&mut tokens);
            }
        }
    }

    fn mode_block(
        &mut self,
        tokens: &mut TokenReader,
        attributes: Vec<Attribute>,
        outer: Option<usize>,
    ) -> Result<(), Diagnostic> {
        tokens.next();
        let (start, mut names) = (tokens.mark(), (!tokens.eat("*")).then(Vec::new));
        while let Some(names) = names.as_mut().filter(|names| names.is_empty() || tokens.eat(",")) {
            names.push(tokens.ident().ok_or_else(|| tokens.expected("a name for the mode"))?);
        }
        let region = tokens.region_since(start);
        let block = tokens.group(Delimiter::Brace).ok_or_else(|| tokens.expected("`{`"))?;
        tokens.eat(",");
        if let Some(outer) = outer {
            let [inner, outer] = [&names, &self.modes[outer].names]
                .map(|names| names.as_ref().map_or("*".into(), |names| names[0].to_string()));
            let mistake =
                Diagnostic::new(region, format_args!("mode `{inner}` is inside mode `{outer}`"));
            self.errors.report(
                mistake.help("write the blocks side by side; `-> push(…)` nests them while lexing"),
            );
        }
        self.modes.push(ModeBlock { attributes, names, is_on: true });
        self.block(TokenReader::inside(&block), Some(self.modes.len() - 1), true);
        Ok(())
    }

    fn rule(
        &mut self,
        tokens: &mut TokenReader,
        attributes: Vec<Attribute>,
        block: Option<usize>,
    ) -> Result<(), Diagnostic> {
        if tokens.is_word("let") {
            let mistake =
                Diagnostic::new(tokens.span(), "a definition cannot stand inside the enum");
            self.errors.report(mistake.help("move it above the enum"));
            tokens.next();
            self.definition(tokens, attributes);
            return Ok(());
        }
        let name = match tokens.is_word("_") {
            true => tokens.ident().expect("just seen"),
            false => tokens.expect_name("a variant or `_`")?,
        };
        let (fields, are_sound) = self.fields(&name, tokens);
        let discriminant = (name != "_").then(|| fields::discriminant(tokens)).flatten();
        let is_declaration = name != "_" && (tokens.is_empty() || tokens.is(","));
        let body = (!is_declaration)
            .then(|| self.errors.check(rule_body(tokens, Scope::new(&self.definitions))));
        let is_whole = !matches!(body, Some(Err(_)));
        let body = are_sound.err().map(Err).or(body);
        self.rules.push(RuleLine { attributes, name, fields, block, body, discriminant });

        if !is_whole {
            skip_item(tokens);
        } else if tokens.starts_item() || tokens.starts_include() {
            self.errors.report(
                Diagnostic::new(tokens.span(), "a comma is missing before this")
                    .help("end each rule with `,`"),
            );
        } else if !tokens.is_empty() && !tokens.eat(",") {
            return Err(tokens.expected("`,`").help("a rule is `Variant = pattern -> step => action,` and the step and the action are optional"));
        }
        Ok(())
    }

    fn fields(
        &mut self,
        name: &Ident,
        tokens: &mut TokenReader,
    ) -> (FieldList, Result<(), Reported>) {
        let group = tokens.group(Delimiter::Parenthesis).or_else(|| tokens.group(Delimiter::Brace));
        let (list, result) = match group {
            None => (FieldList::default(), Ok(())),
            Some(group) if name == "_" => (
                FieldList::default(),
                Err(Diagnostic::new(
                    group.span(),
                    "a `_` rule yields no token, so it has no field",
                )),
            ),
            Some(group) => fields::list(&group, self.errors),
        };
        (list, self.errors.check(result))
    }
}

/// Skips to the next rule after a mistake.
fn skip_item(tokens: &mut TokenReader) {
    while !tokens.is_empty() && !tokens.eat(",") && !tokens.eat(";") && !tokens.starts_mode() {
        if tokens.eat("=>") || tokens.eat_word("if") {
            action::skip(tokens);
        } else {
            tokens.next();
        }
    }
}

/// `= pattern if guard -> step => action`
fn rule_body(tokens: &mut TokenReader, scope: Scope<'_>) -> Result<Body, Diagnostic> {
    if !tokens.eat("=") {
        return Err(tokens
            .expected("`=`")
            .help("a rule is `Variant = pattern,` or `Variant(Type) = pattern,`"));
    }
    let start = tokens.mark();
    let (trigger, after) = trigger(tokens, scope)?;
    let source = tokens.since(start);
    let guard = tokens.eat_word("if").then(|| action::guard(tokens)).transpose()?;
    pattern::refuse_rule_form(tokens, scope)?;
    let step = tokens.eat("->").then(|| step(tokens)).transpose()?;
    if tokens.is("->") {
        let mistake = Diagnostic::new(tokens.span(), "a rule has one step at most");
        return Err(mistake.help("take the others in an action, as in `=> |lex| lex.pop()`"));
    }
    if tokens.is_word("if") {
        return Err(Diagnostic::new(tokens.span(), "the guard comes before the step")
            .help("write `if guard -> step => action`"));
    }
    let action = tokens.eat("=>").then(|| action::action(tokens)).transpose()?;
    if tokens.is("->") {
        return Err(Diagnostic::new(tokens.span(), "the step comes before the action")
            .help("write `-> step => action`"));
    }
    Ok(Body { trigger, after, source, guard, step, action })
}

fn step(tokens: &mut TokenReader) -> Result<Step<Ident>, Diagnostic> {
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
    let mut inside = TokenReader::inside(&group);
    match (inside.ident(), inside.is_empty()) {
        (Some(mode), true) => Ok(make(mode)),
        _ => Err(Diagnostic::new(group.span(), "expected the name of a mode").help(FORMS)),
    }
}
