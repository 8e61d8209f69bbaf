//! From the syntax tree to a [`Lexicon`].

use super::attributes::{Attributes, RuleOptions, Site};
use super::field::Field;
use super::lower::{Lowered, Lowering, MAX_SIZE};
use super::{Action, Lexicon, ModeEntry, Nested, Rule, Step, Variant, VariantId};
use crate::automata::{Budget, Map};
use crate::pipeline::construct::{Lookahead, ModeId, RuleId, RuleSpec, Spec};
use crate::pipeline::diagnostic::{Diagnostic, Diagnostics, Region, Reported};
use crate::pipeline::parse::ast::{self, Ast, Expr, ExprKind, Literal, Trigger, Value};
use crate::pipeline::parse::rust::{Attribute, Type, is_name, unraw};
use proc_macro2::{Ident, Span};
use quote::ToTokens;

/// Kinds are numbered in a `u16`, with room to spare for the lossless view.
const MAX_VARIANTS: usize = 65_000;

impl Lexicon {
    /// Resolves what it can, and reports the rest. Also returns what is left of the budget.
    pub fn resolve(ast: Ast, errors: &mut Diagnostics) -> (Lexicon, Budget) {
        let Attributes { lexer: mut options, others: attributes, .. } =
            Attributes::read(ast.attributes, Site::Enum, errors);
        options.runtime = options.runtime.or(ast.runtime);
        if ast.rules.iter().all(|rule| rule.body.is_none()) && errors.is_empty() {
            errors.report(
                Diagnostic::new(ast.name.span(), "this lexer has no rules")
                    .help(r#"a rule is `Variant = "text",`"#),
            );
        }
        let modes = modes(ast.modes, errors);
        let budget = options.max_states.map_or_else(Budget::default, Budget::new);
        let lowering = Lowering::new(ast.definitions, options.encoding, budget, errors);
        let spec = Spec { encoding: options.encoding, modes: modes.len(), rules: Vec::new() };
        let Ast { visibility, name, lifetime, .. } = ast;
        let (variants, rules) = (Vec::new(), Vec::new());
        let lexicon = Lexicon {
            attributes,
            visibility,
            name,
            lifetime,
            options,
            variants,
            modes,
            rules,
            spec,
        };

        let mut resolver = Resolver { lexicon, lowering, variant_ids: Map::default() };
        ast.rules.into_iter().for_each(|rule| resolver.add(rule));
        (resolver.lexicon, resolver.lowering.budget)
    }
}

fn modes(blocks: Vec<ast::ModeBlock>, errors: &mut Diagnostics) -> Vec<ModeEntry> {
    let variant = Ident::new("Main", Span::call_site());
    let mut modes =
        vec![ModeEntry { attributes: Vec::new(), name: "main".into(), variant, eof_rule: None }];
    let mut has_main_block = false;
    for block in blocks {
        let attributes = Attributes::read(block.attributes, Site::Mode, errors);
        attributes.refuse_others("a mode", errors);
        let (span, name) = (block.name.span(), unraw(&block.name));
        if name == "main" && !std::mem::replace(&mut has_main_block, true) {
            modes[0].attributes = attributes.others;
            continue;
        }
        if modes.iter().any(|mode| mode.name == name) {
            errors.report(
                Diagnostic::new(span, format_args!("mode `{name}` is defined twice"))
                    .help("put its rules in one block"),
            );
            continue;
        }
        let variant =
            camel_case(&name).filter(|variant| modes.iter().all(|mode| mode.variant != *variant));
        let variant = variant.unwrap_or_else(|| {
            errors.report(
                Diagnostic::new(
                    span,
                    format_args!("mode `{name}` gets no name of its own in the enum of modes"),
                )
                .help("rename it"),
            );
            quote::format_ident!("Mode{}", modes.len())
        });
        modes.push(ModeEntry { attributes: attributes.others, name, variant, eof_rule: None });
    }
    modes
}

fn camel_case(name: &str) -> Option<Ident> {
    let capitalized = name.split('_').flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let name: String = capitalized.collect();
    let is_word = name.starts_with(char::is_alphabetic) && is_name(&name);
    match &Vec::from_iter(name.parse::<proc_macro2::TokenStream>().ok()?)[..] {
        [proc_macro2::TokenTree::Ident(variant)] if is_word => Some(variant.clone()),
        _ => None,
    }
}

struct Resolver<'a> {
    lexicon: Lexicon,
    lowering: Lowering<'a>,
    variant_ids: Map<String, VariantId>,
}

impl Resolver<'_> {
    fn report(&mut self, mistake: Diagnostic) -> Reported {
        self.lowering.errors.report(mistake)
    }

    fn add(&mut self, rule: ast::RuleLine) {
        let target = if rule.body.is_some() { Site::Rule } else { Site::Declaration };
        let attributes = Attributes::read(rule.attributes, target, self.lowering.errors);
        let variant = if rule.name == "_" {
            attributes.refuse_others("a `_` rule", self.lowering.errors);
            Ok(None)
        } else {
            self.variant(&rule.name, rule.field, attributes.others).map(Some)
        };
        let mode = rule.mode.map_or(Ok(ModeId::MAIN), |mode| self.mode(&mode));
        if let (Ok(variant), Ok(mode), Some(Ok(body))) = (variant, mode, rule.body) {
            self.add_rule(&rule.name, variant, mode, attributes.rule, body);
        }
    }

    fn variant(
        &mut self,
        name: &Ident,
        field: Option<Type>,
        attributes: Vec<Attribute>,
    ) -> Result<VariantId, Reported> {
        let Lexicon { options, lifetime, variants, .. } = &mut self.lexicon;
        let field = field
            .map(|ty| Field::new(ty, options.encoding, lifetime.as_ref(), self.lowering.errors));
        let Some(&id) = self.variant_ids.get(&unraw(name)) else {
            if variants.len() == MAX_VARIANTS {
                return Err(self.report(Diagnostic::new(
                    name.span(),
                    format_args!("a lexer has at most {MAX_VARIANTS} variants"),
                )));
            }
            self.variant_ids.insert(unraw(name), VariantId::new(variants.len()));
            variants.push(Variant { attributes, name: name.clone(), field });
            return Ok(VariantId::new(variants.len() - 1));
        };

        let first = &mut variants[id.index()];
        let head = |field: &Option<Field>| match field {
            Some(field) => format!("{name}({})", field.ty.spelling()),
            None => name.to_string(),
        };
        let (here, there) = (head(&field), head(&first.field));
        if here != there {
            let mistake = Diagnostic::new(
                name.span(),
                format_args!("this is `{here}`, but it was first written as `{there}`"),
            );
            return Err(self.report(mistake.help("give every rule of a variant the same field")));
        }
        let text = |attribute: &Attribute| attribute.to_token_stream().to_string();
        let known: Vec<String> = first.attributes.iter().map(text).collect();
        first
            .attributes
            .extend(attributes.into_iter().filter(|attribute| !known.contains(&text(attribute))));
        Ok(id)
    }

    fn mode(&mut self, ident: &Ident) -> Result<ModeId, Reported> {
        let (name, modes) = (unraw(ident), &self.lexicon.modes);
        if let Some(index) = modes.iter().position(|mode| mode.name == name) {
            return Ok(ModeId::new(index));
        }
        let mistake = Diagnostic::new(ident.span(), format_args!("unknown mode `{name}`"));
        let otherwise = format!("define it inside the enum: `mode {name} {{ … }}`");
        Err(self.report(mistake.suggest(
            &name,
            modes.iter().map(|mode| mode.name.as_str()),
            otherwise,
        )))
    }

    fn add_rule(
        &mut self,
        head: &Ident,
        variant: Option<VariantId>,
        mode: ModeId,
        options: RuleOptions,
        body: ast::Body,
    ) {
        let mut rule = Rule {
            name: variant.map_or_else(|| abridged(body.source.to_string()), |_| unraw(head)),
            region: Region::from(head.span()).to(Region::of(&body.source)),
            variant,
            mode,
            priority: options.priority.unwrap_or(0),
            is_skip: options.is_skip || variant.is_none(),
            may_lose: options.may_lose || self.lexicon.options.may_lose,
            literal: None,
            nested: None,
            step: body.step.and_then(|step| self.step(step).ok()),
            action: body.action,
        };
        if let Some(span) = rule
            .action
            .as_ref()
            .filter(|_| self.lexicon.options.error.is_none())
            .and_then(Action::question_mark)
        {
            let mistake =
                Diagnostic::new(span, "this action can fail, but the lexer has no error type");
            self.report(mistake.help("name one on the enum: `#[lexer(error = MyError)]`"));
            // Without its action, the rule can only skip. That spares rustc's own complaint.
            (rule.action, rule.is_skip) = (None, true);
        }
        self.lowering.trusts_literals = options.is_literal;
        // Even a rule with a mistake is kept, so that its action is still compiled.
        let _: Result<(), Reported> = match &body.trigger {
            Trigger::Pattern { pattern, lookahead } => {
                self.add_pattern(&mut rule, pattern, lookahead.as_ref())
            }
            Trigger::Nested { opener, closer } => self.add_nested(&mut rule, opener, closer),
            Trigger::Eof => self.add_eof(&rule),
        };
        let field =
            variant.and_then(|variant| self.lexicon.variants[variant.index()].field.as_ref());
        if let Some(field) = field.filter(|_| rule.action.is_none() && !rule.is_skip) {
            let _ = self.lowering.errors.check(
                field.check_fills_itself(Region::of(&field.ty), self.lexicon.options.encoding),
            );
        }
        self.lexicon.rules.push(rule);
    }

    fn step(&mut self, step: Step<Ident>) -> Result<Step<ModeId>, Reported> {
        Ok(match step {
            Step::Push(mode) => Step::Push(self.mode(&mode)?),
            Step::Pop => Step::Pop,
            Step::Goto(mode) => Step::Goto(self.mode(&mode)?),
        })
    }

    fn next_id(&self) -> RuleId {
        RuleId::new(self.lexicon.rules.len())
    }

    fn add_pattern(
        &mut self,
        rule: &mut Rule,
        expr: &Expr,
        lookahead: Option<&ast::Ahead>,
    ) -> Result<(), Reported> {
        rule.literal = self.lowering.as_literal(expr).and_then(literal_bytes);
        let pattern = self.sized(rule, expr);
        let lookahead = lookahead.map(|lookahead| {
            let pattern = self.sized(rule, &lookahead.pattern)?;
            self.lowering.placed(pattern.check_as_lookahead())?;
            Ok(Lookahead { pattern, is_negated: lookahead.is_negated })
        });
        let (pattern, lookahead) = (pattern?, lookahead.transpose()?);
        if pattern.text().is_nullable() {
            let mistake = Diagnostic::new(
                expr.region,
                format_args!(
                    "{} matches the empty string, so the lexer would not advance",
                    rule.title()
                ),
            );
            let help = match &expr.kind {
                ExprKind::Literal(Literal { value: Value::Regex(text), .. }) if text.len() == 1 => {
                    format!("for the character itself, write `{text:?}` without the `r`")
                }
                _ => {
                    r#"require one character: use `+` in place of `*`, or subtract it with `- ""`"#
                        .into()
                }
            };
            return Err(self.report(mistake.help(help)));
        }
        let (id, Rule { mode, priority, .. }) = (self.next_id(), &*rule);
        self.lexicon.spec.rules.push(RuleSpec {
            id,
            mode: *mode,
            priority: *priority,
            pattern,
            lookahead,
        });
        Ok(())
    }

    fn sized(&mut self, rule: &Rule, expr: &Expr) -> Lowered {
        let pattern = self.lowering.pattern(expr)?;
        if pattern.text().size() <= MAX_SIZE {
            return Ok(pattern);
        }
        Err(self.report(
            Diagnostic::new(
                expr.region,
                format_args!("the pattern of {} is too large", rule.title()),
            )
            .note(format_args!(
                "with counts and definitions written out, it has more than {MAX_SIZE} parts"
            ))
            .help("repeat with `+` or `*`, and check the length in an action"),
        ))
    }

    fn add_nested(
        &mut self,
        rule: &mut Rule,
        opener: &Expr,
        closer: &Expr,
    ) -> Result<(), Reported> {
        let (opening, closing) = (self.delimiter(opener), self.delimiter(closer));
        let nested = Nested { opener: opening?, closer: closing? };
        if nested.opener.starts_with(&nested.closer) || nested.closer.starts_with(&nested.opener) {
            let mistake = Diagnostic::new(
                opener.region.to(closer.region),
                "one delimiter of `nested` is a prefix of the other, so they cannot be told apart",
            );
            return Err(self.report(
                mistake.help("if the text does not nest, use `until` in place of `nested`"),
            ));
        }
        self.add_pattern(rule, opener, None)?;
        (rule.literal, rule.nested) = (None, Some(nested));
        Ok(())
    }

    fn delimiter(&mut self, expr: &Expr) -> Result<Vec<u8>, Reported> {
        self.lowering.pattern(expr)?;
        let literal = self.lowering.as_literal(expr).filter(|literal| !literal.ignores_case);
        literal.and_then(literal_bytes).filter(|bytes| !bytes.is_empty()).ok_or_else(|| {
            let mistake = Diagnostic::new(
                expr.region,
                "a delimiter of `nested` must be one literal, exact and not empty",
            );
            self.report(
                mistake.help("for other delimiters, use a mode with `-> push(…)` and `-> pop`"),
            )
        })
    }

    fn add_eof(&mut self, rule: &Rule) -> Result<(), Reported> {
        let id = self.next_id();
        let Lexicon { modes, rules, .. } = &mut self.lexicon;
        let mode = &mut modes[rule.mode.index()];
        let Some(first) = mode.eof_rule.map(|first| &rules[first.index()]) else {
            mode.eof_rule = Some(id);
            return Ok(());
        };
        let (winner, loser) =
            if rule.priority > first.priority { (rule, first) } else { (first, rule) };
        if rule.priority > first.priority {
            mode.eof_rule = Some(id);
        }
        if loser.may_lose {
            return Ok(());
        }
        let message = format!(
            "{} can never win: {} is the `eof` rule of mode `{}`",
            loser.title(),
            winner.title(),
            mode.name
        );
        Err(self.lowering.errors.report(
            Diagnostic::new(loser.region, message)
                .help("keep one `eof` rule, and let its action emit further tokens"),
        ))
    }
}

fn literal_bytes(literal: Literal) -> Option<Vec<u8>> {
    match literal.value {
        Value::Text(text) => Some(text.into_bytes()),
        Value::Bytes(bytes) => Some(bytes),
        Value::Regex(_) => None,
    }
}

/// A pattern's source on one short line.
fn abridged(source: String) -> String {
    const LIMIT: usize = 40;
    let line = source.replace(['\n', '\r'], " ");
    match line.char_indices().nth(LIMIT) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}
