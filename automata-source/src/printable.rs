//! Text that is safe to show on a terminal.

/// Whether `symbol` shows as itself: it is no control, no combining mark and no unassigned code.
pub fn is_visible(symbol: char) -> bool {
    matches!(symbol, '\\' | '\'' | '"') || symbol.escape_debug().len() == 1
}

/// `text` with each character that a terminal might act on, or would not show, as its Rust escape.
pub fn printable(text: &str) -> String {
    // A combining mark is harmless where it has something to combine with.
    let is_mark = |symbol: char| String::from_iter(['a', symbol]).escape_debug().count() == 2;
    let mut shown = String::with_capacity(text.len());
    for symbol in text.chars() {
        match is_visible(symbol) || (!shown.is_empty() && is_mark(symbol)) {
            true => shown.push(symbol),
            false => shown.extend(symbol.escape_debug()),
        }
    }
    shown
}
