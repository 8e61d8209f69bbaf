//! A pattern in the shape that it was written in, which decides how a match is split.

use super::Look;
use automata_engine::symbol::Encoding;
use automata_theory::{CollectVec, Term, TermKind, index_type};
use std::sync::Arc;

index_type! {
    /// A capture. In a [`Pattern`](super::Pattern) it counts those of the grammar, and after that those of the rule.
    CaptureId
}

#[derive(Clone, Debug)]
pub struct Marked {
    pub kind: Arc<MarkedKind>,
    /// The number of nodes with sharing written out, and how deep they nest.
    pub size: usize,
    pub depth: usize,
}

#[derive(Debug)]
pub enum MarkedKind {
    Text(Term),
    Assertion(Look),
    Capture(CaptureId, Marked),
    Sequence(Vec<Marked>),
    /// The earlier alternative is preferred.
    Choice(Vec<Marked>),
}

impl From<MarkedKind> for Marked {
    fn from(kind: MarkedKind) -> Marked {
        let size = kind.parts().iter().fold(1, |size: usize, part| size.saturating_add(part.size));
        let depth = 1 + kind.parts().iter().map(|part| part.depth).max().unwrap_or(0);
        Marked { kind: Arc::new(kind), size, depth }
    }
}

impl MarkedKind {
    pub fn parts(&self) -> &[Marked] {
        match self {
            MarkedKind::Text(_) | MarkedKind::Assertion(_) => &[],
            MarkedKind::Capture(_, body) => std::slice::from_ref(body),
            MarkedKind::Sequence(parts) | MarkedKind::Choice(parts) => parts,
        }
    }
}

impl Marked {
    pub fn terms(&self) -> Vec<&Term> {
        match &*self.kind {
            MarkedKind::Text(term) => vec![term],
            kind => kind.parts().iter().flat_map(Marked::terms).collect_vec(),
        }
    }

    /// What it matches, with the assertions left out.
    fn text(&self) -> Term {
        let parts = self.kind.parts().iter().map(Marked::text);
        match &*self.kind {
            MarkedKind::Text(term) => term.clone(),
            MarkedKind::Choice(_) => Term::choice(parts),
            _ => Term::sequence(parts),
        }
    }

    /// What its capture `id` can match.
    pub fn captured(&self, id: CaptureId) -> Term {
        match &*self.kind {
            MarkedKind::Capture(own, body) if *own == id => body.text(),
            kind => Term::choice(kind.parts().iter().map(|part| part.captured(id))),
        }
    }

    /// The same, with no captures.
    pub fn unmarked(&self) -> Marked {
        let parts = self.kind.parts().iter().map(Marked::unmarked).collect_vec();
        match &*self.kind {
            MarkedKind::Text(_) | MarkedKind::Assertion(_) => self.clone(),
            MarkedKind::Choice(_) => MarkedKind::Choice(parts).into(),
            MarkedKind::Sequence(_) | MarkedKind::Capture(..) => MarkedKind::Sequence(parts).into(),
        }
    }

    /// The length in bytes of every match, if they all have one.
    pub fn width(&self, encoding: Encoding) -> Option<usize> {
        let widths = self.kind.parts().iter().map(|part| part.width(encoding));
        match &*self.kind {
            MarkedKind::Text(term) => width(term, encoding),
            MarkedKind::Choice(_) => common(widths),
            _ => widths.sum(),
        }
    }
}

fn width(term: &Term, encoding: Encoding) -> Option<usize> {
    let of = |term| width(term, encoding);
    match term.kind() {
        TermKind::Set(_) if encoding == Encoding::Bytes => Some(1),
        TermKind::Set(set) => {
            let ends = [set.ranges().first()?.0, set.ranges().last()?.1];
            common(ends.into_iter().map(|symbol| char::from_u32(symbol).map(char::len_utf8)))
        }
        TermKind::Sequence(parts) => parts.iter().map(of).sum(),
        TermKind::Choice(parts) => common(parts.iter().map(of)),
        TermKind::Repeat { body, min, max } if *max == Some(*min) => {
            Some(of(body)? * *min as usize)
        }
        TermKind::And([left, right]) => of(left).or_else(|| of(right)),
        _ => None,
    }
}

fn common(widths: impl Iterator<Item = Option<usize>>) -> Option<usize> {
    widths.reduce(|a, b| a.filter(|_| a == b))?
}
