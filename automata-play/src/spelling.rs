//! Texts as an automaton reads them, and as a person does.

use automata_compiler::toolkit::{Automaton, printable};

/// The symbols that `automaton` reads in `bytes`, up to the first byte that is none.
pub fn symbols(bytes: &[u8], automaton: &Automaton) -> (String, Option<u8>) {
    if automaton.reads_bytes() {
        return (bytes.iter().map(|&byte| char::from(byte)).collect(), None);
    }
    bytes.utf8_chunks().next().map_or_else(Default::default, |chunk| {
        (chunk.valid().into(), chunk.invalid().first().copied())
    })
}

/// `text` as a literal. For a byte lexer, its characters stand for bytes.
pub fn spelled(text: &str, automaton: &Automaton) -> String {
    let bytes = text.chars().map(u8::try_from).collect::<Result<Vec<u8>, _>>();
    match bytes.ok().filter(|bytes| automaton.reads_bytes() && !bytes.is_ascii()) {
        Some(bytes) => format!("b\"{}\"", bytes.escape_ascii()),
        None => quoted(text),
    }
}

/// `text` in quotes, with escapes.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", printable(&text.replace('\\', r"\\").replace('"', "\\\"")))
}
