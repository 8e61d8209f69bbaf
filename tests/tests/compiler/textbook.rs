//! The classic automata of a first course, with their known answers.

use automata_compiler::Grammar;
use automata_compiler::toolkit::Outcome::{self, Accepted, NoMove, NotFinal, UnknownSymbol};
use automata_compiler::toolkit::{Automaton, Builder, Regex, State};
use automata_tests::tools::workspace;

fn table(name: &str) -> Automaton {
    let automaton = Automaton::read_table(workspace().join("examples/tables").join(name)).unwrap();
    assert_eq!(automaton.to_string().parse(), Ok(automaton.clone()));
    automaton
}

fn regex(text: &str) -> Automaton {
    Regex::parse(text).unwrap().to_automaton().unwrap()
}

fn names(automaton: &Automaton, states: &[State]) -> String {
    Vec::from_iter(states.iter().map(|&state| automaton.name(state))).join(",")
}

fn check(automaton: &Automaton, minimal: usize, accepted: &[&str], rejected: &[&str]) {
    assert_eq!(automaton.minimize().unwrap().len(), minimal, "{automaton}");
    for text in accepted.iter().chain(rejected) {
        assert_eq!(automaton.run(text) == Accepted, accepted.contains(text), "{text}");
    }
}

/// The DFA over 0 and 1 whose state `n` moves to `next(n, bit)`. State 0 is the start and the final one.
fn counter(states: usize, next: impl Fn(usize, usize) -> usize) -> Automaton {
    let mut builder = Builder::new();
    let all = Vec::from_iter((0..states).map(|number| builder.add_state(format!("r{number}"))));
    for (number, &state) in all.iter().enumerate() {
        builder.add_move(state, '0', all[next(number, 0)]).add_move(
            state,
            '1',
            all[next(number, 1)],
        );
    }
    builder.set_final(all[0]).build(all[0]).unwrap()
}

#[test]
fn tre_zeri() {
    let dfa = table("tre_zeri.txt");
    check(&dfa, 4, &["1100011001"], &["010101", "10214"]);
    assert!(dfa.is_complete() && dfa.is_deterministic());
    assert_eq!(dfa.minimize(), Ok(dfa.clone()));
    assert_eq!(Vec::from_iter(dfa.samples()), [(dfa.state("q3").unwrap(), "000".into())]);
    check(&dfa.complement().unwrap(), 3, &["010101"], &["10214", "000"]);
    assert_eq!(
        Vec::from_iter(dfa.to_dot().lines().filter(|line| line.contains("3 -> 3"))),
        [r#"    3 -> 3 [label="0,1"];"#]
    );
}

#[test]
fn scientific_notation_has_four_outcomes() {
    let dfa = table("scientific.txt");
    let outcomes = ["0", "1.33E+2", "-2.21E-21", "1.33", "1x", "00"].map(|text| dfa.run(text));
    assert_eq!(outcomes, [Accepted, Accepted, Accepted, NotFinal, UnknownSymbol, NoMove]);
    assert_eq!(outcomes.map(|outcome: Outcome| outcome as u8), [0, 0, 0, 1, 2, 3]);
    assert_eq!((dfa.minimize().unwrap().len(), dfa.is_complete()), (8, false));
    let complete = dfa.complete();
    assert_eq!(
        (complete.is_complete(), names(&complete, &complete.sinks()), complete.run("00")),
        (true, "sink".into(), NotFinal)
    );
}

#[test]
fn decimal_numbers() {
    let nfa = table("decimal.txt");
    assert_eq!(
        ["q0", "q3"].map(|name| names(&nfa, &nfa.closure(nfa.state(name)))),
        ["q0,q1", "q3,q5"]
    );
    check(&nfa, 5, &["+1.", ".5", "3.14"], &["1", "."]);
}

#[test]
fn strings_that_end_in_01() {
    let nfa = table("ends_in_01.txt");
    let steps = Vec::from_iter(nfa.trace("00101").steps.iter().map(|states| names(&nfa, states)));
    assert_eq!(steps, ["q0", "q0,q1", "q0,q1", "q0,q2", "q0,q1", "q0,q2"]);
    assert_eq!(nfa.determinize().unwrap().len(), 3);
}

#[test]
fn from_a_regex_to_the_minimal_dfa() {
    let (a, b) = (|| Regex::symbol('a'), || Regex::symbol('b'));
    let built = Regex::sequence([Regex::choice([a(), b()]).star(), a(), b(), b()]);
    assert_eq!(built.to_string(), "(a|b)*abb");
    for nfa in [built.to_automaton().unwrap(), regex("(a|b)*abb")] {
        let explanation = nfa.explain().unwrap();
        assert_eq!((nfa.len(), nfa.minimize().unwrap().len()), (11, 4));
        assert_eq!(
            Ok(explanation.dfa().clone()),
            "a b \n -> A B C \n B B D \n C B C \n D B E \n * E B C".parse()
        );
        assert_eq!(explanation.subset(explanation.dfa().start()), ["0", "1", "2", "4", "7"]);
        assert!(
            explanation
                .to_string()
                .contains("round 0: (ABCD)(E)\nround 1: (ABC)(D)(E)\nround 2: (AC)(B)(D)(E)\n\n")
        );
    }
}

#[test]
fn three_rules() {
    let grammar = Grammar::read(workspace().join("docs/three_rules.lex")).unwrap();
    assert_eq!(
        [
            grammar.report().minimal_states,
            grammar.automaton("main").unwrap().minimize().unwrap().len()
        ],
        [6, 6]
    );
    let lex = |text: &str| {
        Vec::from_iter(
            grammar.lex(text.as_bytes()).flatten().map(|item| (item.kind.unwrap(), item.span)),
        )
    };
    assert_eq!(
        [lex("aaba"), lex("abb")],
        [vec![("Tail", 0..3), ("One", 3..4)], vec![("Abb", 0..3)]]
    );
}

#[test]
fn the_nth_symbol_from_the_right() {
    for n in 1..=10 {
        let nfa = Automaton::nth_from_right(n).unwrap();
        assert_eq!((nfa.len(), nfa.minimize().unwrap().len()), (n + 1, 1 << n));
    }
}

#[test]
fn equal_languages() {
    for (left, right) in [
        ("r|s", "s|r"),
        ("r(s|t)", "rs|rt"),
        ("r*", "(r|)*"),
        ("r*", "(r*)*"),
        ("(01)*|(10)*|0(10)*|1(01)*", "1?(01)*0?"),
    ] {
        assert_eq!(regex(left).counterexample(&regex(right)), Ok(None), "{left}");
    }
    let both = regex("11[01]*").intersection(&regex("[01]*00")).unwrap();
    assert_eq!(both.counterexample(&regex("11[01]*00")), Ok(None));
    assert_eq!(both.counterexample(&regex("1[01]*00")), Ok(Some("100".into())));
}

#[test]
fn unreachable_states_sinks_and_emptiness() {
    let dfa: Automaton = "a b \n -> p q r \n * q - - \n r r r \n * s p p".parse().unwrap();
    assert_eq!(
        [dfa.reachable(), dfa.unreachable(), dfa.sinks()].map(|states| names(&dfa, &states)),
        ["p,q,r", "s", "r"]
    );
    assert_eq!((dfa.is_language_empty(), dfa.samples().count()), (false, 1));
    assert!(
        Regex::sequence([Regex::range('a', 'z'), Regex::nothing()])
            .to_automaton()
            .unwrap()
            .is_language_empty()
    );
    assert_eq!(Regex::epsilon().to_automaton().unwrap().run(""), Accepted);
}

#[test]
fn the_exercises() {
    check(&regex("b((a|b)(a|b))*(a|b)"), 3, &["ba", "babb"], &["b", "ab"]);
    assert_eq!(
        ["ab(a|b)*", "(ab)*", "a*b*"].map(|text| regex(text).minimize().unwrap().len()),
        [3, 2, 2]
    );
    check(&counter(3, |rest, bit| (2 * rest + bit) % 3), 3, &["110", "1001"], &["10", "111"]);
    check(&counter(5, |rest, bit| (2 * rest + bit) % 5), 5, &["101", "1111"], &["1", "111"]);
    check(&counter(4, |parities, bit| parities ^ (1 << bit)), 4, &["110101"], &["110"]);
    check(&regex("[ab]*(aaa|aba)[ab]*"), 5, &["babab"], &["abba"]);
    check(&regex(r"/\*([/c]|\*+c)*\*+/"), 5, &["/****/", "/*c*c*/"], &["/*/", "/**/**/"]);
    let numbers = ["123", "123.5", ".567", "+7.5", "-.7", "67e10", "1e-2", "-.7e2"];
    check(
        &regex(r"[+-]?([0-9]+(\.[0-9]+)?|\.[0-9]+)(e[+-]?[0-9]+)?"),
        8,
        &numbers,
        &[".", "e3", "1e"],
    );
    check(&regex("[a-zA-Z][a-zA-Z0-9_]*|_[a-zA-Z0-9_]+"), 3, &["x", "_a", "__"], &["_", "1a"]);
}
