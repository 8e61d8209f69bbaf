//! Transition tables, in forms that `read` reads.

use crate::automaton::sorted;
use crate::read::{RULE, is_decoration, is_ordinary_name};
use crate::symbols::{as_class, as_column, in_pieces};
use crate::{Automaton, State, printable};
use automata_theory::{StateId, SymbolSet};
use std::fmt;
use unicode_width::UnicodeWidthStr;

/// A longer head goes into a legend.
pub(crate) const MAX_HEAD: usize = 40;

/// A longer cell overhangs, so that one large set does not widen every row.
const MAX_WIDTH: usize = 120;

/// Writes `rows` in columns. It goes through them twice, so that it need not keep them.
pub(crate) fn aligned<I: Iterator<Item = Vec<String>>>(
    f: &mut fmt::Formatter<'_>,
    rows: impl Fn() -> I,
) -> fmt::Result {
    let mut widths = Vec::new();
    for row in rows() {
        widths.resize(widths.len().max(row.len()), 0);
        let cells = widths.iter_mut().zip(row.iter().map(|cell| cell.width()));
        cells
            .filter(|(_, own)| *own <= MAX_WIDTH)
            .for_each(|(width, own)| *width = own.max(*width));
    }
    rows().try_for_each(|row| {
        let cells = row.iter().zip(&widths).map(|(cell, width)| {
            cell.clone() + &" ".repeat(2 + width.saturating_sub(cell.width()))
        });
        writeln!(f, "{}", String::from_iter(cells).trim_end())
    })
}

/// The cells of a table, before any format's escapes.
struct Cells<'a> {
    automaton: &'a Automaton,
    has_epsilon: bool,
    has_set_names: bool,
    is_deterministic: bool,
}

impl<'a> Cells<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        Cells {
            automaton,
            // A header needs at least one column.
            has_epsilon: automaton.has_epsilon_moves() || automaton.columns.is_empty(),
            has_set_names: automaton.names.iter().any(|name| name.starts_with('{')),
            is_deterministic: automaton.is_deterministic(),
        }
    }

    fn heads(&self) -> Vec<String> {
        let columns =
            self.automaton.columns().map(|column| self.automaton.spelled(as_column(&column.0)));
        self.has_epsilon.then(|| "ε".to_owned()).into_iter().chain(columns).collect()
    }

    /// `None` where there is no move.
    fn moves(&self, state: State) -> impl Iterator<Item = Option<String>> {
        let Automaton { nfa, columns, .. } = self.automaton;
        let epsilon =
            self.has_epsilon.then(|| sorted(nfa.states[state.index()].epsilons.iter().copied()));
        let targets = epsilon
            .into_iter()
            .chain(columns.iter().map(move |&class| self.automaton.targets(state.0, class)));
        targets.map(|targets| self.cell(&targets))
    }

    fn cell(&self, targets: &[StateId]) -> Option<String> {
        let names = Vec::from_iter(
            targets.iter().map(|target| self.automaton.names[target.index()].as_str()),
        );
        let mut set = format!("{{{}}}", names.join(","));
        // A set must not be taken for the state that is named like it.
        while self.has_set_names && names.len() > 1 && self.automaton.names.contains(&set) {
            set.insert_str(1, &format!("{},", names[0]));
        }
        match names[..] {
            [] => None,
            [only] if self.is_deterministic || self.has_set_names => Some(only.into()),
            _ => Some(set),
        }
    }

    fn marks(&self, state: State, start: &str, end: &str) -> String {
        let marks =
            [(state == self.automaton.start(), start), (self.automaton.is_final(state), end)];
        marks.into_iter().filter_map(|(applies, mark)| applies.then_some(mark)).collect()
    }

    /// The rows of a format with separators. `text` escapes a name or a set, and `end` marks a final state.
    fn separated(
        &self,
        heads: Vec<String>,
        end: &str,
        none: &str,
        text: impl Fn(&str) -> String,
    ) -> Vec<Vec<String>> {
        let automaton = self.automaton;
        let has_rules = automaton.states().any(|state| automaton.rule(state).is_some());
        let rows = automaton.states().map(|state| {
            let name = self.marks(state, "→", end) + &text(automaton.name(state));
            let moves = self.moves(state).map(|cell| cell.map_or(none.into(), |cell| text(&cell)));
            let rule = has_rules.then(|| {
                automaton.rule(state).map(|rule| format!("⇒ {}", text(&rule))).unwrap_or_default()
            });
            [name].into_iter().chain(moves).chain(rule).collect()
        });
        let header = ["state".into()].into_iter().chain(heads).chain(has_rules.then(String::new));
        [header.collect()].into_iter().chain(rows).collect()
    }
}

impl Automaton {
    /// `note` gives a further column, right after the names.
    pub(crate) fn write_table(
        &self,
        f: &mut fmt::Formatter<'_>,
        note: impl Fn(State) -> Option<String>,
    ) -> fmt::Result {
        let (cells, mut legend) = (Cells::new(self), Vec::new());
        let (mut heads, skipped) = (cells.heads(), usize::from(cells.has_epsilon));
        let long = heads[skipped..]
            .iter_mut()
            .zip(self.columns())
            .filter(|(head, _)| head.chars().count() > MAX_HEAD);
        for (number, (head, column)) in (1..).zip(long) {
            *head = format!("⟨{number}⟩");
            legend.extend(
                in_pieces(&column.0)
                    .into_iter()
                    .map(|piece| format!("{head} = {}", self.spelled(piece))),
            );
        }
        let row = |state: State| {
            let mut moves = Vec::from_iter(cells.moves(state));
            // Braces keep a row of names such as `---` from being taken for a drawn line.
            let names = moves.iter().flatten().map(String::as_str).chain([self.name(state)]);
            if is_decoration(&Vec::from_iter(names).join(" ")) {
                moves[0] = Some(format!("{{ {} }}", moves[0].take().unwrap_or_default()));
            }
            let moves = moves.into_iter().map(|cell| cell.unwrap_or("-".into()));
            let (head, rule) = (
                [cells.marks(state, "->", "*"), self.name(state).into()],
                self.rule(state).map(|rule| format!("{RULE} {rule}")),
            );
            Vec::from_iter(
                head.into_iter()
                    .chain(note(state))
                    .chain(moves)
                    .chain(rule)
                    .map(|cell| printable(&cell)),
            )
        };
        let header =
            [vec![String::new(); 2 + usize::from(note(self.start()).is_some())], heads].concat();
        aligned(f, || [header.clone()].into_iter().chain(self.states().map(row)))?;
        if legend.is_empty() { Ok(()) } else { writeln!(f, "\n{}", legend.join("\n")) }
    }

    /// The transition table in Markdown. It reads back as the same automaton.
    pub fn to_markdown(&self) -> String {
        // An entity is text to Markdown, and no mark to us.
        let text = |text: &str| {
            let is_plain = |sign: char| {
                (sign.is_alphanumeric() || " {},.?/".contains(sign))
                    && automata_source::is_visible(sign)
            };
            String::from_iter(text.chars().map(|sign| {
                if is_plain(sign) { sign.into() } else { format!("&#{};", u32::from(sign)) }
            }))
        };
        let cells = Cells::new(self);
        let heads = cells.heads().into_iter().map(|head| {
            text(&head).replace("&#91;", "[").replace("&#93;", "]").replace("&#45;", "-")
        });
        let mut rows = cells.separated(heads.collect(), r"\*", "–", text);
        rows.insert(1, vec!["---".into(); rows[0].len()]);
        rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect()
    }

    /// The transition table as CSV. It reads back as the same automaton, and no cell is a formula to a spreadsheet.
    pub fn to_csv(&self) -> String {
        let text = |text: &str| {
            if is_ordinary_name(text) { text.into() } else { format!("'{}", printable(text)) }
        };
        let cells = Cells::new(self);
        let heads = cells.heads().into_iter().map(|head| match head.parse::<char>() {
            Ok(sign) if sign.is_ascii_punctuation() => as_class(&SymbolSet::one(sign.into())),
            _ => head,
        });
        let quoted = |cell: &String| {
            if cell.contains([',', '"', ';', '|']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.clone()
            }
        };
        let rows = cells.separated(heads.collect(), "*", "", text);
        rows.iter().map(|row| Vec::from_iter(row.iter().map(quoted)).join(",") + "\n").collect()
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_table(f, |_| None)
    }
}
