//! Random grammars, through generated code in both shapes, against brute force.

use automata_compiler::toolkit::Automaton;
use automata_model::{FIRST_LANGUAGE, Grammar, MAX_INPUT};
use automata_tests::{FromBytes, Subject, forms, parser};
use fastrand::Rng;

include!(concat!(env!("OUT_DIR"), "/random.rs"));

fn for_each_subject(test: impl Fn(&Subject, &Grammar, &mut Rng)) {
    for subject in SUBJECTS {
        test(subject, &Grammar::random(subject.seed), &mut Rng::with_seed(subject.seed));
    }
}

fn compile(grammar: &Grammar) -> automata_compiler::Grammar {
    automata_compiler::Grammar::parse(
        "random.lex",
        &grammar.source("#[allow(unreachable_patterns)]"),
    )
    .unwrap()
}

/// For each state of `dfa`: a shortest way there, followed by each class of symbols.
fn covering_inputs(dfa: &Automaton) -> Vec<Vec<u32>> {
    let outsider = ('\0'..='\u{FF}').find(|&symbol| !dfa.alphabet().contains(symbol));
    let symbols = Vec::from_iter(
        dfa.columns().map(|class| *class.ranges().next().unwrap().start()).chain(outsider),
    );
    let (mut ways, mut inputs, mut next) = (vec![(dfa.start(), Vec::new())], Vec::new(), 0);
    while let Some((state, way)) = ways.get(next).cloned() {
        for &symbol in &symbols {
            let input = [&way[..], &[symbol.into()]].concat();
            let target = dfa
                .next(state, symbol)
                .pop()
                .filter(|target| ways.iter().all(|(known, _)| known != target));
            ways.extend(target.map(|target| (target, input.clone())));
            inputs.push(input);
        }
        next += 1;
    }
    inputs
}

#[test]
fn every_transition() {
    for_each_subject(|subject, grammar, random| {
        let compiled = compile(grammar);
        for (mode, name) in compiled.modes().enumerate() {
            let inputs = covering_inputs(&compiled.automaton(name).unwrap().minimize().unwrap());
            // A language has thousands, and brute force is slow on its many rules.
            let stride = if subject.seed >= FIRST_LANGUAGE { 13 } else { 1 };
            for input in inputs.into_iter().step_by(stride) {
                subject.check(grammar, &input, mode);
                // Far from the end of input, the vector loops run instead of the byte loops.
                let tail = grammar.random_input(random).into_iter().chain([0x20; 16]).take(20);
                subject.check(grammar, &Vec::from_iter(input.into_iter().chain(tail)), mode);
            }
        }
    });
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
            // Names alone are easy pieces, so the first window is used up to its edge.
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

#[test]
fn a_rule_that_is_said_never_to_win_never_does() {
    let mut losers = 0;
    for Subject { seed, .. } in SUBJECTS {
        let (grammar, random) = (Grammar::random(*seed), &mut Rng::with_seed(*seed));
        let Err(error) = automata_compiler::generate("random.lex", &grammar.source("")) else {
            continue;
        };
        let items = Vec::from_iter((0..100).map(|_| grammar.lex(&grammar.random_input(random), 0)))
            .join(" ");
        for rule in (0..grammar.rules.len())
            .filter(|rule| error.to_string().contains(&format!("`R{rule}` can never win")))
        {
            assert!(
                !items.contains(&format!("R{rule}@")),
                "R{rule} wins in\n{}",
                grammar.source("")
            );
            losers += 1;
        }
    }
    assert!(losers > SUBJECTS.len() / 12, "only {losers} rules never win");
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
        let compiled = compile(&grammar);
        for symbols in (0..200).map(|_| grammar.random_input(random)) {
            let (input, mut model) = (grammar.encode(&symbols), grammar.session(&symbols, 0));
            model.by_ref().for_each(drop);
            let context = format!("seed {seed} on \"{}\"", input.escape_ascii());
            let expected = Vec::from_iter(model.bodies.iter().map(|it| format!("{it:?} }}")));
            let tokens = tokens(&input);
            let fields = tokens.iter().filter_map(|it| Some(it.split_once("body: ")?.1));
            assert_eq!(Vec::from_iter(fields), expected, "{context}");
            if !grammar.has_actions() {
                let captures = compiled.lex(&input[..]).flat_map(|item| item.unwrap().captures);
                let bodies =
                    captures.filter(|it| it.name == Some("body")).map(|it| it.span.unwrap());
                assert_eq!(Vec::from_iter(bodies), model.bodies, "{context}");
            }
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

#[test]
fn lexers_built_at_run_time_equal_generated_ones() {
    for_each_subject(|subject, grammar, random| {
        let compiled = compile(grammar);
        for _ in (0..40).filter(|_| !grammar.has_actions()) {
            let input = grammar
                .encode(&[grammar.random_input(random), grammar.random_input(random)].concat());
            let lines = automata_runtime::LineIndex::from_bytes(&input);
            let items = compiled.lex(&input[..]).map(Result::unwrap).map(|item| {
                let position = lines.position(item.span.start, automata_runtime::Unit::Chars);
                assert_eq!(
                    (item.line, item.column, &item.text[..]),
                    (position.line, position.column, &input[item.span.clone()])
                );
                (item.kind.map(String::from).or(item.error).unwrap(), item.span)
            });
            assert_eq!(
                Vec::from_iter(items),
                (subject.scanners[1])(&input, 0).1,
                "seed {} on \"{}\"",
                subject.seed,
                input.escape_ascii()
            );
        }
    });
}
