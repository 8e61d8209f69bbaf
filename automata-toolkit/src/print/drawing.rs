//! Drawings, with one edge for each pair of states.

use crate::automaton::Edge;
use crate::{Automaton, State, printable};
use crate::{classes::name_of, symbols::as_label};
use automata_theory::Map;

impl Automaton {
    /// The diagram in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        // Graphviz gives a meaning to backslashes and to HTML entities.
        let escape =
            |text: &str| text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut lines = vec![
            "rankdir=LR;".to_owned(),
            "node [shape=circle];".into(),
            "start [shape=point];".into(),
        ];
        lines.extend(self.states().map(|state| {
            let shape = if self.is_final(state) { ", shape=doublecircle" } else { "" };
            format!(
                "{} [label=\"{}\"{shape}];",
                state.index(),
                self.caption(state, escape).join(r"\n")
            )
        }));
        lines.push(format!("start -> {};", self.start.index()));
        lines
            .extend(self.arrows().map(|(from, to, label)| {
                format!("{from} -> {to} [label=\"{}\"];", escape(&label))
            }));
        format!("digraph automaton {{\n    {}\n}}\n", lines.join("\n    "))
    }

    /// The diagram as a Mermaid flowchart.
    pub fn to_mermaid(&self) -> String {
        // Mermaid reads Markdown and HTML in labels, but not in its own numeric entities.
        let entity = |symbol: char| {
            if symbol.is_alphanumeric() || symbol == ',' {
                symbol.into()
            } else {
                format!("#{};", u32::from(symbol))
            }
        };
        let escape = |text: &str| String::from_iter(text.chars().map(entity));
        let mut lines = vec!["start[ ]".to_owned(), "style start fill:none,stroke:none".into()];
        lines.extend(self.states().map(|state| {
            let (open, close) = if self.is_final(state) { ("(((", ")))") } else { ("((", "))") };
            format!(
                "s{}{open}\"{}\"{close}",
                state.index(),
                self.caption(state, escape).join("<br>")
            )
        }));
        lines.push(format!("start --> s{}", self.start.index()));
        lines.extend(
            self.arrows()
                .map(|(from, to, label)| format!("s{from} -->|\"{}\"| s{to}", escape(&label))),
        );
        format!("flowchart LR\n    {}\n", lines.join("\n    "))
    }

    /// The lines inside a state's circle.
    fn caption(&self, state: State, escape: impl Fn(&str) -> String) -> Vec<String> {
        [self.name(state).to_owned()]
            .into_iter()
            .chain(self.rule(state))
            .map(|line| escape(&printable(&line)))
            .collect()
    }

    pub(super) fn arrows(&self) -> impl Iterator<Item = (usize, usize, String)> {
        let mut labels = Map::default();
        let edges = self
            .states()
            .flat_map(|from| self.edges(from).into_iter().map(move |edge| (from, edge)));
        edges.map(move |(from, edge)| {
            let label = labels
                .entry((edge.has_epsilon, edge.classes.clone()))
                .or_insert_with(|| self.edge_label(&edge));
            (from.index(), edge.to.index(), label.clone())
        })
    }

    /// The states that one move or ε-move leads to from `state`, in order, each with the label of its arrow in a drawing.
    pub fn arrows_from(&self, state: State) -> impl Iterator<Item = (State, String)> {
        self.edges(state).into_iter().map(|edge| {
            let symbols = self.alphabet.symbols(&edge.classes);
            let name = (!edge.has_epsilon && symbols.ranges().len() > 4)
                .then(|| name_of(&symbols))
                .flatten();
            (State(edge.to), name.map_or_else(|| self.edge_label(&edge), String::from))
        })
    }

    fn edge_label(&self, edge: &Edge) -> String {
        let symbols = self.spelled(as_label(&self.alphabet.symbols(&edge.classes)));
        let parts =
            [edge.has_epsilon.then_some("ε"), (!symbols.is_empty()).then_some(symbols.as_str())];
        Vec::from_iter(parts.into_iter().flatten()).join(",")
    }
}
