//! Reading a flex file, by translating it to the text of a `.lex` grammar.
//!
//! | Module | Job |
//! |---|---|
//! | `cursor` | A place in the file |
//! | `shape` | A pattern, and its spelling in our notation |
//! | `pattern` | Reads one, as flex does |
//! | `c`, `action` | Read C, as far as it steers the scanner |
//! | `sections` | Reads the definitions and the rules |
//! | `names`, `write` | Write the grammar |
//!
//! It has no stable interface.

#![allow(missing_docs)]

mod action;
mod c;
mod cursor;
mod names;
mod pattern;
mod sections;
mod shape;
mod write;

use std::ops::Range;

/// Something to say about some bytes of the flex file.
#[derive(Clone)]
pub struct Remark {
    pub place: Range<usize>,
    pub message: String,
}

/// A flex file as a grammar.
#[derive(Default)]
pub struct Translation {
    lines: Vec<Line>,
    /// Where the grammar differs from what flex makes of the file.
    pub notes: Vec<Remark>,
    /// The uses of what has no counterpart, each with what to do instead.
    pub omissions: Vec<Remark>,
    /// The actions whose C is left to the user.
    pub c_actions: Vec<Remark>,
    /// The C that may steer the scanner, and that is not run.
    pub unrun: Vec<Remark>,
    /// Whether an action has C that does more than to set a value.
    pub may_differ: bool,
    /// The tokens of the C outside the actions.
    pub outer_code: String,
    /// Whether some of that runs while scanning.
    pub has_hooks: bool,
    /// Whether an action uses `REJECT`, which gives a beaten rule its turn.
    pub rejects: bool,
}

/// An action that does more than its rule says.
#[derive(Clone)]
pub struct Code {
    /// Its tokens, without comments and layout.
    pub essence: String,
    /// Whether it is not known what it returns, so that its variant is named after its line.
    pub is_nameless: bool,
    pub rejects: bool,
}

/// A line of the grammar.
struct Line {
    text: String,
    /// What it stands for. `None` for the default rule and for the frame.
    place: Option<Range<usize>>,
    /// Whether it only allows the next rule never to win.
    is_allowance: bool,
    code: Option<Code>,
}

impl Translation {
    /// Reads `text`, whose lines end in LF, or gives its first mistake.
    pub fn new(text: &[u8]) -> Result<Translation, Remark> {
        let file = sections::read(text)?;
        let mut translation = write::grammar(&file, text);
        translation.notes.extend(file.slips.into_iter().chain(file.definitions.slips));
        (translation.outer_code, translation.has_hooks) = (file.outer_code, !file.hooks.is_empty());
        translation.unrun.extend(file.hooks);
        Ok(translation)
    }

    /// The grammar, in which those rules may lose whose places pass the test. `None` is the default rule.
    pub fn text(&self, may_lose: impl Fn(Option<&Range<usize>>) -> bool) -> String {
        let lines =
            self.lines.iter().filter(|line| !line.is_allowance || may_lose(line.place.as_ref()));
        lines.flat_map(|line| [&line.text, "\n"]).collect()
    }

    /// What a line stands for, in the text that lets every rule lose. Lines count from 1.
    pub fn place(&self, line: usize) -> Option<Range<usize>> {
        self.lines.get(line.checked_sub(1)?)?.place.clone()
    }

    /// Likewise the C of the rule on a line.
    pub fn code(&self, line: usize) -> Option<&Code> {
        self.lines.get(line.checked_sub(1)?)?.code.as_ref()
    }
}

/// The text of `bytes`, which are UTF-8 or else Latin-1.
pub fn shown(bytes: &[u8]) -> String {
    str::from_utf8(bytes)
        .map_or_else(|_| bytes.iter().copied().map(char::from).collect(), String::from)
}

/// Finds lines by offset.
pub struct LineStarts(Vec<usize>);

impl LineStarts {
    pub fn new(text: &[u8]) -> LineStarts {
        let later =
            (0..text.len()).filter(|&offset| text[offset] == b'\n').map(|offset| offset + 1);
        LineStarts([0].into_iter().chain(later).collect())
    }

    /// The number of the line that has `offset`, from 1, and where it starts.
    pub fn find(&self, offset: usize) -> (usize, usize) {
        let number = self.0.partition_point(|&start| start <= offset);
        (number, self.0[number - 1])
    }
}
