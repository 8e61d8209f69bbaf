//! A table that has been cut into heads and rows, and the automaton that it describes.

use super::cell::{Cell, Depth, Dialect, Mistake};
use super::heads::{self, Head};
use super::names::{NO_MOVE, is_no_move, is_state_name, members, unmarked, unordered};
use crate::{Builder, Notation, State};
use automata_syntax::diagnostic::nearest;
use automata_theory::{Map, Set};

#[derive(Default)]
pub struct Row {
    /// The place of it all.
    pub line: Cell,
    pub is_start: bool,
    pub is_final: bool,
    /// The name, then a cell for each column.
    pub cells: Vec<Cell>,
    pub rule: Option<String>,
}

pub struct Sheet {
    /// `None` for a plain table.
    pub dialect: Option<Dialect>,
    pub heads: Vec<Cell>,
    /// Not empty.
    pub rows: Vec<Row>,
}

impl Sheet {
    /// The automaton with its start, and notes.
    pub fn build(&self, notation: Notation) -> Result<(Builder, State, Vec<String>), Mistake> {
        let (mut builder, mut notes) = (Builder::new(), Vec::new());
        let columns = self.columns(notation, &mut builder, &mut notes)?;
        let names = Vec::from_iter(
            self.rows.iter().map(|row| row.cells.first().map(Cell::name).unwrap_or_default()),
        );
        let (states, start) = self.states(&names, &mut builder)?;
        for (row, name) in self.rows.iter().zip(&names) {
            let from = states.by_name[name.as_str()];
            for (cell, column) in row.cells[1..].iter().zip(&columns) {
                for to in states.targets(cell, self.dialect)? {
                    match *column {
                        Some(column) => builder.add_move_in(from, column, to),
                        None => _ = builder.add_epsilon(from, to),
                    }
                }
            }
        }
        let Some(start) = start else {
            return self.rows[0]
                .line
                .mistake(Depth::Start, "no state is the start\nhelp: put `->` before its name");
        };
        Ok((builder, start, notes))
    }

    /// The builder's number for each column, or `None` for ε.
    fn columns(
        &self,
        notation: Notation,
        builder: &mut Builder,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Option<usize>>, Mistake> {
        let mut seen = Set::default();
        let column = |cell: &Cell| {
            let column = match heads::head(cell, self.dialect.is_some())? {
                Head::Epsilon => None,
                Head::Lambda(_) if notation == Notation::Textbook => None,
                Head::Lambda(letter) => {
                    notes.push(format!("the column `{letter}` is read as that letter; with `--textbook` it is ε, which gives another answer"));
                    Some(builder.column(letter.into()))
                }
                Head::Symbols(symbols) => Some(builder.column(symbols)),
            };
            if seen.insert(column) {
                Ok(column)
            } else {
                cell.mistake(Depth::Heads, "this column is there twice")
            }
        };
        self.heads.iter().map(column).collect()
    }

    fn states<'a>(
        &self,
        names: &'a [String],
        builder: &mut Builder,
    ) -> Result<(States<'a>, Option<State>), Mistake> {
        let (mut states, mut start) = (States::default(), None);
        for (row, name) in self.rows.iter().zip(names) {
            if row.cells.len() != self.heads.len() + 1 {
                let (expected, found) = (self.heads.len(), row.cells.len().saturating_sub(1));
                let spaces = if self.dialect.is_none_or(|it| it == Dialect::Spaces) {
                    "separate cells with spaces or tabs, and "
                } else {
                    ""
                };
                let message = format!(
                    "expected {expected} cells after the state's name, found {found}\nhelp: {spaces}write `-` where there is no move"
                );
                return row.line.mistake(Depth::Rows, message);
            }
            if !is_state_name(name) {
                return row.cells[0].mistake(Depth::Rows, "this cannot be the name of a state\nhelp: use one word, with any comma inside balanced brackets");
            }
            let state = builder.add_state(name);
            if states.by_name.insert(name, state).is_some() {
                return row.cells[0].mistake(Depth::Rows, "this state already has a row");
            }
            if let Some(members) = unordered(name).filter(|_| self.dialect.is_some()) {
                states.by_members.entry(members).and_modify(|it| *it = None).or_insert(Some(state));
            }
            if row.is_start && start.replace(state).is_some() {
                return row.line.mistake(
                    Depth::Rows,
                    "this is a second start state\nhelp: add one start state with ε-moves to both",
                );
            }
            match &row.rule {
                Some(_) if !row.is_final => {
                    return row.line.mistake(
                        Depth::Rows,
                        "only a final state can name a rule\nhelp: mark it with `*`",
                    );
                }
                Some(rule) if !rule.is_empty() => builder.set_rule(state, rule),
                _ if row.is_final => _ = builder.set_final(state),
                _ => {}
            }
        }
        Ok((states, start))
    }
}

#[derive(Default)]
struct States<'a> {
    by_name: Map<&'a str, State>,
    /// For the names that are sets. `None` if two have these members.
    by_members: Map<Vec<&'a str>, Option<State>>,
}

impl States<'_> {
    fn targets(&self, cell: &Cell, dialect: Option<Dialect>) -> Result<Vec<State>, Mistake> {
        let text = cell.name();
        let set = text.strip_prefix('{').and_then(|rest| members(rest.strip_suffix('}')?));
        // The states of a subset table are named like sets, and its sink like `∅`.
        let is_one = self.by_name.contains_key(text.as_str())
            || set.iter().flatten().any(|it| !self.by_name.contains_key(it));
        let names = match (self.find(&text, dialect).filter(|_| is_one || set.is_none()), set) {
            (Some(state), _) => return Ok(vec![state]),
            _ if NO_MOVE.contains(&text.as_str()) || (dialect.is_some() && is_no_move(&text)) => {
                Vec::new()
            }
            (_, Some(members)) => members,
            _ if dialect.is_some_and(|it| it != Dialect::Spaces) => {
                members(&text).unwrap_or(vec![&text])
            }
            _ => vec![text.as_str()],
        };
        let state = |name: &str| match self.find(name, dialect) {
            Some(state) => Ok(state),
            None => cell.mistake(
                Depth::Cells,
                format_args!("unknown state `{name}`\nhelp: {}", self.advice(name)),
            ),
        };
        names.into_iter().map(state).collect()
    }

    fn find(&self, name: &str, dialect: Option<Dialect>) -> Option<State> {
        let exact = |name: &str| {
            self.by_name.get(name).copied().or_else(|| *self.by_members.get(&unordered(name)?)?)
        };
        exact(name).or_else(|| exact(dialect.map(|_| unmarked(name).1)?))
    }

    fn advice(&self, unknown: &str) -> String {
        match nearest(unknown, self.by_name.keys().copied().take(1000)) {
            _ if unknown.contains(',') => format!("write a set in braces: `{{{unknown}}}`"),
            Some(near) => format!("give it a row, or did you mean `{near}`?"),
            None => "give it a row, or write `-` for no move".into(),
        }
    }
}
