//! From arguments to grammars and automata.

use crate::arguments::{GrammarFile, Operands, Order};
use crate::console::{Abort, Console, is_stdin};
use crate::notation;
use automata_compiler::__private::decode;
use automata_compiler::toolkit::{Automaton, Loaded, Notation};
use automata_compiler::{Error, Grammar, Selection};
use automata_play::{Operand, Stage};
use std::{io::Read, path::Path};

/// A grammar shows itself within this many bytes of standard input.
const MAX_PIPED_GRAMMAR: u64 = 16 << 20;

pub fn grammar(file: &GrammarFile) -> Result<Grammar, Error> {
    Grammar::read_with(&file.path, selection(file))
}

pub fn selection(GrammarFile { name, cfg, .. }: &GrammarFile) -> Selection {
    let mut selection = Selection::default();
    (selection.name, selection.cfg) = (name.clone(), cfg.clone());
    selection
}

/// The one automaton of a command.
pub fn one(arguments: &Operands, console: &Console) -> Result<Operand, Abort> {
    noted(arguments, console).map(|[operand]| operand)
}

/// Exactly `N` automata, with notes on what they leave out of a grammar.
pub fn noted<const N: usize>(
    arguments: &Operands,
    console: &Console,
) -> Result<[Operand; N], Abort> {
    let operands = operands(arguments, console)?;
    let grammars = || operands.iter().flat_map(|operand| &operand.grammar);
    if arguments.mode.is_none()
        && arguments.rule.is_none()
        && grammars().any(|grammar| grammar.modes().count() > 1)
    {
        console.note("this is mode `main`; `--mode` chooses another");
    }
    if grammars().any(Grammar::exceeds_automaton) {
        console.note("this takes each lookahead as met, a rule with a closer as its opener, and the text as the start of the input");
    }
    Ok(operands)
}

/// Exactly `N` automata.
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
    if arguments.paths.iter().filter(|path| is_stdin(path)).count() > 1 {
        return Err(Abort::new(
            "standard input can give only one automaton: name a file for the other",
        ));
    }
    let files = arguments
        .paths
        .iter()
        .enumerate()
        .map(|(index, path)| file(path, index, arguments, console));
    let regexes = arguments.regexes.iter().map(|text| regex(text, arguments.notation(), console));
    let mut all = files.chain(regexes).collect::<Result<Vec<_>, _>>()?;
    if arguments.order == Order::RegexesFirst {
        all.rotate_left(arguments.paths.len());
    }
    if arguments.rule.is_some() && all.iter().all(|operand| operand.grammar.is_none()) {
        return Err(Abort::new(
            "`--rule` needs a grammar: a .lex file, or a .rs file that holds `lexer!`",
        ));
    }
    let symbols = arguments.alphabet.as_deref().map(notation::alphabet).transpose()?;
    let adjusted = all.into_iter().map(|operand| {
        let automaton =
            symbols.iter().fold(operand.automaton, |it, symbols| it.with_symbols(symbols));
        Operand { automaton: limited(automaton, arguments), ..operand }
    });
    Vec::from_iter(adjusted).try_into().map_err(|_| miscount())
}

pub fn limited(automaton: Automaton, arguments: &Operands) -> Automaton {
    arguments.max_states.into_iter().fold(automaton, Automaton::with_max_states)
}

/// Reads `text`, and says so if its writer seems to have meant the other notation.
fn regex(text: &str, notation: Notation, console: &Console) -> Result<Operand, Abort> {
    match (Operand::regex(text, notation), Operand::is_likely_textbook(text, notation)) {
        (Ok(operand), true) => {
            console.note(&format!(
                "in `{text}`, `+` means one or more, and spaces, ε, λ, ∅ and ∪ are ordinary symbols: \
                 `--textbook` reads it as books do, and gives another answer"
            ));
            Ok(operand)
        }
        (Err(error), true) => {
            Err(Abort::Report(format!("{error}\n       help: `--textbook` reads it as books do")))
        }
        (operand, false) => Ok(operand?),
    }
}

/// Whether the file at `path` is taken for a grammar, and not for a table.
pub fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        own == "rs" || ["lex", "l", "ll"].iter().any(|it| own.eq_ignore_ascii_case(it))
    })
}

fn file(
    path: &Path,
    index: usize,
    arguments: &Operands,
    console: &Console,
) -> Result<Operand, Abort> {
    let name = path.display().to_string();
    if !path.exists() && name.contains(['*', '|', '(', '[', '+']) {
        return Err(Abort::new(format!(
            "there is no file {name}: if it is a regex, put `-e` before it"
        )));
    }
    if is_grammar(path) {
        let chosen = arguments.names.get(index).or(arguments.names.last()).cloned();
        let file = GrammarFile { path: path.into(), name: chosen, cfg: arguments.cfg.clone() };
        return of_grammar(name, grammar(&file)?, arguments);
    }
    let ((name, mut reader), mut start) = (console.open(Some(path))?, Vec::new());
    if is_stdin(path) {
        (&mut reader)
            .take(MAX_PIPED_GRAMMAR)
            .read_to_end(&mut start)
            .map_err(|error| Abort::reading(&name, &error))?;
    }
    match (Automaton::load(&name, start.chain(reader), arguments.notation()), decode(&start)) {
        (Ok(Loaded { automaton, notes, .. }), _) => {
            notes.iter().for_each(|note| console.note(&format!("{name}: {note}")));
            Ok(Operand::table(name, automaton))
        }
        (Err(_), Ok(text))
            if (text.contains("enum") && text.contains('='))
                || text.lines().any(|line| line == "%%") =>
        {
            let name = if text.contains("lexer!") { name + ".rs" } else { name };
            of_grammar(name.clone(), Grammar::parse(&name, &text)?, arguments)
        }
        (Err(error), _) => Err(error.into()),
    }
}

fn of_grammar(name: String, grammar: Grammar, arguments: &Operands) -> Result<Operand, Abort> {
    let automaton = match (&arguments.rule, arguments.mode.as_deref()) {
        (Some(rule), mode) => grammar.rule_automaton(rule, mode)?,
        (None, mode) => grammar.automaton(mode.unwrap_or("main"))?,
    };
    Ok(Operand {
        grammar: Some(grammar),
        usual_stage: Stage::Min,
        ..Operand::table(name, automaton)
    })
}
