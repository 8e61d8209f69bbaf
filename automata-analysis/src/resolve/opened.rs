//! The rules that go on after an opener: `nested`, `closed by` and `counted by`.

use super::rules::Resolver;
use super::{CaptureSpec, Closing, Rule, closer};
use crate::construct::CaptureId;
use automata_syntax::diagnostic::{Diagnostic, Reported};
use automata_syntax::parse::ast::{BodyCapture, Condition, Ending, Expr};
use automata_syntax::parse::rust::unraw;
use automata_theory::{CollectVec, SymbolSet, Term};
use proc_macro2::Ident;

impl Resolver<'_> {
    pub fn add_opened(
        &mut self,
        rule: &mut Rule,
        (opener, lookahead): (&Expr, Option<&Condition>),
        body: Option<&BodyCapture>,
        ending: &Ending,
    ) -> Result<(), Reported> {
        rule.closing = Some(match ending {
            Ending::Nested(closer) => {
                let closer = self.nested(opener, closer)?;
                self.add_pattern(rule, opener, lookahead, Vec::new())?;
                Closing::Closer(Box::new(closer))
            }
            Ending::Closed(closer) => {
                let quoted = closer::names(&closer.pattern).into_iter().map(|(name, _)| name);
                self.add_pattern(rule, opener, lookahead, quoted.collect_vec())?;
                Closing::Closer(Box::new(self.closer(rule, closer)?))
            }
            Ending::Counted(name) => {
                self.add_pattern(rule, opener, lookahead, vec![unraw(name)])?;
                Closing::Count(self.count(rule, name)?)
            }
        });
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
        rule.captures.push(CaptureSpec { is_body: true, ..CaptureSpec::new(name, region) });
        Ok(())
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
