//! Literal text as a regex.

use crate::construct::Encoding;
use automata_syntax::diagnostic::{Diagnostic, Region};
use automata_theory::{SymbolSet, Term};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use regex_syntax::utf8::Utf8Sequences;

/// Matches `bytes`, which a text lexer needs to be UTF-8.
pub fn literal(
    bytes: &[u8],
    ignores_case: bool,
    encoding: Encoding,
    region: Region,
) -> Result<Term, Diagnostic> {
    let mut parts = Vec::new();
    for chunk in bytes.utf8_chunks() {
        parts.extend(
            chunk
                .valid()
                .chars()
                .map(|character| characters(cases(character, ignores_case), encoding)),
        );
        if !chunk.invalid().is_empty() && encoding == Encoding::Text {
            return Err(not_utf8(region));
        }
        parts.extend(chunk.invalid().iter().map(|&byte| Term::word([byte.into()])));
    }
    Ok(Term::sequence(parts))
}

pub fn not_utf8(region: Region) -> Diagnostic {
    Diagnostic::new(region, "this matches bytes that are not UTF-8, which a text lexer never sees")
        .help(r"put `#[lexer(bytes)]` on the enum to lex `&[u8]`, or write a character such as `\u{FF}`")
}

/// Matches one character of `set`: in a byte lexer, its encoding.
pub fn characters(set: SymbolSet, encoding: Encoding) -> Term {
    if encoding == Encoding::Text || set.ranges().last().is_none_or(|&(_, last)| last < 0x80) {
        return Term::set(set);
    }
    let ranges = set
        .ranges()
        .iter()
        .filter_map(|&(first, last)| char::from_u32(first).zip(char::from_u32(last)));
    Term::choice(ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)).map(|sequence| {
        let bytes = sequence.as_slice().iter();
        Term::sequence(
            bytes.map(|range| Term::set(SymbolSet::new([(range.start.into(), range.end.into())]))),
        )
    }))
}

pub fn symbols(class: &ClassUnicode) -> SymbolSet {
    // A range of characters may reach across the surrogates, which are none.
    let set = SymbolSet::new(class.iter().map(|range| (range.start().into(), range.end().into())));
    if set.contains(0xD800) { set.intersection(&SymbolSet::characters()) } else { set }
}

/// The spellings of `character`. An ASCII letter has only ASCII ones: `k` is not the Kelvin sign.
pub fn cases(character: char, ignores_case: bool) -> SymbolSet {
    if !ignores_case {
        SymbolSet::one(character.into())
    } else if character.is_ascii() {
        SymbolSet::new(
            [character.to_ascii_uppercase(), character.to_ascii_lowercase()]
                .map(|case| (case.into(), case.into())),
        )
    } else {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        symbols(&class)
    }
}
