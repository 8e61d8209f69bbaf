//! From arguments to grammars and automata.

use crate::arguments::{Operands, Stage};
use crate::console::{Console, Failure};
use automata_compiler::toolkit::{Automaton, Regex};
use automata_compiler::{Error, Grammar};
use std::path::Path;

pub fn grammar(path: &Path, name: Option<&str>) -> Result<Grammar, Error> {
    name.map_or_else(|| Grammar::read(path), |name| Grammar::read_named(path, name))
}

pub struct Operand {
    pub name: String,
    pub automaton: Automaton,
    /// What its user would like to see: a table as they wrote it, and else the minimal DFA.
    pub usual_stage: Stage,
}

impl Operand {
    pub fn at(&self, stage: Stage) -> Result<Automaton, Error> {
        match stage {
            Stage::Nfa => Ok(self.automaton.clone()),
            Stage::Dfa => self.automaton.determinize(),
            Stage::Min => self.automaton.minimize(),
        }
    }
}

/// Exactly `N` automata: the files, then the regexes.
pub fn operands<const N: usize>(
    arguments: &Operands,
    console: &Console,
) -> Result<[Operand; N], Failure> {
    let given = arguments.paths.len() + arguments.regexes.len();
    let miscount = || {
        let wanted = if N == 1 { "one automaton" } else { "two automata" };
        Failure::new(format!(
            "expected {wanted}, found {given}: give a grammar, a table file, or `-e REGEX`"
        ))
    };
    if given != N {
        return Err(miscount());
    }
    let files = arguments.paths.iter().map(|path| file(path, arguments, console));
    let regexes = arguments.regexes.iter().map(|text| {
        Ok(Operand {
            name: text.clone(),
            automaton: Regex::parse(text)?.to_automaton()?,
            usual_stage: Stage::Min,
        })
    });
    let limited = files.chain(regexes).map(|operand| match (operand?, arguments.max_states) {
        (operand, Some(limit)) => {
            Ok(Operand { automaton: operand.automaton.with_max_states(limit), ..operand })
        }
        (operand, None) => Ok(operand),
    });
    limited.collect::<Result<Vec<_>, Error>>()?.try_into().map_err(|_| miscount())
}

fn file(path: &Path, arguments: &Operands, console: &Console) -> Result<Operand, Error> {
    let name = path.display().to_string();
    if !path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("lex") || extension == "rs")
    {
        return Ok(Operand {
            name,
            automaton: Automaton::read_table(path)?,
            usual_stage: Stage::Nfa,
        });
    }
    let (grammar, mode) = (grammar(path, arguments.name.as_deref())?, &arguments.mode);
    let automaton = grammar.automaton(mode)?;
    if grammar.exceeds_automaton() {
        console.note(&format!(
            "this is mode `{mode}` of {name} at the start of the input, with each lookahead taken as met, `nested` as its opener, and no `eof`"
        ));
    }
    Ok(Operand { name, automaton, usual_stage: Stage::Min })
}
