//! The wording of errors in the input.

use crate::closers::MAX_CLOSER;
use crate::flaw::Flaw;
use core::fmt;

/// What stopped an attempt to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Found {
    /// A character of text.
    Char(char),
    /// A byte, in a byte lexer, and the character whose UTF-8 it starts.
    Byte(u8, Option<char>),
    /// The end of input.
    End,
}

/// A part of an opener, as far as an error without a heap has room for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Quote {
    head: [u8; 6],
    /// Past the head: how often its first byte stands, or [`Quote::CUT`].
    length: u8,
}

impl Quote {
    const CUT: u8 = u8::MAX;

    pub(crate) fn new(text: &[u8]) -> Quote {
        let mut head = [0; 6];
        head.iter_mut().zip(text).for_each(|(byte, &own)| *byte = own);
        let is_known = text.len() <= head.len() || text.iter().all(|&byte| byte == head[0]);
        Quote {
            head,
            length: u8::try_from(text.len()).ok().filter(|_| is_known).unwrap_or(Quote::CUT),
        }
    }
}

impl fmt::Display for Quote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (shown, times) = match usize::from(self.length) {
            _ if self.length == Quote::CUT => (self.head.len(), 1),
            length if length <= self.head.len() => (length, 1),
            length => (1, length),
        };
        let text = self.head[..shown].utf8_chunks().next().map_or("", |it| it.valid());
        (0..times).try_for_each(|_| Legible(text).fmt(f))?;
        f.write_str(if self.length == Quote::CUT || text.len() < shown { "…" } else { "" })
    }
}

/// Text, with just its control characters escaped.
pub struct Legible<'a>(pub &'a str);

impl fmt::Display for Legible<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|it| if it.is_control() { it.escape_debug().fmt(f) } else { it.fmt(f) })
    }
}

/// An error, to display. `N` is the name of a rule or a mode.
pub enum Message<'a, N> {
    /// No rule matches.
    NoMatch {
        /// The rules that were under way.
        rules: &'a [N],
        /// What none of them could take.
        found: Found,
        /// Where that is.
        offset: usize,
    },
    /// The text does not parse as the field of this variant.
    InvalidField(&'a N, Option<Flaw>),
    /// The opener of this rule asks for a closer that is too long.
    CloserTooLong(&'a N),
    /// The count in the opener of this rule overflows, or ends inside a character.
    InvalidCount(&'a N),
    /// An action has kept nothing, and its mode is one that has been tried there.
    NoProgress,
    /// An action has named a place that is not in the input.
    InvalidSpan,
    /// The input ended after a `more` rule.
    Unfinished,
    /// The input ended before a closer.
    Unclosed {
        /// The rule.
        rule: &'a N,
        /// The closer's text, cut where it repeats the opener. Empty if it need not be told.
        wanted: &'a [N],
        /// What it repeats.
        quote: Quote,
    },
    /// The input ended in this pushed mode.
    UnclosedMode(&'a N),
    /// `pop` with nothing pushed.
    StrayPop,
    /// `push` past this limit.
    TooDeep(usize),
}

impl<N: fmt::Display> fmt::Display for Message<'_, N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Message::NoMatch { rules, found, offset } => no_match(f, rules, found, offset),
            Message::InvalidField(variant, None) => write!(f, "invalid value for {variant}"),
            Message::InvalidField(variant, Some(flaw)) => {
                write!(f, "invalid value for {variant}: {flaw}")
            }
            Message::CloserTooLong(rule) => {
                write!(f, "the closer of this {rule} would be longer than {MAX_CLOSER} bytes")
            }
            Message::InvalidCount(rule) => write!(f, "the count of this {rule} is too large, or ends inside a character"),
            Message::NoProgress => f.write_str("`keep(0)` leads back to a mode that has already been tried here"),
            Message::InvalidSpan => f.write_str("an action named a place past the end or inside a character, or kept nothing in the same mode"),
            Message::Unfinished => f.write_str("unfinished token: the input ended"),
            Message::Unclosed { rule, wanted: [], .. } => write!(f, "unclosed {rule}: the input ended"),
            Message::Unclosed { rule, wanted: [first, others @ ..], quote } => {
                write!(f, "unclosed {rule}: the input ended before `{first}")?;
                others.iter().try_for_each(|other| write!(f, "{quote}{other}"))?;
                f.write_str("`")
            }
            Message::UnclosedMode(mode) => write!(f, "unclosed mode `{mode}`: the input ended"),
            Message::StrayPop => f.write_str("nothing is open for this to close"),
            Message::TooDeep(limit) => write!(f, "modes are nested more than {limit} deep"),
        }
    }
}

fn no_match(
    f: &mut fmt::Formatter<'_>,
    rules: &[impl fmt::Display],
    found: Found,
    offset: usize,
) -> fmt::Result {
    for (index, rule) in rules.iter().enumerate() {
        let lead = match index {
            0 => "unfinished ",
            _ if index + 1 == rules.len() => " or ",
            _ => ", ",
        };
        write!(f, "{lead}{rule}")?;
    }
    if !rules.is_empty() {
        f.write_str(": ")?;
    }
    match found {
        Found::End => return f.write_str("the input ended"),
        Found::Char(found) => write!(f, "unexpected character {found:?}")?,
        Found::Byte(found, character) => {
            write!(f, "unexpected byte b'{}'", found.escape_ascii())?;
            character.map_or(Ok(()), |it| write!(f, " (the start of {it:?})"))?;
        }
    }
    if rules.is_empty() { Ok(()) } else { write!(f, " at offset {offset}") }
}

/// Why input that arrives in chunks cannot be read on.
#[derive(Clone, Copy, Debug)]
pub enum Unreadable {
    /// The bytes at this offset are not UTF-8.
    InvalidUtf8(usize),
    /// The input starts with the byte-order mark of UTF-16, or with its first byte.
    Utf16,
    /// Offsets would no longer fit a `usize`.
    TooLong,
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unreadable::InvalidUtf8(offset) => {
                write!(f, "the input is not valid UTF-8 at offset {offset}")
            }
            Unreadable::Utf16 => f.write_str(
                "the input is not valid UTF-8 at offset 0: it starts like UTF-16 or UTF-32, so convert it to UTF-8",
            ),
            Unreadable::TooLong => {
                write!(f, "the input is too long for offsets of {} bits", usize::BITS)
            }
        }
    }
}
