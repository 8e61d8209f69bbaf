//! The requests of the view "Automaton".

use super::typed::{Reading, Typed};
use super::{Answer, Failure, shown, stepping};
use crate::{Format, Method, Stage, spelled};
use automata_compiler::toolkit::{Automaton, Outcome};
use serde::Deserialize;
use serde_json::{Value, json};

/// The most strings that get a verdict, and the most symbols of one that are stepped.
const MAX_TESTS: usize = 500;
const MAX_STEPS: usize = 1000;

/// The verdict on each line of `tests`, and one step of the `chosen` one on the drawing.
#[derive(Deserialize)]
pub struct Run {
    automaton: Typed,
    stage: Option<Stage>,
    tests: String,
    chosen: usize,
    step: usize,
}

impl Run {
    pub fn answer(&self) -> Answer {
        let Reading { operand, form, notes } = self.automaton.read()?;
        let automaton = &operand.at(self.stage.unwrap_or(operand.usual_stage))?;
        let lines = self.tests.lines().take(MAX_TESTS);
        let tests = Vec::from_iter(lines.map(|line| self.automaton.string(line, automaton)));
        let mut frame = match tests.get(self.chosen).or(tests.last()) {
            None => stepping::still(automaton, ""),
            Some(whole) => self.frame(automaton, whole),
        };
        let verdict = |text: &&str| {
            let outcome = automaton.run(text);
            json!({ "text": spelled(text, automaton), "verdict": outcome.to_string(), "isAccepted": outcome == Outcome::Accepted })
        };
        (frame["verdicts"], frame["notes"]) = (tests.iter().map(verdict).collect(), notes.into());
        (frame["size"], frame["form"]) = (automaton.len().into(), form.into());
        frame["leftOut"] = (self.tests.lines().count() - tests.len()).into();
        Ok(frame)
    }

    fn frame(&self, automaton: &Automaton, whole: &str) -> Value {
        let text = String::from_iter(whole.chars().take(MAX_STEPS));
        let mut steps = automaton.trace(&text).steps;
        // The symbol that has no move gets a step too.
        steps.extend((steps.len() <= text.chars().count()).then(Vec::new));
        let step = self.step.min(steps.len() - 1);
        let more = match automaton.run(whole) {
            _ if step + 1 < steps.len() => String::new(),
            _ if text.len() < whole.len() && !steps[step].is_empty() => {
                "The rest is not followed here.".into()
            }
            outcome => format!("The string is {outcome}."),
        };
        stepping::Run { automaton, text: &text, steps: &steps }.frame(step, None, &more)
    }
}

/// The working of a method, up to a step.
#[derive(Deserialize)]
pub struct Explain {
    automaton: Typed,
    method: Method,
    step: usize,
}

impl Explain {
    pub fn answer(&self) -> Answer {
        let (text, steps) = self.automaton.read()?.operand.working_up_to(
            self.step,
            self.method,
            self.automaton.notation(),
        )?;
        Ok(json!({ "text": shown(text), "step": self.step.min(steps - 1), "steps": steps }))
    }
}

/// Whether the user's `answer` has the same language.
#[derive(Deserialize)]
pub struct Compare {
    automaton: Typed,
    answer: Typed,
}

impl Compare {
    pub fn answer(&self) -> Answer {
        let given = self
            .automaton
            .read()
            .map_err(|_| Failure::new("the automaton above has a mistake"))?
            .operand
            .automaton;
        let Reading { operand: answer, form, notes } = self.answer.read()?;
        let example = given.counterexample(&answer.automaton)?;
        let sentence = example.as_ref().map_or("Equivalent: both accept the same strings.".into(), |example| {
            let [theirs, yours] = if given.run(example) == Outcome::Accepted { ["accepts", "rejects"] } else { ["rejects", "accepts"] };
            format!("Not equivalent: they differ on {}. The automaton {theirs} it, and your answer {yours} it.", spelled(example, &given))
        });
        Ok(
            json!({ "isEquivalent": example.is_none(), "sentence": sentence, "form": form, "notes": notes }),
        )
    }
}

/// What `automata show` prints.
#[derive(Deserialize)]
pub struct Download {
    automaton: Typed,
    stage: Option<Stage>,
    format: Format,
}

impl Download {
    pub fn answer(&self) -> Answer {
        Ok(
            json!({ "text": self.automaton.read()?.operand.printed(self.format, self.stage, self.automaton.notation())? }),
        )
    }
}
