//! The `automata` command.

mod arguments;
mod check;
mod console;
mod equiv;
mod format;
mod generate;
mod import;
mod info;
mod lex;
mod load;
mod matching;
mod notation;
mod play;
mod show;

use arguments::{Arguments, Command};
use automata_compiler::toolkit::Automaton;
use automata_play::Stage;
use console::{Abort, Console, Status};
use std::{io::Write, process::ExitCode};

fn main() -> ExitCode {
    let console = Console::new();
    let result = run(Arguments::read().command, &console);
    console.finish(result)
}

fn run(command: Command, mut console: &Console) -> Result<Status, Abort> {
    match command {
        Command::Lex { grammar, files, format, trace, mode } => {
            return lex::run(&grammar, &files, format, trace, &mode, console);
        }
        Command::Check { grammar, all } => check::run(&grammar, all, console)?,
        Command::Generate { grammar, output, check } => {
            return generate::run(&grammar, output, check, console);
        }
        Command::Fmt { files, check } => return format::run(&files, check, console),
        Command::Import { files, write, logos } => {
            return import::run(&files, write, logos, console);
        }
        Command::OldLogos { version } => import::old_logos(version, console)?,
        Command::Play { file, port, no_open } => play::run(file, port, !no_open, console)?,
        Command::Match { mut operands, trace, stage } => {
            let file = (operands.paths.len() + operands.regexes.len() == 2)
                .then(|| operands.paths.pop())
                .flatten();
            if operands.paths.iter().any(|path| console::is_stdin(path))
                && file.as_deref().is_none_or(console::is_stdin)
            {
                return Err(Abort::new(
                    "standard input can give the automaton or the lines, but not both: name a file for one",
                ));
            }
            let operand = load::one(&operands, console)?;
            let automaton = operand.at(stage.unwrap_or(Stage::Nfa))?;
            return matching::run(&automaton, file.as_deref(), trace, console);
        }
        Command::Info { operands, json, stage } => {
            let operand = load::one(&operands, console)?;
            info::run(
                &operand.at(stage.unwrap_or(operand.usual_stage))?,
                json,
                operands.notation(),
                console,
            )?;
        }
        Command::Equiv { operands } => return equiv::run(&operands, console),
        Command::Explain { operands, method, stage } => {
            let working =
                load::one(&operands, console)?.working(method, stage, operands.notation())?;
            write!(console, "{working}")?;
        }
        Command::Show(display) => {
            show::run(&load::one(&display.operands, console)?, &display, console)?
        }
        Command::Complement(display) => show::result(|[it]| it.complement(), &display, console)?,
        Command::Reverse(display) => {
            show::result(|[it]| Ok(Automaton::reverse(it)), &display, console)?
        }
        Command::Union(display) => show::result(|[a, b]| a.union(b), &display, console)?,
        Command::Intersect(display) => show::result(|[a, b]| a.intersection(b), &display, console)?,
        Command::Difference(display) => show::result(|[a, b]| a.difference(b), &display, console)?,
    }
    Ok(Status::Accepted)
}
