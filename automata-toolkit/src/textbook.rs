//! Regexes as books write them: `(0+1)*01`.

use super::symbols::{as_regex, escaped};
use automata_analysis::resolve::whole_string_regex;
use automata_syntax::parse::MAX_NESTING;
use automata_theory::{SymbolSet, Term, TermKind};

const UNION: &str = "+|∪";
const STAR: &str = "*∗⋆";
const DOT: &str = "·⋅∙∘";
const EMPTY: &str = "εϵλ";
const NOTHING: &str = "∅Ø";
/// The other signs that need a backslash to be symbols.
const OTHERS: &str = r"⁺?^()[]\Σ";

/// A larger set of symbols is written as a class.
const MAX_LISTED: usize = 16;

/// Why a text is no such regex, and the offset of the cause.
pub type Slip = (&'static str, usize);

pub fn parse(text: &str) -> Result<Term, Slip> {
    let mut parser = TextbookParser { text, rest: text };
    let regex = parser.union(0)?;
    if parser.peek().is_some() { Err(parser.slip("this closes no parenthesis")) } else { Ok(regex) }
}

struct TextbookParser<'a> {
    text: &'a str,
    rest: &'a str,
}

impl TextbookParser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn eat(&mut self, signs: &str) -> bool {
        let sign = self.peek().filter(|&sign| signs.contains(sign));
        self.rest = &self.rest[sign.map_or(0, char::len_utf8)..];
        sign.is_some()
    }

    fn slip(&self, message: &'static str) -> Slip {
        (message, self.text.len() - self.rest.len())
    }

    fn union(&mut self, depth: u32) -> Result<Term, Slip> {
        let mut parts = vec![self.product(depth)?];
        while self.eat(UNION) {
            parts.push(self.product(depth)?);
        }
        Ok(Term::choice(parts))
    }

    fn product(&mut self, depth: u32) -> Result<Term, Slip> {
        let mut parts = vec![self.power(depth)?];
        while self.eat(DOT) || self.peek().is_some_and(|sign| sign != ')' && !UNION.contains(sign))
        {
            parts.push(self.power(depth)?);
        }
        Ok(Term::sequence(parts))
    }

    fn power(&mut self, depth: u32) -> Result<Term, Slip> {
        let (atom, mut bounds) = (self.atom(depth)?, None);
        loop {
            let is_raised = self.eat("^");
            let (min, max) = match () {
                () if self.eat(STAR) => (0, None),
                () if self.eat("⁺") || (is_raised && self.eat("+")) => (1, None),
                () if is_raised => return Err(self.slip("only `*` or `+` can be raised")),
                () if self.eat("?") => (0, Some(1)),
                () => {
                    return Ok(bounds
                        .into_iter()
                        .fold(atom, |atom, (min, max)| atom.repeat(min, max)));
                }
            };
            // Several in a row are one, so that they add no depth.
            bounds = Some(bounds.map_or((min, max), |(least, most): (u32, Option<u32>)| {
                (least * min, most.and(max))
            }));
        }
    }

    fn atom(&mut self, depth: u32) -> Result<Term, Slip> {
        let sign = self.peek().filter(|&sign| ![UNION, STAR, DOT, "⁺?^)]"].concat().contains(sign));
        let missing = "expected a symbol, ε, ∅ or `(`\nhelp: here `+` is union, and one or more is `⁺` or `^+`; for a sign as a symbol, write `\\+`";
        match sign.ok_or_else(|| self.slip(missing))? {
            '(' if depth == MAX_NESTING => Err(self.slip("this is nested too deeply")),
            '(' => {
                let opening = self.slip("this parenthesis is not closed");
                self.eat("(");
                let inside =
                    if self.peek() == Some(')') { Term::epsilon() } else { self.union(depth + 1)? };
                if self.eat(")") { Ok(inside) } else { Err(opening) }
            }
            'Σ' => {
                Err(self.slip("Σ is not known here\nhelp: write the alphabet out, as in `(0+1)`"))
            }
            '[' | '\\' => self.class(),
            sign => {
                self.rest = &self.rest[sign.len_utf8()..];
                Ok(match sign {
                    _ if EMPTY.contains(sign) => Term::epsilon(),
                    _ if NOTHING.contains(sign) => Term::nothing(),
                    _ => Term::word([sign.into()]),
                })
            }
        }
    }

    /// An escape or a class, which are written as in any other regex.
    fn class(&mut self) -> Result<Term, Slip> {
        let mut signs = self.rest.chars();
        let length = match (signs.next(), signs.next()) {
            (Some('\\'), Some(sign)) if !sign.is_ascii_alphanumeric() => {
                self.rest = signs.as_str();
                return Ok(Term::word([sign.into()]));
            }
            (Some('\\'), _) if signs.as_str().starts_with('{') => {
                self.rest.find('}').map(|end| end + 1)
            }
            (Some('\\'), sign) => Some(if sign == Some('x') { 4 } else { 2 }),
            _ => class_length(self.rest),
        };
        let class = length
            .and_then(|length| Some((whole_string_regex(self.rest.get(..length)?).ok()?, length)));
        let (class, length) = class
            .filter(|(class, _)| matches!(class.kind(), TermKind::Set(_)))
            .ok_or_else(|| self.slip("this is no symbol and no class"))?;
        if self.rest.starts_with('[')
            && self.rest[..length].contains(['(', '+', '*'])
            && !self.rest[..length].contains(['-', '\\', '^'])
        {
            return Err(
                self.slip("brackets make a class of symbols here\nhelp: group with parentheses")
            );
        }
        self.rest = &self.rest[length..];
        Ok(class)
    }
}

fn class_length(text: &str) -> Option<usize> {
    let (mut depth, mut is_escaped) = (0, false);
    let end = text.find(|sign: char| {
        depth += if is_escaped { 0 } else { i32::from(sign == '[') - i32::from(sign == ']') };
        is_escaped = !is_escaped && sign == '\\';
        depth == 0
    });
    end.map(|end| end + 1)
}

/// `regex` with only what books have: no counts, no `?`, and few classes.
pub fn simplified(regex: &Term) -> Term {
    match regex.kind() {
        TermKind::Set(set) if (2..=MAX_LISTED).contains(&set.len()) => {
            Term::choice(set.symbols().map(|symbol| Term::word([symbol])))
        }
        TermKind::Sequence(parts) if !parts.is_empty() => {
            Term::sequence(parts.iter().map(simplified))
        }
        TermKind::Choice(parts) => Term::choice(parts.iter().map(simplified)),
        TermKind::Repeat { body, min, max } => {
            let body = simplified(body);
            let (copies, last) = match *max {
                None => (min.saturating_sub(1), vec![body.clone().repeat((*min).min(1), None)]),
                Some(max) => (
                    *min,
                    vec![Term::choice([Term::epsilon(), body.clone()]); (max - min) as usize],
                ),
            };
            Term::sequence(std::iter::repeat_n(body, copies as usize).chain(last))
        }
        _ => regex.clone(),
    }
}

/// One symbol of `set`.
pub fn symbols(set: &SymbolSet) -> String {
    match *set.ranges() {
        [] => "∅".into(),
        [(first, last)] if first == last => {
            escaped(first, &[UNION, STAR, DOT, EMPTY, NOTHING, OTHERS].concat())
        }
        _ => Some(as_regex(set)).filter(|class| parse(class).is_ok()).unwrap_or_else(|| {
            as_regex(set).replace('+', r"\+").replace('*', r"\*").replace('(', r"\(")
        }),
    }
}
