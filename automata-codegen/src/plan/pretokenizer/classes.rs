//! Choosing which bytes stick together.

use super::bytes::{ByteDfa, ByteMask};
use automata_engine::{hash::KEY_BYTES, pretokenizer::ByteClass};
use automata_theory::{Set, StateId, sort_by_key, sorted, vec_of};

/// A state that goes on with more bytes than this is inside a string or a comment.
const MAX_BRANCHES: u32 = 12;

/// The longest operator whose bytes are made to stick.
const MAX_OPERATOR: usize = 4;

pub struct Classification {
    pub classes: [ByteClass; 128],
    pub has_names: bool,
    pub skips_blanks: bool,
    /// The other bytes into which a skipped run of blanks may go on.
    pub after_blanks: ByteMask,
}

impl Classification {
    pub fn new(dfa: &ByteDfa<'_>) -> Classification {
        let (word, has_names) = word(dfa).map_or_else(Default::default, |word| (word, true));
        let digits = ByteMask::ascii(|byte| byte.is_ascii_digit());
        let starts_names = digits.bytes().all(|digit| name_loop(dfa, digit) == Some(word));
        let digits = if starts_names || !has_names { ByteMask::default() } else { digits };
        let others = ByteMask::ascii(|_| true).without(word).without(digits);

        let skipped = skipped_blanks(dfa, others);
        let kept = || dfa.first(b' ').map(|state| dfa.staying(state).intersection(others));
        let blanks = skipped.map(|(blanks, _)| blanks).or_else(kept).unwrap_or_default();
        let blanks = if blanks.len() <= MAX_BRANCHES { blanks } else { ByteMask::default() };
        let (left, right) = operators(dfa, others.without(blanks));

        let class = |byte| match [word, digits, blanks, left, right].map(|set| set.contains(byte)) {
            [true, true, ..] => ByteClass::WordDigit,
            [true, ..] => ByteClass::Word,
            [_, true, ..] => ByteClass::Digit,
            [_, _, true, ..] => ByteClass::Blank,
            [.., true, true] => ByteClass::Both,
            [.., true, _] => ByteClass::Left,
            [.., true] => ByteClass::Right,
            _ => ByteClass::Alone,
        };
        Classification {
            has_names,
            classes: std::array::from_fn(|byte| class(byte as u8)),
            skips_blanks: skipped.is_some(),
            after_blanks: skipped.map(|(_, after)| after).unwrap_or_default(),
        }
    }

    /// Whether a token that starts with `byte` is likely to be more than one candidate.
    pub fn is_opener(&self, dfa: &ByteDfa<'_>, byte: u8) -> bool {
        let is_sign = |byte: u8| self.class(byte) as u8 & ByteClass::Blank as u8 == 0;
        let mut states = Vec::from_iter(dfa.first(byte).filter(|_| is_sign(byte)));
        for _ in 0..MAX_OPERATOR {
            // With names, a number or a name after a sign is rarer than the sign alone.
            let goes_on = |&state: &StateId| match self.has_names {
                true => dfa.next(state, b' ').is_some() || dfa.opens_body(state),
                false => dfa.onward(state).len() > 0 || dfa.opens_body(state),
            };
            if states.iter().any(goes_on) {
                return true;
            }
            let moves = states.iter().flat_map(|&state| dfa.moves(state));
            states = sorted(vec_of(moves.filter(|(on, _)| on.bytes().any(is_sign)).map(|it| it.1)));
        }
        false
    }

    pub fn class(&self, byte: u8) -> ByteClass {
        self.classes.get(byte as usize).copied().unwrap_or(ByteClass::Alone)
    }
}

/// The bytes of names: the loop that most letters lead to.
fn word(dfa: &ByteDfa<'_>) -> Option<ByteMask> {
    let letters = (b'a'..=b'z').chain(b'A'..=b'Z');
    let mut loops = vec_of(letters.filter_map(|letter| name_loop(dfa, letter)));
    sort_by_key(&mut loops, |&bytes| bytes);
    let commonest = loops.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?[0];
    // With spaces it is running text, which one vector search passes as quickly.
    (!commonest.contains(b' ')).then_some(commonest)
}

/// The loop of the final state that `first` leads to, when more letters or digits follow.
fn name_loop(dfa: &ByteDfa<'_>, first: u8) -> Option<ByteMask> {
    let after =
        |filler| (0..2 * KEY_BYTES).try_fold(dfa.first(first)?, |state, _| dfa.next(state, filler));
    let state = [first, b'a', b'A'].into_iter().find_map(after)?;
    dfa.decision(state).map(|_| dfa.staying(state)).filter(|staying| staying.len() > 0)
}

/// The bytes of which any run is skipped, and the others into which such a run may go on.
fn skipped_blanks(dfa: &ByteDfa<'_>, candidates: ByteMask) -> Option<(ByteMask, ByteMask)> {
    let is_narrow = |state| dfa.onward(state).without(ByteMask::NOT_ASCII).len() <= MAX_BRANCHES;
    let is_blank = |state: StateId| dfa.skips(state) && is_narrow(state);
    let mut blanks: ByteMask = candidates
        .bytes()
        .filter(|&byte| dfa.first(byte).is_some_and(is_blank))
        .take(MAX_BRANCHES as usize)
        .collect();
    'again: while blanks.len() > 0 {
        let mut pending = vec_of(blanks.bytes().filter_map(|byte| dfa.first(byte)));
        let (mut seen, mut onward) = (Set::from_iter(pending.iter().copied()), ByteMask::default());
        while let Some(state) = pending.pop() {
            onward = onward.union(dfa.onward(state));
            for (byte, next) in blanks.bytes().filter_map(|it| Some((it, dfa.next(state, it)?))) {
                if !is_blank(next) {
                    blanks = blanks.without(ByteMask::from_iter([byte]));
                    continue 'again;
                }
                pending.extend(seen.insert(next).then_some(next));
            }
        }
        return Some((blanks, onward.without(blanks)));
    }
    None
}

/// The bytes that stand before another in some operator, and those that stand after one.
fn operators(dfa: &ByteDfa<'_>, signs: ByteMask) -> (ByteMask, ByteMask) {
    let (mut left, mut right) = (ByteMask::default(), ByteMask::default());
    let mut pending = vec_of(signs.bytes().filter_map(|it| Some((vec![it], dfa.first(it)?))));
    while let Some((text, state)) = pending.pop() {
        let onward = dfa.onward(state).intersection(signs);
        if onward.len() > MAX_BRANCHES {
            continue;
        }
        if dfa.decision(state).is_some() {
            left = left.union(text[..text.len() - 1].iter().copied().collect());
            right = right.union(text[1..].iter().copied().collect());
        }
        let longer = |byte| Some(([&text[..], &[byte]].concat(), dfa.next(state, byte)?));
        pending.extend(onward.bytes().filter(|_| text.len() < MAX_OPERATOR).filter_map(longer));
    }
    (left, right)
}
