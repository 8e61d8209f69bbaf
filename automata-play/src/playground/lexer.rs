//! The requests of the view "Lexer".

use super::stepping::{self, Run};
use super::{Answer, Failure, contest, shown};
use crate::{Passage, Stage, quoted, spelled};
use automata_compiler::toolkit::Automaton;
use automata_compiler::{__private::is_flex, Grammar, Item};
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The most items in one answer.
const MAX_ITEMS: usize = 2000;

/// The most characters of a token's text in the table.
const MAX_TEXT: usize = 80;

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
struct Compiled {
    grammar: Grammar,
    automata: Mutex<Vec<(String, Stage, Arc<Automaton>)>>,
}

impl Compiled {
    /// The last grammar is kept, so that an edit of the input does not wait for it.
    fn of(text: &str) -> Result<Arc<Compiled>, Failure> {
        type Kept = ((String, Vec<Vec<u8>>), Result<Arc<Compiled>, Failure>);
        static LAST: Mutex<Option<Kept>> = Mutex::new(None);
        let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
        let key =
            (text.to_owned(), if text.contains("include") { included_files() } else { Vec::new() });
        if let Some((_, compiled)) = last().as_ref().filter(|(own, _)| *own == key) {
            return compiled.clone();
        }
        let is_rust = text.contains("lexer! {") && !is_flex("grammar", text.as_bytes());
        let name = if is_rust { "grammar.rs" } else { "grammar" };
        let grammar = match FOLLOWED.get() {
            Some(path) => Grammar::parse_beside(name, text, path),
            None => Grammar::parse(name, text),
        };
        let grammar = grammar.map_err(|error| Failure::in_text(&error, text));
        let compiled =
            grammar.map(|grammar| Arc::new(Compiled { grammar, automata: Mutex::default() }));
        *last() = Some((key, compiled.clone()));
        compiled
    }

    fn automaton(&self, mode: &str, stage: Stage) -> Result<Arc<Automaton>, Failure> {
        let mut automata = self.automata.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., automaton)) = automata.iter().find(|it| it.0 == mode && it.1 == stage) {
            return Ok(automaton.clone());
        }
        let automaton = Arc::new(stage.of(&self.grammar.automaton(mode)?)?);
        automata.push((mode.into(), stage, automaton.clone()));
        Ok(automaton)
    }

    fn items<'a>(&'a self, input: &'a str) -> impl Iterator<Item = Item<'a>> {
        // Reading a string cannot fail.
        self.grammar.lex(input.as_bytes()).map_while(Result::ok)
    }
}

/// The items that touch the part of the input which is on the screen.
#[derive(Deserialize)]
pub struct Tokens {
    grammar: String,
    input: String,
    window: [usize; 2],
}

impl Tokens {
    pub fn answer(&self) -> Answer {
        let (compiled, [from, to]) = (Compiled::of(&self.grammar)?, self.window);
        // By byte. One inside a character, where a byte lexer can stop, counts as after it.
        let mut units = vec![0];
        for symbol in self.input.chars() {
            units.extend(std::iter::repeat_n(
                units[units.len() - 1] + symbol.len_utf16(),
                symbol.len_utf8(),
            ));
        }
        let (mut items, mut count, mut errors) = (Vec::new(), 0, 0);
        for item in compiled.items(&self.input) {
            let place = [item.span.start, item.span.end].map(|offset| units[offset]);
            if place[1] >= from && place[0] <= to && items.len() < MAX_ITEMS {
                items.push(row(count, &item, place));
            }
            (count, errors) = (count + 1, errors + usize::from(item.error.is_some()));
        }
        let (modes, has_actions) =
            (Vec::from_iter(compiled.grammar.modes()), compiled.grammar.has_actions());
        Ok(
            json!({ "items": items, "count": count, "errors": errors, "modes": modes, "hasActions": has_actions, "hasGuards": compiled.grammar.has_guards() }),
        )
    }
}

fn row(index: usize, item: &Item<'_>, place: [usize; 2]) -> Value {
    let text = |bytes: &[u8]| {
        let text =
            str::from_utf8(bytes).map_or_else(|_| format!("b\"{}\"", bytes.escape_ascii()), quoted);
        if text.chars().count() > MAX_TEXT {
            text.chars().take(MAX_TEXT).chain(['…']).collect()
        } else {
            text
        }
    };
    let captures = item.captures.iter().map(|capture| {
        let name = capture.name.map_or(String::new(), |name| format!("{name}: "));
        name + &item.captured(capture).map_or("none".into(), text)
    });
    json!({
        "index": index, "kind": item.kind, "error": item.error, "place": place, "span": format!("{:?}", item.span),
        "text": text(&item.text), "captures": Vec::from_iter(captures).join(", "),
    })
}

/// One step in the longest match of one item.
#[derive(Deserialize)]
pub struct Scan {
    grammar: String,
    input: String,
    index: usize,
    step: usize,
}

impl Scan {
    pub fn answer(&self) -> Answer {
        let compiled = Compiled::of(&self.grammar)?;
        let Some(item) = compiled.items(&self.input).take(self.index.saturating_add(1)).last()
        else {
            return Ok(stepping::still(&*compiled.automaton("main", Stage::Min)?, None));
        };
        let dfa = &*compiled.automaton(item.mode, Stage::Min)?;
        let passage = Passage::new(dfa, &item, self.input.as_bytes());
        let steps = Vec::from_iter(passage.states.iter().map(|&state| vec![state]));
        let step = self.step.min(steps.len() - 1);

        // The DFA takes each lookahead as met, so a final state past the token's match has not counted.
        let length = passage.last_match.as_ref().map_or(0, |(_, text)| text.chars().count());
        let last = (1..=step.min(length)).rfind(|&it| dfa.is_final(passage.states[it]));
        let prefix = |length| spelled(&String::from_iter(passage.text.chars().take(length)), dfa);
        let last_match = last.map(|it| {
            format!(
                "{} in {}, after {}",
                dfa.rule(passage.states[it]).unwrap_or_default(),
                dfa.name(passage.states[it]),
                prefix(it)
            )
        });
        let more =
            if step + 1 == steps.len() { ending(&passage, dfa, &item) } else { String::new() };

        let mut frame = Run { automaton: dfa, text: &passage.text, steps: &steps }.frame(
            step,
            last.map(|it| passage.states[it]),
            &more,
        );
        let nfa = compiled.automaton(item.mode, Stage::Nfa)?;
        frame["losers"] =
            contest::losers(&compiled.grammar, &nfa, &passage.text, item.kind, length).into();
        frame["lastMatch"] = last_match.into();
        frame["title"] = format!(
            "{} at {:?}, in mode {}",
            item.kind.unwrap_or("An error"),
            item.span,
            item.mode
        )
        .into();
        Ok(frame)
    }
}

/// What the scanner does after its last move.
fn ending(passage: &Passage<'_>, dfa: &Automaton, item: &Item<'_>) -> String {
    let stop = match passage.text.chars().nth(passage.states.len() - 1) {
        Some(next) => format!("There is no move on {}.", spelled(&next.to_string(), dfa)),
        None if passage.is_cut_short => "The rest is not followed here.".into(),
        None => "The input ends.".into(),
    };
    let Some(kind) = item.kind else {
        return format!("{stop} That is an error: {}.", item.error.as_deref().unwrap_or_default());
    };
    let aside = match (&passage.fallback[..], &passage.beyond[..]) {
        ("", "") => String::new(),
        (fallback, "") => {
            format!(" Fall back to the last match, and give back {}.", spelled(fallback, dfa))
        }
        _ => " A search finds the rest of the token.".into(),
    };
    format!("{stop}{aside} The token is {kind}.")
}

/// What the compiler makes of a grammar.
#[derive(Deserialize)]
pub struct Built {
    grammar: String,
    tab: Tab,
    mode: String,
    around: Option<usize>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Tab {
    Check,
    Plain,
    Tuned,
    #[serde(untagged)]
    Drawing(Stage),
}

impl Built {
    pub fn answer(&self) -> Answer {
        let compiled = Compiled::of(&self.grammar)?;
        let text = match self.tab {
            Tab::Check => compiled.grammar.report().to_string(),
            Tab::Plain => compiled.grammar.to_plain_rust()?,
            Tab::Tuned => compiled.grammar.to_rust()?,
            Tab::Drawing(stage) => {
                // An edit may have removed the mode that the page has chosen.
                let mode =
                    compiled.grammar.modes().find(|&mode| mode == self.mode).unwrap_or("main");
                return Ok(stepping::still(&*compiled.automaton(mode, stage)?, self.around));
            }
        };
        Ok(json!({ "text": shown(text) }))
    }
}
