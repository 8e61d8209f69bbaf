//! `automata show`, and the operations, which print their results as it does.

use crate::arguments::Printing;
use crate::console::{Abort, Console};
use crate::load;
use automata_compiler::Error;
use automata_compiler::toolkit::Automaton;
use automata_play::{Format, Operand};
use std::io::{self, ErrorKind, Write};
use std::process::{Command, Stdio};
use std::{sync::mpsc, thread, time::Duration};

/// On a tangled automaton Graphviz can take hours, and nobody could read the result.
const PATIENCE: Duration = Duration::from_secs(20);

/// What Mermaid draws, unless the page that holds it allows more.
const MERMAID_EDGES: usize = 500;
const MERMAID_CHARACTERS: usize = 50_000;

/// Prints the result of `operation`.
pub fn result<const N: usize>(
    operation: fn([&Automaton; N]) -> Result<Automaton, Error>,
    display: &Printing,
    console: &Console,
) -> Result<(), Abort> {
    let operands: [Operand; N] = load::noted(&display.operands, console)?;
    let result = operation(operands.each_ref().map(|operand| &operand.automaton))?;
    run(&Operand::table(String::new(), result), display, console)
}

pub fn run(operand: &Operand, display: &Printing, mut console: &Console) -> Result<(), Abort> {
    let Printing { operands, stage, format, class } = display;
    if class.is_some() && *format != Format::Java {
        return Err(Abort::new("`--class` names a Java class: add `--format java`"));
    }
    let (automaton, notation) =
        (|| operand.at(stage.unwrap_or(operand.usual_stage)), operands.notation());
    let text = match (format, class) {
        // A table can be too large to hold as a text.
        (Format::Table, _) => return Ok(write!(console, "{}", automaton()?)?),
        (Format::Mermaid, _) => mermaid(&automaton()?, console),
        (Format::Svg, _) => svg(&automaton()?, console)?,
        (_, Some(class)) => automaton()?.to_java(class)?,
        _ => operand.printed(*format, *stage, notation)?,
    };
    Ok(console.write_all(text.as_bytes())?)
}

fn mermaid(automaton: &Automaton, console: &Console) -> String {
    let chart = automaton.to_mermaid();
    let (edges, characters) = (chart.matches("-->").count(), chart.encode_utf16().count());
    if edges > MERMAID_EDGES || characters > MERMAID_CHARACTERS {
        console.note(&format!(
            "Mermaid draws at most {MERMAID_EDGES} edges and {MERMAID_CHARACTERS} characters, and this chart has {edges} and {characters}: \
             raise its `maxEdges` and `maxTextSize`, choose one `--rule`, or use `--format dot`"
        ));
    }
    chart
}

/// One that is too large for our own layout is left to Graphviz, if that is installed.
fn svg(automaton: &Automaton, console: &Console) -> Result<String, Abort> {
    if automata_play::fits_a_drawing(automaton) {
        return Ok(automata_play::svg(automaton));
    }
    let failure = |error: io::Error| Abort::new(format!("cannot run Graphviz's `dot`: {error}"));
    let mut dot = match Command::new("dot")
        .arg("-Tsvg")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
    {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            console.note("this automaton is too large to draw, so the image has only the part around its start: with Graphviz installed, it has all");
            return Ok(automata_play::svg(automaton));
        }
        dot => dot.map_err(failure)?,
    };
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
