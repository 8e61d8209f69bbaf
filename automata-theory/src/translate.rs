//! Moving an automaton to another alphabet.

use crate::{Alphabet, Class, Move, Nfa, SymbolSet};

impl<A: Clone> Nfa<A> {
    /// The same automaton over `new`, in which the symbols between two states are a union of classes.
    pub fn translated(&self, old: &Alphabet, new: &Alphabet) -> Nfa<A> {
        let images = Vec::from_iter(old.classes().map(|class| new.classes_in(old.members(class))));
        let mut nfa = self.clone();
        for state in &mut nfa.states {
            let translate = |step: &Move| {
                let ranges = images[step.first.index()..=step.last.index()].iter().flatten();
                let (classes, to) =
                    (SymbolSet::new(ranges.map(|(first, last)| (first.0, last.0))), step.to);
                Vec::from_iter(classes.ranges().iter().map(|&(first, last)| Move {
                    first: Class(first),
                    last: Class(last),
                    to,
                }))
            };
            state.moves = state.moves.iter().flat_map(translate).collect();
        }
        nfa
    }
}
