//! The `automata` command.

mod arguments;
mod console;
mod equiv;
mod generate;
mod info;
mod lex;
mod load;
mod matching;
mod show;

use arguments::{Arguments, Command};
use clap::Parser;
use console::{Abort, Console, Status};
use std::io::Write;
use std::process::ExitCode;

fn main() -> ExitCode {
    let console = Console::new();
    let result = run(Arguments::parse().command, &console);
    console.finish(result)
}

fn run(command: Command, mut console: &Console) -> Result<Status, Abort> {
    match command {
        Command::Lex { grammar, files, format } => {
            return lex::run(&grammar, &files, format, console);
        }
        Command::Check { grammar } => write!(console, "{}", load::grammar(&grammar)?.report())?,
        Command::Generate { grammar, output, check } => {
            return generate::run(&grammar, output, check, console);
        }
        Command::Match { mut operands, trace, stage } => {
            let file = (operands.paths.len() + operands.regexes.len() == 2)
                .then(|| operands.paths.pop())
                .flatten();
            let operand = load::one(&operands, console)?;
            let automaton = operand.at(stage.unwrap_or(arguments::Stage::Nfa))?;
            return matching::run(&automaton, file.as_deref(), trace, console);
        }
        Command::Info { operands, json, stage } => {
            let operand = load::one(&operands, console)?;
            info::run(&operand.at(stage.unwrap_or(operand.usual_stage))?, json, console)?;
        }
        Command::Equiv { operands } => return equiv::run(&operands, console),
        Command::Explain { operands } => {
            let operand = load::one(&operands, console)?;
            write!(console, "{}", operand.automaton.explain()?)?;
        }
        Command::Show { operands, stage, format } => {
            let operand = load::one(&operands, console)?;
            show::run(&operand.at(stage.unwrap_or(operand.usual_stage))?, format, console)?;
        }
    }
    Ok(Status::Accepted)
}
