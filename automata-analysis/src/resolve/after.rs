//! `after`, which tests the character before a token, or the last token.

use super::rules::Resolver;
use super::{Occasion, closer::names};
use crate::construct::{After, RuleId, Subject, universe};
use automata_syntax::diagnostic::{Diagnostic, Reported};
use automata_syntax::parse::ast::{Condition, Expr, ExprKind};
use automata_syntax::parse::rust::unraw;
use automata_theory::{Alphabet, CollectVec, SymbolSet, Term, Thompson};

impl Resolver<'_> {
    /// Adds the condition of the rule `id`. All variants must be known.
    pub fn add_after(
        &mut self,
        id: RuleId,
        Condition { pattern, is_negated }: &Condition,
    ) -> Result<(), Reported> {
        if self.lexicon.rule(id).occasion == Occasion::Else {
            let mistake = Diagnostic::new(pattern.region, "`else` takes no `after`");
            return Err(self.report(
                mistake.help("put the condition on the rules of the mode that it leads to"),
            ));
        }
        let (subject, members) = match self.first_variant(pattern)? {
            Some(_) => (Subject::Token, self.variants_in(pattern)?),
            None => (Subject::Symbol, self.symbols_in(pattern)?),
        };
        self.lexicon.spec.afters.push((id, After { subject, members, is_negated: *is_negated }));
        Ok(())
    }

    /// The symbols that may come before a closer.
    pub fn before_closer(
        &mut self,
        Condition { pattern, is_negated }: &Condition,
    ) -> Result<SymbolSet, Reported> {
        if let Some(variant) = self.first_variant(pattern)? {
            let mistake = Diagnostic::new(variant.region, "no token comes just before a closer");
            return Err(self.report(
                mistake.help("to test the last token, put the condition before `closed by`"),
            ));
        }
        let symbols = self.symbols_in(pattern)?;
        Ok(if *is_negated { universe(self.lowering.encoding).without(&symbols) } else { symbols })
    }

    /// The first name of a variant in `expr`.
    fn first_variant<'e>(&mut self, expr: &'e Expr) -> Result<Option<&'e Expr>, Reported> {
        let mut variants = names(expr);
        variants.retain(|(name, _)| self.variant_names.contains(name));
        if let Some((name, place)) =
            variants.iter().find(|(name, _)| self.lowering.definitions.has(name))
        {
            let mistake = Diagnostic::new(
                place.region,
                format_args!("`{name}` is both a variant and a definition"),
            );
            return Err(self.report(
                mistake.help("rename the definition, so that `after` can tell which is meant"),
            ));
        }
        Ok(variants.first().map(|it| it.1))
    }

    fn variants_in(&mut self, expr: &Expr) -> Result<SymbolSet, Reported> {
        let mistake = match &expr.kind {
            ExprKind::Choice(parts) => {
                return parts.iter().try_fold(SymbolSet::default(), |all, part| {
                    Ok(all.union(&self.variants_in(part)?))
                });
            }
            // One that `#[cfg]` has left out is never given.
            ExprKind::Name(name) if self.variant_names.contains(&unraw(name)) => {
                return Ok(SymbolSet::new(
                    self.variant_ids.get(&unraw(name)).map(|id| (id.0, id.0)),
                ));
            }
            ExprKind::Name(name) if !self.lowering.definitions.has(&unraw(name)) => {
                return Err(self.unknown_variant(expr, &unraw(name)));
            }
            _ if self.first_variant(expr)?.is_some() => Diagnostic::new(
                expr.region,
                "`after` looks at one token, so variants can only be joined by `|`",
            )
            .help("write `after A | B`, or `not after A | B`"),
            _ => Diagnostic::new(
                expr.region,
                "`after` tests either the last token or the last character, not both",
            )
            .help("write the rule twice, once with the variants and once with the characters"),
        };
        Err(self.report(mistake))
    }

    fn unknown_variant(&mut self, expr: &Expr, name: &str) -> Reported {
        if !self.lowering.definitions.is_whole {
            return Reported::LATER;
        }
        let mistake = Diagnostic::new(expr.region, format_args!("unknown variant `{name}`"));
        let otherwise = format!("give it a rule, or declare it with a line `{name},`");
        self.report(mistake.suggest(name, self.variant_names.iter().map(String::as_str), otherwise))
    }

    fn symbols_in(&mut self, expr: &Expr) -> Result<SymbolSet, Reported> {
        let is_variant = |name: &str| {
            name.starts_with(char::is_uppercase) && !self.lowering.definitions.has(name)
        };
        if let Some((name, place)) = names(expr).into_iter().find(|it| is_variant(&it.0)) {
            return Err(self.unknown_variant(place, &name));
        }
        let (term, any) = (self.lowering.plain(expr, "after")?, universe(self.lowering.encoding));
        if self.lowering.are_disjoint(&term, &Term::set(any.clone()).complement()) {
            let alphabet = Alphabet::new(&any, &Term::sets([&term]));
            if let Ok(dfa) = Thompson::new(&alphabet, &mut self.lowering.budget).dfa(&term) {
                let moves =
                    dfa.moves(dfa.starts[0]).iter().filter(|step| dfa.accept(step.to).is_some());
                return Ok(
                    alphabet.symbols(&SymbolSet::new(moves.map(|it| (it.first.0, it.last.0))))
                );
            }
        }
        let mistake = Diagnostic::new(
            expr.region,
            "`after` looks at one character, and this can match more or less",
        );
        Err(self.report(
            mistake.help(r#"write one character, a class such as `r"[\\`]"`, or variants"#),
        ))
    }

    /// Says which variants can be given, for the check of which rules can win.
    pub fn add_givers(&mut self) {
        let lexicon = &self.lexicon;
        if lexicon.spec.afters.iter().all(|it| it.1.subject == Subject::Symbol) {
            return;
        }
        // An action can give any, and so might a rule that has a mistake.
        let givers = if lexicon.has_actions() || !self.lowering.errors.is_empty() {
            (0..lexicon.variants.len()).map(|variant| (variant, None)).collect_vec()
        } else {
            let giver = |id| {
                let rule = Some(lexicon.rule(id))
                    .filter(|it| !it.is_skip && it.occasion != Occasion::Eof)?;
                Some((rule.variant?.index(), Some(id).filter(|_| rule.occasion == Occasion::Text)))
            };
            lexicon.rule_ids().filter_map(giver).collect_vec()
        };
        self.lexicon.spec.givers = givers;
    }
}
