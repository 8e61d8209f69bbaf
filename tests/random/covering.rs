//! Inputs that take every transition of a grammar's minimal DFA.

use automata_compiler::toolkit::Automaton;
use automata_model::Grammar;
use std::collections::HashSet;

/// A line for each input: its mode, and then its symbols.
pub fn lines(grammar: &Grammar) -> String {
    let source = grammar.source("#[allow(unreachable_patterns)]");
    let (compiled, mut lines) =
        (automata_compiler::Grammar::parse("random.lex", &source).unwrap(), String::new());
    for (mode, name) in compiled.modes().enumerate() {
        add(&compiled.automaton(name).unwrap().minimize().unwrap(), mode, &mut lines);
    }
    lines
}

/// For each state of `dfa`: a shortest way there, followed by each class of symbols.
fn add(dfa: &Automaton, mode: usize, lines: &mut String) {
    let outsider = ('\0'..='\u{FF}').find(|&symbol| !dfa.alphabet().contains(symbol));
    let symbols = Vec::from_iter(
        dfa.columns().map(|class| *class.ranges().next().unwrap().start()).chain(outsider),
    );
    let (mut ways, mut next) = (vec![(dfa.start(), mode.to_string())], 0);
    let mut seen = HashSet::from([dfa.start()]);
    while let Some((state, way)) = ways.get(next).cloned() {
        for &symbol in &symbols {
            let input = format!("{way} {}", u32::from(symbol));
            let target = dfa.next(state, symbol).pop().filter(|&target| seen.insert(target));
            *lines += &format!("{input}\n");
            ways.extend(target.map(|target| (target, input)));
        }
        next += 1;
    }
}
