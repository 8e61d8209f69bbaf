//! A pattern of logos in our notation.
//!
//! The two start a regex with different flags. So each spelling is checked: we parse it as
//! `lexer!` would, and take the plainest one that gives the tree that logos gets.

use super::derived::{Derived, Folding, LogosRule, Quoted};
use super::{priority, version::Version};
use automata_analysis::construct::Encoding;
use automata_analysis::resolve::{is_surely_regex, regex_translator};
use automata_syntax::parse::{is_reserved, rust::is_name};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind};
use std::ops::Range;

/// The most bytes of a regex with its subpatterns written out.
const MAX_EXPANSION: usize = 1 << 20;

pub struct Ported {
    pub pattern: String,
    /// The priority that logos gives it.
    pub priority: usize,
    /// Whether it needs `#[lexer(literal)]`.
    pub looks_like_regex: bool,
    pub was_lazy: bool,
}

/// Writes the patterns of one enum.
pub struct Porter {
    encoding: Encoding,
    version: Version,
    /// Each subpattern's name, and its regex with its flags and with the earlier ones written out.
    subpatterns: Vec<(String, String)>,
}

/// How tightly a pattern in our notation holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Choice,
    Sequence,
    Repetition,
    Atom,
}

impl Porter {
    pub fn new(derived: &Derived) -> Porter {
        Porter {
            encoding: if derived.reads_bytes { Encoding::Bytes } else { Encoding::Text },
            version: derived.version,
            subpatterns: Vec::new(),
        }
    }

    /// The `let` for a subpattern. An error is the cause.
    pub fn define(&mut self, name: &str, literal: &Quoted) -> Result<String, String> {
        let (regex, flag) = (regex_of(literal, false), if literal.is_text { "u" } else { "-u" });
        // Before 0.16 a subpattern has the flags of the rule that uses it.
        let flag = if self.version < Version::V16 { "" } else { flag };
        let (pattern, expanded) =
            (self.pattern(&regex, literal.is_text, false)?, self.expand(&regex)?);
        self.subpatterns.push((name.into(), format!("(?{flag}:{expanded})")));
        Ok(format!("let {} = {pattern};", definition_name(name)))
    }

    pub fn rule(&self, rule: &LogosRule) -> Result<Ported, String> {
        let Quoted { value, is_text, .. } = &rule.literal;
        // In a byte string only ASCII letters have cases.
        let folding = rule.case().map(|it| if *is_text { it } else { Folding::Unicode });
        let regex = regex_of(&rule.literal, rule.is_token);
        let expanded = if rule.is_token { regex.clone() } else { self.expand(&regex)? };
        let tree = theirs(&expanded, *is_text, folding == Some(Folding::Unicode))?;
        let priority =
            rule.priority.unwrap_or_else(|| priority::of(rule, &expanded, &tree, self.version));
        let plain = |pattern| Ported {
            pattern,
            priority,
            looks_like_regex: false,
            was_lazy: is_lazy(&tree),
        };

        // In a regex `k` and `s` have a third case, outside ASCII. In our literals they do not.
        let has_third_case =
            |byte: &u8| *is_text && folding == Some(Folding::Unicode) && b"ksKS".contains(byte);
        if rule.is_token
            && (folding.is_none()
                || value.iter().all(|byte| byte.is_ascii() && !has_third_case(byte)))
        {
            let text = str::from_utf8(value).ok().filter(|_| *is_text);
            let literal = text.map_or_else(|| format!("b\"{}\"", value.escape_ascii()), quoted);
            let pattern = literal + if folding.is_some() { "i" } else { "" };
            return Ok(Ported {
                looks_like_regex: text.is_some_and(is_surely_regex),
                ..plain(pattern)
            });
        }
        let pattern = match folding {
            Some(Folding::Ascii) => self.folded_in_ascii(&expanded, &tree)?,
            _ if rule.is_token => self.regex(&regex, *is_text, true)?,
            _ if !is_text && self.version < Version::V16 => {
                self.regex(&expanded, false, folding.is_some())?
            }
            _ => self.pattern(&regex, *is_text, folding.is_some())?,
        };
        // Before 0.16 such a rule is allowed, and matches only text.
        let loses_empty = self.version < Version::V16 && tree.properties().minimum_len() == Some(0);
        Ok(plain(if loses_empty { format!("({pattern}) - \"\"") } else { pattern }))
    }

    /// One literal for `regex`, whose `tree` this is, in which ASCII letters alone ignore case.
    fn folded_in_ascii(&self, regex: &str, tree: &Hir) -> Result<String, String> {
        let wanted = normalized(&folded_in_ascii(tree));
        let is_right = |candidate: &String| {
            theirs(candidate, true, false).is_ok_and(|it| normalized(&it) == wanted)
        };
        let found = ["", "(?i)", "(?i-u)"]
            .map(|flags| format!("{flags}{regex}"))
            .into_iter()
            .find(is_right);
        self.regex(&found.unwrap_or_else(|| wanted.to_string()), true, false)
    }

    fn expand(&self, regex: &str) -> Result<String, String> {
        let (mut expanded, mut copied) = (String::new(), 0);
        for place in references(regex) {
            let name = &regex[place.start + 3..place.end - 1];
            let found = self.subpatterns.iter().find(|(known, _)| known == name);
            expanded += &regex[copied..place.start];
            expanded += &found.ok_or_else(|| format!("there is no subpattern `{name}`"))?.1;
            copied = place.end;
            if expanded.len() > MAX_EXPANSION {
                return Err("its subpatterns are too large when written out".into());
            }
        }
        Ok(expanded + &regex[copied..])
    }

    /// `regex` with the names of its subpatterns, unless flags reach into them.
    fn pattern(&self, regex: &str, is_unicode: bool, ignores_case: bool) -> Result<String, String> {
        let (expanded, places) = (self.expand(regex)?, references(regex));
        let mut masked = regex.to_owned();
        places
            .iter()
            .for_each(|place| masked.replace_range(place.start + 1..place.start + 3, "__"));
        let splitter = Unpicker { porter: self, regex, is_unicode, places };
        let tree = ast::parse::Parser::new()
            .parse(&masked)
            .ok()
            .filter(|it| !ignores_case && !has_flags(it));
        match tree.and_then(|tree| splitter.split(&tree)) {
            Some((pattern, _)) => Ok(pattern),
            None => self.regex(&expanded, is_unicode, ignores_case),
        }
    }

    /// One literal for a regex without subpatterns.
    fn regex(&self, regex: &str, is_unicode: bool, ignores_case: bool) -> Result<String, String> {
        let wanted = normalized(&theirs(regex, is_unicode, ignores_case)?);
        let tree =
            ast::parse::Parser::new().parse(regex).map_err(|error| error.kind().to_string())?;
        if let HirKind::Literal(hir::Literal(bytes)) = wanted.kind()
            && let Some(text) = str::from_utf8(bytes).ok().filter(|text| !is_surely_regex(text))
        {
            return Ok(quoted(text));
        }
        let bodies = [Respelling::Lazy, Respelling::Lines].map(|how| respelled(regex, &tree, how));
        let prefixes = ["", "(?u)", "(?-u)", "(?-mR)", "(?u-mR)", "(?-umR)"];
        let plain = prefixes
            .iter()
            .flat_map(|prefix| bodies.iter().map(move |body| format!("{prefix}{body}")));
        let mut candidates = plain
            .chain([format!("(?u-imR){wanted}")])
            .map(|it| escaped(&it))
            .chain([regex.to_owned()]);
        let found = candidates.find(|candidate| {
            let tree = ast::parse::Parser::new().parse(candidate).ok();
            let ours = tree.and_then(|tree| {
                regex_translator(self.encoding, ignores_case).translate(candidate, &tree).ok()
            });
            ours.is_some_and(|ours| !is_lazy(&ours) && normalized(&ours) == wanted)
        });
        let found = found.ok_or("it matches bytes that are not UTF-8")?;
        let hashes = (0..)
            .map(|count| "#".repeat(count))
            .find(|hashes| !found.contains(&format!("\"{hashes}")))
            .unwrap_or_default();
        Ok(format!("r{hashes}\"{found}\"{hashes}{}", if ignores_case { "i" } else { "" }))
    }
}

/// Cuts a regex into our operators, as far as it takes to set its subpatterns free.
struct Unpicker<'a> {
    porter: &'a Porter,
    regex: &'a str,
    is_unicode: bool,
    places: Vec<Range<usize>>,
}

impl Unpicker<'_> {
    fn has_reference(&self, tree: &Ast) -> bool {
        self.places.iter().any(|place| range(tree.span()).contains(&place.start))
    }

    fn split(&self, tree: &Ast) -> Option<(String, Tightness)> {
        let own = range(tree.span());
        match tree {
            _ if !self.has_reference(tree) => self.plain(own),
            _ if self.places.contains(&own) => {
                Some((definition_name(&self.regex[own.start + 3..own.end - 1]), Tightness::Atom))
            }
            Ast::Group(group) => self.split(&group.ast),
            Ast::Repetition(repetition) => {
                let operator = &self.regex[range(&repetition.op.span)];
                let operator =
                    if repetition.greedy { operator } else { &operator[..operator.len() - 1] };
                Some((
                    bound(self.split(&repetition.ast)?, Tightness::Atom) + operator,
                    Tightness::Repetition,
                ))
            }
            Ast::Concat(concat) => self.list(&concat.asts, " ", Tightness::Sequence),
            Ast::Alternation(alternation) => self.list(&alternation.asts, " | ", Tightness::Choice),
            _ => None,
        }
    }

    fn list(
        &self,
        parts: &[Ast],
        separator: &str,
        binding: Tightness,
    ) -> Option<(String, Tightness)> {
        let runs =
            parts.chunk_by(|a, b| !self.has_reference(a) && !self.has_reference(b)).map(|run| {
                match run {
                    [only] => self.split(only),
                    _ => {
                        self.plain(run.first()?.span().start.offset..run.last()?.span().end.offset)
                    }
                }
            });
        let parts = runs.map(|part| Some(bound(part?, binding))).collect::<Option<Vec<_>>>()?;
        Some((parts.join(separator), binding))
    }

    fn plain(&self, range: Range<usize>) -> Option<(String, Tightness)> {
        let literal = if range.is_empty() {
            Ok(quoted(""))
        } else {
            self.porter.regex(&self.regex[range], self.is_unicode, false)
        };
        Some((literal.ok()?, Tightness::Atom))
    }
}

fn bound((pattern, own): (String, Tightness), needed: Tightness) -> String {
    if own < needed { format!("({pattern})") } else { pattern }
}

fn range(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

fn definition_name(name: &str) -> String {
    if is_name(name) && !is_reserved(name) { name.into() } else { format!("{name}_") }
}

/// A Rust string that is not raw.
fn quoted(text: &str) -> String {
    if text == "\"" { "'\"'".into() } else { format!("{text:?}") }
}

/// The places of `(?&name)`.
fn references(regex: &str) -> Vec<Range<usize>> {
    let place = |(start, _)| {
        let rest = regex[start + 3..]
            .trim_start_matches(|it: char| it.is_ascii_alphanumeric() || it == '_');
        let end = regex.len() - rest.len();
        (rest.starts_with(')') && end > start + 3).then_some(start..end + 1)
    };
    regex.match_indices("(?&").filter_map(place).collect()
}

/// The regex that logos makes of a string, which `is_exact` for a token.
fn regex_of(Quoted { value, is_text, .. }: &Quoted, is_exact: bool) -> String {
    let text = |text: &str| if is_exact { regex_syntax::escape(text) } else { text.into() };
    let byte = |&byte: &u8| {
        if byte.is_ascii() { text(&char::from(byte).to_string()) } else { format!(r"\x{byte:02X}") }
    };
    if *is_text { text(&String::from_utf8_lossy(value)) } else { value.iter().map(byte).collect() }
}

/// `regex` with escapes for the characters that a raw string would not show.
fn escaped(regex: &str) -> String {
    let mut text = String::new();
    for letter in regex.chars() {
        let is_hidden = letter != ' ' && !automata_source::is_visible(letter);
        if is_hidden && (text.len() - text.trim_end_matches('\\').len()) % 2 == 1 {
            text.pop();
        }
        match letter {
            '\t' | '\n' | '\r' => text.extend(letter.escape_default()),
            _ if is_hidden => text += &format!(r"\x{{{:02X}}}", u32::from(letter)),
            _ => text.push(letter),
        }
    }
    text
}

fn theirs(regex: &str, is_unicode: bool, ignores_case: bool) -> Result<Hir, String> {
    let mut parser = regex_syntax::ParserBuilder::new()
        .utf8(false)
        .unicode(is_unicode)
        .case_insensitive(ignores_case)
        .build();
    parser.parse(regex).map_err(|error| {
        error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").into()
    })
}

fn folded_in_ascii(tree: &Hir) -> Hir {
    let parts = || tree.kind().subs().iter().map(folded_in_ascii).collect();
    let folded = |mut class: hir::ClassUnicode| {
        let letters = ('A'..='z').filter(|it| {
            it.is_ascii_alphabetic()
                && class.iter().any(|range| (range.start()..=range.end()).contains(it))
        });
        let others = Vec::from_iter(
            letters
                .map(|it| char::from(it as u8 ^ 0x20))
                .map(|it| hir::ClassUnicodeRange::new(it, it)),
        );
        class.union(&hir::ClassUnicode::new(others));
        Hir::class(hir::Class::Unicode(class))
    };
    match tree.kind() {
        HirKind::Literal(hir::Literal(bytes)) => {
            let one = |it| folded(hir::ClassUnicode::new([hir::ClassUnicodeRange::new(it, it)]));
            Hir::concat(String::from_utf8_lossy(bytes).chars().map(one).collect())
        }
        HirKind::Class(hir::Class::Unicode(class)) => folded(class.clone()),
        HirKind::Class(hir::Class::Bytes(class)) => {
            class.to_unicode_class().map_or(tree.clone(), folded)
        }
        HirKind::Repetition(it) => Hir::repetition(it.with(folded_in_ascii(&it.sub))),
        HirKind::Capture(group) => folded_in_ascii(&group.sub),
        HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        _ => tree.clone(),
    }
}

fn is_lazy(tree: &Hir) -> bool {
    matches!(tree.kind(), HirKind::Repetition(it) if !it.greedy)
        || tree.kind().subs().iter().any(is_lazy)
}

/// `tree` without what no longest match depends on: groups, laziness, and how an ASCII class is stored.
fn normalized(tree: &Hir) -> Hir {
    let parts = || tree.kind().subs().iter().map(normalized).collect();
    match tree.kind() {
        HirKind::Class(hir::Class::Bytes(class)) => {
            class.to_unicode_class().map_or(tree.clone(), |it| Hir::class(hir::Class::Unicode(it)))
        }
        HirKind::Repetition(it) => {
            Hir::repetition(hir::Repetition { greedy: true, ..it.with(normalized(&it.sub)) })
        }
        HirKind::Capture(group) => normalized(&group.sub),
        HirKind::Concat(_) => Hir::concat(parts()),
        HirKind::Alternation(_) => Hir::alternation(parts()),
        _ => tree.clone(),
    }
}

fn children(tree: &Ast) -> &[Ast] {
    match tree {
        Ast::Repetition(it) => std::slice::from_ref(&it.ast),
        Ast::Group(it) => std::slice::from_ref(&it.ast),
        Ast::Concat(it) => &it.asts,
        Ast::Alternation(it) => &it.asts,
        _ => &[],
    }
}

fn has_flags(tree: &Ast) -> bool {
    let is_flagged =
        matches!(tree, Ast::Group(group) if group.flags().is_some_and(|it| !it.items.is_empty()));
    is_flagged || matches!(tree, Ast::Flags(_)) || children(tree).iter().any(has_flags)
}

#[derive(Clone, Copy, PartialEq)]
enum Respelling {
    /// Drops the `?` of lazy quantifiers.
    Lazy,
    /// That, and spells out what `.`, `^` and `$` mean to logos.
    Lines,
}

fn respelled(regex: &str, tree: &Ast, how: Respelling) -> String {
    let (mut pending, mut edits) = (vec![tree], Vec::new());
    while let Some(tree) = pending.pop() {
        pending.extend(children(tree));
        let own = range(tree.span());
        edits.extend(match (tree, &regex[own.clone()]) {
            (Ast::Repetition(it), _) if !it.greedy => Some((own.end - 1..own.end, "")),
            _ if how == Respelling::Lazy => None,
            (Ast::Dot(_), _) => Some((own, r"[^\n]")),
            (Ast::Assertion(_), "^") => Some((own, r"\A")),
            (Ast::Assertion(_), "$") => Some((own, r"\z")),
            _ => None,
        });
    }
    edits.sort_by_key(|(range, _)| range.start);
    edits.into_iter().rev().fold(regex.to_owned(), |mut text, (range, new)| {
        text.replace_range(range, new);
        text
    })
}
