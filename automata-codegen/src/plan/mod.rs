//! Deciding, as plain data, which states get code, where it stands, and which tables come before it.

mod hash;
mod keyword_table;
mod keywords;
mod layout;
mod pretokenizer;
mod starts;
mod switch;
mod tagging;

pub use keyword_table::{KeywordTable, Word};
pub use keywords::word_rules;
pub use layout::{Layout, Placement};
pub use pretokenizer::PretokenizerPlan;
pub use switch::{ByteTest, Case, Exit, Run, RunStyle, Stride, Switch, Target};
pub use tagging::{TaggingCase, TaggingState, coded_tagger};

use automata_analysis::construct::{Machine, ModeId, TokenDfa, contested};
use automata_analysis::numbers::Numbers;
use automata_analysis::resolve::{Lexicon, Shape};
use automata_engine::tables::RuleNumber;
use automata_theory::{Map, Set, StateId, sort_by_key, vec_of};
use keywords::Extraction;
use pretokenizer::ByteDfa;
use std::collections::VecDeque;
use switch::Switcher;

/// The most states of one mode that a tuned scanner has code for. The further
/// ones are left to the tables, since rustc's time grows faster than the code.
pub const MAX_CODED_STATES: usize = 1024;

/// The most modes whose code is one function.
const MAX_JOINED_MODES: usize = 12;

/// The most runs of few different bytes that one mode passes by a vector loop. Phrases such as
/// `end\s+if` have one each, and such a loop takes rustc as long as ten states.
const MAX_NARROW_RUNS: usize = 16;

/// The most exits of one mode that get a block for the sake of their rule's code. Each nests the switch deeper.
const MAX_SHARED_EXITS: usize = 24;

/// In the table of single bytes, for the others. Like any rule with code, it has no fieldless token.
const NO_SINGLE: u8 = u8::MAX;

pub struct Plan {
    pub numbers: Numbers,
    pub modes: Vec<ModePlan>,
    /// For a lexer without a pretokenizer, by mode and byte: the rule of a token that is always that
    /// one byte, or `NO_SINGLE`.
    pub singles: Option<Vec<u8>>,
    pub extraction: Extraction,
}

pub struct ModePlan {
    /// By context. States are numbered within the mode, breadth first.
    pub starts: Vec<StateId>,
    /// By state.
    pub switches: Vec<Switch>,
    pub layout: Layout,
    /// Whether its code is a function of its own.
    pub is_apart: bool,
    /// The exits whose code stands once, after the states that take them.
    pub shared_exits: Vec<Exit>,
    /// The rules whose code stands in the switch. The others' is behind a call.
    pub inlined: Set<RuleNumber>,
    pub keywords: Option<KeywordTable>,
    pub pretokenizer: Option<PretokenizerPlan>,
}

impl Plan {
    pub fn new(lexicon: &Lexicon, machine: &Machine, numbers: Numbers) -> Plan {
        let mut extraction = match lexicon.options.shape {
            Shape::Tuned => keywords::extract(lexicon, machine, &numbers),
            Shape::Plain => Extraction::default(),
        };
        let mut tables = std::mem::take(&mut extraction.tables);
        let dfa = extraction.reduced.as_ref().unwrap_or(&machine.minimal);
        let switcher = Switcher::new(lexicon, machine, dfa, &numbers, &extraction);
        let shape = lexicon.options.shape;
        let by_bytes =
            |mode| (shape == Shape::Tuned).then(|| ByteDfa::new(lexicon, machine, &numbers, mode));
        let mut modes = vec_of(lexicon.mode_ids().map(|mode| {
            let keywords = tables.remove(&mode);
            let pretokenizer =
                by_bytes(mode).and_then(|dfa| PretokenizerPlan::new(&dfa, keywords.as_ref()));
            ModePlan {
                keywords,
                pretokenizer,
                ..ModePlan::new(machine, dfa, mode, &switcher, shape)
            }
        }));
        let mut states = modes[0].switches.len();
        for (index, mode) in modes.iter_mut().enumerate().skip(1) {
            states += mode.switches.len();
            mode.is_apart = index >= MAX_JOINED_MODES || states > MAX_CODED_STATES / 2;
        }
        let singles = modes
            .iter()
            .all(|mode| mode.for_iterator().is_none())
            .then(|| vec_of(lexicon.mode_ids().filter_map(by_bytes).flat_map(|dfa| singles(&dfa))));
        let has_token = |&rule: &u8| numbers.fieldless(RuleNumber(rule.into())).is_some();
        let is_free =
            !has_token(&NO_SINGLE) && numbers.constants().all(|it| it.0.0 != NO_SINGLE.into());
        let singles = singles.filter(|rules| is_free && rules.iter().any(has_token));
        Plan { modes, singles, numbers, extraction }
    }

    /// Lets the tables do without the hashed keywords too, where they can. Those have most of the states.
    pub fn drop_keyword_states(&mut self, machine: &mut Machine) {
        if let Some(reduced) =
            self.extraction.reduced.take_if(|_| !self.extraction.needs_all_states)
        {
            machine.replace_minimal(reduced);
        }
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

/// The fields `shared_exits` and `inlined`. No rule's code stands in a switch twice.
fn place_exits(switches: &[Switch], numbers: &Numbers) -> (Vec<Exit>, Set<RuleNumber>) {
    let mut exits = vec_of(switches.iter().map(|switch| (switch.exit, switch.exits())));
    sort_by_key(&mut exits, |&(exit, _)| exit);
    let (mut shared, mut inlined) = (Vec::new(), Set::default());
    for same in exits.chunk_by(|a, b| a.0 == b.0) {
        let (exit, count) = (same[0].0, same.iter().map(|it| it.1).sum::<usize>());
        let Some(rule) = exit.rule() else { continue };
        let has_code = numbers.fieldless(rule).is_none() && !matches!(exit, Exit::Skip(_));
        let is_shared = matches!(exit, Exit::Lookup(_))
            || (has_code && count > 1 && shared.len() < MAX_SHARED_EXITS);
        shared.extend(is_shared.then_some(exit));
        inlined.extend((has_code && (is_shared || count == 1)).then_some(rule));
    }
    (shared, inlined)
}

/// The states that get code. Where not all can, the nearest, counting only the letters of words
/// that are spelled out. So a long list of keywords does not crowd out numbers and strings.
pub fn coded_states(
    machine: &Machine,
    dfa: &TokenDfa,
    starts: &[StateId],
    shape: Shape,
) -> Vec<StateId> {
    let all = dfa.paths(starts).order;
    if shape == Shape::Plain || all.len() <= MAX_CODED_STATES {
        return all;
    }
    let looping = Set::from_iter(dfa.past_cycles(|_| true));
    let is_letter =
        |class| char::from_u32(machine.alphabet.example(class)).is_some_and(char::is_alphabetic);
    let (mut states, mut seen) = (Vec::new(), Set::default());
    let (mut near, mut far) = (VecDeque::from_iter(starts.iter().copied()), VecDeque::new());
    while states.len() < MAX_CODED_STATES
        && let Some(state) = near.pop_front().or_else(|| far.pop_front())
    {
        if seen.insert(state) {
            states.push(state);
            for step in dfa.moves(state) {
                let spells = is_letter(step.first) && !looping.contains(&step.to);
                if spells { &mut far } else { &mut near }.push_back(step.to);
            }
        }
    }
    states
}

fn reached(switches: &[Switch], starts: &[StateId]) -> Set<StateId> {
    let (mut reached, mut pending) = (Set::default(), starts.to_vec());
    while let Some(state) = pending.pop() {
        if reached.insert(state) {
            pending.extend(switches[state.index()].targets());
        }
    }
    reached
}

impl ModePlan {
    /// The pretokenizer, if it pays for one token at a time.
    pub fn for_iterator(&self) -> Option<&PretokenizerPlan> {
        self.pretokenizer.as_ref().filter(|it| it.has_names)
    }

    /// Whether `case` starts a run of blanks. That is the commonest case of a start state.
    pub fn starts_blanks(&self, case: &Case) -> bool {
        let Target::State(to) = case.target else { return false };
        case.stride == Stride::Byte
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
        let mut states = coded_states(machine, dfa, starts, shape);
        let contested = contested(dfa);
        states.retain(|state| !contested.contains(state));
        let (mut starts, mut switches) = loop {
            let local: Map<StateId, StateId> =
                states.iter().copied().zip((0..).map(StateId)).collect();
            let mut runs = 0..MAX_NARROW_RUNS;
            let switches =
                vec_of(states.iter().map(|&state| switcher.switch(mode, state, &local, &mut runs)));
            let starts = vec_of(starts.iter().map(|start| local[start]));
            // A state that only an exotic letter leads to needs no code, as that move goes to the tables.
            let reached = reached(&switches, &starts);
            if reached.len() == states.len() {
                break (starts, switches);
            }
            states.retain(|state| reached.contains(&local[state]));
        };
        let layout = match shape {
            Shape::Tuned => {
                starts::merge(&mut switches, &mut starts);
                Layout::nested(&switches, &starts)
            }
            Shape::Plain => Layout::flat(switches.len()),
        };
        let (shared_exits, inlined) = place_exits(&switches, switcher.numbers);
        ModePlan {
            starts,
            switches,
            layout,
            is_apart: false,
            shared_exits,
            inlined,
            keywords: None,
            pretokenizer: None,
        }
    }
}
