//! Reading a pattern as flex does.
//!
//! flex puts the text of a definition in the place of `{NAME}`, mostly in parentheses. Where that
//! comes to the same, the definition is read once and keeps its name. Elsewhere its text is pushed back.

use super::Remark;
use super::cursor::{Cursor, is_blank, name_at};
use super::names::Names;
use super::shape::Shape;
use automata_syntax::diagnostic::nearest;
use automata_theory::{Map, SymbolSet};
use std::{fmt::Display, ops::Range, rc::Rc};

/// How deeply groups, repetitions and definitions may nest.
const MAX_DEPTH: usize = 100;

/// How many bytes of definitions may be pushed back in one file.
const MAX_EXPANSION: usize = 1 << 20;

/// The pattern of a rule.
pub struct Pattern {
    pub starts_line: bool,
    pub token: Shape,
    /// What `/` or `$` asks for.
    pub context: Option<Shape>,
}

/// What the first section says about patterns, and what has been made of it so far.
#[derive(Default)]
pub struct Definitions<'a> {
    pub texts: Map<&'a str, (Range<usize>, &'a [u8])>,
    pub ignores_case: bool,
    /// Whether `ab{3}` is `(ab){3}`.
    pub is_posix: bool,
    /// Whether no definition gets parentheses.
    pub is_lex: bool,
    /// Those that keep their names, each after those that it uses.
    pub kept: Vec<Kept>,
    /// What flex would refuse, although its meaning is plain.
    pub slips: Vec<Remark>,
    indices: Map<&'a str, usize>,
    names: Names,
    expansion: usize,
}

pub struct Kept {
    pub name: Rc<str>,
    pub place: Range<usize>,
    pub shape: Shape,
}

/// What `(?isx:…)` sets.
#[derive(Clone, Copy, PartialEq)]
struct Flags {
    ignores_case: bool,
    dot_takes_all: bool,
    skips_blanks: bool,
}

type Read<T> = Result<T, Remark>;

pub fn read<'a>(cursor: &mut Cursor<'a>, definitions: &mut Definitions<'a>) -> Read<Pattern> {
    let flags =
        Flags { ignores_case: definitions.ignores_case, dot_takes_all: false, skips_blanks: false };
    let mut reader = PatternReader {
        file: cursor.text,
        cursor: *cursor,
        pushed: Vec::new(),
        definitions,
        usual: flags,
        flags,
        depth: 0,
        is_in_context: false,
    };
    let pattern = reader.rule()?;
    *cursor = reader.cursor;
    Ok(pattern)
}

struct PatternReader<'a, 'b> {
    file: &'a [u8],
    /// In a definition, its text ends with that.
    cursor: Cursor<'a>,
    /// The texts that come before the cursor's, the next one last. None is empty.
    pushed: Vec<&'a [u8]>,
    definitions: &'b mut Definitions<'a>,
    usual: Flags,
    flags: Flags,
    depth: usize,
    is_in_context: bool,
}

impl<'a> PatternReader<'a, '_> {
    /// The next bytes, as far as they come from one text.
    fn rest(&self) -> &'a [u8] {
        self.pushed.last().copied().unwrap_or(self.cursor.rest())
    }

    fn advance(&mut self, length: usize) {
        match self.pushed.pop() {
            Some(text) => self.pushed.extend(Some(&text[length..]).filter(|it| !it.is_empty())),
            None => self.cursor.offset += length,
        }
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest().starts_with(prefix.as_bytes()).then(|| self.advance(prefix.len())).is_some()
    }

    /// Whether the pattern ends after the next `length` bytes.
    fn ends_after(&self, length: usize) -> bool {
        let texts = self.pushed.iter().rev().copied().chain([self.cursor.rest()]);
        texts.flatten().nth(length).is_none_or(|&byte| is_blank(byte) || byte == b'\n')
    }

    fn mistake(&self, message: impl Display) -> Remark {
        // What has been pushed back stands for the `{NAME}` that has just been passed.
        let offset = self.cursor.offset - usize::from(!self.pushed.is_empty());
        Cursor { offset, ..self.cursor }.remark(1, message)
    }

    fn is_at_anchored_definition(&self) -> bool {
        let definition = self.reference().and_then(|name| self.definitions.texts.get(name));
        definition.is_some_and(|(_, text)| text.starts_with(b"^"))
    }

    fn rule(&mut self) -> Read<Pattern> {
        if self.is_at_anchored_definition() {
            self.definition()?;
        }
        let (starts_line, token) = (self.eat("^"), self.choice()?);
        self.is_in_context = self.eat("/");
        let mut context = self.is_in_context.then(|| self.choice()).transpose()?;
        if context.is_none() && self.eat("$") {
            context = Some(Shape::byte(b'\n'));
        }
        match self.rest().first() {
            Some(b')') => Err(self.mistake("this `)` closes nothing\nhelp: for the character itself, write `\\)`")),
            Some(b'/' | b'$') => Err(self.mistake("a rule can have only one `/` or `$`\nhelp: for a line's end after `/`, write `\\n`")),
            _ if !self.pushed.is_empty() => Err(self.mistake("this definition has a blank, which ends the pattern\nhelp: put quotes around it")),
            _ => Ok(Pattern { starts_line, token, context }),
        }
    }

    fn choice(&mut self) -> Read<Shape> {
        let mut parts = vec![self.series()?];
        while self.eat("|") {
            parts.push(self.series()?);
        }
        Ok(Shape::choice(parts))
    }

    fn series(&mut self) -> Read<Shape> {
        let mut parts: Vec<Shape> = Vec::new();
        loop {
            self.skip_comments()?;
            let (min, max, is_count) = match self.rest() {
                [] | [b' ' | b'\t' | b'\n' | b'|' | b')' | b'/', ..] => break,
                [b'$', ..] if self.ends_after(1) => break,
                [b'{', b'0'..=b'9', ..] => self.count().map(|(min, max)| (min, max, true))?,
                _ if self.eat("*") => (0, None, false),
                _ if self.eat("+") => (1, None, false),
                _ if self.eat("?") => (0, Some(1), false),
                _ => {
                    parts.extend(self.atom()?);
                    continue;
                }
            };
            let body = match parts.pop() {
                Some(last) if is_count && self.definitions.is_posix => Shape::sequence(parts.drain(..).chain([last]).collect()),
                last => last.ok_or_else(|| self.mistake("there is nothing to repeat before this\nhelp: for the character itself, put quotes around it"))?,
            };
            self.check_depth(body.depth)?;
            parts.push(body.repeated(min, max));
        }
        match parts.is_empty() {
            true => Err(self.mistake("expected a pattern\nhelp: put quotes around `/`, `|` or a blank, and write `\"\"` for the empty text")),
            false => Ok(Shape::sequence(parts)),
        }
    }

    fn check_depth(&self, depth: usize) -> Read<()> {
        let message = format_args!(
            "this is nested more than {MAX_DEPTH} levels deep\nhelp: look for a definition that uses itself"
        );
        if depth < MAX_DEPTH { Ok(()) } else { Err(self.mistake(message)) }
    }

    fn skip_comments(&mut self) -> Read<()> {
        loop {
            let closer = match self.rest() {
                [b' ' | b'\t' | b'\n', ..] if self.flags.skips_blanks => "",
                [b'/', b'*', ..] if self.flags.skips_blanks => "*/",
                [b'(', b'?', b'#', ..] => ")",
                _ => return Ok(()),
            };
            let unclosed = self.mistake(format_args!(
                "this comment is never closed\nhelp: end it with `{closer}`"
            ));
            self.advance(if closer.is_empty() { 1 } else { 2 });
            while !closer.is_empty() && !self.eat(closer) {
                self.rest().first().ok_or_else(|| unclosed.clone())?;
                self.advance(1);
            }
        }
    }

    /// `None` if a text has been pushed back.
    fn atom(&mut self) -> Read<Option<Shape>> {
        Ok(Some(match self.rest() {
            [b'{', ..] if self.is_at_anchored_definition() => {
                return Err(self.mistake("this definition starts with `^`, so it can only start a rule\nhelp: move the `^` to the rule, or write `\\^` for the character itself"));
            }
            [b'{', ..] => return self.definition(),
            [b'(', ..] => self.group()?,
            [b'"', ..] => self.quoted()?,
            [b'[', ..] => Shape::bytes(self.classes()?),
            [b'}', ..] => {
                return Err(self.mistake(
                    "this `}` closes nothing\nhelp: for the character itself, write `\\}`",
                ));
            }
            [b'.', ..] => {
                self.advance(1);
                let line_end = if self.flags.dot_takes_all {
                    SymbolSet::new([])
                } else {
                    SymbolSet::one(b'\n'.into())
                };
                Shape::bytes(SymbolSet::bytes().without(&line_end))
            }
            _ => self.letter()?,
        }))
    }

    fn letter(&mut self) -> Read<Shape> {
        self.byte().map(|byte| Shape::bytes(self.range(byte, byte)))
    }

    fn group(&mut self) -> Read<Shape> {
        let (unclosed, outer) = (
            self.mistake("this `(` is never closed\nhelp: end it with `)` before the first blank"),
            self.flags,
        );
        self.advance(1);
        if !self.definitions.is_posix && self.eat("?") {
            let mut value = true;
            while !self.eat(":") {
                match self.rest().first() {
                    Some(b'i') => self.flags.ignores_case = value,
                    Some(b's') => self.flags.dot_takes_all = value,
                    Some(b'x') => self.flags.skips_blanks = value,
                    Some(b'-') => value = false,
                    _ => return Err(self.mistake("expected `i`, `s`, `x`, `-` or `:` after `(?`")),
                }
                self.advance(1);
            }
        }
        self.depth += 1;
        self.check_depth(self.depth)?;
        let inside = self.choice()?;
        (self.depth, self.flags) = (self.depth - 1, outer);
        match self.rest().first() {
            Some(b'/') => Err(self.mistake("`/` cannot stand inside parentheses or a definition\nhelp: for the character itself, write `\\/`")),
            _ => self.eat(")").then_some(inside).ok_or(unclosed),
        }
    }

    fn quoted(&mut self) -> Read<Shape> {
        let (unclosed, mut letters) =
            (self.mistake("this `\"` is never closed\nhelp: end it on the same line"), Vec::new());
        self.advance(1);
        while !self.eat("\"") {
            self.rest().first().filter(|&&byte| byte != b'\n').ok_or_else(|| unclosed.clone())?;
            letters.push(self.letter()?);
        }
        Ok(Shape::sequence(letters))
    }

    /// `{2}`, `{2,}` or `{2,5}`.
    fn count(&mut self) -> Read<(u32, Option<u32>)> {
        let inside = self.rest()[1..]
            .split_inclusive(|&byte| byte == b'}' || byte == b'\n')
            .next()
            .unwrap_or_default();
        let text =
            str::from_utf8(inside).ok().and_then(|it| it.strip_suffix('}')).unwrap_or_default();
        let (min, max) = text.split_once(',').unwrap_or((text, text));
        let bounds = min.parse().ok().zip(if max.is_empty() {
            Some(None)
        } else {
            max.parse().ok().map(Some)
        });
        let bounds = bounds.filter(|&(min, max)| max.is_none_or(|max| min <= max));
        let bounds = bounds.ok_or_else(|| {
            self.mistake("this is no count\nhelp: write `{2}`, `{2,}` or `{2,5}`")
        })?;
        if let (0, None | Some(0)) = bounds {
            let slip = self.mistake(
                "flex refuses this count\nhelp: write `*` for `{0,}`, and leave out what has `{0}`",
            );
            self.definitions.slips.push(slip);
        }
        self.advance(1 + inside.len());
        Ok(bounds)
    }

    /// The `NAME` of a `{NAME}` that comes next.
    fn reference(&self) -> Option<&'a str> {
        let rest = self.rest().strip_prefix(b"{")?;
        Some(name_at(rest)).filter(|name| !name.is_empty() && rest.get(name.len()) == Some(&b'}'))
    }

    fn text_of(&self, name: &str) -> Read<(Range<usize>, &'a [u8])> {
        self.definitions.texts.get(name).cloned().ok_or_else(|| {
            let near = nearest(name, self.definitions.texts.keys().copied());
            let help = near.map_or("define it above the first `%%`".into(), |near| {
                format!("did you mean `{near}`?")
            });
            self.mistake(format_args!("there is no definition `{name}`\nhelp: {help}"))
        })
    }

    fn definition(&mut self) -> Read<Option<Shape>> {
        let name = self.reference().ok_or_else(|| {
            self.mistake(
                "expected `{NAME}` or a count\nhelp: for the character itself, write `\\{`",
            )
        })?;
        let (place, text) = self.text_of(name)?;
        let ends_context =
            self.is_in_context && !self.flags.skips_blanks && self.ends_after(name.len() + 2);
        let is_bare = self.definitions.is_lex || text.starts_with(b"^") || text.ends_with(b"$");
        self.advance(name.len() + 2);
        // flex drops the parentheses at the end of a context, which only a `|` would notice.
        if is_bare || (ends_context && text.contains(&b'|')) {
            self.push_back(&[text])?;
        } else if self.flags != self.usual {
            self.push_back(&[b"(", text, b")"])?;
        } else {
            return self.kept(name, place).map(Some);
        }
        Ok(None)
    }

    fn push_back(&mut self, texts: &[&'a [u8]]) -> Read<()> {
        self.pushed.extend(texts.iter().rev());
        self.definitions.expansion += texts.iter().map(|text| text.len()).sum::<usize>();
        match self.definitions.expansion {
            ..MAX_EXPANSION => Ok(()),
            _ => Err(self.mistake("the definitions are too large when written out\nhelp: look for one that uses itself")),
        }
    }

    fn kept(&mut self, name: &'a str, place: Range<usize>) -> Read<Shape> {
        if !self.definitions.indices.contains_key(name) {
            self.check_depth(self.depth)?;
            let mut inner = PatternReader {
                cursor: Cursor { text: &self.file[..place.end], offset: place.start },
                pushed: Vec::new(),
                definitions: self.definitions,
                depth: self.depth + 1,
                is_in_context: false,
                ..*self
            };
            let shape = inner.choice()?;
            if !inner.rest().is_empty() {
                return Err(inner.mistake("a definition cannot go on here\nhelp: put quotes around a blank, `/` or `)`, and a comment on a line of its own"));
            }
            let Definitions { kept, indices, names, .. } = &mut *self.definitions;
            indices.insert(name, kept.len());
            kept.push(Kept { name: names.definition(name).into(), place, shape });
        }
        let Kept { name, shape, .. } = &self.definitions.kept[self.definitions.indices[name]];
        self.check_depth(shape.depth).map(|()| Shape::name(name.clone(), shape))
    }

    /// Classes with `{-}` or `{+}` between them.
    fn classes(&mut self) -> Read<SymbolSet> {
        let mut set = self.class()?;
        loop {
            self.skip_comments()?;
            let operator = match () {
                () if self.eat("{-}") => SymbolSet::without,
                () if self.eat("{+}") => SymbolSet::union,
                () => return Ok(set),
            };
            self.skip_comments()?;
            set = operator(&set, &self.class()?);
        }
    }

    fn class(&mut self) -> Read<SymbolSet> {
        let unclosed =
            self.mistake("this `[` is never closed\nhelp: end it with `]` on the same line");
        if !self.eat("[") {
            return Err(self.mistake("expected a class after `{-}` or `{+}`"));
        }
        let (is_negated, mut set, mut is_first) = (self.eat("^"), SymbolSet::new([]), true);
        while std::mem::take(&mut is_first) || !self.eat("]") {
            self.rest().first().filter(|&&byte| byte != b'\n').ok_or_else(|| unclosed.clone())?;
            if let Some(named) = self.posix_class()? {
                set = set.union(&named);
                continue;
            }
            let first = self.byte()?;
            let is_range =
                matches!(self.rest(), [b'-', next, ..] if !b"]\n".contains(next)) && self.eat("-");
            let backwards =
                self.mistake("this range runs backwards\nhelp: swap its ends, or put the `-` last");
            let last = if is_range { self.byte()? } else { first };
            set = set.union(&(first <= last).then(|| self.range(first, last)).ok_or(backwards)?);
        }
        Ok(if is_negated { SymbolSet::bytes().without(&set) } else { set })
    }

    /// flex ignores case in a range only if both its ends are letters.
    fn range(&self, first: u8, last: u8) -> SymbolSet {
        let folds =
            self.flags.ignores_case && first.is_ascii_alphabetic() && last.is_ascii_alphabetic();
        let other =
            Some((first ^ 0x20, last ^ 0x20)).filter(|(first, last)| folds && first <= last);
        SymbolSet::new(
            other
                .into_iter()
                .chain([(first, last)])
                .map(|(first, last)| (first.into(), last.into())),
        )
    }

    /// `[:alpha:]` or `[:^alpha:]`.
    fn posix_class(&mut self) -> Read<Option<SymbolSet>> {
        let Some(rest) = self.rest().strip_prefix(b"[:") else { return Ok(None) };
        let is_negated = rest.starts_with(b"^");
        let rest = &rest[usize::from(is_negated)..];
        let name = name_at(rest);
        if name.is_empty() || !rest[name.len()..].starts_with(b":]") {
            return Ok(None);
        }
        let has: fn(&u8) -> bool = match &name.to_ascii_lowercase()[..] {
            // flex finds these ambiguous, and adds nothing.
            "lower" | "upper" if self.flags.ignores_case && is_negated => |_| true,
            "lower" | "upper" if self.flags.ignores_case => u8::is_ascii_alphabetic,
            "alnum" => u8::is_ascii_alphanumeric,
            "alpha" => u8::is_ascii_alphabetic,
            "blank" => |&byte| is_blank(byte),
            "cntrl" => u8::is_ascii_control,
            "digit" => u8::is_ascii_digit,
            "graph" => u8::is_ascii_graphic,
            "lower" => u8::is_ascii_lowercase,
            "print" => |byte| (b' '..=b'~').contains(byte),
            "punct" => u8::is_ascii_punctuation,
            "space" => |byte| b" \t\n\x0B\x0C\r".contains(byte),
            "upper" => u8::is_ascii_uppercase,
            "xdigit" => u8::is_ascii_hexdigit,
            _ => return Err(self.mistake(format_args!("there is no class `[:{name}:]`\nhelp: write one such as `[:alpha:]`, `[:digit:]` or `[:space:]`"))),
        };
        self.advance(name.len() + 4 + usize::from(is_negated));
        let members = (0..=u8::MAX).filter(|byte| has(byte) != is_negated);
        Ok(Some(SymbolSet::new(members.map(|byte| (byte.into(), byte.into())))))
    }

    /// One byte, which may be escaped.
    fn byte(&mut self) -> Read<u8> {
        let (byte, length) = match self.rest() {
            [] | [b'\\'] | [b'\\', b'\n', ..] => {
                return Err(self.mistake(
                    "this `\\` escapes nothing\nhelp: for the character itself, write `\\\\`",
                ));
            }
            [b'\\', rest @ ..] => {
                escape(rest).map(|(byte, length)| (byte, length + 1)).unwrap_or((rest[0], 2))
            }
            [byte, ..] => (*byte, 1),
        };
        self.advance(length);
        Ok(byte)
    }
}

/// The byte that C means by a `\` before `rest`, and how much of `rest` that takes.
pub fn escape(rest: &[u8]) -> Option<(u8, usize)> {
    let number = |digits: &[u8], most: usize, radix: u32| {
        let digits = digits.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix));
        let (value, length) =
            digits.fold((0, 0), |(value, length), digit| (value * radix + digit, length + 1));
        (length > 0).then_some((value as u8, length))
    };
    match rest {
        [b'x', digits @ ..] => number(digits, 2, 16).map(|(byte, length)| (byte, length + 1)),
        [b'0'..=b'7', ..] => number(rest, 3, 8),
        _ => b"abtnvfr"
            .iter()
            .position(|letter| Some(letter) == rest.first())
            .map(|index| (7 + index as u8, 1)),
    }
}
