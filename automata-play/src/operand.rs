//! An automaton, with what it was made from.

use automata_compiler::toolkit::{Automaton, Notation, Regex};
use automata_compiler::{Error, Grammar};
use serde::Deserialize;

/// Comparing two readings of a regex is only for a note, so it gives up early.
const MAX_STATES: usize = 2000;

/// How far an automaton is on its way to the minimal DFA.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Stage {
    /// The ε-NFA, or a table as given
    Nfa,
    /// After the subset construction
    Dfa,
    /// The minimal DFA
    Min,
}

/// What a command works on.
pub struct Operand {
    /// Its file, or its regex.
    pub name: String,
    /// As it was given.
    pub automaton: Automaton,
    /// The grammar of which it is a mode.
    pub grammar: Option<Grammar>,
    /// The regex that it is made from.
    pub regex: Option<Regex>,
    /// What its user would like to see: a table as they wrote it, and else the minimal DFA.
    pub usual_stage: Stage,
}

impl Operand {
    /// One that was given state by state.
    pub fn table(name: String, automaton: Automaton) -> Operand {
        Operand { name, automaton, grammar: None, regex: None, usual_stage: Stage::Nfa }
    }

    /// Reads a regex.
    pub fn regex(text: &str, notation: Notation) -> Result<Operand, Error> {
        let regex = Regex::parse_in(text, notation)?;
        let operand = Operand::table(text.into(), regex.to_automaton()?);
        Ok(Operand { regex: Some(regex), usual_stage: Stage::Min, ..operand })
    }

    /// Whether `text` looks like a regex from a book, and would there mean something else than it does in `notation`.
    pub fn is_likely_textbook(text: &str, notation: Notation) -> bool {
        let is_bookish = text
            .contains(['ε', 'ϵ', 'λ', '∅', '∪', '∗', '⋆', '⁺', '·', '⋅', '∙', '∘'])
            || (text.contains(['+', ' ']) || text.contains("^*"))
                && !text.contains(['[', '\\', '{', '?', '.']);
        let example = |book: Regex| {
            Regex::parse(text)?
                .to_automaton()?
                .with_max_states(MAX_STATES)
                .counterexample(&book.to_automaton()?)
        };
        notation == Notation::Rust
            && is_bookish
            && Regex::parse_in(text, Notation::Textbook).is_ok_and(|book| example(book) != Ok(None))
    }

    /// The automaton at `stage`.
    pub fn at(&self, stage: Stage) -> Result<Automaton, Error> {
        stage.of(&self.automaton)
    }
}

impl Stage {
    pub(crate) fn of(self, automaton: &Automaton) -> Result<Automaton, Error> {
        match self {
            Stage::Nfa => Ok(automaton.clone()),
            Stage::Dfa => automaton.determinize(),
            Stage::Min => automaton.minimize(),
        }
    }
}
