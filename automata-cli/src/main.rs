//! The `automata` command.

mod arguments;
mod console;
mod generate;
mod info;
mod lex;
mod load;
mod matching;
mod show;

use arguments::{Arguments, Command};
use automata_compiler::toolkit::Outcome;
use clap::Parser;
use console::{Console, Failure, Verdict, quoted};
use load::Operand;
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let console = Console::new();
    let result = run(Arguments::parse().command, &console);
    console.finish(result)
}

fn run(command: Command, mut console: &Console) -> Result<Verdict, Failure> {
    match command {
        Command::Lex { grammar, files, format } => {
            return lex::run(&grammar, &files, format, console);
        }
        Command::Check { grammar } => {
            write!(console, "{}", load::grammar(&grammar.path, grammar.name.as_deref())?.report())?
        }
        Command::Generate { grammar, output, check } => {
            return generate::run(&grammar, output, check, console);
        }
        Command::Match { mut operands, trace, stage } => {
            let file = (operands.paths.len() + operands.regexes.len() == 2)
                .then(|| operands.paths.pop())
                .flatten();
            let [operand] = load::operands(&operands, console)?;
            let automaton = operand.at(stage.unwrap_or(arguments::Stage::Nfa))?;
            return matching::run(&automaton, file.as_deref(), trace, console);
        }
        Command::Info { operands, json, stage } => {
            let [operand] = load::operands(&operands, console)?;
            info::run(&operand.at(stage.unwrap_or(operand.usual_stage))?, json, console)?;
        }
        Command::Equiv { operands } => return equiv(load::operands(&operands, console)?, console),
        Command::Explain { operands } => {
            let [operand] = load::operands(&operands, console)?;
            write!(console, "{}", operand.automaton.explain()?)?;
        }
        Command::Show { operands, stage, format } => {
            let [operand] = load::operands(&operands, console)?;
            show::run(&operand.at(stage.unwrap_or(operand.usual_stage))?, format, console)?;
        }
    }
    Ok(Verdict::Accepted)
}

fn equiv([first, second]: [Operand; 2], mut console: &Console) -> Result<Verdict, Failure> {
    let Some(example) = first.automaton.counterexample(&second.automaton)? else {
        writeln!(console, "equivalent")?;
        return Ok(Verdict::Accepted);
    };
    writeln!(console, "not equivalent: they differ on {}", quoted(&example))?;
    for Operand { name, automaton, .. } in [first, second] {
        let trace = automaton.trace(&example);
        let verdict = match trace.steps.last().and_then(|states| automaton.winner(states)) {
            _ if trace.outcome != Outcome::Accepted => "rejects it".to_owned(),
            Some(rule) => format!("accepts it as {rule}"),
            None => "accepts it".to_owned(),
        };
        console.line(&format!("  {name} {verdict}"))?;
    }
    Ok(Verdict::Rejected)
}
