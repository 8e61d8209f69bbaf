//! Alphabets as they are typed on a command line.

use crate::console::Abort;
use automata_compiler::toolkit::{Regex, Symbols};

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
