//! `automata lex --trace`: how the longest match finds each token.

use crate::matching::{spelled, symbols};
use automata_compiler::toolkit::{Automaton, printable};
use automata_compiler::{Error, Grammar, Item};
use std::{collections::HashMap, fmt};

/// How many bytes past a token are followed. Without a bound, the output could be quadratic.
const MAX_FALLBACK: usize = 256;

/// The minimal DFA of each mode, as `show` prints it.
pub struct Tracer<'a>(HashMap<&'a str, Automaton>);

impl<'a> Tracer<'a> {
    pub fn new(grammar: &'a Grammar) -> Result<Self, Error> {
        let minimal = |mode| Ok((mode, grammar.automaton(mode)?.minimize()?));
        grammar.modes().map(minimal).collect::<Result<_, _>>().map(Tracer)
    }

    pub fn scan(&self, item: &Item<'_>, input: &[u8]) -> Passage<'_> {
        let (dfa, start) = (&self.0[item.mode], item.span.start + item.joined);
        let end = input.len().min(item.span.end + MAX_FALLBACK);
        let [(token, _), (text, _)] =
            [item.span.end, end].map(|end| symbols(&input[start..end], dfa));
        let longest = dfa.longest_match(&text);
        // The DFA takes each lookahead as met, so only the token tells which match has counted.
        let length = dfa.longest_match(&token).length.filter(|&length| length > 0);
        let states = Vec::from_iter(longest.steps.iter().flatten().map(|&state| dfa.name(state)));
        let (read, kept) = (states.len() - 1, length.unwrap_or(0));
        let leftover = if item.kind.is_some() { token.chars().count() - kept } else { 0 };
        Passage {
            dfa,
            last_match: length.map(|length| (states[length], text.chars().take(length).collect())),
            fallback: text.chars().take(read).skip(kept + leftover).collect(),
            beyond: token.chars().skip(kept).take(leftover).collect(),
            is_cut_short: end < input.len() && read == text.chars().count(),
            states,
        }
    }
}

/// The way of the scanner to one item.
pub struct Passage<'a> {
    dfa: &'a Automaton,
    states: Vec<&'a str>,
    /// The last final state that counted, and the text up to it.
    last_match: Option<(&'a str, String)>,
    /// What was read after that, and given back.
    fallback: String,
    /// What the token has after that: a search for a closer needs no states.
    beyond: String,
    is_cut_short: bool,
}

impl Passage<'_> {
    pub fn to_json(&self) -> serde_json::Value {
        let last_match = self.last_match.as_ref().map(|(state, _)| state);
        serde_json::json!({ "states": self.states, "last_match": last_match, "fallback": self.fallback })
    }
}

impl fmt::Display for Passage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (more, spelled) =
            (if self.is_cut_short { " …" } else { "" }, |text| spelled(text, self.dfa));
        writeln!(f, "  states:     {}{more}", printable(&self.states.join(" ")))?;
        match &self.last_match {
            Some((state, text)) => writeln!(f, "  last match: {state}, after {}", spelled(text))?,
            None => writeln!(f, "  last match: none")?,
        }
        if !self.beyond.is_empty() {
            writeln!(f, "  searched:   {}", spelled(&self.beyond))?;
        }
        match self.fallback.as_str() {
            "" => writeln!(f, "  fallback:   none"),
            text => writeln!(f, "  fallback:   gives back {}{more}", spelled(text)),
        }
    }
}
