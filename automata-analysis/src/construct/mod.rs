//! The automaton of a lexer: rules with priorities, modes and lookahead become
//! one ε-NFA, a DFA, and a minimal DFA. It knows nothing of Rust.

mod blame;
mod branch;
mod closers;
mod commit;
mod conditions;
mod contexts;
mod look;
mod loops;
mod marked;
mod pattern;
mod reach;
mod tagger;
mod under_way;
pub mod upto;

pub use automata_engine::symbol::Encoding;
pub use closers::{CloserFlaw, CloserPattern, Closers, Role};
pub use commit::{Overtaking, contested, leading};
pub use conditions::Conditions;
pub use contexts::{After, Contexts, Subject};
pub use look::{Look, Side};
pub use marked::{CaptureId, Marked, MarkedKind};
pub use pattern::{Anchor, Pattern, Place};
pub use reach::{Gap, Prospect, Rivalry};
pub use tagger::{Assignment, ProgramId, Tagger, TaggerMove};

use automata_theory::{
    Alphabet, Budget, CollectVec, Determinized, Dfa, Exhausted, Nfa, StateId, SymbolSet, Term,
    Thompson, determinize, index_type,
};
use branch::Branch;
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
    pub commits: bool,
    pub is_guarded: bool,
    pub pattern: Pattern,
    pub lookahead: Option<Lookahead>,
    /// What the whole rest of the input must be, for a pattern without assertions or lookahead.
    pub rest: Option<Term>,
    pub trailing: Option<Trailing>,
}

impl RuleSpec {
    /// Whether an anchor looks at what follows the match.
    pub fn ends_with_anchor(&self) -> bool {
        self.pattern.alternatives().iter().any(|it| it.trail() != Look::ALWAYS)
    }
}

/// The two parts of the pattern of a `#[lexer(trailing)]` rule.
#[derive(Clone, Debug)]
pub struct Trailing {
    pub token: Pattern,
    pub context: Pattern,
}

#[derive(Clone, Debug)]
pub struct Lookahead {
    pub pattern: Pattern,
    pub is_negated: bool,
}

/// The rules of a lexer.
#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub encoding: Encoding,
    pub modes: usize,
    pub rules: Vec<RuleSpec>,
    pub splits: Vec<Split>,
    pub closers: Vec<CloserPattern>,
    pub afters: Vec<(RuleId, After)>,
    /// The index of each variant that can be given, with the rule that must win for that, if one must.
    pub givers: Vec<(usize, Option<RuleId>)>,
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
    /// Whether it has `commit`, and its priority.
    rank: Reverse<(bool, i64)>,
    pub rule: RuleId,
    /// A state of [`Conditions`].
    pub condition: Option<StateId>,
    pub is_guarded: bool,
}

impl Verdict {
    /// Whether the rule matches, whatever follows and whatever the user's state is.
    pub fn is_sure(&self) -> bool {
        self.condition.is_none() && !self.is_guarded
    }

    pub fn commits(&self) -> bool {
        self.rank.0.0
    }
}

/// A DFA that decides tokens. Each final state lists its verdicts, up to the first that is sure.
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
    pub closers: Closers,
    pub nfa: Nfa<Verdict>,
    /// The NFA's start states: by mode, then by context. If any rule has `commit`, as many follow for just those.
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
    modes: usize,
    givers: Vec<(usize, Option<RuleId>)>,
}

impl Machine {
    pub fn new(spec: &Spec, budget: &mut Budget) -> Result<Machine, TooLarge> {
        let contexts = Contexts::new(spec);
        if let Some((rule, _)) = spec.afters.last() {
            let too_large = |limit| TooLarge { limit, rule: *rule };
            budget.allow_states(contexts.len()).map_err(too_large)?;
            budget.spend(contexts.len().saturating_mul(spec.rules.len())).map_err(too_large)?;
        }
        let (mut branches, trailing) =
            (branch::split(spec, &contexts), branch::trailing_splits(spec));
        let own = branches.len();
        branches.extend(branch::closer_parts(spec));
        let regexes =
            branches.iter().flat_map(|branch| [Some(&branch.body), branch.condition.as_ref()]);
        let split = spec.splits.iter().chain(&trailing).flat_map(|it| it.pattern.terms());
        let mut sets = Term::sets(regexes.flatten().chain(split));
        sets.extend(contexts.sets());
        let alphabet = Alphabet::new(&universe(spec.encoding), &sets);

        let (conditions, verdicts) = Conditions::new(&branches, &alphabet, budget)?;
        let all = branches.iter().zip(verdicts).collect_vec();
        let closers = closers(spec, &all[own..], &alphabet, budget)?;
        let (per_mode, rounds) =
            (contexts.len(), 1 + usize::from(spec.rules.iter().any(|it| it.commits)));
        let entries = |Branch { rule, contexts, .. }: &Branch<'_>| {
            let modes = rule.modes.iter().map(|mode| mode.index());
            let modes =
                modes.clone().chain(modes.filter(|_| rule.commits).map(|it| spec.modes + it));
            modes.flat_map(|mode| contexts.iter().map(move |it| mode * per_mode + it)).collect_vec()
        };
        let Joined { nfa, starts: nfa_starts, owners } =
            join(&all[..own], rounds * spec.modes * per_mode, &entries, &alphabet, budget)?;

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
            closers,
            nfa,
            nfa_starts,
            subsets,
            minimal,
            loops: LoopNumbers::default(),
            owners,
            modes: spec.modes,
            givers: spec.givers.clone(),
        };
        Ok(Machine { loops: machine.number_loops(), ..machine })
    }

    /// The start states of `mode` in `dfa`, by context.
    pub fn starts<'a, A>(&self, dfa: &'a Dfa<A>, mode: ModeId) -> &'a [StateId] {
        &dfa.starts[mode.index() * self.contexts.len()..][..self.contexts.len()]
    }

    /// Those of all modes, and then those for the rules with `commit`, if there are any.
    pub fn all_starts<'a, A>(&self, dfa: &'a Dfa<A>) -> (&'a [StateId], &'a [StateId]) {
        dfa.starts.split_at(self.modes * self.contexts.len())
    }

    pub fn tagger(&self, rule: RuleId) -> Option<&Tagger> {
        let index = self.taggers.binary_search_by_key(&rule, |it| it.0).ok()?;
        self.taggers[index].1.as_ref().ok()
    }

    /// The minimal DFA of the rules that are `kept` in each mode.
    pub fn restricted(&self, kept: impl Fn(ModeId, RuleId) -> bool) -> TokenDfa {
        let mut nfa = self.nfa.clone();
        for (index, start) in self.nfa_starts.iter().enumerate() {
            let mode = ModeId::new(index / self.contexts.len() % self.modes);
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
    dfa.accept(state).and_then(|verdicts| verdicts.last()).is_some_and(Verdict::is_sure)
}

/// The ε-NFA of some branches.
struct Joined {
    nfa: Nfa<Verdict>,
    starts: Vec<StateId>,
    owners: Vec<RuleId>,
}

/// Builds it with `count` start states. Each branch is entered from those that `entries` lists.
fn join(
    branches: &[(&Branch<'_>, Option<Verdict>)],
    count: usize,
    entries: &dyn Fn(&Branch<'_>) -> Vec<usize>,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Joined, TooLarge> {
    let (mut nfa, mut owners, mut firsts) = (Nfa::new(), Vec::new(), Vec::new());
    let mut thompson = Thompson::new(alphabet, budget);
    for &(branch, verdict) in branches {
        let Some(verdict) = verdict else { continue };
        let first = thompson.add(&mut nfa, &branch.body, verdict);
        firsts.push((branch, first.map_err(|limit| TooLarge { limit, rule: verdict.rule })?));
        owners.resize(nfa.len(), verdict.rule);
    }
    let starts: Vec<StateId> = (0..count).map(|_| nfa.add_state()).collect_vec();
    for (branch, first) in firsts {
        entries(branch).into_iter().for_each(|entry| nfa.add_epsilon(starts[entry], first));
    }
    Ok(Joined { nfa, starts, owners })
}

fn closers(
    spec: &Spec,
    branches: &[(&Branch<'_>, Option<Verdict>)],
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Closers, TooLarge> {
    let parts = spec.closers.iter().map(|it| (it.spec.id, it.role)).collect_vec();
    if parts.is_empty() {
        return Ok(Closers { dfa: Dfa { states: Vec::new(), starts: Vec::new() }, parts });
    }
    let Joined { nfa, starts, owners } =
        join(branches, parts.len(), &|it| it.contexts.clone(), alphabet, budget)?;
    let too_large =
        |limit, kernels: &[_]| TooLarge { limit, rule: blame::most_varied(kernels, &owners) };
    let subsets = determinize(&nfa, &starts, alphabet.len(), budget)
        .map_err(|overflow| too_large(overflow.limit, &overflow.kernels))?;
    let dfa = decide(&subsets.dfa)
        .minimize(budget)
        .map_err(|limit| too_large(limit, &subsets.kernels))?;
    Ok(Closers { dfa, parts })
}

/// Drops the verdicts that come after a sure one.
fn decide(subsets: &Dfa<Vec<Verdict>>) -> TokenDfa {
    subsets.map(|verdicts| Some(leading(verdicts).to_vec()))
}
