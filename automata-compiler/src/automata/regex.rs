//! Regular expressions, extended with complement and intersection.

use super::{Set, SymbolSet};
use std::sync::Arc;

/// An expression. Clones share their nodes, so a definition that is used twice
/// is stored once, and `size` tells the cost of writing it out before we try.
#[derive(Clone, Debug)]
pub struct Regex(Arc<Node>);

#[derive(Debug)]
struct Node {
    form: Form,
    size: usize,
    depth: usize,
    is_nullable: bool,
}

#[derive(Debug)]
pub enum Form {
    /// One symbol of the set. The empty set is ∅.
    Set(SymbolSet),
    /// The empty sequence is ε.
    Sequence(Vec<Regex>),
    Choice(Vec<Regex>),
    Repeat {
        body: Regex,
        min: u32,
        max: Option<u32>,
    },
    Not(Regex),
    And([Regex; 2]),
    /// The texts that end in a match of the body, and have no shorter prefix that does.
    Until(Regex),
}

impl Form {
    fn parts(&self) -> &[Regex] {
        match self {
            Form::Set(_) => &[],
            Form::Sequence(parts) | Form::Choice(parts) => parts,
            Form::And(parts) => parts,
            Form::Repeat { body, .. } | Form::Not(body) | Form::Until(body) => {
                std::slice::from_ref(body)
            }
        }
    }
}

impl Regex {
    fn new(form: Form) -> Self {
        let (mut size, mut depth) = (0_usize, 0);
        for part in form.parts() {
            size = size.saturating_add(part.size());
            depth = depth.max(part.depth());
        }
        if let Form::Repeat { min, max, .. } = form {
            size = size.saturating_mul(max.unwrap_or(min).max(1) as usize);
        }
        let is_nullable = match &form {
            Form::Set(_) => false,
            Form::Sequence(_) | Form::And(_) | Form::Until(_) => {
                form.parts().iter().all(Regex::is_nullable)
            }
            Form::Choice(parts) => parts.iter().any(Regex::is_nullable),
            Form::Repeat { body, min, .. } => *min == 0 || body.is_nullable(),
            Form::Not(body) => !body.is_nullable(),
        };
        Regex(Arc::new(Node { form, size: size.saturating_add(1), depth: depth + 1, is_nullable }))
    }

    pub fn nothing() -> Self {
        Regex::set(SymbolSet::default())
    }

    pub fn epsilon() -> Self {
        Regex::new(Form::Sequence(Vec::new()))
    }

    /// Any text.
    pub fn anything() -> Self {
        Regex::set(SymbolSet::characters()).star()
    }

    pub fn set(set: SymbolSet) -> Self {
        Regex::new(Form::Set(set))
    }

    pub fn word(symbols: impl IntoIterator<Item = u32>) -> Self {
        Regex::sequence(symbols.into_iter().map(|symbol| Regex::set(SymbolSet::one(symbol))))
    }

    pub fn sequence(parts: impl IntoIterator<Item = Regex>) -> Self {
        match <[Regex; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) => Regex::new(Form::Sequence(parts)),
        }
    }

    pub fn choice(parts: impl IntoIterator<Item = Regex>) -> Self {
        match <[Regex; 1]>::try_from(Vec::from_iter(parts)) {
            Ok([only]) => only,
            Err(parts) if parts.is_empty() => Regex::nothing(),
            Err(parts) => Regex::new(Form::Choice(parts)),
        }
    }

    pub fn then(self, next: Regex) -> Self {
        Regex::sequence([self, next])
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Regex::new(Form::Repeat { body: self, min, max })
    }

    pub fn star(self) -> Self {
        self.repeat(0, None)
    }

    pub fn complement(self) -> Self {
        Regex::new(Form::Not(self))
    }

    pub fn and(self, other: Regex) -> Self {
        Regex::new(Form::And([self, other]))
    }

    pub fn until(self) -> Self {
        Regex::new(Form::Until(self))
    }

    pub fn form(&self) -> &Form {
        &self.0.form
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
    pub(super) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0) as usize
    }

    /// The distinct sets in `regexes`, in a fixed order.
    pub fn sets<'a>(regexes: impl IntoIterator<Item = &'a Regex>) -> Vec<&'a SymbolSet> {
        let mut pending = Vec::from_iter(regexes);
        let (mut shared, mut seen, mut sets) = (Set::default(), Set::default(), Vec::new());
        while let Some(regex) = pending.pop() {
            if Arc::strong_count(&regex.0) > 1 && !shared.insert(regex.identity()) {
                continue;
            }
            match regex.form() {
                Form::Set(set) if seen.insert(set) => sets.push(set),
                form => pending.extend(form.parts()),
            }
        }
        sets
    }
}
