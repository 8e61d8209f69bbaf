//! From the syntax tree to a [`Lexicon`].

use super::attributes::{Attributes, RuleOptions, Site};
use super::captures::Burial;
use super::definitions::Definitions;
use super::field::Field;
use super::filling::{Matchmaker, Sources, wanted_names};
use super::lower::{Lowered, Lowering, MAX_SIZE};
use super::{Closing, Lexicon, Occasion, Rule, Step, Variant, VariantId, labels, modes};
use crate::construct::{Lookahead, ModeId, Pattern, RuleId, RuleSpec, Spec, Split, Trailing, upto};
use automata_engine::tables::MAX_GUARDS;
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region, Reported};
use automata_syntax::parse::ast::{
    self, Action, Ast, Condition, Ending, Expr, ExprKind, Literal, Trigger, Value,
};
use automata_syntax::parse::rust::unraw;
use automata_theory::{Budget, CollectVec, Map, Set, vec_of};
use proc_macro2::Ident;

impl Lexicon {
    /// Resolves what it can, and reports the rest. Also returns what is left of the budget.
    pub fn resolve(ast: Ast, errors: &mut Diagnostics) -> (Lexicon, Budget) {
        let Attributes { lexer: mut options, others: attributes, .. } =
            Attributes::read(ast.attributes, Site::Enum, errors);
        options.runtime = options.runtime.or(ast.runtime);
        if ast.is_plain {
            options.shape = super::Shape::Plain;
        }
        if ast.rules.iter().all(|rule| rule.body.is_none()) && errors.is_empty() {
            errors.report(
                Diagnostic::new(ast.name.span(), "this lexer has no rules")
                    .help(r#"a rule is `Variant = "text",`"#),
            );
        }
        let (modes, blocks) = modes::modes(ast.modes, errors);
        let mut lowering =
            Lowering::new(Definitions::new(&ast.definitions, ast.is_whole), &options, errors);
        let own =
            vec_of(ast.definitions.iter().filter(|it| !it.is_included).map(|it| it.name.clone()));
        ast.definitions.into_iter().for_each(|definition| lowering.define(definition));
        let spec = Spec { encoding: options.encoding, modes: modes.len(), ..Spec::default() };
        let Ast { visibility, name, mut generics, .. } = ast;
        generics.choose(
            options.lifetime.take(),
            std::mem::take(&mut options.types),
            lowering.errors,
        );
        let (variants, rules) = (Vec::new(), Vec::new());
        let lexicon = Lexicon {
            attributes,
            visibility,
            name,
            generics,
            options,
            variants,
            modes,
            rules,
            spec,
            unused: own,
        };

        let variant_names =
            ast.rules.iter().map(|it| unraw(&it.name)).chain(ast.left_out).collect();
        let mut resolver =
            Resolver { lexicon, lowering, blocks, variant_ids: Map::default(), variant_names };
        // A condition may name a variant that comes later.
        for (id, after) in vec_of(ast.rules.into_iter().filter_map(|rule| resolver.add(rule))) {
            if resolver.add_after(id, &after).is_err() {
                resolver.lexicon.spec.rules.retain(|spec| spec.id != id);
                resolver.lexicon.rules[id.index()].occasion = Occasion::Text;
            }
        }
        resolver.add_givers();
        let Resolver { mut lexicon, lowering, .. } = resolver;
        lexicon.unused.retain(|name| !lowering.definitions.is_used(name));
        lexicon.choose_empty_rules(lowering.errors);
        // Having skipped nothing, such a rule leaves the text of `more` rules to the next.
        let joins = lexicon.joins();
        for rule in lexicon.rules.iter_mut().filter(|rule| rule.variant.is_none()) {
            rule.is_more |= joins && rule.occasion != Occasion::Text;
        }
        (lexicon, lowering.budget)
    }
}

pub(super) struct Resolver<'a> {
    pub lexicon: Lexicon,
    pub lowering: Lowering<'a>,
    /// By block: its modes.
    blocks: Vec<Vec<ModeId>>,
    pub variant_ids: Map<String, VariantId>,
    /// Of all variants, even those that come later or that `#[cfg]` has left out.
    pub variant_names: Set<String>,
}

impl Resolver<'_> {
    pub fn report(&mut self, mistake: Diagnostic) -> Reported {
        self.lowering.errors.report(mistake)
    }

    /// Gives its `after`, which must wait for the other rules.
    fn add(&mut self, line: ast::RuleLine) -> Option<(RuleId, Condition)> {
        let (name, errors) = (line.name, &mut *self.lowering.errors);
        let site = match () {
            () if name == "_" => Site::Skip,
            () if line.body.is_some() => Site::Rule,
            () => Site::Declaration,
        };
        let (attributes, known) =
            (Attributes::read(line.attributes, site, errors), self.lexicon.variants.len());
        let variant = if site == Site::Skip {
            attributes.refuse_others("a `_` rule", errors);
            Ok(None)
        } else {
            let Lexicon { options, generics, .. } = &self.lexicon;
            let fields = line
                .fields
                .fields
                .into_iter()
                .map(|it| Field::new(it, options.encoding, generics, errors));
            let variant = Variant {
                attributes: attributes.others,
                name: name.clone(),
                style: line.fields.style,
                fields: fields.collect_vec(),
                discriminant: line.discriminant,
                display: attributes.rule.display.clone(),
            };
            self.variant(variant).map(Some)
        };
        let (Ok(variant), Some(Ok(body))) = (variant, line.body) else { return None };
        let options = attributes.rule;
        self.check_options(&options, &body);
        let RuleOptions { is_skip, is_more, priority, may_lose, .. } = options;
        let has_lookahead = matches!(
            body.trigger,
            Trigger::Pattern { lookahead: Some(Condition { is_negated: false, .. }), .. }
        );
        let rule = Rule {
            name: variant.map_or_else(|| abridged(body.source.to_string()), |_| unraw(&name)),
            display: options.display,
            prefix: String::new(),
            region: Region::from(name.span()).to(Region::of(&body.source)),
            variant,
            defines_variant: self.lexicon.variants.len() > known,
            modes: line.block.map_or(vec![ModeId::MAIN], |block| self.blocks[block].clone()),
            priority: priority.unwrap_or(0),
            is_skip: is_skip || variant.is_none(),
            is_more: is_more && variant.is_none(),
            may_lose: may_lose || self.lexicon.options.may_lose,
            occasion: Occasion::Text,
            literal: None,
            closing: options.trailing.filter(|_| has_lookahead).map(|_| Closing::Trailing),
            commits: options
                .commits
                .filter(|_| matches!(body.trigger, Trigger::Opened { .. }))
                .map(|it| it.1),
            error: options.error,
            unclosed: options.unclosed.map(|it| it.1),
            guard: body.guard,
            captures: Vec::new(),
            has_named_group: false,
            sources: Sources::Nothing,
            step: body.step.clone().and_then(|step| self.step(step).ok()),
            action: body.action,
        };
        self.lowering.trusts_literals = options.is_literal;
        self.add_rule(rule, &body.trigger, body.step.as_ref());
        Some((RuleId::new(self.lexicon.rules.len() - 1), body.after?))
    }

    /// Reports the parts that do not fit the form of their rule.
    fn check_options(
        &mut self,
        options: &RuleOptions,
        ast::Body { trigger, guard, .. }: &ast::Body,
    ) {
        let ending = if let Trigger::Opened { ending, .. } = trigger { Some(ending) } else { None };
        let has_lookahead = matches!(
            trigger,
            Trigger::Pattern { lookahead: Some(Condition { is_negated: false, .. }), .. }
        );
        let misfits = [
            options.trailing.filter(|_| !has_lookahead).map(|span| {
                (
                    span,
                    "`trailing` needs a rule of the form `p before q`",
                    "it lets the text of `q` count when lengths compete",
                )
            }),
            options.commits.filter(|_| ending.is_none()).map(|(span, _)| {
                (
                    span,
                    "`commit` needs a rule with `closed by`, `nested` or `counted by`",
                    "it keeps longer matches from beating an opener",
                )
            }),
            options
                .unclosed
                .as_ref()
                .filter(|_| matches!(ending, None | Some(Ending::Counted(_))))
                .map(|&(span, _)| {
                    (
                        span,
                        "`unclosed` needs a rule with `closed by` or `nested`",
                        "`p until q` can be written `p closed by q`",
                    )
                }),
        ];
        for (span, message, note) in misfits.into_iter().flatten() {
            self.report(Diagnostic::new(span, message).note(note).help("remove it"));
        }
        let Some(region) = guard.as_ref().map(|guard| Region::of(guard.written())) else { return };
        if matches!(trigger, Trigger::Eof | Trigger::Else) {
            let mistake = Diagnostic::new(region, "a rule that matches no text takes no guard");
            self.report(mistake.help("decide in its action"));
        } else if self.lexicon.rules.iter().filter(|rule| rule.guard.is_some()).count()
            == MAX_GUARDS
        {
            self.report(Diagnostic::new(
                region,
                format_args!("a lexer has at most {MAX_GUARDS} guards"),
            ));
        }
    }

    /// Even a rule with a mistake is kept, so that its action is still compiled if it can be.
    fn add_rule(&mut self, mut rule: Rule, trigger: &Trigger, step: Option<&Step<Ident>>) {
        let added = match trigger {
            Trigger::Pattern { pattern, lookahead } => {
                rule.literal =
                    self.lowering.as_literal(pattern).and_then(|it| it.bytes().map(Vec::from));
                self.add_pattern(&mut rule, pattern, lookahead.as_ref(), Vec::new())
            }
            Trigger::Opened { opener, lookahead, body, ending } => {
                self.add_opened(&mut rule, (opener, lookahead.as_ref()), body.as_ref(), ending)
            }
            Trigger::Upto(stops) => self.add_upto(&rule, stops),
            Trigger::Eof => {
                rule.occasion = Occasion::Eof;
                Ok(())
            }
            Trigger::Else => self.add_else(&mut rule, step),
        };
        let filled = added.and_then(|()| {
            let matchmaker =
                Matchmaker { rule: &rule, written: &self.lowering.captures, quoted: rule.quoted() };
            let sources = matchmaker.sources(self.lexicon.variant_of(&rule));
            self.lowering.errors.check(sources)
        });
        let closure = rule.action.as_ref().and_then(Action::closure);
        let lacks_captures = filled.is_err() && closure.is_some_and(|it| !it.parameters.is_empty());
        rule.sources = filled.unwrap_or_default();
        if self.check_error_type(&rule).is_err() || lacks_captures {
            // Without its action, the rule can only skip. That spares rustc's own complaint.
            (rule.action, rule.is_skip, rule.sources) = (None, true, Sources::Nothing);
        }
        self.lexicon.rules.push(rule);
    }

    fn check_error_type(&mut self, rule: &Rule) -> Result<(), Reported> {
        let closure = rule
            .action
            .as_ref()
            .and_then(Action::closure)
            .filter(|_| self.lexicon.options.error.is_none());
        match closure.and_then(|closure| closure.final_question_mark()) {
            None => Ok(()),
            Some(span) => {
                let mistake =
                    Diagnostic::new(span, "this action can fail, but the lexer has no error type");
                Err(self.report(mistake.help("name one on the enum: `#[lexer(error = MyError)]`")))
            }
        }
    }

    fn mode(&mut self, ident: &Ident) -> Result<ModeId, Reported> {
        let (name, modes) = (unraw(ident), &self.lexicon.modes);
        if let Some(index) = modes.iter().position(|mode| mode.name == name) {
            return Ok(ModeId::new(index));
        }
        if !self.lowering.definitions.is_whole {
            return Err(Reported::LATER);
        }
        let mistake = Diagnostic::new(ident.span(), format_args!("unknown mode `{name}`"));
        let otherwise = format!("define it inside the enum: `mode {name} {{ … }}`");
        Err(self.report(mistake.suggest(
            &name,
            modes.iter().map(|mode| mode.name.as_str()),
            otherwise,
        )))
    }

    fn step(&mut self, step: Step<Ident>) -> Result<Step<ModeId>, Reported> {
        Ok(match step {
            Step::Push(mode) => Step::Push(self.mode(&mode)?),
            Step::Pop => Step::Pop,
            Step::Goto(mode) => Step::Goto(self.mode(&mode)?),
        })
    }

    pub fn rule_spec(&self, rule: &Rule, pattern: Pattern) -> RuleSpec {
        let id = RuleId::new(self.lexicon.rules.len());
        RuleSpec {
            id,
            modes: rule.modes.clone(),
            priority: rule.priority,
            commits: rule.commits == Some(true),
            is_guarded: rule.guard.is_some(),
            pattern,
            lookahead: None,
            rest: None,
            trailing: None,
        }
    }

    /// `quoted` are the names in the rule's closer.
    pub fn add_pattern(
        &mut self,
        rule: &mut Rule,
        expr: &Expr,
        lookahead: Option<&Condition>,
        quoted: Vec<String>,
    ) -> Result<(), Reported> {
        let pattern = self.sized(rule, expr);
        let lookahead = lookahead.map(|lookahead| self.lookahead(rule, lookahead));
        let (pattern, lookahead) = (pattern?, lookahead.transpose()?);
        if pattern.text().is_nullable() {
            return Err(self.report(matches_empty(rule, expr)));
        }
        labels::add_prefix(&pattern.text(), &mut rule.prefix);
        let mut spec = RuleSpec { lookahead, ..self.rule_spec(rule, pattern) };
        if !spec.pattern.captures().is_empty() {
            let wanted = [wanted_names(rule, self.lexicon.variant_of(rule)), quoted].concat();
            let numbered = self.lowering.captures.number(&spec.pattern, &wanted);
            let (captures, pattern) = self.lowering.errors.check(numbered)?;
            let split = Split { rule: spec.id, pattern, captures: captures.len() };
            self.lexicon.spec.splits.extend((!captures.is_empty()).then_some(split));
            (rule.captures, rule.has_named_group) =
                (captures, self.lowering.captures.has_group(&spec.pattern));
        }
        if let Some(Closing::Trailing) = rule.closing
            && let Some(Lookahead { pattern: context, .. }) = spec.lookahead.take()
        {
            let whole = Pattern::sequence(vec![spec.pattern.clone(), context.clone()]);
            let token = std::mem::replace(&mut spec.pattern, self.lowering.placed(whole)?);
            spec.trailing = Some(Trailing { token, context });
        }
        self.lexicon.spec.rules.push(spec);
        Ok(())
    }

    pub fn lookahead(&mut self, rule: &Rule, written: &Condition) -> Result<Lookahead, Reported> {
        let pattern = self.sized(rule, &written.pattern)?;
        self.lowering.placed(pattern.check_as_lookahead())?;
        self.lowering.bury(&pattern, Burial::Lookahead)?;
        Ok(Lookahead { pattern, is_negated: written.is_negated })
    }

    pub fn sized(&mut self, rule: &Rule, expr: &Expr) -> Lowered {
        let pattern = self.lowering.pattern(expr)?;
        if pattern.extent().0 <= MAX_SIZE {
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

    fn add_upto(&mut self, rule: &Rule, expr: &Expr) -> Result<(), Reported> {
        let Some(sorts) = upto::split(&self.lowering.stops(expr)?) else {
            let mistake =
                Diagnostic::new(expr.region, "these literals overlap one another in too many ways")
                    .note(format_args!(
                        "the limit is {} places at which one can start inside another",
                        upto::MAX_STRADDLES
                    ));
            return Err(self.report(mistake.help("stop at shorter literals")));
        };
        for (text, rest) in sorts {
            let spec = RuleSpec { rest: Some(rest), ..self.rule_spec(rule, text.into()) };
            self.lexicon.spec.rules.push(spec);
        }
        Ok(())
    }

    fn add_else(&mut self, rule: &mut Rule, step: Option<&Step<Ident>>) -> Result<(), Reported> {
        if let Some(Step::Pop | Step::Goto(_)) = step {
            rule.occasion = if rule.step.is_some() { Occasion::Else } else { Occasion::Text };
            return Ok(());
        }
        let mistake = Diagnostic::new(
            rule.region.last,
            "`else` matches no text, so it needs the step `pop` or `goto`",
        );
        Err(self.report(mistake.help(r#"write `else -> pop` or `else -> goto(mode)`; for any one character, write `r"(?s)."`"#)))
    }
}

fn matches_empty(rule: &Rule, expr: &Expr) -> Diagnostic {
    let message =
        format!("{} matches the empty string, so the lexer would not advance", rule.title());
    Diagnostic::new(expr.region, message).help(match &expr.kind {
        ExprKind::Literal(Literal { value: Value::Regex(text), .. }) if is_operator(text) => {
            let what = if text.len() == 1 { "character" } else { "operator" };
            format!("for the {what} itself, write `{text:?}` without the `r`")
        }
        _ => r#"require one character: use `+` in place of `*`, or subtract it with `- ""`"#.into(),
    })
}

/// Whether a regex is likely meant as the text of an operator, as `||` is and `.*` is not.
fn is_operator(text: &str) -> bool {
    let is_mark = |it: char| it.is_ascii_punctuation() && !"[]\\".contains(it);
    text.len() == 1 || (text.chars().all(is_mark) && text.contains(['|', '^', '$']))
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
