//! The command line.

use automata_compiler::{__private::Version, toolkit::Notation};
use automata_play::{Format, Method, Stage};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use std::path::PathBuf;

/// Run, see and check lexer grammars and finite automata without compiling them.
#[derive(Parser)]
#[command(
    name = "automata",
    version,
    after_help = "\
A GRAMMAR is a .lex file, a flex file (.l), or a .rs file that holds `lexer!`.
An AUTOMATON is a grammar, a transition table, a JFLAP file, `-e REGEX`, or `-` for standard input.

Exit status: 0 for success, 1 for rejected input, 2 for bad usage or a bad grammar.

Examples:
  automata play
  automata lex calc.lex input.txt
  automata check src/token.rs
  automata explain --textbook -e '(0+1)*01'
  automata show calc.lex --format svg > calc.svg"
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

impl Arguments {
    /// Those of this process. If they are wrong, it exits.
    pub fn read() -> Arguments {
        let matches = Arguments::command().get_matches();
        let mut arguments =
            Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        if let (Command::Difference(Printing { operands, .. }), Some((_, own))) =
            (&mut arguments.command, matches.subcommand())
            && own.index_of("regexes") < own.index_of("paths")
        {
            operands.order = Order::RegexesFirst;
        }
        arguments
    }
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
        /// Show for each token the states of the minimal DFA, the last match, and the fallback
        #[arg(long)]
        trace: bool,
        /// Start in this mode
        #[arg(long, value_name = "NAME", default_value = "main")]
        mode: String,
    },
    /// Report a grammar's mistakes, its size, and where its rules overlap
    #[command(after_help = "Example:\n  automata check src/token.rs")]
    Check {
        #[command(flatten)]
        grammar: GrammarFile,
        /// List every overlap, also where one rule loses to many
        #[arg(long)]
        all: bool,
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
    /// Lay out `.lex` files, and the inside of each `lexer!` in Rust files
    #[command(
        after_help = "Examples:\n  automata fmt src/calc.lex\n  automata fmt --check src/*.rs"
    )]
    Fmt {
        /// The files, which are changed in place
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Write nothing, and exit with 1 if a file would change
        #[arg(long)]
        check: bool,
    },
    /// Print a Rust file with each enum that derives `Logos` as a `lexer!`, or a flex file as a grammar
    #[command(after_help = "\
The callbacks and the other uses of logos are adapted, and all else stays as it is. What cannot be
carried over is listed on standard error, and then the exit status is 1.

Examples:
  automata import src/lexer.rs > ported.rs
  automata import --write .
  automata import scanner.l > scanner.lex")]
    Import {
        /// A Rust file that uses logos, or a flex file; with `--write`, any number of Rust files and folders
        #[arg(value_name = "FILE", required = true)]
        files: Vec<PathBuf>,
        /// Change the files, and print nothing
        #[arg(long)]
        write: bool,
        /// The version of logos, such as 0.13 [default: that of Cargo.lock or Cargo.toml]
        #[arg(long, value_name = "VERSION")]
        logos: Option<Version>,
    },
    #[command(hide = true)]
    OldLogos { version: Version },
    /// Open a page on which to type a grammar or an automaton, and see it run
    #[command(
        after_help = "It serves only this machine, until it is stopped.\n\nExamples:\n  automata play\n  automata play calc.lex --port 8080 --no-open"
    )]
    Play {
        /// A grammar, a flex file, a table or a JFLAP file. The page follows its changes
        file: Option<PathBuf>,
        /// The port; 0 takes a free one
        #[arg(long, value_name = "N", default_value_t = 0)]
        port: u16,
        /// Only print the address, and start no browser
        #[arg(long)]
        no_open: bool,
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
        /// Show the states that each line passes through, and the rule that accepts or the symbol that fails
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
Two grammars must also give each text to a rule of the same name. Where they differ in
actions, guards or lookahead, it cannot tell, and exits with 3.

Examples:
  automata equiv mine.txt -e '[01]*000[01]*'
  automata equiv -e 'a*' -e '(a|)*'"
    )]
    Equiv {
        #[command(flatten)]
        operands: Operands,
    },
    /// Show the working of a classic construction
    #[command(
        override_usage = "automata explain [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Examples:\n  automata explain -e '(a|b)*abb'\n  automata explain table.txt --method elimination --textbook"
    )]
    Explain {
        #[command(flatten)]
        operands: Operands,
        #[arg(long, value_enum, default_value_t)]
        method: Method,
        /// The automaton to start from [default: as given; min to eliminate the states of a regex or a grammar]
        #[arg(long, value_enum)]
        stage: Option<Stage>,
    },
    /// Print an automaton as a table, a drawing, a regex or a program
    #[command(
        override_usage = "automata show [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Examples:\n  automata show -e '(a|b)*abb' --stage nfa --format svg > nfa.svg\n  automata show numbers.txt --format c > scan.c"
    )]
    Show(Printing),
    /// Print a DFA for the strings that an automaton rejects
    #[command(
        override_usage = "automata complement [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Example:\n  automata complement -e 'a*' --alphabet ab"
    )]
    Complement(Printing),
    /// Print an automaton for the strings read backwards
    #[command(
        override_usage = "automata reverse [OPTIONS] <AUTOMATON | -e REGEX>",
        after_help = "Example:\n  automata reverse table.txt --stage min"
    )]
    Reverse(Printing),
    /// Print a DFA for the strings that either automaton accepts
    #[command(
        override_usage = "automata union [OPTIONS] <AUTOMATON> <AUTOMATON>",
        after_help = "Example:\n  automata union table.txt -e '1*' --format regex"
    )]
    Union(Printing),
    /// Print a DFA for the strings that both automata accept
    #[command(
        override_usage = "automata intersect [OPTIONS] <AUTOMATON> <AUTOMATON>",
        after_help = "Example:\n  automata complement table.txt | automata intersect - -e '1[01]*'"
    )]
    Intersect(Printing),
    /// Print a DFA for the strings that the first automaton accepts and the second does not
    #[command(
        override_usage = "automata difference [OPTIONS] <AUTOMATON> <AUTOMATON>",
        after_help = "Example:\n  automata difference -e '[01]*' table.txt"
    )]
    Difference(Printing),
}

/// Some automata, and how to print the one that comes of them.
#[derive(Args)]
pub struct Printing {
    #[command(flatten)]
    pub operands: Operands,
    /// The automaton to print [default: for `show` of a regex or a grammar, min; else as it is]
    #[arg(long, value_enum)]
    pub stage: Option<Stage>,
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// The name of the class, for `--format java` [default: Recognizer]
    #[arg(long, value_name = "NAME")]
    pub class: Option<String>,
}

#[derive(Args)]
pub struct GrammarFile {
    /// A .lex file, a flex file, or a .rs file that holds `lexer!`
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
    /// A grammar (.lex, .l or .rs), any other file with a table or from JFLAP, or `-` for standard input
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
    /// Take only the rules of this variant from a grammar
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Further symbols for the alphabet: `abc`, `a,b,c` or `[a-c]`
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// Read and print regexes as books do: `+` is union, ε and λ are empty, and spaces mean nothing
    #[arg(long)]
    textbook: bool,
    #[arg(skip)]
    pub order: Order,
}

impl Operands {
    pub fn notation(&self) -> Notation {
        if self.textbook { Notation::Textbook } else { Notation::Rust }
    }
}

/// Which of a file and a regex is the first operand.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    #[default]
    FilesFirst,
    RegexesFirst,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum ItemFormat {
    /// A row for each token; errors go to standard error
    #[default]
    Table,
    /// A JSON object for each token or error
    Jsonl,
}
