//! The ways in which people part the cells of a table.

use super::cell::{Cell, Dialect};
use super::latex;
use automata_theory::Map;

pub struct Grid {
    pub dialect: Dialect,
    /// A blank line has no cells.
    pub rows: Vec<Vec<Cell>>,
    /// The classes of a legend, by their heads such as `⟨1⟩`.
    pub legend: Map<String, String>,
}

const BARS: [char; 6] = ['|', '│', '┃', '║', '¦', '∣'];

/// The readings that `lines` invite, the most telling first.
pub fn all<'a>(lines: &'a [&str]) -> impl Iterator<Item = Grid> + 'a {
    let is_used =
        |signs: &[char]| lines.iter().filter(|line| line.contains(signs)).nth(1).is_some();
    let mut dialects = vec![
        (Dialect::Latex, is_used(&['&']) && lines.iter().any(|it| it.contains(r"\\"))),
        (Dialect::Pipes, is_used(&BARS)),
    ];
    #[cfg(feature = "course")]
    dialects.extend(b"\t;,|".map(|sign| {
        (
            Dialect::Spreadsheet(sign),
            is_used(&[sign.into()])
                && (b";,".contains(&sign) || lines.iter().any(|it| it.contains('"'))),
        )
    }));
    dialects.extend([(Dialect::Tabs, is_used(&['\t'])), (Dialect::Spaces, true)]);
    dialects
        .into_iter()
        .filter(|(_, is_likely)| *is_likely)
        .map(|(dialect, _)| Grid::new(lines, dialect))
}

impl Grid {
    fn new(lines: &[&str], dialect: Dialect) -> Grid {
        let mut legend: Map<String, String> = Map::default();
        let kept = Vec::from_iter(lines.iter().map(|&line| {
            let entry = line
                .split_once(" = ")
                .filter(|(head, _)| head.starts_with('⟨') && head.ends_with('⟩'));
            entry
                .into_iter()
                .for_each(|(head, class)| *legend.entry(head.into()).or_default() += class.trim());
            if entry.is_some() || is_decoration(line) { "" } else { line }
        }));
        let by_line = |cut: fn(&str, usize) -> Vec<Cell>| {
            kept.iter().enumerate().map(|(index, line)| cut(line, index)).collect()
        };
        let mut rows: Vec<Vec<Cell>> = match dialect {
            Dialect::Latex => latex::rows(&kept),
            Dialect::Pipes => by_line(at_bars),
            #[cfg(feature = "course")]
            Dialect::Spreadsheet(separator) => records(&kept, separator),
            Dialect::Tabs => by_line(|line, index| {
                cut(line, index, line.match_indices('\t').map(|(at, _)| at..at + 1))
            }),
            Dialect::Spaces => by_line(at_spaces),
        };
        rows.iter_mut()
            .filter(|row| row.iter().all(|cell| cell.text.is_empty() && cell.blank.is_none()))
            .for_each(Vec::clear);
        Grid { dialect, rows, legend }
    }
}

impl Dialect {
    /// What `text` stands for, where it is known to be no mark.
    pub fn decode(self, text: &str) -> String {
        match self {
            Dialect::Pipes => without_entities(text),
            #[cfg(feature = "course")]
            Dialect::Spreadsheet(_) => {
                text.strip_prefix('\'').filter(|rest| !rest.is_empty()).unwrap_or(text).into()
            }
            _ => text.into(),
        }
    }
}

/// A line that only draws, as `|---|:-:|`, `====` and `├──┼──┤` do, or that opens or closes a block of code.
fn is_decoration(line: &str) -> bool {
    let is_box = |sign: char| ('\u{2500}'..='\u{257F}').contains(&sign) && !BARS.contains(&sign);
    let is_drawn =
        line.chars().all(|sign| "-=+:_ \t".contains(sign) || BARS.contains(&sign) || is_box(sign));
    let has_stroke = line.contains(is_box)
        || ["--", "==", "__", "|-|", ":-"].iter().any(|stroke| line.contains(stroke));
    (is_drawn && has_stroke) || line.trim_start().starts_with("```") || line.starts_with("sep=")
}

fn cut(line: &str, index: usize, gaps: impl Iterator<Item = std::ops::Range<usize>>) -> Vec<Cell> {
    let mut start = 0;
    let gaps = gaps.chain(Some(line.len()..line.len()));
    gaps.map(|gap| Cell::within(line, index, std::mem::replace(&mut start, gap.end)..gap.start))
        .collect()
}

/// Cuts at white space, but not inside braces.
fn at_spaces(line: &str, index: usize) -> Vec<Cell> {
    let words = super::plain::split(&Cell::within(line, index, 0..line.len()), '\n', '\n');
    rejoined(words, " ")
}

/// `cells` with those joined again that a set in braces, or a note in parentheses, runs across.
fn rejoined(cells: Vec<Cell>, separator: &str) -> Vec<Cell> {
    let balance = |cell: &Cell| {
        cell.text.matches(['{', '(']).count() as isize
            - cell.text.matches(['}', ')']).count() as isize
    };
    let (mut joined, mut depth) = (Vec::<Cell>::new(), 0);
    for cell in cells {
        let is_head = cell.text.chars().count() == 1
            || (cell.text.starts_with('[') && cell.text.ends_with(']'));
        let own = balance(&cell);
        match joined.last_mut().filter(|_| depth > 0) {
            Some(last) => {
                last.text.extend([separator, &cell.text]);
                (last.span.end, depth) = (cell.span.end, depth + own);
            }
            None => {
                joined.push(cell);
                depth = if is_head { 0 } else { own };
            }
        }
    }
    joined
}

fn at_bars(line: &str, index: usize) -> Vec<Cell> {
    let bars = line.match_indices(BARS).filter(|(at, _)| !line[..*at].ends_with('\\'));
    let mut cells = cut(line, index, bars.map(|(at, bar)| at..at + bar.len()));
    // `||` is a double line, and the outer bars close no cell.
    let is_after_bar = |cell: &Cell| line[..cell.span.start].ends_with(BARS);
    cells.retain(|cell| {
        !(cell.span.is_empty()
            && is_after_bar(cell)
            && line[cell.span.end..].starts_with(BARS)
            && line.contains(' '))
    });
    if line.trim_start().starts_with(BARS) && line.trim_end().ends_with(BARS) {
        cells.pop();
    }
    cells.iter().map(|cell| cell.with_text(without_markup(&cell.text))).collect()
}

/// `text` without what Markdown would not show of it.
fn without_markup(text: &str) -> String {
    if text.matches('$').count() >= 2 {
        return latex::text(text);
    }
    let mut text = [
        ("<sub>", ""),
        ("</sub>", ""),
        ("&rarr;", "→"),
        ("&gt;", ">"),
        ("&epsilon;", "ε"),
        ("&empty;", "∅"),
        ("&nbsp;", " "),
    ]
    .iter()
    .fold(text.to_owned(), |text, (markup, shown)| text.replace(markup, shown));
    for emphasis in ["`", "**", "__"] {
        if text.matches(emphasis).count() == 2 {
            text = text.replace(emphasis, "");
        }
    }
    let is_class = text.starts_with('[');
    let escaped = ['|'].into_iter().chain("*_{}>".chars().filter(|_| !is_class));
    escaped.fold(text.trim().to_owned(), |text, sign| {
        text.replace(&format!("\\{sign}"), &sign.to_string())
    })
}

fn without_entities(text: &str) -> String {
    let mut parts = text.split("&#");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        let entity = part
            .split_once(';')
            .and_then(|(number, rest)| Some((char::from_u32(number.parse().ok()?)?, rest)));
        text + &entity
            .map_or_else(|| format!("&#{part}"), |(symbol, rest)| format!("{symbol}{rest}"))
    })
}

/// A record is a line, or as many as a quoted cell runs across.
#[cfg(feature = "course")]
fn records(lines: &[&str], separator: u8) -> Vec<Vec<Cell>> {
    use csv_core::ReadFieldResult::{Field, InputEmpty};
    let text = lines.join("\n") + "\n";
    let (mut reader, mut field) =
        (csv_core::ReaderBuilder::new().delimiter(separator).build(), vec![0; text.len()]);
    let (mut rows, mut line, mut line_start, mut start) = (Vec::new(), 0, 0, 0);
    while start < text.len() {
        let mut cells = Vec::new();
        reader.reset();
        loop {
            // The reader takes a quote only at the start of a field, and people put a space before it.
            start = text.len() - text[start..].trim_start_matches(' ').len();
            let (rest, line_end) = (&text.as_bytes()[start..], line_start + lines[line].len());
            let (mut result, mut read, mut written) = match rest {
                [b'\n', ..] => (Field { record_end: true }, 1, 0),
                _ => reader.read_field(rest, &mut field),
            };
            // A quote that is never closed ends with its line.
            if result == InputEmpty {
                reader.reset();
                written = reader.read_field(&rest[..line_end - start], &mut field).2;
                (result, read) = (Field { record_end: true }, line_end + 1 - start);
            }
            let content = String::from_utf8_lossy(&field[..written]);
            cells.push(Cell {
                text: on_one_line(&content, if cells.is_empty() { " " } else { "," }),
                line,
                span: start - line_start..line_end.min(start + read - 1) - line_start,
                blank: content.parse().ok().filter(|it: &char| it.is_whitespace()),
            });
            start += read;
            while line < lines.len() && line_start + lines[line].len() < start {
                (line_start, line) = (line_start + lines[line].len() + 1, line + 1);
            }
            if result != (Field { record_end: false }) {
                break rows.push(rejoined(cells, ","));
            }
        }
    }
    rows
}

/// A cell's lines, with `separator` between those that have no comma or brace between them.
#[cfg(feature = "course")]
fn on_one_line(cell: &str, separator: &str) -> String {
    cell.lines().map(str::trim).filter(|it| !it.is_empty()).fold(String::new(), |text, line| {
        let is_parted =
            text.is_empty() || text.ends_with([',', '{']) || line.starts_with([',', '}']);
        text + if is_parted { "" } else { separator } + line
    })
}
