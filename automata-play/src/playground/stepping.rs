//! A run on a drawing, one symbol at a time.

use crate::drawing::{self, Marks};
use crate::spelled;
use automata_compiler::toolkit::{Automaton, State};
use serde_json::{Value, json};
use std::collections::HashSet;

/// For how many steps the drawing of a part stays as it is.
const STRETCH: usize = 8;

/// How many symbols show on each side of the current place.
const TAPE: usize = 30;

pub struct Run<'a> {
    pub automaton: &'a Automaton,
    pub text: &'a str,
    /// The states before the text, and after each symbol. The last may have led to none.
    pub steps: &'a [Vec<State>],
}

impl Run<'_> {
    /// What shows after `step`, which must be one of the run's. `more` ends its sentence.
    pub fn frame(&self, step: usize, last_match: Option<State>, more: &str) -> Value {
        let Run { automaton, text, steps } = *self;
        // A run that has no move is shown where it got stuck.
        let centre = steps[..=step].iter().rev().find_map(|states| states.first().copied());
        let marks =
            Marks { current: steps[step].clone(), taken: self.taken(step), last_match, centre };
        let stretch =
            steps.iter().skip((step / STRETCH * STRETCH).saturating_sub(1)).take(STRETCH + 1);
        let focus = if steps[step].len() <= 1 {
            Vec::from_iter(stretch.flat_map(|it| it.first()).copied())
        } else {
            marks.current.clone()
        };

        let part = |start: usize, end: usize| {
            spelled(&String::from_iter(text.chars().take(end).skip(start)), automaton)
        };
        let states = self.named(step);
        let sentence = match step {
            0 => format!("Start in {states}."),
            _ if steps[step].is_empty() => {
                format!(
                    "Read {}: there is no move on it from {}.",
                    part(step - 1, step),
                    self.named(step - 1)
                )
            }
            _ => format!("Read {}, and go to {states}.", part(step - 1, step)),
        };
        json!({
            "drawing": drawing::marked(automaton, &focus, &marks), "step": step, "steps": steps.len(), "states": states,
            "read": part(step.saturating_sub(TAPE), step), "unread": part(step, step + TAPE), "sentence": format!("{sentence} {more}").trim_end(),
        })
    }

    /// The moves on the symbol that leads to `step`.
    fn taken(&self, step: usize) -> HashSet<(State, State)> {
        let read = step.checked_sub(1).and_then(|it| Some((it, self.text.chars().nth(it)?)));
        let Some((before, symbol)) = read else { return HashSet::new() };
        let moves =
            |&from: &State| self.automaton.next(from, symbol).into_iter().map(move |to| (from, to));
        self.steps[before].iter().flat_map(moves).collect()
    }

    /// The states after `step`, as `automata match --trace` writes them.
    pub fn named(&self, step: usize) -> String {
        let names =
            Vec::from_iter(self.steps[step].iter().map(|&state| self.automaton.name(state)))
                .join(",");
        if self.automaton.is_deterministic() { names } else { format!("{{{names}}}") }
    }
}

/// The drawing without a run: if it is too large, the part around the state called `around`, or else the start.
pub fn still(automaton: &Automaton, around: &str) -> Value {
    let around = around.trim();
    let state = automaton.states().find(|&it| automaton.name(it).eq_ignore_ascii_case(around));
    let centre = state.unwrap_or(automaton.start());
    let marks = Marks { centre: Some(centre), ..Marks::default() };
    let drawing = drawing::marked(automaton, &[centre], &marks);
    let lacks_state = state.is_none() && !around.is_empty();
    json!({ "drawing": drawing, "size": automaton.len(), "lacksState": lacks_state })
}
