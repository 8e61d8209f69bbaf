//! Regexes: `regex-syntax` parses them, and we translate its tree.

use super::captures::{Burial, CaptureSpec, WrittenCaptures};
use super::literal::{self, characters, not_utf8};
use crate::construct::{Anchor, Encoding, Look, Pattern, Place};
use automata_syntax::diagnostic::{Diagnostic, Region};
use automata_syntax::parse::MAX_NESTING;
use automata_theory::{SymbolSet, Term};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind};
use std::rc::Rc;

/// A regex as it stands in the grammar.
#[derive(Clone)]
pub struct RegexText {
    pub text: Rc<str>,
    pub region: Region,
}

impl RegexText {
    /// A mistake, with the line of the regex that holds `span` and a caret under it.
    fn mistake(&self, message: &str, span: Option<ast::Span>) -> Diagnostic {
        const MARGIN: usize = 40;
        let Some(span) = span else { return Diagnostic::new(self.region, message) };
        let printable = |character: char| if character.is_control() { ' ' } else { character };
        let before = self.text[..span.start.offset].rsplit('\n').next().unwrap_or_default();
        let before: String = before
            .chars()
            .skip(before.chars().count().saturating_sub(MARGIN))
            .map(printable)
            .collect();
        let rest: String = self.text[span.start.offset..]
            .lines()
            .next()
            .unwrap_or_default()
            .chars()
            .take(MARGIN)
            .map(printable)
            .collect();
        let width = self.text[span.start.offset..span.end.offset]
            .chars()
            .count()
            .min(rest.chars().count())
            .max(1);
        let (indent, carets) = (" ".repeat(before.chars().count()), "^".repeat(width));
        Diagnostic::new(
            self.region,
            format_args!("{message}\n    {before}{rest}\n    {indent}{carets}"),
        )
    }
}

/// Where each assertion of a grammar was written, by [`Place`].
#[derive(Default)]
pub struct Places(Vec<(RegexText, Option<ast::Span>)>);

impl Places {
    pub fn misplaced(&self, place: Place) -> Diagnostic {
        let (source, span) = &self.0[place.index()];
        source
            .mistake("an assertion cannot stand here", *span)
            .note(r"`^`, `\A` and `\b` work at the start of a rule; `$`, `\z` and `\b` at its end, and in lookahead")
            .help(r"for the character itself, write `\^` or `\$`")
    }
}

pub fn regex(
    source: &RegexText,
    ignores_case: bool,
    encoding: Encoding,
    places: &mut Places,
    captures: &mut WrittenCaptures,
) -> Result<Pattern, Diagnostic> {
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(MAX_NESTING).build();
    let mut ast = parser.parse(&source.text).map_err(|error| syntax_error(source, &error))?;
    keep_alternatives(&mut ast);
    let hir = regex_translator(encoding, ignores_case)
        .translate(&source.text, &ast)
        .map_err(|error| meaning_error(source, &error))?;

    let Ok(mut landmarks) = ast::visit(&ast, Landmarks::default());
    // Simplification can merge assertions. Then we cannot say which is which.
    if count_assertions(&hir) != landmarks.assertions.len() {
        landmarks.assertions.clear();
    }
    landmarks.assertions.reverse();
    Translator { source, encoding, places, captures, landmarks }.pattern(&hir)
}

/// Has the flags that a regex starts with.
pub fn regex_translator(encoding: Encoding, ignores_case: bool) -> hir::translate::Translator {
    let mut translator = hir::translate::TranslatorBuilder::new();
    translator.unicode(encoding == Encoding::Text).utf8(encoding == Encoding::Text);
    translator.multi_line(true).crlf(true).case_insensitive(ignores_case).build()
}

/// A regex that stands by itself, and describes whole strings.
pub fn whole_string_regex(text: &str) -> Result<Term, Diagnostic> {
    let (source, mut places) = (
        RegexText { text: text.into(), region: proc_macro2::Span::call_site().into() },
        Places::default(),
    );
    let pattern =
        regex(&source, false, Encoding::Text, &mut places, &mut WrittenCaptures::default())?;
    pattern.whole().map_err(|place| {
        source.mistake(
            "a word boundary needs a lexer: this regex describes whole strings",
            places.0[place.index()].1,
        )
    })
}

fn syntax_error(source: &RegexText, error: &ast::Error) -> Diagnostic {
    let mistake = |message: &str| source.mistake(message, Some(*error.span()));
    match error.kind() {
        ast::ErrorKind::UnsupportedLookAround if source.text[error.span().start.offset..].starts_with("(?<") => {
            mistake("a regex cannot look behind").help(r"start the rule with `^` or `\b`, or put it in a mode")
        }
        ast::ErrorKind::UnsupportedLookAround => {
            mistake("a regex cannot look ahead").help(r#"write `r"p" before r"q"` for `p(?=q)`, and `r"p" not before r"q"` for `p(?!q)`"#)
        }
        ast::ErrorKind::UnsupportedBackreference => mistake("a finite automaton cannot match a back-reference")
            .help(r#"capture the delimiter, and name it in a closer: `<quote: "'" | "`"> closed by quote`"#),
        ast::ErrorKind::FlagUnrecognized if source.text[..error.span().end.offset].ends_with("(?&") => {
            let name = source.text[error.span().end.offset..].split(')').next().unwrap_or_default();
            mistake("a regex cannot refer to a definition").help(format_args!(r#"write `let {name} = …;` above the enum, and the name between two regexes: `r"a" {name} r"b"`"#))
        }
        ast::ErrorKind::NestLimitExceeded(limit) => mistake("this regex is nested too deeply").note(format_args!("the limit is {limit} levels")),
        kind => mistake(&format!("invalid regex: {kind}")).help(r#"escape a special character with `\`, or write fixed text without the `r`"#),
    }
}

fn meaning_error(source: &RegexText, error: &hir::Error) -> Diagnostic {
    let span = Some(*error.span());
    match error.kind() {
        hir::ErrorKind::InvalidUtf8 => not_utf8(source.region),
        hir::ErrorKind::UnicodeNotAllowed => source
            .mistake("Unicode is switched off here", span)
            .help("to match the UTF-8 of these characters, wrap them in `(?u:…)`"),
        kind => source.mistake(&format!("invalid regex: {kind}"), span),
    }
}

/// Puts each alternative in a group, which stops `regex-syntax` from turning `a|b`
/// into `[ab]`. The NFA is then the one that a textbook draws.
fn keep_alternatives(ast: &mut Ast) {
    let sets_flags = |ast: &Ast| match ast {
        Ast::Concat(concat) => concat.asts.iter().any(|part| matches!(part, Ast::Flags(_))),
        other => matches!(other, Ast::Flags(_)),
    };
    match ast {
        Ast::Repetition(repetition) => keep_alternatives(&mut repetition.ast),
        Ast::Group(group) => keep_alternatives(&mut group.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(keep_alternatives),
        Ast::Alternation(alternation) => {
            for part in &mut alternation.asts {
                keep_alternatives(part);
                // Flags reach into the later alternatives, and a group would end them.
                if !sets_flags(part) {
                    let span = *part.span();
                    let ast = Box::new(std::mem::replace(part, Ast::empty(span)));
                    *part =
                        Ast::group(ast::Group { span, kind: ast::GroupKind::CaptureIndex(1), ast });
                }
            }
        }
        _ => {}
    }
}

fn count_assertions(hir: &Hir) -> usize {
    usize::from(matches!(hir.kind(), HirKind::Look(_)))
        + hir.kind().subs().iter().map(count_assertions).sum::<usize>()
}

/// The spans that an error may need. The translated tree has none.
#[derive(Default)]
struct Landmarks {
    assertions: Vec<ast::Span>,
    lazy: Option<ast::Span>,
}

impl ast::Visitor for Landmarks {
    type Output = Self;
    type Err = std::convert::Infallible;

    fn finish(self) -> Result<Self, Self::Err> {
        Ok(self)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Self::Err> {
        match ast {
            Ast::Assertion(assertion) => self.assertions.push(assertion.span),
            Ast::Repetition(repetition) if !repetition.greedy => {
                self.lazy = self.lazy.or(Some(repetition.op.span));
            }
            _ => {}
        }
        Ok(())
    }
}

struct Translator<'a> {
    source: &'a RegexText,
    encoding: Encoding,
    places: &'a mut Places,
    captures: &'a mut WrittenCaptures,
    landmarks: Landmarks,
}

impl Translator<'_> {
    fn pattern(&mut self, hir: &Hir) -> Result<Pattern, Diagnostic> {
        let placed = match hir.kind() {
            HirKind::Empty => Ok(Term::epsilon().into()),
            HirKind::Literal(text) => {
                Ok(literal::literal(&text.0, false, self.encoding, self.source.region)?.into())
            }
            HirKind::Class(hir::Class::Unicode(class)) => {
                Ok(characters(literal::symbols(class), self.encoding).into())
            }
            HirKind::Class(hir::Class::Bytes(class)) => Ok(Term::set(SymbolSet::new(
                class.iter().map(|range| (range.start().into(), range.end().into())),
            ))
            .into()),
            HirKind::Look(look) => Ok(self.anchor(*look)?.into()),
            HirKind::Repetition(repetition) if !repetition.greedy => {
                let mistake = self.source.mistake(
                    "a lexer takes the longest match, so a quantifier cannot be lazy",
                    self.landmarks.lazy,
                );
                return Err(
                    mistake.help(r#"to stop at the first closer, use `until`: `"/*" until "*/"`"#)
                );
            }
            HirKind::Repetition(repetition) => {
                let body = self.pattern(&repetition.sub)?;
                if (repetition.min, repetition.max) != (0, Some(1)) {
                    self.captures.bury(&body, Burial::Repetition)?;
                }
                body.repeat(repetition.min, repetition.max)
            }
            HirKind::Capture(group) => Ok(match (&group.name, self.pattern(&group.sub)?) {
                (Some(name), body) => {
                    let capture = CaptureSpec::new(Some(name.to_string()), self.source.region);
                    self.captures.add(body, CaptureSpec { is_group: true, ..capture })
                }
                (None, body) => body,
            }),
            HirKind::Concat(parts) => Pattern::sequence(self.patterns(parts)?),
            HirKind::Alternation(parts) => Ok(Pattern::choice(self.patterns(parts)?)),
        };
        placed.map_err(|place| self.places.misplaced(place))
    }

    fn patterns(&mut self, parts: &[Hir]) -> Result<Vec<Pattern>, Diagnostic> {
        parts.iter().map(|part| self.pattern(part)).collect()
    }

    fn anchor(&mut self, look: hir::Look) -> Result<Anchor, Diagnostic> {
        use hir::Look::{End, EndCRLF, EndLF, Start, StartCRLF, StartLF};
        let span = self.landmarks.assertions.pop();
        if self.encoding == Encoding::Bytes && hir::LookSet::singleton(look).contains_word_unicode()
        {
            let mistake = self.source.mistake("a byte lexer has no Unicode word boundary", span);
            return Err(mistake.help(r"write `(?-u:\b)` for the ASCII one"));
        }
        let place = Place::new(self.places.0.len());
        self.places.0.push((self.source.clone(), span));
        let start_only = matches!(look, Start | StartLF | StartCRLF).then_some(place);
        let end_only = matches!(look, End | EndLF | EndCRLF).then_some(place);
        Ok(Anchor { look: Look::new(look), place, start_only, end_only })
    }
}
