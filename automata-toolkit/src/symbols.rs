//! Sets of characters, and how they are written.

use super::{classes, read::EPSILON};
use automata_source::is_visible;
use automata_theory::Map;
use automata_theory::SymbolSet;
use std::fmt::{self, Write};
use std::ops::RangeInclusive;
use std::sync::{LazyLock, Mutex, PoisonError};

/// A set of characters. It displays as a regex: `a`, `[0-9]` or `[^"]`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Symbols(pub(super) SymbolSet);

impl Symbols {
    /// The characters, as sorted ranges.
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> {
        self.0.ranges().iter().map(|&(first, last)| character(first)..=character(last))
    }

    /// Whether `symbol` is in the set.
    pub fn contains(&self, symbol: char) -> bool {
        self.0.contains(symbol.into())
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The characters in either set.
    #[must_use]
    pub fn union(&self, other: &Symbols) -> Symbols {
        Symbols(self.0.union(&other.0))
    }
}

impl From<char> for Symbols {
    fn from(symbol: char) -> Self {
        Symbols(SymbolSet::one(symbol.into()))
    }
}

impl From<RangeInclusive<char>> for Symbols {
    fn from(range: RangeInclusive<char>) -> Self {
        let ends =
            (!range.is_empty()).then(|| (u32::from(*range.start()), u32::from(*range.end())));
        Symbols(SymbolSet::new(ends).intersection(&SymbolSet::characters()))
    }
}

impl FromIterator<char> for Symbols {
    fn from_iter<I: IntoIterator<Item = char>>(symbols: I) -> Self {
        Symbols(SymbolSet::new(symbols.into_iter().map(|symbol| (symbol.into(), symbol.into()))))
    }
}

impl fmt::Display for Symbols {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&as_regex(&self.0))
    }
}

pub(super) fn character(symbol: u32) -> char {
    char::from_u32(symbol).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// `symbol` inside a regex, with a backslash if it is one of `special`.
pub(super) fn escaped(symbol: u32, special: &str) -> String {
    match character(symbol) {
        symbol if special.contains(symbol) => format!("\\{symbol}"),
        '\n' => r"\n".into(),
        '\r' => r"\r".into(),
        '\t' => r"\t".into(),
        symbol if is_visible(symbol) && !symbol.is_whitespace() => symbol.into(),
        _ if symbol < 0x100 => format!(r"\x{symbol:02X}"),
        _ => format!(r"\u{{{symbol:X}}}"),
    }
}

fn only(set: &SymbolSet) -> Option<u32> {
    if let [(first, last)] = *set.ranges() { (first == last).then_some(first) } else { None }
}

pub(super) fn as_regex(set: &SymbolSet) -> String {
    only(set).map_or_else(|| as_class(set), |symbol| escaped(symbol, r"\.+*?()|[]{}^$"))
}

/// As the head of a table's column.
pub(super) fn as_column(set: &SymbolSet) -> String {
    match only(set).map(|symbol| escaped(symbol, r"\[{")) {
        Some(symbol)
            if symbol.chars().count() == 1
                && !EPSILON.contains(&symbol.as_str())
                && !"λɛ".contains(&symbol) =>
        {
            symbol
        }
        _ => as_class(set),
    }
}

/// As the label of an edge: a few symbols as a list, and a long class cut short.
pub(super) fn as_label(set: &SymbolSet) -> String {
    const MAX_LISTED: usize = 3;
    const MAX_RANGES: usize = 8;
    let listed =
        Vec::from_iter(set.symbols().take(MAX_LISTED + 1).map(|symbol| escaped(symbol, "")));
    let is_clear = |symbol: &String| {
        !EPSILON.contains(&symbol.as_str()) && (symbol != "," || listed.len() == 1)
    };
    if listed.len() <= MAX_LISTED && listed.iter().all(is_clear) {
        listed.join(",")
    } else {
        by_name(set)
            .filter(|class| class.len() <= 5 * MAX_RANGES)
            .unwrap_or_else(|| by_ranges(set, MAX_RANGES))
    }
}

/// A byte lexer's label, with its high bytes as numbers and not as Latin-1.
pub(super) fn as_bytes(label: String) -> String {
    let escape = |symbol: char| match u8::try_from(symbol) {
        Ok(byte @ 0x80..) => format!(r"\x{byte:02X}"),
        _ => symbol.into(),
    };
    label.chars().map(escape).collect()
}

/// In brackets, or as one of Unicode's classes.
pub(super) fn as_class(set: &SymbolSet) -> String {
    by_name(set).unwrap_or_else(|| by_ranges(set, usize::MAX))
}

/// Classes that each fit on a line, and that together are `set`.
pub(super) fn in_pieces(set: &SymbolSet) -> Vec<String> {
    const LINE: usize = 100;
    let pieces = || {
        set.ranges()
            .chunks(LINE / 20)
            .map(|ranges| by_ranges(&SymbolSet::new(ranges.iter().copied()), usize::MAX))
            .collect()
    };
    Some(as_class(set))
        .filter(|class| class.chars().count() <= 2 * LINE)
        .map_or_else(pieces, |class| vec![class])
}

/// With the names of Unicode's classes, if that is much shorter.
fn by_name(set: &SymbolSet) -> Option<String> {
    const FEW_RANGES: usize = 8;
    const MAX_KNOWN: usize = 256;
    // The search takes milliseconds, and a page draws the same arrows after every key.
    static KNOWN: LazyLock<Mutex<Map<SymbolSet, Option<String>>>> = LazyLock::new(Mutex::default);
    (set.ranges().iter().filter(|(_, last)| *last > 0xFF).count() > FEW_RANGES).then_some(())?;
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    if known.len() == MAX_KNOWN {
        known.clear();
    }
    known.entry(set.clone()).or_insert_with_key(described).clone()
}

fn described(set: &SymbolSet) -> Option<String> {
    let classes::Description { mut class, added, removed } = classes::describe(set)?;
    for (operator, others) in
        [("--", removed), ("", added)].into_iter().filter(|(_, others)| !others.is_empty())
    {
        class = format!("[{class}{operator}{}]", by_ranges(&others, usize::MAX));
    }
    Some(class).filter(|class| 2 * class.len() < by_ranges(set, usize::MAX).len())
}

/// In brackets, negated if that is shorter, and with `…` after `max_ranges`.
fn by_ranges(set: &SymbolSet, max_ranges: usize) -> String {
    const SPECIAL: &str = r"\[]^-&~";
    let others = SymbolSet::characters().without(set);
    let (sign, ranges) = match (set.ranges(), others.ranges()) {
        ([], _) => return r"[^\s\S]".into(),
        (_, []) => return r"[\s\S]".into(),
        (inside, outside) if outside.len() < inside.len() => ("^", outside),
        (inside, _) => ("", inside),
    };
    let mut class = format!("[{sign}");
    for &(first, last) in ranges.iter().take(max_ranges) {
        class += &escaped(first, SPECIAL);
        if first < last {
            let _ = write!(
                class,
                "{}{}",
                if first + 1 < last { "-" } else { "" },
                escaped(last, SPECIAL)
            );
        }
    }
    class + if ranges.len() > max_ranges { "…]" } else { "]" }
}
