#![deny(warnings)]

automata_runtime::lexer! {
    pub enum Token {
        Long = "--[" <level: "="*> "[" closed by "]" level "]",
        #[lexer(commit = false)]
        Block = "--(" nested ")",
        Line = r"--.*",
    }
}

// Only a failing build shows its warnings here.
const _: () = panic!();

fn main() {}
