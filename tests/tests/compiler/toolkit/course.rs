//! The formats, operations and workings of a course, against brute force.

use super::model::{accepts, for_each_pair, for_each_pair_over};
use automata_compiler::Grammar;
use automata_compiler::toolkit::{Automaton, Notation, Regex, Symbols};
use std::cell::RefCell;

/// Characters that mean something in some format.
const AWKWARD: &str = "a0|,;\"'=+-@<&>\\ \t\nελ∅*{}[]$%#_`.:∪·?^(Σ→é😀\u{1}";

/// Names that could be taken for markup, a mark or a formula.
const NAMES: [&str; 24] = [
    "=1+1", "+x", "@a", "-x", "a|b", "<b>", "&amp;", "\"", "'", "a;b", "q*", "_x_", "`", "$x$",
    "\\", "state", "⊥", "none", "{p,q}", "q", "é", "(F)", "&#42;", "0",
];

/// Calls `check` with automata that have awkward symbols and names.
fn for_each_awkward(seed: u64, check: impl Fn(&Automaton)) {
    let (symbols, random) =
        (Vec::from_iter(AWKWARD.chars()), RefCell::new(fastrand::Rng::with_seed(seed)));
    for round in 0..4 {
        for_each_pair_over(&symbols, seed + 100 * round, |models, _| {
            let mut names = NAMES;
            random.borrow_mut().shuffle(&mut names);
            check(&models[0].build_with(&names));
            check(&models[1].build_with(&names).minimize().unwrap());
        });
    }
}

#[test]
fn every_table_format_reads_back() {
    for_each_awkward(1, |automaton| {
        for text in [automaton.to_string(), automaton.to_markdown(), automaton.to_csv()] {
            let read =
                Automaton::from_table(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
            assert!(read == *automaton, "{text}\n{read}");
        }
    });
}

#[test]
fn a_jflap_file_reads_back() {
    for_each_awkward(2, |automaton| {
        // XML 1.0 cannot hold such a character.
        let Ok(text) = automaton.to_jff() else {
            return assert!(automaton.alphabet().contains('\u{1}'));
        };
        let read = Automaton::from_table(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        // The file has no alphabet, only moves.
        let moves = |it: &Automaton| {
            let state = |state| {
                (
                    it.name(state).to_owned(),
                    it.is_final(state),
                    it.closure([state]),
                    Vec::from_iter(AWKWARD.chars().map(|symbol| it.next(state, symbol))),
                )
            };
            (it.start(), Vec::from_iter(it.states().map(state)))
        };
        assert!(moves(&read) == moves(automaton), "{text}\n{automaton}\n{read}");
    });
}

#[test]
fn a_lexers_rules_survive_every_format() {
    let grammar = r#"enum T { Name = r"\w+", #[priority(1)] If = "if" -> pop, _ = r"\s", Call = "f" before "(" "(" }"#;
    let dfa = Grammar::parse("t.lex", &grammar.replace("Call", "#[priority(2)] Call"))
        .unwrap()
        .automaton("main")
        .unwrap()
        .minimize()
        .unwrap();
    for text in [dfa.to_string(), dfa.to_markdown(), dfa.to_csv()] {
        assert!(text.parse() == Ok(dfa.clone()), "{text}");
    }
}

#[test]
fn no_name_is_a_formula_or_markup() {
    for_each_awkward(3, |automaton| {
        let csv = automaton.to_csv();
        let mut is_quoted = false;
        let fields = csv.split(|sign| {
            is_quoted ^= sign == '"';
            !is_quoted && ",\n".contains(sign)
        });
        assert!(
            fields
                .map(|field| field.trim_start_matches('"'))
                .all(|field| !field.starts_with(['=', '+', '-', '@', '\t'])),
            "{csv}"
        );
        assert!(
            !automaton.to_markdown().contains(['<', '`', '_', '$']),
            "{}",
            automaton.to_markdown()
        );
    });
}

#[test]
fn a_textbook_regex_reads_back() {
    for_each_awkward(4, |automaton| {
        let text = automaton.to_short_regex().unwrap().display(Notation::Textbook).to_string();
        let read =
            Regex::parse_in(&text, Notation::Textbook).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(read.to_automaton().unwrap().counterexample(automaton), Ok(None), "{text}");
    });
    for (book, rust) in [
        ("(0 + 1)* 01", "[01]*01"),
        ("(a∪b)∗·a⁺|λ", "[ab]*a+|"),
        ("ε+∅+a^*b^+", "|a*b+"),
        (r"\+(1+\ε)", r"\+[1ε]"),
        ("∅*", ""),
    ] {
        let [book, rust] = [(book, Notation::Textbook), (rust, Notation::Rust)]
            .map(|(text, notation)| Regex::parse_in(text, notation).unwrap());
        assert_eq!(
            book.to_automaton().unwrap().counterexample(&rust.to_automaton().unwrap()),
            Ok(None),
            "{rust}"
        );
    }
    for (text, cause) in [
        ("a+", "`+` is union"),
        ("(a", "not closed"),
        ("a)", "closes no"),
        (&"(".repeat(100_000), "too deeply"),
    ] {
        assert!(
            Regex::parse_in(text, Notation::Textbook).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn further_operations_agree_with_brute_force() {
    for_each_pair(5, |[first, second], texts| {
        let (a, b) = (first.build(), second.build());
        let all = Symbols::from_iter(texts.iter().flat_map(|text| text.chars()));
        let eliminated = a.elimination(Notation::Rust).unwrap().regex().to_automaton().unwrap();
        let results = [
            a.difference(&b).unwrap(),
            a.reverse(),
            a.with_symbols(&all).complement().unwrap(),
            eliminated,
        ];
        for text in texts {
            let (in_a, backwards) = (first.accepts(text), String::from_iter(text.chars().rev()));
            let expected = [in_a && !second.accepts(text), first.accepts(&backwards), !in_a, in_a];
            assert_eq!(
                results.each_ref().map(|it| accepts(it, text)),
                expected,
                "{a}{b}on {text:?}"
            );

            let prefixes = (0..=text.chars().count())
                .map(|length| String::from_iter(text.chars().take(length)));
            assert_eq!(
                a.longest_match(text).length,
                Vec::from_iter(prefixes).iter().rposition(|it| first.accepts(it))
            );
        }
    });
}

#[test]
fn table_filling_agrees_with_hopcroft() {
    for_each_pair(6, |[model, _], _| {
        let dfa = model.build().determinize().unwrap();
        let pairs = dfa.pairs().unwrap();
        let live = if dfa.is_language_empty() { 0 } else { dfa.minimize().unwrap().len() };
        assert_eq!(
            pairs.classes().len(),
            live + usize::from(!pairs.dfa().sinks().is_empty()),
            "{dfa}{pairs}"
        );

        let full = pairs.dfa();
        for (a, b) in full.states().flat_map(|a| full.states().map(move |b| (a, b))) {
            let ends = |text: &str| {
                [a, b].map(|state| {
                    full.is_final(
                        text.chars().fold(state, |state, symbol| full.next(state, symbol)[0]),
                    )
                })
            };
            assert!(
                pairs.separator(a, b).is_none_or(|text| ends(&text)[0] != ends(&text)[1]),
                "{full}{pairs}"
            );
        }
    });
}

#[test]
fn surrogates_are_no_symbols() {
    let regex = |text| Regex::parse(text).unwrap().to_automaton().unwrap();
    assert_eq!(regex("(?s).").counterexample(&regex(r"\p{Co}|\P{Co}")), Ok(None));
    let lexer =
        Grammar::parse("t.lex", r#"enum T { S = r"a[^b]c" }"#).unwrap().automaton("main").unwrap();
    assert_eq!(lexer.counterexample(&regex("a[^b]c")), Ok(None));
}
