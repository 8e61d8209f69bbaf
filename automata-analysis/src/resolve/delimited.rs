//! The parts of a rule that must be literals: the delimiters of a body, and the stops of `upto`.

use super::lower::{Lowering, MAX_LITERALS};
use super::{CaptureSpec, literal};
use crate::construct::{Encoding, upto::Stop};
use automata_engine::closers::Delimiter;
use automata_syntax::diagnostic::{Diagnostic, Region, Reported};
use automata_syntax::parse::ast::{Expr, Literal};
use automata_theory::{CollectVec, SymbolSet};

impl Lowering<'_> {
    /// The literal that `expr` is, if it is one.
    pub fn as_delimiter(&mut self, expr: &Expr) -> Result<Option<Delimiter<Vec<u8>>>, Reported> {
        self.as_literal(expr).map_or(Ok(None), |literal| self.delimiter(&literal, expr))
    }

    /// The same where `what` must be one, and not empty.
    pub fn one_literal(
        &mut self,
        expr: &Expr,
        what: &str,
        help: &str,
    ) -> Result<Delimiter<Vec<u8>>, Reported> {
        self.pattern(expr)?;
        self.as_delimiter(expr)?.filter(|it| !it.text.is_empty()).ok_or_else(|| {
            let message = format!("{what} must be one literal, and not empty");
            self.errors.report(Diagnostic::new(expr.region, message).help(help))
        })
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
