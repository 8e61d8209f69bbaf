//! `automata info`

use crate::console::{Abort, Console, json};
use automata_compiler::toolkit::{Automaton, Notation, Regex, State};
use automata_play::spelled;
use std::io::Write;

/// A longer list is cut short, except in JSON.
const MAX_LISTED: usize = 40;

pub fn run(
    automaton: &Automaton,
    as_json: bool,
    notation: Notation,
    mut console: &Console,
) -> Result<(), Abort> {
    let is_empty = automaton.is_language_empty();
    let minimal_states = if is_empty { 0 } else { automaton.minimize()?.len() };
    let is_deterministic = automaton.is_deterministic();
    let kind = match (is_deterministic, automaton.has_epsilon_moves()) {
        (true, _) => "DFA",
        (_, true) => "ε-NFA",
        _ => "NFA",
    };
    let names =
        |states: Vec<State>| Vec::from_iter(states.into_iter().map(|state| automaton.name(state)));
    let finals = names(automaton.states().filter(|&state| automaton.is_final(state)).collect());
    let [reachable, unreachable, sinks] =
        [automaton.reachable(), automaton.unreachable(), automaton.sinks()].map(names);
    let (alphabet, start) = (
        Regex::one_of(automaton.alphabet()).display(notation).to_string(),
        automaton.name(automaton.start()),
    );

    if as_json {
        let samples = automaton.samples().map(|(state, text)| {
            serde_json::json!({ "state": automaton.name(state), "rule": automaton.rule(state), "text": text })
        });
        let object = serde_json::json!({
            "kind": kind, "states": automaton.len(), "minimal_states": minimal_states, "alphabet": alphabet,
            "deterministic": is_deterministic, "complete": automaton.is_complete(), "empty": is_empty,
            "start": start, "final": finals, "reachable": reachable, "unreachable": unreachable, "sinks": sinks,
            "samples": Vec::from_iter(samples),
        });
        return Ok(writeln!(console, "{}", json(&object))?);
    }

    let list = |names: &[&str]| match names.len() {
        0 => "none".to_owned(),
        1..=MAX_LISTED => names.join(" "),
        count => format!("{} … ({count} in all)", names[..MAX_LISTED].join(" ")),
    };
    let answer = |is_so: bool| if is_so { "yes" } else { "no" }.to_owned();
    let shortened = |text: String| match text.char_indices().nth(4 * MAX_LISTED) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    };
    let samples = automaton.samples().take(MAX_LISTED).map(|(state, text)| {
        let rule = automaton.rule(state).map_or(String::new(), |rule| format!(" ({rule})"));
        ("sample", format!("{}{rule}: {}", automaton.name(state), spelled(&text, automaton)))
    });
    let facts = [
        ("kind", kind.to_owned()),
        ("states", automaton.len().to_string()),
        ("minimal states", minimal_states.to_string()),
        ("alphabet", shortened(alphabet)),
        ("complete", answer(automaton.is_complete())),
        ("empty", answer(is_empty)),
        ("start", start.to_owned()),
        ("final", list(&finals)),
        ("reachable", list(&reachable)),
        ("unreachable", list(&unreachable)),
        ("sinks", list(&sinks)),
    ];
    Ok(facts.into_iter().chain(samples).try_for_each(|(name, value)| {
        console.line(&format!("{:<16}{value}", format!("{name}:")))
    })?)
}
