//! Deciding what the scanner looks like, as plain data. `emit` only prints it.

mod cutter;
mod hash;
mod keyword_table;
mod keywords;
mod layout;
mod switch;
mod tagging;

pub use cutter::CutterPlan;
pub use keyword_table::{KeywordTable, Word};
pub use layout::{Layout, Placement};
pub use switch::{ByteTest, Case, Exit, Run, RunStyle, Switch, Target};
pub use tagging::{TaggingCase, TaggingState, coded_tagger};

use crate::automata::{Map, StateId};
use crate::pipeline::construct::{Machine, ModeId, TokenDfa};
use crate::pipeline::numbers::Numbers;
use crate::pipeline::resolve::{Lexicon, Shape};
use automata_engine::pieces::NO_SINGLE;
use cutter::ByteDfa;
use keywords::Extraction;
use switch::Switcher;

/// The most states of one mode that a tuned scanner has code for. The further
/// ones are left to the tables, since rustc's time grows faster than the code.
const MAX_CODED_STATES: usize = 1024;

pub struct Plan {
    pub numbers: Numbers,
    pub modes: Vec<ModePlan>,
    /// For a lexer without a cutter, by mode and byte: the rule of a token that is always that
    /// one byte, or `NO_SINGLE`.
    pub singles: Option<Vec<u8>>,
}

pub struct ModePlan {
    /// By context. States are numbered within the mode, breadth first.
    pub starts: Vec<StateId>,
    /// By state.
    pub switches: Vec<Switch>,
    pub layout: Layout,
    pub keywords: Option<KeywordTable>,
    pub cutter: Option<CutterPlan>,
}

impl Plan {
    pub fn new(lexicon: &Lexicon, machine: &Machine, numbers: Numbers) -> Plan {
        let mut extraction = match lexicon.options.shape {
            Shape::Tuned => keywords::extract(lexicon, machine, &numbers),
            Shape::Plain => Extraction::default(),
        };
        let reduced = extraction.reduced.take();
        let dfa = reduced.as_ref().unwrap_or(&machine.minimal);
        let switcher = Switcher::new(lexicon, machine, dfa, &numbers, extraction.hosts);
        let shape = lexicon.options.shape;
        let by_bytes =
            |mode| (shape == Shape::Tuned).then(|| ByteDfa::new(lexicon, machine, &numbers, mode));
        let modes = Vec::from_iter(lexicon.mode_ids().map(|mode| {
            let keywords = extraction.tables.remove(&mode);
            let cutter = by_bytes(mode).and_then(|dfa| CutterPlan::new(&dfa, keywords.as_ref()));
            ModePlan { keywords, cutter, ..ModePlan::new(machine, dfa, mode, &switcher, shape) }
        }));
        let singles = modes.iter().all(|mode| mode.cutter.is_none()).then(|| {
            Vec::from_iter(lexicon.mode_ids().filter_map(by_bytes).flat_map(|dfa| singles(&dfa)))
        });
        let singles = singles.filter(|rules| rules.iter().any(|&rule| rule != NO_SINGLE));
        Plan { modes, singles, numbers }
    }
}

fn singles(dfa: &ByteDfa<'_>) -> [u8; 256] {
    std::array::from_fn(|byte| {
        let decision = dfa
            .first(byte as u8)
            .filter(|&it| dfa.is_sure(it) && !dfa.skips(it))
            .and_then(|it| dfa.decision(it));
        let whole = decision.filter(|decision| decision.followers.len() == 0);
        whole.and_then(|decision| u8::try_from(decision.rule.0).ok()).unwrap_or(NO_SINGLE)
    })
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
        dfa: &TokenDfa,
        mode: ModeId,
        switcher: &Switcher<'_>,
        shape: Shape,
    ) -> Self {
        let starts = machine.starts(dfa, mode);
        let mut states = dfa.paths(starts).order;
        if shape == Shape::Tuned {
            states.truncate(MAX_CODED_STATES);
        }
        let local: Map<StateId, StateId> =
            states.iter().enumerate().map(|(index, &state)| (state, StateId::new(index))).collect();
        let switches: Vec<Switch> =
            states.iter().map(|&state| switcher.switch(mode, state, &local)).collect();
        let starts: Vec<StateId> = starts.iter().map(|start| local[start]).collect();
        let layout = match shape {
            Shape::Tuned => Layout::nested(&switches, &starts),
            Shape::Plain => Layout::flat(switches.len()),
        };
        ModePlan { starts, switches, layout, keywords: None, cutter: None }
    }
}
