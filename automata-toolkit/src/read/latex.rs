//! The cells of a LaTeX `tabular` or `array`.

use super::cell::Cell;

/// What commands show. Any other shows nothing, apart from its argument.
const SHOWN: &[(&str, &str)] = &[
    (
        "to rightarrow Rightarrow longrightarrow Longrightarrow mapsto textrightarrow triangleright rhd",
        "→",
    ),
    ("leftrightarrow", "↔"),
    ("leftarrow gets", "←"),
    ("ast star bigstar textasteriskcentered", "*"),
    ("emptyset varnothing O phi varphi", "∅"),
    ("bot perp", "⊥"),
    ("epsilon varepsilon", "ε"),
    ("lambda", "λ"),
    ("delta", "δ"),
    ("Sigma", "Σ"),
    ("prime", "'"),
    ("dots ldots cdots", "…"),
    ("lbrace", "{"),
    ("rbrace", "}"),
    ("backslash textbackslash", "\\"),
];

/// Commands with so many arguments that do not show.
const HIDDEN: &[(&str, usize)] = &[
    ("begin", 2),
    ("end", 1),
    ("cline", 1),
    ("cmidrule", 1),
    ("multicolumn", 2),
    ("multirow", 2),
    ("phantom", 1),
    ("hspace", 1),
    ("caption", 1),
    ("label", 1),
    ("textcolor", 1),
    ("rowcolor", 1),
];

/// The rows of the first such environment, or of all the lines if there is none.
pub fn rows(lines: &[&str]) -> Vec<Vec<Cell>> {
    let is_edge = |line: &str, edge: &str| {
        ["tabular", "array", "longtable"]
            .iter()
            .any(|name| line.contains(&format!("\\{edge}{{{name}")))
    };
    let first = lines.iter().position(|line| is_edge(line, "begin")).unwrap_or(0);
    let (mut rows, mut row, mut open) = (Vec::new(), Vec::new(), Cell::default());
    for (index, line) in lines.iter().enumerate().skip(first) {
        let mut signs = line.char_indices();
        while let Some((at, sign)) = signs.next().filter(|(_, sign)| *sign != '%') {
            let escaped =
                (sign == '\\').then(|| signs.next()).flatten().map(|(_, escaped)| escaped);
            if open.text.trim().is_empty() || open.line != index {
                (open.line, open.span.start) = (index, at);
            }
            open.span.end = at;
            if sign == '&' || escaped == Some('\\') {
                row.push(open.with_text(text(&open.text)));
                open.text.clear();
                rows.extend((sign != '&').then(|| std::mem::take(&mut row)));
            } else {
                open.text.extend(
                    [sign]
                        .into_iter()
                        .chain(escaped)
                        .filter(|it| !(open.text.is_empty() && it.is_whitespace()))
                        .collect::<Vec<_>>(),
                );
            }
        }
        open.text.extend((!open.text.is_empty()).then_some(' '));
        if is_edge(line, "end") {
            break;
        }
    }
    row.push(open.with_text(text(open.text.split("\\end{").next().unwrap_or_default())));
    rows.push(row);
    rows
}

/// What `source` shows: `$\to q_{0}$` is `→ q0`.
pub fn text(source: &str) -> String {
    // The space after a row, as in `\\[2pt]`, comes with the next one.
    let spacing = source
        .strip_prefix('[')
        .and_then(|it| it.split_once(']'))
        .filter(|(length, _)| ["pt", "ex", "em", "mm", "cm"].iter().any(|it| length.ends_with(it)));
    let (mut shown, mut rest) = (String::new(), spacing.map_or(source, |(_, rest)| rest));
    while let Some(sign) = rest.chars().next() {
        rest = &rest[sign.len_utf8()..];
        match sign {
            '$' | '{' | '}' | '_' | '^' => {}
            '~' => shown.push(' '),
            '\\' => rest = command(rest, &mut shown),
            other => shown.push(other),
        }
    }
    shown.trim().into()
}

/// Adds what the command at the start of `source` shows, and returns what follows it.
fn command<'a>(source: &'a str, shown: &mut String) -> &'a str {
    let (name, mut rest) = source.split_at(
        source.len() - source.trim_start_matches(|it: char| it.is_ascii_alphabetic()).len(),
    );
    if name.is_empty() {
        let mut signs = rest.chars();
        shown.extend(signs.next().filter(|sign| "{}_&%#$".contains(*sign)));
        return signs.as_str();
    }
    shown.extend(
        SHOWN
            .iter()
            .find(|(names, _)| names.split(' ').any(|it| it == name))
            .map(|(_, text)| *text),
    );
    for _ in 0..HIDDEN.iter().find(|(hiding, _)| *hiding == name).map_or(0, |(_, count)| *count) {
        rest =
            rest.strip_prefix('[').and_then(|it| it.split_once(']')).map_or(rest, |(_, rest)| rest);
        rest = after_group(rest);
    }
    rest
}

fn after_group(source: &str) -> &str {
    let mut depth = 0;
    let end = source.char_indices().find(|&(_, sign)| {
        depth += isize::from(sign == '{') - isize::from(sign == '}');
        depth <= 0
    });
    end.map_or("", |(at, sign)| if at == 0 { source } else { &source[at + sign.len_utf8()..] })
}
