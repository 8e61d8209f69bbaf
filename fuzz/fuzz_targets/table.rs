//! Any text gives an automaton or a message, and a printed table reads back.

#![no_main]

use automata_compiler::toolkit::{Automaton, printable};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(automaton) = Automaton::from_table(text) else { return };
    let printed = automaton.to_string();
    let read = Automaton::from_table(&printed).unwrap_or_else(|error| panic!("{printed}\n{error}"));
    // A name that has to be escaped comes back with its escapes.
    let mut labels = automaton
        .states()
        .flat_map(|state| [Some(automaton.name(state).into()), automaton.rule(state)]);
    if labels.all(|label| label.is_none_or(|label| printable(&label) == label)) {
        assert!(read == automaton, "{printed}");
    }
    if let Ok(minimal) = automaton.clone().with_max_states(200).minimize() {
        assert_eq!(minimal.counterexample(&automaton), Ok(None), "{printed}");
    }
});
