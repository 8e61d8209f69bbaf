//! Assertions, as relations between the symbols on either side of a position.

use super::Encoding;
use automata_theory::SymbolSet;
use regex_syntax::hir::{self, HirKind};

/// What can stand on one side of a position, as finely as assertions can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    CarriageReturn,
    AsciiWord,
    /// A word character that is not ASCII.
    OtherWord,
    Other,
}

impl Side {
    pub const ALL: [Side; automata_engine::captures::SIDES] = [
        Side::Edge,
        Side::LineFeed,
        Side::CarriageReturn,
        Side::AsciiWord,
        Side::OtherWord,
        Side::Other,
    ];

    pub fn of(symbol: u32, encoding: Encoding) -> Side {
        match char::from_u32(symbol).filter(|it| it.is_ascii() || encoding == Encoding::Text) {
            Some('\n') => Side::LineFeed,
            Some('\r') => Side::CarriageReturn,
            Some('0'..='9' | 'A'..='Z' | '_' | 'a'..='z') => Side::AsciiWord,
            Some(other) if regex_syntax::is_word_character(other) => Side::OtherWord,
            _ => Side::Other,
        }
    }
}

/// A set of sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sides(u8);

impl Sides {
    pub const NONE: Sides = Sides(0);
    pub const ALL: Sides = Sides((1 << Side::ALL.len()) - 1);

    pub fn with(self, side: Side) -> Sides {
        Sides(self.0 | 1 << side as u8)
    }

    pub fn contains(self, side: Side) -> bool {
        self.with(side) == self
    }

    pub fn has_every_symbol(self) -> bool {
        self.with(Side::Edge) == Sides::ALL
    }

    pub fn symbols(self, encoding: Encoding) -> SymbolSet {
        let ascii =
            |ranges: &[(u8, u8)]| SymbolSet::new(ranges.iter().map(|&(a, b)| (a.into(), b.into())));
        let mut parts = vec![
            (Side::LineFeed, ascii(&[(b'\n', b'\n')])),
            (Side::CarriageReturn, ascii(&[(b'\r', b'\r')])),
            (Side::AsciiWord, ascii(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')])),
        ];
        // The Unicode table is large, so it enters the alphabet only when it matters.
        if encoding == Encoding::Text
            && self.contains(Side::OtherWord) != self.contains(Side::Other)
        {
            parts.push((Side::OtherWord, word_characters().without(&ascii(&[(0, 0x7F)]))));
        }
        let rest = if self.contains(Side::Other) {
            super::universe(encoding)
        } else {
            SymbolSet::default()
        };
        parts.iter().fold(rest, |set, (side, part)| {
            if self.contains(*side) { set.union(part) } else { set.without(part) }
        })
    }
}

fn word_characters() -> SymbolSet {
    match regex_syntax::parse(r"\w").map(hir::Hir::into_kind) {
        Ok(HirKind::Class(hir::Class::Unicode(class))) => {
            SymbolSet::new(class.iter().map(|range| (range.start().into(), range.end().into())))
        }
        _ => unreachable!(r"\w is a Unicode class"),
    }
}

/// An assertion: by the side before a position, the sides that may come after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look([Sides; Side::ALL.len()]);

impl Look {
    pub const ALWAYS: Look = Look([Sides::ALL; Side::ALL.len()]);

    pub fn new(look: hir::Look) -> Look {
        Look(Side::ALL.map(|before| {
            Side::ALL
                .into_iter()
                .filter(|&after| holds(look, before, after))
                .fold(Sides::NONE, Sides::with)
        }))
    }

    /// The assertion that one of `sides` comes before a position.
    pub fn following(sides: Sides) -> Look {
        Look(Side::ALL.map(|before| if sides.contains(before) { Sides::ALL } else { Sides::NONE }))
    }

    pub fn and(self, other: Look) -> Look {
        Look(Side::ALL.map(|before| Sides(self.after(before).0 & other.after(before).0)))
    }

    pub fn after(self, before: Side) -> Sides {
        self.0[before as usize]
    }
}

fn holds(look: hir::Look, before: Side, after: Side) -> bool {
    use hir::Look::*;
    let is_word = |side| side == Side::AsciiWord || (side == Side::OtherWord && is_unicode(look));
    let is_line_edge = |side| matches!(side, Side::Edge | Side::LineFeed | Side::CarriageReturn);
    let inside_crlf = (before, after) == (Side::CarriageReturn, Side::LineFeed);
    match look {
        Start => before == Side::Edge,
        End => after == Side::Edge,
        StartLF => matches!(before, Side::Edge | Side::LineFeed),
        EndLF => matches!(after, Side::Edge | Side::LineFeed),
        StartCRLF => is_line_edge(before) && !inside_crlf,
        EndCRLF => is_line_edge(after) && !inside_crlf,
        WordAscii | WordUnicode => is_word(before) != is_word(after),
        WordAsciiNegate | WordUnicodeNegate => is_word(before) == is_word(after),
        WordStartAscii | WordStartUnicode => !is_word(before) && is_word(after),
        WordEndAscii | WordEndUnicode => is_word(before) && !is_word(after),
        WordStartHalfAscii | WordStartHalfUnicode => !is_word(before),
        WordEndHalfAscii | WordEndHalfUnicode => !is_word(after),
    }
}

fn is_unicode(look: hir::Look) -> bool {
    hir::LookSet::singleton(look).contains_word_unicode()
}

/// Groups `sides` by `key`, in order of first appearance.
pub fn group_by<K: PartialEq>(sides: &[Side], key: impl Fn(Side) -> K) -> Vec<(Sides, Side)> {
    let mut groups: Vec<(Sides, Side)> = Vec::new();
    for &side in sides {
        match groups.iter_mut().find(|(_, first)| key(*first) == key(side)) {
            Some((members, _)) => *members = members.with(side),
            None => groups.push((Sides::NONE.with(side), side)),
        }
    }
    groups
}
