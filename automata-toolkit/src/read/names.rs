//! The names of states, the marks around them, and what stands for none.

/// A word processor turns `-` into a dash.
pub const NO_MOVE: [&str; 6] = ["-", "∅", "Ø", "{}", "–", "—"];

/// The marks of a plain table.
pub const PLAIN_START: [&str; 2] = ["->", "→"];
pub const PLAIN_FINAL: &str = "*";
pub const RULE: &str = "=>";

pub fn is_state_name(name: &str) -> bool {
    let is_marked =
        PLAIN_START.iter().chain([&PLAIN_FINAL, &RULE]).any(|marker| name.starts_with(marker));
    !name.contains(char::is_whitespace)
        && !is_marked
        && (name == "∅" || !NO_MOVE.contains(&name))
        && members(name).is_some_and(|parts| parts == [name] && !name.is_empty())
}

/// What a mark says of a state.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub is_start: bool,
    pub is_final: bool,
}

const START: Marks = Marks { is_start: true, is_final: false };
const FINAL: Marks = Marks { is_start: false, is_final: true };
const BOTH: Marks = Marks { is_start: true, is_final: true };

/// The marks before a name, the longer ones first.
const BEFORE: &[(&str, Marks)] = &[
    ("<-> ↔ ⇄ ⟷", BOTH),
    ("'-> '=> --> -> –> —> => → ⟶ ⇒ ⇨ ↦ ➔ ➜ ➡\u{FE0F} ➡ ▶ ► ▷ > \u{F0E0}", START),
    ("* ∗ ⋆ ★ ✱ ＊ <- ←", FINAL),
];

/// The marks after one.
const AFTER: &[(&str, Marks)] = &[
    ("(start,final) (start,accept) (initial,final)", BOTH),
    ("(start) (initial) (iniziale)", START),
    ("* ∗ ⋆ ★ (final) (finale) (accept) (accepting) (F) (*)", FINAL),
];

pub fn is_no_move(text: &str) -> bool {
    const FURTHER: &str = "⊥ ø ⌀ φ ϕ Φ − ‒ -- --- _ / × ✗ none null {∅} '-";
    text.is_empty()
        || NO_MOVE.contains(&text)
        || FURTHER.split(' ').any(|mark| mark.eq_ignore_ascii_case(text))
}

/// Whether no reading would take a part of `name` for a mark or for markup.
pub fn is_ordinary_name(name: &str) -> bool {
    name.chars().all(|letter| letter.is_alphanumeric() || "{},".contains(letter))
}

/// The marks around `text`, and what is left.
pub fn unmarked(mut text: &str) -> (Marks, &str) {
    let mut all = Marks::default();
    loop {
        let each = |list: &'static [(&str, Marks)]| {
            list.iter()
                .flat_map(|&(marks, meaning)| marks.split(' ').map(move |mark| (mark, meaning)))
        };
        let before =
            each(BEFORE).find_map(|(mark, meaning)| Some((text.strip_prefix(mark)?, meaning)));
        // A name that a spreadsheet has been told to take as text ends in no mark.
        let after = || {
            each(AFTER)
                .filter(|_| !text.starts_with('\''))
                .find_map(|(mark, meaning)| Some((text.strip_suffix(mark)?, meaning)))
        };
        let Some((rest, marks)) = before.or_else(after) else { return (all, text) };
        (all, text) = (
            Marks {
                is_start: all.is_start || marks.is_start,
                is_final: all.is_final || marks.is_final,
            },
            rest,
        );
    }
}

/// `text` cut at the commas outside brackets, if its brackets are balanced.
pub fn members(text: &str) -> Option<Vec<&str>> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (index, symbol) in text.char_indices() {
        match symbol {
            '{' | '(' | '[' => depth += 1,
            '}' | ')' | ']' => depth = depth.checked_sub(1)?,
            ',' if depth == 0 => parts.push(&text[std::mem::replace(&mut start, index + 1)..index]),
            _ => {}
        }
    }
    parts.push(&text[start..]);
    (depth == 0).then_some(parts)
}

/// The same for all orders of the members of a name such as `{a,b}` or `[a,b]`.
pub fn unordered(name: &str) -> Option<Vec<&str>> {
    let inside = name
        .strip_prefix('{')
        .and_then(|it| it.strip_suffix('}'))
        .or_else(|| name.strip_prefix('[')?.strip_suffix(']'))?;
    let mut members = members(inside)?;
    members.sort_unstable();
    Some(members)
}
