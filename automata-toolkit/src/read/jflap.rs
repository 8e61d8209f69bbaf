//! The finite automata of JFLAP, in the format of versions 6 and 7 and in that of version 8.

use super::names::is_state_name;
use crate::{Automaton, Builder, Notation, State, Symbols};
use automata_analysis::resolve::whole_string_regex;
use automata_source::Error;
use automata_source::SourceFile;
use automata_syntax::parse::MAX_NESTING;
use automata_theory::{Map, Set, SymbolSet, TermKind};
use roxmltree::{Document, Node};

/// What JFLAP's other files hold.
const OTHERS: &[(&str, &str)] = &[
    ("pda", "a pushdown automaton"),
    ("turing", "a Turing machine"),
    ("mealy", "a Mealy machine"),
    ("moore", "a Moore machine"),
    ("grammar", "a grammar"),
    ("lsystem", "an L-system"),
    ("re", "a regular expression"),
];

pub fn read(source: &SourceFile, notation: Notation) -> Result<(Automaton, Vec<String>), Error> {
    let text = source.text.trim_start();
    let mut reader = Reader {
        source,
        text,
        notation,
        builder: Builder::new(),
        states: Map::default(),
        names: Set::default(),
        notes: Vec::new(),
    };
    reader.check_depth()?;
    let document = Document::parse(text).map_err(|cause| {
        let offset =
            text.split_inclusive('\n').take(cause.pos().row as usize - 1).map(str::len).sum();
        reader.error(offset, &format!("this is not well-formed XML: {cause}"))
    })?;
    let root = document.root_element();
    let start = match (child(root, "type"), structure(root, "fsa")) {
        (Some(kind), _) if content(kind).trim() == "fa" => {
            reader.version_7(child(root, "automaton").unwrap_or(root))?
        }
        (None, Some(automaton)) => reader.version_8(automaton)?,
        _ => return Err(reader.other_kind(root)),
    };
    Ok((reader.builder.build(start)?, reader.notes))
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &'a str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn child<'a, 'i>(node: Node<'a, 'i>, name: &'a str) -> Option<Node<'a, 'i>> {
    children(node, name).next()
}

fn structure<'a, 'i>(node: Node<'a, 'i>, kind: &str) -> Option<Node<'a, 'i>> {
    node.descendants().find(|it| it.has_tag_name("structure") && it.attribute("type") == Some(kind))
}

fn content(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

struct Reader<'a> {
    source: &'a SourceFile,
    /// The end of the source, from the first tag on.
    text: &'a str,
    notation: Notation,
    builder: Builder,
    /// By id.
    states: Map<String, State>,
    names: Set<String>,
    notes: Vec<String>,
}

impl Reader<'_> {
    fn error(&self, offset: usize, message: &str) -> Error {
        let (before, after) =
            self.source.text.split_at(self.source.text.len() - self.text.len() + offset);
        let (head, tail) = (
            before.rsplit('\n').next().unwrap_or_default(),
            after.lines().next().unwrap_or_default(),
        );
        self.source.error_at(
            message,
            before.matches('\n').count() + 1,
            &format!("{head}{tail}"),
            head.len()..head.len() + tail.len(),
        )
    }

    fn at(&self, node: Node<'_, '_>, message: &str) -> Error {
        self.error(node.range().start, message)
    }

    fn note(&mut self, note: String) {
        const MAX_NOTES: usize = 10;
        self.notes
            .extend((self.notes.len() < MAX_NOTES && !self.notes.contains(&note)).then_some(note));
    }

    /// The parser recurses into elements.
    fn check_depth(&self) -> Result<(), Error> {
        let (mut depth, mut rest) = (0_u32, self.text);
        while let Some(start) = rest.find('<') {
            rest = &rest[start..];
            let closer = [("<!--", "-->"), ("<![", "]]>"), ("<?", "?>")]
                .into_iter()
                .find(|(opener, _)| rest.starts_with(opener));
            let mut quote = None;
            let is_end = |sign: char| {
                quote = if quote == Some(sign) {
                    None
                } else {
                    quote.or(Some(sign).filter(|it| "'\"".contains(*it)))
                };
                quote.is_none() && sign == '>'
            };
            let end = closer
                .map_or_else(|| rest.find(is_end), |(_, closer)| rest.find(closer))
                .unwrap_or(rest.len());
            depth = match closer {
                None if rest.starts_with("</") => depth.saturating_sub(1),
                None if !rest[..end].ends_with('/') => depth + 1,
                _ => depth,
            };
            if depth > MAX_NESTING {
                return Err(self.error(
                    self.text.len() - rest.len(),
                    &format!("this is nested too deeply\nnote: the limit is {MAX_NESTING} levels"),
                ));
            }
            rest = &rest[end.max(1)..];
        }
        Ok(())
    }

    fn other_kind(&self, root: Node<'_, '_>) -> Error {
        let mut kinds = child(root, "type")
            .map(content)
            .into_iter()
            .chain(root.descendants().filter_map(|it| it.attribute("type").map(String::from)));
        let other = kinds.find_map(|kind| {
            OTHERS.iter().find(|(name, _)| {
                kind.trim().starts_with(name) || (*name == "turing" && kind.contains("tm"))
            })
        });
        let message = match other {
            Some((_, what)) => {
                format!("this JFLAP file holds {what}, and only a finite automaton can be read")
            }
            None if root.has_tag_name("structure") => {
                "this JFLAP file holds no finite automaton".into()
            }
            None => "this XML is not a JFLAP file".into(),
        };
        self.at(child(root, "type").unwrap_or(root), &message)
    }

    fn version_7(&mut self, automaton: Node<'_, '_>) -> Result<State, Error> {
        let mut start = None;
        for node in children(automaton, "state") {
            let state = self.state(
                node,
                node.attribute("id").unwrap_or_default(),
                node.attribute("name").unwrap_or_default(),
            )?;
            if child(node, "initial").is_some() && start.replace(state).is_some() {
                return Err(self.at(node, "this is a second start state"));
            }
            match child(node, "rule").map(content).filter(|rule| !rule.is_empty()) {
                _ if child(node, "final").is_none() => {}
                Some(rule) => self.builder.set_rule(state, &rule),
                None => _ = self.builder.set_final(state),
            }
        }
        // JFLAP has no such element. We write it for the symbols that no move has.
        for class in
            children(automaton, "alphabet").filter_map(|it| whole_string_regex(&content(it)).ok())
        {
            if let TermKind::Set(set) = class.kind() {
                self.builder.add_symbols(Symbols(set.clone()));
            }
        }
        for node in children(automaton, "transition") {
            let [from, to] = ["from", "to"].map(|end| self.find(node, child(node, end)));
            self.transition(from?, child(node, "read"), to?)?;
        }
        start.ok_or_else(|| self.no_start(automaton))
    }

    fn version_8(&mut self, automaton: Node<'_, '_>) -> Result<State, Error> {
        let part = |kind, name| {
            structure(automaton, kind).into_iter().flat_map(move |it| children(it, name))
        };
        for node in part("state_set", "state") {
            let [id, name] =
                ["id", "name"].map(|it| child(node, it).map(content).unwrap_or_default());
            self.state(node, &id, &name)?;
        }
        for node in part("final_states", "state") {
            let state = self.find(node, child(node, "id"))?;
            self.builder.set_final(state);
        }
        for node in part("transition_set", "fsa_trans") {
            let [from, to] = ["from", "to"]
                .map(|end| self.find(node, child(node, end).and_then(|it| child(it, "id"))));
            self.transition(from?, child(node, "input"), to?)?;
        }
        let unused = part("input_alph", "symbol").filter_map(|it| content(it).parse::<char>().ok());
        unused.for_each(|symbol| _ = self.builder.add_symbols(symbol));
        let start = part("start_state", "state").next().ok_or_else(|| self.no_start(automaton))?;
        self.find(start, child(start, "id"))
    }

    fn no_start(&self, automaton: Node<'_, '_>) -> Error {
        self.at(
            automaton,
            "no state is the start\nhelp: in JFLAP, right-click a state and choose Initial",
        )
    }

    fn state(&mut self, node: Node<'_, '_>, id: &str, given: &str) -> Result<State, Error> {
        let name =
            Some(given.trim().replace(char::is_whitespace, "_")).filter(|it| is_state_name(it));
        let name = self.unique(name.unwrap_or_else(|| format!("q{}", self.states.len())));
        if name != given && !given.is_empty() {
            self.note(format!("the state `{given}` is called `{name}` here"));
        }
        let state = self.builder.add_state(name);
        match self.states.insert(id.trim().into(), state) {
            None => Ok(state),
            Some(_) => Err(self.at(node, "another state has the same id")),
        }
    }

    fn unique(&mut self, mut name: String) -> String {
        while !self.names.insert(name.clone()) {
            name = format!("{name}.{}", self.names.len());
        }
        name
    }

    fn find(&self, node: Node<'_, '_>, id: Option<Node<'_, '_>>) -> Result<State, Error> {
        let state = id.and_then(|id| self.states.get(content(id).trim()));
        state.copied().ok_or_else(|| self.at(id.unwrap_or(node), "this names no state of the file"))
    }

    fn transition(
        &mut self,
        from: State,
        label: Option<Node<'_, '_>>,
        to: State,
    ) -> Result<(), Error> {
        let word = label.map_or(Ok(Vec::new()), |label| self.word(label))?;
        let (mut state, length) = (from, word.len());
        if word.is_empty() {
            self.builder.add_epsilon(from, to);
        }
        for (index, symbols) in word.into_iter().enumerate() {
            let name =
                (index + 1 < length).then(|| self.unique(format!("via{}", self.names.len())));
            let next = name.map_or(to, |name| self.builder.add_state(name));
            self.builder.add_move(std::mem::replace(&mut state, next), symbols, next);
        }
        Ok(())
    }

    /// The symbols that a label reads, one after another.
    fn word(&mut self, node: Node<'_, '_>) -> Result<Vec<Symbols>, Error> {
        let label = content(node);
        // JFLAP looks only at the first and the third character after a `[`.
        if let Some((_, rest)) = label.split_once('[').filter(|_| label != "[") {
            let [first, _, last] = Vec::from_iter(rest.chars().take(3))[..] else {
                let help = "write one as `[0-9]`, and the sign itself as `[[-[]`";
                return Err(self.at(
                    node,
                    &format!(
                        "JFLAP takes the label `{label}` for a range, and fails on it\nhelp: {help}"
                    ),
                ));
            };
            let range = SymbolSet::new((first <= last).then_some((first.into(), last.into())));
            let symbols = Symbols(range.intersection(&SymbolSet::characters()));
            if label != "[[-[]" {
                self.note(format!(
                    "the label `{label}` is read as one of `{symbols}`, as JFLAP does"
                ));
            }
            return Ok(vec![symbols]);
        }
        match label.parse::<char>() {
            Ok('λ' | 'ε') if self.notation == Notation::Textbook => return Ok(Vec::new()),
            Ok(letter @ ('λ' | 'ε')) => self.note(format!("the label `{letter}` is read as that letter, as JFLAP does; with `--textbook` it is the empty string")),
            Ok(_) => {}
            // JFLAP leaves such labels when it turns an automaton into a regex.
            _ if label.contains(['*', '(']) => {
                let help = "JFLAP reads it as one string, signs and all: draw one transition for each symbol, or write a range as `[0-9]`";
                return Err(self.at(node, &format!("the label `{label}` is no plain string, so its meaning is unclear\nhelp: {help}")));
            }
            _ if label.contains([',', '+', '|', '-', ' ', '…']) || label.contains("..") => self.note(format!(
                "the label `{label}` is read as those {} characters in a row, as JFLAP does; for one of several, draw a transition for each, or write a range as `[0-9]`",
                label.chars().count()
            )),
            _ => {}
        }
        Ok(label.chars().map(Symbols::from).collect())
    }
}
