//! The tables: that they hold the minimal DFA, and that the engine lexes by them as brute force does.

use crate::{Subject, Tally};
use automata_analysis::{construct::Machine, tabulate::Density, tabulate::Tabulated};
use automata_engine::tables::StateNumber;
use automata_theory::StateId;
use fastrand::Rng;

const INPUTS: usize = 16;

/// How many of those are traced too.
const TRACED: usize = 4;

pub fn check(subject: &Subject, tally: &mut Tally) {
    check_moves(subject);
    // The compiler runs no action, and so not the one that keeps a character.
    if !subject.grammar.has_actions() {
        check_items(subject, tally);
        tally.inputs += INPUTS;
    }
}

fn check_moves(subject: &Subject) {
    let Machine { alphabet, minimal, .. } = &subject.machine;
    let tabulated =
        Tabulated::new(&subject.lexicon, &subject.machine, &subject.plan.numbers, Density::Small);
    let tables = tabulated.tables.map(|_, column| column.borrowed());
    for run in alphabet.runs() {
        assert_eq!([run.first, run.last].map(|it| tables.class(it)), [run.class.0; 2], "{subject}");
    }
    let number = |state: StateId| StateNumber::new(state.0 + 1).unwrap();
    for (state, class) in minimal.ids().flat_map(|id| alphabet.classes().map(move |it| (id, it))) {
        let expected = minimal.next(state, class).map(number);
        assert_eq!(tables.next(number(state), class.0), expected, "{subject}");
        if let Some(needles) =
            tables.accelerator(number(state)).filter(|_| expected != Some(number(state)))
        {
            let ends =
                alphabet.members(class).ranges().iter().flat_map(|&(first, last)| [first, last]);
            let mut leads = ends.map(|symbol| subject.grammar.encode(&[symbol])[0]);
            assert!(leads.all(|lead| needles.find(&[lead; 20], 0) == 0), "{subject}");
        }
    }
}

fn check_items(subject: &Subject, tally: &mut Tally) {
    let Subject { grammar, source, seed, .. } = subject;
    let compiled = automata_compiler::Grammar::parse("random.lex", source).unwrap();
    let (modes, random) = (Vec::from_iter(compiled.modes()), &mut Rng::with_seed(!seed));
    for (round, mode) in (0..modes.len()).cycle().take(INPUTS).enumerate() {
        let symbols = subject.random_symbols(random);
        let (input, mut model) = (grammar.encode(&symbols), grammar.session(&symbols, mode));
        let items = compiled.lex_in(modes[mode], &input[..]).unwrap();
        let items = Vec::from_iter(items.map(Result::unwrap));
        let summary = items.iter().map(|it| format!("{}@{:?}", it.kind.unwrap_or("!"), it.span));
        let captures = items.iter().flat_map(|item| &item.captures);
        let bodies = captures.filter(|it| it.name == Some("body")).filter_map(|it| it.span.clone());
        assert_eq!(
            (Vec::from_iter(summary).join(" "), Vec::from_iter(bodies)),
            (model.summary(), model.bodies),
            "on \"{}\" in mode {mode}, {subject}",
            input.escape_ascii()
        );
        if round < TRACED {
            crate::trace::check(subject, &compiled, &symbols, mode, tally);
        }
    }
}
