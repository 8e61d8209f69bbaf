//! The tables for the runtime's walker. Its `scan::tables` describes each column.

use super::number;
use crate::automata::{Alphabet, Dfa, Map, StateId};
use crate::grammar::Grammar;
use crate::machine::{Machine, is_certain};
use crate::plan::Numbers;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// Symbols per block of the class table.
const BLOCK: u32 = 64;

/// The symbols from here on are rare, and found by binary search.
const END_OF_BLOCKS: u32 = 0x1_0000;

/// The number of a state of the minimal DFA. The sink is 0.
fn state_number(state: StateId) -> usize {
    state.index() + 1
}

pub fn condition_number(machine: &Machine, state: StateId) -> usize {
    machine.minimal.len() + state_number(state)
}

/// How many states the memo may have to hold at once.
pub fn memo_states(machine: &Machine) -> usize {
    if !machine.has_unbounded_fallback() {
        return 0;
    }
    let uncertain =
        machine.minimal.ids().filter(|&state| !is_certain(&machine.minimal, state)).count();
    // One more for the newest scan, which is still in the state of its last match.
    uncertain + machine.conditions.dfa.len() + 1
}

pub fn tables(grammar: &Grammar, machine: &Machine, numbers: &Numbers) -> TokenStream {
    let (dfa, conditions) = (&machine.minimal, &machine.conditions);
    let mut moves = Moves {
        starts: vec![0, 0],
        classes: Vec::new(),
        targets: Vec::new(),
        alphabet: &machine.alphabet,
    };
    moves.add(dfa, state_number);
    moves.add(&conditions.dfa, |state| condition_number(machine, state));

    let verdicts_of = |state| dfa.accept(state).map_or(&[][..], Vec::as_slice);
    let verdicts = || dfa.ids().flat_map(verdicts_of);
    let counts = [0, 0]
        .into_iter()
        .chain(dfa.ids().map(|state| verdicts_of(state).len()))
        .chain(conditions.dfa.ids().map(|_| 0));
    let verdict_starts = column(counts.scan(0, |total, count| {
        *total += count;
        Some(*total)
    }));
    let verdict_conditions = column(
        verdicts()
            .map(|verdict| verdict.condition.map_or(0, |state| condition_number(machine, state))),
    );
    let verdict_rules = column(verdicts().map(|verdict| numbers.of(verdict.rule).index()));
    let first_lookahead = number(condition_number(machine, StateId(0)));
    let promises = column(conditions.dfa.ids().map(|state| {
        usize::from(conditions.dfa.accept(state).is_some())
            + usize::from(Some(state) == conditions.settled)
    }));

    let anchored = machine.alphabet.classes().filter(|_| machine.contexts.len() > 1);
    let contexts = column(
        anchored.map(|class| machine.contexts.after(machine.alphabet.members(class).ranges()[0].0)),
    );
    let starts = column(dfa.starts.iter().map(|&state| state_number(state)));
    let (move_starts, move_classes, move_targets) =
        (column(moves.starts), column(moves.classes), column(moves.targets));
    let (classes, under_way, rules) =
        (classes(&machine.alphabet), under_way(grammar, machine), special_rules(grammar, numbers));
    quote! {
        __rt::Tables {
            #rules
            #under_way
            starts: #starts,
            contexts: #contexts,
            classes: #classes,
            move_starts: #move_starts,
            move_classes: #move_classes,
            move_targets: #move_targets,
            verdict_starts: #verdict_starts,
            verdict_conditions: #verdict_conditions,
            verdict_rules: #verdict_rules,
            first_lookahead: #first_lookahead,
            promises: #promises,
        }
    }
}

/// The narrowest column that holds `numbers`.
pub fn column(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    let numbers = Vec::from_iter(numbers);
    let (width, form) = match numbers.iter().fold(0, |bits, number| bits | number) {
        0..=0xFF => (1, quote!(U8)),
        0x100..=0xFFFF => (2, quote!(U16)),
        _ => (4, quote!(U32)),
    };
    let mut bytes = Vec::with_capacity(numbers.len() * width);
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes()[..width]);
    }
    let bytes = Literal::byte_string(&bytes);
    quote!(__rt::Column::#form(#bytes))
}

struct Moves<'a> {
    starts: Vec<usize>,
    classes: Vec<usize>,
    targets: Vec<usize>,
    alphabet: &'a Alphabet,
}

impl Moves<'_> {
    /// Adds each state's moves, and moves to the sink in the gaps between them.
    fn add<A>(&mut self, dfa: &Dfa<A>, number: impl Fn(StateId) -> usize) {
        for state in &dfa.states {
            let mut next = 0;
            for step in &state.moves {
                if next < step.first.index() {
                    self.push(next, 0);
                }
                self.push(step.first.index(), number(step.to));
                next = step.last.index() + 1;
            }
            if next < self.alphabet.len() {
                self.push(next, 0);
            }
            self.starts.push(self.targets.len());
        }
    }

    fn push(&mut self, class: usize, target: usize) {
        self.classes.push(class);
        self.targets.push(target);
    }
}

fn classes(alphabet: &Alphabet) -> TokenStream {
    let runs = alphabet.runs();
    let changes =
        runs.windows(2).filter(|pair| pair[0].class != pair[1].class).map(|pair| pair[1].first);
    let end = changes.max().unwrap_or(0).clamp(0xFF, END_OF_BLOCKS - 1) / BLOCK * BLOCK + BLOCK;

    let mut flat = vec![0; end as usize];
    for run in runs.iter().take_while(|run| run.first < end) {
        flat[run.first as usize..=run.last.min(end - 1) as usize].fill(run.class.index());
    }
    let (mut leaves, mut known) = (Vec::new(), std::collections::BTreeMap::new());
    let blocks = column(flat.chunks(BLOCK as usize).map(|leaf| {
        *known.entry(leaf).or_insert_with(|| {
            leaves.extend_from_slice(leaf);
            leaves.len() / BLOCK as usize - 1
        })
    }));

    let rest = &runs[runs.partition_point(|run| run.last < end)..];
    let (leaves, run_starts) = (column(leaves), column(rest.iter().map(|run| run.first as usize)));
    let run_classes = column(rest.iter().map(|run| run.class.index()));
    quote!(__rt::Classes { blocks: #blocks, leaves: #leaves, run_starts: #run_starts, run_classes: #run_classes })
}

fn under_way(grammar: &Grammar, machine: &Machine) -> TokenStream {
    let by_state = machine.rules_under_way(|rule| grammar.rule(rule).name.as_str());
    let (mut lists, mut known) = (vec![&[][..]], Map::from_iter([(&[][..], 0)]));
    let indices = by_state.iter().map(|names| {
        *known.entry(&names[..]).or_insert_with(|| {
            lists.push(names);
            lists.len() - 1
        })
    });
    let indices = column([0].into_iter().chain(indices));
    let lists = lists.iter().map(|names| quote!(&[#(#names),*]));
    quote!(under_way: &[#(#lists),*], under_way_lists: #indices,)
}

/// What the automaton does not know of: modes, `eof` rules and `nested` rules.
fn special_rules(grammar: &Grammar, numbers: &Numbers) -> TokenStream {
    let modes = grammar.modes.iter().map(|mode| &mode.name);
    let eof_rules = grammar.modes.iter().map(|mode| {
        match mode.eof_rule.map(|rule| number(numbers.of(rule).index())) {
            Some(rule) => quote!(__rt::Some(#rule)),
            None => quote!(__rt::None),
        }
    });
    let nested = grammar.rule_ids().filter_map(|id| {
        let (rule, name, nested) = (
            number(numbers.of(id).index()),
            &grammar.rule(id).name,
            grammar.rule(id).nested.as_ref()?,
        );
        let (opener, closer) =
            (Literal::byte_string(&nested.opener), Literal::byte_string(&nested.closer));
        Some(quote!(__rt::Nested { rule: #rule, name: #name, opener: #opener, closer: #closer }))
    });
    quote!(modes: &[#(#modes),*], eof_rules: &[#(#eof_rules),*], nested: &[#(#nested),*],)
}
