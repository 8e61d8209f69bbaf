//! The automaton of a lexer: rules with priorities, modes and lookahead become
//! one ε-NFA, a DFA, and a minimal DFA. Like `automata`, this knows nothing of Rust.

mod blame;
mod branch;
mod conditions;
mod look;
mod pattern;
mod reach;
mod under_way;

pub use conditions::Conditions;
pub use look::Look;
pub use pattern::{Anchor, Pattern, Place};
pub use reach::{Outcome, Rivalry};

use crate::automata::{
    Alphabet, Budget, Determinized, Dfa, Exhausted, Nfa, Regex, StateId, SymbolSet, Thompson,
    determinize, index_type,
};
use branch::{Branch, Contexts};
use std::cmp::Reverse;

index_type! {
    /// A rule, in the order written.
    RuleId
}

index_type! {
    /// A mode. `main` is 0.
    ModeId
}

/// What a lexer's symbols are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    #[default]
    Text,
    Bytes,
}

impl Input {
    pub fn universe(self) -> SymbolSet {
        match self {
            Input::Text => SymbolSet::characters(),
            Input::Bytes => SymbolSet::bytes(),
        }
    }

    /// The bytes of a string of symbols.
    pub fn encode(self, symbols: impl IntoIterator<Item = u32>) -> Vec<u8> {
        match self {
            Input::Text => {
                symbols.into_iter().filter_map(char::from_u32).collect::<String>().into_bytes()
            }
            Input::Bytes => symbols.into_iter().map(|symbol| symbol as u8).collect(),
        }
    }
}

/// What the automaton needs to know of a rule.
#[derive(Clone, Debug)]
pub struct Rule {
    pub id: RuleId,
    pub mode: ModeId,
    pub priority: i64,
    pub pattern: Pattern,
    pub lookahead: Option<Lookahead>,
}

#[derive(Clone, Debug)]
pub struct Lookahead {
    pub pattern: Pattern,
    pub is_negated: bool,
}

/// The rules of a lexer.
#[derive(Clone, Debug)]
pub struct Spec {
    pub input: Input,
    pub modes: usize,
    pub rules: Vec<Rule>,
}

/// That a state accepts `rule`, if `condition` holds for the rest of the input.
/// Verdicts sort best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Verdict {
    priority: Reverse<i64>,
    pub rule: RuleId,
    /// A state of [`Conditions`].
    pub condition: Option<StateId>,
}

/// A DFA that decides tokens. Each final state lists its verdicts, up to the first without a condition.
pub type Scanner = Dfa<Vec<Verdict>>;

/// A limit that building a [`Machine`] ran into.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    pub limit: Exhausted,
    /// The rule that contributes most.
    pub rule: RuleId,
}

pub struct Machine {
    pub input: Input,
    pub alphabet: Alphabet,
    pub contexts: Contexts,
    pub conditions: Conditions,
    pub nfa: Nfa<Verdict>,
    /// The NFA's start states: by mode, then by context.
    pub nfa_starts: Vec<StateId>,
    /// The subset automaton. Its states list every rule that matches.
    pub subsets: Determinized<Verdict>,
    pub minimal: Scanner,
    /// By NFA state, less the starts.
    owners: Vec<RuleId>,
}

impl Machine {
    pub fn new(spec: &Spec, budget: &mut Budget) -> Result<Machine, TooLarge> {
        let contexts = Contexts::new(spec);
        let branches = branch::split(spec, &contexts);
        let regexes =
            branches.iter().flat_map(|branch| [Some(&branch.body), branch.condition.as_ref()]);
        let mut sets = Regex::sets(regexes.flatten());
        sets.extend(contexts.sets());
        let alphabet = Alphabet::new(&spec.input.universe(), &sets);

        let (conditions, verdicts) = Conditions::new(&branches, &alphabet, budget)?;
        let (mut nfa, mut owners, mut entries) = (Nfa::new(), Vec::new(), Vec::new());
        let mut thompson = Thompson::new(&alphabet, budget);
        for (branch, verdict) in branches.iter().zip(verdicts) {
            let Some(verdict) = verdict else { continue };
            let entry = thompson
                .add(&mut nfa, &branch.body, verdict)
                .map_err(|limit| branch.blame(limit))?;
            owners.resize(nfa.len(), verdict.rule);
            entries.push((branch, entry));
        }
        let nfa_starts = add_starts(&mut nfa, &entries, spec.modes, contexts.len());

        let too_large =
            |limit, kernels: &[_]| TooLarge { limit, rule: blame::most_varied(kernels, &owners) };
        let subsets = determinize(&nfa, &nfa_starts, alphabet.len(), budget)
            .map_err(|overflow| too_large(overflow.limit, &overflow.kernels))?;
        let minimal = decide(&subsets.dfa)
            .minimize(budget)
            .map_err(|limit| too_large(limit, &subsets.kernels))?;
        Ok(Machine {
            input: spec.input,
            alphabet,
            contexts,
            conditions,
            nfa,
            nfa_starts,
            subsets,
            minimal,
            owners,
        })
    }

    /// The start states of `mode` in `dfa`, by context.
    pub fn starts<'a, A>(&self, dfa: &'a Dfa<A>, mode: ModeId) -> &'a [StateId] {
        &dfa.starts[mode.index() * self.contexts.len()..][..self.contexts.len()]
    }

    /// The minimal DFA of the rules that are `kept`.
    pub fn restricted(&self, kept: impl Fn(RuleId) -> bool) -> Scanner {
        let mut nfa = self.nfa.clone();
        for start in &self.nfa_starts {
            nfa.states[start.index()].epsilons.retain(|entry| kept(self.owners[entry.index()]));
        }
        // Fewer rules cannot cost more than all of them did.
        let budget = &mut Budget::new(usize::MAX);
        let subsets = determinize(&nfa, &self.nfa_starts, self.alphabet.len(), budget).ok();
        subsets
            .and_then(|subsets| decide(&subsets.dfa).minimize(budget).ok())
            .expect("the budget has no limit")
    }

    /// Whether a scan can read without bound and then fall back, or fail.
    pub fn has_unbounded_fallback(&self) -> bool {
        self.minimal.has_cycle(|state| !is_certain(&self.minimal, state))
            || self.conditions.is_unbounded()
    }
}

/// Whether `state` accepts whatever follows.
pub fn is_certain(scanner: &Scanner, state: StateId) -> bool {
    scanner
        .accept(state)
        .and_then(|verdicts| verdicts.last())
        .is_some_and(|last| last.condition.is_none())
}

/// Adds one start state for each mode and context, with an ε-move to each rule that applies there.
fn add_starts(
    nfa: &mut Nfa<Verdict>,
    entries: &[(&Branch, StateId)],
    modes: usize,
    contexts: usize,
) -> Vec<StateId> {
    let starts: Vec<StateId> = (0..modes * contexts).map(|_| nfa.add_state()).collect();
    for &(branch, entry) in entries {
        for context in &branch.contexts {
            nfa.add_epsilon(starts[branch.rule.mode.index() * contexts + context], entry);
        }
    }
    starts
}

/// Drops the verdicts that come after one without a condition.
fn decide(subsets: &Dfa<Vec<Verdict>>) -> Scanner {
    subsets.map(|verdicts| {
        let certain = verdicts.iter().position(|verdict| verdict.condition.is_none());
        Some(verdicts[..certain.map_or(verdicts.len(), |index| index + 1)].to_vec())
    })
}
