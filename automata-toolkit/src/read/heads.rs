//! The head of a column.

use super::cell::{Cell, Depth, Mistake};
use crate::Symbols;
use automata_analysis::resolve::whole_string_regex;
use automata_theory::{SymbolSet, TermKind};

pub const EPSILON: [&str; 3] = ["ε", "ϵ", "eps"];

pub enum Head {
    Epsilon,
    /// ε in a textbook, and else this letter.
    Lambda(char),
    Symbols(Symbols),
}

/// What `cell` stands for. Outside a plain table, it `may_list` symbols and ranges.
pub fn head(cell: &Cell, may_list: bool) -> Result<Head, Mistake> {
    let text = cell.text.as_str();
    let class = text.starts_with(['[', '\\']).then(|| whole_string_regex(text));
    Ok(match (text.parse::<char>(), class.as_ref().map(|it| it.as_ref().map(|regex| regex.kind()))) {
        _ if EPSILON.contains(&text) || (may_list && ["ɛ", "epsilon", "lambda"].contains(&text)) => Head::Epsilon,
        (Ok(letter @ 'λ'), _) => Head::Lambda(letter),
        (Ok(symbol), _) => Head::Symbols(symbol.into()),
        (_, Some(Ok(TermKind::Set(set)))) => Head::Symbols(Symbols(set.clone())),
        (_, class) => match (listed(text).filter(|_| may_list), class) {
            (Some(symbols), _) => Head::Symbols(symbols),
            (_, Some(Err(mistake))) => return cell.mistake(Depth::Heads, mistake.message.lines().next().unwrap_or_default()),
            _ => return cell.mistake(Depth::Heads, "a column is headed by one character, a class such as `[1-9]`, or `ε`\nhelp: separate columns with spaces or tabs"),
        },
    })
}

/// `1-9`, `0..9`, `e, E`, `0, 1, …, 9`, `{a, b}` or `'x'`.
fn listed(text: &str) -> Option<Symbols> {
    let text = text
        .strip_prefix('{')
        .and_then(|it| it.strip_suffix('}'))
        .unwrap_or(text)
        .replace("...", "…")
        .replace("..", "…");
    let parts = Vec::from_iter(text.split(',').map(str::trim));
    let ranges = parts.iter().enumerate().map(|(index, &part)| match part {
        "…" => range(parts.get(index.checked_sub(1)?)?, parts.get(index + 1)?),
        _ => range(part, part).or_else(|| {
            part.split_once(['…', '-', '–']).and_then(|(first, last)| range(first, last))
        }),
    });
    Some(Symbols(
        SymbolSet::new(ranges.collect::<Option<Vec<_>>>()?).intersection(&SymbolSet::characters()),
    ))
}

fn range(first: &str, last: &str) -> Option<(u32, u32)> {
    let [first, last] =
        [first, last].map(|text| match Vec::from_iter(text.trim().chars().take(4))[..] {
            // Beside other symbols it could be meant as a letter, or as no symbol.
            ['ε' | 'ϵ' | 'λ'] => None,
            [symbol] | ['\'' | '"' | '‘' | '“', symbol, '\'' | '"' | '’' | '”'] => {
                Some(u32::from(symbol))
            }
            _ => None,
        });
    (first? <= last?).then_some((first?, last?))
}
