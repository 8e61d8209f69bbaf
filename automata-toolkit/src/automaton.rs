//! The toolkit's one type of automaton.

use super::Symbols;
use automata_source::Error;
use automata_theory::{Alphabet, Budget, Class, Dfa, Exhausted, Map, Nfa, Set, StateId, SymbolSet};

/// A state of one [`Automaton`] or [`Builder`](super::Builder). A method that is
/// given another automaton's state may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct State(pub(super) StateId);

impl State {
    /// Its place among the states, from 0.
    pub fn index(self) -> usize {
        self.0.index()
    }
}

/// A DFA, an NFA or an ε-NFA, with named states and an alphabet.
///
/// One comes from a [`Builder`](super::Builder), a [table](Self::from_table), a
/// [`Regex`](super::Regex) or a `Grammar`. It displays as a table.
/// Two are equal if their alphabets, states and moves are; for their languages,
/// see [`counterexample`](Self::counterexample).
///
/// ```
/// # use automata_compiler::toolkit::{Automaton, Outcome};
/// let odd = Automaton::from_table("a\n-> even odd\n* odd even").unwrap();
/// assert_eq!(odd.run("aaa"), Outcome::Accepted);
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(super) alphabet: Alphabet,
    /// The classes, in the order that a table shows them.
    pub(super) columns: Vec<Class>,
    pub(super) nfa: Nfa<Ranks>,
    pub(super) start: StateId,
    pub(super) names: Vec<String>,
    /// Best first. Empty unless the final states stand for rules.
    pub(super) rules: Vec<Label>,
    pub(super) reads_bytes: bool,
    pub(super) max_states: usize,
}

/// The rules that a final state accepts, as indices.
pub(super) type Ranks = Vec<usize>;

#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Label {
    pub name: String,
    pub has_lookahead: bool,
}

/// All the moves from one state to another.
pub(super) struct Edge {
    pub to: StateId,
    pub has_epsilon: bool,
    pub classes: SymbolSet,
}

impl Automaton {
    /// An automaton whose states are named by their numbers.
    pub(super) fn numbered(alphabet: Alphabet, nfa: Nfa<Ranks>, start: StateId) -> Automaton {
        let (columns, names) =
            (alphabet.classes().collect(), (0..nfa.len()).map(|index| index.to_string()).collect());
        let max_states = Budget::DEFAULT_MAX_STATES;
        Automaton {
            alphabet,
            columns,
            nfa,
            start,
            names,
            rules: Vec::new(),
            reads_bytes: false,
            max_states,
        }
    }

    /// A lexer's ε-NFA, over the symbols that it has moves on. State 0 is its start.
    #[doc(hidden)]
    pub fn of_lexer(
        nfa: Nfa<Ranks>,
        alphabet: &Alphabet,
        rules: Vec<Label>,
        reads_bytes: bool,
    ) -> Automaton {
        // Only this mode's patterns cut its columns.
        let shared = Automaton::numbered(alphabet.clone(), nfa, StateId(0));
        let edges = shared.states().flat_map(|state| shared.edges(state));
        let by_target = edges.map(|edge| edge.classes).filter(|classes| !classes.is_empty());
        let sets = Vec::from_iter(
            Set::from_iter(by_target).iter().map(|classes| alphabet.symbols(classes)),
        );
        let universe = SymbolSet::new(sets.iter().flat_map(SymbolSet::ranges).copied());
        let own = Alphabet::new(&universe, &Vec::from_iter(&sets));
        let nfa = shared.nfa.translated(alphabet, &own);
        Automaton { rules, reads_bytes, ..Automaton::numbered(own, nfa, StateId(0)) }
    }

    /// The same alphabet, rules and limit, with other states.
    pub(super) fn with_states(&self, dfa: &Dfa<Ranks>, names: Vec<String>) -> Automaton {
        let (alphabet, columns, rules) =
            (self.alphabet.clone(), self.columns.clone(), self.rules.clone());
        Automaton {
            alphabet,
            columns,
            rules,
            nfa: Nfa::from(dfa),
            start: dfa.starts[0],
            names,
            ..*self
        }
    }

    /// Sets how many states an operation may build before it gives up with an error.
    /// The default is 100,000, and results inherit the limit.
    #[must_use]
    pub fn with_max_states(self, max_states: usize) -> Automaton {
        Automaton { max_states, ..self }
    }

    pub(super) fn budget(&self) -> Budget {
        Budget::new(self.max_states)
    }

    pub(super) fn over(&self, limit: Exhausted) -> Error {
        let problem = match limit {
            Exhausted::States => {
                format!("the automaton needs more than {} states", self.max_states)
            }
            Exhausted::Steps => "the result takes too long to build".to_owned(),
        };
        Error::new(format_args!(
            "{problem}\nhelp: raise the limit with `--max-states`, or `Automaton::with_max_states`"
        ))
    }

    /// The number of states.
    #[allow(clippy::len_without_is_empty, reason = "there is always a start state")]
    pub fn len(&self) -> usize {
        self.nfa.len()
    }

    /// Every state.
    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.len()).map(StateId::new).map(State)
    }

    /// The start state.
    pub fn start(&self) -> State {
        State(self.start)
    }

    /// The state that has `name`.
    pub fn state(&self, name: &str) -> Option<State> {
        self.states().find(|&state| self.name(state) == name)
    }

    /// The name of `state`.
    pub fn name(&self, state: State) -> &str {
        &self.names[state.index()]
    }

    /// Whether `state` is final.
    pub fn is_final(&self, state: State) -> bool {
        self.nfa.states[state.index()].accept.is_some()
    }

    /// The rule that a final state of a lexer stands for. A rule with lookahead has a
    /// `?`, and is followed by the rule that wins if that fails: `Call? / Name`.
    pub fn rule(&self, state: State) -> Option<String> {
        self.label(self.nfa.states[state.index()].accept.as_ref()?)
    }

    pub(super) fn label(&self, ranks: &Ranks) -> Option<String> {
        let name =
            |rule: &Label| format!("{}{}", rule.name, if rule.has_lookahead { "?" } else { "" });
        (!ranks.is_empty())
            .then(|| Vec::from_iter(ranks.iter().map(|&rank| name(&self.rules[rank]))).join(" / "))
    }

    /// The alphabet.
    pub fn alphabet(&self) -> Symbols {
        Symbols(SymbolSet::new(self.alphabet.runs().iter().map(|run| (run.first, run.last))))
    }

    /// The alphabet, cut into the columns of its table.
    pub fn columns(&self) -> impl Iterator<Item = Symbols> {
        self.columns.iter().map(|&class| Symbols(self.alphabet.members(class).clone()))
    }

    /// Whether it belongs to a byte lexer. Then U+0000 to U+00FF stand for the bytes.
    pub fn reads_bytes(&self) -> bool {
        self.reads_bytes
    }

    /// `label`, which names symbols, as a reader of this automaton expects it.
    pub(super) fn spelled(&self, label: String) -> String {
        if self.reads_bytes { super::symbols::as_bytes(label) } else { label }
    }

    /// The states that one move on `symbol` leads to from `state`.
    pub fn next(&self, state: State, symbol: char) -> Vec<State> {
        let class = self.alphabet.class_of(symbol.into());
        class.map_or(Vec::new(), |class| {
            self.targets(state.0, class).into_iter().map(State).collect()
        })
    }

    /// Sorted.
    pub(super) fn targets(&self, state: StateId, class: Class) -> Vec<StateId> {
        let moves = self.nfa.states[state.index()].moves.iter();
        sorted(moves.filter(|step| (step.first..=step.last).contains(&class)).map(|step| step.to))
    }

    /// The edges that leave `state`, sorted by target.
    pub(super) fn edges(&self, state: State) -> Vec<Edge> {
        let state = &self.nfa.states[state.index()];
        let mut ranges: Map<StateId, Vec<(u32, u32)>> = Map::default();
        state
            .moves
            .iter()
            .for_each(|step| ranges.entry(step.to).or_default().push((step.first.0, step.last.0)));
        let epsilons = sorted(state.epsilons.iter().copied());
        let targets = sorted(ranges.keys().chain(&epsilons).copied());
        let edge = |to| {
            let classes = SymbolSet::new(ranges.remove(&to).unwrap_or_default());
            Edge { to, has_epsilon: epsilons.binary_search(&to).is_ok(), classes }
        };
        targets.into_iter().map(edge).collect()
    }
}

impl PartialEq for Automaton {
    fn eq(&self, other: &Automaton) -> bool {
        let describe = |automaton: &Automaton, state| {
            let edges = automaton.edges(state).into_iter();
            let edges = edges
                .map(|edge| (edge.to, edge.has_epsilon, automaton.alphabet.symbols(&edge.classes)));
            (automaton.is_final(state), automaton.rule(state), Vec::from_iter(edges))
        };
        (self.start, &self.names, self.alphabet()) == (other.start, &other.names, other.alphabet())
            && self.states().all(|state| describe(self, state) == describe(other, state))
    }
}

impl Eq for Automaton {}

pub(super) fn sorted(states: impl Iterator<Item = StateId>) -> Vec<StateId> {
    let mut states = Vec::from_iter(states);
    states.sort_unstable();
    states.dedup();
    states
}
