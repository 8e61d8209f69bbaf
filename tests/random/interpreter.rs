//! What the compiler says of a grammar that it reads at run time.

use crate::{SUBJECTS, for_each_subject};
use automata_model::Grammar;
use automata_tests::Subject;
use fastrand::Rng;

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

#[test]
fn lexers_built_at_run_time_equal_generated_ones() {
    for_each_subject(|subject, grammar, random| {
        let source = grammar.source("#[allow(unreachable_patterns)]");
        let compiled = automata_compiler::Grammar::parse("random.lex", &source).unwrap();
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
