//! Regular expressions for the toolkit's users.

use super::symbols::as_regex;
use super::{Automaton, Symbols, printable, textbook};
use automata_analysis::resolve::{MAX_DEPTH, MAX_SIZE};
use automata_source::Error;
use automata_theory::{Alphabet, Budget, Nfa, SymbolSet, Term, TermKind, Thompson};
use std::{fmt, str::FromStr};

/// How regexes are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// As in Rust's `regex` crate.
    #[default]
    Rust,
    /// As in books: `+`, `|` or `∪` for union, `*`, `⁺`, `·`, `ε` or `λ`, and `∅`. Spaces mean nothing.
    Textbook,
}

/// A regular expression over characters. It describes whole strings.
///
/// It displays in the syntax that [`parse`](Self::parse) reads, with `()` for ε
/// and `[^\s\S]` for ∅.
///
/// ```
/// let regex = automata_compiler::toolkit::Regex::parse("a|a*").unwrap();
/// assert_eq!(regex.to_automaton().unwrap().minimize().unwrap().len(), 1);
/// ```
#[derive(Clone, Debug)]
pub struct Regex(Option<Term>);

impl Regex {
    /// `None` stands for one that is nested too deeply, which could not even be dropped safely.
    pub(super) fn new(regex: Term) -> Regex {
        Regex((regex.depth() <= MAX_DEPTH).then_some(regex))
    }

    fn combine(parts: impl IntoIterator<Item = Regex>, how: fn(Vec<Term>) -> Term) -> Regex {
        parts
            .into_iter()
            .map(|part| part.0)
            .collect::<Option<_>>()
            .map_or(Regex(None), |parts| Regex::new(how(parts)))
    }

    /// ∅, which matches no string.
    pub fn nothing() -> Regex {
        Regex::new(Term::nothing())
    }

    /// ε, which matches the empty string.
    pub fn epsilon() -> Regex {
        Regex::new(Term::epsilon())
    }

    /// That character.
    pub fn symbol(symbol: char) -> Regex {
        Regex::one_of(symbol)
    }

    /// One character from `first` to `last`.
    pub fn range(first: char, last: char) -> Regex {
        Regex::one_of(first..=last)
    }

    /// One character of a set.
    pub fn one_of(symbols: impl Into<Symbols>) -> Regex {
        Regex::new(Term::set(symbols.into().0))
    }

    /// Each of `parts` in turn.
    pub fn sequence(parts: impl IntoIterator<Item = Regex>) -> Regex {
        Regex::combine(parts, Term::sequence)
    }

    /// Any of `parts`.
    pub fn choice(parts: impl IntoIterator<Item = Regex>) -> Regex {
        Regex::combine(parts, Term::choice)
    }

    /// This, any number of times.
    #[must_use]
    pub fn star(self) -> Regex {
        self.0.map_or(Regex(None), |body| Regex::new(body.star()))
    }

    /// Reads the syntax of `regex-syntax`, as a rule's raw string does. `^` and `$`
    /// may stand at the ends, where they change nothing.
    pub fn parse(text: &str) -> Result<Regex, Error> {
        // The advice is for the writers of rules.
        automata_analysis::resolve::whole_string_regex(text).map(Regex::new).map_err(|mistake| {
            Error::new(mistake.message.split("\nhelp:").next().unwrap_or_default())
        })
    }

    /// Reads a regex that is written in `notation`.
    pub fn parse_in(text: &str, notation: Notation) -> Result<Regex, Error> {
        if notation == Notation::Rust {
            return Regex::parse(text);
        }
        textbook::parse(text).map(Regex::new).map_err(|(message, offset)| {
            let ((cause, help), (before, after)) =
                (message.split_once('\n').unwrap_or((message, "")), text.split_at(offset));
            let before = printable(&String::from_iter(
                before.chars().skip(before.chars().count().saturating_sub(40)),
            ));
            let (after, indent) = (
                printable(&String::from_iter(after.chars().take(40))),
                " ".repeat(before.chars().count()),
            );
            Error::new(
                format!("invalid regex: {cause}\n    {before}{after}\n    {indent}^\n{help}")
                    .trim_end(),
            )
        })
    }

    /// It as text that [`parse_in`](Self::parse_in) reads back.
    pub fn display(&self, notation: Notation) -> impl fmt::Display + '_ {
        Written(self, notation)
    }

    /// Its syntax tree, with one node on each line.
    pub fn to_tree(&self, notation: Notation) -> Result<String, Error> {
        let mut text = String::new();
        super::print::tree(&mut text, self.within_limits()?, notation, "");
        Ok(text)
    }

    /// Thompson's construction. The alphabet is the characters that the expression mentions.
    pub fn to_automaton(&self) -> Result<Automaton, Error> {
        let regex = self.within_limits()?;
        let sets = Term::sets([regex]);
        let alphabet = Alphabet::new(
            &SymbolSet::new(sets.iter().flat_map(|set| set.ranges()).copied()),
            &sets,
        );
        let (mut nfa, mut budget) = (Nfa::new(), Budget::default());
        let start = Thompson::new(&alphabet, &mut budget).add(&mut nfa, regex, Vec::new());
        Ok(Automaton::numbered(
            alphabet,
            nfa,
            start.map_err(|_| Error::new("the regex is too large"))?,
        ))
    }

    pub(super) fn within_limits(&self) -> Result<&Term, Error> {
        match &self.0 {
            None => Err(Error::new(format_args!(
                "the regex is nested too deeply: the limit is {MAX_DEPTH} operators"
            ))),
            Some(regex) if regex.size() > MAX_SIZE => Err(Error::new(format_args!(
                "the regex is too large: written out, it has more than {MAX_SIZE} parts"
            ))),
            Some(regex) => Ok(regex),
        }
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(text: &str) -> Result<Regex, Error> {
        Regex::parse(text)
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(Notation::Rust).fmt(f)
    }
}

struct Written<'a>(&'a Regex, Notation);

impl fmt::Display for Written<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.within_limits() {
            Ok(regex) if self.1 == Notation::Textbook => {
                write(f, &textbook::simplified(regex), Binding::Choice, self.1)
            }
            Ok(regex) => write(f, regex, Binding::Choice, self.1),
            // An unclosed group, so that nothing takes it for a regex.
            Err(_) => f.write_str("(too large to show"),
        }
    }
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeat,
    Atom,
}

fn write(
    f: &mut fmt::Formatter<'_>,
    regex: &Term,
    needed: Binding,
    notation: Notation,
) -> fmt::Result {
    let is_book = notation == Notation::Textbook;
    let binding = match regex.kind() {
        TermKind::Choice(_) => Binding::Choice,
        TermKind::Sequence(parts) if !parts.is_empty() => Binding::Sequence,
        TermKind::Repeat { .. } => Binding::Repeat,
        _ => Binding::Atom,
    };
    if binding < needed {
        f.write_str("(")?;
        write(f, regex, binding, notation)?;
        return f.write_str(")");
    }
    match regex.kind() {
        TermKind::Set(set) if is_book => f.write_str(&textbook::symbols(set)),
        TermKind::Set(set) => f.write_str(&as_regex(set)),
        TermKind::Sequence(parts) if parts.is_empty() => {
            f.write_str(if is_book { "ε" } else { "()" })
        }
        TermKind::Sequence(parts) => {
            parts.iter().try_for_each(|part| write(f, part, binding, notation))
        }
        TermKind::Choice(parts) => parts.iter().enumerate().try_for_each(|(index, part)| {
            f.write_str(if index == 0 {
                ""
            } else if is_book {
                "+"
            } else {
                "|"
            })?;
            write(f, part, binding, notation)
        }),
        TermKind::Repeat { body, min, max } => {
            write(f, body, Binding::Atom, notation)?;
            match (min, max) {
                (0, None) => f.write_str("*"),
                (1, None) => f.write_str(if is_book { "⁺" } else { "+" }),
                (0, Some(1)) => f.write_str("?"),
                (_, None) => write!(f, "{{{min},}}"),
                (_, Some(max)) if max == min => write!(f, "{{{min}}}"),
                (_, Some(max)) => write!(f, "{{{min},{max}}}"),
            }
        }
        TermKind::Not(_) | TermKind::And(_) | TermKind::Until(_) => {
            unreachable!("only a grammar's patterns have these")
        }
    }
}
