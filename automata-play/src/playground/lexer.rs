//! The requests of the view "Lexer".

use super::compiled::{Compiled, name_of};
use super::stepping::{self, Run};
use super::{Answer, Failure, shown};
use crate::{Passage, Stage, quoted, spelled};
use automata_compiler::{__private::formatted, Item};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::HashMap;

/// The most tokens and errors in one answer, and the most skipped texts.
const MAX_ITEMS: usize = 2000;

/// The most characters of a token's text in the table.
const MAX_TEXT: usize = 80;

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
        let (units, mut kinds) = (Units::of(&self.input), HashMap::new());
        for kind in compiled.grammar.kinds() {
            let count = kinds.len();
            kinds.entry(kind).or_insert(count);
        }
        let (mut items, mut skips, mut first_error) = (Vec::new(), Vec::new(), None);
        let (mut count, mut errors, mut left_out) = (0, 0, 0);
        for (index, item) in compiled.items(&self.input).flatten().enumerate() {
            let (place, is_skip) = (units.place(&item), is_skipped(&item));
            let list = if is_skip { &mut skips } else { &mut items };
            match place[1] >= from && place[0] <= to {
                true if list.len() == MAX_ITEMS => left_out += usize::from(!is_skip),
                true if is_skip => list.push(json!({ "index": index, "place": place })),
                true => list.push(row(index, &item, place, item.kind.map(|kind| kinds[kind]))),
                false => {}
            }
            count += usize::from(!is_skip);
            errors += usize::from(item.error.is_some());
            first_error = first_error.or(item.error.and(Some(index)));
        }
        Ok(json!({
            "items": items, "skips": skips, "leftOut": left_out, "count": count, "errors": errors, "firstError": first_error,
            "modes": Vec::from_iter(compiled.grammar.modes()), "notes": compiled.notes,
        }))
    }
}

fn is_skipped(item: &Item<'_>) -> bool {
    item.kind.is_none() && item.error.is_none()
}

/// The offsets of a browser, by byte. One inside a character, where a byte lexer can stop, counts as after it.
struct Units(Vec<usize>);

impl Units {
    fn of(input: &str) -> Units {
        let mut units = vec![0];
        for symbol in input.chars() {
            let end = units[units.len() - 1] + symbol.len_utf16();
            units.extend(std::iter::repeat_n(end, symbol.len_utf8()));
        }
        Units(units)
    }

    fn place(&self, item: &Item<'_>) -> [usize; 2] {
        [item.span.start, item.span.end].map(|offset| self.0[offset])
    }
}

fn row(index: usize, item: &Item<'_>, place: [usize; 2], colour: Option<usize>) -> Value {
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
        "index": index, "kind": item.kind, "colour": colour, "error": item.error, "place": place, "span": format!("{:?}", item.span),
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
        let mut items = compiled.items(&self.input);
        // Past the end, the last item stands in.
        let recorded = std::iter::from_fn(|| Some((items.next()?, items.record().clone())));
        let Some((index, (Ok(item), record))) = (0..=self.index).zip(recorded).last() else {
            return Ok(stepping::still(&*compiled.automaton("main", Stage::Min)?, ""));
        };
        let passage = compiled.passage(&record, &self.input)?;
        let (dfa, steps) =
            (&*passage.dfa, Vec::from_iter(passage.states.iter().map(|&it| vec![it])));
        let step = self.step.min(steps.len() - 1);
        let last = passage.last_match(step);
        let more = if step + 1 == steps.len() { ending(&passage, &item) } else { String::new() };
        let run = Run { automaton: dfa, text: &passage.text, steps: &steps };
        let mut frame = run.frame(step, last.as_ref().map(|it| it.state), &more);

        let name = item.kind.unwrap_or(if is_skipped(&item) { "Skipped text" } else { "An error" });
        frame["title"] = format!("{name} at {:?}, in mode {}", item.span, item.mode).into();
        frame["lastMatch"] = last
            .map(|it| {
                format!("{} in {}, after {}", it.rule, dfa.name(it.state), spelled(&it.text, dfa))
            })
            .into();
        (frame["losers"], frame["events"]) = (passage.losses().into(), passage.events().into());
        (frame["index"], frame["place"]) =
            (index.into(), json!(Units::of(&self.input).place(&item)));
        Ok(frame)
    }
}

/// What the scanner does after its last move.
fn ending(passage: &Passage<'_>, item: &Item<'_>) -> String {
    let spelled = |text: &str| spelled(text, &passage.dfa);
    let stop = match passage.text.chars().nth(passage.states.len() - 1) {
        Some(next) => format!("There is no move on {}.", spelled(&next.to_string())),
        None if passage.is_cut_short => "The rest is not followed here.".into(),
        None => "The input ends.".into(),
    };
    let aside = match (&passage.fallback()[..], &passage.searched()[..]) {
        (_, searched) if !searched.is_empty() => " A search goes through its body.".into(),
        (fallback, _) if !fallback.is_empty() && passage.last_match(usize::MAX).is_some() => {
            format!(" Fall back to the last match, and give back {}.", spelled(fallback))
        }
        _ => String::new(),
    };
    match (item.kind, &item.error) {
        (Some(kind), _) => format!("{stop}{aside} The token is {kind}."),
        (_, Some(error)) => format!("{stop}{aside} That is an error: {error}."),
        _ => stop + &aside,
    }
}

/// What the compiler makes of a grammar.
#[derive(Deserialize)]
pub struct Built {
    grammar: String,
    tab: Tab,
    mode: String,
    #[serde(default)]
    around: String,
    /// Whether a text is for a file, and may be of any length.
    #[serde(default)]
    whole: bool,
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
                return Ok(stepping::still(&*compiled.automaton(mode, stage)?, &self.around));
            }
        };
        Ok(json!({ "text": if self.whole { text } else { shown(text) } }))
    }
}

/// What `automata fmt` makes of a grammar.
#[derive(Deserialize)]
pub struct Format {
    grammar: String,
}

impl Format {
    pub fn answer(&self) -> Answer {
        let text = formatted(name_of(&self.grammar), &self.grammar);
        Ok(json!({ "text": text.map_err(|error| Failure::in_text(&error, &self.grammar))? }))
    }
}
