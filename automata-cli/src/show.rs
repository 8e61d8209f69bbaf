//! `automata show`

use crate::arguments::Format;
use crate::console::{Abort, Console};
use automata_compiler::toolkit::{Automaton, Language};
use std::io::{self, ErrorKind, Write};
use std::process::{Command, Stdio};
use std::{sync::mpsc, thread, time::Duration};

/// On a tangled automaton Graphviz can take hours, and nobody could read the result.
const PATIENCE: Duration = Duration::from_secs(20);

pub fn run(automaton: &Automaton, format: Format, mut console: &Console) -> Result<(), Abort> {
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

fn svg(automaton: &Automaton) -> Result<String, Abort> {
    let failure = |error: io::Error| match error.kind() {
        ErrorKind::NotFound => Abort::new(
            "SVG needs Graphviz, and its `dot` is not on the PATH: install Graphviz, or use `--format dot` or `--format mermaid`",
        ),
        _ => Abort::new(format!("cannot run Graphviz's `dot`: {error}")),
    };
    let mut dot = Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(failure)?;
    let (pipes, graph) = (dot.stdin.take().zip(dot.stdout.take()), automaton.to_dot());
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let (mut input, output) = pipes?;
        // `dot` reads a whole graph before it writes, so this cannot block on its output.
        let written = input.write_all(graph.as_bytes());
        drop(input);
        sender.send(written.and_then(|()| io::read_to_string(output))).ok()
    });
    let Ok(image) = receiver.recv_timeout(PATIENCE) else {
        dot.kill().and_then(|()| dot.wait()).map_err(failure)?;
        let (states, seconds) = (automaton.len(), PATIENCE.as_secs());
        return Err(Abort::new(format!(
            "Graphviz did not draw these {states} states in {seconds} seconds: use `--format dot`, and run it yourself"
        )));
    };
    match dot.wait().map_err(failure)? {
        status if status.success() => image.map_err(failure),
        status => Err(Abort::new(format!("Graphviz's `dot` failed ({status})"))),
    }
}
