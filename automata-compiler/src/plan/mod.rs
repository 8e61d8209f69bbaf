//! Deciding what the scanner looks like, as plain data. `emit` only prints it.

mod hash;
mod keywords;
mod layout;
mod numbers;
mod switch;

pub use hash::Table;
pub use keywords::Word;
pub use layout::{Layout, Placement};
pub use numbers::{Number, Numbers};
pub use switch::{ByteSet, Case, Exit, Run, RunStyle, Switch, Target};

use crate::automata::{Map, StateId};
use crate::grammar::{Grammar, Shape};
use crate::machine::{Machine, ModeId, Scanner};
use keywords::Extraction;
use switch::Switcher;

/// The most states of one mode that a tuned scanner has code for. The further
/// ones are left to the tables, since rustc's time grows faster than the code.
const MAX_CODED_STATES: usize = 1024;

pub struct Plan {
    pub numbers: Numbers,
    pub modes: Vec<ModePlan>,
}

pub struct ModePlan {
    /// By context. States are numbered within the mode, breadth first.
    pub starts: Vec<StateId>,
    /// By state.
    pub switches: Vec<Switch>,
    pub layout: Layout,
    pub keywords: Option<Table>,
}

impl Plan {
    pub fn new(grammar: &Grammar, machine: &Machine) -> Plan {
        let numbers = Numbers::new(grammar);
        let mut extraction = match grammar.options.shape {
            Shape::Tuned => keywords::extract(grammar, machine, &numbers),
            Shape::Plain => Extraction::default(),
        };
        let reduced = extraction.reduced.take();
        let scanner = reduced.as_ref().unwrap_or(&machine.minimal);
        let switcher = Switcher::new(grammar, machine, scanner, &numbers, extraction.hosts);
        let modes = grammar.mode_ids().map(|mode| {
            let keywords = extraction.tables.remove(&mode);
            ModePlan::new(machine, scanner, mode, &switcher, grammar.options.shape, keywords)
        });
        Plan { modes: modes.collect(), numbers }
    }
}

impl ModePlan {
    /// Whether `case` starts a run of blanks. That is the commonest case of a start state.
    pub fn starts_blanks(&self, case: &Case) -> bool {
        let Target::State(to) = case.target else { return false };
        !case.is_wide
            && matches!(self.switches[to.index()].run, Some(Run { style: RunStyle::Blanks, .. }))
    }

    fn new(
        machine: &Machine,
        scanner: &Scanner,
        mode: ModeId,
        switcher: &Switcher<'_>,
        shape: Shape,
        keywords: Option<Table>,
    ) -> Self {
        let starts = machine.starts(scanner, mode);
        let mut states = scanner.paths(starts).order;
        if shape == Shape::Tuned {
            states.truncate(MAX_CODED_STATES);
        }
        let local: Map<StateId, StateId> =
            states.iter().enumerate().map(|(index, &state)| (state, StateId::new(index))).collect();
        let switches: Vec<Switch> =
            states.iter().map(|&state| switcher.switch(state, &local)).collect();
        let starts: Vec<StateId> = starts.iter().map(|start| local[start]).collect();
        let layout = match shape {
            Shape::Tuned => Layout::nested(&switches, &starts),
            Shape::Plain => Layout::flat(switches.len()),
        };
        ModePlan { starts, switches, layout, keywords }
    }
}
