//! One start for all contexts. Most first bytes lead to one state whatever has come before, so only the others ask.

use super::{Case, Stride, Switch, Target};
use automata_engine::tables::Loops;
use automata_theory::{Map, StateId, SymbolSet, sorted, vec_of};

/// Makes state 0 the start of each context, if the `starts` differ and are plain.
pub fn merge(switches: &mut Vec<Switch>, starts: &mut [StateId]) {
    let distinct = sorted(starts.to_vec());
    let all = vec_of(distinct.iter().map(|start| &switches[start.index()]));
    if all.len() == 1 || all.iter().any(|it| it.run.is_some() || it.loops != Loops::NONE) {
        return;
    }
    let move_on = |switch: &Switch, byte| {
        switch
            .byte_cases
            .iter()
            .find(|case| case.on.contains(byte))
            .map(|case| (case.target, case.stride))
    };
    let by_class =
        |switch: &Switch| vec_of(switch.class_cases.iter().map(|it| (it.on.clone(), it.target)));
    let differs = |byte| all.iter().any(|it| move_on(it, byte) != move_on(all[0], byte));
    let is_wide_open = all.iter().any(|it| by_class(it) != by_class(all[0]));
    let open = (0..=0xFF).filter(|&byte| differs(byte) || (byte >= 0x80 && is_wide_open));
    let open = SymbolSet::new(open.map(|byte| (byte, byte)));

    let part = |switch: &Switch, bytes: &SymbolSet| {
        let cases =
            switch.byte_cases.iter().map(|case| Case { on: case.on.intersection(bytes), ..*case });
        let has_wide = bytes.ranges().last().is_some_and(|range| range.1 >= 0x80);
        Switch {
            byte_cases: vec_of(cases.filter(|case| !case.on.is_empty())),
            class_cases: if has_wide { switch.class_cases.clone() } else { Vec::new() },
            ..Switch::EMPTY
        }
    };
    let go = |on, to| Case {
        on,
        stride: Stride::None,
        mark: None,
        target: Target::State(StateId::new(to)),
    };
    let (mut entry, chooser) =
        (part(all[0], &SymbolSet::bytes().without(&open)), switches.len() + 1);
    entry.byte_cases.extend((!open.is_empty()).then(|| go(open.clone(), chooser)));
    let contexts = |start| {
        SymbolSet::new((0..).zip(&*starts).filter(|it| *it.1 == start).map(|it| (it.0, it.0)))
    };
    let context_cases =
        vec_of(distinct.iter().zip(chooser + 1..).map(|(&start, to)| go(contexts(start), to)));
    let rests = vec_of(all.iter().map(|switch| part(switch, &open)));

    switches.extend([entry, Switch { context_cases, ..Switch::EMPTY }].into_iter().chain(rests));
    renumber(switches, StateId::new(chooser - 1));
    starts.fill(StateId(0));
}

/// Keeps the states that `first` leads to, and numbers them breadth first.
fn renumber(switches: &mut Vec<Switch>, first: StateId) {
    let (mut order, mut numbers) = (vec![first], Map::from_iter([(first, StateId(0))]));
    let mut old = std::mem::take(switches);
    while let Some(state) = order.get(switches.len()) {
        let mut switch = std::mem::replace(&mut old[state.index()], Switch::EMPTY);
        for case in switch
            .byte_cases
            .iter_mut()
            .chain(&mut switch.class_cases)
            .chain(&mut switch.context_cases)
        {
            if let Target::State(to) = &mut case.target {
                *to = *numbers.entry(*to).or_insert_with(|| {
                    order.push(*to);
                    StateId::new(order.len() - 1)
                });
            }
        }
        switches.push(switch);
    }
}
