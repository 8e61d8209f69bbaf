//! The classic operations on regular expressions and finite automata, run by the
//! engine that `lexer!` uses.
//!
//! ```
//! use automata_compiler::toolkit::{Automaton, Outcome, Regex};
//!
//! let nfa = Regex::parse("(a|b)*abb")?.to_automaton()?;
//! let sizes = [nfa.len(), nfa.determinize()?.len(), nfa.minimize()?.len()];
//! assert_eq!(sizes, [11, 5, 4]);
//!
//! let guess = Automaton::from_table("
//!          a  b
//!     -> p q  p
//!        q q  r
//!     *  r q  r
//! ")?;
//! assert_eq!(guess.run("abb"), Outcome::Accepted);
//! assert_eq!(guess.counterexample(&nfa)?.as_deref(), Some("ab"));
//! # Ok::<(), automata_compiler::Error>(())
//! ```

mod automaton;
mod builder;
mod classes;
mod eliminate;
mod operations;
mod print;
mod properties;
mod read;
mod regex;
mod run;
mod symbols;
mod textbook;
mod working;

pub use automata_source::printable;
#[doc(hidden)]
pub use automaton::Label;
pub use automaton::{Automaton, State};
pub use builder::Builder;
pub use print::Language;
pub use read::Loaded;
pub use regex::{Notation, Regex};
pub use run::{LongestMatch, Outcome, Trace};
pub use symbols::Symbols;
pub use working::{Closures, Elimination, Explanation, Pairs, Powerset};
