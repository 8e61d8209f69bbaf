//! The stages of the pipeline, checked against the textbook and against each other.

use automata_analysis::construct::{Machine, Verdict};
use automata_syntax::diagnostic::Diagnostics;
use automata_theory::{
    Alphabet, Budget, Class, Closure, Dfa, Nfa, StateId, SymbolSet, Term, Thompson, determinize,
};
use fastrand::Rng;

fn machine(regexes: &[impl AsRef<str>]) -> Option<Machine> {
    let rules = regexes
        .iter()
        .enumerate()
        .map(|(index, regex)| format!("R{index} = r\"{}\",", regex.as_ref()));
    let grammar =
        format!("#[allow(unreachable_patterns)] enum T {{ {} }}", String::from_iter(rules));
    let mut errors = Diagnostics::default();
    let (_, machine) = automata_analysis::analyze(
        automata_syntax::parse::grammar(grammar.parse().unwrap(), &mut errors)?,
        &[],
        &mut errors,
    );
    errors.is_empty().then_some(machine)
}

fn classes(machine: &Machine, text: &str) -> Vec<Class> {
    text.chars().map(|symbol| machine.alphabet.class_of(symbol.into()).unwrap()).collect()
}

/// The rule that `dfa` gives the whole of `input`.
fn run(dfa: &Dfa<Vec<Verdict>>, input: &[Class]) -> Option<usize> {
    let end = input.iter().try_fold(dfa.starts[0], |state, &class| dfa.next(state, class))?;
    Some(dfa.accept(end)?[0].rule.index())
}

/// The same by keeping the set of states that the NFA can be in.
fn simulate(nfa: &Nfa<Verdict>, start: StateId, input: &[Class]) -> Option<usize> {
    let mut closure = Closure::new(nfa);
    let mut states = closure.of(nfa, &[start]).to_vec();
    for class in input {
        let moves = states.iter().flat_map(|state| &nfa.states[state.index()].moves);
        let targets = Vec::from_iter(
            moves.filter(|step| (step.first..=step.last).contains(class)).map(|step| step.to),
        );
        states = closure.of(nfa, &targets).to_vec();
    }
    states
        .iter()
        .filter_map(|state| nfa.states[state.index()].accept)
        .min()
        .map(|verdict| verdict.rule.index())
}

/// The states of the minimal DFA, less the sink, by marking distinguishable pairs until none is left.
fn table_filling(dfa: &Dfa<Option<usize>>, alphabet: &Alphabet) -> usize {
    let states: Vec<Option<StateId>> = [None].into_iter().chain(dfa.ids().map(Some)).collect();
    let index = |state: Option<StateId>| state.map_or(0, |state| state.index() + 1);
    let label = |state: &Option<StateId>| state.and_then(|state| dfa.accept(state));
    let moves = |state: &Option<StateId>| {
        Vec::from_iter(
            alphabet.classes().map(|class| index(state.and_then(|it| dfa.next(it, class)))),
        )
    };
    let moves = Vec::from_iter(states.iter().map(moves));
    let mut differ: Vec<Vec<bool>> =
        states.iter().map(|a| states.iter().map(|b| label(a) != label(b)).collect()).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (a, b) in (0..states.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if !differ[a][b] && moves[a].iter().zip(&moves[b]).any(|(&x, &y)| differ[x][y]) {
                (differ[a][b], differ[b][a], has_changed) = (true, true, true);
            }
        }
    }
    (1..states.len()).filter(|&a| (0..a).all(|b| differ[a][b])).count()
}

fn random_regex(random: &mut Rng, depth: u32) -> String {
    const ATOMS: &[&str] = &[
        "a",
        "b",
        "c",
        "é",
        "[ab]",
        "[^a]",
        ".",
        r"\w",
        r"\p{Greek}",
        "(?i:k)",
        "((?i)a|k)",
        r"\s",
        "[b-λ]",
    ];
    const QUANTIFIERS: &[&str] = &["*", "+", "?", "{2}", "{2,}", "{0,2}", "{1,3}", "{0}"];
    match if depth == 0 { 0 } else { random.u32(..6) } {
        0 => random.choice(ATOMS).unwrap().to_string(),
        1 | 2 => random_regex(random, depth - 1) + &random_regex(random, depth - 1),
        3 => format!("({}|{})", random_regex(random, depth - 1), random_regex(random, depth - 1)),
        _ => {
            format!("({}){}", random_regex(random, depth - 1), random.choice(QUANTIFIERS).unwrap())
        }
    }
}

/// Machines of one to four random rules, with their regexes.
fn random_machines(seed: u64) -> impl Iterator<Item = (Vec<String>, Machine)> {
    let mut random = Rng::with_seed(seed);
    let grammars = std::iter::repeat_with(move || {
        Vec::from_iter((0..random.u32(1..5)).map(|_| random_regex(&mut random, 3)))
    });
    // Most that are refused have a rule that matches the empty string.
    grammars.take(1000).filter_map(|regexes| machine(&regexes).map(|machine| (regexes, machine)))
}

#[test]
fn nfa_dfa_minimal_dfa_and_regex_automata_agree() {
    let (mut random, mut matches) = (Rng::with_seed(1), 0);
    for (regexes, machine) in random_machines(2).take(150) {
        let whole = Vec::from_iter(regexes.iter().map(|regex| format!(r"(?R)\A(?:{regex})\z")));
        let oracle = regex_automata::nfa::thompson::pikevm::PikeVM::new_many(&whole).unwrap();
        let mut cache = oracle.create_cache();
        for _ in 0..100 {
            let text: String = (0..random.u32(..6))
                .map(|_| {
                    random.choice("aaabbcéλK\u{212A} \r😀".chars().collect::<Vec<_>>()).unwrap()
                })
                .collect();
            let expected = oracle.find(&mut cache, &text).map(|found| found.pattern().as_usize());
            let input = classes(&machine, &text);
            let ours = [
                simulate(&machine.nfa, machine.nfa_starts[0], &input),
                run(&machine.subsets.dfa, &input),
                run(&machine.minimal, &input),
            ];
            assert_eq!(ours, [expected; 3], "{regexes:?} on {text:?}");
            matches += usize::from(expected.is_some());
        }
    }
    assert!(matches > 1000, "only {matches} inputs matched");
}

#[test]
fn hopcroft_agrees_with_table_filling() {
    let mut shrunk = 0;
    for (regexes, machine) in
        random_machines(3).filter(|(_, machine)| machine.subsets.dfa.len() < 80)
    {
        let winners = machine.subsets.dfa.map(|verdicts| Some(Some(verdicts[0].rule.index())));
        assert_eq!(
            machine.minimal.len(),
            table_filling(&winners, &machine.alphabet),
            "{regexes:?}"
        );
        shrunk += usize::from(machine.minimal.len() < winners.len());
    }
    assert!(shrunk > 100, "only {shrunk} automata had states to merge");
}

#[test]
fn the_stages_of_the_classic_example() {
    let letter = |letter: char| Term::word([letter.into()]);
    let regex = Term::sequence([
        Term::choice([letter('a'), letter('b')]).star(),
        letter('a'),
        letter('b'),
        letter('b'),
    ]);
    let alphabet =
        Alphabet::new(&SymbolSet::new([('a'.into(), 'b'.into())]), &Term::sets([&regex]));
    let (mut nfa, budget) = (Nfa::new(), &mut Budget::default());
    let start = Thompson::new(&alphabet, budget).add(&mut nfa, &regex, ()).unwrap();
    assert_eq!(nfa.len(), 11);

    let dfa = determinize(&nfa, &[start], alphabet.len(), budget).ok().unwrap().dfa;
    let name = |state: Option<StateId>| char::from(b'A' + state.unwrap().index() as u8);
    let rows = dfa.ids().map(|state| {
        String::from_iter(alphabet.classes().map(|class| name(dfa.next(state, class))))
    });
    assert_eq!(Vec::from_iter(rows), ["BC", "BD", "BC", "BE", "BC"]);
    assert_eq!(
        String::from_iter(
            dfa.ids().filter(|&state| dfa.accept(state).is_some()).map(Some).map(name)
        ),
        "E"
    );
    assert_eq!(dfa.minimize(budget).unwrap().len(), 4);
}

#[test]
fn minimization_keeps_rules_apart() {
    let machine = machine(&["a", "abb", "a*b+"]).unwrap();
    assert_eq!(machine.minimal.len(), 6);
    let winners =
        ["a", "abb", "aab", "aaba"].map(|text| run(&machine.minimal, &classes(&machine, text)));
    assert_eq!(winners, [Some(0), Some(1), Some(2), None]);
}

#[test]
fn the_nth_symbol_from_the_right_takes_two_to_the_n_states() {
    for n in 1..=8 {
        let (mut nfa, budget) = (Nfa::new(), &mut Budget::default());
        let states = Vec::from_iter((0..=n).map(|_| nfa.add_state()));
        let (one, any) = ((Class(1), Class(1)), (Class(0), Class(1)));
        nfa.add_move(states[0], any, states[0]);
        (0..n).for_each(|index| {
            nfa.add_move(states[index], if index == 0 { one } else { any }, states[index + 1])
        });
        nfa.set_accept(states[n], ());
        let dfa = determinize(&nfa, &states[..1], 2, budget).ok().unwrap().dfa;
        assert_eq!(dfa.minimize(budget).unwrap().len(), 1 << n);
        assert_eq!(machine(&[format!("[01]*1[01]{{{}}}", n - 1)]).unwrap().minimal.len(), 1 << n);
    }
}

#[test]
fn a_unicode_class_is_one_move() {
    assert_eq!(machine(&[r"\p{L}{1,10}"]).unwrap().minimal.len(), 11);
}
