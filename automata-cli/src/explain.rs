//! `automata explain`

use crate::arguments::{Method, Operands, Stage};
use crate::console::{Abort, Console};
use crate::load;
use std::io::Write;

pub fn run(
    operands: &Operands,
    method: Method,
    stage: Option<Stage>,
    mut console: &Console,
) -> Result<(), Abort> {
    let operand = load::one(operands, console)?;
    let given = || operand.at(stage.unwrap_or(Stage::Nfa));
    Ok(match method {
        Method::Closures => write!(console, "{}", given()?.closures()?),
        Method::Subsets => write!(console, "{}", given()?.explain()?),
        Method::Pairs => write!(console, "{}", given()?.pairs()?),
        Method::Elimination => {
            let automaton = operand.at(stage.unwrap_or(operand.usual_stage))?;
            write!(console, "{}", automaton.elimination(operands.notation())?)
        }
    }?)
}
