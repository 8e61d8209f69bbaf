//! `automata show`, and the operations, which print their results as it does.

use crate::arguments::{Format, Printing, Stage};
use crate::console::{Abort, Console};
use crate::load::{self, Operand};
use automata_compiler::Error;
use automata_compiler::toolkit::{Automaton, Language, Regex};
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
    let text = match format {
        Format::Table => return Ok(write!(console, "{}", automaton()?)?),
        Format::Markdown => automaton()?.to_markdown(),
        Format::Csv => automaton()?.to_csv(),
        Format::Jff => automaton()?.to_jff()?,
        Format::Dot => automaton()?.to_dot(),
        Format::Mermaid => mermaid(&automaton()?, console),
        Format::Tikz => automaton()?.to_tikz()?,
        Format::Svg => svg(&automaton()?)?,
        Format::Regex => format!("{}\n", regex(operand, *stage)?.display(notation)),
        Format::Tree => {
            operand.regex.clone().map_or_else(|| regex(operand, *stage), Ok)?.to_tree(notation)?
        }
        Format::Rust => automaton()?.to_program(Language::Rust)?,
        Format::C => automaton()?.to_program(Language::C)?,
        Format::Java => automaton()?.to_java(class.as_deref().unwrap_or("Recognizer"))?,
    };
    Ok(console.write_all(text.as_bytes())?)
}

/// The shortest regex that we can find. An NFA can give a far shorter one than its DFA.
fn regex(operand: &Operand, stage: Option<Stage>) -> Result<Regex, Error> {
    let found = operand.at(stage.unwrap_or(Stage::Nfa))?.to_short_regex();
    match (found, operand.regex.as_ref().filter(|_| stage.is_none())) {
        (Ok(found), Some(own)) if found.to_string().len() <= own.to_string().len() => Ok(found),
        (_, Some(own)) => Ok(own.clone()),
        (found, None) => found,
    }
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
