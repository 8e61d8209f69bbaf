//! Writes the lines of an outline, with the comments and the blank lines that the text has between their pieces.

use super::outline::{Joint, Line, Piece, Role};
use std::ops::Range;

/// A longer line is broken, where it can be.
const WIDTH: usize = 100;

const INDENT: &str = "    ";

/// A comment, with the number of line ends before it.
struct Comment<'a> {
    breaks: usize,
    text: &'a str,
}

/// What lies between two pieces.
struct Gap<'a> {
    comments: Vec<Comment<'a>>,
    /// The line ends after the last comment.
    breaks: usize,
}

impl Gap<'_> {
    fn of(mut text: &str) -> Gap<'_> {
        let mut gap = Gap { comments: Vec::new(), breaks: 0 };
        while let Some(first) = text.chars().next() {
            let length = comment_length(text);
            let (taken, rest) = text.split_at(length.unwrap_or(first.len_utf8()));
            match (length, first) {
                (Some(_), _) => {
                    let breaks = std::mem::take(&mut gap.breaks);
                    gap.comments.push(Comment { breaks, text: taken.trim_end() });
                }
                (None, '\n') => gap.breaks += 1,
                // The end of the last line has moved up, and leaves no blank line behind.
                (None, ',' | ';') => gap.breaks = usize::from(gap.ends_line()),
                _ => {}
            }
            text = rest;
        }
        gap
    }

    /// Whether nothing can follow on the line of its last comment.
    fn ends_line(&self) -> bool {
        self.comments.last().is_some_and(|comment| comment.text.starts_with("//"))
    }
}

/// That of the comment which starts `text`.
fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut depth, mut end) = (usize::from(text.starts_with("/*")), 2);
    while depth > 0 {
        match text.as_bytes().get(end..end + 2)? {
            b"/*" => (depth, end) = (depth + 1, end + 2),
            b"*/" if depth == 1 => return Some(end + 2),
            b"*/" => (depth, end) = (depth - 1, end + 2),
            _ => end += 1,
        }
    }
    None
}

fn width(text: &str) -> usize {
    text.chars().map(|symbol| if symbol == '\t' { INDENT.len() } else { 1 }).sum()
}

/// The blanks that start the last line of `text`.
fn indentation(text: &str) -> &str {
    let line = text.rsplit('\n').next().unwrap_or_default();
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

pub struct Printer<'a> {
    text: &'a str,
    /// What has yet to be copied.
    rest: Range<usize>,
    line_end: &'static str,
    /// The indentation of the macro's own line, if the grammar is in one.
    margin: Option<&'a str>,
    indent: &'a str,
    output: String,
}

impl<'a> Printer<'a> {
    pub fn file(text: &'a str) -> Self {
        let is_crlf = text.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r'));
        let line_end = if is_crlf { "\r\n" } else { "\n" };
        let output = String::new();
        Printer { text, rest: 0..text.len(), line_end, margin: None, indent: INDENT, output }
    }

    /// For the bytes `inside` a macro. The Rust around it says how far to indent, since rustfmt can be told that.
    pub fn invocation(text: &'a str, inside: Range<usize>) -> Self {
        let margin = indentation(&text[..inside.start]);
        let first = text[inside.clone()].lines().skip(1).find(|line| !line.trim().is_empty());
        let own = first.and_then(|line| indentation(line).strip_prefix(margin));
        let indent = own.filter(|own| ["\t", "  "].contains(own)).unwrap_or(INDENT);
        Printer { rest: inside, margin: Some(margin), indent, ..Printer::file(text) }
    }

    pub fn print(mut self, lines: &[Line]) -> String {
        let mut is_first = true;
        for line in lines {
            let gap = self.gap_before(&line.pieces[0].bytes);
            let closes = line.role == Role::Closes;
            self.comments(&gap, line.depth + usize::from(closes), is_first);
            let follows_comment = gap.breaks == 0 && gap.comments.iter().any(|it| it.breaks > 0);
            match () {
                () if closes && is_first && gap.comments.is_empty() => {}
                () if follows_comment && !closes => self.output.push(' '),
                () => {
                    let is_top = is_first && gap.comments.is_empty();
                    self.new_line(line.depth, gap.breaks > 1 && !closes && !is_top);
                }
            }
            self.line(line);
            is_first = line.role == Role::Opens;
        }
        self.comments(&Gap::of(&self.text[self.rest.clone()]), 0, is_first);
        if !self.output.is_empty() {
            self.output.extend([self.line_end, self.margin.unwrap_or_default()]);
        }
        self.output
    }

    /// The span of a doc comment has the first half of a CRLF.
    fn piece(&self, bytes: &Range<usize>) -> &'a str {
        self.text[bytes.clone()].trim_end_matches('\r')
    }

    fn gap_before(&mut self, bytes: &Range<usize>) -> Gap<'a> {
        Gap::of(&self.text[std::mem::replace(&mut self.rest.start, bytes.end)..bytes.start])
    }

    fn new_line(&mut self, depth: usize, leaves_blank: bool) {
        if !self.output.is_empty() || self.margin.is_some() {
            self.output += &self.line_end.repeat(1 + usize::from(leaves_blank));
        }
        self.output += self.margin.unwrap_or_default();
        self.output += &self.indent.repeat(depth + usize::from(self.margin.is_some()));
    }

    /// A comment stays behind what it has followed on its line, and else gets a line of its own.
    fn comments(&mut self, gap: &Gap<'_>, depth: usize, is_first: bool) {
        for (index, Comment { breaks, text }) in gap.comments.iter().enumerate() {
            match breaks {
                0 if self.output.is_empty() && self.margin.is_none() => {}
                0 => self.output.push(' '),
                _ => self.new_line(depth, *breaks > 1 && !(is_first && index == 0)),
            }
            self.output += text;
        }
    }

    fn line(&mut self, line: &Line) {
        let Line { depth, pieces, end, .. } = line;
        self.output += self.piece(&pieces[0].bytes);
        let is_long = !self.fits(&pieces[1..], end);
        for (index, Piece { joint, bytes }) in pieces.iter().enumerate().skip(1) {
            // A piece must leave room for all up to the next joint that breaks as readily.
            let rest = &pieces[index..];
            let is_loose = |it: &Piece| it.joint as u8 <= *joint as u8;
            let count = || 1 + rest[1..].iter().take(WIDTH).take_while(|it| !is_loose(it)).count();
            let gap = Gap::of(&self.text[self.rest.start..bytes.start]);
            self.comments(&gap, depth + 1, false);
            let is_broken = match joint {
                _ if gap.ends_line() => true,
                Joint::Part => is_long,
                Joint::Space | Joint::Tight => false,
                _ => !self.fits(&rest[..count()], if count() == rest.len() { end } else { "" }),
            };
            match joint {
                _ if is_broken => self.new_line(depth + 1, false),
                Joint::Tight if gap.comments.is_empty() => {}
                _ => self.output.push(' '),
            }
            self.output += self.piece(bytes);
            self.rest.start = bytes.end;
        }
        self.output += end;
    }

    /// Whether `pieces` and `end` fit on the current line, as far as none of them ends it.
    fn fits(&self, pieces: &[Piece], end: &str) -> bool {
        let mut column = width(self.output.rsplit('\n').next().unwrap_or_default());
        for Piece { joint, bytes } in pieces {
            let text = self.piece(bytes);
            column +=
                usize::from(*joint != Joint::Tight) + width(text.lines().next().unwrap_or(text));
            if column > WIDTH || text.contains('\n') {
                return column <= WIDTH;
            }
        }
        column + end.len() <= WIDTH
    }
}
