//! Any text gives a lexer or a message.

#![no_main]

libfuzzer_sys::fuzz_target!(|grammar: &str| {
    match automata_compiler::generate("fuzz.lex", grammar) {
        Ok(code) => assert!(code.contains("fn scan")),
        Err(error) => assert!(error.to_string().contains("--> fuzz.lex:")),
    }
});
