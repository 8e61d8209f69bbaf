//! `automata lex`

use crate::arguments::{GrammarFile, ItemFormat};
use crate::console::{Abort, Console, Status, json};
use crate::load;
use automata_compiler::{Capture, Grammar, Item};
use automata_play::{Passage, Tracer, quoted};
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
    let mut printer = ItemPrinter {
        grammar: &grammar,
        mode,
        tracer: traces.then(Tracer::default),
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
    tracer: Option<Tracer>,
    format: ItemFormat,
    names_files: bool,
    console: &'a Console,
}

impl ItemPrinter<'_> {
    fn file(&mut self, path: Option<&Path>) -> Result<Status, Abort> {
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
        let mut items = self.grammar.lex_in(self.mode, reader)?;
        while let Some(item) = items.next() {
            match item {
                Ok(item) => {
                    if item.error.is_some() {
                        verdict = Status::Rejected;
                    }
                    let tracer = self.tracer.as_mut();
                    let scan = tracer.map(|it| it.passage(self.grammar, items.record(), &input));
                    self.item(&name, &item, scan.transpose()?)?;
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

    fn item(&self, name: &str, item: &Item<'_>, scan: Option<Passage<'_>>) -> io::Result<()> {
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
