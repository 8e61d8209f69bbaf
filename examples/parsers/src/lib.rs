//! The lexer that the examples share.

automata_runtime::lexer! {
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Token {
        _ = r"\s+",
        #[lexer(skip)]
        Comment = "/*" until "*/",
        Number(f64) = r"[0-9]+(\.[0-9]+)?",
        Plus = "+",
        Times = "*",
        Open = "(",
        Close = ")",
        /// Stands for bad input, where a parser wants only tokens.
        Invalid,
    }
}

/// The expression on the command line, or else `sample`.
pub fn input(sample: &str) -> String {
    std::env::args().nth(1).unwrap_or(sample.into())
}
