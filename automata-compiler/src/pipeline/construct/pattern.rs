//! Regular expressions with assertions at their edges.
//!
//! A pattern is kept as a choice between [`Alternative`]s, each a plain regex
//! between two assertions. An operation that would bury an assertion inside text
//! fails, and names it.

use super::look::Look;
use crate::automata::{Term, index_type};

index_type! {
    /// Which assertion of a grammar an [`Anchor`] came from.
    Place
}

/// One or more assertions at one position.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub look: Look,
    /// Any of the assertions.
    pub place: Place,
    /// One that cannot start a rule, such as `$`.
    pub end_only: Option<Place>,
    /// One that cannot end a rule, such as `^`.
    pub start_only: Option<Place>,
}

fn both(a: Option<Anchor>, b: Option<Anchor>) -> Option<Anchor> {
    let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
    let (end_only, start_only) = (a.end_only.or(b.end_only), a.start_only.or(b.start_only));
    Some(Anchor { look: a.look.and(b.look), place: a.place, end_only, start_only })
}

fn refuse(place: Option<Place>) -> Result<(), Place> {
    place.map_or(Ok(()), Err)
}

#[derive(Clone, Debug)]
pub struct Alternative {
    lead: Option<Anchor>,
    /// `None` for assertions alone, which are in `lead` until text joins them.
    text: Option<Term>,
    trail: Option<Anchor>,
}

impl Alternative {
    pub fn lead(&self) -> Look {
        self.lead.map_or(Look::ALWAYS, |anchor| anchor.look)
    }

    pub fn trail(&self) -> Look {
        self.trail.map_or(Look::ALWAYS, |anchor| anchor.look)
    }

    pub fn body(&self) -> Term {
        self.text.clone().unwrap_or_else(Term::epsilon)
    }

    fn then(&self, next: &Alternative) -> Result<Alternative, Place> {
        Ok(match (&self.text, &next.text) {
            (None, None) => {
                Alternative { lead: both(self.lead, next.lead), text: None, trail: None }
            }
            (None, Some(_)) => {
                refuse(self.lead.and_then(|anchor| anchor.end_only))?;
                Alternative { lead: both(self.lead, next.lead), ..next.clone() }
            }
            (Some(_), None) => {
                refuse(next.lead.and_then(|anchor| anchor.start_only))?;
                Alternative { trail: both(self.trail, next.lead), ..self.clone() }
            }
            (Some(first), Some(second)) => {
                refuse(self.trail.or(next.lead).map(|anchor| anchor.place))?;
                Alternative {
                    lead: self.lead,
                    text: Some(first.clone().then(second.clone())),
                    trail: next.trail,
                }
            }
        })
    }

    /// Alternatives with one shape can share their assertions.
    fn has_shape_of(&self, other: &Alternative) -> bool {
        let shape = |anchor: Option<Anchor>| {
            anchor.map(|a| (a.look, a.end_only.is_some(), a.start_only.is_some()))
        };
        self.text.is_some() == other.text.is_some()
            && shape(self.lead) == shape(other.lead)
            && shape(self.trail) == shape(other.trail)
    }
}

/// An error of these operations is the assertion that would be misplaced.
#[derive(Clone, Debug)]
pub struct Pattern(Vec<Alternative>);

impl From<Term> for Pattern {
    fn from(regex: Term) -> Self {
        Pattern(vec![Alternative { lead: None, text: Some(regex), trail: None }])
    }
}

impl From<Anchor> for Pattern {
    fn from(anchor: Anchor) -> Self {
        Pattern(vec![Alternative { lead: Some(anchor), text: None, trail: None }])
    }
}

impl Pattern {
    pub fn alternatives(&self) -> &[Alternative] {
        &self.0
    }

    fn anchors(&self) -> impl Iterator<Item = Anchor> {
        self.0.iter().flat_map(|alternative| [alternative.lead, alternative.trail]).flatten()
    }

    /// The regex, if there are no assertions.
    pub fn plain(&self) -> Result<Term, Place> {
        refuse(self.anchors().next().map(|anchor| anchor.place))?;
        Ok(self.text())
    }

    /// The regex with the assertions left out.
    pub fn text(&self) -> Term {
        Term::choice(self.0.iter().map(Alternative::body))
    }

    /// The regex, for an input that is matched as a whole. The error is an assertion
    /// that depends on more than standing at the input's edge, such as `\b`.
    #[cfg(feature = "full")]
    pub fn whole(&self) -> Result<Term, Place> {
        use super::look::{Side, Sides};
        for Alternative { lead, text, trail } in &self.0 {
            let holds_first = |look: Look| match text {
                Some(_) => look.after(Side::Edge) == Sides::ALL,
                None => look.after(Side::Edge).contains(Side::Edge),
            };
            let holds_last = |look: Look| {
                Side::ALL.iter().all(|&before| look.after(before).contains(Side::Edge))
            };
            let failing =
                lead.filter(|it| !holds_first(it.look)).or(trail.filter(|it| !holds_last(it.look)));
            refuse(failing.map(|anchor| anchor.place))?;
        }
        Ok(self.text())
    }

    /// Checks that the pattern can serve as a lookahead, which starts where a rule ends.
    pub fn check_as_lookahead(&self) -> Result<(), Place> {
        refuse(self.anchors().find_map(|anchor| anchor.start_only))
    }

    pub fn choice(parts: impl IntoIterator<Item = Pattern>) -> Pattern {
        let mut shapes: Vec<(Alternative, Vec<Term>)> = Vec::new();
        for alternative in parts.into_iter().flat_map(|part| part.0) {
            match shapes.iter_mut().find(|(first, _)| first.has_shape_of(&alternative)) {
                Some((_, texts)) => texts.extend(alternative.text),
                None => shapes.push((alternative.clone(), Vec::from_iter(alternative.text))),
            }
        }
        let merged = shapes.into_iter().map(|(first, texts)| Alternative {
            text: first.text.and(Some(Term::choice(texts))),
            ..first
        });
        Pattern(merged.collect())
    }

    pub fn sequence(parts: impl IntoIterator<Item = Pattern>) -> Result<Pattern, Place> {
        // Plain neighbours are joined first, so that a long sequence is not a deep one.
        let parts = Vec::from_iter(parts);
        let is_plain = |part: &Pattern| part.anchors().next().is_none();
        let mut runs = parts.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(|run| match run {
            [only] => only.clone(),
            _ => Term::sequence(run.iter().map(Pattern::text)).into(),
        });
        let first = runs.next().unwrap_or_else(|| Term::epsilon().into());
        runs.try_fold(first, |left, right| {
            let pairs = left
                .0
                .iter()
                .flat_map(|a| right.0.iter().map(move |b| Ok(Pattern(vec![a.then(b)?]))));
            Ok(Pattern::choice(pairs.collect::<Result<Vec<_>, Place>>()?))
        })
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Result<Pattern, Place> {
        match self.plain() {
            Ok(regex) => Ok(regex.repeat(min, max).into()),
            Err(_) if (min, max) == (0, Some(1)) => {
                Ok(Pattern::choice([self, Term::epsilon().into()]))
            }
            Err(place) => Err(place),
        }
    }

    /// Keeps the texts that `filter` matches too.
    pub fn and(self, filter: &Term) -> Result<Pattern, Place> {
        let filtered = self.0.into_iter().map(|alternative| {
            refuse(
                alternative.lead.filter(|_| alternative.text.is_none()).map(|anchor| anchor.place),
            )?;
            Ok(Alternative { text: Some(alternative.body().and(filter.clone())), ..alternative })
        });
        filtered.collect::<Result<_, _>>().map(Pattern)
    }
}
