//! Generated scanners agree with the brute-force reference on any bytes.

#![no_main]

use automata_model::Grammar;
use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

static GRAMMARS: LazyLock<Vec<Grammar>> =
    LazyLock::new(|| SUBJECTS.iter().map(|subject| Grammar::random(subject.seed)).collect());

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [subject, mode, input @ ..] = data else { return };
    let index = usize::from(*subject) % SUBJECTS.len();
    let grammar = &GRAMMARS[index];
    let symbols: Vec<u32> = match grammar.is_text {
        true => String::from_utf8_lossy(input).chars().map(u32::from).collect(),
        false => input.iter().map(|&byte| byte.into()).collect(),
    };
    SUBJECTS[index].check(grammar, &symbols, usize::from(*mode) % grammar.modes);
});
