//! Which states and arrows a drawing has.

use automata_compiler::toolkit::{Automaton, State};

/// How much a drawing holds. The time for a layout grows faster than either number.
#[derive(Clone, Copy)]
pub struct Room {
    states: usize,
    arrows: usize,
}

impl Room {
    pub const FILE: Room = Room { states: 100, arrows: 200 };
    pub const PAGE: Room = Room { states: 40, arrows: 80 };
    /// Of a large automaton, a small part is easier to read.
    const PART: Room = Room { states: 20, arrows: 40 };
}

pub struct Arrow {
    /// Indices into the part's states.
    pub from: usize,
    pub to: usize,
    pub label: String,
}

pub struct Part {
    /// Each with whether it has arrows that are left out.
    pub states: Vec<(State, bool)>,
    pub arrows: Vec<Arrow>,
}

impl Part {
    pub fn whole(automaton: &Automaton, room: Room) -> Option<Part> {
        let part = (automaton.len() <= room.states)
            .then(|| Part::of(automaton, automaton.states().collect(), room))?;
        part.states.iter().all(|(_, is_cut)| !is_cut).then_some(part)
    }

    /// The first states of `focus`, and then the nearest that they lead to.
    pub fn around(automaton: &Automaton, focus: &[State]) -> Part {
        let (mut states, mut next) = (Vec::new(), 0);
        let add = |states: &mut Vec<State>, state| {
            states.extend(
                (states.len() < Room::PART.states && !states.contains(&state)).then_some(state),
            )
        };
        focus.iter().for_each(|&state| add(&mut states, state));
        while let Some(&state) = states.get(next).filter(|_| states.len() < Room::PART.states) {
            automaton.arrows_from(state).for_each(|(to, _)| add(&mut states, to));
            next += 1;
        }
        Part::of(automaton, states, Room::PART)
    }

    fn of(automaton: &Automaton, states: Vec<State>, room: Room) -> Part {
        let (mut arrows, mut is_cut) = (Vec::new(), vec![false; states.len()]);
        for (from, &state) in states.iter().enumerate() {
            for (target, label) in automaton.arrows_from(state) {
                match states.iter().position(|&it| it == target) {
                    Some(to) => arrows.push(Arrow { from, to, label }),
                    None => is_cut[from] = true,
                }
            }
        }
        if arrows.len() > room.arrows {
            // Each state keeps its first way in, and then the arrows among the first states come.
            let first_in = Vec::from_iter(
                (0..states.len())
                    .map(|state| arrows.iter().find(|it| it.to == state).map(|it| it.from)),
            );
            arrows.sort_by_key(|it| (first_in[it.to] != Some(it.from), it.from.max(it.to)));
            arrows.drain(room.arrows..).for_each(|arrow| is_cut[arrow.from] = true);
        }
        Part { states: states.into_iter().zip(is_cut).collect(), arrows }
    }
}
