//! From arguments to grammars and automata.

use crate::arguments::{GrammarFile, Operands, Stage};
use crate::console::{Abort, Console};
use automata_compiler::toolkit::{Automaton, Regex};
use automata_compiler::{Error, Grammar, Selection};
use std::path::Path;

pub fn grammar(GrammarFile { path, name, cfg }: &GrammarFile) -> Result<Grammar, Error> {
    let mut selection = Selection::default();
    (selection.name, selection.cfg) = (name.clone(), cfg.clone());
    Grammar::read_with(path, selection)
}

pub struct Operand {
    pub name: String,
    pub automaton: Automaton,
    pub grammar: Option<Grammar>,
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

/// The one automaton of a command, with a note on what it leaves out of a grammar.
pub fn one(arguments: &Operands, console: &Console) -> Result<Operand, Abort> {
    let [operand] = operands(arguments, console)?;
    if let Some(grammar) = &operand.grammar {
        if grammar.modes().count() > 1 && arguments.mode.is_none() {
            console.note("this is mode `main`; `--mode` chooses another");
        }
        if grammar.exceeds_automaton() {
            console.note("this takes each lookahead as met, `nested` as its opener, and the text as the start of the input");
        }
    }
    Ok(operand)
}

/// Exactly `N` automata: the files, then the regexes.
pub fn operands<const N: usize>(
    arguments: &Operands,
    console: &Console,
) -> Result<[Operand; N], Abort> {
    let given = arguments.paths.len() + arguments.regexes.len();
    let miscount = || {
        let wanted = if N == 1 { "one automaton" } else { "two automata" };
        Abort::new(format!(
            "expected {wanted}, found {given}: give a grammar, a table file, or `-e REGEX`"
        ))
    };
    if given != N {
        return Err(miscount());
    }
    let files =
        arguments.paths.iter().enumerate().map(|(index, path)| file(path, index, arguments));
    let regexes = arguments.regexes.iter().map(|text| regex(text, console));
    let all = files.chain(regexes).map(|operand| {
        operand.map(|it| Operand { automaton: limited(it.automaton, arguments), ..it })
    });
    all.collect::<Result<Vec<_>, _>>()?.try_into().map_err(|_| miscount())
}

pub fn limited(automaton: Automaton, arguments: &Operands) -> Automaton {
    arguments.max_states.into_iter().fold(automaton, Automaton::with_max_states)
}

fn regex(text: &str, console: &Console) -> Result<Operand, Abort> {
    if text.contains(['ε', 'ϵ', '∅']) {
        console.note(r"in a regex, ε and ∅ are ordinary letters: write `()` for the empty string, and `[^\s\S]` for no string");
    }
    Ok(Operand {
        name: text.into(),
        automaton: Regex::parse(text)?.to_automaton()?,
        grammar: None,
        usual_stage: Stage::Min,
    })
}

fn file(path: &Path, index: usize, arguments: &Operands) -> Result<Operand, Abort> {
    let name = path.display().to_string();
    if !path.exists() && name.contains(['*', '|', '(', '[', '+']) {
        return Err(Abort::new(format!(
            "there is no file {name}: if it is a regex, put `-e` before it"
        )));
    }
    if !path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("lex") || extension == "rs")
    {
        return Ok(Operand {
            name,
            automaton: Automaton::read_table(path)?,
            grammar: None,
            usual_stage: Stage::Nfa,
        });
    }
    let chosen = arguments.names.get(index).or(arguments.names.last()).cloned();
    let grammar =
        grammar(&GrammarFile { path: path.into(), name: chosen, cfg: arguments.cfg.clone() })?;
    let automaton = grammar.automaton(arguments.mode.as_deref().unwrap_or("main"))?;
    Ok(Operand { name, automaton, grammar: Some(grammar), usual_stage: Stage::Min })
}
