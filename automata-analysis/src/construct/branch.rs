//! Removing assertions and lookahead from rules, leaving plain regular languages.
//!
//! An assertion at the start of a rule depends on the symbol before the token,
//! so the lexer gets one start state for each *context*. An assertion at the end
//! becomes, like lookahead, a *condition*: the language that the whole rest of the
//! input must be in. `before q` is `q` followed by anything.

use super::look::{Side, Sides, group_by};
use super::pattern::Alternative;
use super::{
    CaptureId, Contexts, Encoding, Look, Lookahead, Marked, MarkedKind, RuleSpec, Spec, Split,
    Trailing,
};
use automata_theory::{CollectVec, Term, vec_of};

/// One way for a rule to match.
pub struct Branch<'a> {
    pub rule: &'a RuleSpec,
    /// Where it may start. For a part of a closer, that part's number.
    pub contexts: Vec<usize>,
    pub body: Term,
    pub condition: Option<Term>,
}

pub fn split<'a>(spec: &'a Spec, contexts: &Contexts) -> Vec<Branch<'a>> {
    let mut splitter = Splitter { encoding: spec.encoding, symbols: Vec::new() };
    let mut branches = Vec::new();
    for rule in &spec.rules {
        let admitted = vec_of((0..contexts.len()).filter(|&it| contexts.admits(it, rule.id)));
        for alternative in rule.pattern.alternatives() {
            let lead = alternative.lead();
            if lead == Look::ALWAYS
                && alternative.trail() == Look::ALWAYS
                && rule.lookahead.is_none()
            {
                branches.push(Branch {
                    rule,
                    contexts: admitted.clone(),
                    body: alternative.body(),
                    condition: rule.rest.clone(),
                });
                continue;
            }
            for (_, before) in group_by(&Side::ALL, |side| lead.after(side)) {
                let is_alike =
                    |&context: &usize| lead.after(contexts.side(context)) == lead.after(before);
                let contexts: Vec<usize> = admitted.iter().copied().filter(is_alike).collect_vec();
                let Some(body) = splitter.starting_with(alternative.body(), lead.after(before))
                else {
                    continue;
                };
                for (last, condition) in
                    splitter.conditions(alternative.trail(), rule.lookahead.as_ref())
                {
                    let body = splitter.ending_with(body.clone(), last);
                    branches.push(Branch { rule, contexts: contexts.clone(), body, condition });
                }
            }
        }
    }
    branches
}

/// The branches of the heads and tails of closers. Each starts with the symbol before its text.
pub fn closer_parts(spec: &Spec) -> Vec<Branch<'_>> {
    let mut splitter = Splitter { encoding: spec.encoding, symbols: Vec::new() };
    let mut branches = Vec::new();
    for (index, part) in spec.closers.iter().enumerate() {
        let (rule, before) = (&part.spec, Term::set(part.before.clone()));
        let mut add = |splitter: &mut Splitter, text: Term, trail| {
            for (last, condition) in splitter.conditions(trail, rule.lookahead.as_ref()) {
                let body = splitter.ending_with(text.clone(), last);
                branches.push(Branch { rule, contexts: vec![index], body, condition });
            }
        };
        for alternative in rule.pattern.alternatives() {
            let (lead, trail, mut body) =
                (alternative.lead(), alternative.trail(), alternative.body());
            if body.is_nullable() {
                add(&mut splitter, before.clone(), trail.and(lead));
                body = body.and(Term::epsilon().complement());
            }
            for (sides, side) in group_by(&Side::ALL[1..], |side| lead.after(side)) {
                let Some(text) = splitter.starting_with(body.clone(), lead.after(side)) else {
                    continue;
                };
                let text = splitter.ending_with(before.clone(), sides).then(text);
                add(&mut splitter, text, trail);
            }
        }
    }
    branches
}

/// How the matches of the `#[lexer(trailing)]` rules are split: so that the token is as long as it can be.
pub fn trailing_splits(spec: &Spec) -> Vec<Split> {
    let mut splitter = Splitter { encoding: spec.encoding, symbols: Vec::new() };
    let splits = spec.rules.iter().filter_map(|rule| {
        let Trailing { token, context } = rule.trailing.as_ref()?;
        let (longest, id) = (splitter.longest(token.alternatives()), CaptureId::new(0));
        let parts = vec![MarkedKind::Capture(id, longest).into(), context.marked().unmarked()];
        Some(Split { rule: rule.id, pattern: MarkedKind::Sequence(parts).into(), captures: 1 })
    });
    splits.collect_vec()
}

struct Splitter {
    encoding: Encoding,
    /// Shared, so that later stages look at each large set once.
    symbols: Vec<(Sides, Term)>,
}

impl Splitter {
    /// One symbol from `sides`.
    fn symbol(&mut self, sides: Sides) -> Term {
        if let Some((_, known)) = self.symbols.iter().find(|(known, _)| *known == sides) {
            return known.clone();
        }
        let regex = Term::set(sides.symbols(self.encoding));
        self.symbols.push((sides, regex.clone()));
        regex
    }

    /// A shape for `alternatives` that prefers their longest match, whatever their order is.
    fn longest(&mut self, alternatives: &[Alternative]) -> Marked {
        let firsts = |side| vec_of(alternatives.iter().map(|it| it.lead().after(side)));
        let groups = group_by(&Side::ALL, firsts);
        let shapes = groups.iter().map(|&(sides, before)| {
            let bodies = alternatives
                .iter()
                .filter_map(|it| self.starting_with(it.body(), it.lead().after(before)));
            // An intersection is built as a DFA, which reads on before it tries to leave.
            let text = MarkedKind::Text(Term::choice(bodies).and(Term::anything()));
            let context = (groups.len() > 1).then(|| MarkedKind::Assertion(Look::following(sides)));
            MarkedKind::Sequence(context.into_iter().chain([text]).map(Marked::from).collect_vec())
                .into()
        });
        MarkedKind::Choice(shapes.collect_vec()).into()
    }

    /// The inputs whose first side is in `sides`.
    fn rest(&mut self, sides: Sides) -> Term {
        let ends_here = sides.contains(Side::Edge).then(Term::epsilon);
        Term::choice([self.symbol(sides).then(Term::anything())].into_iter().chain(ends_here))
    }

    fn starting_with(&mut self, body: Term, first: Sides) -> Option<Term> {
        match first {
            Sides::NONE => None,
            Sides::ALL => Some(body),
            _ => Some(body.and(self.rest(first))),
        }
    }

    fn ending_with(&mut self, body: Term, last: Sides) -> Term {
        if last.has_every_symbol() {
            body
        } else {
            body.and(Term::anything().then(self.symbol(last)))
        }
    }

    /// By the side that ends a token: what the rest of the input must be.
    fn conditions(
        &mut self,
        trail: Look,
        lookahead: Option<&Lookahead>,
    ) -> Vec<(Sides, Option<Term>)> {
        let ahead = lookahead.map_or(&[][..], |lookahead| lookahead.pattern.alternatives());
        let looks: Vec<Look> =
            ahead.iter().flat_map(|part| [part.lead(), part.trail()]).chain([trail]).collect_vec();
        let groups =
            group_by(&Side::ALL[1..], |side| vec_of(looks.iter().map(|look| look.after(side))));
        let conditions = groups.into_iter().map(|(sides, last)| {
            let asserted = (trail.after(last) != Sides::ALL).then(|| self.rest(trail.after(last)));
            let looked = lookahead.map(|lookahead| {
                let parts: Vec<Term> =
                    ahead.iter().filter_map(|part| self.prefixed(part, last)).collect_vec();
                if lookahead.is_negated {
                    Term::choice(parts).complement()
                } else {
                    Term::choice(parts)
                }
            });
            (sides, asserted.into_iter().chain(looked).reduce(Term::and))
        });
        conditions.collect_vec()
    }

    /// The inputs that start with a match of `ahead`, after a token that ends in `last`.
    fn prefixed(&mut self, ahead: &Alternative, last: Side) -> Option<Term> {
        let (body, trail) = (ahead.body(), ahead.trail());
        let mut ways = Vec::new();
        if body.is_nullable() {
            ways.push(self.rest(trail.after(last)));
        }
        let filled = if body.is_nullable() { body.and(Term::epsilon().complement()) } else { body };
        for (sides, end) in group_by(&Side::ALL[1..], |side| trail.after(side)) {
            ways.push(self.ending_with(filled.clone(), sides).then(self.rest(trail.after(end))));
        }
        self.starting_with(Term::choice(ways), ahead.lead().after(last))
    }
}
