//! `automata equiv`

use crate::arguments::Operands;
use crate::console::{Abort, Console, Status};
use crate::load;
use automata_compiler::__private::{Comparison, Witness, compare};
use automata_play::{Operand, spelled};
use std::collections::BTreeSet;

pub fn run(arguments: &Operands, console: &Console) -> Result<Status, Abort> {
    let operands: [Operand; 2] = load::operands(arguments, console)?;
    // The table of a lexer, as `show` prints it, claims no more than an automaton can.
    let has_lexer_table = operands.iter().any(|Operand { grammar, automaton, .. }| {
        grammar.is_none() && automaton.states().any(|state| automaton.rule(state).is_some())
    });
    let (comparison, are_grammars) =
        match (&operands[0].grammar, &operands[1].grammar, &arguments.rule) {
            (Some(first), Some(second), None) => {
                let limit = |automaton| load::limited(automaton, arguments);
                (compare([first, second], arguments.mode.as_deref(), &limit)?, true)
            }
            _ => (compare_automata(&operands, arguments)?, false),
        };
    let place = |Witness { mode, text, .. }: &Witness| {
        let is_plain = mode == "main" || arguments.mode.is_some();
        let mode = if is_plain { String::new() } else { format!(" in mode `{mode}`") };
        format!("on {}{mode}", spelled(text, &operands[0].automaton))
    };
    let (status, verdict, witness) = match comparison {
        Comparison::Equivalent { as_text } if as_text.is_empty() => {
            (Status::Accepted, "equivalent".into(), None)
        }
        Comparison::Equivalent { as_text } => {
            let code = as_text.join(" and ");
            (
                Status::Accepted,
                format!(
                    "equivalent: the same texts get the same {code}, which were compared as text and not run"
                ),
                None,
            )
        }
        Comparison::Different(witness) => (
            Status::Rejected,
            format!("not equivalent: they differ {}", place(&witness)),
            Some(witness),
        ),
        Comparison::Undecided { unlike, .. } if has_lexer_table => {
            let verdict = format!(
                "equivalent as automata: a table has no {}, which were not compared",
                unlike.join(" or ")
            );
            (Status::Accepted, verdict, None)
        }
        Comparison::Undecided { unlike, witness } => {
            let (place, unlike) = (
                witness.as_ref().map_or(String::new(), |it| place(it) + " "),
                unlike.join(" and "),
            );
            let verdict = match are_grammars {
                true => format!(
                    "undecided: {place}their {unlike} are not written alike, and were not compared; patterns, names and steps were"
                ),
                false => format!(
                    "undecided: the patterns accept the same strings, but {unlike} were not compared"
                ),
            };
            (Status::Undecided, verdict, witness)
        }
    };
    console.line(&verdict)?;
    for (Operand { name, .. }, verdict) in
        operands.iter().zip(witness.iter().flat_map(|it| &it.verdicts))
    {
        console.line(&format!("  {name} {verdict}"))?;
    }
    Ok(status)
}

/// Compares languages, of which one may be that of a grammar or of its rule.
fn compare_automata(operands: &[Operand; 2], arguments: &Operands) -> Result<Comparison, Abort> {
    if let Some(text) = operands[0].automaton.counterexample(&operands[1].automaton)? {
        let verdicts = operands.each_ref().map(|it| it.automaton.verdict(&text));
        return Ok(Comparison::Different(Witness { mode: "main".into(), text, verdicts }));
    }
    let mut unlike = BTreeSet::new();
    for grammar in operands.iter().flat_map(|operand| &operand.grammar) {
        unlike.extend(grammar.left_out(arguments.mode.as_deref(), arguments.rule.as_deref())?);
    }
    Ok(match unlike.is_empty() {
        true => Comparison::Equivalent { as_text: Vec::new() },
        false => Comparison::Undecided { unlike: Vec::from_iter(unlike), witness: None },
    })
}
