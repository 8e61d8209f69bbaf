//! The command line.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Run, see and check lexer grammars and finite automata without compiling them.
#[derive(Parser)]
#[command(
    name = "automata",
    version,
    after_help = "\
A GRAMMAR is a .lex file, or a .rs file that holds `lexer!`.
An AUTOMATON is a grammar, a file with a transition table, or `-e REGEX`.

Exit status: 0 for success, 1 for rejected input, 2 for bad usage or a bad grammar.

Examples:
  automata lex calc.lex input.txt
  automata check src/token.rs
  automata explain -e '(a|b)*abb'
  automata show calc.lex --format svg > calc.svg"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// List the tokens of files, without running actions
    #[command(
        after_help = "Examples:\n  automata lex calc.lex input.txt\n  echo '1 + 2' | automata lex calc.lex --format jsonl"
    )]
    Lex {
        #[command(flatten)]
        grammar: GrammarFile,
        /// The input; standard input if there is none, or for `-`
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
        #[arg(long, value_enum, default_value_t)]
        format: ItemFormat,
    },
    /// Report a grammar's mistakes, its size, and where its rules overlap
    #[command(after_help = "Example:\n  automata check src/token.rs")]
    Check {
        #[command(flatten)]
        grammar: GrammarFile,
    },
    /// Print the Rust for a grammar, to commit it
    #[command(
        after_help = "Examples:\n  automata generate src/calc.lex > src/calc.rs\n  automata generate src/calc.lex --check"
    )]
    Generate {
        #[command(flatten)]
        grammar: GrammarFile,
        /// Write to this file
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
        /// Write nothing, and exit with 1 unless the output file (by default GRAMMAR with the ending .rs) is up to date
        #[arg(long)]
        check: bool,
    },
    /// Say of each line whether the automaton accepts it
    #[command(
        override_usage = "automata match [OPTIONS] <AUTOMATON> [FILE]\n       automata match [OPTIONS] -e <REGEX> [FILE]",
        after_help = "\
Each verdict starts with its number: 0 accepted, 1 the input ended in a non-final state,
2 a symbol is outside the alphabet, 3 a symbol has no move.

Examples:
  automata match numbers.txt lines.txt
  echo abb | automata match -e '(a|b)*abb' --trace --stage min"
    )]
    Match {
        #[command(flatten)]
        operands: Operands,
        /// Show the states that each line passes through
        #[arg(long)]
        trace: bool,
        /// The automaton to run [default: as given]
        #[arg(long, value_enum)]
        stage: Option<Stage>,
    },
    /// Show an automaton's alphabet, size and properties
    #[command(
        override_usage = "automata info [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Examples:\n  automata info numbers.txt\n  automata info -e '[01]*1[01]{3}' --json"
    )]
    Info {
        #[command(flatten)]
        operands: Operands,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// The automaton to describe [default: a table as given, else min]
        #[arg(long, value_enum)]
        stage: Option<Stage>,
    },
    /// Say whether two automata are equivalent, or give a shortest counterexample
    #[command(
        override_usage = "automata equiv [OPTIONS] <AUTOMATON> <AUTOMATON>",
        after_help = "\
Two grammars must also give each text to a rule of the same name.

Examples:
  automata equiv mine.txt -e '[01]*000[01]*'
  automata equiv -e 'a*' -e '(a|)*'"
    )]
    Equiv {
        #[command(flatten)]
        operands: Operands,
    },
    /// Show the subset construction and each round of minimization
    #[command(
        override_usage = "automata explain [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Example:\n  automata explain -e '(a|b)*abb'"
    )]
    Explain {
        #[command(flatten)]
        operands: Operands,
    },
    /// Print an automaton as a table, a drawing, a regex or a program
    #[command(
        override_usage = "automata show [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Examples:\n  automata show -e '(a|b)*abb' --stage nfa --format svg > nfa.svg\n  automata show numbers.txt --format c > scan.c"
    )]
    Show {
        #[command(flatten)]
        operands: Operands,
        /// The automaton to show [default: a table as given, else min]
        #[arg(long, value_enum)]
        stage: Option<Stage>,
        #[arg(long, value_enum, default_value_t)]
        format: Format,
    },
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .lex file, or a .rs file that holds `lexer!`
    #[arg(value_name = "GRAMMAR")]
    pub path: PathBuf,
    /// The enum to take from a file with several lexers
    #[arg(long, value_name = "ENUM")]
    pub name: Option<String>,
    /// Set an option for `#[cfg]`: `unix`, or `feature=std`. All others count as not set
    #[arg(long, value_name = "OPTION")]
    pub cfg: Vec<String>,
}

#[derive(Args)]
pub struct Operands {
    /// A grammar (.lex or .rs), or any other file with a transition table
    #[arg(value_name = "AUTOMATON")]
    pub paths: Vec<PathBuf>,
    /// A regex in place of a file, in the syntax of Rust's regex crate
    #[arg(short = 'e', long = "regex", value_name = "REGEX", allow_hyphen_values = true)]
    pub regexes: Vec<String>,
    /// The enum to take from a file with several lexers; once more for a second file
    #[arg(long = "name", value_name = "ENUM")]
    pub names: Vec<String>,
    /// Set an option for `#[cfg]`: `unix`, or `feature=std`. All others count as not set
    #[arg(long, value_name = "OPTION")]
    pub cfg: Vec<String>,
    /// The mode to take from a grammar [default: main; for `equiv` of two grammars, all]
    #[arg(long)]
    pub mode: Option<String>,
    /// How many states to build before giving up [default: 100000]
    #[arg(long, value_name = "N")]
    pub max_states: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ItemFormat {
    /// A row for each token; errors go to standard error
    #[default]
    Table,
    /// A JSON object for each token or error
    Jsonl,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Stage {
    /// The ε-NFA, or a table as given
    Nfa,
    /// After the subset construction
    Dfa,
    /// The minimal DFA
    Min,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Format {
    /// A transition table, which reads back in
    #[default]
    Table,
    /// A Graphviz drawing
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// An image, drawn by Graphviz's `dot`
    Svg,
    /// A regex for the same language
    Regex,
    /// A standalone recognizer in Rust
    Rust,
    /// The same in C, with the four outcomes
    C,
    /// The same in Java
    Java,
}
