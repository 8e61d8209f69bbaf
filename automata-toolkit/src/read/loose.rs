//! Finding the table in a grid: its header, its marks, and the captions around it.

use super::cell::{Cell, Depth, Dialect, Mistake};
use super::grid::Grid;
use super::heads;
use super::names::{is_no_move, members, unmarked};
use super::sheet::{Row, Sheet};
use automata_theory::Set;

/// How many lines can stand above the header.
const MAX_TITLE: usize = 20;

/// The letters that name the corner more often than a symbol.
const CORNERS: [&str; 5] = ["δ", "Δ", "Q", "q", "S"];

/// A row, and whether a blank line stands above it.
struct Line {
    row: Row,
    cells: Vec<Cell>,
    follows_gap: bool,
}

pub fn sheet(Grid { dialect, rows, legend }: Grid) -> Result<Sheet, Mistake> {
    let (mut lines, mut follows_gap) = (Vec::new(), false);
    for cells in rows {
        let follows_gap = std::mem::replace(&mut follows_gap, cells.is_empty());
        lines.extend((!cells.is_empty()).then(|| Line {
            row: row(&cells, dialect),
            cells,
            follows_gap,
        }));
    }
    let spelled = |cell: &Cell| {
        legend.get(&cell.text).map_or_else(
            || cell.with_text(dialect.decode(&cell.text)),
            |it| cell.with_text(format!("[{it}]")),
        )
    };
    let (header, heads) = find_header(&lines, dialect, &spelled)?;
    let mut lines = lines.split_off(header + 1);
    drop_captions(&mut lines, heads.len());

    // An editor drops the tabs at the end of a line. That is believed where cells are empty elsewhere.
    let has_empty = lines
        .iter()
        .any(|line| line.row.cells.iter().take(heads.len() + 1).any(|cell| cell.text.is_empty()));
    let rows = lines.into_iter().map(|Line { mut row, .. }| {
        while row.cells.len() > heads.len() + 1
            && row.cells.pop_if(|cell| cell.text.is_empty()).is_some()
        {}
        if dialect != Dialect::Spaces
            && (has_empty || row.cells.len() == 1)
            && !row.cells.is_empty()
        {
            row.cells.resize(row.cells.len().max(heads.len() + 1), Cell::default());
        }
        row
    });
    Ok(Sheet { dialect: Some(dialect), rows: rows.collect(), heads })
}

fn row(cells: &[Cell], dialect: Dialect) -> Row {
    let (first, last) =
        (cells.iter().find(|it| !it.text.is_empty()).unwrap_or(&cells[0]), &cells[cells.len() - 1]);
    let mut row = Row {
        line: Cell { span: first.span.start..last.span.end, ..first.clone() },
        ..Row::default()
    };
    let mut cells = cells.iter().peekable();
    // Marks may have cells of their own.
    let is_late_mark = |cell: &&Cell| {
        dialect == Dialect::Spaces
            && cell.text.starts_with('(')
            && unmarked(&cell.name()).1.is_empty()
    };
    while let Some(cell) =
        cells.next_if(|cell| row.cells.is_empty() || (row.cells.len() == 1 && is_late_mark(cell)))
    {
        let name = cell.name();
        let (marks, name) = unmarked(&name);
        (row.is_start, row.is_final) =
            (row.is_start || marks.is_start, row.is_final || marks.is_final);
        row.cells.extend((!name.is_empty()).then(|| cell.with_text(dialect.decode(name))));
    }
    while let Some(cell) = cells.next() {
        match ["=>", "⇒"]
            .iter()
            .find_map(|mark| cell.text.strip_prefix(mark))
            .filter(|rule| rule.is_empty() || rule.starts_with(' '))
        {
            Some(rule) => {
                let words = [rule].into_iter().chain(cells.by_ref().map(|it| it.text.as_str()));
                row.rule = Some(dialect.decode(Vec::from_iter(words).join(" ").trim()));
            }
            None => row.cells.push(cell.with_text(dialect.decode(&cell.text))),
        }
    }
    row
}

/// The first line that can head the rows, with its heads.
fn find_header(
    lines: &[Line],
    dialect: Dialect,
    spelled: &impl Fn(&Cell) -> Cell,
) -> Result<(usize, Vec<Cell>), Mistake> {
    let is_marked = |line: &Line| {
        (line.row.is_start || line.row.is_final)
            && line.row.cells.len() > usize::from(dialect == Dialect::Spaces)
    };
    let Some(marked) = (1..lines.len())
        .find(|&index| is_marked(&lines[index]))
        .or((lines.len() > 1).then(|| lines.len() - 1))
    else {
        return Cell::default()
            .mistake(Depth::Heads, "a table is a line of symbols, then a line for each state");
    };
    let cells = lines[marked].row.cells.get(1..).unwrap_or_default();
    let filled = cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1);
    let candidates = (0..marked.min(MAX_TITLE))
        .map(|index| (index, header(&lines[index].cells, cells.len(), dialect, spelled)));
    let candidates =
        Vec::from_iter(candidates.filter_map(|(index, heads)| Some((index, heads.ok()?))));
    let fits = |heads: &Vec<Cell>| {
        heads.len() == cells.len() || (dialect != Dialect::Spaces && heads.len() >= filled)
    };
    // A title such as `Table 1` is a header only if there is no other.
    let is_title = |index: usize| {
        lines[index].cells.len() == 2
            && dialect == Dialect::Spaces
            && heads::head(&lines[index].cells[0], true).is_err()
    };
    let best = candidates
        .into_iter()
        .min_by_key(|(index, heads)| (!fits(heads), is_title(*index), *index));
    best.map_or_else(
        || {
            header(&lines[marked - 1].cells, cells.len(), dialect, spelled)
                .map(|heads| (marked - 1, heads))
        },
        Ok,
    )
}

/// The heads in `cells`, for rows that have `width` cells after the name.
fn header(
    cells: &[Cell],
    width: usize,
    dialect: Dialect,
    spelled: &impl Fn(&Cell) -> Cell,
) -> Result<Vec<Cell>, Mistake> {
    // The corner may be a blank too.
    let symbol = |(index, cell): (usize, &Cell)| match cell.blank {
        Some(blank) if index + width >= cells.len() && (index > 0 || cells.len() <= width) => {
            cell.with_text(blank)
        }
        _ => cell.clone(),
    };
    let cells = Vec::from_iter(cells.iter().enumerate().map(symbol));
    let is_filled = |cell: &Cell| !cell.text.is_empty();
    let (first, last) = (
        cells.iter().position(is_filled).unwrap_or(0),
        cells.iter().rposition(is_filled).unwrap_or(0),
    );
    let heads = Vec::from_iter(cells[first..=last].iter().map(spelled));
    let words = heads.iter().take(if dialect == Dialect::Spaces {
        heads.len().saturating_sub(width)
    } else {
        2
    });
    let is_corner = |(index, cell): &(usize, &Cell)| {
        let is_surplus = *index == 0
            && (heads.len() > width
                || (dialect != Dialect::Spaces
                    && cells.len() - first > width
                    && CORNERS.contains(&cell.text.as_str())));
        let is_word =
            heads::head(cell, true).is_err() && (*index == 0 || heads.len() - index > width);
        // An outer bar has an empty cell before it.
        (is_word
            && (first <= usize::from(dialect == Dialect::Pipes) || heads.len() - index > width))
            || (is_surplus
                && (CORNERS.contains(&cell.text.as_str())
                    || (dialect != Dialect::Spaces && first == 0)))
    };
    let heads = &heads[words.enumerate().take_while(is_corner).count()..];
    if heads.is_empty() {
        return cells[first].mistake(Depth::Heads, "this line heads no column");
    }
    // With a separator of its own, a header is one whatever is in it. Its mistakes say more than those of a plain table.
    let stage =
        if dialect != Dialect::Spaces && heads.len() == width { Depth::Rows } else { Depth::Heads };
    heads
        .iter()
        .try_for_each(|cell| heads::head(cell, true).map(drop))
        .map_err(|it| Mistake { stage, ..it })?;
    Ok(heads.to_vec())
}

/// Drops the last lines, as far as they are prose.
fn drop_captions(lines: &mut Vec<Line>, columns: usize) {
    let names =
        Set::from_iter(lines.iter().filter_map(|line| Some(line.row.cells.first()?.name())));
    let targets = |cell: &Cell| {
        Vec::from_iter(
            members(cell.name().trim_matches(['{', '}']))
                .into_iter()
                .flatten()
                .map(String::from)
                .chain([cell.name()]),
        )
    };
    let full = lines.iter().filter(|line| line.row.cells.len() > columns);
    let used = Set::from_iter(full.flat_map(|line| &line.row.cells[1..]).flat_map(targets));
    let mut end = lines.len();
    while end > 1 {
        let Line { row, cells, follows_gap } = &lines[end - 1];
        let Some((name, rest)) = row.cells.split_first() else { break };
        let filled = Vec::from_iter(rest.iter().filter(|cell| !cell.text.is_empty()));
        let is_move = |cell: &&Cell| {
            is_no_move(&cell.text) || targets(cell).iter().any(|it| names.contains(it))
        };
        let is_prose = match filled[..] {
            [] => {
                cells.iter().any(|cell| cell.text.trim().contains(' ') && !cell.text.contains(','))
                    || (cells.len() == 1 && !row.is_final)
            }
            _ => !filled.iter().any(is_move) || (*follows_gap && rest.len() != columns),
        };
        let is_marked =
            (row.is_start || row.is_final) && rest.len() == columns && !filled.is_empty();
        if !is_prose || is_marked || used.contains(&name.text) {
            break;
        }
        end -= 1;
    }
    lines.truncate(end);
}
