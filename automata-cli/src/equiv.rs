//! `automata equiv`

use crate::arguments::Operands;
use crate::console::{Abort, Console, Status};
use crate::load;
use automata_compiler::toolkit::{Automaton, Outcome};
use automata_play::{Operand, spelled};

pub fn run(arguments: &Operands, console: &Console) -> Result<Status, Abort> {
    let operands: [Operand; 2] = load::operands(arguments, console)?;
    let [first, second] = &operands;
    if let Some(example) = first.automaton.counterexample(&second.automaton)? {
        return differ(&operands, [&first.automaton, &second.automaton], &example, "", console);
    }
    if let (Some(ours), Some(theirs), None, None) =
        (&first.grammar, &second.grammar, &arguments.mode, &arguments.rule)
    {
        // A step to a mode that only one has would have shown as a difference.
        for mode in ours.modes().skip(1).filter(|&mode| theirs.modes().any(|other| other == mode)) {
            let (ours, theirs) =
                (load::limited(ours.automaton(mode)?, arguments), theirs.automaton(mode)?);
            if let Some(example) = ours.counterexample(&theirs)? {
                return differ(
                    &operands,
                    [&ours, &theirs],
                    &example,
                    &format!(" in mode `{mode}`"),
                    console,
                );
            }
        }
    }
    let is_partial = operands
        .iter()
        .flat_map(|operand| &operand.grammar)
        .any(|grammar| grammar.exceeds_automaton());
    console.line(if is_partial {
        "equivalent, except that lookahead, anchors, closers, `upto`, `else` and `eof` were not compared"
    } else {
        "equivalent"
    })?;
    Ok(Status::Accepted)
}

fn differ(
    operands: &[Operand; 2],
    automata: [&Automaton; 2],
    example: &str,
    place: &str,
    console: &Console,
) -> Result<Status, Abort> {
    console.line(&format!(
        "not equivalent: they differ on {}{place}",
        spelled(example, automata[0])
    ))?;
    for (Operand { name, .. }, automaton) in operands.iter().zip(automata) {
        let trace = automaton.trace(example);
        let verdict = match trace.steps.last().and_then(|states| automaton.winner(states)) {
            _ if trace.outcome != Outcome::Accepted => "rejects it".to_owned(),
            Some(rule) => format!("accepts it as {rule}"),
            None => "accepts it".to_owned(),
        };
        console.line(&format!("  {name} {verdict}"))?;
    }
    Ok(Status::Rejected)
}
