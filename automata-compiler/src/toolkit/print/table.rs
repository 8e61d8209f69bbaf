//! Transition tables, in the form that `table` reads.

use crate::automata::StateId;
use crate::toolkit::automaton::sorted;
use crate::toolkit::symbols::as_column;
use crate::toolkit::table::RULE;
use crate::toolkit::{Automaton, State, printable};
use std::fmt;

/// A longer cell overhangs, so that one Unicode class does not widen every row.
const MAX_WIDTH: usize = 40;

impl Automaton {
    /// `note` gives a further column, right after the names.
    pub(in crate::toolkit) fn write_table(
        &self,
        f: &mut fmt::Formatter<'_>,
        note: impl Fn(State) -> Option<String>,
    ) -> fmt::Result {
        // A header needs at least one column.
        let has_epsilon = self.has_epsilon_moves() || self.columns.is_empty();
        let (is_deterministic, has_set_names) =
            (self.is_deterministic(), self.names.iter().any(|name| name.starts_with('{')));
        let cell = |targets: Vec<StateId>| {
            let names =
                Vec::from_iter(targets.iter().map(|target| self.names[target.index()].as_str()));
            let mut set = format!("{{{}}}", names.join(","));
            // A set must not be taken for the state that is named like it.
            while has_set_names && names.len() > 1 && self.names.contains(&set) {
                set.insert_str(1, &format!("{},", names[0]));
            }
            match names[..] {
                [] => "-".to_owned(),
                [only] if is_deterministic || has_set_names => only.to_owned(),
                _ => set,
            }
        };
        let row = |state: State| {
            let marker = [(state == self.start(), "->"), (self.is_final(state), "*")];
            let marker = String::from_iter(
                marker.into_iter().filter_map(|(applies, marker)| applies.then_some(marker)),
            );
            let epsilon = has_epsilon
                .then(|| sorted(self.nfa.states[state.index()].epsilons.iter().copied()));
            let targets = epsilon
                .into_iter()
                .chain(self.columns.iter().map(|&class| self.targets(state.0, class)));
            let rule = self.rule(state).map(|rule| format!("{RULE} {rule}"));
            let cells = [marker, self.name(state).to_owned()]
                .into_iter()
                .chain(note(state))
                .chain(targets.map(cell))
                .chain(rule);
            Vec::from_iter(cells.map(|cell| printable(&cell)))
        };

        let corner = vec![String::new(); 2 + usize::from(note(self.start()).is_some())];
        let heads = has_epsilon
            .then(|| "ε".to_owned())
            .into_iter()
            .chain(self.columns().map(|column| self.spelled(as_column(&column.0))));
        let header = Vec::from_iter(corner.into_iter().chain(heads));
        let rows = || [header.clone()].into_iter().chain(self.states().map(row));
        let mut widths = vec![0; header.len() + 1];
        for row in rows() {
            let lengths = row.iter().map(|cell| cell.chars().count());
            widths
                .iter_mut()
                .zip(lengths)
                .filter(|(_, length)| *length <= MAX_WIDTH)
                .for_each(|(width, length)| *width = length.max(*width));
        }
        rows().try_for_each(|row| {
            let line = String::from_iter(
                row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  ")),
            );
            writeln!(f, "{}", line.trim_end())
        })
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(f, |_| None)
    }
}
