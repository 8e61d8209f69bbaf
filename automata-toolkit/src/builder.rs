//! Building an automaton state by state.

use super::automaton::Label;
use super::automaton::Ranks;
use super::{Automaton, State, Symbols, printable, read};
use automata_source::Error;
use automata_theory::{Alphabet, Budget, Map, Nfa, Set, StateId, SymbolSet};

/// Builds a DFA, an NFA or an ε-NFA. The alphabet is the symbols that it is given.
///
/// ```
/// use automata_compiler::toolkit::{Builder, Outcome};
///
/// let mut builder = Builder::new();
/// let (even, odd) = (builder.add_state("even"), builder.add_state("odd"));
/// builder.add_move(even, '0'..='9', odd).add_move(odd, '0'..='9', even).set_final(even);
/// assert_eq!(builder.build(even)?.run("123"), Outcome::NotFinal);
/// # Ok::<(), automata_compiler::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    /// Has no moves on symbols until the classes are known.
    nfa: Nfa<Ranks>,
    names: Vec<String>,
    /// The sets of symbols, numbered in the order given.
    sets: Map<SymbolSet, usize>,
    moves: Vec<(StateId, usize, StateId)>,
    ranks: Map<String, usize>,
}

impl Default for Builder {
    fn default() -> Self {
        Builder::new()
    }
}

impl Builder {
    /// A builder without states.
    pub fn new() -> Builder {
        Builder {
            nfa: Nfa::new(),
            names: Vec::new(),
            sets: Map::default(),
            moves: Vec::new(),
            ranks: Map::default(),
        }
    }

    /// Adds a state. Its name must be new, and fit in a table: one word that is not a marker.
    pub fn add_state(&mut self, name: impl Into<String>) -> State {
        self.names.push(name.into());
        State(self.nfa.add_state())
    }

    /// Makes `state` final.
    pub fn set_final(&mut self, state: State) -> &mut Builder {
        self.nfa.set_accept(state.0, Vec::new());
        self
    }

    /// Makes `state` final for `rule`. Rules that are named earlier win.
    pub(super) fn set_rule(&mut self, state: State, rule: &str) {
        let next = self.ranks.len();
        self.nfa.set_accept(state.0, vec![*self.ranks.entry(rule.into()).or_insert(next)]);
    }

    /// Adds a move on each of `symbols`.
    pub fn add_move(
        &mut self,
        from: State,
        symbols: impl Into<Symbols>,
        to: State,
    ) -> &mut Builder {
        let column = self.column(symbols.into());
        self.add_move_in(from, column, to);
        self
    }

    pub(super) fn add_move_in(&mut self, from: State, column: usize, to: State) {
        self.moves.push((from.0, column, to.0));
    }

    /// Adds an ε-move.
    pub fn add_epsilon(&mut self, from: State, to: State) -> &mut Builder {
        self.nfa.add_epsilon(from.0, to.0);
        self
    }

    /// Adds symbols to the alphabet, whether or not a move uses them.
    pub fn add_symbols(&mut self, symbols: impl Into<Symbols>) -> &mut Builder {
        self.column(symbols.into());
        self
    }

    pub(super) fn column(&mut self, symbols: Symbols) -> usize {
        let next = self.sets.len();
        *self.sets.entry(symbols.0).or_insert(next)
    }

    /// The automaton that starts in `start`.
    pub fn build(&self, start: State) -> Result<Automaton, Error> {
        let mut seen = Set::default();
        if let Some(name) =
            self.names.iter().find(|name| !read::is_state_name(name) || !seen.insert(*name))
        {
            return Err(Error::new(format_args!(
                "`{}` cannot name a state: it is taken, or does not fit in a table",
                printable(name)
            )));
        }
        let is_known = |state: &StateId| state.index() < self.names.len();
        let epsilons = self.nfa.states.iter().flat_map(|state| &state.epsilons);
        if !self
            .moves
            .iter()
            .flat_map(|(from, _, to)| [from, to])
            .chain(epsilons)
            .chain([&start.0])
            .all(is_known)
        {
            return Err(Error::new("a state belongs to another builder"));
        }

        let sets = in_order(&self.sets);
        let alphabet = Alphabet::new(
            &SymbolSet::new(sets.iter().flat_map(|set| set.ranges()).copied()),
            &sets,
        );
        let classes = Vec::from_iter(sets.iter().map(|set| alphabet.classes_in(set)));
        let (mut nfa, mut budget) = (self.nfa.clone(), Budget::default());
        for &(from, column, to) in &self.moves {
            budget
                .spend(classes[column].len())
                .map_err(|_| Error::new("the automaton has too many moves"))?;
            classes[column].iter().for_each(|&range| nfa.add_move(from, range, to));
        }

        let mut seen = Set::default();
        let columns = classes
            .iter()
            .flatten()
            .flat_map(|(first, last)| first.0..=last.0)
            .map(automata_theory::Class);
        let rules = in_order(&self.ranks)
            .into_iter()
            .map(|name| Label { name: name.clone(), has_lookahead: false });
        Ok(Automaton {
            columns: columns.filter(|&class| seen.insert(class)).collect(),
            names: self.names.clone(),
            rules: rules.collect(),
            ..Automaton::numbered(alphabet, nfa, start.0)
        })
    }
}

fn in_order<K>(numbered: &Map<K, usize>) -> Vec<&K> {
    let mut entries = Vec::from_iter(numbered);
    entries.sort_by_key(|&(_, number)| number);
    entries.into_iter().map(|(key, _)| key).collect()
}

impl Automaton {
    /// The NFA of `n + 1` states for the strings of 0 and 1 whose `n`-th symbol from
    /// the right is 1. Its minimal DFA has 2ⁿ states.
    pub fn nth_from_right(n: usize) -> Result<Automaton, Error> {
        if !(1..Budget::DEFAULT_MAX_STATES).contains(&n) {
            return Err(Error::new(format_args!(
                "n must be at least 1 and below {}",
                Budget::DEFAULT_MAX_STATES
            )));
        }
        let mut builder = Builder::new();
        let states = Vec::from_iter((0..=n).map(|index| builder.add_state(format!("q{index}"))));
        builder
            .add_move(states[0], '0'..='1', states[0])
            .add_move(states[0], '1', states[1])
            .set_final(states[n]);
        for pair in states[1..].windows(2) {
            builder.add_move(pair[0], '0'..='1', pair[1]);
        }
        builder.build(states[0])
    }
}
