//! A pattern of flex, and its spelling in our notation.

use automata_analysis::resolve::is_surely_regex;
use automata_theory::SymbolSet;
use std::rc::Rc;

pub struct Shape {
    kind: Kind,
    pub matches_empty: bool,
    /// Whether it matches any text that is not empty.
    pub matches_text: bool,
    /// Whether a definition stands in it, so that it cannot be one regex.
    has_name: bool,
    pub depth: usize,
}

enum Kind {
    Bytes(SymbolSet),
    Sequence(Vec<Shape>),
    Choice(Vec<Shape>),
    Repetition(Box<Shape>, u32, Option<u32>),
    /// A definition, by its name in the grammar.
    Name(Rc<str>),
}

/// How tightly a spelling holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

impl Shape {
    pub fn bytes(set: SymbolSet) -> Shape {
        Shape {
            matches_empty: false,
            matches_text: !set.is_empty(),
            has_name: false,
            depth: 0,
            kind: Kind::Bytes(set),
        }
    }

    pub fn byte(byte: u8) -> Shape {
        Shape::bytes(SymbolSet::one(byte.into()))
    }

    /// Stands for `body`.
    pub fn name(name: Rc<str>, body: &Shape) -> Shape {
        Shape { kind: Kind::Name(name), has_name: true, depth: body.depth + 1, ..*body }
    }

    pub fn sequence(parts: Vec<Shape>) -> Shape {
        let flat = parts.into_iter().flat_map(|part| match part.kind {
            Kind::Sequence(parts) => parts,
            _ => vec![part],
        });
        let parts = Vec::from_iter(flat);
        let is_possible = parts.iter().all(|it| it.matches_empty || it.matches_text);
        let matches_text = is_possible && parts.iter().any(|it| it.matches_text);
        Shape::of(parts.iter().all(|it| it.matches_empty), matches_text, parts, Kind::Sequence)
    }

    pub fn choice(parts: Vec<Shape>) -> Shape {
        let (empty, text) =
            (parts.iter().any(|it| it.matches_empty), parts.iter().any(|it| it.matches_text));
        Shape::of(empty, text, parts, Kind::Choice)
    }

    fn of(
        matches_empty: bool,
        matches_text: bool,
        mut parts: Vec<Shape>,
        kind: fn(Vec<Shape>) -> Kind,
    ) -> Shape {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let depth = parts.iter().map(|it| it.depth + 1).max().unwrap_or(0);
        Shape {
            matches_empty,
            matches_text,
            has_name: parts.iter().any(|it| it.has_name),
            depth,
            kind: kind(parts),
        }
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Shape {
        Shape {
            matches_empty: self.matches_empty || min == 0,
            matches_text: self.matches_text && max != Some(0),
            has_name: self.has_name,
            depth: self.depth + 1,
            kind: Kind::Repetition(Box::new(self), min, max),
        }
    }

    /// Its spelling without the empty match.
    pub fn spelled_as_text(&self) -> String {
        match &self.kind {
            _ if !self.matches_empty => self.spelled(Binding::Sequence),
            Kind::Repetition(body, 0, None) if !body.matches_empty && body.has_name => {
                body.spelled(Binding::Atom) + "+"
            }
            Kind::Repetition(body, 0, None) if !body.matches_empty => {
                raw(&(body.regex(Binding::Atom) + "+"))
            }
            _ => format!("({} - \"\")", self.spelled(Binding::Sequence)),
        }
    }

    /// Its spelling, at least as tight as `needed`.
    pub fn spelled(&self, needed: Binding) -> String {
        let (text, binding) = match &self.kind {
            Kind::Name(name) => (name.to_string(), Binding::Atom),
            Kind::Sequence(parts) if self.has_name => {
                let runs = parts.chunk_by(|a, b| !a.has_name && !b.has_name).map(|run| match run {
                    [only] => only.spelled(Binding::Sequence),
                    _ => literal(run),
                });
                (Vec::from_iter(runs).join(" "), Binding::Sequence)
            }
            Kind::Choice(parts)
                if self.has_name || parts.iter().all(|it| it.spelled_if_plain().is_some()) =>
            {
                (
                    Vec::from_iter(parts.iter().map(|it| it.spelled(Binding::Sequence)))
                        .join(" | "),
                    Binding::Choice,
                )
            }
            Kind::Repetition(body, min, max) if self.has_name => {
                (body.spelled(Binding::Atom) + &count(*min, *max), Binding::Repetition)
            }
            Kind::Sequence(parts) => (literal(parts), Binding::Atom),
            _ => (literal(std::slice::from_ref(self)), Binding::Atom),
        };
        if binding < needed { format!("({text})") } else { text }
    }

    fn spelled_if_plain(&self) -> Option<String> {
        plain(if let Kind::Sequence(parts) = &self.kind {
            parts
        } else {
            std::slice::from_ref(self)
        })
    }

    fn regex(&self, needed: Binding) -> String {
        let (text, binding) = match &self.kind {
            Kind::Bytes(set) => (class(set), Binding::Atom),
            Kind::Sequence(parts) => {
                (parts.iter().map(|it| it.regex(Binding::Sequence)).collect(), Binding::Sequence)
            }
            Kind::Choice(parts) => (
                Vec::from_iter(parts.iter().map(|it| it.regex(Binding::Choice))).join("|"),
                Binding::Choice,
            ),
            Kind::Repetition(body, min, max) => {
                (body.regex(Binding::Atom) + &count(*min, *max), Binding::Repetition)
            }
            Kind::Name(_) => unreachable!("a shape with a name is spelled in parts"),
        };
        if binding < needed { format!("({text})") } else { text }
    }

    /// The byte that it is, or with `folds` the letter whose two cases it is.
    fn letter(&self, folds: bool) -> Option<u8> {
        let Kind::Bytes(set) = &self.kind else { return None };
        let byte = set.ranges().last()?.1 as u8;
        let other = if folds { byte.to_ascii_uppercase() } else { byte };
        let is_alone = *set == SymbolSet::new([byte, other].map(|it| (it.into(), it.into())));
        (is_alone && !(folds && byte.is_ascii_uppercase())).then_some(byte)
    }
}

/// One string for `parts`, which have no names: a plain one if they are just text.
fn literal(parts: &[Shape]) -> String {
    let binding = if parts.len() == 1 { Binding::Choice } else { Binding::Sequence };
    plain(parts)
        .unwrap_or_else(|| raw(&String::from_iter(parts.iter().map(|part| part.regex(binding)))))
}

fn plain(parts: &[Shape]) -> Option<String> {
    [false, true].into_iter().find_map(|folds| {
        let bytes = parts.iter().map(|part| part.letter(folds)).collect::<Option<Vec<u8>>>()?;
        let is_plain = bytes.is_ascii() && !is_surely_regex(str::from_utf8(&bytes).ok()?);
        let escaped = bytes.escape_ascii().to_string().replace("\\'", "'");
        is_plain.then(|| format!("\"{escaped}\"{}", if folds { "i" } else { "" }))
    })
}

/// `#` is always escaped in `regex`, so one of them is enough here.
fn raw(regex: &str) -> String {
    if regex.contains('"') { format!("r#\"{regex}\"#") } else { format!("r\"{regex}\"") }
}

fn count(min: u32, max: Option<u32>) -> String {
    match (min, max) {
        (0, None) => "*".into(),
        (1, None) => "+".into(),
        (0, Some(1)) => "?".into(),
        (_, None) => format!("{{{min},}}"),
        (_, Some(max)) if max == min => format!("{{{min}}}"),
        (_, Some(max)) => format!("{{{min},{max}}}"),
    }
}

fn class(set: &SymbolSet) -> String {
    let byte = |value: u32, special: &[u8]| match value as u8 {
        b'\n' => r"\n".into(),
        b'\r' => r"\r".into(),
        b'\t' => r"\t".into(),
        byte if special.contains(&byte) => format!("\\{}", char::from(byte)),
        byte @ b' '..=b'~' => char::from(byte).to_string(),
        byte => format!(r"\x{byte:02X}"),
    };
    let others = SymbolSet::bytes().without(set);
    let (sign, listed) = match set.ranges() {
        &[(only, last)] if only == last => return byte(only, br"\.+*?()|[]{}^$#"),
        _ if set.is_empty() || (others.len() < set.len() && !others.is_empty()) => ("^", &others),
        _ => ("", set),
    };
    let ranges = listed.ranges().iter().map(|&(first, last)| {
        let [from, to] = [first, last].map(|it| byte(it, br"\[]^-&~#"));
        match last - first {
            0 => from,
            1 => from + &to,
            _ => format!("{from}-{to}"),
        }
    });
    format!("[{sign}{}]", String::from_iter(ranges))
}
