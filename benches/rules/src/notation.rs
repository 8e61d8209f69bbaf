//! Regexes in the notations of the generators that do not read Rust's.

use crate::{Form, Rule};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Lexgen,
    Re2c,
    Flex,
}

impl Notation {
    pub fn rule(self, rule: &Rule) -> String {
        let regex = match rule.form {
            Form::Exact => regex_syntax::escape(rule.pattern),
            Form::AnyCase => format!("(?i-u){}", regex_syntax::escape(rule.pattern)),
            Form::Regex => rule.pattern.to_owned(),
        };
        self.print(&regex_syntax::parse(&regex).unwrap())
    }

    fn sequence(self, parts: impl Iterator<Item = String>) -> String {
        format!("({})", Vec::from_iter(parts).join(if self == Notation::Flex { "" } else { " " }))
    }

    fn print(self, hir: &Hir) -> String {
        match hir.kind() {
            HirKind::Literal(text) => {
                let class = |symbol| {
                    self.class(&ClassUnicode::new([ClassUnicodeRange::new(symbol, symbol)]))
                };
                self.sequence(str::from_utf8(&text.0).unwrap().chars().map(class))
            }
            HirKind::Class(Class::Unicode(class)) => self.class(class),
            HirKind::Class(Class::Bytes(class)) => self.class(&class.to_unicode_class().unwrap()),
            HirKind::Repetition(repetition) => {
                let body = self.print(&repetition.sub);
                let copy = |index| {
                    if index < repetition.min { body.clone() } else { format!("({body}?)") }
                };
                match (repetition.min, repetition.max) {
                    (0, None) => format!("({body}*)"),
                    (1, None) => format!("({body}+)"),
                    (_, max) => self.sequence((0..max.unwrap()).map(copy)),
                }
            }
            HirKind::Capture(group) => self.print(&group.sub),
            HirKind::Concat(parts) => self.sequence(parts.iter().map(|part| self.print(part))),
            HirKind::Alternation(parts) => {
                let (empty, others): (Vec<_>, Vec<_>) =
                    parts.iter().partition(|part| *part.kind() == HirKind::Empty);
                let choice =
                    Vec::from_iter(others.into_iter().map(|part| self.print(part))).join("|");
                if empty.is_empty() { format!("({choice})") } else { format!("(({choice})?)") }
            }
            HirKind::Empty | HirKind::Look(_) => panic!("not every peer has {hir}"),
        }
    }

    fn class(self, class: &ClassUnicode) -> String {
        if self == Notation::Lexgen {
            let range = |range: &ClassUnicodeRange| match (
                range.start().escape_unicode(),
                range.end().escape_unicode(),
            ) {
                (only, _) if range.len() == 1 => format!("'{only}' "),
                (first, last) => format!("'{first}'-'{last}' "),
            };
            return format!("[{}]", String::from_iter(class.iter().map(range)));
        }
        // The UTF-8 of the class, with the last bytes after one prefix merged, to fit flex's limits.
        let mut groups: Vec<(Vec<String>, String)> = Vec::new();
        for sequence in
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
        {
            let mut prefix = Vec::from_iter(
                sequence
                    .as_slice()
                    .iter()
                    .map(|bytes| format!(r"\x{:02x}-\x{:02x}", bytes.start, bytes.end)),
            );
            let last = prefix.pop().unwrap();
            match groups.last_mut() {
                Some((known, lasts)) if *known == prefix => *lasts += &last,
                _ => groups.push((prefix, last)),
            }
        }
        let group = |(prefix, lasts): &(Vec<String>, String)| {
            self.sequence(prefix.iter().chain([lasts]).map(|bytes| format!("[{bytes}]")))
        };
        format!("({})", Vec::from_iter(groups.iter().map(group)).join("|"))
    }
}
