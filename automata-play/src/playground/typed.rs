//! An automaton and its test strings, as they are typed.

use super::Failure;
use crate::Operand;
use automata_compiler::toolkit::{Automaton, Loaded, Notation};
use serde::Deserialize;

/// The most states that the page may ask for.
const MAX_STATES: usize = 1_000_000;

/// A regex, a table or a JFLAP file. Which of them shows in the text.
#[derive(Deserialize)]
pub struct Typed {
    source: String,
    #[serde(default)]
    notation: Choice,
    limit: Option<usize>,
}

#[derive(Clone, Copy, Default, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Choice {
    #[default]
    Rust,
    Textbook,
}

/// What has been made of a text.
pub struct Reading {
    pub operand: Operand,
    /// As what it was read, such as "a regex in textbook notation".
    pub form: String,
    /// What its writer may not have meant.
    pub notes: Vec<String>,
}

impl Typed {
    pub fn notation(&self) -> Notation {
        if self.notation == Choice::Textbook { Notation::Textbook } else { Notation::Rust }
    }

    pub fn read(&self) -> Result<Reading, Failure> {
        let (form, mut operand, notes) = match self.table() {
            Some(table) => {
                let Loaded { automaton, notes, .. } = table?;
                let form = if self.is_xml() { "a JFLAP file" } else { "a table" };
                let advice =
                    |note: &String| note.replace("with `--textbook`", "with the notation Textbook");
                (form, Operand::table(String::new(), automaton), notes.iter().map(advice).collect())
            }
            None => {
                let text = self.source.trim_end_matches('\n');
                let operand = Operand::regex(text, self.notation());
                (
                    "a regex",
                    operand.map_err(|error| Failure::in_regex(&error, text))?,
                    self.doubts(text),
                )
            }
        };
        if let Some(limit) = self.limit {
            operand.automaton = operand.automaton.with_max_states(limit.min(MAX_STATES));
        }
        let notation = if self.notation == Choice::Textbook { "textbook" } else { "Rust" };
        Ok(Reading { operand, form: format!("{form} in {notation} notation"), notes })
    }

    fn is_xml(&self) -> bool {
        ["<?xml", "<structure"].iter().any(|start| self.source.trim_start().starts_with(start))
    }

    /// The table or its mistake, if the text is plainly one: it reads as one, or has the marks of one.
    fn table(&self) -> Option<Result<Loaded, Failure>> {
        let text = self.source.trim();
        let has_rows = text.contains('\n') && !text.starts_with("(?x");
        let starts_row = |line: &str| {
            let line = line.trim_start_matches([' ', '\t', '*', '|']);
            ["->", "→", "=>", "---", r"\begin"].iter().any(|mark| line.starts_with(mark))
        };
        let is_marked = self.is_xml()
            || text.starts_with(r"\begin")
            || (has_rows && (text.lines().any(starts_row) || text.contains(['\t', ','])));
        let is_one_row = text.starts_with("-> ") || text.starts_with("→ ");
        let load = || Automaton::load("table", self.source.as_bytes(), self.notation());
        let table = (is_marked || has_rows || is_one_row).then(load);
        let table = table.filter(|table| is_marked || table.is_ok())?;
        Some(table.map_err(|error| Failure::in_text(&error, &self.source)))
    }

    fn doubts(&self, regex: &str) -> Vec<String> {
        let doubts = [
            (
                Operand::is_likely_textbook(regex, self.notation()),
                "here `+` means one or more, and spaces, ε, λ, ∅ and ∪ are ordinary symbols: for a regex from a book, choose the notation Textbook",
            ),
            (
                regex.trim().contains('\n') && !regex.starts_with("(?x"),
                "these lines are read as one regex: in a table, put `->` before the start state",
            ),
        ];
        doubts.into_iter().filter(|doubt| doubt.0).map(|doubt| doubt.1.into()).collect()
    }

    /// The test string that `line` stands for. In Rust's notation, a sign for the empty string may be a text too.
    pub fn string<'a>(&self, line: &'a str, automaton: &Automaton) -> &'a str {
        let is_text = || {
            let alphabet = automaton.alphabet();
            self.notation == Choice::Rust && line.chars().all(|symbol| alphabet.contains(symbol))
        };
        if ["ε", "ϵ", "λ", "Λ", "\"\""].contains(&line.trim()) && !is_text() {
            ""
        } else {
            line
        }
    }
}
