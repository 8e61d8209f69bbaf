//! Writing a large set of characters with the names of Unicode's classes.

use automata_analysis::resolve::whole_string_regex;
use automata_theory::{SymbolSet, TermKind};
use std::sync::LazyLock;

/// The classes that grammars use most, the likelier of two similar ones first.
const NAMES: &str = r"\w \d \s XID_Start XID_Continue ID_Start ID_Continue Alphabetic Lowercase Uppercase \
    Pattern_White_Space Pattern_Syntax Emoji Emoji_Presentation Extended_Pictographic Math \
    L Lu Ll Lt Lm Lo M Mn Mc N Nl No P Pc Pd Ps Pe Po S Sm Sc Sk So Z Zs C Cf Cn \
    Latin Greek Cyrillic Arabic Hebrew Han Hiragana Katakana Hangul Devanagari Thai Common";

/// How many classes one description may have.
const MAX_CLASSES: usize = 5;

static CLASSES: LazyLock<Vec<(String, SymbolSet)>> = LazyLock::new(|| {
    let names = NAMES
        .split_whitespace()
        .filter(|name| *name != "\\")
        .map(|name| if name.starts_with('\\') { name.into() } else { format!(r"\p{{{name}}}") });
    let class = |name: String| {
        if let TermKind::Set(set) = whole_string_regex(&name).ok()?.kind() {
            Some((name, set.clone()))
        } else {
            None
        }
    };
    names.filter_map(class).collect()
});

/// A class of named classes, and what must be added to it and taken from it to get a set.
pub struct Description {
    pub class: String,
    pub added: SymbolSet,
    pub removed: SymbolSet,
}

/// Greedily adds, removes or intersects the class that leaves the fewest ranges to spell out.
pub fn describe(set: &SymbolSet) -> Option<Description> {
    let distance =
        |guess: &SymbolSet| set.without(guess).ranges().len() + guess.without(set).ranges().len();
    let (mut text, mut guess) = (String::new(), SymbolSet::default());
    for _ in 0..MAX_CLASSES {
        let steps = CLASSES.iter().flat_map(|(name, class)| match text.is_empty() {
            true => vec![
                (name.clone(), class.clone()),
                (format!("[^{name}]"), SymbolSet::characters().without(class)),
            ],
            false => vec![
                (format!("[{text}{name}]"), guess.union(class)),
                (format!("[{text}--{name}]"), guess.without(class)),
                (format!("[{text}&&{name}]"), guess.intersection(class)),
            ],
        });
        // A name is about as long as three ranges.
        let best = steps
            .min_by_key(|(_, next)| distance(next))
            .filter(|(_, next)| distance(next) + 3 < distance(&guess));
        let Some(best) = best.or_else(|| text.is_empty().then(|| pair(&distance)).flatten()) else {
            break;
        };
        (text, guess) = best;
        if distance(&guess) <= 3 {
            break;
        }
    }
    let described =
        Description { class: text, added: set.without(&guess), removed: guess.without(set) };
    let better = (distance(&guess) > 20)
        .then(|| pair(&distance))
        .flatten()
        .filter(|(_, pair)| distance(pair) < distance(&guess));
    let better = better.map(|(class, guess)| Description {
        class,
        added: set.without(&guess),
        removed: guess.without(set),
    });
    better.or((!described.class.is_empty()).then_some(described))
}

/// The best difference of two of the commonest classes, neither of which need be near the set by itself.
fn pair(distance: &impl Fn(&SymbolSet) -> usize) -> Option<(String, SymbolSet)> {
    let common = || {
        CLASSES
            .iter()
            .take(8)
            .chain(CLASSES.iter().filter(|(name, _)| name.len() == r"\p{L}".len()))
    };
    let pairs = common().flat_map(|(a, first)| {
        common().map(move |(b, second)| (format!("[{a}--{b}]"), first.without(second)))
    });
    pairs
        .min_by_key(|(_, guess)| distance(guess))
        .filter(|(_, guess)| distance(guess) + 6 < distance(&SymbolSet::default()))
}

/// The name of the class that is exactly `set`.
pub fn name_of(set: &SymbolSet) -> Option<&'static str> {
    CLASSES.iter().find(|(_, own)| own == set).map(|(name, _)| name.as_str())
}
