//! Building a rule's tagger. The engine's `captures` has the idea.
//!
//! This is the subset construction with order: a state lists NFA states, its *ways*, as a
//! backtracking engine would try them. ε-moves are followed only when the next symbol is known,
//! so that a tag is stored only on the move that needs it, and assertions can be decided.

use super::look::Side;
use super::marked::{Marked, MarkedKind};
use super::{Encoding, Look};
use automata_engine::captures::TagSource;
use automata_theory::{
    Alphabet, Budget, Class, CollectVec, Exhausted, Map, Nfa, Set, StateId, Thompson, index_type,
    vec_of,
};

/// The most registers, which are on the stack.
pub const MAX_REGISTERS: usize = 4096;

index_type! {
    /// A list of [`Assignment`]s. The first is empty.
    ProgramId
}

impl ProgramId {
    pub const EMPTY: ProgramId = ProgramId(0);
}

/// Writes a register, with another or else with the position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Assignment {
    pub target: usize,
    pub source: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct TaggerMove {
    pub program: ProgramId,
    pub to: StateId,
}

pub struct TaggerState {
    /// By class. Empty if no tag is left to find.
    pub moves: Vec<Option<TaggerMove>>,
    /// By the side after the match: what to run if it ends here.
    pub endings: [Option<ProgramId>; Side::ALL.len()],
}

#[derive(Default)]
pub struct Tagger {
    /// By tag. A capture has two.
    pub sources: Vec<TagSource>,
    pub registers: usize,
    pub has_assertions: bool,
    /// By the side before the match. Empty if every tag is at a fixed distance.
    pub starts: Vec<StateId>,
    pub states: Vec<TaggerState>,
    pub programs: Vec<Vec<Assignment>>,
}

impl Tagger {
    pub fn new(
        pattern: &Marked,
        captures: usize,
        encoding: Encoding,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Tagger, Exhausted> {
        let (mut fixed, mut width) = (vec![None; 2 * captures], 0);
        fix(pattern, [Some(0); 2], encoding, &mut fixed);
        let sources = vec_of(fixed.into_iter().map(|fixed| {
            width += usize::from(fixed.is_none());
            fixed.unwrap_or_else(|| TagSource::Register(width - 1))
        }));
        if width == 0 {
            return Ok(Tagger { sources, ..Tagger::default() });
        }
        let mut labelled = Labelled { nfa: Nfa::new(), labels: Map::default(), sources: &sources };
        let start = labelled.nfa.add_state();
        let end = labelled.add(pattern, start, &mut Thompson::new(alphabet, budget))?;
        labelled.nfa.set_accept(end, ());
        let sides = alphabet.classes().map(|class| Side::of(alphabet.example(class), encoding));
        let tagger = Orderer::new(&labelled, width, sides.collect_vec()).run(start, budget)?;
        Ok(Tagger { sources, ..tagger })
    }
}

/// Finds the tags that are at fixed distances, given those of `pattern` from both ends of the match.
fn fix(
    pattern: &Marked,
    [before, after]: [Option<usize>; 2],
    encoding: Encoding,
    fixed: &mut [Option<TagSource>],
) {
    let sum = |a: Option<usize>, b: Option<usize>| Some(a? + b?);
    match &*pattern.kind {
        MarkedKind::Capture(id, body) => {
            let width = body.width(encoding);
            let tags = [(before, sum(after, width)), (sum(before, width), after)];
            for (tag, (before, after)) in fixed[2 * id.index()..].iter_mut().zip(tags) {
                *tag = before.map(TagSource::FromStart).or(after.map(TagSource::FromEnd));
            }
            fix(body, [before, after], encoding, fixed);
        }
        MarkedKind::Sequence(parts) => {
            let widths = vec_of(parts.iter().map(|part| part.width(encoding)));
            let (mut before, mut afters) = (before, vec![after; parts.len()]);
            (1..parts.len())
                .rev()
                .for_each(|index| afters[index - 1] = sum(afters[index], widths[index]));
            for ((part, after), width) in parts.iter().zip(afters).zip(widths) {
                fix(part, [before, after], encoding, fixed);
                before = sum(before, width);
            }
        }
        _ => {}
    }
}

#[derive(Clone, Copy)]
enum Passage {
    /// Stores the position in this register of the way.
    Tag(usize),
    Assertion(Look),
}

/// An NFA whose ε-moves are in order of preference, and some of whose states do something.
struct Labelled<'a> {
    nfa: Nfa<()>,
    labels: Map<StateId, Passage>,
    sources: &'a [TagSource],
}

impl Labelled<'_> {
    fn add(
        &mut self,
        pattern: &Marked,
        start: StateId,
        thompson: &mut Thompson<'_>,
    ) -> Result<StateId, Exhausted> {
        match &*pattern.kind {
            MarkedKind::Text(term) => thompson.build(&mut self.nfa, term, start),
            MarkedKind::Assertion(look) => Ok(self.pass(start, Passage::Assertion(*look))),
            MarkedKind::Capture(id, body) => {
                let inside = self.tag(start, 2 * id.index());
                let end = self.add(body, inside, thompson)?;
                Ok(self.tag(end, 2 * id.index() + 1))
            }
            MarkedKind::Sequence(parts) => {
                parts.iter().try_fold(start, |end, part| self.add(part, end, thompson))
            }
            MarkedKind::Choice(parts) => {
                let mut ends = Vec::new();
                for part in parts {
                    let branch = self.nfa.join(&[start]);
                    ends.push(self.add(part, branch, thompson)?);
                }
                Ok(self.nfa.join(&ends))
            }
        }
    }

    fn tag(&mut self, state: StateId, tag: usize) -> StateId {
        let TagSource::Register(register) = self.sources[tag] else { return state };
        self.pass(state, Passage::Tag(register))
    }

    fn pass(&mut self, state: StateId, passage: Passage) -> StateId {
        let labelled = self.nfa.join(&[state]);
        self.labels.insert(labelled, passage);
        self.nfa.join(&[labelled])
    }

    /// By state: whether a tag can still come.
    fn before_tags(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.nfa.len()];
        for (from, state) in self.nfa.states.iter().enumerate() {
            let targets = state.moves.iter().map(|step| &step.to).chain(&state.epsilons);
            targets.for_each(|to| sources[to.index()].push(from));
        }
        let tags = self.labels.iter().filter(|(_, passage)| matches!(passage, Passage::Tag(_)));
        let (mut is_before, mut pending) =
            (vec![false; sources.len()], vec_of(tags.map(|(state, _)| state.index())));
        while let Some(state) = pending.pop() {
            is_before[state] = true;
            pending.append(&mut sources[state]);
        }
        is_before
    }

    /// Where ε-moves lead from `ways` between two sides, best first.
    fn closure(
        &self,
        ways: &[StateId],
        [before, after]: [Side; 2],
        budget: &mut Budget,
    ) -> Result<Vec<Arrival>, Exhausted> {
        let (mut seen, mut arrivals) = (Set::default(), Vec::new());
        let mut pending = vec_of(ways.iter().enumerate().rev().map(|(way, &state)| Arrival {
            state,
            way,
            tags: Vec::new(),
        }));
        while let Some(mut arrival) = pending.pop() {
            budget.spend(8 + arrival.tags.len())?;
            match self.labels.get(&arrival.state) {
                _ if !seen.insert(arrival.state) => continue,
                Some(Passage::Assertion(look)) if !look.after(before).contains(after) => continue,
                Some(&Passage::Tag(register)) => arrival.tags.push(register),
                _ => {}
            }
            let state = &self.nfa.states[arrival.state.index()];
            pending.extend(
                state.epsilons.iter().rev().map(|&state| Arrival { state, ..arrival.clone() }),
            );
            arrivals.extend((!state.moves.is_empty() || state.accept.is_some()).then_some(arrival));
        }
        Ok(arrivals)
    }
}

/// That ε-moves lead from the state of a way to `state`, past `tags`.
#[derive(Clone)]
struct Arrival {
    state: StateId,
    way: usize,
    tags: Vec<usize>,
}

struct Orderer<'a> {
    labelled: &'a Labelled<'a>,
    /// The registers of one way.
    width: usize,
    /// By class. All are the same if there are no assertions.
    sides: Vec<Side>,
    /// By state: its ways, and the side of the last symbol.
    keys: Vec<(Vec<StateId>, Side)>,
    ids: Map<(Vec<StateId>, Side), StateId>,
    program_ids: Map<Vec<Assignment>, ProgramId>,
    tagger: Tagger,
}

impl<'a> Orderer<'a> {
    fn new(labelled: &'a Labelled<'a>, width: usize, mut sides: Vec<Side>) -> Self {
        let has_assertions = labelled.labels.values().any(|it| matches!(it, Passage::Assertion(_)));
        if !has_assertions {
            sides.fill(Side::Other);
        }
        let tagger = Tagger { has_assertions, programs: vec![Vec::new()], ..Tagger::default() };
        let program_ids = Map::from_iter([(Vec::new(), ProgramId::EMPTY)]);
        Orderer {
            labelled,
            width,
            sides,
            keys: Vec::new(),
            ids: Map::default(),
            program_ids,
            tagger,
        }
    }

    fn run(mut self, start: StateId, budget: &mut Budget) -> Result<Tagger, Exhausted> {
        let told_apart =
            Side::ALL.map(|side| if self.tagger.has_assertions { side } else { Side::Other });
        self.tagger.starts = told_apart.map(|side| self.state(vec![start], side)).into();
        let before_tags = self.labelled.before_tags();
        while let Some((ways, before)) = self.keys.get(self.tagger.states.len()).cloned() {
            budget.allow_states(self.keys.len())?;
            self.tagger.registers = self.tagger.registers.max(ways.len() * self.width);
            if self.tagger.registers > MAX_REGISTERS {
                return Err(Exhausted::States);
            }
            let mut state = TaggerState {
                moves: Vec::new(),
                endings: [Some(ProgramId::EMPTY); Side::ALL.len()],
            };
            if ways.len() > 1 || before_tags[ways[0].index()] {
                let mut closures = Map::default();
                for after in Set::from_iter(told_apart) {
                    closures.insert(after, self.labelled.closure(&ways, [before, after], budget)?);
                }
                state.endings = told_apart.map(|after| self.ending(&closures[&after]));
                for class in (0..self.sides.len()).map(Class::new) {
                    let arrivals = &closures[&self.sides[class.index()]];
                    budget.spend(1 + arrivals.len() * self.width)?;
                    state.moves.push(self.step(arrivals, class));
                }
            }
            self.tagger.states.push(state);
        }
        Ok(self.tagger)
    }

    fn state(&mut self, ways: Vec<StateId>, side: Side) -> StateId {
        *self.ids.entry((ways, side)).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            StateId::new(self.keys.len() - 1)
        })
    }

    fn ending(&mut self, arrivals: &[Arrival]) -> Option<ProgramId> {
        let best = arrivals
            .iter()
            .find(|it| self.labelled.nfa.states[it.state.index()].accept.is_some())?;
        Some(self.program(&[best]))
    }

    fn step(&mut self, arrivals: &[Arrival], class: Class) -> Option<TaggerMove> {
        let (mut ways, mut origins) = (Vec::new(), Vec::new());
        for arrival in arrivals {
            let moves = &self.labelled.nfa.states[arrival.state.index()].moves;
            let step = moves.iter().find(|step| (step.first..=step.last).contains(&class));
            if let Some(step) = step.filter(|step| !ways.contains(&step.to)) {
                ways.push(step.to);
                origins.push(arrival);
            }
        }
        (!ways.is_empty()).then(|| TaggerMove {
            program: self.program(&origins),
            to: self.state(ways, self.sides[class.index()]),
        })
    }

    /// Gives each new way the registers of its origin, and then its tags.
    fn program(&mut self, origins: &[&Arrival]) -> ProgramId {
        // Origins never decrease, so in this order no register is written before its last read.
        let ways = || origins.iter().enumerate();
        let moving = ways()
            .filter(|(way, it)| it.way > *way)
            .chain(ways().rev().filter(|(way, it)| it.way < *way));
        let width = self.width;
        let copies = moving.flat_map(|(way, origin)| {
            let kept = (0..width).filter(|register| !origin.tags.contains(register));
            kept.map(move |it| Assignment {
                target: way * width + it,
                source: Some(origin.way * width + it),
            })
        });
        let tags = ways().flat_map(|(way, origin)| {
            origin.tags.iter().map(move |it| Assignment { target: way * width + it, source: None })
        });
        *self.program_ids.entry(copies.chain(tags).collect_vec()).or_insert_with_key(|stores| {
            self.tagger.programs.push(stores.clone());
            ProgramId::new(self.tagger.programs.len() - 1)
        })
    }
}
