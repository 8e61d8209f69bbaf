//! Regular expressions, extended with complement and intersection.

use crate::{Set, SymbolSet};
use std::sync::Arc;

/// An expression. Clones share their nodes, so a definition that is used twice
/// is stored once, and `size` tells the cost of writing it out before we try.
#[derive(Clone, Debug)]
pub struct Term(Arc<Node>);

#[derive(Debug)]
struct Node {
    kind: TermKind,
    size: usize,
    depth: usize,
    is_nullable: bool,
}

#[derive(Debug)]
pub enum TermKind {
    /// One symbol of the set. The empty set is ∅.
    Set(SymbolSet),
    /// The empty sequence is ε.
    Sequence(Vec<Term>),
    Choice(Vec<Term>),
    Repeat {
        body: Term,
        min: u32,
        max: Option<u32>,
    },
    Not(Term),
    And([Term; 2]),
    /// The texts that end in a match of the body, and have no shorter prefix that does.
    Until(Term),
}

impl TermKind {
    fn parts(&self) -> &[Term] {
        match self {
            TermKind::Set(_) => &[],
            TermKind::Sequence(parts) | TermKind::Choice(parts) => parts,
            TermKind::And(parts) => parts,
            TermKind::Repeat { body, .. } | TermKind::Not(body) | TermKind::Until(body) => {
                std::slice::from_ref(body)
            }
        }
    }
}

impl Term {
    fn new(kind: TermKind) -> Self {
        let (mut size, mut depth) = (0_usize, 0);
        for part in kind.parts() {
            size = size.saturating_add(part.size());
            depth = depth.max(part.depth());
        }
        if let TermKind::Repeat { min, max, .. } = kind {
            size = size.saturating_mul(max.unwrap_or(min).max(1) as usize);
        }
        let is_nullable = match &kind {
            TermKind::Set(_) => false,
            TermKind::Sequence(_) | TermKind::And(_) | TermKind::Until(_) => {
                kind.parts().iter().all(Term::is_nullable)
            }
            TermKind::Choice(parts) => parts.iter().any(Term::is_nullable),
            TermKind::Repeat { body, min, .. } => *min == 0 || body.is_nullable(),
            TermKind::Not(body) => !body.is_nullable(),
        };
        Term(Arc::new(Node { kind, size: size.saturating_add(1), depth: depth + 1, is_nullable }))
    }

    pub fn nothing() -> Self {
        Term::set(SymbolSet::default())
    }

    pub fn epsilon() -> Self {
        Term::new(TermKind::Sequence(Vec::new()))
    }

    /// Any text.
    pub fn anything() -> Self {
        Term::set(SymbolSet::characters()).star()
    }

    pub fn set(set: SymbolSet) -> Self {
        Term::new(TermKind::Set(set))
    }

    pub fn word(symbols: impl IntoIterator<Item = u32>) -> Self {
        Term::sequence(symbols.into_iter().map(|symbol| Term::set(SymbolSet::one(symbol))))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Term>) -> Self {
        match <[Term; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) => Term::new(TermKind::Sequence(parts)),
        }
    }

    pub fn choice(parts: impl IntoIterator<Item = Term>) -> Self {
        match <[Term; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Term::nothing(),
            Err(parts) => Term::new(TermKind::Choice(parts)),
        }
    }

    pub fn then(self, next: Term) -> Self {
        Term::sequence([self, next])
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Term::new(TermKind::Repeat { body: self, min, max })
    }

    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    pub fn complement(self) -> Self {
        Term::new(TermKind::Not(self))
    }

    pub fn and(self, other: Term) -> Self {
        Term::new(TermKind::And([self, other]))
    }

    pub fn until(self) -> Self {
        Term::new(TermKind::Until(self))
    }

    pub fn kind(&self) -> &TermKind {
        &self.0.kind
    }

    /// The number of nodes, with sharing and counted repetition written out.
    pub fn size(&self) -> usize {
        self.0.size
    }

    pub fn depth(&self) -> usize {
        self.0.depth
    }

    /// Whether it matches the empty string.
    pub fn is_nullable(&self) -> bool {
        self.0.is_nullable
    }

    /// The same for all clones of a node, for as long as one of them lives.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The distinct sets in `terms`, in a fixed order.
    pub fn sets<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<&'a SymbolSet> {
        let mut pending = Vec::from_iter(terms);
        let (mut shared, mut seen, mut sets) = (Set::default(), Set::default(), Vec::new());
        while let Some(term) = pending.pop() {
            if Arc::strong_count(&term.0) > 1 && !shared.insert(term.identity()) {
                continue;
            }
            match term.kind() {
                TermKind::Set(set) if seen.insert(set) => sets.push(set),
                kind => pending.extend(kind.parts()),
            }
        }
        sets
    }
}
