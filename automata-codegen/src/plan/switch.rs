//! What the code of one state does.

use super::keywords::Extraction;
use automata_analysis::construct::{Encoding, Machine, ModeId, RuleId, TokenDfa, is_certain};
use automata_analysis::numbers::{Numbers, is_bare};
use automata_analysis::resolve::{Lexicon, Shape};
use automata_engine::tables::{Loops, RuleNumber};
use automata_theory::{Class, CollectVec, Map, StateId, SymbolSet};
use std::ops::Range;

/// The most ranges that are worth comparing a block with.
const MAX_RANGES: usize = 8;

/// The most different bytes in a run that is expected to be short.
const MAX_SHORT_RUN_BYTES: usize = 16;

/// In order: note the `loops`, skip the `run`, make the `marks`, then take one of the cases or the `exit`.
pub struct Switch {
    pub loops: Loops,
    pub run: Option<Run>,
    /// The first whose lookahead holds is recorded for fallback.
    pub marks: Vec<(Option<StateId>, RuleNumber)>,
    /// By the next byte.
    pub byte_cases: Vec<Case>,
    /// By the class of the next character, when that is not ASCII and its bytes do not tell.
    pub class_cases: Vec<Case>,
    /// By what comes before the token. A switch that has these has nothing else.
    pub context_cases: Vec<Case>,
    pub exit: Exit,
}

/// The bytes on which a state moves to itself.
pub struct Run {
    pub set: ByteTest,
    pub style: RunStyle,
}

pub enum RunStyle {
    Long,
    Short,
    /// A comment, which only these two bytes in a row end. The first alone leads back here.
    Pair([u8; 2]),
    /// Skipped text of few different bytes.
    Blanks,
    /// These classes of characters that are not ASCII continue the run too.
    Mixed(SymbolSet),
}

/// A set of bytes, in the form that is cheapest to test.
pub enum ByteTest {
    Inside(Vec<(u8, u8)>),
    Outside(Vec<(u8, u8)>),
    Listed(SymbolSet),
}

#[derive(Clone)]
pub struct Case {
    /// Bytes, classes or contexts.
    pub on: SymbolSet,
    pub stride: Stride,
    /// The match to record first, because the target may fail.
    pub mark: Option<RuleNumber>,
    pub target: Target,
}

/// How far a case moves on.
#[derive(Clone, Copy, PartialEq)]
pub enum Stride {
    None,
    Byte,
    /// By a symbol that can be longer than a byte.
    Symbol,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    State(StateId),
    /// A state that has no code, or in which `commit` decides. The interpreter lexes the token.
    Tables,
}

/// What happens when no case applies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Accept(RuleNumber),
    Skip(RuleNumber),
    /// Find the closer of an opener.
    Balance(RuleNumber),
    /// Look the text up among the keywords.
    Lookup(RuleNumber),
    FallBack,
}

impl Exit {
    pub fn rule(self) -> Option<RuleNumber> {
        match self {
            Exit::Accept(rule) | Exit::Skip(rule) | Exit::Balance(rule) | Exit::Lookup(rule) => {
                Some(rule)
            }
            Exit::FallBack => None,
        }
    }
}

impl Switch {
    /// One that only falls back.
    pub const EMPTY: Switch = Switch {
        loops: Loops::NONE,
        run: None,
        marks: Vec::new(),
        byte_cases: Vec::new(),
        class_cases: Vec::new(),
        context_cases: Vec::new(),
        exit: Exit::FallBack,
    };

    /// How many times its code has the exit.
    pub fn exits(&self) -> usize {
        if self.class_cases.is_empty() { 1 } else { 2 }
    }

    pub fn targets(&self) -> impl Iterator<Item = StateId> {
        self.byte_cases.iter().chain(&self.class_cases).chain(&self.context_cases).filter_map(
            |case| match case.target {
                Target::State(state) => Some(state),
                Target::Tables => None,
            },
        )
    }
}

pub struct Switcher<'a> {
    lexicon: &'a Lexicon,
    machine: &'a Machine,
    dfa: &'a TokenDfa,
    pub numbers: &'a Numbers,
    extraction: &'a Extraction,
    /// By state.
    loops: Vec<Loops>,
    /// By class: its symbols that are one byte long.
    narrow: Vec<SymbolSet>,
    /// The classes that have longer ones.
    wide: SymbolSet,
}

impl<'a> Switcher<'a> {
    pub fn new(
        lexicon: &'a Lexicon,
        machine: &'a Machine,
        dfa: &'a TokenDfa,
        numbers: &'a Numbers,
        extraction: &'a Extraction,
    ) -> Self {
        let one_byte = if machine.encoding == Encoding::Text {
            SymbolSet::new([(0, 0x7F)])
        } else {
            SymbolSet::bytes()
        };
        let alphabet = &machine.alphabet;
        let narrow: Vec<SymbolSet> = alphabet
            .classes()
            .map(|class| one_byte.intersection(alphabet.members(class)))
            .collect_vec();
        let wide =
            alphabet.classes().filter(|&class| *alphabet.members(class) != narrow[class.index()]);
        let wide = SymbolSet::new(wide.map(|class| (class.0, class.0)));
        Switcher {
            lexicon,
            machine,
            dfa,
            numbers,
            extraction,
            loops: machine.loops_of(dfa),
            narrow,
            wide,
        }
    }

    /// The switch of `state`. `local` renumbers the states that have code. A run of few bytes takes one of `narrow_runs`.
    pub fn switch(
        &self,
        mode: ModeId,
        state: StateId,
        local: &Map<StateId, StateId>,
        narrow_runs: &mut Range<usize>,
    ) -> Switch {
        let verdicts = self.dfa.accept(state).map_or(&[][..], Vec::as_slice);
        let is_tuned = self.lexicon.options.shape == Shape::Tuned;
        // A tuned state that is sure of its rule records it only on the way to one that is not.
        let sure = match verdicts {
            [only] if is_tuned && only.is_sure() => Some(only.rule),
            _ => None,
        };
        let marks = verdicts
            .iter()
            .filter(|_| sure.is_none())
            .map(|it| (it.condition, self.numbers.of(it.rule)))
            .collect_vec();
        let exit = sure.map_or(Exit::FallBack, |rule| self.exit(mode, rule));
        let mut switch = Switch { loops: self.loops[state.index()], marks, exit, ..Switch::EMPTY };

        let (exotic_bytes, exotic_classes) = self.exotic(state);
        for (to, classes) in self.classes_by_target(state, local) {
            let may_fail = to.is_some_and(|to| !is_certain(self.dfa, to));
            let mark = sure.filter(|_| may_fail).map(|rule| self.numbers.of(rule));
            let target = to.map_or(Target::Tables, |to| Target::State(local[&to]));
            let stays = is_tuned && to == Some(state) && self.can_skip_marks(state, &classes);

            let mut bytes = SymbolSet::new(
                classes.symbols().flat_map(|class| self.narrow[class as usize].ranges()).copied(),
            )
            .without(&exotic_bytes);
            let wide = classes.intersection(&self.wide).without(&exotic_classes);
            let is_wide = !wide.is_empty() && wide == self.wide;
            let mut classes = (!is_wide && !wide.is_empty()).then_some(wide);
            if is_wide {
                bytes = bytes.union(&SymbolSet::new([(0x80, 0xFF)]));
            }
            let case = |on, is_wide| Case {
                on,
                stride: if is_wide { Stride::Symbol } else { Stride::Byte },
                mark,
                target,
            };
            if stays && (bytes.len() > MAX_SHORT_RUN_BYTES || narrow_runs.next().is_some()) {
                let run = Run::new(bytes, &mut classes, exit);
                let pair = self.closing_pair(state).map(RunStyle::Pair);
                switch.run = Some(Run { style: pair.unwrap_or(run.style), ..run });
            } else if !bytes.is_empty() {
                switch.byte_cases.push(case(bytes, is_wide));
            }
            switch.class_cases.extend(classes.map(|classes| case(classes, true)));
        }
        for (cases, on) in
            [(&mut switch.byte_cases, exotic_bytes), (&mut switch.class_cases, exotic_classes)]
        {
            cases.extend((!on.is_empty()).then_some(Case {
                on,
                stride: Stride::Symbol,
                mark: None,
                target: Target::Tables,
            }));
        }
        switch
    }

    /// The two bytes that end the run of `state`, if it is a search for them and nothing else.
    fn closing_pair(&self, state: StateId) -> Option<[u8; 2]> {
        let alphabet = &self.machine.alphabet;
        // The one byte on which `from` does not move as `usual` says.
        let exception = |from, usual: &dyn Fn(Class) -> Option<StateId>| {
            let mut others = alphabet.classes().filter(|&it| self.dfa.next(from, it) != usual(it));
            let class = others
                .next()
                .filter(|_| others.next().is_none() && self.dfa.accept(from).is_none())?;
            let &[(first @ ..0x80, last)] = alphabet.members(class).ranges() else { return None };
            (first == last && !self.extraction.exotic.contains_key(&from))
                .then_some((class, first as u8))
        };
        let (class, first) = exception(state, &|_| Some(state))?;
        let (_, second) = exception(self.dfa.next(state, class)?, &|it| self.dfa.next(state, it))?;
        Some([first, second])
    }

    /// The bytes, or the classes of wide characters, with which an exotic letter can start in `state`.
    fn exotic(&self, state: StateId) -> (SymbolSet, SymbolSet) {
        let symbols = self.extraction.exotic.get(&state).cloned().unwrap_or_default();
        if self.machine.encoding == Encoding::Bytes {
            return (symbols, SymbolSet::default());
        }
        let classes = symbols.symbols().filter_map(|symbol| self.machine.alphabet.class_of(symbol));
        (SymbolSet::default(), SymbolSet::new(classes.map(|class| (class.0, class.0))))
    }

    /// The classes that lead to each target, with `None` for all the states that have no code.
    fn classes_by_target(
        &self,
        state: StateId,
        local: &Map<StateId, StateId>,
    ) -> Vec<(Option<StateId>, SymbolSet)> {
        let (mut groups, mut places) = (Vec::<(_, Vec<_>)>::new(), Map::default());
        for step in self.dfa.moves(state) {
            let to = local.contains_key(&step.to).then_some(step.to);
            let place = *places.entry(to).or_insert_with(|| {
                groups.push((to, Vec::new()));
                groups.len() - 1
            });
            groups[place].1.push((step.first.0, step.last.0));
        }
        groups.into_iter().map(|(to, classes)| (to, SymbolSet::new(classes))).collect_vec()
    }

    /// Whether the matches inside a run of `classes` can be ignored: the one at
    /// its end supersedes them, or their lookahead fails on the run's next symbol.
    fn can_skip_marks(&self, state: StateId, classes: &SymbolSet) -> bool {
        let fails = |condition| {
            classes
                .symbols()
                .all(|class| self.machine.conditions.dfa.next(condition, Class(class)).is_none())
        };
        let mut conditions =
            self.dfa.accept(state).into_iter().flatten().filter_map(|verdict| verdict.condition);
        is_certain(self.dfa, state) || conditions.all(fails)
    }

    fn exit(&self, mode: ModeId, id: RuleId) -> Exit {
        let (rule, number) = (self.lexicon.rule(id), self.numbers.of(id));
        match () {
            () if self.extraction.hosts.contains(&(mode, id)) => Exit::Lookup(number),
            () if rule.closing.is_some() => Exit::Balance(number),
            () if rule.is_skip && is_bare(rule) => Exit::Skip(number),
            () => Exit::Accept(number),
        }
    }
}

impl Run {
    /// Takes over `classes` if the run is likely to have many such characters, as a word is.
    fn new(bytes: SymbolSet, classes: &mut Option<SymbolSet>, exit: Exit) -> Run {
        let style = match exit {
            _ if !(1..=MAX_SHORT_RUN_BYTES).contains(&bytes.len()) => {
                classes.take().map_or(RunStyle::Long, RunStyle::Mixed)
            }
            Exit::Skip(_) => RunStyle::Blanks,
            _ => RunStyle::Short,
        };
        Run { set: ByteTest::new(bytes), style }
    }
}

impl ByteTest {
    pub fn new(bytes: SymbolSet) -> ByteTest {
        let (inside, outside) =
            (short_ranges(&bytes), short_ranges(&SymbolSet::bytes().without(&bytes)));
        if inside.len().min(outside.len()) > MAX_RANGES {
            ByteTest::Listed(bytes)
        } else if inside.len() <= outside.len() {
            ByteTest::Inside(inside)
        } else {
            ByteTest::Outside(outside)
        }
    }
}

/// The ranges of `bytes`, cut so that none has more than the 128 that one comparison can test.
fn short_ranges(bytes: &SymbolSet) -> Vec<(u8, u8)> {
    let cut = |&(first, last): &(u32, u32)| {
        (first..=last).step_by(128).map(move |start| (start as u8, last.min(start + 127) as u8))
    };
    bytes.ranges().iter().flat_map(cut).collect_vec()
}
