//! The syntax tree of a regex.

use crate::{Notation, Regex};
use automata_theory::{Term, TermKind};

/// Appends `regex`. The lines of its operands start with `margin`.
pub fn tree(text: &mut String, regex: &Term, notation: Notation, margin: &str) {
    let (label, operands) = match regex.kind() {
        TermKind::Sequence(parts) if !parts.is_empty() => {
            ("concatenation".into(), parts.iter().flat_map(factors).collect())
        }
        TermKind::Choice(parts) => ("union".into(), parts.iter().collect()),
        TermKind::Repeat { body, min, max } => (repetition(*min, *max), vec![body]),
        _ => (Regex::new(regex.clone()).display(notation).to_string(), Vec::new()),
    };
    text.extend([label.as_str(), "\n"]);
    for (index, operand) in operands.iter().enumerate() {
        let (branch, stem) = if index + 1 == operands.len() {
            ("└── ", "    ")
        } else {
            ("├── ", "│   ")
        };
        text.extend([margin, branch]);
        tree(text, operand, notation, &format!("{margin}{stem}"));
    }
}

/// A word is a sequence of its own, though nobody wrote parentheses around it.
fn factors(regex: &Term) -> &[Term] {
    match regex.kind() {
        TermKind::Sequence(parts) if !parts.is_empty() => parts,
        _ => std::slice::from_ref(regex),
    }
}

fn repetition(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "star".into(),
        (1, None) => "plus".into(),
        (0, Some(1)) => "optional".into(),
        (_, None) => format!("{min} times or more"),
        (_, Some(max)) if max == min => format!("{min} times"),
        (_, Some(max)) => format!("{min} to {max} times"),
    }
}
