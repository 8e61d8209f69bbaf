//! The toolkit against brute force, and on bad input.

mod course;
mod model;
mod reading;

use automata_compiler::Grammar;
use automata_compiler::toolkit::{Automaton, Outcome, Regex};
use model::{accepts, for_each_pair};

#[test]
fn operations_agree_with_brute_force() {
    for_each_pair(1, |[first, second], texts| {
        let (a, b) = (first.build(), second.build());
        let same = [a.clone(), a.determinize().unwrap(), a.minimize().unwrap(), a.complete()];
        let results = [a.complement(), a.union(&b), a.intersection(&b)].map(Result::unwrap);
        for text in texts {
            let (in_a, in_b, is_spelled) = (
                first.accepts(text),
                second.accepts(text),
                text.chars().all(|it| first.symbols.contains(&it)),
            );
            assert!(
                same.iter().all(|automaton| accepts(automaton, text) == in_a),
                "{a}on {text:?}"
            );
            assert_eq!(
                results.each_ref().map(|it| accepts(it, text)),
                [!in_a && is_spelled, in_a || in_b, in_a && in_b],
                "{a}{b}on {text:?}"
            );
        }
    });
}

#[test]
fn counterexamples_and_samples_are_shortest() {
    for_each_pair(2, |[first, second], texts| {
        let (a, length) = (first.build(), |text: &String| text.chars().count());
        let differs = |text: &&String| first.accepts(text) != second.accepts(text);
        let example = a.counterexample(&second.build()).unwrap();
        assert!(example.iter().all(|text| differs(&text)));
        assert_eq!(
            example.as_ref().map(length).filter(|&length| length <= 4),
            texts.iter().find(differs).map(length)
        );

        let samples = Vec::from_iter(a.samples().map(|(_, text)| text));
        assert!(samples.iter().all(|text| first.accepts(text)));
        assert_eq!(
            samples.iter().map(length).min(),
            texts.iter().find(|text| first.accepts(text)).map(length)
        );
        assert_eq!(a.is_language_empty(), samples.is_empty());
    });
}

#[test]
fn printed_regexes_and_tables_read_back() {
    for_each_pair(3, |[model, _], _| {
        let automaton = model.build();
        let text = automaton.to_regex().unwrap().to_string();
        assert_eq!(
            Regex::parse(&text).unwrap().to_automaton().unwrap().counterexample(&automaton),
            Ok(None),
            "{text}"
        );
        for automaton in [automaton.minimize().unwrap(), automaton] {
            assert_eq!(automaton.to_string().parse(), Ok(automaton.clone()), "{automaton}");
        }
    });
}

#[test]
fn the_rounds_of_refinement_end_where_hopcroft_does() {
    for_each_pair(4, |[model, _], _| {
        let (automaton, explanation) = (model.build(), model.build().explain().unwrap());
        let dfa = explanation.dfa();
        let has_sink = !dfa.is_complete() || !dfa.sinks().is_empty();
        let live =
            if automaton.is_language_empty() { 0 } else { automaton.minimize().unwrap().len() };
        assert_eq!(
            explanation.rounds().last().unwrap().len(),
            live + usize::from(has_sink),
            "{explanation}"
        );
    });
}

#[test]
fn a_lexers_table_keeps_its_rules() {
    let parse = |rules: &str| {
        Grammar::parse("t.lex", &format!("enum T {{ {rules} }}"))
            .unwrap()
            .automaton("main")
            .unwrap()
    };
    let nfa = parse(r#"Name = r"\w+", #[priority(1)] If = "if", _ = r"\s""#);
    for automaton in [nfa.determinize().unwrap(), nfa.minimize().unwrap(), nfa.clone()] {
        let read: Automaton = automaton.to_string().parse().unwrap();
        assert_eq!((&read, read.counterexample(&nfa)), (&automaton, Ok(None)));
    }
    assert_eq!(nfa.counterexample(&parse(r#"Name = r"\w+", _ = r"\s""#)), Ok(Some("if".into())));
    let call = parse(r#"Call = "f" before "(", Name = r"\w""#).minimize().unwrap();
    assert_eq!(call.winner(&call.next(call.start(), 'f')).unwrap(), "Call? / Name");
}

#[test]
fn a_modes_columns_are_its_own() {
    let grammar = r#"enum T { Name = r"\w+", mode text { Text = r"[^']+", End = "'" } }"#;
    let automaton = Grammar::parse("t.lex", grammar).unwrap().automaton("text").unwrap();
    assert_eq!(Vec::from_iter(automaton.columns().map(|column| column.to_string())), ["[^']", "'"]);
}

#[test]
fn tables_as_people_write_them() {
    let clean: Automaton = "0 1\n-> p p q\n* q - p".parse().unwrap();
    for text in [
        "\u{FEFF}My table\r\n\r\n\t0\t1\t\r\n→\tp\tp\tq\r\n\t\t\t\r\n*\tq\t∅\tp\r\n",
        "Table 1\n0 1\r-----\r->p {p} { q }\r*q {} p",
        "Exercise 3\nby hand\nState 0 1\n-> p p q\n* q – p",
    ] {
        assert_eq!(text.parse(), Ok(clean.clone()), "{text}");
    }
    let subsets: Automaton = "0\n-> {p,q} ∅\n∅ ∅".parse().unwrap();
    assert!(subsets.is_complete());
    let brackets: Automaton = "[ ]\n->* p p -".parse().unwrap();
    assert_eq!([brackets.run("["), brackets.run("]")], [Outcome::Accepted, Outcome::NoMove]);
}

#[test]
fn a_bad_table_names_its_cause_and_place() {
    for (text, message, place) in [
        ("0 1\n-> q0 q0 q1", "unknown state `q1`", "2:10"),
        ("title\n0 1\n-> p p p\nq p", "expected 2 cells after the state's name, found 1", "4:1"),
        ("0 1\nA B\n-> B B C\n* C C B", "expected 2 cells", "2:1"),
        ("0\n-> p p,q\nq q", "write a set in braces", "2:6"),
        ("0 1\n-> p p", "expected 2 cells", "2:1"),
        ("0 10\n-> p p p", "a column is headed by one character", "1:3"),
        ("0 0\n-> p p p", "this column is there twice", "1:3"),
        ("[9-1]\n-> p p", "invalid regex", "1:1"),
        ("0\np p\nq q", "no state is the start", "2:1"),
        ("0\n-> p p\n-> q q", "a second start state", "3:1"),
        ("0\n-> p p\np p", "already has a row", "3:1"),
    ] {
        let report = Automaton::from_table(text).unwrap_err().to_string();
        assert!(
            report.contains(message) && report.contains(&format!("table:{place}\n")),
            "{report}"
        );
    }
}

#[test]
fn limits_give_errors() {
    let message =
        |result: Result<Automaton, automata_compiler::Error>| result.unwrap_err().to_string();
    assert!(
        message(Automaton::nth_from_right(27).unwrap().minimize())
            .contains("more than 100000 states")
    );
    assert!(
        message(Automaton::nth_from_right(5).unwrap().with_max_states(20).complement())
            .contains("more than 20 states")
    );
    assert!(
        message(Regex::parse("((a{999}){999}){999}").unwrap().to_automaton()).contains("too large")
    );
    assert!(
        message((0..100_000).fold(Regex::symbol('a'), |regex, _| regex.star()).to_automaton())
            .contains("nested too deeply")
    );
    assert!(
        Automaton::nth_from_right(9)
            .unwrap()
            .determinize()
            .unwrap()
            .to_regex()
            .unwrap_err()
            .to_string()
            .contains("too large")
    );
    assert_eq!(
        Automaton::nth_from_right(20).unwrap().to_regex().unwrap().to_string(),
        format!("[01]*1{}", "[01]".repeat(19))
    );
    assert_eq!(
        Regex::parse("a{5000}").unwrap().to_automaton().unwrap().to_regex().unwrap().to_string(),
        "a".repeat(5000)
    );
}

#[test]
fn a_run_time_lexer_checks_primitive_fields_and_stops_at_bad_bytes() {
    let grammar = Grammar::parse("t.lex", r#"enum T { _ = " ", Byte(u8) = r"[0-9]+" }"#).unwrap();
    let items = grammar.lex(&b"255 256 7\xFF8"[..]).map(|item| {
        item.map_or_else(|error| error.to_string(), |it| it.error.unwrap_or("ok".into()))
    });
    assert_eq!(
        Vec::from_iter(items),
        [
            "ok",
            "invalid value for Byte: the number is too large",
            "ok",
            "the input is not valid UTF-8 at offset 9"
        ]
    );
}
