//! The ε-closure of each state.

use super::wrapped;
use crate::{Automaton, State, automaton::sorted, printable};
use automata_source::Error;
use automata_theory::Closure;
use std::fmt;

/// The ε-closure of each state of an automaton. It displays as one line for each.
#[derive(Clone, Debug)]
pub struct Closures {
    names: Vec<String>,
    members: Vec<Vec<State>>,
}

impl Closures {
    /// The states that ε-moves lead to from `state`, itself included, in order.
    pub fn of(&self, state: State) -> &[State] {
        &self.members[state.index()]
    }
}

impl Automaton {
    /// The ε-closure of each state.
    pub fn closures(&self) -> Result<Closures, Error> {
        let (mut closure, mut budget) = (Closure::new(&self.nfa), self.budget());
        let members = self.states().map(|state| {
            let members = sorted(closure.of(&self.nfa, &[state.0]).iter().copied());
            budget.spend(8 * members.len()).map_err(|limit| self.over(limit))?;
            Ok(members.into_iter().map(State).collect())
        });
        Ok(Closures { members: members.collect::<Result<_, Error>>()?, names: self.names.clone() })
    }
}

impl fmt::Display for Closures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.names.iter().zip(&self.members).try_for_each(|(name, members)| {
            let names =
                Vec::from_iter(members.iter().map(|member| self.names[member.index()].as_str()))
                    .join(",");
            writeln!(
                f,
                "{}}}",
                wrapped(
                    &format!("ε-closure({}) = {{", printable(name)),
                    names.split_inclusive(',')
                )
            )
        })
    }
}
