//! Plain tables: white space between the cells, and one way to write each mark.

use super::cell::{Cell, Depth, Mistake};
use super::heads::{self, Head};
use super::names::{PLAIN_FINAL, PLAIN_START, RULE};
use super::sheet::{Row, Sheet};
use automata_theory::Set;

/// What people write above the names of the states.
const CORNER: [&str; 4] = ["state", "δ", "delta", "q"];
/// How many lines can stand above the header.
const MAX_TITLE: usize = 5;

/// `None` if there are no lines to speak of.
pub fn sheet(lines: &[&str]) -> Option<Result<Sheet, Mistake>> {
    let lines =
        lines.iter().enumerate().map(|(index, text)| Cell::within(text, index, 0..text.len()));
    let mut rows = Vec::from_iter(lines.filter(|line| !is_decoration(&line.text)).map(row));
    let header = find_header(rows.split_first()?.1, &rows);
    let header = rows.drain(..=header).next_back()?.line;
    let Some(marked) = rows.iter().find(|row| row.is_start || row.is_final).or(rows.first()) else {
        return Some(
            header
                .mistake(Depth::Heads, "a table is a line of symbols, then a line for each state"),
        );
    };
    Some(Ok(Sheet {
        dialect: None,
        heads: heads(&header, marked.cells.len().saturating_sub(1)),
        rows,
    }))
}

/// The part of `cell` from the byte `start` on.
fn tail(cell: &Cell, start: usize) -> Cell {
    let Cell { text, line, span, .. } = Cell::within(&cell.text, cell.line, start..cell.text.len());
    Cell { text, line, span: cell.span.start + span.start..cell.span.start + span.end, blank: None }
}

/// Cuts at white space, except from a cell's leading `open` to its `close`.
pub fn split(line: &Cell, open: char, close: char) -> Vec<Cell> {
    let (mut cells, mut rest, mut has_close) = (Vec::new(), line.text.trim_start(), true);
    while !rest.is_empty() {
        let closed = (has_close && rest.starts_with(open)).then(|| rest.find(close));
        has_close &= closed != Some(None);
        let closed = closed.flatten().unwrap_or(0);
        let end = rest[closed..].find(char::is_whitespace).map_or(rest.len(), |end| closed + end);
        let start = line.span.start + line.text.len() - rest.len();
        cells.push(Cell {
            text: rest[..end].into(),
            line: line.line,
            span: start..start + end,
            blank: None,
        });
        rest = rest[end..].trim_start();
    }
    cells
}

fn row(line: Cell) -> Row {
    let (mut row, mut rest) = (Row::default(), line.text.as_str());
    while let Some(marker) =
        PLAIN_START.iter().chain([&PLAIN_FINAL]).find(|marker| rest.starts_with(**marker))
    {
        *(if *marker == PLAIN_FINAL { &mut row.is_final } else { &mut row.is_start }) = true;
        rest = rest[marker.len()..].trim_start();
    }
    row.cells = split(&tail(&line, line.text.len() - rest.len()), '{', '}');
    if let Some(index) = row.cells.iter().position(|cell| cell.text == RULE) {
        row.rule = Some(line.text[row.cells[index].span.end - line.span.start..].trim().into());
        row.cells.truncate(index);
    }
    Row { line, ..row }
}

/// A blank line, or a rule such as `-----`.
pub fn is_decoration(line: &str) -> bool {
    line.is_empty()
        || (line.contains("---") && line.chars().all(|symbol| "-+|: \t".contains(symbol)))
}

/// The first line that can head the first row that has a marker. What is above it is a title.
/// If there is none, the likeliest, for its mistake to be reported.
fn find_header(later: &[Row], rows: &[Row]) -> usize {
    let Some(above) = later.iter().position(|row| row.is_start || row.is_final) else { return 0 };
    let (candidates, expected) =
        (0..=above.min(MAX_TITLE), later[above].cells.len().saturating_sub(1));
    let count = |line: usize| {
        let (cells, mut seen) = (heads(&rows[line].line, expected), Set::default());
        let is_new = |cell| match heads::head(cell, false) {
            Ok(Head::Epsilon) => seen.insert(None),
            Ok(Head::Lambda(letter)) => seen.insert(Some(letter.into())),
            Ok(Head::Symbols(symbols)) => seen.insert(Some(symbols)),
            Err(_) => false,
        };
        cells.iter().all(is_new).then_some(cells.len())
    };
    let header = candidates.clone().find(|&line| count(line) == Some(expected));
    header
        .or_else(|| candidates.clone().find(|&line| count(line).is_some()))
        .or_else(|| candidates.clone().rfind(|&line| rows[line].cells.len() == expected))
        .unwrap_or(*candidates.end())
}

/// There should be `expected`.
fn heads(header: &Cell, expected: usize) -> Vec<Cell> {
    // `[ ]` is one class, unless the rows say that it is two symbols.
    let mut cells = split(header, '[', ']');
    if cells.len() != expected && header.text.split_whitespace().count() == expected {
        cells = split(header, '\n', '\n');
    }
    if cells.len() == expected + 1 && CORNER.contains(&cells[0].text.to_lowercase().as_str()) {
        cells.remove(0);
    }
    cells
}
