//! The automaton of a lexer: rules with priorities, modes and lookahead become
//! one ε-NFA, a DFA, and a minimal DFA. It knows nothing of Rust.

mod blame;
mod branch;
mod conditions;
mod look;
mod loops;
mod marked;
mod pattern;
mod reach;
mod tagger;
mod under_way;
pub mod upto;

pub use automata_engine::symbol::Encoding;
pub use conditions::Conditions;
pub use look::{Look, Side};
pub use marked::{CaptureId, Marked, MarkedKind};
pub use pattern::{Anchor, Pattern, Place};
pub use reach::{Prospect, Rivalry};
pub use tagger::{Assignment, ProgramId, Tagger, TaggerMove};

use automata_theory::{
    Alphabet, Budget, CollectVec, Determinized, Dfa, Exhausted, Nfa, StateId, SymbolSet, Term,
    Thompson, determinize, index_type,
};
use branch::{Branch, Contexts};
use loops::LoopNumbers;
use std::cmp::Reverse;

index_type! {
    /// A rule, in the order written.
    RuleId
}

index_type! {
    /// A mode. `main` is 0.
    ModeId
}

impl ModeId {
    pub const MAIN: ModeId = ModeId(0);
}

/// All the symbols that a lexer can meet.
pub fn universe(encoding: Encoding) -> SymbolSet {
    match encoding {
        Encoding::Text => SymbolSet::characters(),
        Encoding::Bytes => SymbolSet::bytes(),
    }
}

/// The bytes of a string of symbols.
pub fn encode(encoding: Encoding, symbols: impl IntoIterator<Item = u32>) -> Vec<u8> {
    match encoding {
        Encoding::Text => String::from_iter(symbols.into_iter().filter_map(char::from_u32)).into(),
        Encoding::Bytes => symbols.into_iter().map(|symbol| symbol as u8).collect_vec(),
    }
}

/// What the automaton needs to know of a rule. `upto` makes several with one `id`.
#[derive(Clone, Debug)]
pub struct RuleSpec {
    pub id: RuleId,
    pub modes: Vec<ModeId>,
    pub priority: i64,
    pub pattern: Pattern,
    pub lookahead: Option<Lookahead>,
    /// What the whole rest of the input must be, for a pattern without assertions or lookahead.
    pub rest: Option<Term>,
    pub trailing: Option<Trailing>,
}

/// The two parts of the pattern of a `#[lexer(trailing)]` rule.
#[derive(Clone, Debug)]
pub struct Trailing {
    pub token: Pattern,
    pub context: Pattern,
}

/// The conditions on the closer of a `closed by` rule.
#[derive(Clone, Debug)]
pub struct CloserSpec {
    pub rule: RuleId,
    /// It matches single symbols.
    pub not_after: Option<Term>,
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
    pub encoding: Encoding,
    pub modes: usize,
    pub rules: Vec<RuleSpec>,
    pub splits: Vec<Split>,
    pub closers: Vec<CloserSpec>,
}

/// How the matches of a rule with captures are split.
#[derive(Clone, Debug)]
pub struct Split {
    pub rule: RuleId,
    pub pattern: Marked,
    pub captures: usize,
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
pub type TokenDfa = Dfa<Vec<Verdict>>;

/// A limit that building a [`Machine`] ran into.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    pub limit: Exhausted,
    /// The rule that contributes most.
    pub rule: RuleId,
}

pub struct Machine {
    pub encoding: Encoding,
    pub alphabet: Alphabet,
    pub contexts: Contexts,
    pub conditions: Conditions,
    pub nfa: Nfa<Verdict>,
    /// The NFA's start states: by mode, then by context.
    pub nfa_starts: Vec<StateId>,
    /// The subset automaton. Its states list every rule that matches.
    pub subsets: Determinized<Verdict>,
    pub minimal: TokenDfa,
    pub loops: LoopNumbers,
    /// For the rules with captures, in order. One that is too large is a mistake of its rule alone.
    pub taggers: Vec<(RuleId, Result<Tagger, Exhausted>)>,
    /// Likewise for the `#[lexer(trailing)]` rules. The one capture is the token.
    pub trailing_taggers: Vec<(RuleId, Result<Tagger, Exhausted>)>,
    /// By NFA state, less the starts.
    owners: Vec<RuleId>,
}

impl Machine {
    pub fn new(spec: &Spec, budget: &mut Budget) -> Result<Machine, TooLarge> {
        let contexts = Contexts::new(spec);
        let branches = branch::split(spec, &contexts);
        let (closers, trailing) = (branch::closer_conditions(spec), branch::trailing_splits(spec));
        let regexes =
            branches.iter().flat_map(|branch| [Some(&branch.body), branch.condition.as_ref()]);
        let split = spec.splits.iter().chain(&trailing).flat_map(|it| it.pattern.terms());
        let around_closers = closers.iter().flat_map(|it| &it.1).flatten();
        let mut sets = Term::sets(regexes.flatten().chain(split).chain(around_closers));
        sets.extend(contexts.sets());
        let alphabet = Alphabet::new(&universe(spec.encoding), &sets);

        let (conditions, verdicts) = Conditions::new(&branches, &closers, &alphabet, budget)?;
        let (mut nfa, mut owners, mut entries) = (Nfa::new(), Vec::new(), Vec::new());
        let mut thompson = Thompson::new(&alphabet, budget);
        for (branch, verdict) in branches.iter().zip(verdicts) {
            let Some(verdict) = verdict else { continue };
            let entry = thompson
                .add(&mut nfa, &branch.body, verdict)
                .map_err(|limit| TooLarge { limit, rule: branch.rule.id })?;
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
        let mut tagger = |Split { rule, pattern, captures }: &Split| {
            (*rule, Tagger::new(pattern, *captures, spec.encoding, &alphabet, budget))
        };
        let machine = Machine {
            taggers: spec.splits.iter().map(&mut tagger).collect_vec(),
            trailing_taggers: trailing.iter().map(tagger).collect_vec(),
            encoding: spec.encoding,
            alphabet,
            contexts,
            conditions,
            nfa,
            nfa_starts,
            subsets,
            minimal,
            loops: LoopNumbers::default(),
            owners,
        };
        Ok(Machine { loops: machine.number_loops(), ..machine })
    }

    /// The start states of `mode` in `dfa`, by context.
    pub fn starts<'a, A>(&self, dfa: &'a Dfa<A>, mode: ModeId) -> &'a [StateId] {
        &dfa.starts[mode.index() * self.contexts.len()..][..self.contexts.len()]
    }

    pub fn tagger(&self, rule: RuleId) -> Option<&Tagger> {
        let index = self.taggers.binary_search_by_key(&rule, |it| it.0).ok()?;
        self.taggers[index].1.as_ref().ok()
    }

    /// The minimal DFA of the rules that are `kept` in each mode.
    pub fn restricted(&self, kept: impl Fn(ModeId, RuleId) -> bool) -> TokenDfa {
        let mut nfa = self.nfa.clone();
        for (index, start) in self.nfa_starts.iter().enumerate() {
            let mode = ModeId::new(index / self.contexts.len());
            nfa.states[start.index()]
                .epsilons
                .retain(|entry| kept(mode, self.owners[entry.index()]));
        }
        // Fewer rules cannot cost more than all of them did.
        let budget = &mut Budget::new(usize::MAX);
        let subsets = determinize(&nfa, &self.nfa_starts, self.alphabet.len(), budget).ok();
        subsets
            .and_then(|subsets| decide(&subsets.dfa).minimize(budget).ok())
            .expect("the budget has no limit")
    }
}

/// Whether `state` accepts whatever follows.
pub fn is_certain(dfa: &TokenDfa, state: StateId) -> bool {
    dfa.accept(state)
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
    let starts: Vec<StateId> = (0..modes * contexts).map(|_| nfa.add_state()).collect_vec();
    for &(branch, entry) in entries {
        for (mode, context) in branch
            .rule
            .modes
            .iter()
            .flat_map(|mode| branch.contexts.iter().map(move |it| (mode, it)))
        {
            nfa.add_epsilon(starts[mode.index() * contexts + context], entry);
        }
    }
    starts
}

/// Drops the verdicts that come after one without a condition.
fn decide(subsets: &Dfa<Vec<Verdict>>) -> TokenDfa {
    subsets.map(|verdicts| {
        let certain = verdicts.iter().position(|verdict| verdict.condition.is_none());
        Some(verdicts[..certain.map_or(verdicts.len(), |index| index + 1)].to_vec())
    })
}
