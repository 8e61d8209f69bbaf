//! The rules that match at the start of a token too, and why each has lost.

use crate::spelled;
use automata_compiler::Grammar;
use automata_compiler::toolkit::{Automaton, State};
use serde_json::{Value, json};

/// A rule's longest match. A lower state has the better rank.
struct Entry {
    label: String,
    length: usize,
    state: State,
}

/// The losers at the start of `text`, in the mode of `nfa`, where a token of `kind` has come to have `length` symbols.
pub fn losers(
    grammar: &Grammar,
    nfa: &Automaton,
    text: &str,
    kind: Option<&str>,
    length: usize,
) -> Vec<Value> {
    let mut entries = Vec::new();
    for (length, states) in nfa.trace(text).steps.into_iter().enumerate() {
        entries.extend(
            states
                .into_iter()
                .filter_map(|state| Some(Entry { label: nfa.rule(state)?, length, state })),
        );
    }
    let is_own = |entry: &&Entry| entry.label.split([' ', '?']).next() == kind;
    // A closer makes a token longer than its match, and `keep` or trailing text shorter.
    let own = entries.iter().filter(is_own).min_by_key(|it| {
        (it.length != length, it.length < length, it.length.abs_diff(length), it.state)
    });
    let mut longest: Vec<&Entry> = Vec::new();
    for entry in entries.iter().rev().filter(|it| !is_own(it)) {
        longest.extend(longest.iter().all(|it| it.label != entry.label).then_some(entry));
    }
    let priority = |entry: &Entry| grammar.priority_of(entry.label.trim_end_matches('?'));
    let loser = |entry: &Entry| {
        let reason = match own {
            Some(own) if entry.length < own.length => "its match is shorter",
            Some(own) if entry.length == own.length && priority(entry) < priority(own) => {
                "its match is as long, but its priority is lower"
            }
            Some(own) if entry.length == own.length && entry.state > own.state => {
                "its match is as long, but it is written later"
            }
            _ => "its lookahead, its anchor or its closer fails here",
        };
        let matched = spelled(&String::from_iter(text.chars().take(entry.length)), nfa);
        json!({ "rule": entry.label.trim_end_matches('?'), "matches": matched, "reason": reason })
    };
    longest.into_iter().map(loser).collect()
}
