//! `automata lex`

use crate::arguments::{GrammarFile, ItemFormat};
use crate::console::{Abort, Console, Status, json};
use crate::load;
use automata_compiler::{Capture, Error, Grammar, Item, toolkit::Automaton};
use automata_play::{Passage, quoted};
use std::collections::HashMap;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};

pub fn run(
    grammar: &GrammarFile,
    files: &[PathBuf],
    format: ItemFormat,
    traces: bool,
    mode: &str,
    console: &Console,
) -> Result<Status, Abort> {
    let grammar = load::grammar(grammar)?;
    grammar.caveats().iter().for_each(|caveat| console.note(caveat));
    let minimal = |mode| Ok::<_, Error>((mode, grammar.automaton(mode)?.minimize()?));
    let tracer = traces.then(|| grammar.modes().map(minimal).collect()).transpose()?;
    let printer = ItemPrinter {
        grammar: &grammar,
        mode,
        tracer,
        format,
        names_files: files.len() > 1,
        console,
    };
    let paths =
        files.iter().map(|path| Some(path.as_path())).chain(files.is_empty().then_some(None));
    paths
        .into_iter()
        .try_fold(Status::Accepted, |verdict, path| Ok(verdict.max(printer.file(path)?)))
}

struct ItemPrinter<'a> {
    grammar: &'a Grammar,
    mode: &'a str,
    /// For `--trace`: the minimal DFA of each mode, as `show` prints it.
    tracer: Option<HashMap<&'a str, Automaton>>,
    format: ItemFormat,
    names_files: bool,
    console: &'a Console,
}

impl ItemPrinter<'_> {
    fn file(&self, path: Option<&Path>) -> Result<Status, Abort> {
        let (name, mut reader) = self.console.open_input(path, self.grammar.reads_bytes())?;
        let (mut input, mut verdict) = (Vec::new(), Status::Accepted);
        // A trace looks past its token, so it needs the input at hand.
        if self.tracer.is_some() {
            reader.read_to_end(&mut input).map_err(|error| Abort::reading(&name, &error))?;
            reader = Box::new(Cursor::new(input.clone()));
        }
        if self.names_files && self.format == ItemFormat::Table {
            self.console.line(&format!("{name}:"))?;
        }
        for item in self.grammar.lex_in(self.mode, reader)? {
            match item {
                Ok(item) => {
                    if item.error.is_some() {
                        verdict = Status::Rejected;
                    }
                    self.item(&name, &item, &input)?;
                }
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    self.console.error(&format!("{name}: {error}"));
                    verdict = Status::Rejected;
                }
                Err(error) => return Err(Abort::reading(&name, &error)),
            }
        }
        Ok(verdict)
    }

    fn item(&self, name: &str, item: &Item<'_>, input: &[u8]) -> io::Result<()> {
        let scan = self.tracer.as_ref().map(|tracer| Passage::new(&tracer[item.mode], item, input));
        let (mut console, Item { kind, span, line, column, .. }) = (self.console, item);
        if self.format == ItemFormat::Jsonl {
            let mut object = serde_json::json!({
                "kind": kind, "start": span.start, "end": span.end, "line": line, "column": column,
                "text": String::from_utf8_lossy(&item.text), "error": item.error,
            });
            if !item.captures.is_empty() {
                object["captures"] = item.captures.iter().map(|it| capture(item, it)).collect();
            }
            if let Some(scan) = scan {
                object["trace"] = scan.to_json();
            }
            if self.names_files {
                object["file"] = name.into();
            }
            return writeln!(console, "{}", json(&object));
        }
        if let Some(report) = item.report(name) {
            console.flush()?;
            return console
                .try_report(&(report + &scan.map_or(String::new(), |scan| format!("\n{scan}"))));
        }
        let text = str::from_utf8(&item.text)
            .map_or_else(|_| format!("b\"{}\"", item.text.escape_ascii()), quoted);
        let (place, span) = (format!("{line}:{column}"), format!("{span:?}"));
        writeln!(console, "{place:<9} {span:<13} {:<19} {text}", kind.unwrap_or_default())?;
        scan.map_or(Ok(()), |scan| write!(console, "{scan}"))
    }
}

fn capture(item: &Item<'_>, capture: &Capture<'_>) -> serde_json::Value {
    let (start, end) = capture.span.as_ref().map(|span| (span.start, span.end)).unzip();
    let text = item.captured(capture).map(String::from_utf8_lossy);
    serde_json::json!({ "name": capture.name, "start": start, "end": end, "text": text })
}
