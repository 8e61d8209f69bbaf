automata_runtime::lexer! {
    enum Bodies<'src> {
        Alone(&'src str) = "a" <..>,
        Inside(&'src str) = "b" <..> "c" closed by "d",
        Twice(&'src str) = "e" <..> <..> closed by "f",
        Same { x: &'src str } = <x: "g"> <x: ..> closed by x,
        Unused = "h" <..> closed by "h",
    }
}

automata_runtime::lexer! {
    enum Conditions {
        Long = "a" closed by "b" not after "cd",
        Plain = "c" not after "d",
        Order = "e" closed by "f" before "g" not after "h",
        Nested = "(" nested ")" before "x",
        After = "i" closed by "j" after "k",
    }
}

automata_runtime::lexer! {
    enum Counts {
        Unknown = "a" <len: r"[0-9]+"> ":" counted by length,
        Signed = "b" <n: r"-?[0-9]+"> ":" counted by n,
        Optional = "c" <n: r"[0-9]+">? ":" counted by n,
        Number = "d" counted by 4,
    }
}

automata_runtime::lexer! {
    enum Trailing {
        #[lexer(trailing)] Without = "a",
        #[lexer(trailing)] Negated = "b" not before "c",
        #[lexer(trailing)] Empty = "d"* before "e",
    }
}

fn main() {}
