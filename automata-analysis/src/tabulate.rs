//! Filling in the engine's [`Tables`], which say what each column holds.

use super::construct::{Encoding, Machine, RuleId, Side, Tagger, is_certain};
use super::numbers::Numbers;
use super::resolve::{Closing, Lexicon};
use automata_engine::captures::SIDES;
use automata_engine::closers::{CloserPart, Delimiter};
use automata_engine::tables::{Opening, Promise, SYMBOLS_PER_BLOCK, Tables};
use automata_engine::{column::Column, needles};
use automata_theory::{Alphabet, Class, CollectVec, Exhausted, Map, Move, StateId};
use automata_theory::{sort_by_key, sorted, vec_of};
use std::ops::Range;

/// The symbols from here on are rare, and found by binary search.
const END_OF_BLOCKS: u32 = 0x1_0000;

/// The tables before their numbers are packed.
type Unpacked = Tables<Vec<usize>>;

/// Which states get a move for each class, so that a step from them is one load.
#[derive(Clone, Copy, PartialEq)]
pub enum Density {
    /// Those in which the interpreter spends its time beside a switch. The tables go into a binary.
    Small,
    /// All.
    Fast,
}

impl Density {
    /// How many moves the dense states may have in all.
    fn spare_moves(self) -> usize {
        if self == Density::Fast { 1 << 18 } else { 1 << 10 }
    }
}

pub struct Tabulated {
    pub tables: Tables<Column<Vec<u8>>>,
    /// The lists of names that the column `under_way` refers to.
    pub under_way: Vec<Vec<String>>,
}

impl Tabulated {
    pub fn new(lexicon: &Lexicon, machine: &Machine, numbers: &Numbers, density: Density) -> Self {
        let mut draft = Unpacked::default();
        add_classes(&mut draft, &machine.alphabet);
        add_states(&mut draft, machine, numbers, density);
        add_starts(&mut draft, machine);
        add_openings(&mut draft, lexicon, machine);
        add_empty_rules(&mut draft, lexicon, numbers);
        add_closers(&mut draft, lexicon, numbers);
        add_closer_conditions(&mut draft, lexicon, machine);
        add_taggers(&mut draft, machine, numbers);
        let under_way = add_under_way(&mut draft, lexicon, machine);
        Tabulated { tables: draft.map(|_, numbers| Column::encode(numbers)), under_way }
    }
}

/// The number of a state of the minimal DFA. The sink is 0.
fn state_number(state: StateId) -> usize {
    state.index() + 1
}

pub fn condition_number(machine: &Machine, state: StateId) -> usize {
    machine.minimal.len() + state_number(state)
}

fn add_classes(draft: &mut Unpacked, alphabet: &Alphabet) {
    const BLOCK: u32 = SYMBOLS_PER_BLOCK as u32;
    let runs = alphabet.runs();
    let changes =
        runs.windows(2).filter(|pair| pair[0].class != pair[1].class).map(|pair| pair[1].first);
    let end = changes.max().unwrap_or(0).clamp(0xFF, END_OF_BLOCKS - 1) / BLOCK * BLOCK + BLOCK;

    let mut flat = vec![0; end as usize];
    for run in runs.iter().take_while(|run| run.first < end) {
        flat[run.first as usize..=run.last.min(end - 1) as usize].fill(run.class.index());
    }
    let mut known = Map::default();
    for (index, leaf) in flat.chunks(SYMBOLS_PER_BLOCK).enumerate() {
        if index * SYMBOLS_PER_BLOCK < 0x80 {
            known.remove(leaf);
        }
        draft.class_blocks.push(*known.entry(leaf).or_insert_with(|| {
            draft.class_leaves.extend_from_slice(leaf);
            draft.class_leaves.len() / SYMBOLS_PER_BLOCK - 1
        }));
    }
    for run in &runs[runs.partition_point(|run| run.last < end)..] {
        draft.run_starts.push(run.first as usize);
        draft.run_classes.push(run.class.index());
    }
}

fn add_states(draft: &mut Unpacked, machine: &Machine, numbers: &Numbers, density: Density) {
    let (dfa, conditions) = (&machine.minimal, &machine.conditions);
    (draft.move_starts, draft.verdict_starts) = (vec![0, 0], vec![0, 0]);
    draft.accelerated.push(0);
    let mut rows = Rows { draft, machine, spare: density.spare_moves(), known: Map::default() };
    for state in dfa.ids() {
        let is_busy = machine.loops.states[state.index()] != 0 || dfa.starts.contains(&state);
        rows.add_moves(dfa.moves(state), is_busy || density == Density::Fast, state_number);
        let is_plain = dfa.accept(state).is_none() || is_certain(dfa, state);
        rows.add_accelerator(|class| is_plain && dfa.next(state, class) == Some(state));
    }
    for state in conditions.dfa.ids() {
        rows.add_moves(conditions.dfa.moves(state), true, |it| condition_number(machine, it));
        rows.add_accelerator(|class| conditions.dfa.next(state, class) == Some(state));
    }

    for state in dfa.ids() {
        for verdict in dfa.accept(state).into_iter().flatten() {
            let condition = verdict.condition.map_or(0, |start| condition_number(machine, start));
            draft.verdict_conditions.push(condition);
            draft.verdict_rules.push(numbers.of(verdict.rule).0 as usize);
        }
        draft.verdict_starts.push(draft.verdict_rules.len());
    }
    draft.verdict_starts.resize(draft.move_starts.len(), draft.verdict_rules.len());

    draft.promises.extend(conditions.dfa.ids().map(|state| match conditions.dfa.accept(state) {
        _ if Some(state) == conditions.settled => Promise::Holds as usize,
        Some(()) => Promise::HoldsAtEnd as usize,
        None => Promise::Open as usize,
    }));
    draft.promises.reverse();
    if !machine.loops.is_empty() {
        let all = [0].iter().chain(&machine.loops.states).chain(&machine.loops.conditions);
        draft.loops = all.map(|&number| number as usize).collect_vec();
    }
}

/// Adds what each state has in the tables, one state after another.
struct Rows<'a> {
    draft: &'a mut Unpacked,
    machine: &'a Machine,
    /// How many more moves dense states may have.
    spare: usize,
    /// The number of each accelerator.
    known: Map<[[u8; 2]; 4], usize>,
}

impl Rows<'_> {
    /// Adds `moves`, and moves to the sink in the gaps between them.
    fn add_moves(&mut self, moves: &[Move], is_busy: bool, number: impl Fn(StateId) -> usize) {
        let (draft, classes) = (&mut *self.draft, self.machine.alphabet.len());
        let spare = self.spare.checked_sub(classes).filter(|_| is_busy);
        self.spare = spare.unwrap_or(self.spare);
        let mut push = |range: Range<usize>, target| {
            for class in range.take(if spare.is_some() { classes } else { 1 }) {
                draft.move_classes.push(class);
                draft.move_targets.push(target);
            }
        };
        let mut next = 0;
        for step in moves {
            push(next..step.first.index(), 0);
            next = step.last.index() + 1;
            push(step.first.index()..next, number(step.to));
        }
        push(next..classes, 0);
        draft.move_starts.push(draft.move_targets.len());
    }

    fn add_accelerator(&mut self, stays: impl Fn(Class) -> bool) {
        let Machine { alphabet, encoding, .. } = self.machine;
        let needles = alphabet.classes().any(&stays).then(|| {
            let mut wide = alphabet.runs().iter().filter(|run| run.last >= 0x80);
            let wide = (*encoding == Encoding::Text).then(|| wide.all(|run| stays(run.class)));
            needles(|byte| match wide {
                Some(stays) if !byte.is_ascii() => stays,
                _ => alphabet.class_of(byte.into()).is_some_and(&stays),
            })
        });
        let accelerators = &mut self.draft.accelerators;
        self.draft.accelerated.push(needles.flatten().map_or(0, |needles| {
            *self.known.entry(needles).or_insert_with(|| {
                accelerators.extend(
                    needles.as_flattened().iter().flat_map(|&it| [usize::from(it); needles::BLOCK]),
                );
                accelerators.len() / size_of::<needles::Ranges>()
            })
        }));
    }
}

/// The engine's `Needles` for all bytes but the four longest runs of those that `stay`.
fn needles(stays: impl Fn(u8) -> bool) -> Option<[[u8; 2]; 4]> {
    // If all stay, any one will do as a needle.
    let needle = (0..=u8::MAX).find(|&byte| !stays(byte)).unwrap_or(0);
    let bytes = vec_of((1..=u8::MAX).map(|offset| needle.wrapping_add(offset)));
    let mut runs = vec_of(bytes.split(|&byte| !stays(byte)).filter(|run| !run.is_empty()));
    sort_by_key(&mut runs, |run| usize::MAX - run.len());
    runs.truncate(4);
    sort_by_key(&mut runs, |run| run[0]);
    // A run of few different bytes, such as digits, is over before a search would pay.
    (runs.iter().map(|run| run.len()).sum::<usize>() > 32).then_some(())?;
    Some(std::array::from_fn(|index| {
        let (run, next) = (runs[index % runs.len()], runs[(index + 1) % runs.len()]);
        let first = run[run.len() - 1].wrapping_add(1);
        [first, next[0].wrapping_sub(first).wrapping_sub(1)]
    }))
}

fn add_starts(draft: &mut Unpacked, Machine { alphabet, contexts, minimal, .. }: &Machine) {
    if contexts.len() > 1 {
        let context = |class| contexts.after(alphabet.members(class).ranges()[0].0);
        draft.contexts = alphabet.classes().map(context).collect_vec();
    }
    draft.starts = minimal.starts.iter().copied().map(state_number).collect_vec();
}

fn add_openings(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine) {
    let Machine { alphabet, minimal, .. } = machine;
    let wide = alphabet.runs().iter().filter(|run| run.last >= 0x80).map(|run| run.class);
    let wide = sorted(wide.collect_vec());
    for mode in lexicon.mode_ids() {
        let opening = |classes: &[Class]| {
            let starts = machine.starts(minimal, mode).iter();
            let mut targets =
                starts.flat_map(|&start| classes.iter().map(move |&it| minimal.next(start, it)));
            match () {
                () if targets.clone().all(|target| target.is_none()) => Opening::Never,
                () if targets.all(|to| to.is_some_and(|to| is_certain(minimal, to))) => {
                    Opening::Surely
                }
                () => Opening::Maybe,
            }
        };
        let of_wide = (machine.encoding == Encoding::Text).then(|| opening(&wide));
        draft.openings.extend((0..256).map(|byte| match of_wide {
            Some(opening) if byte >= 0x80 => opening as usize,
            _ => opening(alphabet.class_of(byte).as_slice()) as usize,
        }));
    }
    if !draft.openings.contains(&(Opening::Never as usize)) {
        draft.openings.clear();
    }
}

fn add_empty_rules(draft: &mut Unpacked, lexicon: &Lexicon, numbers: &Numbers) {
    let number = |rule: Option<RuleId>| rule.map_or(0, |rule| numbers.of(rule).0 as usize + 1);
    draft.eof_rules = lexicon.modes.iter().map(|mode| number(mode.eof_rule)).collect_vec();
    if lexicon.modes.iter().any(|mode| mode.else_rules != [None; 2]) {
        draft.else_rules =
            lexicon.modes.iter().flat_map(|mode| mode.else_rules).map(number).collect_vec();
    }
    draft.keeps_mark.extend(lexicon.options.keeps_bom.then_some(1));
}

fn add_closers(draft: &mut Unpacked, lexicon: &Lexicon, numbers: &Numbers) {
    fn add_literal(draft: &mut Unpacked, Delimiter { text, folds }: &Delimiter<Vec<u8>>) {
        add_part(draft, usize::from(*folds), text);
    }
    fn add_part(draft: &mut Unpacked, kind: usize, text: &[u8]) {
        draft.part_kinds.push(kind);
        draft.delimiters.extend(text.iter().map(|&byte| usize::from(byte)));
        draft.delimiter_starts.push(draft.delimiters.len());
    }
    let rules =
        || lexicon.rule_ids().map(|id| (numbers.of(id).0 as usize, &lexicon.rule(id).closing));
    draft.delimiter_starts.push(0);
    for (number, closing) in rules() {
        let Some(Closing::Nested(nested)) = closing else { continue };
        draft.nested_rules.push(number);
        [&nested.opener, &nested.closer]
            .into_iter()
            .for_each(|literal| add_literal(draft, literal));
    }
    draft.closer_starts.push(draft.part_kinds.len());
    for (number, closing) in rules() {
        let Some(Closing::Closer(parts)) = closing else { continue };
        for part in parts {
            match part {
                CloserPart::Literal(literal) => add_literal(draft, literal),
                CloserPart::Capture(index) => add_part(draft, index + 2, &[]),
            }
        }
        draft.closed_rules.push(number);
        draft.closer_starts.push(draft.part_kinds.len());
    }
    for (number, closing) in rules() {
        let Some(Closing::Count(capture)) = closing else { continue };
        draft.counted_rules.push(number);
        draft.count_captures.push(capture.index());
    }
}

fn add_closer_conditions(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine) {
    let closers = &machine.conditions.closers;
    if closers.iter().all(|(_, starts)| *starts == [None; 2]) {
        return;
    }
    for id in lexicon
        .rule_ids()
        .filter(|&id| matches!(lexicon.rule(id).closing, Some(Closing::Closer(_))))
    {
        let starts = closers.iter().find(|it| it.0 == id).map_or([None; 2], |it| it.1);
        draft
            .closer_conditions
            .extend(starts.map(|start| start.map_or(0, |it| condition_number(machine, it))));
    }
}

fn add_taggers(draft: &mut Unpacked, machine: &Machine, numbers: &Numbers) {
    fn built(
        all: &[(RuleId, Result<Tagger, Exhausted>)],
    ) -> impl Iterator<Item = (RuleId, &Tagger)> {
        all.iter().filter_map(|(rule, tagger)| Some((*rule, tagger.as_ref().ok()?)))
    }
    let number = |(rule, _)| numbers.of(rule).0 as usize;
    draft.tagged_rules = built(&machine.taggers).map(number).collect_vec();
    draft.trailing_rules = built(&machine.trailing_taggers).map(number).collect_vec();
    let taggers = || built(&machine.taggers).chain(built(&machine.trailing_taggers));
    if taggers().any(|(_, tagger)| tagger.has_assertions) {
        let side = |class| Side::of(machine.alphabet.example(class), machine.encoding) as usize;
        draft.sides = machine.alphabet.classes().map(side).collect_vec();
    }
    (draft.tagger_move_starts, draft.program_starts) = (vec![0], vec![0]);
    for (rule, tagger) in taggers() {
        if tagger.states.iter().any(|state| state.endings.iter().any(|it| *it != state.endings[0]))
        {
            draft.watchful_rules.push(numbers.of(rule).0 as usize);
        }
        draft.tag_starts.push(draft.tag_sources.len());
        draft.tag_sources.extend(tagger.sources.iter().map(|source| source.encode()));
        add_tagger(draft, tagger);
    }
    draft.watchful_rules = sorted(std::mem::take(&mut draft.watchful_rules));
}

fn add_tagger(draft: &mut Unpacked, tagger: &Tagger) {
    let (states, programs) = (draft.tagger_move_starts.len() - 1, draft.program_starts.len() - 1);
    let start = |side: usize| tagger.starts.get(side).map_or(0, |start| states + start.index() + 1);
    draft.tagger_starts.extend((0..SIDES).map(start));
    for state in &tagger.states {
        // The text is known to match, so a move may cover the classes that have none.
        let mut moves = vec_of(
            state.moves.iter().enumerate().filter_map(|(class, step)| Some((class, (*step)?))),
        );
        moves.dedup_by_key(|(_, step)| *step);
        for (class, step) in moves {
            draft.tagger_classes.push(class);
            draft.tagger_targets.push(states + step.to.index());
            draft.tagger_programs.push(programs + step.program.index());
        }
        draft.tagger_move_starts.push(draft.tagger_targets.len());
        draft
            .tagger_endings
            .extend(state.endings.map(|it| programs + it.map_or(0, |it| it.index())));
    }
    for program in &tagger.programs {
        draft.store_targets.extend(program.iter().map(|store| store.target));
        draft.store_sources.extend(program.iter().map(|store| store.source.map_or(0, |it| it + 1)));
        draft.program_starts.push(draft.store_targets.len());
    }
}

fn add_under_way(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine) -> Vec<Vec<String>> {
    let by_state = machine.rules_under_way(|rule| lexicon.rule(rule).name.as_str());
    let (mut lists, mut known) = (vec![Vec::new()], Map::from_iter([(&[][..], 0)]));
    draft.under_way.push(0);
    for names in &by_state {
        draft.under_way.push(*known.entry(&names[..]).or_insert_with(|| {
            lists.push(names.iter().map(|&name| name.to_owned()).collect_vec());
            lists.len() - 1
        }));
    }
    lists
}
