//! A run on a drawing, one symbol at a time.

use crate::drawing::{self, Marks};
use crate::spelled;
use automata_compiler::toolkit::{Automaton, State};
use serde_json::{Value, json};

/// For how many steps the drawing of a part stays as it is.
const STRETCH: usize = 8;

/// How many symbols show on each side of the current place.
const TAPE: usize = 30;

pub struct Run<'a> {
    pub automaton: &'a Automaton,
    pub text: &'a str,
    /// The states before the text, and after each symbol that had a move.
    pub steps: &'a [Vec<State>],
}

impl Run<'_> {
    /// What shows after `step`, which must be one of the run's. `more` ends its sentence.
    pub fn frame(&self, step: usize, last_match: Option<State>, more: &str) -> Value {
        let Run { automaton, text, steps } = *self;
        let previous = step.checked_sub(1).map_or(Vec::new(), |it| steps[it].clone());
        let marks = Marks { current: steps[step].clone(), previous, last_match };
        let stretch =
            steps.iter().skip((step / STRETCH * STRETCH).saturating_sub(1)).take(STRETCH + 1);
        let focus = if steps[step].len() == 1 {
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
            _ => format!("Read {}, and go to {states}.", part(step - 1, step)),
        };
        json!({
            "drawing": drawing::marked(automaton, &focus, &marks), "step": step, "steps": steps.len(), "states": states,
            "read": part(step.saturating_sub(TAPE), step), "unread": part(step, step + TAPE), "sentence": format!("{sentence} {more}").trim_end(),
        })
    }

    /// The states after `step`, as `automata match --trace` writes them.
    pub fn named(&self, step: usize) -> String {
        let names =
            Vec::from_iter(self.steps[step].iter().map(|&state| self.automaton.name(state)))
                .join(",");
        if self.automaton.is_deterministic() { names } else { format!("{{{names}}}") }
    }
}

/// The drawing without a run: if it is too large, the part around the state with the index `around`.
pub fn still(automaton: &Automaton, around: Option<usize>) -> Value {
    let state = around.and_then(|index| automaton.states().nth(index)).unwrap_or(automaton.start());
    json!({ "drawing": drawing::marked(automaton, &[state], &Marks::default()), "size": automaton.len() })
}
