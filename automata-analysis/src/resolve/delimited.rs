//! The rules that are made of literals: `nested`, `upto`, and the closer of `closed by`.

use super::lower::{Lowering, MAX_LITERALS};
use super::{CaptureSpec, Closing, literal};
use crate::construct::{Encoding, upto::Stop};
use automata_engine::closers::{CloserPart, Delimiter, MAX_CLOSER, MAX_PARTS, Nested};
use automata_syntax::diagnostic::{Diagnostic, Region, Reported};
use automata_syntax::parse::ast::{Expr, ExprKind, Literal};
use automata_syntax::parse::rust::unraw;
use automata_theory::{CollectVec, SymbolSet};

/// The parts of a closer.
pub fn parts(closer: &Expr) -> Vec<&Expr> {
    match &closer.kind {
        ExprKind::Sequence(all) => all.iter().flat_map(parts).collect_vec(),
        _ => vec![closer],
    }
}

/// The name that `part` is, if it is one.
pub fn name(part: &Expr) -> Option<String> {
    if let ExprKind::Name(name) = &part.kind { Some(unraw(name)) } else { None }
}

impl Lowering<'_> {
    pub fn nested(&mut self, opener: &Expr, closer: &Expr) -> Result<Closing, Reported> {
        let [opening, closing] = [opener, closer].map(|expr| {
            self.pattern(expr)?;
            let delimiter =
                self.as_literal(expr).map(|it| self.delimiter(&it, expr)).transpose()?;
            delimiter.flatten().filter(|it| !it.text.is_empty()).ok_or_else(|| {
                let mistake = Diagnostic::new(
                    expr.region,
                    "a delimiter of `nested` must be one literal, and not empty",
                );
                self.errors.report(
                    mistake.help("for other delimiters, use a mode with `-> push(…)` and `-> pop`"),
                )
            })
        });
        let nested = Nested { opener: opening?, closer: closing? };
        let [a, b] = [&nested.opener, &nested.closer]
            .map(|it| Delimiter { text: &it.text[..], folds: it.folds });
        if !a.overlaps(&b) {
            return Ok(Closing::Nested(nested));
        }
        let message =
            "one delimiter of `nested` is a prefix of the other, so they cannot be told apart";
        let mistake = Diagnostic::new(opener.region.to(closer.region), message);
        Err(self
            .errors
            .report(mistake.help("if the text does not nest, use `until` in place of `nested`")))
    }

    pub fn closer(&mut self, closer: &Expr, captures: &[CaptureSpec]) -> Result<Closing, Reported> {
        let parts = parts(closer).into_iter().map(|part| self.closer_part(part, captures));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let length = parts
            .iter()
            .map(|part| if let CloserPart::Literal(it) = part { it.text.len() } else { 0 });
        if parts.len() <= MAX_PARTS && length.sum::<usize>() <= MAX_CLOSER {
            return Ok(Closing::Closer(parts));
        }
        let mistake = Diagnostic::new(closer.region, "this closer is too long").note(format_args!(
            "the limit is {MAX_PARTS} literals and captures, and {MAX_CLOSER} bytes"
        ));
        Err(self.errors.report(mistake.help("write neighbouring literals as one")))
    }

    fn closer_part(
        &mut self,
        part: &Expr,
        captures: &[CaptureSpec],
    ) -> Result<CloserPart<Vec<u8>>, Reported> {
        let name = name(part);
        if let Some(index) =
            captures.iter().position(|capture| name.is_some() && capture.name == name)
        {
            return Ok(CloserPart::Capture(index));
        }
        let mistake = match name.filter(|name| !self.is_defined(name)) {
            Some(name) => self.no_capture(&name, part.region, captures),
            None => {
                self.pattern(part)?;
                if let Some(literal) = self.as_literal(part)
                    && let Some(delimiter) = self.delimiter(&literal, part)?
                {
                    return Ok(CloserPart::Literal(delimiter));
                }
                Diagnostic::new(
                    part.region,
                    "a closer is made of literals, and of the names of the opener's captures",
                )
                .help("for a closer that does not depend on the opener, write `p until q`")
            }
        };
        Err(self.errors.report(mistake))
    }

    /// Why an opener with `captures` has none that is called `name`.
    pub fn no_capture(&self, name: &str, region: Region, captures: &[CaptureSpec]) -> Diagnostic {
        self.captures.lost(name).unwrap_or_else(|| {
            let names = captures.iter().filter_map(|capture| capture.name.as_deref());
            Diagnostic::new(region, format_args!("the opener has no capture `{name}`")).suggest(
                name,
                names,
                format_args!("mark that part of it with `<{name}: p>`"),
            )
        })
    }

    /// `None` for a regex.
    fn delimiter(
        &mut self,
        literal: &Literal,
        expr: &Expr,
    ) -> Result<Option<Delimiter<Vec<u8>>>, Reported> {
        let Some(text) = literal.bytes() else { return Ok(None) };
        let has_cases =
            |letter: char| literal.ignores_case && literal::cases(letter, true).len() > 1;
        let letters = String::from_utf8_lossy(text);
        if letters.chars().any(|letter| !letter.is_ascii() && has_cases(letter)) {
            let mistake = Diagnostic::new(expr.region, "here only ASCII letters can ignore case");
            return Err(self
                .errors
                .report(mistake.help("write a rule for each spelling, or use `until`")));
        }
        Ok(Some(Delimiter { text: text.to_vec(), folds: letters.chars().any(has_cases) }))
    }

    pub fn stops(&mut self, expr: &Expr) -> Result<Vec<Stop>, Reported> {
        self.pattern(expr)?;
        let literals = self
            .as_literals(expr)
            .filter(|all| all.iter().all(|it| it.bytes().is_some_and(|text| !text.is_empty())));
        let literals = literals.ok_or_else(|| {
            let mistake = Diagnostic::new(
                expr.region,
                "`upto` takes a literal or a choice of literals, none of them empty",
            );
            self.errors.report(
                mistake
                    .help(r#"write `upto "a" | "b"`; for one character of a class, `r"[^ab]+"`"#),
            )
        })?;
        if literals.len() > MAX_LITERALS {
            let mistake = Diagnostic::new(expr.region, "this `upto` has too many literals")
                .note(format_args!("the limit is {MAX_LITERALS}"));
            return Err(self.errors.report(
                mistake.help("stop at what they start with, and let other rules tell them apart"),
            ));
        }
        literals.iter().map(|literal| self.stop(literal, expr)).collect()
    }

    fn stop(&mut self, literal: &Literal, expr: &Expr) -> Result<Stop, Reported> {
        if self.encoding == Encoding::Text {
            let text = String::from_utf8_lossy(literal.bytes().unwrap_or_default());
            return Ok(text
                .chars()
                .map(|letter| literal::cases(letter, literal.ignores_case))
                .collect_vec());
        }
        let Delimiter { text, folds } = self.delimiter(literal, expr)?.unwrap_or_default();
        let cases = |byte: u8| {
            if byte.is_ascii() {
                literal::cases(byte.into(), folds)
            } else {
                SymbolSet::one(byte.into())
            }
        };
        Ok(text.into_iter().map(cases).collect_vec())
    }
}
