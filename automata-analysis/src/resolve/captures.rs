//! Which captures a rule has.

use crate::construct::{CaptureId, Marked, MarkedKind, Pattern};
use automata_syntax::diagnostic::{Diagnostic, Region};
use automata_theory::{CollectVec, Map, sorted};

#[derive(Clone)]
pub struct CaptureSpec {
    pub name: Option<String>,
    pub region: Region,
    /// Whether it is a regex's named group, which counts only where something asks for its name.
    pub is_group: bool,
    /// Whether it may take no part in a match.
    pub is_optional: bool,
    /// Whether it is `<..>`, of which the tagger knows nothing.
    pub is_body: bool,
    /// Whether it is made only of literals.
    pub is_literal: bool,
}

impl CaptureSpec {
    pub fn new(name: Option<String>, region: Region) -> Self {
        CaptureSpec {
            name,
            region,
            is_group: false,
            is_optional: false,
            is_body: false,
            is_literal: false,
        }
    }
}

/// Where a capture has no one place in the match.
#[derive(Clone, Copy)]
pub enum Burial {
    Repetition,
    Operator(&'static str),
    Lookahead,
    Closer,
}

/// The captures of a grammar as they were written, by [`CaptureId`].
#[derive(Default)]
pub struct WrittenCaptures(Vec<(CaptureSpec, Option<Burial>)>);

impl WrittenCaptures {
    pub fn add(&mut self, body: Pattern, capture: CaptureSpec) -> Pattern {
        self.0.push((capture, None));
        body.captured(CaptureId::new(self.0.len() - 1))
    }

    /// Notes that the captures of `pattern` are lost. For a named group that is no mistake yet.
    pub fn bury(&mut self, pattern: &Pattern, burial: Burial) -> Result<(), Diagnostic> {
        pattern.captures().iter().try_for_each(|id| {
            let (capture, buried) = &mut self.0[id.index()];
            *buried = Some(burial);
            if capture.is_group { Ok(()) } else { Err(misplaced(capture, burial)) }
        })
    }

    /// Why the last group of this name is no capture, if it has been buried.
    pub fn lost(&self, name: &str) -> Option<Diagnostic> {
        let named =
            self.0.iter().rev().filter(|(capture, _)| capture.name.as_deref() == Some(name));
        named.filter_map(|(capture, burial)| Some(misplaced(capture, (*burial)?))).next()
    }

    /// The captures of a rule from left to right, and its `pattern` with their numbers.
    /// Of the named groups it has those that are `wanted`.
    pub fn number(
        &self,
        pattern: &Pattern,
        wanted: &[String],
    ) -> Result<(Vec<CaptureSpec>, Marked), Diagnostic> {
        let mut numbering =
            Numbering { written: self, wanted, captures: Vec::new(), named: Map::default() };
        let (marked, taking_part) = numbering.visit(&pattern.marked())?;
        for (index, capture) in numbering.captures.iter_mut().enumerate() {
            capture.is_optional = !taking_part.always.contains(&CaptureId::new(index));
        }
        Ok((numbering.captures, marked))
    }

    /// Whether `pattern` has a named group.
    pub fn has_group(&self, pattern: &Pattern) -> bool {
        pattern.captures().iter().any(|id| self.0[id.index()].0.is_group)
    }
}

fn misplaced(capture: &CaptureSpec, burial: Burial) -> Diagnostic {
    let (place, remedy) = match burial {
        Burial::Repetition => (
            "under a repetition".into(),
            "capture the whole repetition, as in `<p+>`, and split it in an action",
        ),
        Burial::Operator(operator) => {
            (format!("inside `{operator}`"), "put the capture around the operator and its operands")
        }
        Burial::Closer => ("in a closer".into(), "take it from `lex.text()` in an action"),
        Burial::Lookahead => (
            "in lookahead".into(),
            "lookahead is no part of the match; to read it and give it back, match it and call `lex.keep(n)`",
        ),
    };
    let what =
        capture.name.as_ref().map_or("a capture".into(), |name| format!("the capture `{name}`"));
    Diagnostic::new(capture.region, format_args!("{what} cannot stand {place}")).help(remedy)
}

/// The captures that take part in the matches of a pattern.
#[derive(Default)]
struct TakingPart {
    always: Vec<CaptureId>,
    ever: Vec<CaptureId>,
}

struct Numbering<'a> {
    written: &'a WrittenCaptures,
    wanted: &'a [String],
    captures: Vec<CaptureSpec>,
    named: Map<String, CaptureId>,
}

impl Numbering<'_> {
    fn visit(&mut self, pattern: &Marked) -> Result<(Marked, TakingPart), Diagnostic> {
        let mut all = TakingPart::default();
        let kind = match &*pattern.kind {
            MarkedKind::Text(_) | MarkedKind::Assertion(_) => return Ok((pattern.clone(), all)),
            MarkedKind::Capture(written, body) => {
                let Some(id) = self.id(*written) else { return self.visit(body) };
                all = TakingPart { always: [id].into(), ever: [id].into() };
                MarkedKind::Capture(id, self.follow(body, &mut all)?)
            }
            MarkedKind::Sequence(parts) => MarkedKind::Sequence(
                parts.iter().map(|part| self.follow(part, &mut all)).collect::<Result<_, _>>()?,
            ),
            MarkedKind::Choice(parts) => {
                let (parts, each): (Vec<_>, Vec<_>) =
                    parts.iter().map(|part| self.visit(part)).collect::<Result<_, _>>()?;
                all.ever = sorted(each.iter().flat_map(|it| &it.ever).copied().collect_vec());
                all.always = each
                    .into_iter()
                    .map(|it| it.always)
                    .reduce(|a, b| a.into_iter().filter(|id| b.contains(id)).collect_vec())
                    .unwrap_or_default();
                MarkedKind::Choice(parts)
            }
        };
        Ok((kind.into(), all))
    }

    /// Visits a part of the same match as `all`.
    fn follow(&mut self, part: &Marked, all: &mut TakingPart) -> Result<Marked, Diagnostic> {
        let (marked, TakingPart { always, ever }) = self.visit(part)?;
        if let Some(twice) = ever.iter().find(|id| all.ever.contains(id)) {
            let CaptureSpec { name, region, .. } = &self.captures[twice.index()];
            let message = format!(
                "the capture `{}` can take part twice in one match",
                name.as_deref().unwrap_or_default()
            );
            return Err(Diagnostic::new(*region, message)
                .help("rename one; only alternatives can share a name"));
        }
        all.always.extend(always);
        all.ever.extend(ever);
        Ok(marked)
    }

    fn id(&mut self, written: CaptureId) -> Option<CaptureId> {
        let (capture, next) =
            (&self.written.0[written.index()].0, CaptureId::new(self.captures.len()));
        let id = match &capture.name {
            Some(name) if capture.is_group && !self.wanted.contains(name) => return None,
            Some(name) => *self.named.entry(name.clone()).or_insert(next),
            None => next,
        };
        if id == next {
            self.captures.push(capture.clone());
        }
        // A mistake is blamed on the later of two.
        self.captures[id.index()].region = capture.region;
        self.captures[id.index()].is_literal &= capture.is_literal;
        Some(id)
    }
}
