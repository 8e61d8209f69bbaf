//! How the longest match finds each token.

use crate::{spelled, symbols};
use automata_compiler::Item;
use automata_compiler::toolkit::{Automaton, State, printable};
use std::fmt;

/// How many bytes past a token are followed. Without a bound, the output could be quadratic.
const MAX_FALLBACK: usize = 256;

/// The way of the scanner to one item.
pub struct Passage<'a> {
    dfa: &'a Automaton,
    pub(crate) states: Vec<State>,
    /// The symbols from the item's start on, as far as they are followed.
    pub(crate) text: String,
    /// The last final state that counted, and the text up to it.
    pub(crate) last_match: Option<(State, String)>,
    /// What was read after that, and given back.
    pub(crate) fallback: String,
    /// What the token has after that: a search for a closer needs no states.
    pub(crate) beyond: String,
    pub(crate) is_cut_short: bool,
}

impl<'a> Passage<'a> {
    /// That to `item` in `input`, through the minimal `dfa` of its mode.
    pub fn new(dfa: &'a Automaton, item: &Item<'_>, input: &[u8]) -> Self {
        let start = item.span.start + item.joined;
        let end = input.len().min(item.span.end + MAX_FALLBACK);
        let [(token, _), (text, _)] =
            [item.span.end, end].map(|end| symbols(&input[start..end], dfa));
        let longest = dfa.longest_match(&text);
        // The DFA takes each lookahead as met, so only the token tells which match has counted.
        let length = dfa.longest_match(&token).length.filter(|&length| length > 0);
        let states = Vec::from_iter(longest.steps.iter().flatten().copied());
        let (read, kept) = (states.len() - 1, length.unwrap_or(0));
        let leftover = if item.kind.is_some() { token.chars().count() - kept } else { 0 };
        Passage {
            dfa,
            last_match: length.map(|length| (states[length], text.chars().take(length).collect())),
            fallback: text.chars().take(read).skip(kept + leftover).collect(),
            beyond: token.chars().skip(kept).take(leftover).collect(),
            is_cut_short: end < input.len() && read == text.chars().count(),
            states,
            text,
        }
    }

    fn names(&self) -> Vec<&str> {
        self.states.iter().map(|&state| self.dfa.name(state)).collect()
    }

    /// The `trace` of `lex --format jsonl`.
    pub fn to_json(&self) -> serde_json::Value {
        let last_match = self.last_match.as_ref().map(|(state, _)| self.dfa.name(*state));
        serde_json::json!({ "states": self.names(), "last_match": last_match, "fallback": self.fallback })
    }
}

impl fmt::Display for Passage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (more, spelled) =
            (if self.is_cut_short { " …" } else { "" }, |text| spelled(text, self.dfa));
        writeln!(f, "  states:     {}{more}", printable(&self.names().join(" ")))?;
        match &self.last_match {
            Some((state, text)) => {
                writeln!(f, "  last match: {}, after {}", self.dfa.name(*state), spelled(text))?
            }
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
