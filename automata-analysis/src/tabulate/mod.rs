//! Filling in the engine's [`Tables`], which say what each column holds.

mod closers;

use super::construct::{Encoding, Machine, RuleId, Side, Tagger, TokenDfa, is_certain};
use super::numbers::Numbers;
use super::resolve::Lexicon;
use automata_engine::captures::SIDES;
use automata_engine::tables::{Opening, Promise, SYMBOLS_PER_BLOCK, Tables};
use automata_engine::{column::Column, needles};
use automata_theory::{Alphabet, Class, CollectVec, Exhausted, Map, Move, Set, StateId};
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
    pub under_way: Vec<UnderWay>,
}

/// The rules that an attempt was matching.
#[derive(Default)]
pub struct UnderWay {
    pub names: Vec<String>,
    /// What a message calls them.
    pub labels: Vec<String>,
}

impl Tabulated {
    pub fn new(lexicon: &Lexicon, machine: &Machine, numbers: &Numbers, density: Density) -> Self {
        let mut draft = Unpacked::default();
        add_classes(&mut draft, &machine.alphabet);
        add_states(&mut draft, lexicon, machine, numbers, density);
        add_starts(&mut draft, lexicon, machine);
        add_guards(&mut draft, lexicon, machine, numbers);
        add_openings(&mut draft, lexicon, machine);
        add_empty_rules(&mut draft, lexicon, numbers);
        closers::add(&mut draft, lexicon, machine, numbers);
        add_taggers(&mut draft, machine, numbers);
        let under_way = add_under_way(&mut draft, lexicon, machine);
        Tabulated { tables: draft.map(|_, numbers| Column::encode(numbers)), under_way }
    }
}

/// The number of a state of the minimal DFA. The sink is 0.
fn state_number(state: StateId) -> usize {
    state.index() + 1
}

fn closer_number(machine: &Machine, state: StateId) -> usize {
    machine.minimal.len() + state_number(state)
}

pub fn condition_number(machine: &Machine, state: StateId) -> usize {
    machine.closers.dfa.len() + closer_number(machine, state)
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

fn add_states(
    draft: &mut Unpacked,
    lexicon: &Lexicon,
    machine: &Machine,
    numbers: &Numbers,
    density: Density,
) {
    let (dfa, conditions) = (&machine.minimal, &machine.conditions);
    (draft.move_starts, draft.verdict_starts) = (vec![0, 0], vec![0, 0]);
    draft.accelerated.push(0);
    let mut rows = Rows { draft, machine, spare: density.spare_moves(), known: Map::default() };
    for state in dfa.ids() {
        let is_busy = machine.loops.states[state.index()] != 0 || dfa.starts.contains(&state);
        rows.add_moves(dfa.moves(state), is_busy || density == Density::Fast, state_number);
        let mut verdicts = dfa.accept(state).into_iter().flatten();
        let is_plain = is_certain(dfa, state) || verdicts.all(|it| it.condition.is_none());
        rows.add_accelerator(|class| is_plain && dfa.next(state, class) == Some(state), &[]);
    }
    let of_closers = &machine.closers.dfa;
    for state in of_closers.ids() {
        rows.add_moves(of_closers.moves(state), true, |it| closer_number(machine, it));
        let (firsts, others) = closers::leads(lexicon, machine, state).unzip();
        let is_idle = |class| {
            firsts
                .as_ref()
                .is_some_and(|all| all.iter().all(|&it| of_closers.next(it, class).is_none()))
        };
        rows.add_accelerator(is_idle, &others.unwrap_or_default());
    }
    for state in conditions.dfa.ids() {
        rows.add_moves(conditions.dfa.moves(state), true, |it| condition_number(machine, it));
        rows.add_accelerator(|class| conditions.dfa.next(state, class) == Some(state), &[]);
    }

    for state in dfa.states.iter().chain(&of_closers.states) {
        for verdict in state.accept.iter().flatten() {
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
        let none = std::iter::repeat_n(&0, of_closers.len());
        let all =
            [0].iter().chain(&machine.loops.states).chain(none).chain(&machine.loops.conditions);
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

    /// It stops at the classes on which the state does not stay, and at the bytes `others`.
    fn add_accelerator(&mut self, stays: impl Fn(Class) -> bool, others: &[u8]) {
        let Machine { alphabet, encoding, .. } = self.machine;
        let needles = alphabet.classes().any(&stays).then(|| {
            let mut wide = alphabet.runs().iter().filter(|run| run.last >= 0x80);
            let wide = (*encoding == Encoding::Text).then(|| wide.all(|run| stays(run.class)));
            needles(|byte| match wide {
                _ if others.contains(&byte) => false,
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

fn add_starts(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine) {
    let Machine { alphabet, contexts, minimal, .. } = machine;
    let by_symbol = contexts.sets().count();
    if contexts.len() > 1 {
        draft.context_counts = vec![by_symbol, contexts.len()];
    }
    if by_symbol > 1 {
        let context = |class| contexts.after(alphabet.members(class).ranges()[0].0);
        draft.contexts = alphabet.classes().map(context).collect_vec();
        draft.resumed_contexts = contexts.resumed.clone();
    }
    if contexts.len() > by_symbol {
        draft.token_groups =
            (0..lexicon.variants.len()).map(|it| contexts.token_group(it)).collect_vec();
    }
    let (all, committed) = machine.all_starts(minimal);
    [draft.starts, draft.committed_starts] =
        [all, committed].map(|it| vec_of(it.iter().copied().map(state_number)));
}

fn add_guards(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine, numbers: &Numbers) {
    for (id, guard) in lexicon.rule_ids().filter(|&id| lexicon.rule(id).guard.is_some()).zip(1..) {
        draft.guards.resize(numbers.of(id).0 as usize, 0);
        draft.guards.push(guard);
    }
    if lexicon.has_guards() {
        let guard = |rule: Option<RuleId>| draft.guards.get(numbers.of(rule?).0 as usize).copied();
        let sole = sole_rules(&machine.minimal).into_iter().map(|rule| guard(rule).unwrap_or(0));
        draft.sole_guards = [0].into_iter().chain(sole).collect_vec();
    }
}

/// By state: the rule that it leads to, if there is just one.
fn sole_rules(dfa: &TokenDfa) -> Vec<Option<RuleId>> {
    let (incoming, mut rules) = (dfa.reversed_moves(), vec![Vec::new(); dfa.len()]);
    let verdicts = |state| dfa.accept(state).into_iter().flatten().map(move |it| (state, it.rule));
    let mut pending = dfa.ids().flat_map(verdicts).collect_vec();
    while let Some((state, rule)) = pending.pop() {
        let known: &mut Vec<RuleId> = &mut rules[state.index()];
        if known.len() < 2 && !known.contains(&rule) {
            known.push(rule);
            pending.extend(incoming[state.index()].iter().map(|step| (step.to, rule)));
        }
    }
    rules.iter().map(|rules| rules.first().copied().filter(|_| rules.len() == 1)).collect_vec()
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
    draft.eof_rules =
        lexicon.modes.iter().flat_map(|mode| &mode.eof_rules).copied().map(number).collect_vec();
    if lexicon.modes.iter().any(|mode| mode.else_rules != [None; 2]) {
        draft.else_rules =
            lexicon.modes.iter().flat_map(|mode| mode.else_rules).map(number).collect_vec();
    }
    draft.keeps_mark.extend(lexicon.options.keeps_bom.then_some(1));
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

fn add_under_way(draft: &mut Unpacked, lexicon: &Lexicon, machine: &Machine) -> Vec<UnderWay> {
    let by_state = machine.rules_under_way(|rule| lexicon.rule(rule).name.as_str());
    let by_name = Map::from_iter(lexicon.rules.iter().rev().map(|rule| (rule.name.as_str(), rule)));
    let (mut lists, mut known) = (vec![UnderWay::default()], Map::from_iter([(&[][..], 0)]));
    draft.under_way.push(0);
    for names in &by_state {
        draft.under_way.push(*known.entry(&names[..]).or_insert_with(|| {
            let (mut labels, mut seen) =
                (vec_of(names.iter().map(|it| lexicon.label(by_name[it]))), Set::default());
            labels.retain(|label| seen.insert(label.clone()));
            lists.push(UnderWay {
                names: names.iter().map(|&name| name.to_owned()).collect_vec(),
                labels,
            });
            lists.len() - 1
        }));
    }
    lists
}
