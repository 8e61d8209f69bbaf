//! What the code of a tagger does.
//!
//! The text is known to match. So a state need not test what can only be one thing, and a run
//! ends only at the bytes that lead somewhere else.

use super::{ByteTest, Run, RunStyle};
use automata_analysis::construct::{Encoding, Machine, ProgramId, Tagger, TaggerMove};
use automata_theory::{StateId, SymbolSet, vec_of};

/// A larger tagger runs from its tables.
const MAX_CODED_SIZE: usize = 2000;

/// In order: skip the `run`, stop if the text ends, then take one of the `cases`.
pub struct TaggingState {
    pub run: Option<Run>,
    /// `None` where the text cannot end.
    pub ending: Option<ProgramId>,
    /// The last one needs no test. Without any, the tagger stops.
    pub cases: Vec<TaggingCase>,
}

pub struct TaggingCase {
    pub classes: SymbolSet,
    /// Whether the symbol can be longer than a byte.
    pub is_wide: bool,
    pub step: TaggerMove,
}

/// The states of `tagger`, if it is worth its own code.
pub fn coded_tagger(tagger: &Tagger, machine: &Machine) -> Option<Vec<TaggingState>> {
    let states =
        vec_of((0..tagger.states.len()).map(|id| state(tagger, StateId::new(id), machine)));
    let cases = states.iter().flat_map(|state| &state.cases);
    let size: usize = cases.map(|case| 4 + tagger.programs[case.step.program.index()].len()).sum();
    (!tagger.has_assertions && size <= MAX_CODED_SIZE).then_some(states)
}

fn state(tagger: &Tagger, id: StateId, machine: &Machine) -> TaggingState {
    let (state, mut cases) = (&tagger.states[id.index()], Vec::<TaggingCase>::new());
    let stay = TaggerMove { program: ProgramId::EMPTY, to: id };
    let (mut exits, narrow) = (SymbolSet::default(), SymbolSet::new([(0, 0x7F)]));
    for (class, step) in machine
        .alphabet
        .classes()
        .zip(&state.moves)
        .filter_map(|(class, step)| Some((class, (*step)?)))
    {
        let members = machine.alphabet.members(class);
        let is_wide = machine.encoding == Encoding::Text && !members.without(&narrow).is_empty();
        if step != stay {
            let leads = members.intersection(&narrow).union(&SymbolSet::new([(0x80, 0xFF)]));
            exits = exits.union(if is_wide { &leads } else { members });
        }
        let classes = SymbolSet::one(class.0);
        match cases.iter_mut().find(|case| case.step == step) {
            Some(case) => {
                (case.classes, case.is_wide) =
                    (case.classes.union(&classes), case.is_wide || is_wide)
            }
            None => cases.push(TaggingCase { classes, is_wide, step }),
        }
    }
    let has_run = cases.iter().any(|case| case.step == stay);
    // What is left of the loop is the wide symbols that share their first byte with an exit.
    cases.retain(|case| case.step != stay || (case.is_wide && exits.contains(0x80)));
    let run = has_run.then(|| Run {
        set: ByteTest::new(SymbolSet::bytes().without(&exits)),
        style: RunStyle::Long,
    });
    TaggingState { run, ending: state.endings[0], cases }
}
