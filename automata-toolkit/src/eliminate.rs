//! From an automaton to a regex, by eliminating states.
//!
//! Edges carry regexes. Removing a state replaces each path through it by one edge,
//! `in loop* out`. The order decides the size of the result, so the state whose
//! removal adds least goes first (Delgado and Morais, 2004).

use super::{Automaton, Regex};
use automata_source::Error;
use automata_theory::{Budget, SymbolSet, Term, TermKind};
use std::collections::{BTreeMap, BTreeSet};

/// An edge costs about as much as this many steps of a [`Budget`].
const EDGE_COST: usize = 60;

impl Automaton {
    /// A regex for the same language. Its size can be exponential in the number of
    /// states, and past the limits on a pattern it is an error.
    pub fn to_regex(&self) -> Result<Regex, Error> {
        let from_minimal = self.minimize().and_then(|minimal| minimal.eliminate(|_, _| {}));
        // An NFA can be exponentially smaller than its DFA.
        match (from_minimal, (!self.is_deterministic()).then(|| self.eliminate(|_, _| {}))) {
            (Ok(first), Some(Ok(second))) if second.to_string().len() < first.to_string().len() => {
                Ok(second)
            }
            (Err(_), Some(Ok(second))) => Ok(second),
            (first, _) => first,
        }
    }

    /// Like [`to_regex`](Self::to_regex), but it also tries the reversed language, whose DFA can be exponentially smaller.
    pub fn to_short_regex(&self) -> Result<Regex, Error> {
        let backwards = self.reverse().with_max_states(self.max_states.min(self.len())).minimize();
        let backwards = backwards.and_then(|minimal| minimal.reverse().eliminate(|_, _| {}));
        match (self.to_regex(), backwards) {
            (Ok(first), Ok(second)) if second.to_string().len() < first.to_string().len() => {
                Ok(second)
            }
            (first, second) => first.or_else(|error| second.map_err(|_| error)),
        }
    }

    /// `watch` sees all edges, and then each removed state with the edges that have changed.
    pub(super) fn eliminate(
        &self,
        mut watch: impl FnMut(Option<usize>, Vec<Arrow>),
    ) -> Result<Regex, Error> {
        let mut budget = self.budget();
        let (source, target) = (self.len(), self.len() + 1);
        let mut graph = Graph {
            outgoing: vec![BTreeMap::new(); target + 1],
            incoming: vec![BTreeSet::new(); target + 1],
        };
        graph.add(source, self.start.index(), Term::epsilon());
        for state in self.states() {
            for edge in self.edges(state) {
                let symbols = self.alphabet.symbols(&edge.classes);
                budget
                    .spend(EDGE_COST + symbols.ranges().len())
                    .map_err(|limit| self.over(limit))?;
                let labels = [
                    (!symbols.is_empty()).then(|| Term::set(symbols)),
                    edge.has_epsilon.then(Term::epsilon),
                ];
                labels
                    .into_iter()
                    .flatten()
                    .for_each(|label| _ = graph.add(state.index(), edge.to.index(), label));
            }
            if self.is_final(state) {
                graph.add(state.index(), target, Term::epsilon());
            }
        }

        watch(None, graph.arrows([source].into_iter().chain(0..source), |_| true));

        let mut weights = Vec::from_iter((0..source).map(|state| graph.weight(state)));
        let mut queue = BTreeSet::from_iter(weights.iter().copied().zip(0..));
        while let Some((_, state)) = queue.pop_first() {
            let (ins, outs) = (
                graph.incoming[state].clone(),
                BTreeSet::from_iter(graph.outgoing[state].keys().copied()),
            );
            let neighbours = graph.eliminate(state, &mut budget).ok_or_else(too_large)?;
            watch(Some(state), graph.arrows(ins.into_iter(), |to| outs.contains(&to)));
            for neighbour in neighbours {
                if neighbour < source && queue.remove(&(weights[neighbour], neighbour)) {
                    budget.spend(graph.degree(neighbour) * 4).map_err(|_| too_large())?;
                    weights[neighbour] = graph.weight(neighbour);
                    queue.insert((weights[neighbour], neighbour));
                }
            }
        }
        let regex =
            Regex::new(graph.outgoing[source].remove(&target).unwrap_or_else(Term::nothing));
        // What cannot be read back is of no use.
        Regex::parse(&regex.to_string()).map(|_| regex).map_err(|_| too_large())
    }
}

pub(super) fn too_large() -> Error {
    Error::new(
        "the regex for this automaton would be too large, or nested too deeply\nnote: it can grow exponentially with the number of states",
    )
}

#[derive(Clone, Debug)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    pub regex: Term,
}

struct Graph {
    outgoing: Vec<BTreeMap<usize, Term>>,
    incoming: Vec<BTreeSet<usize>>,
}

impl Graph {
    /// Adds an edge, or an alternative to the one that is there, and returns its regex.
    fn add(&mut self, from: usize, to: usize, regex: Term) -> &Term {
        self.incoming[to].insert(from);
        let regex = match self.outgoing[from].remove(&to) {
            Some(old) => either(old, regex),
            None => regex,
        };
        self.outgoing[from].entry(to).or_insert(regex)
    }

    fn arrows(
        &self,
        sources: impl Iterator<Item = usize>,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Vec<Arrow> {
        let all = sources
            .flat_map(|from| self.outgoing[from].iter().map(move |(&to, regex)| (from, to, regex)));
        all.filter(|&(_, to, _)| is_wanted(to))
            .map(|(from, to, regex)| Arrow { from, to, regex: regex.clone() })
            .collect()
    }

    fn degree(&self, state: usize) -> usize {
        self.incoming[state].len() + self.outgoing[state].len()
    }

    /// How much removing `state` would add, then how much it would copy.
    fn weight(&self, state: usize) -> (usize, usize) {
        let ins = Vec::from_iter(
            self.incoming[state]
                .iter()
                .filter(|&&from| from != state)
                .map(|&from| self.outgoing[from][&state].size()),
        );
        let outs = Vec::from_iter(
            self.outgoing[state]
                .iter()
                .filter(|(to, _)| **to != state)
                .map(|(_, regex)| regex.size()),
        );
        let (into, from) = (ins.iter().sum::<usize>(), outs.iter().sum::<usize>());
        let around = self.outgoing[state].get(&state).map_or(0, Term::size);
        let copies = |count: usize, size: usize| count.saturating_sub(1).saturating_mul(size);
        let added = [
            copies(outs.len(), into),
            copies(ins.len(), from),
            copies(ins.len() * outs.len(), around),
        ];
        (added.into_iter().fold(0, usize::saturating_add), into + from)
    }

    /// Returns the state's neighbours, or `None` past a limit.
    fn eliminate(&mut self, state: usize, budget: &mut Budget) -> Option<Vec<usize>> {
        let (mut outs, mut ins) =
            (std::mem::take(&mut self.outgoing[state]), std::mem::take(&mut self.incoming[state]));
        let around = outs
            .remove(&state)
            .filter(|it| !factors(it).is_empty())
            .map_or_else(Term::epsilon, Term::star);
        ins.remove(&state);
        outs.keys().for_each(|&to| _ = self.incoming[to].remove(&state));
        for &from in &ins {
            let head = then(self.outgoing[from].remove(&state)?, around.clone());
            for (&to, tail) in &outs {
                let regex = self.add(from, to, then(head.clone(), tail.clone()));
                budget.spend(EDGE_COST + factors(regex).len() + alternatives(regex).len()).ok()?;
                Regex::new(regex.clone()).within_limits().ok()?;
            }
        }
        Some(ins.into_iter().chain(outs.into_keys()).collect())
    }
}

fn factors(regex: &Term) -> &[Term] {
    if let TermKind::Sequence(parts) = regex.kind() { parts } else { std::slice::from_ref(regex) }
}

fn alternatives(regex: &Term) -> &[Term] {
    if let TermKind::Choice(parts) = regex.kind() { parts } else { std::slice::from_ref(regex) }
}

/// A flat sequence, with `x x*` as `x+`.
fn then(first: Term, second: Term) -> Term {
    let (mut parts, mut rest) = (factors(&first).to_vec(), factors(&second));
    if let ([.., last], [next, after @ ..]) = (factors(&first), rest)
        && let (TermKind::Set(single), TermKind::Repeat { body, min: 0, max: None }) =
            (last.kind(), next.kind())
        && matches!(body.kind(), TermKind::Set(repeated) if repeated == single)
    {
        parts.pop();
        parts.push(body.clone().repeat(1, None));
        rest = after;
    }
    Term::sequence(parts.into_iter().chain(rest.iter().cloned()))
}

/// A flat choice, with its single symbols as one set, and with ε as `?`.
fn either(first: Term, second: Term) -> Term {
    let (mut parts, mut symbols, mut is_optional) = (Vec::new(), SymbolSet::default(), false);
    for side in [&first, &second] {
        let inner = if let TermKind::Repeat { body, min: 0, max: Some(1) } = side.kind() {
            body
        } else {
            side
        };
        is_optional |= side.is_nullable();
        for part in alternatives(inner).iter().filter(|part| !factors(part).is_empty()) {
            match part.kind() {
                TermKind::Set(set) => symbols = symbols.union(set),
                _ => parts.push(part.clone()),
            }
        }
    }
    if symbols.is_empty() && parts.is_empty() {
        return Term::epsilon();
    }
    let choice =
        Term::choice((!symbols.is_empty()).then(|| Term::set(symbols)).into_iter().chain(parts));
    match choice.kind() {
        _ if !is_optional || choice.is_nullable() => choice,
        TermKind::Repeat { body, min: 1, max: None } => body.clone().star(),
        _ => choice.repeat(0, Some(1)),
    }
}
