//! `automata check`

use crate::arguments::GrammarFile;
use crate::console::{Abort, Console};
use crate::load;
use automata_compiler::Grammar;
use std::io::Write;

/// Reports on each lexer of `file`, and then gives the mistakes of all.
pub fn run(file: &GrammarFile, lists_all: bool, mut console: &Console) -> Result<(), Abort> {
    let grammars = Grammar::read_all(&file.path, load::selection(file));
    for (index, grammar) in grammars.iter().flatten().enumerate() {
        if grammars.len() > 1 {
            writeln!(console, "{}lexer `{}`:", if index > 0 { "\n" } else { "" }, grammar.name())?;
        }
        let report = grammar.report();
        if lists_all { write!(console, "{report:#}")? } else { write!(console, "{report}")? }
    }
    let mistakes =
        Vec::from_iter(grammars.iter().filter_map(|it| Some(it.as_ref().err()?.to_string())));
    if mistakes.is_empty() { Ok(()) } else { Err(Abort::Report(mistakes.join("\n\n"))) }
}
