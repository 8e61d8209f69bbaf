//! `automata match`

use crate::console::{Abort, Console, Status, quoted};
use automata_compiler::toolkit::{Automaton, Outcome, State};
use std::io::{BufRead, BufReader};
use std::path::Path;

pub fn run(
    automaton: &Automaton,
    path: Option<&Path>,
    shows_states: bool,
    console: &Console,
) -> Result<Status, Abort> {
    let (name, reader) = console.open(path)?;
    let is_deterministic = automaton.is_deterministic();
    let describe = |states: &Vec<State>| {
        let names = Vec::from_iter(states.iter().map(|&state| automaton.name(state))).join(",");
        if is_deterministic { names } else { format!("{{{names}}}") }
    };

    let mut verdict = Status::Accepted;
    for (index, line) in BufReader::new(reader).split(b'\n').enumerate() {
        let line =
            match decode(&line.map_err(|error| Abort::reading(&name, &error))?, index, automaton) {
                Ok(line) => line,
                Err(problem) => {
                    console.error(&format!("{name}: {problem}: save it as UTF-8"));
                    return Ok(Status::Rejected);
                }
            };
        // A lone CR ends a line too.
        for text in line.strip_suffix('\r').unwrap_or(&line).split('\r') {
            let trace = shows_states.then(|| automaton.trace(text));
            let outcome = trace.as_ref().map_or_else(|| automaton.run(text), |trace| trace.outcome);
            if outcome != Outcome::Accepted {
                verdict = Status::Rejected;
            }
            console.line(&format!("{} {} {outcome}", outcome as u8, spelled(text, automaton)))?;
            if let Some(trace) = trace {
                console.line(&format!(
                    "  {}",
                    Vec::from_iter(trace.steps.iter().map(describe)).join(" ")
                ))?;
            }
        }
    }
    Ok(verdict)
}

/// `text` as a literal. For a byte lexer, its characters stand for bytes.
pub fn spelled(text: &str, automaton: &Automaton) -> String {
    let bytes = text.chars().map(u8::try_from).collect::<Result<Vec<u8>, _>>();
    match bytes.ok().filter(|bytes| automaton.reads_bytes() && !bytes.is_ascii()) {
        Some(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        None => quoted(text),
    }
}

fn decode(line: &[u8], index: usize, automaton: &Automaton) -> Result<String, String> {
    let problem = match line {
        _ if automaton.reads_bytes() => {
            return Ok(line.iter().map(|&byte| char::from(byte)).collect());
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, _, 0, ..] | [0, _, 0, ..] if index == 0 => {
            "it is UTF-16 or UTF-32".to_owned()
        }
        _ => match str::from_utf8(line) {
            Ok(text) => {
                return Ok(text
                    .strip_prefix('\u{FEFF}')
                    .filter(|_| index == 0)
                    .unwrap_or(text)
                    .to_owned());
            }
            Err(_) => format!("line {} is not UTF-8", index + 1),
        },
    };
    Err(problem)
}
