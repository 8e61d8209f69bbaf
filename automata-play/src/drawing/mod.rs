//! Drawing an automaton as SVG, or the part of it that fits.

mod image;
mod part;

use automata_compiler::toolkit::{Automaton, State};
use part::{Part, Room};
use std::collections::HashSet;

/// What is highlighted.
#[derive(Default)]
pub(crate) struct Marks {
    /// The states that a run is in.
    pub current: Vec<State>,
    /// The moves that it has taken on its last symbol.
    pub taken: HashSet<(State, State)>,
    pub last_match: Option<State>,
    /// The state that a part is drawn around.
    pub centre: Option<State>,
}

/// Whether [`svg`] draws all of `automaton`.
pub fn fits_a_drawing(automaton: &Automaton) -> bool {
    Part::whole(automaton, Room::FILE).is_some()
}

/// An image for a file. If the automaton is too large, it has the part around the start, and says so.
pub fn svg(automaton: &Automaton) -> String {
    let part = Part::whole(automaton, Room::FILE)
        .unwrap_or_else(|| Part::around(automaton, &[automaton.start()]));
    image::of(automaton, &part, &Marks::default())
}

/// An image for the page. If the automaton is too large, it has the part around `focus`, whose first states matter most.
pub(crate) fn marked(automaton: &Automaton, focus: &[State], marks: &Marks) -> String {
    let part = Part::whole(automaton, Room::PAGE).unwrap_or_else(|| Part::around(automaton, focus));
    image::of(automaton, &part, marks)
}
