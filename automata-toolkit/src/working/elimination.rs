//! From an automaton to a regex, one state at a time.

use crate::eliminate::{Arrow, too_large};
use crate::{Automaton, Notation, Regex, printable};
use automata_source::Error;
use std::fmt;

/// The most parts in all the regexes of the working.
const MAX_SIZE: usize = 1_000_000;

/// The steps of state elimination. It displays as the edges at first, and the new ones after each step.
#[derive(Clone, Debug)]
pub struct Elimination {
    /// The states, then the new start and the new final state.
    names: Vec<String>,
    /// The state that is removed, and the edges that this adds or changes.
    steps: Vec<(Option<usize>, Vec<Arrow>)>,
    regex: Regex,
    notation: Notation,
}

impl Elimination {
    /// The result.
    pub fn regex(&self) -> &Regex {
        &self.regex
    }

    /// The names of the states, in the order that they were removed.
    pub fn order(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().filter_map(|(state, _)| Some(self.names[(*state)?].as_str()))
    }
}

impl Automaton {
    /// Eliminates the states of this automaton as it stands, and keeps each step, to show in `notation`.
    pub fn elimination(&self, notation: Notation) -> Result<Elimination, Error> {
        let (mut steps, mut size) = (Vec::new(), 0_usize);
        let regex = self.eliminate(|state, arrows| {
            size = arrows.iter().fold(size, |size, arrow| size.saturating_add(arrow.regex.size()));
            steps.extend((size <= MAX_SIZE).then_some((state, arrows)));
        })?;
        let names = self
            .names
            .iter()
            .cloned()
            .chain(["start", "end"].map(|name| self.new_name(name)))
            .collect();
        if size <= MAX_SIZE {
            Ok(Elimination { names, steps, regex, notation })
        } else {
            Err(too_large())
        }
    }
}

impl fmt::Display for Elimination {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |state: usize| printable(&self.names[state]);
        for (state, arrows) in &self.steps {
            match state {
                None => writeln!(f, "With a new start state and one new final state:")?,
                Some(state) => writeln!(
                    f,
                    "\nRemove {}:{}",
                    name(*state),
                    if arrows.is_empty() { " no path leads through it" } else { "" }
                )?,
            }
            for Arrow { from, to, regex } in arrows {
                writeln!(
                    f,
                    "  {} → {}: {}",
                    name(*from),
                    name(*to),
                    Regex::new(regex.clone()).display(self.notation)
                )?;
            }
        }
        writeln!(f, "\nRegex: {}", self.regex.display(self.notation))
    }
}
