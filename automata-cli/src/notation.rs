//! Regexes and alphabets as they are typed on a command line.

use crate::console::{Abort, Console};
use automata_compiler::toolkit::{Notation, Regex, Symbols};

/// Comparing two readings is only for a note, so it gives up early.
const MAX_STATES: usize = 2000;

/// Reads `text`, and says so if its writer seems to have meant the other notation.
pub fn regex(text: &str, notation: Notation, console: &Console) -> Result<Regex, Abort> {
    let is_bookish = text.contains(['ε', 'ϵ', 'λ', '∅', '∪', '∗', '⋆', '⁺', '·', '⋅', '∙', '∘'])
        || (text.contains(['+', ' ']) || text.contains("^*"))
            && !text.contains(['[', '\\', '{', '?', '.']);
    let book = (notation == Notation::Rust && is_bookish)
        .then(|| Regex::parse_in(text, Notation::Textbook).ok())
        .flatten();
    match (Regex::parse_in(text, notation), book) {
        (Ok(regex), Some(book)) if !is_same(&regex, &book) => {
            console.note(&format!(
                "in `{text}`, `+` means one or more, and spaces, ε, λ, ∅ and ∪ are ordinary symbols: \
                 `--textbook` reads it as books do, and gives another answer"
            ));
            Ok(regex)
        }
        (Err(error), Some(_)) => {
            Err(Abort::Report(format!("{error}\n       help: `--textbook` reads it as books do")))
        }
        (regex, _) => Ok(regex?),
    }
}

fn is_same(first: &Regex, second: &Regex) -> bool {
    let example = || {
        first.to_automaton()?.with_max_states(MAX_STATES).counterexample(&second.to_automaton()?)
    };
    example().is_ok_and(|example| example.is_none())
}

/// `abc`, `a,b,c`, `{a, b, c}`, `a-c`, or a class such as `[a-c]` or `\d`.
pub fn alphabet(text: &str) -> Result<Symbols, Abort> {
    if text.len() > 1
        && (text.starts_with('\\') || text.starts_with('[') && text.ends_with(']') && text != "[]")
    {
        return Ok(Regex::parse(text)?.to_automaton()?.alphabet());
    }
    let inside = text
        .strip_prefix('{')
        .and_then(|it| it.strip_suffix('}'))
        .filter(|it| !it.is_empty())
        .unwrap_or(text);
    let parts = Vec::from_iter(inside.split([',', ' ']).filter(|part| !part.is_empty()));
    let symbols = |part: &str| match Vec::from_iter(part.chars())[..] {
        [first, '-', last] if first.is_alphanumeric() && last.is_alphanumeric() && first < last => {
            Symbols::from(first..=last)
        }
        _ => part.chars().collect(),
    };
    Ok(parts
        .into_iter()
        .map(symbols)
        .reduce(|all, more| all.union(&more))
        .unwrap_or_else(|| symbols(text)))
}
