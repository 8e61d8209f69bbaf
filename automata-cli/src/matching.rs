//! `automata match`

use crate::console::{Abort, Console, Status};
use automata_compiler::toolkit::{Automaton, Outcome, State, Trace};
use automata_play::{spelled, symbols};
use std::io::{self, BufRead};
use std::path::Path;

pub fn run(
    automaton: &Automaton,
    path: Option<&Path>,
    shows_states: bool,
    console: &Console,
) -> Result<Status, Abort> {
    let (name, reader) = console.open_input(path, automaton.reads_bytes())?;
    let judge = Referee {
        automaton,
        is_deterministic: automaton.is_deterministic(),
        shows_states,
        console,
    };
    let (mut verdict, mut has_advised) = (Status::Accepted, automaton.reads_bytes());
    for (index, line) in reader.split(b'\n').enumerate() {
        let line = line.map_err(|error| Abort::reading(&name, &error))?;
        let is_first_text = index == 0 && !automaton.reads_bytes();
        let line =
            line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| is_first_text).unwrap_or(&line);
        if let Some(problem) = encoding_problem(line, index).filter(|_| !has_advised) {
            console.note(&format!("{name}: {problem}: save it as UTF-8"));
            has_advised = true;
        }
        // A lone CR ends a line too.
        for line in line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r') {
            if judge.line(line)? != Outcome::Accepted {
                verdict = Status::Rejected;
            }
        }
    }
    Ok(verdict)
}

fn encoding_problem(line: &[u8], index: usize) -> Option<String> {
    match line {
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [_, 0, _, 0, ..] | [0, _, 0, ..] if index == 0 => {
            Some("it looks like UTF-16 or UTF-32".into())
        }
        _ => str::from_utf8(line).is_err().then(|| format!("line {} is not UTF-8", index + 1)),
    }
}

struct Referee<'a> {
    automaton: &'a Automaton,
    is_deterministic: bool,
    shows_states: bool,
    console: &'a Console,
}

impl Referee<'_> {
    /// Prints the verdict on a line. A byte that is not UTF-8 is a symbol outside the alphabet.
    fn line(&self, line: &[u8]) -> io::Result<Outcome> {
        let Referee { automaton, console, .. } = self;
        let (text, stray) = symbols(line, automaton);
        let trace = self.shows_states.then(|| automaton.trace(&text));
        let outcome =
            match trace.as_ref().map_or_else(|| automaton.run(&text), |trace| trace.outcome) {
                Outcome::Accepted | Outcome::NotFinal if stray.is_some() => Outcome::UnknownSymbol,
                outcome => outcome,
            };
        let shown = if stray.is_some() {
            format!("b\"{}\"", line.escape_ascii())
        } else {
            spelled(&text, automaton)
        };
        console.line(&format!("{} {shown} {outcome}", outcome as u8))?;
        let Some(Trace { steps, .. }) = trace else { return Ok(outcome) };

        console.line(&format!(
            "  {}",
            Vec::from_iter(steps.iter().map(|states| self.describe(states))).join(" ")
        ))?;
        let (position, last) = (steps.len(), steps.last().map_or(&[][..], Vec::as_slice));
        let symbol =
            text.chars().nth(position - 1).map(|symbol| spelled(&symbol.to_string(), automaton));
        let symbol =
            symbol.or(stray.map(|byte| format!("the byte 0x{byte:02X}"))).unwrap_or_default();
        let cause = match outcome {
            Outcome::Accepted => automaton.winner(last).map(|rule| format!("accepted as {rule}")),
            Outcome::NotFinal => None,
            Outcome::UnknownSymbol => {
                Some(format!("at position {position}, {symbol} is outside the alphabet"))
            }
            Outcome::NoMove => Some(format!(
                "at position {position}, {} has no move on {symbol}",
                self.describe(last)
            )),
        };
        cause.map_or(Ok(()), |cause| console.line(&format!("  {cause}")))?;
        Ok(outcome)
    }

    fn describe(&self, states: &[State]) -> String {
        let names =
            Vec::from_iter(states.iter().map(|&state| self.automaton.name(state))).join(",");
        if self.is_deterministic { names } else { format!("{{{names}}}") }
    }
}
