//! From pattern syntax to [`Pattern`]s.

use super::attributes::Options;
use super::captures::{Burial, CaptureSpec, WrittenCaptures};
use super::definitions::Definitions;
use super::regex::{self, Places, RegexText};
use super::{literal, lookalike};
use crate::construct::{Encoding, Pattern, Place, universe};
use automata_syntax::diagnostic::{Diagnostic, Diagnostics, Region, Reported};
use automata_syntax::parse::ast::{Expr, ExprKind, FilterClause, FilterOperator, Literal, Value};
use automata_syntax::parse::rust::unraw;
use automata_theory::{Alphabet, Budget, CollectVec, Term, TermKind, Thompson};

/// The most nodes in one pattern, with definitions and counted repetition written out.
pub const MAX_SIZE: usize = 250_000;

/// The deepest that operators may nest, with definitions written out.
pub const MAX_DEPTH: usize = 500;

/// The most literals of one `upto`. Definitions could double them again and again.
pub const MAX_LITERALS: usize = 1000;

pub type Lowered = Result<Pattern, Reported>;

pub struct Lowering<'a> {
    pub errors: &'a mut Diagnostics,
    pub budget: Budget,
    pub encoding: Encoding,
    pub ignores_case: bool,
    pub captures: WrittenCaptures,
    places: Places,
    pub definitions: Definitions,
    /// Whether the current item has `#[lexer(literal)]`.
    pub trusts_literals: bool,
    /// Whether all that has been lowered of late is made only of literals.
    pub is_literal: bool,
    /// How many patterns enclose the current one, with calls written out.
    pub depth: usize,
}

impl<'a> Lowering<'a> {
    pub fn new(definitions: Definitions, options: &Options, errors: &'a mut Diagnostics) -> Self {
        Lowering {
            errors,
            budget: options.max_states.map_or_else(Budget::default, Budget::new),
            encoding: options.encoding,
            ignores_case: options.ignores_case,
            captures: WrittenCaptures::default(),
            places: Places::default(),
            definitions,
            trusts_literals: false,
            is_literal: true,
            depth: 0,
        }
    }

    /// The literal that `expr` is or names.
    pub fn as_literal(&self, expr: &Expr) -> Option<Literal> {
        let is_choice = matches!(expr.kind, ExprKind::Choice(_));
        (!is_choice).then(|| self.as_literals(expr))?.filter(|all| all.len() == 1)?.pop()
    }

    /// The literals between which `expr` chooses. Past [`MAX_LITERALS`], only one more is given.
    pub fn as_literals(&self, expr: &Expr) -> Option<Vec<Literal>> {
        match &expr.kind {
            ExprKind::Literal(literal) => Some(vec![Literal {
                ignores_case: literal.ignores_case || self.ignores_case,
                ..literal.clone()
            }]),
            ExprKind::Name(name) => self.definitions.literals(name),
            ExprKind::Choice(parts) => parts.iter().try_fold(Vec::new(), |mut all, part| {
                all.extend(self.as_literals(part)?);
                all.truncate(MAX_LITERALS + 1);
                Some(all)
            }),
            _ => None,
        }
    }

    pub fn bury(&mut self, pattern: &Pattern, burial: Burial) -> Result<(), Reported> {
        self.errors.check(self.captures.bury(pattern, burial))
    }

    pub fn placed<T>(&mut self, result: Result<T, Place>) -> Result<T, Reported> {
        result.map_err(|place| self.errors.report(self.places.misplaced(place)))
    }

    pub fn pattern(&mut self, expr: &Expr) -> Lowered {
        self.depth += 1;
        let pattern = self.operator(expr);
        self.depth -= 1;
        self.check_depth(pattern?, expr.region)
    }

    /// The same, and whether it is made only of literals.
    pub fn pattern_of_literals(&mut self, expr: &Expr) -> (Lowered, bool) {
        let outer = std::mem::replace(&mut self.is_literal, true);
        let lowered = (self.pattern(expr), self.is_literal);
        self.is_literal &= outer;
        lowered
    }

    fn operator(&mut self, expr: &Expr) -> Lowered {
        self.is_literal &= !matches!(
            expr.kind,
            ExprKind::Literal(Literal { value: Value::Regex(_), .. })
                | ExprKind::Not(_)
                | ExprKind::Until(_)
        );
        match &expr.kind {
            ExprKind::Literal(literal) => self.literal(literal, expr.region),
            ExprKind::Name(name) => self.name(name, &[], expr.region),
            ExprKind::Call(name, arguments) => self.name(name, arguments, expr.region),
            ExprKind::Repeat { body, min, max } => self.repeat(body, *min, *max),
            ExprKind::Not(body) => self.complement(body),
            ExprKind::Until(body) => {
                let end = self.pattern(body)?;
                self.bury(&end, Burial::Operator("until"))?;
                self.placed(end.until(self.encoding))
            }
            ExprKind::Capture(name, body) => {
                let (body, is_literal) = self.pattern_of_literals(body);
                let capture = CaptureSpec::new(name.as_ref().map(unraw), expr.region);
                Ok(self.captures.add(body?, CaptureSpec { is_literal, ..capture }))
            }
            ExprKind::Sequence(parts) => {
                self.patterns(parts).and_then(|parts| self.placed(Pattern::sequence(parts)))
            }
            ExprKind::Filtered(first, filters) => filters
                .iter()
                .fold(self.pattern(first), |kept, filter| self.filter(kept, first.region, filter)),
            ExprKind::Choice(parts) => self.patterns(parts).map(Pattern::choice),
        }
    }

    fn check_depth(&mut self, pattern: Pattern, region: Region) -> Lowered {
        if pattern.extent().1 <= MAX_DEPTH {
            return Ok(pattern);
        }
        let mistake = Diagnostic::new(region, "this pattern is nested too deeply");
        Err(self.errors.report(mistake.note(format_args!(
            "the limit is {MAX_DEPTH} operators, with definitions written out"
        ))))
    }

    /// Lowers every part, so that each one's mistakes are reported.
    pub fn patterns<'e>(
        &mut self,
        parts: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Vec<Pattern>, Reported> {
        let parts: Vec<Lowered> = parts.into_iter().map(|part| self.pattern(part)).collect_vec();
        parts.into_iter().collect()
    }

    pub fn plain(&mut self, expr: &Expr, operator: &'static str) -> Result<Term, Reported> {
        let pattern = self.pattern(expr)?;
        self.bury(&pattern, Burial::Operator(operator))?;
        self.placed(pattern.plain())
    }

    fn literal(&mut self, Literal { value, ignores_case }: &Literal, region: Region) -> Lowered {
        let ignores_case = *ignores_case || self.ignores_case;
        let pattern = match value {
            Value::Text(text) if !self.trusts_literals && lookalike::is_surely_regex(text) => {
                let hashes = if text.contains('"') { "#" } else { "" };
                let regex = text.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t");
                Err(Diagnostic::new(
                    region,
                    "this string looks like a regex, but it matches only that exact text",
                )
                .help(format_args!("a regex is a raw string: `r{hashes}\"{regex}\"{hashes}`"))
                .help(
                    "if the exact text is meant, put `#[lexer(literal)]` on the rule or definition",
                ))
            }
            Value::Text(text) => {
                literal::literal(text.as_bytes(), ignores_case, self.encoding, region)
                    .map(Pattern::from)
            }
            Value::Bytes(bytes) => {
                literal::literal(bytes, ignores_case, self.encoding, region).map(Pattern::from)
            }
            Value::Regex(text) => regex::regex(
                &RegexText { text: text.as_str().into(), region },
                ignores_case,
                self.encoding,
                &mut self.places,
                &mut self.captures,
            ),
        };
        self.errors.check(pattern)
    }

    fn repeat(&mut self, body: &Expr, min: u32, max: Option<u32>) -> Lowered {
        let pattern = self.pattern(body)?;
        if max != Some(1) && has_complement_of_symbol(&pattern.text()) {
            return Err(self.errors.report(complement_lookalike(body.region)));
        }
        if (min, max) != (0, Some(1)) {
            self.bury(&pattern, Burial::Repetition)?;
        }
        self.placed(pattern.repeat(min, max))
    }

    fn complement(&mut self, body: &Expr) -> Lowered {
        let regex = self.plain(body, "!")?;
        // `!"'"*` is `!("'"*)`, which is no nearer to what its writer wanted than `(!"'")*`.
        if let (ExprKind::Repeat { .. }, TermKind::Repeat { body: symbol, max: None, .. }) =
            (&body.kind, regex.kind())
            && matches!(symbol.kind(), TermKind::Set(_))
            && !body.is_grouped
        {
            return Err(self.errors.report(complement_lookalike(body.region)));
        }
        Ok(regex.complement().into())
    }

    fn filter(&mut self, kept: Lowered, first: Region, filter: &FilterClause) -> Lowered {
        let (other, region) = (self.pattern(&filter.pattern), first.to(filter.pattern.region));
        let (kept, other) = (kept?, other?);
        let burial =
            Burial::Operator(if filter.operator == FilterOperator::And { "&" } else { "-" });
        [&kept, &other].into_iter().try_for_each(|operand| self.bury(operand, burial))?;
        let filtered = match (filter.operator, kept.plain(), other.plain()) {
            (FilterOperator::And, Ok(plain), Err(_)) => other.and(&plain),
            (FilterOperator::And, _, other) => other.and_then(|other| kept.and(&other)),
            (FilterOperator::Minus, _, Ok(other)) if self.are_disjoint(&kept.text(), &other) => {
                return Err(self.errors.report(
                    Diagnostic::new(region, "this `-` removes nothing: no text matches both sides")
                        .note("`p - q` matches what `p` does and `q` does not")
                        .help(r#"write a range as a regex class, such as `r"[a-z]"`"#),
                ));
            }
            (FilterOperator::Minus, _, other) => {
                other.and_then(|other| kept.and(&other.complement()))
            }
        };
        let filtered = self.placed(filtered)?;
        self.check_depth(filtered, region)
    }

    /// False if that is too costly to tell. The rule then fails its own limits.
    pub fn are_disjoint(&mut self, left: &Term, right: &Term) -> bool {
        let both = left.clone().and(right.clone());
        if both.size() > MAX_SIZE || self.budget.spend(both.size()).is_err() {
            return false;
        }
        let alphabet = Alphabet::new(&universe(self.encoding), &Term::sets([&both]));
        Thompson::new(&alphabet, &mut self.budget)
            .dfa(&both)
            .is_ok_and(|dfa| dfa.sample().is_none())
    }
}

/// Whether `regex` is `!'x'`, or a choice that has one, as in `!'"' | "\\\""`.
fn has_complement_of_symbol(regex: &Term) -> bool {
    let is_symbol = |regex: &Term| matches!(regex.kind(), TermKind::Set(_));
    let is_complement = |regex: &Term| match regex.kind() {
        TermKind::Not(body) => {
            is_symbol(body)
                || matches!(body.kind(), TermKind::Choice(parts) if parts.iter().all(is_symbol))
        }
        _ => false,
    };
    is_complement(regex)
        || matches!(regex.kind(), TermKind::Choice(parts) if parts.iter().any(is_complement))
}

fn complement_lookalike(region: Region) -> Diagnostic {
    Diagnostic::new(region, "`!` of one character does not mean \"any other character\"")
        .note("`!p` matches every text that `p` does not, of any length, so it runs past that character")
        .help(r#"write a negated class, such as `r"[^']*"`, or `until "'"`"#)
}
