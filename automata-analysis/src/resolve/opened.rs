//! The rules that go on after an opener: `nested`, `closed by` and `counted by`.

use super::rules::Resolver;
use super::{CaptureSpec, Closing, Rule, delimited};
use crate::construct::{CaptureId, CloserSpec, RuleId, universe};
use automata_syntax::diagnostic::{Diagnostic, Reported};
use automata_syntax::parse::ast::{BodyCapture, Ending, Expr};
use automata_syntax::parse::rust::unraw;
use automata_theory::{CollectVec, SymbolSet, Term};
use proc_macro2::Ident;

impl Resolver<'_> {
    pub fn add_opened(
        &mut self,
        rule: &mut Rule,
        opener: &Expr,
        body: Option<&BodyCapture>,
        ending: &Ending,
    ) -> Result<(), Reported> {
        match ending {
            Ending::Nested(closer) => {
                rule.closing = Some(self.lowering.nested(opener, closer)?);
                self.add_pattern(rule, opener, None, Vec::new())?;
            }
            Ending::Closed { closer, not_after, lookahead } => {
                let quoted = delimited::parts(closer).into_iter().filter_map(delimited::name);
                self.add_pattern(rule, opener, None, quoted.collect_vec())?;
                rule.closing = Some(self.lowering.closer(closer, &rule.captures)?);
                let not_after = not_after.as_ref().map(|it| self.one_symbol(it)).transpose()?;
                let lookahead =
                    lookahead.as_ref().map(|it| self.lookahead(rule, it)).transpose()?;
                let rule = RuleId::new(self.lexicon.rules.len());
                self.lexicon.spec.closers.push(CloserSpec { rule, not_after, lookahead });
            }
            Ending::Counted(name) => {
                self.add_pattern(rule, opener, None, vec![unraw(name)])?;
                rule.closing = Some(Closing::Count(self.count(rule, name)?));
            }
        }
        body.map_or(Ok(()), |body| self.add_body(rule, body))
    }

    fn add_body(&mut self, rule: &mut Rule, body: &BodyCapture) -> Result<(), Reported> {
        let (name, region) = (body.name.as_ref().map(unraw), body.region);
        if let Some(name) = name.as_ref().filter(|_| rule.captures.iter().any(|it| it.name == name))
        {
            let mistake =
                Diagnostic::new(region, format_args!("the opener already has a capture `{name}`"));
            return Err(self.report(mistake.help("rename one")));
        }
        rule.captures.push(CaptureSpec {
            name,
            region,
            is_group: false,
            is_optional: false,
            is_body: true,
        });
        Ok(())
    }

    /// The pattern after `not after`.
    fn one_symbol(&mut self, expr: &Expr) -> Result<Term, Reported> {
        let term = self.lowering.plain(expr, "not after")?;
        let any = Term::set(universe(self.lowering.encoding));
        if self.lowering.are_disjoint(&term, &any.complement()) {
            return Ok(term);
        }
        let mistake = Diagnostic::new(
            expr.region,
            "`not after` looks at one character, and this can match more or less",
        );
        Err(self.report(mistake.help(r#"write one character, or a class such as `r"[\\`]"`"#)))
    }

    /// The capture that `counted by name` means.
    fn count(&mut self, rule: &Rule, ident: &Ident) -> Result<CaptureId, Reported> {
        let name = unraw(ident);
        let Some(index) = rule.captures.iter().position(|it| it.name.as_ref() == Some(&name))
        else {
            let mistake = self.lowering.no_capture(&name, ident.span().into(), &rule.captures);
            return Err(self.report(mistake));
        };
        let (id, capture) = (CaptureId::new(index), &rule.captures[index]);
        let split = self.lexicon.spec.splits.last().expect("the rule has a capture");
        let number = Term::set(SymbolSet::new([('0'.into(), '9'.into())])).repeat(1, None);
        let (problem, remedy) = if capture.is_optional {
            ("may take no part in a match", "give the case without a count a rule of its own")
        } else if !self.lowering.are_disjoint(&split.pattern.captured(id), &number.complement()) {
            (
                "can match what is no decimal number",
                r#"capture just the digits, as `r"[0-9]+"` does, and give a sign a rule of its own"#,
            )
        } else {
            return Ok(id);
        };
        Err(self.report(
            Diagnostic::new(capture.region, format_args!("the count `{name}` {problem}"))
                .help(remedy),
        ))
    }
}
