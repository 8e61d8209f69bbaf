//! Random grammars, through generated code in both shapes, against brute force.
//!
//! This checks the emitter and the runtime. `tests/plans` checks the stages before them, on far more grammars.

mod captures;
#[cfg(feature = "interpreter")]
mod interpreter;

use automata_model::{FIRST_LANGUAGE, Grammar, MAX_INPUT};
use automata_tests::{FromBytes, Subject, forms, parser};
use fastrand::Rng;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn for_each_subject(mut test: impl FnMut(&Subject, &Grammar, &mut Rng)) {
    for subject in SUBJECTS {
        test(subject, &Grammar::random(subject.seed), &mut Rng::with_seed(subject.seed));
    }
}

#[test]
fn every_transition() {
    let mut count = 0;
    for_each_subject(|subject, grammar, random| {
        let path = format!("{}/covering{}.txt", env!("OUT_DIR"), subject.seed);
        let lines = std::fs::read_to_string(path).unwrap();
        for line in lines.lines() {
            let mut numbers = line.split(' ').map(|number| number.parse::<u32>().unwrap());
            let (mode, input) = (numbers.next().unwrap() as usize, Vec::from_iter(numbers));
            subject.check(grammar, &input, mode);
            // Far from the end of input, the vector loops run instead of the byte loops.
            let tail = grammar.random_input(random).into_iter().chain([0x20; 16]).take(20);
            subject.check(grammar, &Vec::from_iter(input.into_iter().chain(tail)), mode);
            count += 1;
        }
    });
    println!("{} grammars, {count} transitions", SUBJECTS.len());
    assert!(count > 50 * SUBJECTS.len());
}

#[test]
fn token_ends_around_every_block_boundary() {
    for_each_subject(|subject, grammar, random| {
        for _ in 0..if subject.seed >= FIRST_LANGUAGE { 1 } else { 6 } {
            // Stretching a symbol moves the token's end, and the tail moves the input's.
            let input =
                Vec::from_iter(grammar.random_input(random).into_iter().take(12).chain([0x61]));
            let (head, tail) = input.split_at(random.usize(..input.len()));
            for length in 0..=34 {
                for padding in [0, 1, 15, 16] {
                    subject.check(
                        grammar,
                        &[head, &vec![tail[0]; length], tail, &vec![0x20; padding]].concat(),
                        0,
                    );
                }
            }
        }
    });
}

#[test]
fn every_kind_of_token_on_both_sides_of_a_windows_edge() {
    for_each_subject(|subject, grammar, random| {
        for rule in (0..grammar.rules.len()).filter(|_| subject.seed >= FIRST_LANGUAGE) {
            let token = Vec::from_iter(grammar.random_token(rule, random).into_iter().take(30));
            // Names alone are resolved candidates, so the first window is used up to its edge.
            for start in 62_usize.saturating_sub(token.len())..=65 {
                let head =
                    "zz z zzzzz ".chars().cycle().take(start - 1).chain([' ']).map(u32::from);
                let tail = grammar.random_code(random).into_iter().take(random.usize(..20));
                subject.check(grammar, &Vec::from_iter(head.chain(token.clone()).chain(tail)), 0);
            }
        }
    });
}

#[test]
fn source_code() {
    for_each_subject(|subject, grammar, random| {
        for _ in (0..200).filter(|_| subject.seed >= FIRST_LANGUAGE) {
            subject.check(grammar, &grammar.random_code(random), random.usize(..grammar.modes));
        }
    });
}

#[test]
fn long_inputs() {
    for_each_subject(|subject, grammar, random| {
        (0..300).for_each(|_| subject.check(grammar, &grammar.random_input(random), 0));
    });
}

/// Calls `check` with inputs for the grammar of `seed`, each made of `pieces` random ones.
fn for_each_input(seed: u64, count: usize, pieces: usize, mut check: impl FnMut(&[u8], &mut Rng)) {
    let (grammar, random) = (Grammar::random(seed), &mut Rng::with_seed(seed));
    println!("seed {seed}");
    for _ in 0..count {
        let piece =
            if seed >= FIRST_LANGUAGE { Grammar::random_code } else { Grammar::random_input };
        let symbols = Vec::from_iter((0..pieces).flat_map(|_| piece(&grammar, random)));
        check(&grammar.encode(&symbols), random);
    }
}

#[test]
fn buffers() {
    for_each_subject(|subject, grammar, _| {
        for_each_input(subject.seed, 20, 20, |input, random| {
            (subject.check_buffer)(input, random.usize(..grammar.modes));
        });
    });
}

#[test]
fn streams_in_every_split() {
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            for_each_input($seed, 8, 1, |input, _| {
                forms::check_streams::<$module::T, _>(input, || $module::T::lexer(FromBytes::from_bytes(input)));
            });
        )*};
    }
    with_sample!(check);
}

#[test]
fn edits() {
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            for_each_input($seed, 2, 25, |input, random| forms::check_edits::<$module::T, ()>(input, 30, random));
        )*};
    }
    with_sample!(check);
}

#[test]
fn threads_peeking_and_the_lossless_view() {
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            for_each_input($seed, 10, 8, |input, random| {
                let lexer = || $module::T::lexer(FromBytes::from_bytes(input));
                forms::check_threads(lexer, random);
                forms::check_views(lexer, random);
            });
        )*};
    }
    with_sample!(check);
}

#[test]
fn every_call_that_moves_a_lexer() {
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            let (grammar, random) = (Grammar::random($seed), &mut Rng::with_seed($seed));
            for _ in 0..100 {
                let piece = if $seed >= FIRST_LANGUAGE { Grammar::random_code } else { Grammar::random_input };
                let symbols = Vec::from_iter((0..3).flat_map(|_| piece(&grammar, random)).take(MAX_INPUT));
                let calls = Vec::from_iter((0..random.usize(..200)).map(|_| random.u8(..)));
                parser::check::<$module::T>(&grammar, $module::MODES, &symbols, &grammar.encode(&symbols), &calls);
            }
        )*};
    }
    with_sample!(check);
}

#[test]
fn a_text_in_pieces() {
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            let (grammar, random) = (Grammar::random($seed), &mut Rng::with_seed($seed));
            let pieces = Vec::from_iter((0..100).map(|_| grammar.random_input(random)));
            let encoded = Vec::from_iter(pieces.iter().map(|piece| grammar.encode(piece)));
            parser::check_pieces::<$module::T>(&grammar, $module::MODES, &pieces, &encoded);
        )*};
    }
    with_sample!(check);
}

#[test]
fn bodies() {
    let mut count = 0;
    let mut check = |seed, tokens: fn(&[u8]) -> Vec<String>| {
        let (grammar, random) = (Grammar::random(seed), &mut Rng::with_seed(seed));
        for symbols in (0..200).map(|_| grammar.random_input(random)) {
            let (input, mut model) = (grammar.encode(&symbols), grammar.session(&symbols, 0));
            model.by_ref().for_each(drop);
            let context = format!("seed {seed} on \"{}\"", input.escape_ascii());
            let expected = Vec::from_iter(model.bodies.iter().map(|it| format!("{it:?} }}")));
            let tokens = tokens(&input);
            let fields = tokens.iter().filter_map(|it| Some(it.split_once("body: ")?.1));
            assert_eq!(Vec::from_iter(fields), expected, "{context}");
            count += expected.len();
        }
    };
    macro_rules! check {
        ($(($seed:literal, $module:ident))*) => {$(
            check($seed, |input| $module::T::lexer(FromBytes::from_bytes(input)).flatten().map(|it| format!("{:?}", it.0)).collect());
        )*};
    }
    with_measured!(check);
    assert!(count > 5, "only {count} bodies");
}
