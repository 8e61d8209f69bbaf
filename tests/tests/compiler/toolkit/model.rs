//! Random automata that run without the toolkit.

use automata_compiler::toolkit::{Automaton, Builder, Outcome};
use fastrand::Rng;
use std::collections::BTreeSet;

/// Characters that mean something in a regex or a table.
const SYMBOLS: [char; 8] = ['a', '-', '[', ']', ' ', 'ε', '\n', '*'];

/// An ε-NFA as plain data, so that it can be run without the toolkit.
pub struct Model {
    pub symbols: Vec<char>,
    moves: Vec<(usize, Option<char>, usize)>,
    is_final: Vec<bool>,
}

impl Model {
    fn random(random: &mut Rng, symbols: &[char]) -> Model {
        let (states, symbols) = (random.usize(1..6), symbols[random.usize(..2)..].to_vec());
        let step = |random: &mut Rng| {
            (
                random.usize(..states),
                random.choice(&symbols).copied().filter(|_| random.u32(..6) > 0),
                random.usize(..states),
            )
        };
        let moves = (0..random.usize(..4 * states)).map(|_| step(random)).collect();
        Model { moves, is_final: (0..states).map(|_| random.u32(..3) == 0).collect(), symbols }
    }

    pub fn build(&self) -> Automaton {
        self.build_with(&["p", "{p,q}", "q", "(1,2)", "é'"])
    }

    pub fn build_with(&self, names: &[&str]) -> Automaton {
        let mut builder = Builder::new();
        let states = Vec::from_iter(
            names[..self.is_final.len()].iter().map(|&name| builder.add_state(name)),
        );
        builder.add_symbols(automata_compiler::toolkit::Symbols::from_iter(
            self.symbols.iter().copied(),
        ));
        for &(from, symbol, to) in &self.moves {
            match symbol {
                Some(symbol) => builder.add_move(states[from], symbol, states[to]),
                None => builder.add_epsilon(states[from], states[to]),
            };
        }
        states
            .iter()
            .zip(&self.is_final)
            .filter(|(_, is_final)| **is_final)
            .for_each(|(&state, _)| _ = builder.set_final(state));
        builder.build(states[0]).unwrap()
    }

    pub fn accepts(&self, text: &str) -> bool {
        let step = |states: &BTreeSet<usize>, symbol| {
            BTreeSet::from_iter(
                self.moves
                    .iter()
                    .filter(|(from, on, _)| *on == symbol && states.contains(from))
                    .map(|(_, _, to)| *to),
            )
        };
        let close =
            |states| self.is_final.iter().fold(states, |states, _| &states | &step(&states, None));
        let end = text
            .chars()
            .fold(close(BTreeSet::from([0])), |states, symbol| close(step(&states, Some(symbol))));
        end.iter().any(|&state| self.is_final[state])
    }
}

pub fn accepts(automaton: &Automaton, text: &str) -> bool {
    automaton.run(text) == Outcome::Accepted
}

/// Calls `check` with pairs of models, and with all short texts over their symbols, shortest first.
pub fn for_each_pair(seed: u64, check: impl Fn([&Model; 2], &[String])) {
    for_each_pair_over(&SYMBOLS, seed, check);
}

/// The same, with three of `alphabet` each time.
pub fn for_each_pair_over(alphabet: &[char], seed: u64, check: impl Fn([&Model; 2], &[String])) {
    let random = &mut Rng::with_seed(seed);
    for _ in 0..150 {
        let symbols = random.choose_multiple(alphabet.iter().copied(), 3);
        let mut texts = vec![String::new()];
        for index in 0..40 {
            texts.extend(
                symbols
                    .iter()
                    .map(|symbol| format!("{}{symbol}", texts[index]))
                    .collect::<Vec<_>>(),
            );
        }
        check([&Model::random(random, &symbols), &Model::random(random, &symbols)], &texts);
    }
}
