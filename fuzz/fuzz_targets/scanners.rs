//! Generated scanners agree with the brute-force reference on any bytes, whatever calls a parser makes.

#![no_main]

use automata_model::{Grammar, MAX_INPUT};
use automata_tests::parser;
use std::sync::LazyLock;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

static GRAMMARS: LazyLock<Vec<Grammar>> =
    LazyLock::new(|| SUBJECTS.iter().map(|subject| Grammar::random(subject.seed)).collect());

type Parser = fn(&Grammar, &[u32], &[u8], &[u8]);

macro_rules! parsers {
    ($(($seed:literal, $module:ident))*) => {
        &[$(($seed, |grammar, symbols, input, calls| parser::check::<$module::T>(grammar, $module::MODES, symbols, input, calls))),*]
    };
}

const PARSERS: &[(u64, Parser)] = with_sample!(parsers);

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [subject, mode, length, rest @ ..] = data else { return };
    let (calls, input) = rest.split_at(usize::from(*length / 2).min(rest.len()));
    // Half of all runs go to the grammars that have a parser.
    let chosen =
        PARSERS.get(usize::from(*subject) / 2 % PARSERS.len()).filter(|_| subject % 2 == 0);
    let index = chosen.and_then(|(seed, _)| SUBJECTS.iter().position(|it| it.seed == *seed));
    let index = index.unwrap_or(usize::from(*subject) / 2 % SUBJECTS.len());
    let grammar = &GRAMMARS[index];
    let symbols: Vec<u32> = match grammar.is_text {
        true => String::from_utf8_lossy(input).chars().map(u32::from).collect(),
        false => input.iter().map(|&byte| byte.into()).collect(),
    };
    SUBJECTS[index].check(grammar, &symbols, usize::from(*mode) % grammar.modes);
    // A buffer takes a short input one token at a time.
    let long = Box::<[u8]>::from(grammar.encode(&symbols).repeat(1 + 400 / (1 + symbols.len())));
    (SUBJECTS[index].check_buffer)(&long, usize::from(*mode) % grammar.modes);
    if let Some((_, parse)) = chosen {
        let symbols = &symbols[..symbols.len().min(MAX_INPUT)];
        parse(grammar, symbols, &Box::<[u8]>::from(grammar.encode(symbols)), calls);
    }
});
