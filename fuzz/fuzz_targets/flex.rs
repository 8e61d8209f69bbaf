//! Any flex file gives a lexer or a message with its line.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &str| {
    match automata_compiler::Grammar::parse("fuzz.l", file) {
        Ok(grammar) => assert!(grammar.lex(file.as_bytes()).all(|item| item.is_ok())),
        Err(error) => assert!(error.to_string().contains("--> fuzz.l:")),
    }
});
