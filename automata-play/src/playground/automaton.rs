//! The requests of the view "Automaton".

use super::{Answer, Failure, shown, stepping};
use crate::{Format, Method, Operand, Stage, spelled};
use automata_compiler::toolkit::{Automaton, Loaded, Notation, Outcome};
use serde::Deserialize;
use serde_json::json;

/// The most strings that get a verdict, and the most symbols of one that are stepped.
const MAX_TESTS: usize = 500;
const MAX_STEPS: usize = 1000;

/// An automaton as it is typed.
#[derive(Deserialize)]
struct Typed {
    kind: Kind,
    source: String,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Regex,
    Textbook,
    /// Or a JFLAP file.
    Table,
}

impl Typed {
    fn notation(&self) -> Notation {
        if self.kind == Kind::Textbook { Notation::Textbook } else { Notation::Rust }
    }

    /// With what its writer may not have meant.
    fn read(&self) -> Result<(Operand, Vec<String>), Failure> {
        let placed = |error| Failure::in_text(&error, &self.source);
        if self.kind == Kind::Table {
            let Loaded { automaton, notes, .. } =
                Automaton::load("table", self.source.as_bytes(), self.notation())
                    .map_err(placed)?;
            return Ok((Operand::table(String::new(), automaton), notes));
        }
        let text = self.source.trim_end_matches('\n');
        let note = "here `+` means one or more, and spaces, ε, λ, ∅ and ∪ are ordinary symbols: as a textbook regex, this means something else";
        let notes =
            Vec::from_iter(Operand::is_likely_textbook(text, self.notation()).then(|| note.into()));
        Ok((Operand::regex(text, self.notation()).map_err(placed)?, notes))
    }
}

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
        let (operand, notes) = self.automaton.read()?;
        let automaton = &operand.at(self.stage.unwrap_or(operand.usual_stage))?;
        let tests = Vec::from_iter(self.tests.lines().take(MAX_TESTS));
        let mut frame = match tests.get(self.chosen).or(tests.last()) {
            None => stepping::still(automaton, None),
            Some(whole) => {
                let text = String::from_iter(whole.chars().take(MAX_STEPS));
                let trace = automaton.trace(&text);
                let step = self.step.min(trace.steps.len() - 1);
                let more = match automaton.run(whole) {
                    _ if step + 1 < trace.steps.len() => String::new(),
                    _ if step == MAX_STEPS && text.len() < whole.len() => {
                        "The rest is not followed here.".into()
                    }
                    outcome => format!("The string is {outcome}."),
                };
                stepping::Run { automaton, text: &text, steps: &trace.steps }
                    .frame(step, None, &more)
            }
        };
        let verdict = |text: &&str| {
            let outcome = automaton.run(text);
            json!({ "text": spelled(text, automaton), "verdict": outcome.to_string(), "isAccepted": outcome == Outcome::Accepted })
        };
        (frame["verdicts"], frame["notes"]) = (tests.iter().map(verdict).collect(), notes.into());
        frame["size"] = automaton.len().into();
        Ok(frame)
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
        let (text, steps) = self.automaton.read()?.0.working_up_to(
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
            .0
            .automaton;
        let (answer, notes) = self.answer.read()?;
        let example = given.counterexample(&answer.automaton)?;
        let sentence = example.as_ref().map_or("Equivalent: both accept the same strings.".into(), |example| {
            let [theirs, yours] = if given.run(example) == Outcome::Accepted { ["accepts", "rejects"] } else { ["rejects", "accepts"] };
            format!("Not equivalent: they differ on {}. The automaton {theirs} it, and your answer {yours} it.", spelled(example, &given))
        });
        Ok(json!({ "isEquivalent": example.is_none(), "sentence": sentence, "notes": notes }))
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
            json!({ "text": self.automaton.read()?.0.printed(self.format, self.stage, self.automaton.notation())? }),
        )
    }
}
