//! Reading transition tables. `docs/toolkit.md` describes the format.

use super::{Automaton, Builder, State, Symbols};
use crate::Error;
use crate::automata::{Map, TermKind};
use crate::files::SourceFile;
use crate::pipeline::diagnostic::nearest;
use std::path::Path;

const START: [&str; 2] = ["->", "→"];
const FINAL: &str = "*";
/// A word processor turns `-` into a dash.
const NO_MOVE: [&str; 6] = ["-", "∅", "Ø", "{}", "–", "—"];
pub(super) const EPSILON: [&str; 3] = ["ε", "ϵ", "eps"];
/// What people write above the names of the states.
const CORNER: [&str; 4] = ["state", "δ", "delta", "q"];
pub(super) const RULE: &str = "=>";

/// How many lines can stand above the header.
const MAX_TITLE: usize = 5;

impl Automaton {
    /// Reads a transition table.
    pub fn from_table(text: &str) -> Result<Automaton, Error> {
        parse(&SourceFile::new("table", text))
    }

    /// Reads a file that holds a transition table, in UTF-8 or marked UTF-16.
    pub fn read_table(path: impl AsRef<Path>) -> Result<Automaton, Error> {
        parse(&SourceFile::read(path.as_ref())?)
    }
}

impl std::str::FromStr for Automaton {
    type Err = Error;

    fn from_str(text: &str) -> Result<Automaton, Error> {
        Automaton::from_table(text)
    }
}

pub(super) fn is_state_name(name: &str) -> bool {
    let is_marked = START.iter().chain([&FINAL, &RULE]).any(|marker| name.starts_with(marker));
    !name.contains(char::is_whitespace)
        && !is_marked
        && (name == "∅" || !NO_MOVE.contains(&name))
        && members(name).is_some_and(|parts| parts == [name] && !name.is_empty())
}

/// `text` cut at the commas outside brackets, if its brackets are balanced.
fn members(text: &str) -> Option<Vec<&str>> {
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

/// A word of the table, with its place.
#[derive(Clone, Copy)]
struct Cell<'a> {
    text: &'a str,
    line: usize,
    offset: usize,
}

struct Mistake<'a> {
    cell: Cell<'a>,
    message: String,
}

impl<'a> Cell<'a> {
    fn mistake<T>(self, message: impl ToString) -> Result<T, Mistake<'a>> {
        Err(Mistake { cell: self, message: message.to_string() })
    }

    fn strip(self, prefix: &str) -> Option<Cell<'a>> {
        let text = self.text.strip_prefix(prefix)?.trim_start();
        Some(Cell { text, offset: self.offset + self.text.len() - text.len(), ..self })
    }

    /// Cuts at white space, except from a cell's leading `open` to its `close`.
    fn split(self, open: char, close: char) -> Vec<Cell<'a>> {
        let (mut cells, mut rest) = (Vec::new(), self);
        while !rest.text.is_empty() {
            let closed =
                rest.text.starts_with(open).then(|| rest.text.find(close)).flatten().unwrap_or(0);
            let end = rest.text[closed..]
                .find(char::is_whitespace)
                .map_or(rest.text.len(), |end| closed + end);
            cells.push(Cell { text: &rest.text[..end], ..rest });
            rest = rest.strip(&rest.text[..end]).unwrap_or(Cell { text: "", ..rest });
        }
        cells
    }

    /// As a state's name: `{a, b}` is `{a,b}`.
    fn name(self) -> String {
        self.text.replace(char::is_whitespace, "")
    }
}

struct Row<'a> {
    line: Cell<'a>,
    is_start: bool,
    is_final: bool,
    /// The name, then a cell for each column.
    cells: Vec<Cell<'a>>,
    rule: Option<&'a str>,
}

impl<'a> Row<'a> {
    fn new(line: Cell<'a>) -> Self {
        let (mut row, mut rest) =
            (Row { line, is_start: false, is_final: false, cells: Vec::new(), rule: None }, line);
        loop {
            if let Some(after) = START.iter().find_map(|marker| rest.strip(marker)) {
                (row.is_start, rest) = (true, after);
            } else if let Some(after) = rest.strip(FINAL) {
                (row.is_final, rest) = (true, after);
            } else {
                break;
            }
        }
        row.cells = rest.split('{', '}');
        if let Some(index) = row.cells.iter().position(|cell| cell.text == RULE) {
            row.rule = Some(rest.text[row.cells[index].offset - rest.offset + RULE.len()..].trim());
            row.cells.truncate(index);
        }
        row
    }
}

fn parse(source: &SourceFile) -> Result<Automaton, Error> {
    let lines = source.text.lines().enumerate().map(|(line, text)| Cell {
        text: text.trim_end(),
        line,
        offset: 0,
    });
    let lines = Vec::from_iter(
        lines.filter_map(|line| line.strip("")).filter(|line| !is_decoration(line.text)),
    );
    if lines.is_empty() {
        return Err(Error::new(format_args!("{} holds no table", source.name)));
    }
    let rows = Vec::from_iter(lines.iter().map(|&line| Row::new(line)));
    let header = find_header(&rows);
    let (builder, start) =
        table(lines[header], &rows[header + 1..]).map_err(|Mistake { cell, message }| {
            let line = source.text.lines().nth(cell.line).unwrap_or_default();
            source.error_at(
                &message,
                cell.line + 1,
                line,
                cell.offset..cell.offset + cell.text.len(),
            )
        })?;
    builder.build(start)
}

/// A blank line, or a rule such as `-----`.
fn is_decoration(line: &str) -> bool {
    line.is_empty()
        || (line.contains("---") && line.chars().all(|symbol| "-+|: \t".contains(symbol)))
}

/// The first line that can head the first row that has a marker. What is above it is a title.
/// If there is none, the likeliest, for its mistake to be reported.
fn find_header(rows: &[Row<'_>]) -> usize {
    let Some(above) = rows[1..].iter().position(|row| row.is_start || row.is_final) else {
        return 0;
    };
    let (candidates, expected) =
        (0..=above.min(MAX_TITLE), rows[above + 1].cells.len().saturating_sub(1));
    let heads = |line: usize| {
        columns(rows[line].line, expected, &mut Builder::new()).map(|columns| columns.len())
    };
    let header = candidates.clone().find(|&line| heads(line).is_ok_and(|count| count == expected));
    header
        .or_else(|| candidates.clone().find(|&line| heads(line).is_ok()))
        .or_else(|| candidates.clone().rfind(|&line| rows[line].cells.len() == expected))
        .unwrap_or(*candidates.end())
}

fn table<'a>(header: Cell<'a>, rows: &[Row<'a>]) -> Result<(Builder, State), Mistake<'a>> {
    let Some(first) = rows.first() else {
        return header.mistake("a table is a line of symbols, then a line for each state");
    };
    if first.line.text.starts_with('|') && first.line.text.ends_with('|') {
        return first.line.mistake("`|` does not separate cells\nhelp: use spaces or tabs");
    }
    let marked = rows.iter().find(|row| row.is_start || row.is_final).unwrap_or(first);
    let mut builder = Builder::new();
    let columns = columns(header, marked.cells.len().saturating_sub(1), &mut builder)?;

    let (mut states, mut start) = (Map::default(), None);
    for row in rows {
        if row.cells.len() != columns.len() + 1 {
            let (expected, found) = (columns.len(), row.cells.len().saturating_sub(1));
            let help = "separate cells with spaces or tabs, and write `-` where there is no move";
            return row.line.mistake(format_args!(
                "expected {expected} cells after the state's name, found {found}\nhelp: {help}"
            ));
        }
        let (cell, name) = (row.cells[0], row.cells[0].name());
        if !is_state_name(&name) {
            return cell.mistake("this cannot be the name of a state\nhelp: use one word, with any comma inside balanced brackets");
        }
        let state = builder.add_state(&name);
        if states.insert(name, state).is_some() {
            return cell.mistake("this state already has a row");
        }
        if row.is_start && start.replace(state).is_some() {
            return row.line.mistake(
                "this is a second start state\nhelp: add one start state with ε-moves to both",
            );
        }
        match row.rule {
            Some(_) if !row.is_final => {
                return row
                    .line
                    .mistake("only a final state can name a rule\nhelp: mark it with `*`");
            }
            Some(rule) if !rule.is_empty() => builder.set_rule(state, rule),
            _ if row.is_final => _ = builder.set_final(state),
            _ => {}
        }
    }
    for row in rows {
        let from = states[&row.cells[0].name()];
        for (&cell, column) in row.cells[1..].iter().zip(&columns) {
            for to in targets(cell, &states)? {
                match *column {
                    Some(column) => builder.add_move_in(from, column, to),
                    None => _ = builder.add_epsilon(from, to),
                }
            }
        }
    }
    start.map_or_else(
        || first.line.mistake("no state is the start\nhelp: put `->` before its name"),
        |start| Ok((builder, start)),
    )
}

/// The builder's number for each column, or `None` for ε. There should be `expected`.
fn columns<'a>(
    header: Cell<'a>,
    expected: usize,
    builder: &mut Builder,
) -> Result<Vec<Option<usize>>, Mistake<'a>> {
    // `[ ]` is one class, unless the rows say that it is two symbols.
    let mut cells = header.split('[', ']');
    if cells.len() != expected && header.text.split_whitespace().count() == expected {
        cells = header.split('\n', '\n');
    }
    if cells.len() == expected + 1 && CORNER.contains(&cells[0].text.to_lowercase().as_str()) {
        cells.remove(0);
    }
    let mut seen = crate::automata::Set::default();
    let column = |cell: Cell<'a>| {
        let column =
            if EPSILON.contains(&cell.text) { None } else { Some(builder.column(symbols(cell)?)) };
        if seen.insert(column) { Ok(column) } else { cell.mistake("this column is there twice") }
    };
    cells.into_iter().map(column).collect()
}

fn symbols(cell: Cell<'_>) -> Result<Symbols, Mistake<'_>> {
    if let Ok(symbol) = cell.text.parse::<char>() {
        return Ok(symbol.into());
    }
    let class = cell
        .text
        .starts_with(['[', '\\'])
        .then(|| crate::pipeline::resolve::whole_string_regex(cell.text));
    match class.as_ref().map(|class| class.as_ref().map(|regex| regex.kind())) {
        Some(Ok(TermKind::Set(set))) => Ok(Symbols(set.clone())),
        Some(Err(mistake)) => cell.mistake(mistake.message.lines().next().unwrap_or_default()),
        _ => cell.mistake("a column is headed by one character, a class such as `[1-9]`, or `ε`\nhelp: separate columns with spaces or tabs"),
    }
}

fn targets<'a>(cell: Cell<'a>, states: &Map<String, State>) -> Result<Vec<State>, Mistake<'a>> {
    let text = cell.name();
    let set = text.strip_prefix('{').and_then(|rest| members(rest.strip_suffix('}')?));
    // The states of a subset table are named like sets, and its sink like `∅`.
    let names = match set {
        _ if states.contains_key(&text) => vec![text.as_str()],
        _ if NO_MOVE.contains(&text.as_str()) => Vec::new(),
        Some(members) => members,
        None => vec![text.as_str()],
    };
    let state = |name: &str| match states.get(name) {
        Some(&state) => Ok(state),
        None => {
            cell.mistake(format_args!("unknown state `{name}`\nhelp: {}", advice(name, states)))
        }
    };
    names.into_iter().map(state).collect()
}

fn advice(unknown: &str, states: &Map<String, State>) -> String {
    match nearest(unknown, states.keys().map(String::as_str)) {
        _ if states.contains_key(&format!("{unknown}{FINAL}")) => {
            "in its row, put `*` before the name".into()
        }
        _ if unknown.contains(',') => format!("write a set in braces: `{{{unknown}}}`"),
        Some(near) => format!("give it a row, or did you mean `{near}`?"),
        None => "give it a row, or write `-` for no move".into(),
    }
}
