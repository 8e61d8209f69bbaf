//! The working of a construction, whole or one step at a time.

use crate::{Operand, Stage};
use automata_compiler::{Error, toolkit::Notation};
use serde::Deserialize;
use std::fmt::Display;

/// How many characters a subset may have, and stay in its row. A page can scroll sideways.
const MAX_SUBSET: usize = 400;

/// A construction.
#[derive(Clone, Copy, Default, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The ε-closure of each state
    Closures,
    /// The subset construction, and each round of minimization
    #[default]
    Subsets,
    /// The full table of the subset construction, with the unreachable subsets
    Powerset,
    /// The table of distinguishable pairs, with a string that parts each
    Pairs,
    /// From the automaton to a regex, one state at a time
    Elimination,
}

impl Operand {
    /// The working of `method`, from `stage` or else from the one that suits it.
    pub fn working(
        &self,
        method: Method,
        stage: Option<Stage>,
        notation: Notation,
    ) -> Result<Box<dyn Display>, Error> {
        let usual = if let Method::Elimination = method { self.usual_stage } else { Stage::Nfa };
        let automaton = self.at(stage.unwrap_or(usual))?;
        Ok(match method {
            Method::Closures => Box::new(automaton.closures()?),
            Method::Subsets => Box::new(automaton.explain()?),
            Method::Powerset => Box::new(automaton.powerset()?),
            Method::Pairs => Box::new(automaton.pairs()?),
            Method::Elimination => Box::new(automaton.elimination(notation)?),
        })
    }

    /// As much of it as shows after `step`, from 0, and how many steps there are. The last one shows it all.
    pub(crate) fn working_up_to(
        &self,
        step: usize,
        method: Method,
        notation: Notation,
    ) -> Result<(String, usize), Error> {
        if let Method::Pairs = method {
            let pairs = self.automaton.pairs()?;
            let rounds = pairs.rounds();
            return Ok((
                if step < rounds { format!("{pairs:.step$}") } else { pairs.to_string() },
                rounds + 1,
            ));
        }
        let text = match method {
            Method::Subsets => format!("{:.MAX_SUBSET$}", self.automaton.explain()?),
            _ => self.working(method, None, notation)?.to_string(),
        };
        let (mut ends, mut end) = (Vec::new(), 0);
        for paragraph in text.split_inclusive("\n\n") {
            let is_heading =
                paragraph.ends_with("\n\n") && paragraph.trim_end().lines().count() == 1;
            for (index, line) in paragraph.split_inclusive('\n').enumerate() {
                end += line.len();
                let is_step = match method {
                    Method::Elimination => line == "\n",
                    Method::Closures => line.ends_with("}\n"),
                    // A table starts with the heads of its columns.
                    _ => !(is_heading || line == "\n" || (index == 0 && line.starts_with(' '))),
                };
                ends.extend((is_step && end < text.len()).then_some(end));
            }
        }
        Ok((text[..ends.get(step).copied().unwrap_or(text.len())].into(), ends.len() + 1))
    }
}
