//! `automata show`

use crate::arguments::Format;
use crate::console::{Console, Failure};
use automata_compiler::toolkit::{Automaton, Language};
use std::io::{ErrorKind, Write};
use std::process::{Command, Stdio};

/// Graphviz takes minutes to lay out more than this, and nobody could read the result.
const MAX_DRAWN_STATES: usize = 500;

pub fn run(automaton: &Automaton, format: Format, mut console: &Console) -> Result<(), Failure> {
    let text = match format {
        Format::Table => return Ok(write!(console, "{automaton}")?),
        Format::Dot => automaton.to_dot(),
        Format::Mermaid => automaton.to_mermaid(),
        Format::Svg => svg(automaton)?,
        Format::Regex => format!("{}\n", automaton.to_regex()?),
        Format::Rust => automaton.to_program(Language::Rust)?,
        Format::C => automaton.to_program(Language::C)?,
        Format::Java => automaton.to_program(Language::Java)?,
    };
    Ok(console.write_all(text.as_bytes())?)
}

fn svg(automaton: &Automaton) -> Result<String, Failure> {
    if automaton.len() > MAX_DRAWN_STATES {
        let count = automaton.len();
        return Err(Failure::new(format!(
            "{count} states are too many to draw (the limit is {MAX_DRAWN_STATES}): use `--format dot` and run Graphviz yourself"
        )));
    }
    let failure = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound => Failure::new(
            "SVG needs Graphviz, and its `dot` is not on the PATH: install Graphviz, or use `--format dot` or `--format mermaid`",
        ),
        _ => Failure::new(format!("cannot run Graphviz's `dot`: {error}")),
    };
    let mut dot = Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(failure)?;
    // `dot` reads a whole graph before it writes, so this cannot block on its output.
    let written =
        dot.stdin.take().map_or(Ok(()), |mut input| input.write_all(automaton.to_dot().as_bytes()));
    let output = dot.wait_with_output().map_err(failure)?;
    if !output.status.success() {
        return Err(Failure::new(format!("Graphviz's `dot` failed ({})", output.status)));
    }
    written.map_err(failure)?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
