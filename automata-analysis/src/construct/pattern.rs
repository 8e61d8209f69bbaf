//! Regular expressions with assertions at their edges.
//!
//! A pattern is kept as a choice between [`Alternative`]s, each a plain regex
//! between two assertions. An operation that would bury an assertion inside text
//! fails, and names it.

use super::Encoding;
use super::look::{Look, Side, Sides, group_by};
use super::marked::{CaptureId, Marked, MarkedKind};
use automata_theory::{CollectVec, Term, index_type, sort_by_key, vec_of};
use std::convert::Infallible;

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
pub struct Pattern {
    alternatives: Vec<Alternative>,
    /// Its shape, where the alternatives do not show it.
    marked: Option<Marked>,
    /// The captures in it, sorted and distinct.
    captures: Vec<CaptureId>,
}

/// The most nodes of a shape that is kept only for the order of its assertions.
const MAX_UNCAPTURED_SIZE: usize = 200;

impl From<Vec<Alternative>> for Pattern {
    fn from(alternatives: Vec<Alternative>) -> Self {
        Pattern { alternatives, marked: None, captures: Vec::new() }
    }
}

impl From<Term> for Pattern {
    fn from(regex: Term) -> Self {
        Pattern::from(vec![Alternative { lead: None, text: Some(regex), trail: None }])
    }
}

impl From<Anchor> for Pattern {
    fn from(anchor: Anchor) -> Self {
        Pattern::from(vec![Alternative { lead: Some(anchor), text: None, trail: None }])
    }
}

impl Pattern {
    pub fn alternatives(&self) -> &[Alternative] {
        &self.alternatives
    }

    fn anchors(&self) -> impl Iterator<Item = Anchor> {
        self.alternatives
            .iter()
            .flat_map(|alternative| [alternative.lead, alternative.trail])
            .flatten()
    }

    /// The regex, if there are no assertions.
    pub fn plain(&self) -> Result<Term, Place> {
        refuse(self.anchors().next().map(|anchor| anchor.place))?;
        Ok(self.text())
    }

    /// The regex with the assertions left out.
    pub fn text(&self) -> Term {
        Term::choice(self.alternatives.iter().map(Alternative::body))
    }

    /// The regex, for an input that is matched as a whole. The error is an assertion
    /// that depends on more than standing at the input's edge, such as `\b`.
    pub fn whole(&self) -> Result<Term, Place> {
        for Alternative { lead, text, trail } in &self.alternatives {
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

    pub fn captures(&self) -> &[CaptureId] {
        &self.captures
    }

    /// The size and the depth of the regex or of the shape, whichever is more.
    pub fn extent(&self) -> (usize, usize) {
        let (text, marked) = (self.text(), self.marked.as_ref());
        let (size, depth) = marked.map_or((0, 0), |marked| (marked.size, marked.depth));
        (size.max(text.size()), depth.max(text.depth()))
    }

    pub fn marked(&self) -> Marked {
        let alternative = |it: &Alternative| {
            let [lead, trail] =
                [it.lead, it.trail].map(|anchor| anchor.map(|it| MarkedKind::Assertion(it.look)));
            let parts = [lead, it.text.clone().map(MarkedKind::Text), trail];
            Marked::from(MarkedKind::Sequence(
                parts.into_iter().flatten().map(Marked::from).collect_vec(),
            ))
        };
        self.marked.clone().unwrap_or_else(|| match &self.alternatives[..] {
            [only] => alternative(only),
            all => MarkedKind::Choice(all.iter().map(alternative).collect_vec()).into(),
        })
    }

    pub fn captured(self, id: CaptureId) -> Pattern {
        let marked = Some(MarkedKind::Capture(id, self.marked()).into());
        // Captures are numbered from the inside out.
        Pattern { marked, captures: [self.captures, vec![id]].concat(), ..self }
    }

    /// What `combine` makes of `parts`, with the `shape` that they have.
    fn shaped<E>(
        parts: Vec<Pattern>,
        shape: fn(Vec<Marked>) -> MarkedKind,
        combine: impl FnOnce(Vec<Pattern>) -> Result<Pattern, E>,
    ) -> Result<Pattern, E> {
        let mut captures = vec_of(parts.iter().flat_map(Pattern::captures).copied());
        sort_by_key(&mut captures, |&id| id);
        captures.dedup();
        let is_plain =
            captures.is_empty() && parts.iter().all(|part| part.anchors().next().is_none());
        let marked = (!is_plain)
            .then(|| Marked::from(shape(parts.iter().map(Pattern::marked).collect_vec())));
        let marked = marked.filter(|it| !captures.is_empty() || it.size <= MAX_UNCAPTURED_SIZE);
        Ok(Pattern { marked, captures, ..combine(parts)? })
    }

    pub fn choice(parts: Vec<Pattern>) -> Pattern {
        let Ok(pattern) = Pattern::shaped(parts, MarkedKind::Choice, |parts| {
            Ok::<_, Infallible>(Pattern::merged(parts))
        });
        pattern
    }

    pub fn sequence(parts: Vec<Pattern>) -> Result<Pattern, Place> {
        Pattern::shaped(parts, MarkedKind::Sequence, Pattern::chained)
    }

    fn merged(parts: Vec<Pattern>) -> Pattern {
        let mut shapes: Vec<(Alternative, Vec<Term>)> = Vec::new();
        for alternative in parts.into_iter().flat_map(|part| part.alternatives) {
            match shapes.iter_mut().find(|(first, _)| first.has_shape_of(&alternative)) {
                Some((_, texts)) => texts.extend(alternative.text),
                None => shapes.push((alternative.clone(), vec_of(alternative.text))),
            }
        }
        let merged = shapes.into_iter().map(|(first, texts)| Alternative {
            text: first.text.and(Some(Term::choice(texts))),
            ..first
        });
        Pattern::from(vec_of(merged))
    }

    fn chained(parts: Vec<Pattern>) -> Result<Pattern, Place> {
        // Plain neighbours are joined first, so that a long sequence is not a deep one.
        let is_plain = |part: &Pattern| part.anchors().next().is_none();
        let mut runs = parts.chunk_by(|a, b| is_plain(a) && is_plain(b)).map(|run| match run {
            [only] => only.clone(),
            _ => Term::sequence(run.iter().map(Pattern::text)).into(),
        });
        let first = runs.next().unwrap_or_else(|| Term::epsilon().into());
        runs.try_fold(first, |left, right| {
            let pairs = left.alternatives.iter().flat_map(|a| {
                right.alternatives.iter().map(move |b| Ok(Pattern::from(vec![a.then(b)?])))
            });
            Ok(Pattern::merged(pairs.collect::<Result<Vec<_>, Place>>()?))
        })
    }

    /// Only `?` keeps the captures.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Result<Pattern, Place> {
        let is_optional = (min, max) == (0, Some(1));
        let optional = || Pattern::choice(vec![self.clone(), Term::epsilon().into()]);
        match self.plain().map(|regex| Pattern::from(regex.repeat(min, max))) {
            Ok(plain) if is_optional && !self.captures.is_empty() => {
                Ok(Pattern { alternatives: plain.alternatives, ..optional() })
            }
            Err(_) if is_optional => Ok(optional()),
            other => other,
        }
    }

    /// The shortest text that ends in a match. Its assertions must be ones that can end a rule.
    pub fn until(&self, encoding: Encoding) -> Result<Pattern, Place> {
        if let Ok(plain) = self.plain() {
            return Ok(plain.until().into());
        }
        let symbol = |sides: Sides| Term::set(sides.symbols(encoding));
        let (mut ends, mut overruns) = (Vec::new(), Vec::new());
        for alternative @ Alternative { lead, text, trail } in &self.alternatives {
            refuse(
                lead.and_then(|it| if text.is_some() { Some(it.place) } else { it.start_only }),
            )?;
            let (trail, text) = (trail.or(*lead), Term::anything().then(alternative.body()));
            let look = trail.map_or(Look::ALWAYS, |it| it.look);
            for (sides, last) in group_by(&Side::ALL[1..], |side| look.after(side)) {
                overruns.push(
                    text.clone()
                        .and(Term::anything().then(symbol(sides)))
                        .then(symbol(look.after(last))),
                );
            }
            if text.is_nullable() {
                // `\b` would depend on the symbol before all this.
                let is_local = look.after(Side::AsciiWord) == look.after(Side::Other);
                refuse(trail.filter(|_| !is_local).map(|it| it.place))?;
                overruns.push(symbol(look.after(Side::Other)));
            }
            ends.push((text, trail));
        }
        let in_time = Term::choice(overruns).then(Term::anything()).complement();
        let end = |(text, trail): (Term, _)| Alternative {
            lead: None,
            text: Some(text.and(in_time.clone())),
            trail,
        };
        Ok(Pattern::from(vec_of(ends.into_iter().map(end))))
    }

    /// Keeps the texts that `filter` matches too, and no capture.
    pub fn and(self, filter: &Term) -> Result<Pattern, Place> {
        let filtered = self.alternatives.into_iter().map(|alternative| {
            refuse(
                alternative.lead.filter(|_| alternative.text.is_none()).map(|anchor| anchor.place),
            )?;
            Ok(Alternative { text: Some(alternative.body().and(filter.clone())), ..alternative })
        });
        filtered.collect::<Result<Vec<_>, _>>().map(Pattern::from)
    }
}
