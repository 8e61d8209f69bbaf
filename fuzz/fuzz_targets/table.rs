//! Any table, JFLAP file or textbook regex gives an automaton or a message, and what is printed reads back.

#![no_main]

use automata_compiler::toolkit::{Automaton, Notation, Regex, printable};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for notation in [Notation::Rust, Notation::Textbook] {
        if let Ok(loaded) = Automaton::load("fuzz", bytes, notation) {
            check_tables(&loaded.automaton);
        }
    }
    let text = String::from_utf8_lossy(bytes);
    if let Some(regex) =
        (text.len() < 60).then(|| Regex::parse_in(&text, Notation::Textbook).ok()).flatten()
    {
        check_regex(&regex);
    }
});

fn check_tables(automaton: &Automaton) {
    // A name that has to be escaped comes back with its escapes.
    let mut labels = automaton
        .states()
        .flat_map(|state| [Some(automaton.name(state).into()), automaton.rule(state)]);
    let is_exact = labels.all(|label| label.is_none_or(|label| printable(&label) == label));
    for printed in [automaton.to_string(), automaton.to_markdown(), automaton.to_csv()] {
        let read =
            Automaton::from_table(&printed).unwrap_or_else(|error| panic!("{printed}\n{error}"));
        assert!(!is_exact || read == *automaton, "{printed}");
    }
    if let Ok(minimal) = automaton.clone().with_max_states(200).minimize() {
        assert_eq!(minimal.counterexample(automaton), Ok(None), "{automaton}");
    }
}

fn check_regex(regex: &Regex) {
    let Ok(automaton) = regex.to_automaton() else { return };
    let printed = regex.display(Notation::Textbook).to_string();
    let read =
        Regex::parse_in(&printed, Notation::Textbook).unwrap_or_else(|error| panic!("{error}"));
    let example =
        read.to_automaton().and_then(|read| read.with_max_states(200).counterexample(&automaton));
    assert!(example.ok().flatten().is_none(), "{printed}");
}
