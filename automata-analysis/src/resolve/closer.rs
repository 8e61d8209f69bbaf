//! The closer of `closed by` or `nested`, cut into its head, its run and its tail. The engine's `closers` has the idea.

use super::captures::Burial;
use super::rules::Resolver;
use super::{CaptureSpec, Rule, literal};
use crate::construct::{CaptureId, CloserPattern, Pattern, Role, RuleSpec, universe};
use automata_engine::closers::{CloserPart, Delimiter, MAX_CLOSER, MAX_PARTS};
use automata_syntax::diagnostic::{Diagnostic, Reported};
use automata_syntax::parse::ast::{self, Expr, ExprKind};
use automata_syntax::parse::rust::unraw;
use automata_theory::{CollectVec, Term, vec_of};
use std::ops::Range;

const USE_A_MODE: &str = "for other delimiters, use a mode with `-> push(…)` and `-> pop`";

type Part = CloserPart<Vec<u8>>;

#[derive(Debug, Default)]
pub struct Closer {
    pub run: Vec<Part>,
    /// These two are empty if the rule has none.
    pub escape: Delimiter<Vec<u8>>,
    pub nesting: Delimiter<Vec<u8>>,
    /// Whether a pattern stands on that side of the run.
    pub has_head: bool,
    pub has_tail: bool,
}

/// Every name in `expr`, with its place.
pub fn names(expr: &Expr) -> Vec<(String, &Expr)> {
    match &expr.kind {
        ExprKind::Name(name) => vec![(unraw(name), expr)],
        _ => expr.parts().into_iter().flat_map(names).collect_vec(),
    }
}

/// What stands side by side in `expr`.
fn sequence(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Sequence(all) => all.iter().flat_map(sequence).collect_vec(),
        _ => vec![expr],
    }
}

fn capture_named(expr: &Expr, captures: &[CaptureSpec]) -> Option<usize> {
    let ExprKind::Name(name) = &expr.kind else { return None };
    captures.iter().position(|capture| capture.name == Some(unraw(name)))
}

impl Resolver<'_> {
    pub fn nested(&mut self, opener: &Expr, closer: &Expr) -> Result<Closer, Reported> {
        let [nesting, closing] = [opener, closer]
            .map(|it| self.lowering.one_literal(it, "a delimiter of `nested`", USE_A_MODE));
        let (nesting, closing) = (nesting?, closing?);
        let [a, b] =
            [&nesting, &closing].map(|it| Delimiter { text: &it.text[..], folds: it.folds });
        if !a.overlaps(&b) {
            return Ok(Closer {
                run: vec![CloserPart::Literal(closing)],
                nesting,
                ..Closer::default()
            });
        }
        let message =
            "one delimiter of `nested` is a prefix of the other, so they cannot be told apart";
        let mistake = Diagnostic::new(opener.region.to(closer.region), message);
        Err(self
            .report(mistake.help("if the text does not nest, use `until` in place of `nested`")))
    }

    pub fn closer(&mut self, rule: &Rule, written: &ast::Closer) -> Result<Closer, Reported> {
        let parts = sequence(&written.pattern);
        let (span, run) = self.run(&parts, &written.pattern, &rule.captures)?;
        let (head, tail) = (
            self.beside_run(rule, &parts[..span.start]),
            self.beside_run(rule, &parts[span.end..]),
        );
        let mut closer = Closer {
            run,
            has_head: span.start > 0,
            has_tail: span.end < parts.len(),
            ..Closer::default()
        };
        let (head, tail) = (head?, tail?);
        if let Some(escape) = &written.escape {
            closer.escape =
                self.lowering.one_literal(escape, "an escape", r#"write `escaped by "\\"`"#)?;
            let run = vec_of(closer.run.iter().map(|part| self.text_of(part, rule, escape)));
            self.check_escape(escape, head.text().then(Term::sequence(run)).then(tail.text()))?;
        }
        if let Some(nesting) = &written.nesting {
            closer.nesting = self.lowering.one_literal(nesting, "what nests", USE_A_MODE)?;
        }

        let any = universe(self.lowering.encoding);
        let before = written.after.as_ref().map(|it| self.before_closer(it)).transpose()?;
        let lookahead =
            written.lookahead.as_ref().map(|it| self.lookahead(rule, it)).transpose()?;
        let spec = |pattern| RuleSpec {
            commits: false,
            is_guarded: false,
            ..self.rule_spec(rule, pattern)
        };
        let (head, tail) = (spec(head), RuleSpec { lookahead, ..spec(tail) });
        let (has_head, has_tail) =
            (closer.has_head || before.is_some(), closer.has_tail || tail.lookahead.is_some());
        let before = before.unwrap_or(any.clone());
        let patterns = match closer.run.is_empty() {
            true => vec![CloserPattern { role: Role::Whole, spec: tail, before }],
            false => {
                let head =
                    has_head.then_some(CloserPattern { role: Role::Head, spec: head, before });
                vec_of(head.into_iter().chain(has_tail.then_some(CloserPattern {
                    role: Role::Tail,
                    spec: tail,
                    before: any,
                })))
            }
        };
        self.lexicon.spec.closers.extend(patterns);
        Ok(closer)
    }

    /// Which of `parts` make the run: the captures and the literals around them, or all if they are literals.
    fn run(
        &mut self,
        parts: &[&Expr],
        whole: &Expr,
        captures: &[CaptureSpec],
    ) -> Result<(Range<usize>, Vec<Part>), Reported> {
        let all = parts
            .iter()
            .map(|part| self.run_part(part, captures))
            .collect::<Result<Vec<_>, _>>()?;
        let is_capture = |part: &Option<_>| matches!(part, Some(CloserPart::Capture { .. }));
        let first = all.iter().position(is_capture);
        let start =
            first.and_then(|it| all[..it].iter().rposition(Option::is_none)).map_or(0, |it| it + 1);
        let end = start + all[start..].iter().take_while(|it| it.is_some()).count();
        if all[end..].iter().any(is_capture) {
            return Err(self.report(outside_run(
                parts[end],
                "a pattern cannot stand between two captures of a closer",
            )));
        }
        let span = if first.is_none() && end < all.len() { 0..0 } else { start..end };
        let run = vec_of(all[span.clone()].iter().flatten().cloned());
        let length = run
            .iter()
            .map(|part| if let CloserPart::Literal(it) = part { it.text.len() } else { 0 });
        if run.len() <= MAX_PARTS && length.sum::<usize>() <= MAX_CLOSER {
            return Ok((span, run));
        }
        let mistake = Diagnostic::new(whole.region, "this closer is too long").note(format_args!(
            "the limit is {MAX_PARTS} literals and captures, and {MAX_CLOSER} bytes"
        ));
        Err(self.report(mistake.help("write neighbouring literals as one")))
    }

    /// `None` for a pattern.
    fn run_part(
        &mut self,
        part: &Expr,
        captures: &[CaptureSpec],
    ) -> Result<Option<Part>, Reported> {
        if let Some(index) = capture_named(part, captures) {
            let folds = self.lowering.ignores_case && captures[index].is_literal;
            return Ok(Some(CloserPart::Capture { index, folds }));
        }
        for (name, place) in names(part) {
            if capture_named(place, captures).is_some() {
                let message =
                    format!("the capture `{name}` cannot stand inside an operator of a closer");
                return Err(self.report(outside_run(place, &message)));
            }
            if !self.lowering.definitions.has(&name) && self.lowering.definitions.is_whole {
                return Err(self.report(self.lowering.no_capture(&name, place.region, captures)));
            }
        }
        if self.lowering.as_literal(part).is_some_and(|it| it.bytes().is_some()) {
            self.lowering.pattern(part)?;
        }
        Ok(self.lowering.as_delimiter(part)?.map(CloserPart::Literal))
    }

    fn beside_run(&mut self, rule: &Rule, parts: &[&Expr]) -> Result<Pattern, Reported> {
        let patterns = vec_of(parts.iter().map(|part| self.sized(rule, part)));
        let patterns = patterns.into_iter().collect::<Result<_, _>>()?;
        let pattern = self.lowering.placed(Pattern::sequence(patterns))?;
        self.lowering.bury(&pattern, Burial::Closer).map(|()| pattern)
    }

    /// What a part of a run can match.
    fn text_of(&self, part: &Part, rule: &Rule, blamed: &Expr) -> Term {
        match part {
            CloserPart::Literal(Delimiter { text, folds }) => {
                literal::literal(text, *folds, self.lowering.encoding, blamed.region)
                    .unwrap_or(Term::nothing())
            }
            &CloserPart::Capture { index, .. } => {
                let split = self.lexicon.spec.splits.last().expect("the rule has a capture");
                let least = u32::from(!rule.captures[index].is_optional);
                split.pattern.captured(CaptureId::new(index)).repeat(least, Some(1))
            }
        }
    }

    fn check_escape(&mut self, escape: &Expr, closer: Term) -> Result<(), Reported> {
        let escaped = self.lowering.pattern(escape)?.text().then(Term::anything());
        if self.lowering.are_disjoint(&closer, &escaped) {
            return Ok(());
        }
        let mistake = Diagnostic::new(
            escape.region,
            "this escape can begin the closer, which would then be passed over",
        );
        Err(self.report(mistake.help(r#"keep it out of the closer; for a doubled quote, write a pattern such as `r"'([^']|'')*'"`"#)))
    }
}

fn outside_run(place: &Expr, message: &str) -> Diagnostic {
    Diagnostic::new(place.region, message)
        .note("the captures of a closer stand in one run of literals and names, with any pattern before and after it")
        .help("write a rule for each form of the closer")
}
