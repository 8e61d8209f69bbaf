//! Reading automata. `docs/toolkit.md` describes the formats.
//!
//! A text is first read as a [`plain`] table, which is the format that we print. Only if it is
//! none, it is cut into cells in each way that people do that ([`grid`]), and read more
//! leniently ([`loose`]). So no further leniency can change what a plain table means.

mod cell;
mod grid;
mod heads;
#[cfg(feature = "course")]
mod jflap;
mod latex;
mod loose;
mod names;
mod plain;
mod sheet;

pub(super) use {
    heads::EPSILON,
    names::{RULE, is_ordinary_name, is_state_name},
    plain::is_decoration,
};

use super::{Automaton, Notation};
use automata_source::Error;
use automata_source::{SourceFile, decode};
use cell::Mistake;
use std::{io::Read, path::Path};

/// The most bytes in a plain table.
const MAX_PLAIN_SIZE: usize = 256 << 20;

/// The most bytes in any other format.
const MAX_SIZE: usize = 8 << 20;

/// An automaton as it was read, with what its writer may not have meant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Loaded {
    /// The automaton.
    pub automaton: Automaton,
    /// Remarks, each a sentence with its remedy.
    pub notes: Vec<String>,
}

impl Automaton {
    /// Reads a transition table, or a JFLAP file.
    pub fn from_table(text: &str) -> Result<Automaton, Error> {
        read(&SourceFile::new("table", text), Notation::Rust).map(|loaded| loaded.automaton)
    }

    /// The same from a file, in UTF-8 or marked UTF-16.
    pub fn read_table(path: impl AsRef<Path>) -> Result<Automaton, Error> {
        let name = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(|cause| Error::unreadable(&name, cause))?;
        Automaton::load(&name, file, Notation::Rust).map(|loaded| loaded.automaton)
    }

    /// The same from any input, with notes. Messages call it `name`. In a textbook's notation, `λ` is ε.
    pub fn load(name: &str, input: impl Read, notation: Notation) -> Result<Loaded, Error> {
        let mut bytes = Vec::new();
        input
            .take(MAX_PLAIN_SIZE as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|cause| Error::unreadable(name, cause))?;
        if bytes.len() > MAX_PLAIN_SIZE {
            return Err(Error::unreadable(
                name,
                format_args!("it is too large: the limit is {} MiB", MAX_PLAIN_SIZE >> 20),
            ));
        }
        read(
            &SourceFile::new(
                name,
                &decode(&bytes).map_err(|cause| Error::unreadable(name, cause))?,
            ),
            notation,
        )
    }
}

impl std::str::FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Automaton, Error> {
        Automaton::from_table(text)
    }
}

fn read(source: &SourceFile, notation: Notation) -> Result<Loaded, Error> {
    let lines = Vec::from_iter(source.text.lines());
    let first = match plain::sheet(&lines)
        .ok_or_else(|| Error::new(format_args!("{} holds no table", source.name)))?
        .and_then(|it| it.build(notation))
    {
        Ok((builder, start, notes)) => return Ok(noted(builder.build(start)?, notes)),
        Err(mistake) => mistake,
    };
    if source.text.len() > MAX_SIZE {
        let limit = format!(
            "the file is too large for any format but a plain table: the limit is {} MiB",
            MAX_SIZE >> 20
        );
        return Err(report(
            source,
            Mistake { message: format!("{}\nnote: {limit}", first.message), ..first },
        ));
    }
    if ["<?xml", "<structure", "<!"].iter().any(|start| source.text.trim_start().starts_with(start))
    {
        #[cfg(feature = "course")]
        return jflap::read(source, notation).map(|(automaton, notes)| noted(automaton, notes));
        #[cfg(not(feature = "course"))]
        return Err(Error::new(
            "reading JFLAP files needs the feature `course` of automata-compiler",
        ));
    }
    // Of all the readings, the one that gets furthest has the real mistake.
    let mut best = first;
    for grid in grid::all(&lines) {
        match loose::sheet(grid).and_then(|sheet| sheet.build(notation)) {
            Ok((builder, start, notes)) => return Ok(noted(builder.build(start)?, notes)),
            Err(mistake) if mistake.progress() > best.progress() => best = mistake,
            Err(_) => {}
        }
    }
    Err(report(source, best))
}

fn report(source: &SourceFile, Mistake { cell, message, .. }: Mistake) -> Error {
    let line = source.text.lines().nth(cell.line).unwrap_or_default();
    let [start, end] = [cell.span.start, cell.span.end]
        .map(|it| (0..=it.min(line.len())).rfind(|&it| line.is_char_boundary(it)).unwrap_or(0));
    source.error_at(&message, cell.line + 1, line, start..end.max(start))
}

fn noted(automaton: Automaton, mut notes: Vec<String>) -> Loaded {
    let marked = automaton
        .states()
        .map(|state| automaton.name(state))
        .find(|name| name.contains(['*', '∗']));
    // One plain state is how the empty language is written on purpose.
    let is_meant = automaton.len() == 1 && marked.is_none();
    if !is_meant && !automaton.states().any(|state| automaton.is_final(state)) {
        let cause = marked
            .map_or(String::new(), |name| format!("`{name}` is read as a name, star and all, so "));
        notes.push(format!("{cause}no state is final, and nothing is accepted: in a table, put `*` before a final state's name"));
    }
    Loaded { automaton, notes }
}
