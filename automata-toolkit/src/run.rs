//! Running an automaton by keeping the set of states that it can be in.

use super::automaton::sorted;
use super::{Automaton, State};
use automata_theory::{Closure, StateId};
use std::fmt;

/// How a run ends. `outcome as u8` gives its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Outcome {
    /// The input ended in a final state.
    Accepted = 0,
    /// The input ended in a state that is not final.
    NotFinal = 1,
    /// A symbol is outside the alphabet.
    UnknownSymbol = 2,
    /// A symbol of the alphabet has no move.
    NoMove = 3,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Outcome::Accepted => "accepted",
            Outcome::NotFinal => "rejected: the input ended in a non-final state",
            Outcome::UnknownSymbol => "rejected: a symbol is outside the alphabet",
            Outcome::NoMove => "rejected: a symbol has no move",
        })
    }
}

/// A run, step by step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trace {
    /// How it ended.
    pub outcome: Outcome,
    /// The states before the input, then after each symbol that had a move.
    pub steps: Vec<Vec<State>>,
}

/// How a scanner reads one token.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LongestMatch {
    /// The states before the input, then after each symbol, until one has no move.
    pub steps: Vec<Vec<State>>,
    /// How many symbols the last match has. The scanner falls back over the further ones.
    pub length: Option<usize>,
}

impl Automaton {
    /// Reads on for as long as there is a move, and remembers the last final state.
    pub fn longest_match(&self, input: &str) -> LongestMatch {
        let steps = self.trace(input).steps;
        let length =
            steps.iter().rposition(|states| states.iter().any(|&state| self.is_final(state)));
        LongestMatch { steps, length }
    }

    /// The states that ε-moves lead to from `states`, these included, in order.
    pub fn closure(&self, states: impl IntoIterator<Item = State>) -> Vec<State> {
        let seeds = Vec::from_iter(states.into_iter().map(|state| state.0));
        in_order(Closure::new(&self.nfa).of(&self.nfa, &seeds))
    }

    /// Runs on `input`. An NFA is simulated directly, so no DFA is built.
    pub fn run(&self, input: &str) -> Outcome {
        self.simulate(input, |_| {})
    }

    /// The same, with the states on the way.
    pub fn trace(&self, input: &str) -> Trace {
        let mut steps = Vec::new();
        let outcome = self.simulate(input, |states| steps.push(in_order(states)));
        Trace { outcome, steps }
    }

    fn simulate(&self, input: &str, mut visit: impl FnMut(&[StateId])) -> Outcome {
        let (mut closure, mut seeds, mut symbols) =
            (Closure::new(&self.nfa), vec![self.start], input.chars());
        loop {
            let states = closure.of(&self.nfa, &seeds);
            visit(states);
            let Some(symbol) = symbols.next() else {
                let is_final = states.iter().any(|&state| self.is_final(State(state)));
                return if is_final { Outcome::Accepted } else { Outcome::NotFinal };
            };
            let Some(class) = self.alphabet.class_of(symbol.into()) else {
                return Outcome::UnknownSymbol;
            };
            let moves = states.iter().flat_map(|state| &self.nfa.states[state.index()].moves);
            seeds.clear();
            seeds.extend(
                moves.filter(|step| (step.first..=step.last).contains(&class)).map(|step| step.to),
            );
            if seeds.is_empty() {
                return Outcome::NoMove;
            }
        }
    }

    /// The rule that wins among `states`, as after the last step of a lexer's trace.
    pub fn winner(&self, states: &[State]) -> Option<String> {
        let ranks =
            states.iter().filter_map(|state| self.nfa.states[state.index()].accept.as_ref());
        self.label(&self.decide(ranks))
    }

    /// What it does with `text`, as the end of a sentence.
    #[doc(hidden)]
    pub fn verdict(&self, text: &str) -> String {
        let trace = self.trace(text);
        match trace.steps.last().and_then(|states| self.winner(states)) {
            _ if trace.outcome != Outcome::Accepted => "rejects it".into(),
            Some(rule) => format!("accepts it as {rule}"),
            None => "accepts it".into(),
        }
    }
}

fn in_order(states: &[StateId]) -> Vec<State> {
    sorted(states.iter().copied()).into_iter().map(State).collect()
}
