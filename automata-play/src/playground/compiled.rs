//! The grammar on the page, compiled once for all requests about it.

use super::Failure;
use crate::{Passage, Stage, Tracer};
use automata_compiler::__private::{Record, is_flex};
use automata_compiler::{Grammar, Items, toolkit::Automaton};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

static FOLLOWED: OnceLock<PathBuf> = OnceLock::new();

/// Lets the page's grammar include what the file at `path` does. No other file is ever read.
pub fn follow(path: PathBuf) {
    FOLLOWED.get_or_init(|| path);
}

/// The bytes of each such file.
pub fn included_files() -> Vec<Vec<u8>> {
    let paths = FOLLOWED.get().map(|path| Grammar::included_by(path)).unwrap_or_default();
    paths
        .iter()
        .filter(|path| path.is_file())
        .map(|path| std::fs::read(path).unwrap_or_default())
        .collect()
}

/// A grammar, with the automata of it that have been asked for.
pub struct Compiled {
    pub grammar: Grammar,
    pub notes: Value,
    tracer: Mutex<Tracer>,
    automata: Mutex<Vec<(String, Stage, Arc<Automaton>)>>,
}

impl Compiled {
    /// The last grammar is kept, so that an edit of the input does not wait for it.
    pub fn of(text: &str) -> Result<Arc<Compiled>, Failure> {
        type Kept = ((String, Vec<Vec<u8>>), Result<Arc<Compiled>, Failure>);
        static LAST: Mutex<Option<Kept>> = Mutex::new(None);
        let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
        let key =
            (text.to_owned(), if text.contains("include") { included_files() } else { Vec::new() });
        if let Some((_, compiled)) = last().as_ref().filter(|(own, _)| *own == key) {
            return compiled.clone();
        }
        let name = name_of(text);
        let grammar = match FOLLOWED.get() {
            Some(path) => Grammar::parse_beside(name, text, path),
            None => Grammar::parse(name, text),
        };
        let grammar = grammar.map_err(|error| Failure::in_text(&error, text));
        let compiled = grammar.map(|grammar| {
            let (notes, tracer, automata) =
                (notes(&grammar, name), Mutex::default(), Mutex::default());
            Arc::new(Compiled { grammar, notes, tracer, automata })
        });
        *last() = Some((key, compiled.clone()));
        compiled
    }

    pub fn automaton(&self, mode: &str, stage: Stage) -> Result<Arc<Automaton>, Failure> {
        let mut automata = self.automata.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., automaton)) = automata.iter().find(|it| it.0 == mode && it.1 == stage) {
            return Ok(automaton.clone());
        }
        let automaton = Arc::new(stage.of(&self.grammar.automaton(mode)?)?);
        automata.push((mode.into(), stage, automaton.clone()));
        Ok(automaton)
    }

    /// With skipped text. Reading a string cannot fail.
    pub fn items<'a>(&'a self, input: &'a str) -> Items<'a, &'a [u8]> {
        self.grammar.lex(input.as_bytes()).with_skips()
    }

    pub fn passage<'a>(
        &'a self,
        record: &Record<'a>,
        input: &'a str,
    ) -> Result<Passage<'a>, Failure> {
        let mut tracer = self.tracer.lock().unwrap_or_else(PoisonError::into_inner);
        Ok(tracer.passage(&self.grammar, record, input.as_bytes())?)
    }
}

/// What messages call `text`. The ending tells a file of Rust from a bare grammar.
pub fn name_of(text: &str) -> &'static str {
    let is_call = |(start, word): (usize, &str)| {
        let line = text[..start].rsplit('\n').next().unwrap_or_default();
        let rest = text[start + word.len()..].trim_start().strip_prefix('!');
        !line.contains("//")
            && line.matches('"').count().is_multiple_of(2)
            && rest.is_some_and(|rest| rest.trim_start().starts_with(['{', '(', '[']))
    };
    let is_rust = text.match_indices("lexer").any(is_call) && !is_flex("grammar", text.as_bytes());
    if is_rust { "grammar.rs" } else { "grammar" }
}

/// The warnings, and what is not run, each with its line if it has one.
fn notes(grammar: &Grammar, name: &str) -> Value {
    let mut notes = grammar.warnings();
    let caveats = grammar.caveats().into_iter().filter(|it| notes.iter().all(|own| own.1 != *it));
    notes.extend(Vec::from_iter(caveats.map(|caveat| (None, caveat))));
    let note = |(line, text): &(Option<usize>, String)| {
        let rest = text.strip_prefix(name).filter(|_| line.is_some());
        let text = rest.and_then(|it| it.split_once(": ")).map_or(&text[..], |(_, rest)| rest);
        json!({ "line": line, "text": text })
    };
    notes.iter().map(note).collect()
}
